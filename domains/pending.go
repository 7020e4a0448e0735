package domains

// This file looks after the facts that are not convex: disjunctions, modulars and bounds on products.
// Each waits until the other factors know enough to use it.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

type pending struct {
	disjunctions []disjunction
	modulars     []modular
	scaleds      []scaled
}

func (p *pending) isEmpty() bool { return len(p.disjunctions)+len(p.modulars)+len(p.scaleds) == 0 }

func (p *pending) copyFrom(q *pending) {
	p.disjunctions = append(p.disjunctions[:0], q.disjunctions...)
	p.modulars = append(p.modulars[:0], q.modulars...)
	p.scaleds = append(p.scaleds[:0], q.scaleds...)
}

func (p *pending) clear() {
	p.disjunctions, p.modulars, p.scaleds = p.disjunctions[:0], p.modulars[:0], p.scaleds[:0]
}

func (p *pending) pendingVars() (set varSet) {
	for i := range p.disjunctions {
		set |= p.disjunctions[i].vars
	}
	for i := range p.modulars {
		set |= varsOf(&p.modulars[i].form)
	}
	for i := range p.scaleds {
		set |= p.scaleds[i].vars()
	}
	return set
}

// propagate hands the other factors what they can now use.
func (s *state) propagate() {
	if !s.isEmpty() {
		s.propagateModulars()
		s.propagateScaleds()
		s.propagateDisjunctions()
	}
}

// renamed returns p's facts with each variable v replaced by to[v]. It uses the memory of into.
func (p *pending) renamed(into pending, to []num.Var) pending {
	ok := true
	rename := func(l *num.Linear) num.Linear {
		form, fits := l.Rename(to)
		ok = ok && fits
		return form
	}
	for _, d := range p.disjunctions {
		d.sides[0].Form, d.sides[1].Form = rename(&d.sides[0].Form), rename(&d.sides[1].Form)
		e := either(d.sides[0], d.sides[1], d.inferred)
		e.decided = d.decided
		into.disjunctions = append(into.disjunctions, e)
	}
	for _, m := range p.modulars {
		into.modulars = append(into.modulars, modular{rename(&m.form), m.slack, m.bits})
	}
	for _, f := range p.scaleds {
		into.scaleds = append(into.scaleds, scaled{rename(&f.x), rename(&f.scale), rename(&f.limit)})
	}
	if !ok {
		into.clear()
	}
	return into
}

func (s *state) addPending(p *pending) {
	for _, d := range p.disjunctions {
		if !d.decided {
			s.addDisjunction(d)
		}
	}
	for i := 0; i < len(p.modulars) && !s.bottom; i++ {
		s.addModular(p.modulars[i])
	}
	for _, f := range p.scaleds {
		s.AssumeScaled(f.x, f.scale, f.limit)
	}
}

// commonPending returns the facts of either state that hold in the other. A widening takes no
// disjunction or product from t, but it must take modulars: they first arise once bounds are wide.
func commonPending(s, t *state, widen bool) (common pending) {
	common.disjunctions = commonDisjunctions(nil, s, t)
	common.modulars = commonModulars(s, t)
	common.scaleds = commonScaleds(nil, s, t)
	if !widen {
		common.disjunctions = commonDisjunctions(common.disjunctions, t, s)
		common.scaleds = commonScaleds(common.scaleds, t, s)
	}
	return common
}

// replacePending is for the result of a join, which must take no constraint.
func (s *state) replacePending(p *pending) {
	s.clear()
	s.modulars = append(s.modulars, p.modulars[:min(len(p.modulars), maxModulars)]...)
	p.modulars = nil
	s.addPending(p)
}

func (s *state) impliesPending(p *pending) bool {
	return !slices.ContainsFunc(p.disjunctions, func(d disjunction) bool { return !s.impliesDisjunction(&d) }) &&
		!slices.ContainsFunc(p.modulars, func(m modular) bool { return !s.impliesModular(m, deep) }) &&
		!slices.ContainsFunc(p.scaleds, func(f scaled) bool { return !s.impliesScaled(&f) })
}

// A departure is a variable that is about to be forgotten.
type departure struct {
	num.Var
	isDefined bool
	equality  num.Linear // if it is defined: a form that is zero, and has a unit multiple of it
}

func (s *state) departureOf(v num.Var) departure {
	if val := &s.values[v]; val.IsPoint() {
		return departure{v, true, num.Variable(v).Plus(val.Lo.Neg())}
	}
	for i, e := range s.row(int(v)) {
		if u := num.Var(i); e != noEdge && e == -s.edge(u, v) {
			return departure{v, true, num.Difference(v, u).Plus(num.I(-int64(e)))}
		}
	}
	for i := range s.relations {
		if r := &s.relations[i]; r.equal && isUnit(r.form.Coef(v)) {
			return departure{v, true, r.form}
		}
	}
	return departure{Var: v}
}

// substitute returns a form without v that equals l.
func (v *departure) substitute(l num.Linear) (num.Linear, bool) {
	coef := l.Coef(v.Var)
	if coef == 0 || !v.isDefined {
		return l, coef == 0
	}
	return num.Combine(1, &l, -coef*v.equality.Coef(v.Var), &v.equality)
}

const maxWeakenings = 2

// lowerForms appends to list, which has room for maxWeakenings, forms without v that are at most l.
func (s *state) lowerForms(list []num.Linear, l num.Linear, v *departure) []num.Linear {
	if equal, ok := v.substitute(l); ok {
		return append(list, equal)
	}
	coef := l.Coef(v.Var)
	for i := 0; i < len(s.values) && len(list) < maxWeakenings; i++ {
		x, y := num.Var(i), v.Var
		if coef < 0 {
			x, y = y, x
		}
		if s.isEssential(x, y) {
			// x - y - e <= 0  ⇒  l + k*(x - y - e) <= l
			gap := num.Difference(x, y).Plus(num.I(-int64(s.edge(x, y))))
			if lower, ok := num.Combine(1, &l, max(coef, -coef), &gap); ok {
				list = append(list, lower)
			}
		}
	}
	extreme := termUpper(-coef, &s.values[v.Var].Interval)
	if len(list) < maxWeakenings && extreme.Abs().Leq(num.I(maxRelationConst)) {
		list = append(list, l.Without(uint8(slices.Index(l.Vars[:], v.Var))).Plus(extreme.Neg()))
	}
	return list
}

// weaken appends to list, which has room for maxWeakenings, constraints without v that follow from c.
func (s *state) weaken(list []Constraint, c Constraint, v *departure) []Constraint {
	if equal, ok := v.substitute(c.Form); ok {
		return append(list, Constraint{Form: equal, Rel: c.Rel})
	}
	var buffer [maxWeakenings]num.Linear
	forms := buffer[:0]
	if c.Rel != NonZero {
		forms = s.lowerForms(forms, c.Form, v)
	}
	if c.Rel == Zero {
		forms = s.lowerForms(forms, c.Form.Neg(), v)
	}
	for _, l := range forms {
		list = append(list, Constraint{Form: l})
	}
	return list
}

// forgetPending forgets v, which occurs in a pending fact.
func (s *state) forgetPending(v num.Var) {
	leaving := s.departureOf(v)
	s.forgetInDisjunctions(&leaving)
	s.forgetInScaleds(&leaving)
	restated := s.forgetInModulars(&leaving)
	s.forgetConvex(v)
	for i := 0; i < len(restated) && !s.bottom; i++ {
		s.addModular(restated[i])
	}
	s.propagate()
}
