package domains

// The linear factor is a short list of relations that a zone cannot hold, such
// as k == i+j or off+n <= len. It is consulted only where the zone falls short,
// by adding multiples of a few relations to the form in question.

import (
	"math/bits"
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

// A relation is form <= 0, or form == 0.
type relation struct {
	form  num.Linear
	vars  varSet
	equal bool
}

// A varSet has a bit for each variable.
type varSet uint64

func varsOf(l *num.Linear) (set varSet) {
	for i := range l.N {
		set |= 1 << l.Vars[i]
	}
	return set
}

func (set varSet) has(v num.Var) bool { return set>>v&1 != 0 }
func (set varSet) first() num.Var     { return num.Var(bits.TrailingZeros64(uint64(set))) }

const (
	maxRelations = 16

	// A relation with a larger constant comes from the limits of a type.
	maxRelationConst = 1 << 24

	// How many relations a bound may combine.
	shallow, deep, deepest = 1, 2, 3
)

// halves returns the one or two inequalities that make up r.
func (r *relation) halves() (forms [2]num.Linear, n int) {
	if r.equal {
		return [2]num.Linear{r.form, r.form.Neg()}, 2
	}
	return [2]num.Linear{r.form}, 1
}

func (r *relation) constraint() Constraint {
	if r.equal {
		return Constraint{Form: r.form, Rel: Zero}
	}
	return Constraint{Form: r.form}
}

func (s *state) relatedVars() (set varSet) {
	for i := range s.relations {
		set |= s.relations[i].vars
	}
	return set
}

// upper bounds l from above, using up to depth relations. It stops once the bound is at most enough.
func (s *state) upper(l *num.Linear, depth int, enough num.Int) num.Int {
	best := s.zoneUpper(l)
	if l.N == 0 || best.Leq(enough) {
		return best
	}
	for d := 1; d <= depth && len(s.relations) > 0 && enough.Less(best); d++ {
		q := search{s: s, best: best, enough: enough}
		q.combine(*l, 1, d, 0)
		if best = q.best; !q.cut {
			break
		}
	}
	return s.residue(l).below(best)
}

// A search looks for a sum of relations that bounds a form.
type search struct {
	s            *state
	best, enough num.Int
	cut          bool // whether a deeper search would try more
}

// combine tries each way to cancel a term of l, which is scale times a bound on the form,
// with depth more relations that are not in used.
func (q *search) combine(l num.Linear, scale int64, depth int, used uint32) {
	vars := varsOf(&l)
	for i := range q.s.relations {
		r := &q.s.relations[i]
		if used>>i&1 != 0 {
			continue
		}
		var lastA, lastB int64
		for shared := vars & r.vars; shared != 0; shared &= shared - 1 {
			// r <= 0 and b >= 0  ⇒  a*l <= a*l - b*r
			a, b := r.form.Coef(shared.first()), l.Coef(shared.first())
			if a < 0 {
				a, b = -a, -b
			}
			if b < 0 && !r.equal || a*lastB == b*lastA && lastA != 0 || scale*a > num.MaxCoef {
				continue
			}
			lastA, lastB = a, b
			next, ok := num.Combine(a, &l, -b, &r.form)
			if !ok || next.N > l.N+1 || int(next.N) > 3+depth {
				continue
			}
			if depth > 1 {
				q.combine(next, scale*a, depth-1, used|1<<i)
			} else {
				q.cut = true
				q.best = num.Min(q.best, q.s.zoneUpper(&next).Floor(scale*a))
			}
			if q.best.Leq(q.enough) {
				return
			}
		}
	}
}

// relate assumes l <= 0 or l == 0, for a form that is neither a bound nor a difference.
func (s *state) relate(l *num.Linear, equal bool) {
	r := relation{form: *l, vars: varsOf(l), equal: equal}
	s.deduce(&r)
	if s.bottom || !s.has(linears) {
		return
	}
	for i := 0; i < len(s.relations) && !s.bottom; i++ {
		s.deduceFromPair(&r, &s.relations[i])
	}
	s.keep(r)
}

// keep adds r to the list, if it is worth the room.
func (s *state) keep(r relation) {
	if num.I(maxRelationConst).Less(r.form.Const.Abs()) {
		return
	}
	opposite := r.form.Neg()
	for i := range s.relations {
		switch old := &s.relations[i]; {
		case old.vars != r.vars:
		case old.form == opposite:
			old.equal = true
			return
		case old.form.SameTerms(&r.form):
			if !old.equal && (r.equal || old.form.Const.Less(r.form.Const)) {
				*old = r
			}
			return
		}
	}
	if len(s.relations) == maxRelations {
		worst := 0
		for i := range s.relations {
			if s.relations[i].cost() > s.relations[worst].cost() {
				worst = i
			}
		}
		if r.cost() > s.relations[worst].cost() {
			return
		}
		s.relations = slices.Delete(s.relations, worst, worst+1)
	}
	s.relations = append(s.relations, r)
}

// cost ranks relations for eviction: long inequalities go first.
func (r *relation) cost() int {
	if r.equal {
		return int(r.form.N) - 2
	}
	return int(r.form.N)
}

// deduce gives the intervals and the zone what r implies of its own variables.
func (s *state) deduce(r *relation) {
	forms, n := r.halves()
	for _, l := range forms[:n] {
		for i := uint8(0); i < l.N && !s.bottom; i++ {
			// a*x + rest <= 0  ⇒  a*x <= upper(-rest)
			rest := l.Without(i).Neg()
			s.bound(l.Vars[i], int64(l.Coefs[i]), s.zoneUpper(&rest))
			s.deduceFromSum(&l, i)
		}
		for i := uint8(0); i < l.N && s.has(zones); i++ {
			for j := uint8(0); j < l.N && l.Coefs[i] > 0; j++ {
				if a, b := int64(l.Coefs[i]), -int64(l.Coefs[j]); b > 0 {
					s.deduceEdge(&l, l.Vars[i], l.Vars[j], a)
					if a != b {
						s.deduceEdge(&l, l.Vars[i], l.Vars[j], b)
					}
				}
			}
		}
	}
}

// deduceFromSum bounds the i'th variable of l, if the zone orders it with another of the same sign:
// x + y <= n && x <= y  ⇒  2*x <= n.
func (s *state) deduceFromSum(l *num.Linear, i uint8) {
	for j := uint8(0); j < l.N && !s.bottom; j++ {
		x, y, a, b := l.Vars[i], l.Vars[j], int64(l.Coefs[i]), int64(l.Coefs[j])
		if i == j || a*b < 0 || a > 0 && s.edge(x, y) == noEdge || a < 0 && s.edge(y, x) == noEdge {
			continue
		}
		// (a+b)*x <= (a+b)*x - l == b*(x-y) - rest
		diff, rest := num.Difference(x, y), l.Without(max(i, j)).Without(min(i, j))
		if limit, ok := num.Combine(b, &diff, -1, &rest); ok {
			s.bound(x, a+b, s.zoneUpper(&limit))
		}
	}
}

// deduceEdge uses l <= 0  ⇒  k*(x-y) <= k*(x-y) - l.
func (s *state) deduceEdge(l *num.Linear, x, y num.Var, k int64) {
	diff := num.Difference(x, y)
	if rest, ok := num.Combine(k, &diff, -1, l); ok && !s.bottom {
		s.addEdge(x, y, s.zoneUpper(&rest).Floor(k))
	}
}

// deduceFromPair gives the zone the sum of p and q, if all but a difference cancels.
func (s *state) deduceFromPair(p, q *relation) {
	shared := p.vars & q.vars
	if shared == 0 || bits.OnesCount64(uint64(p.vars^q.vars)) > 2 {
		return
	}
	for ; shared != 0; shared &= shared - 1 {
		if sum, ok := eliminate(shared.first(), p, q); ok && (sum.form.N < 2 || isDifference(&sum.form)) {
			s.constrain(sum.form, sum.equal)
		}
	}
}

// eliminate returns what p and q imply together without v, which is in both.
func eliminate(v num.Var, p, q *relation) (sum relation, ok bool) {
	a, b := q.form.Coef(v), -p.form.Coef(v)
	if a < 0 && !p.equal || b < 0 && !q.equal {
		a, b = -a, -b
	}
	if a < 0 && !p.equal || b < 0 && !q.equal {
		return sum, false
	}
	sum.form, ok = num.Combine(a, &p.form, b, &q.form)
	sum.equal = p.equal && q.equal
	return sum, ok
}

// reduce brings the intervals and the zone up to date with the relations.
func (s *state) reduce() {
	for i := 0; !s.reduced && i < len(s.relations); i++ {
		r := s.relations[i]
		s.deduce(&r)
		s.reduced = false
	}
	s.reduced = true
}
