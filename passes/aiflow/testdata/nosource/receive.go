// Package nosource has the paper's examples of meaning that comes from a contract alone.
package nosource

import _ "unsafe" // for linkname

//ai:check requires socket >= 0
//ai:trust ensures 0 <= n && n <= len(buf) // open
func receive(socket int, buf []byte) (n int)

func unspecified(socket int, buf []byte) (n int)

func Message(buf []byte) []byte {
	n := receive(3, buf) // proved
	return buf[:n]       // proved
}

func AnySocket(socket int, buf []byte) int {
	return receive(socket, buf) // open
}

func NoContract(buf []byte) []byte {
	return buf[:unspecified(3, buf)] // open
}

type cursor struct{ at int }

func advance(c *cursor)

func MayWrite(c *cursor, a []int) int {
	if c.at < 0 || c.at >= len(a) {
		return 0
	}
	advance(c)
	return a[c.at] // open
}

//go:linkname linked
func linked(a *[4]int, i int) int {
	return a[i] // open: another package can call it
}

func Linked(a *[4]int) int { return linked(a, 1) }

func fromAssembly(a *[4]int, i int) int {
	return a[i] // open: receive.s names it
}

func FromGo(a *[4]int) int { return fromAssembly(a, 1) }
