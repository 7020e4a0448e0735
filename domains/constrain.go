package domains

// This file hands each constraint and question to the factor that suits it.

import "github.com/go-aivet/aivet/internal/num"

func (s *state) Assume(c Constraint) {
	s.assume(c)
	s.propagate()
}

func (s *state) assume(c Constraint) {
	if s.bottom {
		return
	}
	switch c.Rel {
	case NonZero:
		s.assumeNonZero(c.Form)
	case MultipleOf:
		s.assumeMultiple(&c.Form, c.Modulus)
	default:
		if len(s.relations) > 0 && s.refutes(c) {
			s.bottom = true
			return
		}
		s.constrain(c.Form, c.Rel == Zero)
	}
}

// refutes reports whether the relations rule out an inequality or equality.
func (s *state) refutes(c Constraint) bool {
	if varsOf(&c.Form)&^s.relatedVars() != 0 && c.Rel == Zero {
		return false // most often the definition of a new variable
	}
	opposite, minusOne := c.Form.Neg(), num.I(-1)
	return s.upper(&opposite, deep, minusOne).Negative() || c.Rel == Zero && s.upper(&c.Form, deep, minusOne).Negative()
}

func (s *state) Entails(c Constraint) bool {
	if s.entailsConvex(c) {
		return true
	}
	if s.isEmpty() || c.Rel == MultipleOf {
		return false
	}
	return c.Rel == Zero && s.isZeroByModulars(&c.Form) || s.entailsByCases(c)
}

func (s *state) entailsConvex(c Constraint) bool {
	if s.bottom {
		return true
	}
	l := s.withoutConstants(c.Form)
	switch c.Rel {
	case NonZero:
		if l.N == 1 && l.Const.IsZero() && s.values[l.Vars[0]].nonzero || s.residue(&l).rem != 0 {
			return true
		}
		opposite, minusOne := l.Neg(), num.I(-1)
		return s.upper(&l, deep, minusOne).Negative() || s.upper(&opposite, deep, minusOne).Negative()
	case MultipleOf:
		return s.residue(&l).leq(congruence{mod: c.Modulus})
	}
	r := relation{form: l, equal: c.Rel == Zero}
	if s.implies(&r, deepest) {
		return true
	}
	if !s.reduced && !s.widened && len(s.relations) > 0 {
		s.reduce()
		return s.entailsConvex(c)
	}
	// A relation may mention a variable that is now constant, and cancel against it.
	r.form = c.Form
	return l.N != c.Form.N && len(s.relations) > 0 && s.implies(&r, deep)
}

func (s *state) Range(l num.Linear, want num.Interval) num.Interval {
	opposite := l.Neg()
	return num.Interval{Lo: s.upper(&opposite, deep, want.Lo.Neg()).Neg(), Hi: s.upper(&l, deep, want.Hi)}
}

func (s *state) Congruence(l num.Linear) (m, r int64) {
	c := s.residue(&l)
	if c.mod == 0 {
		c = makeCongruence(maxModulus, int64(c.rem))
	}
	return int64(c.mod), int64(c.rem)
}

func (s *state) withoutConstants(l num.Linear) num.Linear {
	for i := l.N; i > 0; i-- {
		if v := &s.values[l.Vars[i-1]]; v.IsPoint() {
			l = l.Without(i - 1).Plus(v.Lo.Times(int64(l.Coefs[i-1])))
		}
	}
	return l
}

// normalize divides l <= 0 or l == 0 by its content, and reports whether it still has a solution.
func normalize(l *num.Linear, equal bool) bool {
	if l.N == 0 {
		return l.Const.IsZero() || !equal && l.Const.Negative()
	}
	if equal && l.Coefs[0] < 0 {
		*l = l.Neg()
	}
	g := l.Content()
	if g == 1 {
		return true
	}
	if equal && l.Const.Mod(g) != 0 {
		return false
	}
	for i := range l.N {
		l.Coefs[i] /= int32(g)
	}
	l.Const = l.Const.Neg().Floor(g).Neg()
	return true
}

func isDifference(l *num.Linear) bool { return l.N == 2 && l.Coefs[0] == -l.Coefs[1] }

// constrain assumes l <= 0, or l == 0.
func (s *state) constrain(l num.Linear, equal bool) {
	if l = s.withoutConstants(l); !normalize(&l, equal) {
		s.bottom = true
	}
	if s.bottom || l.N == 0 {
		return
	}
	if equal {
		s.assumeMultiple(&l, 0)
	} else {
		l.Const = l.Const.Sub(s.residue(&l).below(num.Int{}))
	}
	switch {
	case s.bottom:
	case l.N == 1 || isDifference(&l):
		if s.constrainZone(&l); equal {
			opposite := l.Neg()
			s.constrainZone(&opposite)
			s.shareNonZero(&l)
		}
	case equal || s.zoneUpper(&l).Positive():
		s.relate(&l, equal)
	}
}

// constrainZone assumes l <= 0 for a bound or a difference.
func (s *state) constrainZone(l *num.Linear) {
	switch {
	case l.N == 1:
		s.bound(l.Vars[0], int64(l.Coefs[0]), l.Const.Neg())
	case l.Coefs[0] > 0:
		s.addEdge(l.Vars[0], l.Vars[1], l.Const.Neg())
	default:
		s.addEdge(l.Vars[1], l.Vars[0], l.Const.Neg())
	}
}

// shareNonZero uses x == y && x != 0  ⇒  y != 0, where l is x - y.
func (s *state) shareNonZero(l *num.Linear) {
	if l.N == 2 && l.Const.IsZero() && (s.values[l.Vars[0]].nonzero || s.values[l.Vars[1]].nonzero) {
		s.markNonZero(l.Vars[0])
		s.markNonZero(l.Vars[1])
	}
}

// bound assumes coef*x <= limit.
func (s *state) bound(x num.Var, coef int64, limit num.Int) {
	a := s.values[x].Interval
	if coef > 0 {
		a.Hi = limit.Floor(coef)
	} else {
		a.Lo = limit.Floor(-coef).Neg()
	}
	s.meetInterval(x, a)
}

func (s *state) meetInterval(x num.Var, a num.Interval) {
	v := &s.values[x]
	old := v.Interval
	if s.bottom || old.Within(a) {
		return
	}
	v.Interval = old.Meet(a)
	if s.settle(v); v.Hi != old.Hi {
		s.spreadUpper(x)
	}
	if v.Lo != old.Lo {
		s.spreadLower(x)
	}
}

// settle follows a change to v.
func (s *state) settle(v *value) {
	if v.congruence.mod > 1 || v.nonzero || !s.has(intervals) {
		v.reduce(s.factors)
	}
	s.bottom = s.bottom || v.Empty()
	s.reduced = false
}

func (s *state) assumeNonZero(l num.Linear) {
	l = s.withoutConstants(l)
	opposite, zero := l.Neg(), num.Int{}
	switch {
	case !s.upper(&l, deep, zero).Positive():
		s.assume(Constraint{Form: l.Plus(num.I(1))})
	case !s.upper(&opposite, deep, zero).Positive():
		s.assume(Constraint{Form: opposite.Plus(num.I(1))})
	case l.N == 1 && l.Const.IsZero():
		s.markNonZero(l.Vars[0])
	case s.isZeroByModulars(&l):
		s.bottom = true
	case l.N > 1 && s.has(costly) || varsOf(&l)&^s.pendingVars() == 0:
		s.addDisjunction(disequality(l))
	}
}

func (s *state) markNonZero(x num.Var) {
	s.values[x].nonzero = s.has(signs)
	s.meetInterval(x, withoutZero(s.values[x].Interval))
}

func (s *state) Constraints() []Constraint {
	if s.bottom {
		return []Constraint{{Form: num.Constant(num.I(1))}}
	}
	var list []Constraint
	for i := range s.values {
		if v := &s.values[i]; v.inUse() {
			list = v.appendConstraints(list, num.Variable(num.Var(i)))
		}
	}
	for i := range s.values {
		for j, e := range s.row(i) {
			x, y := num.Var(i), num.Var(j)
			if e == noEdge || !s.isEssential(x, y) {
				continue
			}
			c := Constraint{Form: num.Difference(x, y).Plus(num.I(-int64(e)))}
			if e == -s.edge(y, x) {
				if c.Rel = Zero; x < y {
					continue
				}
			}
			list = append(list, c)
		}
	}
	for i := range s.relations {
		list = append(list, s.relations[i].constraint())
	}
	return list
}

func (v *value) appendConstraints(list []Constraint, x num.Linear) []Constraint {
	if v.IsPoint() {
		return append(list, Constraint{Form: x.Plus(v.Lo.Neg()), Rel: Zero})
	}
	limits := v.congruence.tighten(v.typ.Range())
	if limits.Lo.Less(v.Lo) {
		list = append(list, Constraint{Form: x.Neg().Plus(v.Lo)})
	}
	if v.Hi.Less(limits.Hi) {
		list = append(list, Constraint{Form: x.Plus(v.Hi.Neg())})
	}
	if v.nonzero && v.Has(num.Int{}) {
		list = append(list, Constraint{Form: x, Rel: NonZero})
	}
	if c := v.congruence; c.mod > 1 {
		list = append(list, Constraint{Form: x.Plus(num.I(-int64(c.rem))), Rel: MultipleOf, Modulus: c.mod})
	}
	return list
}
