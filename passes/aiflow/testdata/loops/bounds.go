package loops

// This file has bounded counters, nested loops and small algorithms.

func Saturate(coin func() bool) {
	c := 0
	for coin() {
		if c < 3 {
			c++
		}
	}
	//ai:check 0 <= c && c <= 3 // proved
}

func SaturateTwin(coin func() bool) {
	c := 0
	for coin() {
		if c <= 3 {
			c++
		}
	}
	//ai:check 0 <= c && c <= 3 // fails
}

func Ring(n int) {
	c := 0
	for i := 0; i < n; i++ {
		c++
		if c == 4 {
			c = 0
		}
	}
	//ai:check c < 4 // proved
}

func RingTwin(n int) {
	c := 0
	for i := 0; i < n; i++ {
		c++
		if c == 5 {
			c = 0
		}
	}
	//ai:check c < 4 // fails
}

func ResetAtBound(n int, coin func() bool) {
	if n <= 0 {
		return
	}
	c := 0
	for coin() {
		if c != n {
			c++
		} else {
			c = 1
		}
	}
	//ai:check c <= n // proved
}

func ResetAtBoundTwin(n int, coin func() bool) {
	if n < 0 {
		return
	}
	c := 0
	for coin() {
		if c != n {
			c++
		} else {
			c = 1
		}
	}
	//ai:check c <= n // fails
}

func Subset(n int, coin func() bool) {
	if n < 0 {
		return
	}
	hits := 0
	for i := 0; i < n; i++ {
		if coin() {
			hits++
		}
	}
	//ai:check 0 <= hits && hits <= n // proved
}

func SubsetTwin(n int, coin func() bool) {
	if n < 0 {
		return
	}
	hits := 0
	for i := 0; i < n; i++ {
		if coin() {
			hits++
		}
	}
	//ai:check 0 <= hits && hits < n // fails
}

func LastChosen(n int, coin func() bool) {
	m := 0
	for x := 0; x < n; x++ {
		if coin() {
			m = x
		}
	}
	//ai:check n <= 0 || m < n // proved
	_ = m
}

func LastChosenTwin(n int, coin func() bool) {
	m := 0
	for x := 0; x < n; x++ {
		if coin() {
			m = x + 1
		}
	}
	//ai:check n <= 0 || m < n // fails
	_ = m
}

func Triangle(n int) {
	for i := 0; i < n; i++ {
		for j := i; j < n; j++ {
			for k := i; k <= j; k++ {
				//ai:check 0 <= k && k < n // proved
			}
		}
	}
}

func TriangleTwin(n int) {
	for i := 0; i < n; i++ {
		for j := i; j <= n; j++ {
			for k := i; k <= j; k++ {
				//ai:check 0 <= k && k < n // fails
			}
		}
	}
}

func InnerAdvances(n int, coin func() bool) {
	if n < 0 {
		return
	}
	i := 0
	for i < n {
		for i < n-1 && coin() {
			i++
		}
		i++
	}
	//ai:check i == n // proved
}

func InnerAdvancesTwin(n int, coin func() bool) {
	if n < 0 {
		return
	}
	i := 0
	for i < n {
		for i < n && coin() {
			i++
		}
		i++
	}
	//ai:check i == n // fails
}

func Bisect(n int, coin func() bool) {
	if n < 0 || n > 1000 {
		return
	}
	lo, hi := 0, n
	for lo < hi {
		mid := (lo + hi) / 2
		if coin() {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	//ai:check lo == hi && hi <= n // proved
}

func BisectTwin(n int, coin func() bool) {
	if n < 0 || n > 1000 {
		return
	}
	lo, hi := 0, n
	for lo < hi {
		mid := (lo + hi) / 2
		if coin() {
			lo = mid + 1
		} else {
			hi = mid - 1
		}
	}
	//ai:check lo == hi && hi <= n // fails
}

func Remainder(a, d int) {
	if a < 0 || d <= 0 {
		return
	}
	r := a
	for r >= d {
		r -= d
	}
	//ai:check 0 <= r && r < d // proved
}

func RemainderTwin(a, d int) {
	if a < 0 || d <= 0 {
		return
	}
	r := a
	for r > d {
		r -= d
	}
	//ai:check 0 <= r && r < d // fails
}

func Euclid(a, b int) {
	if a <= 0 || b <= 0 {
		return
	}
	for a != b {
		if a > b {
			a -= b
		} else {
			b -= a
		}
	}
	//ai:check a > 0 // proved
}

func EuclidTwin(a, b int) {
	if a <= 0 || b <= 0 {
		return
	}
	for a != b {
		if a > b {
			a -= 2 * b
			b = min(a, b)
		} else {
			b -= a
		}
	}
	//ai:check a > 0 // fails
}

func Halve(n int) {
	if n < 1 {
		return
	}
	x := n
	for x > 1 {
		x /= 2
	}
	//ai:check x == 1 // proved
}

func HalveTwin(n int) {
	if n < 1 {
		return
	}
	x := n
	for x > 1 {
		x /= 3
	}
	//ai:check x == 1 // fails
}

func QuotientByFour(n int) {
	if n < 0 || n > 1000 {
		return
	}
	q, r := 0, n
	for r >= 4 {
		q++
		r -= 4
	}
	//ai:check n == 4*q+r && r < 4 // proved
}

func QuotientByFourTwin(n int) {
	if n < 0 || n > 1000 {
		return
	}
	q, r := 0, n
	for r >= 4 {
		q++
		r -= 3
	}
	//ai:check n == 4*q+r && r < 4 // fails
}

func Tokens(n int, coin func() bool) {
	if n < 0 || n > 1000 {
		return
	}
	idle, busy, done := n, 0, 0
	for coin() {
		if idle > 0 && coin() {
			idle, busy = idle-1, busy+1
		} else if busy > 0 {
			busy, done = busy-1, done+1
		}
	}
	//ai:check idle+busy+done == n // proved
}

func TokensTwin(n int, coin func() bool) {
	if n < 0 || n > 1000 {
		return
	}
	idle, busy, done := n, 0, 0
	for coin() {
		if idle > 0 && coin() {
			idle, busy = idle-1, busy+1
		} else if busy > 0 {
			busy, done = busy-1, done+2
		}
	}
	//ai:check idle+busy+done == n // fails
}
