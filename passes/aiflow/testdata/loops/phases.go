package loops

// This file has loops that turn on parity, phases and flags.

func Even(coin func() bool) {
	x := 0
	for coin() {
		x += 2
	}
	//ai:check x%2 == 0 // proved
}

func EvenTwin(coin func() bool) {
	x := 0
	for coin() {
		x += 3
	}
	//ai:check x%2 == 0 // fails
}

func Odd(coin func() bool) {
	x := uint(1)
	for coin() {
		if coin() {
			x += 2
		} else {
			x += 4
		}
	}
	//ai:check x%2 == 1 // proved
}

func OddTwin(coin func() bool) {
	x := uint(1)
	for coin() {
		if coin() {
			x += 2
		} else {
			x += 5
		}
	}
	//ai:check x%2 == 1 // fails
}

func Stride() {
	i := 0
	for i < 100 {
		i += 4
	}
	//ai:check i == 100 // proved
}

func StrideTwin() {
	i := 0
	for i < 100 {
		i += 3
	}
	//ai:check i == 100 // fails
}

func StrideToUnequal() {
	i := 0
	for i != 60 {
		//ai:check i < 60 // proved
		i += 3
	}
}

func StrideToUnequalTwin() {
	i := 0
	for i != 60 {
		//ai:check i < 60 // fails
		i += 7
	}
}

func Residue(n int) {
	if n < 0 || n > 1000 {
		return
	}
	x := 1
	for x < n {
		x += 3
	}
	//ai:check x%3 == 1 && x <= n+2 // proved
}

func ResidueTwin(n int) {
	if n < 0 || n > 1000 {
		return
	}
	x := 1
	for x < n {
		x += 3
	}
	//ai:check x%3 == 1 && x <= n+1 // fails
}

func Toggle(n int) {
	bit := 0
	for i := 0; i < n; i++ {
		bit = 1 - bit
	}
	//ai:check bit == 0 || bit == 1 // proved
}

func ToggleTwin(n int) {
	bit := 0
	for i := 0; i < n; i++ {
		bit = 2 - bit
	}
	//ai:check bit == 0 || bit == 1 // fails
}

func TwoPhases() {
	x, y := 0, 50
	for x < 100 {
		x++
		if x > 50 {
			y++
		}
	}
	//ai:check y == 100 // proved
}

func TwoPhasesTwin() {
	x, y := 0, 50
	for x < 100 {
		x++
		if x >= 50 {
			y++
		}
	}
	//ai:check y == 100 // fails
}

func RiseAndFall() {
	x, y := 0, 0
	for {
		if x <= 50 {
			y++
		} else {
			y--
		}
		if y < 0 {
			break
		}
		x++
	}
	//ai:check x >= 51 // todo
}

func RiseAndFallTwin() {
	x, y := 0, 0
	for {
		if x <= 50 {
			y++
		} else {
			y--
		}
		if y < 0 {
			break
		}
		x++
	}
	//ai:check x >= 103 // fails
}

func TwoLoops(n, m int) {
	if n < 0 || n > 500 || m < 0 || m > 500 {
		return
	}
	k := 0
	for i := 0; i < n; i++ {
		k++
	}
	for j := 0; j < m; j++ {
		k++
	}
	//ai:check k == n+m // proved
}

func TwoLoopsTwin(n, m int) {
	if n < 0 || n > 500 || m < 0 || m > 500 {
		return
	}
	k := 0
	for i := 0; i < n; i++ {
		k++
	}
	for j := 1; j < m; j++ {
		k++
	}
	//ai:check k == n+m // fails
}

func SpendSavings(n int) {
	if n < 0 || n > 1000 {
		return
	}
	k := 0
	for i := 0; i < n; i++ {
		k++
	}
	for j := 0; j < n; j++ {
		//ai:check k > 0 // proved
		k--
	}
}

func SpendSavingsTwin(n int) {
	if n < 0 || n > 1000 {
		return
	}
	k := 0
	for i := 0; i < n; i++ {
		k++
	}
	for j := 0; j <= n; j++ {
		//ai:check k > 0 // fails
		k--
	}
}

func FlagGuardsBound(limited bool, n int) {
	x := 0
	for i := 0; i < n; i++ {
		if !limited || x < 4 {
			x++
		}
	}
	//ai:check !limited || x <= 4 // proved
}

func FlagGuardsBoundTwin(limited bool, n int) {
	x := 0
	for i := 0; i < n; i++ {
		if !limited || x <= 4 {
			x++
		}
	}
	//ai:check !limited || x <= 4 // fails
}

func FoundFlag(n int, coin func() bool) {
	found, at := false, -1
	for i := 0; i < n; i++ {
		if coin() {
			found, at = true, i
		}
	}
	//ai:check !found || 0 <= at && at < n // proved
	_, _ = found, at
}

func FoundFlagTwin(n int, coin func() bool) {
	found, at := false, -1
	for i := 0; i <= n; i++ {
		if coin() {
			found, at = true, i
		}
	}
	//ai:check !found || 0 <= at && at < n // fails
	_, _ = found, at
}

func FlagPicksStep(wide bool, n int) {
	if n < 0 || n > 1000 {
		return
	}
	i, j := 0, 0
	for i < n {
		i++
		if wide {
			j += 2
		} else {
			j++
		}
	}
	//ai:check wide || j == i // proved
}

func FlagPicksStepTwin(wide bool, n int) {
	if n < 0 || n > 1000 {
		return
	}
	i, j := 0, 0
	for i < n {
		i++
		if wide {
			j += 2
		} else {
			j++
		}
	}
	//ai:check !wide || j == i // fails
}

func Lock(coin func() bool) {
	locked, x, y := false, 0, 1
	for x != y {
		locked, x = true, y
		if coin() && y < 1000 {
			locked = false
			y++
		}
	}
	//ai:check locked // proved
	_ = locked
}

func LockTwin(coin func() bool) {
	locked, x, y := false, 0, 1
	for x != y {
		locked, x = true, y
		if coin() && y < 1000 {
			locked = false
		}
	}
	//ai:check locked // fails
	_ = locked
}
