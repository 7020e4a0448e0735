// Package pow is the paper's example of two assertions for two kinds of caller.
//
// Flags: -ints=ideal
package pow

//ai:check pred nat(n) && even(n) => p >= 0 // proved: given that the call below meets a line
//ai:check pred x >= 0 && nat(n) => p >= 0 // proved
func Pow(x, n int) (p int) {
	if n == 0 {
		return 1
	}
	return x * Pow(x, n-1) // open: an odd power of a negative x meets neither line
}

func EvenPower(x int) int {
	p := Pow(x, 4) // proved
	//ai:sample p >= 0 // proved
	return p
}

func NaturalBase(x, n int) int {
	if x < 0 || n < 0 {
		return 0
	}
	p := Pow(x, n) // proved
	//ai:sample p >= 0 // proved
	return p
}

func Neither(x int) int {
	return Pow(x, 3) // open
}

//ai:check pred nat(n) && even(n) => p >= 0 // todo
//ai:check pred x >= 0 && nat(n) => p >= 0 // proved
func Loop(x, n int) (p int) {
	p = 1
	for range n {
		p *= x
	}
	return p
}
