package inner

import "unicode"

const limit = 8

//ai:invariant 0 <= n && (n <= len(buf))
//ai:invariant self.ok()
//ai:trust invariant for _, v := range buf { v != 0 } // because Push refuses zero
type Ring[T ~int8 | ~int] struct {
	buf      []T
	head, n  int
	untested string
}

func (r *Ring[E]) ok() bool {
	size := len(r.buf)
	if size == 0 {
		return true
	}
	return r.head < min(size, limit)
}

type (
	//ai:invariant Red <= self && self < Red+limit
	Colour int

	//ai:invariant len <= len(rows) && index != nil && depth >= -1
	//ai:sample invariant for i, row := range rows[1:] { for j := range row { row[j] < i } }
	//ai:invariant sum(rows[0]) > 0 && first(rows)[0] > 0 && weight < 0.5 && unicode.IsSpace(mark)
	Table struct {
		level
		len    int
		rows   [][]int
		index  map[string]int
		weight float64
		mark   rune
	}

	level struct{ depth int }
)

const Red Colour = 1

var _ = unicode.IsSpace

func sum(a []int) (total int) {
	for _, v := range a {
		total += v
	}
	return total
}

func first(rows [][]int) []int {
	for _, row := range rows {
		return row
	}
	return nil
}

type node struct {
	*Table
	cells *[4]byte
	err   error
}

var count int

func spins(n int) bool { return n == 0 || spins(n-1) }

func isSame(a level, p *level) bool { return &a == p }

//ai:requires even(p.depth) && nat(count) && p.cells[limit/4] == p.cells[:][0]
//ai:requires p.err != nil && x != 1 && p.index["a"] > 0 && x.(int) > 0
//ai:requires r.ok() && spins(1) && isSame(p.level, nil)
//ai:ensures result => for i := range old(r.n) { r.buf[i] > 0 }
func use(p *node, x any, r Ring[int8]) bool { return true }
