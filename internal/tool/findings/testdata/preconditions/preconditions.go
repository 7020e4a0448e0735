// Package preconditions can panic, but only because a caller does not give what is plainly expected.
package preconditions

import "strings"

func At(row []int, i int) int { return row[i] } // expect: quiet index

func First(row []int) int { return row[0] } // expect: quiet index

func Last(row []int) int { return row[len(row)-1] } // expect: quiet index

func Ratio(a, b int) int { return a / b } // expect: quiet divide

func Zeros(n int) []int { return make([]int, n) } // expect: quiet make

func Indent(n int) string { return strings.Repeat(" ", n) } // expect: quiet call

func Forward(row []int, i int) int { return At(row, i) } // expect: quiet index

func Dot(a, b []int) (sum int) {
	for i := range a {
		sum += a[i] * b[i] // expect: quiet index
	}
	return sum
}

func Xor(dst, src []byte) {
	for len(src) > 0 {
		dst[0] ^= src[0] // expect: quiet index
		dst, src = dst[1:], src[1:]
	}
}

func Truncate(s string, n int) string {
	if len(s) > n {
		return s[:n] // expect: quiet slice
	}
	return s
}

func Resize(b []byte, n int) []byte {
	if cap(b) < n {
		return make([]byte, n)
	}
	return b[:n] // expect: quiet slice
}

func Every(n, stride int) bool {
	return stride == 1 || n%stride == 0 // expect: quiet divide
}

func Permute(row, order []int) (out []int) {
	for _, i := range order {
		out = append(out, row[i]) // expect: quiet index
	}
	return out
}

type Heap []int

func (h Heap) Swap(i, j int) { h[i], h[j] = h[j], h[i] } // expect: quiet index

func (h *Heap) Pop() (v int) {
	old := *h
	*h, v = old[:len(old)-1], old[len(old)-1] // expect: quiet index
	return v
}

type Matrix struct {
	Cells []int
	Width int
}

func (m Matrix) At(x, y int) int { return m.Cells[y*m.Width+x] } // expect: quiet index

type Cursor struct {
	text []byte
	at   int
}

func NewCursor(text []byte) *Cursor { return &Cursor{text: text} }

func (c *Cursor) Seek(to int) {
	if 0 <= to && to <= len(c.text) {
		c.at = to
	}
}

func (c *Cursor) Byte() byte { return c.text[c.at] } // expect: quiet index

// A function may be called clear.
func Cleared(text string, clear func()) byte {
	clear()
	return text[0] // expect: quiet index
}

type Weekday int

func (d Weekday) String() string { return [...]string{"Mon", "Tue"}[d] } // expect: quiet index

func Bit(i int) uint8 { return 1 << (i % 8) } // expect: quiet shift

func put(dst []byte, b byte) { dst[0] = b } // expect: quiet index

func Fill(dst []byte, src string) {
	n := 0
	for ; len(dst)-n >= 2 && len(src)-n >= 2; n += 2 {
		copy(dst[n:], src[n:n+2])
	}
	for ; n < len(src); n++ {
		put(dst[n:], src[n]) // expect: quiet index
	}
}
