package domains

// This file keeps disjunctions of two constraints, such as len(buf) == 0 || head < len(buf).
//
// No convex domain can hold one. So it waits beside the other factors until they
// refute one of its sides, and then hands them the other (unit propagation).

import (
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

// An inferred disjunction takes the place of another once there are maxInferred of them.
const maxDisjunctions, maxInferred = 32, 14

type disjunction struct {
	sides [2]Constraint
	vars  varSet

	// decided is set once the other factors imply it. It is kept all the same, since a join may undo that.
	decided bool

	// inferred is set if nobody stated it, so that it is the first to make room.
	inferred bool
}

// A truth is what a state knows of a constraint.
type truth uint8

const (
	undecided truth = iota
	holds
	fails
)

func (c Constraint) negation() Constraint {
	switch c.Rel {
	case Zero:
		c.Rel = NonZero
	case NonZero:
		c.Rel = Zero
	default:
		c.Form = c.Form.Neg().Plus(num.I(1))
	}
	return c
}

// either returns a || b, in a form in which equal disjunctions are equal values.
func either(a, b Constraint, inferred bool) disjunction {
	d := disjunction{sides: [2]Constraint{a, b}, vars: varsOf(&a.Form) | varsOf(&b.Form), inferred: inferred}
	for i := range d.sides {
		if c := &d.sides[i]; c.Rel != NonPositive && c.Form.Coefs[0] < 0 {
			c.Form = c.Form.Neg()
		}
	}
	return d
}

// disequality returns l < 0 || l > 0.
func disequality(l num.Linear) disjunction {
	return either(Constraint{Form: l.Plus(num.I(1))}, Constraint{Form: l.Neg().Plus(num.I(1))}, true)
}

// isTautology matches l <= 0 || l >= 1, and the like.
func (d *disjunction) isTautology() bool {
	a, b := &d.sides[0], &d.sides[1]
	if a.Rel != NonPositive || b.Rel != NonPositive {
		return *a == b.negation()
	}
	opposite := b.Form.Neg()
	return a.Form.SameTerms(&opposite) && a.Form.Const.Add(b.Form.Const).Leq(num.I(1))
}

func (s *state) indexOf(d *disjunction) int {
	for i := range s.disjunctions {
		if old := &s.disjunctions[i]; old.vars == d.vars && (old.sides == d.sides || old.sides == [2]Constraint{d.sides[1], d.sides[0]}) {
			return i
		}
	}
	return -1
}

func (s *state) AssumeEither(a, b Constraint) bool {
	canKeep := s.has(linears) && a.Rel != MultipleOf && b.Rel != MultipleOf
	if canKeep && !s.bottom {
		s.addDisjunction(either(a, b, false))
		s.propagate()
	}
	return canKeep
}

func (s *state) addDisjunction(d disjunction) {
	if !s.has(linears) || d.isTautology() {
		return
	}
	if i := s.indexOf(&d); i >= 0 {
		s.disjunctions[i].inferred = s.disjunctions[i].inferred && d.inferred
		return
	}
	if n := len(s.disjunctions); n == maxDisjunctions || d.inferred && n >= maxInferred && s.countInferred() >= maxInferred {
		worst := 0
		for i := range s.disjunctions {
			if s.disjunctions[i].worth() < s.disjunctions[worst].worth() {
				worst = i
			}
		}
		if d.worth() < s.disjunctions[worst].worth() {
			return
		}
		s.disjunctions = slices.Delete(s.disjunctions, worst, worst+1)
	}
	s.disjunctions = append(s.disjunctions, d)
}

func (s *state) countInferred() (n int) {
	for i := range s.disjunctions {
		if s.disjunctions[i].inferred {
			n++
		}
	}
	return n
}

func (d *disjunction) worth() (n int) {
	if !d.inferred {
		n += 2
	}
	if !d.decided {
		n++
	}
	return n
}

// truthOf is a quick test, since it is made of each side after each change.
func (s *state) truthOf(c *Constraint) truth {
	l := &c.Form
	values := s.quickBounds(l)
	least, most := values.Lo, values.Hi
	if c.Rel == NonPositive {
		return truthFrom(!most.Positive(), least.Positive())
	}
	isZero := most.IsZero() && least.IsZero()
	isNonZero := most.Negative() || least.Positive() || s.differsFromZero(l)
	if c.Rel == Zero {
		return truthFrom(isZero, isNonZero)
	}
	return truthFrom(isNonZero, isZero)
}

// quickBounds uses the zone, and a relation only if that has the very terms of l.
func (s *state) quickBounds(l *num.Linear) num.Interval {
	switch x, y, coef := l.Vars[0], l.Vars[1], l.Coefs[0]; {
	case l.N == 1 && coef == 1:
		return num.Interval{Lo: s.values[x].Lo.Add(l.Const), Hi: s.values[x].Hi.Add(l.Const)}
	case l.N == 1 && coef == -1:
		return num.Interval{Lo: l.Const.Sub(s.values[x].Hi), Hi: l.Const.Sub(s.values[x].Lo)}
	case isDifference(l) && isUnit(int64(coef)):
		if coef < 0 {
			x, y = y, x
		}
		return num.Interval{Lo: l.Const.Sub(s.difference(y, x)), Hi: l.Const.Add(s.difference(x, y))}
	}
	opposite, vars := l.Neg(), varsOf(l)
	values := num.Interval{Lo: s.zoneUpper(&opposite).Neg(), Hi: s.zoneUpper(l)}
	for i := range s.relations {
		if r := &s.relations[i]; r.vars == vars {
			forms, n := r.halves()
			for _, half := range forms[:n] {
				if half.SameTerms(l) {
					values.Hi = num.Min(values.Hi, l.Const.Sub(half.Const))
				} else if half.SameTerms(&opposite) {
					values.Lo = num.Max(values.Lo, l.Const.Add(half.Const))
				}
			}
		}
	}
	return values
}

func truthFrom(isTrue, isFalse bool) truth {
	switch {
	case isTrue:
		return holds
	case isFalse:
		return fails
	}
	return undecided
}

// differsFromZero reports whether l != 0 has been noted, though l may have either sign.
func (s *state) differsFromZero(l *num.Linear) bool {
	if l.N == 1 && l.Const.IsZero() && s.values[l.Vars[0]].nonzero {
		return true
	}
	d := disequality(*l)
	return s.indexOf(&d) >= 0
}

// propagateDisjunctions uses (a || b) && !a  ⇒  b, until nothing more follows.
func (s *state) propagateDisjunctions() {
	for i, left := 0, maxDisjunctions; i < len(s.disjunctions) && !s.bottom && left > 0; i++ {
		d := &s.disjunctions[i]
		for side := 0; side < len(d.sides) && !d.decided; side++ {
			t := s.truthOf(&d.sides[side])
			if d.decided = t != undecided; t == fails {
				s.assume(d.sides[1-side])
				i, left = -1, left-1
				break
			}
		}
	}
}

// refutedBy reports whether s has nothing left once c is assumed.
func (s *state) refutedBy(c Constraint) bool {
	t := s.clone()
	defer t.Release()
	t.Assume(c)
	return t.bottom
}

// entailsByCases reports whether the negation of c is at odds with both sides of some disjunction.
func (s *state) entailsByCases(c Constraint) bool {
	relevant := varsOf(&c.Form)
	if s.has(costly) {
		relevant = ^varSet(0)
	}
	isOpen := func(d disjunction) bool { return !d.decided && d.vars&relevant != 0 }
	if !slices.ContainsFunc(s.disjunctions, isOpen) {
		return false
	}
	t := s.clone()
	defer t.Release()
	t.Assume(c.negation())
	for i := 0; i < len(t.disjunctions) && !t.bottom; i++ {
		for side := 0; side < 2 && isOpen(t.disjunctions[i]); side++ {
			if sides := t.disjunctions[i].sides; t.refutedBy(sides[side]) {
				t.Assume(sides[1-side])
				break
			}
		}
	}
	return t.bottom
}

func (s *state) impliesDisjunction(d *disjunction) bool {
	if s.indexOf(d) >= 0 {
		return true
	}
	first, second := s.truthOf(&d.sides[0]), s.truthOf(&d.sides[1])
	switch {
	case first == holds || second == holds:
		return true
	case first == fails:
		return s.impliesDeeply(&d.sides[1])
	case second == fails:
		return s.impliesDeeply(&d.sides[0])
	}
	overlap := varsOf(&d.sides[0].Form)&varsOf(&d.sides[1].Form) != 0
	if d.inferred && !overlap && s.pendingVars()&d.vars == 0 {
		return false
	}
	t := s.clone()
	defer t.Release()
	t.Assume(d.sides[0].negation())
	return t.bottom || t.truthOf(&d.sides[1]) == holds
}

func (s *state) impliesDeeply(c *Constraint) bool {
	return c.Rel != NonZero && len(s.relations) > 0 && s.implies(&relation{form: c.Form, equal: c.Rel == Zero}, shallow)
}

// commonDisjunctions appends to list those of s that t implies.
func commonDisjunctions(list []disjunction, s, t *state) []disjunction {
	for i := range s.disjunctions {
		if d := &s.disjunctions[i]; t.impliesDisjunction(d) {
			list = append(list, disjunction{sides: d.sides, vars: d.vars, inferred: d.inferred})
		}
	}
	return list
}

// forgetInDisjunctions restates without v those that mention it.
func (s *state) forgetInDisjunctions(v *departure) {
	var buffer [8]disjunction
	with := buffer[:0]
	s.disjunctions = slices.DeleteFunc(s.disjunctions, func(d disjunction) bool {
		if d.vars.has(v.Var) && (v.isDefined || !d.decided) {
			with = append(with, d)
		}
		return d.vars.has(v.Var)
	})
	for i := range with {
		d := &with[i]
		var firsts, seconds [maxWeakenings]Constraint
		for _, a := range s.weaken(firsts[:0], d.sides[0], v) {
			for _, b := range s.weaken(seconds[:0], d.sides[1], v) {
				s.keepRestated(either(a, b, d.inferred || !v.isDefined))
			}
		}
		for j := 0; j < i && !v.isDefined; j++ {
			s.resolve(v.Var, d, &with[j])
		}
	}
}

// keepRestated adds d, unless it is worthless: a side has no variable left, or holds of an inferred one.
func (s *state) keepRestated(d disjunction) {
	for i := range d.sides {
		side := &d.sides[i]
		if t := s.truthOf(side); t == holds && (d.inferred || side.Form.N == 0) {
			return
		}
	}
	s.addDisjunction(d)
}

// resolve uses (a || p) && (b || q)  ⇒  a || b, where p and q, which mention v, cannot both hold.
func (s *state) resolve(v num.Var, d, e *disjunction) {
	a, p, ok1 := d.apart(v)
	b, q, ok2 := e.apart(v)
	if !ok1 || !ok2 {
		return
	}
	contradict := p == q.negation()
	if p.Rel != NonZero && q.Rel != NonZero {
		sum, ok := eliminate(v, &relation{form: p.Form, equal: p.Rel == Zero}, &relation{form: q.Form, equal: q.Rel == Zero})
		both := sum.constraint()
		contradict = ok && s.truthOf(&both) == fails
	}
	if contradict {
		s.keepRestated(either(a, b, true))
	}
}

// apart returns the side that does not mention v, and the one that does.
func (d *disjunction) apart(v num.Var) (without, with Constraint, ok bool) {
	without, with = d.sides[0], d.sides[1]
	if without.Form.Coef(v) != 0 {
		without, with = with, without
	}
	return without, with, without.Form.Coef(v) == 0
}
