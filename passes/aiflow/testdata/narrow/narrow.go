// Package narrow has code that is safe only where int has 64 bits.
//
// Flags: -goarch=386
package narrow

func FromUnsigned(a []int, u uint32) int {
	if int(u) < len(a) {
		return a[u] // open
	}
	return 0
}

func Product(x uint16) int {
	n := 1 << (int(x) * 2)           // proved
	return n << (int(x) * (1 << 16)) // open
}

func Midpoint(a []byte) (c byte) {
	if n := len(a); n > 0 {
		c = a[uint(n+n-1)/2] // todo
		c = a[(n+n-1)/2]     // open: a slice can fill half of the address space
	}
	return c
}

func Truncated(a []int, i int64) int {
	if i >= 0 && i < int64(len(a)) {
		return a[i] // proved
	}
	if uint(i) < uint(len(a)) {
		return a[i] // open
	}
	return 0
}
