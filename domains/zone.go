package domains

// A zone is a matrix of bounds on differences. Bounds on single variables live
// in the intervals, and a difference that they imply need not be in the matrix.
// The matrix is closed under paths and the intervals under its edges, except
// in the result of a widening.

import (
	"math"

	"github.com/go-aivet/aivet/internal/num"
)

const (
	noEdge = math.MaxInt32

	// maxEdge bounds the entries. A larger one says little that the types do not.
	maxEdge = 1 << 29
)

// edgeFor returns the entry that stands for the bound c.
//
//ai:check ensures -maxEdge <= result && (result <= maxEdge || result == noEdge)
func edgeFor(c int64) int32 {
	if c > maxEdge {
		return noEdge
	}
	return int32(max(c, -maxEdge))
}

// row returns the bounds on x - y, for each y.
//
//ai:trust requires 0 <= x && x < len(s.values)
//ai:check ensures len(result) == len(s.values)
func (s *state) row(x int) []int32 { return s.edges[x*s.stride:][:len(s.values)] }

//ai:trust requires int(x) < len(s.values) && int(y) < len(s.values)
func (s *state) edge(x, y num.Var) int32 { return s.edges[int(x)*s.stride+int(y)] }

// difference returns an upper bound on x - y.
//
//ai:trust requires int(x) < len(s.values) && int(y) < len(s.values)
func (s *state) difference(x, y num.Var) num.Int {
	implied := s.values[x].Hi.Sub(s.values[y].Lo)
	if e := s.edge(x, y); e != noEdge {
		return num.Min(implied, num.I(int64(e)))
	}
	return implied
}

// growZone makes room for n variables. Entries of variables not in use are always noEdge.
//
//ai:trust requires n <= MaxVars
//ai:check ensures n <= s.stride
func (s *state) growZone(n int) {
	if n <= s.stride {
		return
	}
	old, oldStride := s.edges, s.stride
	s.stride = (n + 7) &^ 3
	//ai:check oldStride < s.stride && s.stride*s.stride <= len(noEdges)
	if size := s.stride * s.stride; size <= cap(old) {
		s.edges = old[:size]
	} else {
		s.edges = make([]int32, size)
	}
	copy(s.edges[oldStride*s.stride:], noEdges[:])
	for x := oldStride - 1; x >= 0; x-- { // backwards, since the rows may move within one array
		row := s.edges[x*s.stride:][:s.stride]
		copy(row, old[x*oldStride:][:oldStride])
		copy(row[oldStride:], noEdges[:])
	}
}

var noEdges = func() (all [(MaxVars + 4) * (MaxVars + 4)]int32) {
	for i := range all {
		all[i] = noEdge
	}
	return all
}()

func (s *state) forgetEdges(x int) {
	copy(s.row(x), noEdges[:])
	for y := range s.values {
		s.edges[y*s.stride+x] = noEdge
	}
}

// addEdge assumes x - y <= bound.
func (s *state) addEdge(x, y num.Var, bound num.Int) {
	if s.bottom || s.difference(x, y).Leq(bound) {
		return
	}
	if s.difference(y, x).Add(bound).Negative() {
		s.bottom = true
		return
	}
	if c := edgeFor(bound.Clamp(noEdge)); c != noEdge && s.has(zones) {
		s.closeThrough(int(x), int(y), int64(c))
		s.reduced = false
	}
	s.meetInterval(x, num.Interval{Lo: s.values[x].Lo, Hi: s.values[y].Hi.Add(bound)})
	s.meetInterval(y, num.Interval{Lo: s.values[x].Lo.Sub(bound), Hi: s.values[y].Hi})
}

// closeThrough shortens each path from u to w by way of x - y <= c.
func (s *state) closeThrough(x, y int, c int64) {
	fromY := s.row(y)
	for u := range s.values {
		row := s.row(u)
		toY := c
		if u != x {
			if row[x] == noEdge || u == y {
				continue
			}
			toY += int64(row[x])
		}
		if toY >= int64(row[y]) {
			continue
		}
		row[y] = edgeFor(toY)
		for w, e := range fromY {
			if e != noEdge && w != u {
				row[w] = min(row[w], edgeFor(toY+int64(e)))
			}
		}
	}
}

// spreadUpper and spreadLower carry a new bound of x along its edges.
func (s *state) spreadUpper(x num.Var) {
	hi := s.values[x].Hi
	for u := range s.values {
		if e := s.edges[u*s.stride+int(x)]; e != noEdge {
			if v := &s.values[u]; hi.Plus(int64(e)).Less(v.Hi) {
				v.Hi = hi.Plus(int64(e))
				s.settle(v)
			}
		}
	}
}

func (s *state) spreadLower(x num.Var) {
	lo := s.values[x].Lo
	for w, e := range s.row(int(x)) {
		if e != noEdge {
			if v := &s.values[w]; v.Lo.Less(lo.Plus(-int64(e))) {
				v.Lo = lo.Plus(-int64(e))
				s.settle(v)
			}
		}
	}
}

// closeZone restores closure after a widening.
func (s *state) closeZone() {
	for k := range s.values {
		fromK := s.row(k)
		for u := range s.values {
			row := s.row(u)
			if row[k] == noEdge {
				continue
			}
			for w, e := range fromK {
				if e != noEdge && w != u {
					row[w] = min(row[w], edgeFor(int64(row[k])+int64(e)))
				}
			}
		}
	}
	for x := range s.values {
		s.spreadUpper(num.Var(x))
		s.spreadLower(num.Var(x))
	}
}

// shortBounds holds a state's intervals in a form that is quick to subtract.
// A bound that does not fit is rounded outwards, or to "far".
type shortBounds struct{ lo, hi [MaxVars]int64 }

//ai:trust requires len(s.values) <= MaxVars
func (b *shortBounds) load(s *state) {
	const near, far = 1 << 55, 1 << 60 // near is above any length, so that a length is seen to be below MaxInt64
	for i := range s.values {
		b.lo[i], b.hi[i] = s.values[i].Lo.Clamp(near), s.values[i].Hi.Clamp(near)
		if b.lo[i] == -near {
			b.lo[i] = -far
		}
		if b.hi[i] == near {
			b.hi[i] = far
		}
	}
}

// joinZone sets the matrix to the join of s's and t's, whose intervals were mine and theirs.
// The intervals of s are already those of the result.
func (s *state) joinZone(t *state, mine, theirs *shortBounds, widen bool) {
	var result shortBounds
	result.load(s)
	for x := range s.values {
		row, other := s.row(x), t.row(x)
		for y := range row {
			old := min(int64(row[y]), mine.hi[x]-mine.lo[y])
			c := max(old, min(int64(other[y]), theirs.hi[x]-theirs.lo[y]))
			if widen && c > old {
				// An order between two variables is worth keeping; a distance that grows is not.
				if c = max(c, -1); c > 0 {
					c = noEdge
				}
			}
			if x == y || c >= result.hi[x]-result.lo[y] {
				c = noEdge
			}
			row[y] = edgeFor(c)
		}
	}
}

// zoneUpper bounds l from above, by the best way to pair its terms into differences.
func (s *state) zoneUpper(l *num.Linear) num.Int {
	switch {
	case l.N == 1:
		return l.Const.Add(termUpper(int64(l.Coefs[0]), &s.values[l.Vars[0]].Interval))
	case l.N == 2 && l.Coefs[0] == 1 && l.Coefs[1] == -1:
		return l.Const.Add(s.difference(l.Vars[0], l.Vars[1]))
	case l.N == 2 && l.Coefs[0] == -1 && l.Coefs[1] == 1:
		return l.Const.Add(s.difference(l.Vars[1], l.Vars[0]))
	}
	coefs := l.Coefs
	return l.Const.Add(s.pairTerms(l.Vars[:l.N], &coefs, 0))
}

// pairTerms bounds the sum of coefs[i]*vars[i], pairing only the positive terms from first on.
func (s *state) pairTerms(vars []num.Var, coefs *[num.MaxTerms]int32, first int) num.Int {
	var best num.Int
	for i, x := range vars {
		best = best.Add(termUpper(int64(coefs[i]), &s.values[x].Interval))
	}
	for i := first; i < len(vars); i++ {
		for j := 0; coefs[i] > 0 && j < len(vars); j++ {
			if coefs[j] >= 0 {
				continue
			}
			if e := s.edge(vars[i], vars[j]); e != noEdge {
				k := min(coefs[i], -coefs[j])
				coefs[i], coefs[j] = coefs[i]-k, coefs[j]+k
				best = num.Min(best, s.pairTerms(vars, coefs, i).Plus(int64(k)*int64(e)))
				coefs[i], coefs[j] = coefs[i]+k, coefs[j]-k
			}
		}
	}
	return best
}
