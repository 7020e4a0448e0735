// Package regain shows that zones need no help with the paper's example.
//
// Flags: -domain=zone
package regain

var three [3]int

func Kept(y int) int {
	if y <= 0 || y > 1000 {
		return 0
	}
	x := y + 2
	z := x - y
	//ai:sample z == 2 // proved
	return three[z] // proved
}

func TooFar(y int) int {
	if y <= 0 || y > 1000 {
		return 0
	}
	x := y + 3
	z := x - y
	return three[z] // fails
}
