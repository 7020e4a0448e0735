// Package speedup is the paper's example of a trust that stands in for a costly inference.
//
// Flags: -speedup
package speedup

// escapedLen is analysed once, where without the flag each caller has its own context.
//
//ai:trust pred n >= 0 => size >= 0 // open
func escapedLen(s string, n int) (size int) {
	for i := 0; i < len(s); i++ {
		switch s[i] { // proved
		case '"':
			size += 6
		case '&':
			size += 5
		case '<', '>':
			size += 4
		default:
			size++
		}
	}
	if n > 0 {
		size += escapedLen(s, n-1)    // proved
		size += int(s[0]) - int(s[n]) // open: the body is still analysed
	}
	return size
}

func Buffers(s string) [][]byte {
	a := escapedLen(s, 1)                                                               // proved
	b := escapedLen("<p>", 2)                                                           // proved
	c := escapedLen("&amp", 3)                                                          // proved
	d := escapedLen(s+s, 7)                                                             // proved
	return [][]byte{make([]byte, a), make([]byte, b), make([]byte, c), make([]byte, d)} // proved
}
