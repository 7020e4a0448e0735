// Package programs has annotations. Each exported function returns 2 when given 2, and breaks one when given 3.
package programs

var (
	rows  = [][]int{{0}, {1, 2}}
	sizes = map[string]int{"a": 1, "b": 2}
)

//ai:ensures for _, row := range rows { for _, v := range row { v+n < 5 } }
func Elements(n int) int { return n }

//ai:ensures for k, v := range sizes { len(k)+v != n+3 && v+1 != n || k == "a" }
func Entries(n int) int { return n }

//ai:ensures for i, r := range "aéb" { i != n || r != 'b' }
func Runes(n int) int { return n }

//ai:ensures for i := range n { i < 2 }
func Numbers(n uint8) uint8 { return n }

//ai:requires for _, i := range order { i < len(names) }
func pick(names []string, order []int) int { return order[0] }

func Precondition(n int) int { return pick(make([]string, 3), []int{n}) }

type counter struct{ n int }

//ai:ensures c.n == old(c.n)+2
func (c *counter) add(n int) { c.n += n }

func Old(n int) int {
	c := &counter{}
	c.add(n)
	return c.n
}

//ai:invariant 0 <= self && self <= 3
type Colour int

func Next(c Colour) Colour { return 2*c - 2 }

//ai:invariant n <= len(buf)
type Ring[T any] struct {
	buf []T
	n   int
}

func (r *Ring[T]) Push() { r.n++ }

// MendedInTime has a ring whose invariant is false only within the package.
func MendedInTime(n int) Colour {
	r := new(Ring[string])
	r.Push()
	r.n--
	return Colour(2*n - 2)
}
