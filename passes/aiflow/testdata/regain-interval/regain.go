// Package regain is the paper's example of precision that an assertion gives back.
//
// Flags: -domain=interval
package regain

var three [3]int

func Lost(y int) int {
	if y <= 0 || y > 1000 {
		return 0
	}
	x := y + 2
	z := x - y
	return three[z] // open: intervals do not relate x to y
}

func Trusted(y int) int {
	if y <= 0 || y > 1000 {
		return 0
	}
	x := y + 2
	z := x - y
	//ai:trust z == 2 // open
	return three[z] // proved
}

func Checked(y int) int {
	if y <= 0 || y > 1000 {
		return 0
	}
	x := y + 2
	z := x - y
	//ai:check z == 2 // open
	return three[z] // proved
}

func Sampled(y int) int {
	if y <= 0 || y > 1000 {
		return 0
	}
	x := y + 2
	z := x - y
	//ai:sample z == 2 // open
	return three[z] // open
}
