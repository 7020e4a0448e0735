// Package contracts has annotations that are false, and inputs that a contract rules out.
package contracts

//ai:ensures result >= 0
func Distance(a, b int8) int { return int(a) - int(b) }

//ai:requires 0 <= i && i < len(row)
func At(row []int, i int) int { return row[i] } // expect: safe index

func Middle(row []int) int {
	return At(row, len(row)/2) // expect: bug call
}

//ai:requires 0 <= i && i <= len(row)
func Loose(row []int, i int) int {
	if i > len(row) {
		return 0
	}
	return row[i] // expect: bug index
}

func Count(s string) (n int) {
	//ai:check invariant n < 3
	for i := 0; i < len(s); i++ {
		n++
	}
	return n
}

func Even(n int) int {
	n = 2*n + n&1
	//ai:sample even(n)
	return n
}

type Counter struct{ N int }

//ai:ensures c.N == old(c.N)+1
func (c *Counter) Step(twice bool) {
	if c.N++; twice {
		c.N++
	}
}

// The contract keeps out every input that would fail, in a way that the domains cannot follow.
//
//ai:requires n*n == 4 && n > -3 && n < 3
func Outside(n int) int {
	if n < -5 {
		return 0
	}
	return 8 / (n*n - 1) // expect: quiet divide
}
