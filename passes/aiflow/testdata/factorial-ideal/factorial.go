// Package factorial is the paper's first example.
//
// Flags: -domain=sign -ints=ideal
package factorial

//ai:check ensures r > 0 // proved
func Fact(n int) (r int) {
	if n <= 0 {
		return 1
	}
	return n * Fact(n-1)
}

// The sign is inferred, not just checked.
func inferred(n int) int {
	if n <= 0 {
		return 1
	}
	return n * inferred(n-1)
}

func Share(total, n int) int {
	return total / inferred(n) // proved
}

//ai:check ensures r > 0 // open
func FromZero(n int) (r int) {
	if n < 0 {
		return 1
	}
	return n * FromZero(n-1)
}
