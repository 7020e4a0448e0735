// Package loops has forty loops in the manner of the literature on invariant inference.
// Each is followed by a twin whose check is false.
package loops

// This file has counters that move together.

func CountUp() {
	i := 0
	for i < 100 {
		i++
	}
	//ai:check i == 100 // proved
}

func CountUpTwin() {
	i := 0
	for i < 100 {
		i++
	}
	//ai:check i == 99 // fails
}

func CountToBound(n int) {
	if n < 0 {
		return
	}
	i := 0
	for i < n {
		i++
	}
	//ai:check i == n // proved
}

func CountToBoundTwin(n int) {
	if n < -1 {
		return
	}
	i := 0
	for i < n {
		i++
	}
	//ai:check i == n // fails
}

func CountDown(n int) {
	if n < 0 {
		return
	}
	for n > 0 {
		n--
	}
	//ai:check n == 0 // proved
}

func CountDownTwin(n int) {
	if n < 0 {
		return
	}
	for n > 0 {
		n -= 2
	}
	//ai:check n == 0 // fails
}

func LockStep(n int) {
	x, y := 0, 0
	for x < n {
		x++
		y++
	}
	//ai:check x == y // proved
}

func LockStepTwin(n int) {
	x, y := 0, 1
	for x < n {
		x++
		y++
	}
	//ai:check x == y // fails
}

func LockStepOffset(n int) {
	if n < 0 || n > 1000 {
		return
	}
	x, y := 0, 5
	for x < n {
		x++
		y++
	}
	//ai:check y == n+5 // proved
}

func LockStepOffsetTwin(n int) {
	if n < 0 || n > 1000 {
		return
	}
	x, y := 0, 5
	for x < n {
		x++
		y++
	}
	//ai:check y == n+4 // fails
}

func Transfer(n int) {
	if n < 0 {
		return
	}
	x, y := n, 0
	for x > 0 {
		x--
		y++
	}
	//ai:check y == n // proved
}

func TransferTwin(n int) {
	if n < 0 {
		return
	}
	x, y := n, 0
	for x >= 0 {
		x--
		y++
	}
	//ai:check y == n // fails
}

func SplitCount(n int, coin func() bool) {
	if n < 0 || n > 1000 {
		return
	}
	x, y := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			x++
		} else {
			y++
		}
	}
	//ai:check x+y == n // proved
}

func SplitCountTwin(n int, coin func() bool) {
	if n < 0 || n > 1000 {
		return
	}
	x, y := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			x++
		} else if coin() {
			y++
		}
	}
	//ai:check x+y == n // fails
}

func Double(n int) {
	if n < 0 || n > 1000 {
		return
	}
	i, j := 0, 0
	for i < n {
		i++
		j += 2
	}
	//ai:check j == 2*i // proved
}

func DoubleTwin(n int) {
	if n < 0 || n > 1000 {
		return
	}
	i, j := 0, 0
	for i < n {
		i++
		j += 2
	}
	//ai:check j == 2*i+1 // fails
}

func Triple(n int, coin func() bool) {
	if n < 0 || n > 1000 {
		return
	}
	a, b := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			a, b = a+1, b+2
		} else {
			a, b = a+2, b+1
		}
	}
	//ai:check a+b == 3*n // proved
}

func TripleTwin(n int, coin func() bool) {
	if n < 0 || n > 1000 {
		return
	}
	a, b := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			a, b = a+1, b+2
		} else {
			a, b = a+2, b+2
		}
	}
	//ai:check a+b == 3*n // fails
}

func UpThenDown(n int) {
	if n < 0 || n > 1000 {
		return
	}
	x, y := 0, 0
	for x < n {
		x++
		y++
	}
	for x > 0 {
		x--
		y--
	}
	//ai:check y == 0 // proved
}

func UpThenDownTwin(n int) {
	if n < 0 || n > 1000 {
		return
	}
	x, y := 0, 0
	for x < n {
		x++
		y++
	}
	for x > 1 {
		x--
		y--
	}
	//ai:check y == 0 // fails
}

func Converge() {
	i, j := 1, 10
	for j >= i {
		i += 2
		j--
	}
	//ai:check j == 6 // proved
}

func ConvergeTwin() {
	i, j := 1, 10
	for j >= i {
		i += 2
		j--
	}
	//ai:check j == 7 // fails
}

func MeetInMiddle(n int) {
	if n < 0 || n > 1000 {
		return
	}
	lo, hi := 0, n
	for lo < hi {
		lo++
		hi--
	}
	//ai:check lo+hi == n && lo-hi <= 1 // proved
}

func MeetInMiddleTwin(n int) {
	if n < 0 || n > 1000 {
		return
	}
	lo, hi := 0, n
	for lo < hi {
		lo++
		hi--
	}
	//ai:check lo == hi // fails
}

func EqualStarts(i, j int) {
	if i < 0 || i > 1000 || j < 0 || j > 1000 {
		return
	}
	x, y := i, j
	for x != 0 {
		x--
		y--
	}
	//ai:check i != j || y == 0 // proved
}

func EqualStartsTwin(i, j int) {
	if i < 0 || i > 1000 || j < 0 || j > 1000 {
		return
	}
	x, y := i, j
	for x != 0 {
		x--
		y--
	}
	//ai:check i < j || y == 0 // fails
}
