// Package factorial is the paper's first example with Go's integers, in which 21! is negative.
//
// Flags: -domain=sign
package factorial

//ai:check ensures r > 0 // fails
func Fact(n int) (r int) {
	if n <= 0 {
		return 1
	}
	return n * Fact(n-1)
}

func Overflow() int { return Fact(21) }
