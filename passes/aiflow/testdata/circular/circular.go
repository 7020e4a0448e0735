// Package circular has false checks that would be proved if they could assume themselves.
package circular

func InLoop(x, n int) {
	for range n {
		//ai:check x >= 0 // fails
	}
}

func LaterRound(n int) {
	x := 3
	for range n {
		//ai:check x >= 0 // fails
		x--
	}
}

func NotOnEntry(x int) {
	//ai:check invariant x >= 0 // fails
	for x < 10 {
		x++
	}
}

func NotPreserved(n int) {
	x := 0
	//ai:check invariant x <= 2 // fails
	for i := 0; i < n; i++ {
		x++
	}
}

func ByGoto(x int) {
again:
	//ai:check x != 3 // fails
	if x++; x < 5 {
		goto again
	}
}

// The second line follows from the first, which is tested at run time.
func Twice(x int) {
	//ai:check x > 0 // fails
	//ai:check x > 0 // proved
}

//ai:check ensures r > 0 // fails
func BaseCase(n int) (r int) {
	if n <= 0 {
		return n
	}
	return BaseCase(n - 1)
}

//ai:check ensures r >= 0 // fails
func Step(n int) (r int) {
	if n <= 0 {
		return 2
	}
	return Step(n-1) - 1
}

//ai:check ensures r >= 0 // proved
func Induction(n int) (r int) {
	if n <= 0 {
		return 2
	}
	return Induction(n-1) / 2
}

//ai:check ensures r == 1 // fails
func Ping(n int) (r int) {
	if n <= 0 {
		return n + 1
	}
	return pong(n - 2)
}

func pong(n int) int { return Ping(n) }

//ai:check requires n >= 0
func Down(n int) int {
	if n == 1 {
		return 0
	}
	return Down(n - 2) // fails
}

//ai:check requires n >= 0
func DownSafely(n int) int {
	if n <= 1 {
		return 0
	}
	return DownSafely(n - 2) // proved
}

// Two postconditions must not prove each other.
//
//ai:check ensures r >= 0 // fails
//ai:check ensures s >= 0 // fails
func Pair(m, n int) (r, s int) { return m, n }

func IndexInLoop(a []int, i, n int) (sum int) {
	for range n {
		sum += a[i] // fails
		sum += a[i] // proved
	}
	return sum
}
