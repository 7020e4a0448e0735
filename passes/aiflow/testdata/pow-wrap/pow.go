// Package pow is the paper's example with Go's integers, whose products wrap.
package pow

//ai:check pred n >= 0 && n%2 == 0 => p >= 0 // fails
//ai:check pred x >= 0 && n >= 0 => p >= 0 // fails
func Pow(x, n int) (p int) {
	p = 1
	for range n {
		p *= x
	}
	return p
}

func Overflow() int {
	return Pow(2, 63) // proved
}

// A check is assumed after the call, proved or not.
func EvenPower(x int) int {
	p := Pow(x, 4) // proved
	//ai:sample p >= 0 // proved
	return p
}

func OddPower(x int) int {
	return Pow(x, 3) // fails
}
