// Package convert has conversions that keep their value, each followed by one that may not.
//
// Flags: -convert
package convert

func Narrow(n int) (b uint8) {
	if 0 <= n && n <= 255 {
		b = uint8(n) // proved
	}
	if 0 <= n && n <= 256 {
		b = uint8(n) // fails
	}
	return b
}

func Sign(s string, n int) (u uint) {
	u = uint(len(s)) // proved
	u = uint(n)      // fails
	return u
}

func Large(u uint64) (n int64) {
	half := u >> 1
	n = int64(half) // proved
	n = int64(u)    // fails
	return n
}

// A conversion does not stop the program, so nothing follows from it.
func NotAssumed(n int) int {
	var table [256]int
	b := uint8(n)       // fails
	x := table[b]       // proved
	return x + table[n] // fails
}
