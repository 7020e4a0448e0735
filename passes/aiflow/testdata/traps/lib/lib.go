// Package lib is written through by its importer.
package lib

var Table = []int{0, 1, 2, 3}

var Limit = 3

var hidden = []int{0, 1, 2, 3}

var four [4]int

func Hidden() []int { return hidden }

func UseTable() int {
	return Table[3] // fails
}

func UseLimit() int {
	return four[Limit] // fails
}

func UseHidden() int {
	return four[hidden[0]] // fails, proved
}

type Box struct {
	N int
	n int
}

func (b *Box) Grow()         { b.n = 4 }
func (b *Box) Reset()        { b.n = 0 }
func (b *Box) Size() int     { return b.n }
func (b *Box) Address() *int { return &b.n }

func Set(p *int) { *p = 4 }

func Each(f func()) { f() }

func Store[T any](p *T, x T) { *p = x }

type count int

// A Counter hands the address of its field to each promoted method.
type Counter struct{ count }

func (n *count) Overrun(c *Counter) int {
	c.count = 0
	*n = 4
	return four[c.count] // fails
}

// A Ring from NewRing has room, but an importer can make one that has none.
type Ring struct{ size int }

func NewRing() *Ring { return &Ring{size: 8} }

func (r *Ring) Wrap(i int) int {
	return i % r.size // fails
}

var Hook interface{ Run() }

func RunHook() bool {
	Hook.Run()
	return true
}
