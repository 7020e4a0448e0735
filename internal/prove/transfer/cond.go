package transfer

// This file evaluates conditions and assignments. Both may split a state, so
// they take over the states that they are given and return others, none bottom.

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// maxCases bounds the states that one condition keeps apart.
const maxCases = 8

// Assume returns the parts of states in which cond has the given truth.
func (sc *Scope) Assume(states []domains.State, cond *chc.Expr, truth bool) []domains.State {
	if len(states) == 1 {
		return sc.assume(states[:0], states[0], cond, truth)
	}
	var out []domains.State
	for _, s := range states {
		out = sc.assume(out, s, cond, truth)
	}
	return sc.limit(out, 0)
}

// Possible reports whether cond may have the given truth in s, which it leaves as it is.
func (sc *Scope) Possible(s domains.State, cond *chc.Expr, truth bool) bool {
	proving, inexact := sc.proving, sc.Inexact
	sc.proving = true
	var buffer [2]domains.State
	cases := sc.assume(buffer[:0], s.Clone(), cond, truth)
	sc.proving, sc.Inexact = proving, inexact
	for _, c := range cases {
		c.Release()
	}
	return len(cases) > 0
}

// Limit joins the last of states until few are left.
func (sc *Scope) Limit(states []domains.State) []domains.State { return sc.limit(states, 0) }

// limit joins the last of states[from:] until few are left.
func (sc *Scope) limit(states []domains.State, from int) []domains.State {
	for n := len(states); n-from > maxCases; n-- {
		states[n-2].Join(states[n-1])
		states[n-1].Release()
		states = states[:n-1]
		sc.Inexact++
	}
	return states
}

func keep(out []domains.State, s domains.State) []domains.State {
	if s.IsBottom() {
		s.Release()
		return out
	}
	return append(out, s)
}

// assume appends to out the parts of s in which cond has the given truth.
func (sc *Scope) assume(out []domains.State, s domains.State, cond *chc.Expr, truth bool) []domains.State {
	switch cond.Op {
	case chc.Not:
		return sc.assume(out, s, cond.X, !truth)
	case chc.And, chc.Or:
		start, both := len(out), (cond.Op == chc.And) == truth
		if !both {
			if !sc.proving && sc.assumeEither(s, cond, truth) && !sc.WantsCases {
				return keep(out, s)
			}
			out = sc.assume(out, s.Clone(), cond.X, truth)
		}
		var buffer [2]domains.State
		for _, rest := range sc.assume(buffer[:0], s, cond.X, both == truth) {
			out = sc.assume(out, rest, cond.Y, truth)
		}
		return sc.limit(out, start)
	case chc.Property:
		mark := len(sc.temps)
		cases, result := sc.property(s, cond)
		start := len(out)
		for _, c := range cases {
			equate(c, result, truthValue(truth))
			out = keep(out, c)
		}
		sc.freeTemps(out[start:], mark)
		return out
	case chc.Const:
		equate(s, num.Constant(Constant(cond)), truthValue(truth))
	case chc.Variable:
		if slot, ok := sc.Lookup(cond.Var); ok {
			equate(s, num.Variable(slot), truthValue(truth))
		}
	default:
		return sc.compare(out, s, cond, truth)
	}
	return keep(out, s)
}

func truthValue(truth bool) num.Linear {
	if truth {
		return num.Constant(one)
	}
	return num.Linear{}
}

var negated = [...]chc.Op{chc.Eq: chc.Ne, chc.Ne: chc.Eq, chc.Lt: chc.Ge, chc.Le: chc.Gt, chc.Gt: chc.Le, chc.Ge: chc.Lt}

// compare takes an operand that may wrap window by window, which is exact:
// uint(i) < uint(n) leaves only the window in which i is not negative.
func (sc *Scope) compare(out []domains.State, s domains.State, cond *chc.Expr, truth bool) []domains.State {
	op, mark, start, facts := cond.Op, len(sc.temps), len(out), len(sc.modular)
	if !truth {
		op = negated[op]
	}
	if cond.X.Type == chc.Exact || cond.Y.Type == chc.Exact {
		if rest, product, subtracted := splitProduct(&chc.Expr{Op: chc.Sub, X: cond.X, Y: cond.Y}); product != nil {
			return sc.compareProduct(out, s, op, rest, product, subtracted)
		}
	}
	x, xFirst, xCount := sc.windowed(s, cond.X)
	y, yFirst, yCount := sc.windowed(s, cond.Y)
	if (op == chc.Eq || op == chc.Ne) && xCount > 1 && yCount > 1 { // what matters is whether they are congruent
		x, xFirst, xCount = residue{form: sc.wrap(s, x, target{})}, zero, 1
		y, yFirst, yCount = residue{form: sc.wrap(s, y, target{})}, zero, 1
	}
	for i := range xCount * yCount {
		c := s
		if i < xCount*yCount-1 {
			c = s.Clone()
		}
		xl, yl := x.inWindow(xFirst.Plus(i%xCount)), y.inWindow(yFirst.Plus(i/xCount))
		if xCount > 1 {
			within(c, xl, num.Type(x.typ).Range())
		}
		if yCount > 1 {
			within(c, yl, num.Type(y.typ).Range())
		}
		if diff, ok := xl.Sub(yl); ok {
			sc.constrain(c, op, diff)
		}
		for _, fact := range sc.modular[facts:] {
			fact.assume(c)
		}
		out = keep(out, c)
	}
	sc.modular = sc.modular[:facts]
	sc.freeTemps(out[start:], mark)
	return out
}

// windowed evaluates e to a form that spans count windows, from first on.
func (sc *Scope) windowed(s domains.State, e *chc.Expr) (r residue, first num.Int, count int64) {
	const maxWindows = 3
	r = sc.unwrapped(s, e, target{})
	first, last := windows(s, r)
	if count = last.Sub(first).Clamp(maxWindows) + 1; 0 < count && count <= maxWindows && first.Abs().Leq(num.I(maxWindows)) {
		return r, first, count
	}
	return residue{form: sc.wrap(s, r, target{})}, zero, 1
}

// constrain assumes diff op 0.
func (sc *Scope) constrain(s domains.State, op chc.Op, diff num.Linear) {
	if sc.proving && s.Entails(constraint(negated[op], diff)) {
		s.Assume(domains.Constraint{Form: num.Constant(one)})
		return
	}
	s.Assume(constraint(op, diff))
}

func constraint(op chc.Op, diff num.Linear) domains.Constraint {
	switch op {
	case chc.Eq:
		return domains.Constraint{Form: diff, Rel: domains.Zero}
	case chc.Ne:
		return domains.Constraint{Form: diff, Rel: domains.NonZero}
	case chc.Gt, chc.Ge:
		diff = diff.Neg()
	}
	if op == chc.Lt || op == chc.Gt {
		diff = diff.Plus(one)
	}
	return domains.Constraint{Form: diff}
}

// Assign makes slot, which is new, equal to e.
func (sc *Scope) Assign(states []domains.State, slot num.Var, e *chc.Expr) []domains.State {
	v := num.Variable(slot)
	if e.Type == chc.Bool && e.Op != chc.Const && e.Op != chc.Variable {
		var out []domains.State
		for _, s := range states {
			other := s.Clone()
			equate(s, v, truthValue(true))
			equate(other, v, truthValue(false))
			out = sc.assume(sc.assume(out, s, e, true), other, e, false)
		}
		return sc.limit(out, 0)
	}
	out := states[:0]
	for _, s := range states {
		mark := len(sc.temps)
		equate(s, v, sc.value(s, e, target{slot, true}))
		sc.freeTemps([]domains.State{s}, mark)
		out = keep(out, s)
	}
	return out
}

// property takes over s, and returns the states after a call, and the form of its result.
func (sc *Scope) property(s domains.State, e *chc.Expr) ([]domains.State, num.Linear) {
	callee := e.Apply.Callee
	slots := make([]num.Var, callee.NumIn+callee.NumOut)
	for i := range slots {
		slots[i] = sc.temp(s, callee.Vars[i].Type)
	}
	states := []domains.State{s}
	for i, arg := range e.Apply.Args {
		if arg != nil {
			states = sc.Assign(states, slots[i], arg)
		}
	}
	var out []domains.State
	for _, c := range states {
		out = append(out, sc.Host.Property(c, callee, slots)...)
	}
	sc.Inexact++
	return out, num.Variable(slots[callee.NumIn])
}

// propertyValue is property for an integer, whose cases are joined back into s.
func (sc *Scope) propertyValue(s domains.State, e *chc.Expr) num.Linear {
	mark := len(sc.temps)
	cases, result := sc.property(s.Clone(), e)
	for i, slot := range sc.temps[mark:] {
		s.Declare(slot, num.Type(e.Apply.Callee.Vars[i].Type))
	}
	s.Assume(domains.Constraint{Form: num.Constant(one)})
	for _, c := range cases {
		s.Join(c)
		c.Release()
	}
	return result
}
