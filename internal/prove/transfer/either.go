package transfer

// This file hands a disjunction to the domain whole, so that it outlasts the join of its cases.

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// maxPairs bounds the disjunctions of two constraints that one condition becomes.
const maxPairs = 9

// assumeEither uses a || b && c  ⇒  (a || b) && (a || c), for a condition that is a disjunction if it has
// the given truth. It reports whether s then has all that the cases would give it, once they were joined.
func (sc *Scope) assumeEither(s domains.State, cond *chc.Expr, truth bool) (complete bool) {
	left, allLeft := sc.conjuncts(nil, s, cond.X, truth)
	right, allRight := sc.conjuncts(nil, s, cond.Y, truth)
	if len(left)*len(right) > maxPairs {
		return false
	}
	complete = allLeft && allRight
	for _, a := range left {
		for _, b := range right {
			// The join of n == 4 and n == 8 gives bounds, and the solver keeps the cases of a flag apart.
			hasHull := a.Form.N == b.Form.N && a.Form.Vars == b.Form.Vars
			complete = s.AssumeEither(a, b) && complete && !hasHull
		}
	}
	return complete && !hasFlag(cond)
}

func hasFlag(cond *chc.Expr) (found bool) {
	cond.Walk(func(e *chc.Expr) { found = found || e.Op == chc.Variable && e.Type == chc.Bool })
	return found
}

// conjuncts appends to list the constraints that hold in s if cond has the given truth,
// and reports whether they say all that it does.
func (sc *Scope) conjuncts(list []domains.Constraint, s domains.State, cond *chc.Expr, truth bool) (_ []domains.Constraint, all bool) {
	switch op := cond.Op; {
	case op == chc.Not:
		return sc.conjuncts(list, s, cond.X, !truth)
	case op == chc.And && truth || op == chc.Or && !truth:
		list, allLeft := sc.conjuncts(list, s, cond.X, truth)
		list, allRight := sc.conjuncts(list, s, cond.Y, truth)
		return list, allLeft && allRight
	case op == chc.Variable:
		if flag, ok := sc.plain(s, cond); ok && truth {
			return append(list, constraint(chc.Gt, flag)), true
		} else if ok {
			return append(list, constraint(chc.Le, flag)), true
		}
	case op.IsComparison():
		if !truth {
			op = negated[op]
		}
		x, okX := sc.plain(s, cond.X)
		y, okY := sc.plain(s, cond.Y)
		if diff, ok := x.Sub(y); ok && okX && okY {
			return appendComparison(list, s, op, diff), true
		}
	}
	return list, false
}

// Excludes reports whether s rules out a condition at a glance. It is much cheaper than Possible.
func (sc *Scope) Excludes(s domains.State, cond *chc.Expr) bool {
	if cond.Op == chc.And {
		return sc.Excludes(s, cond.X) || sc.Excludes(s, cond.Y)
	}
	if !cond.Op.IsComparison() || cond.X.Op != chc.Variable || cond.Y.Op != chc.Const {
		return false
	}
	slot, ok := sc.Lookup(cond.X.Var)
	if !ok {
		return false
	}
	values, c := span(s, num.Variable(slot)), Constant(cond.Y)
	switch cond.Op {
	case chc.Eq:
		return !values.Has(c)
	case chc.Lt, chc.Le:
		return c.Less(values.Lo)
	case chc.Gt, chc.Ge:
		return values.Hi.Less(c)
	}
	return false
}

// appendComparison appends diff op 0, as an inequality if it can: for a length, n == 0 is n <= 0.
func appendComparison(list []domains.Constraint, s domains.State, op chc.Op, diff num.Linear) []domains.Constraint {
	if op == chc.Eq || op == chc.Ne {
		if values := span(s, diff); values.Hi.IsZero() {
			diff = diff.Neg()
		} else if !values.Lo.IsZero() {
			return append(list, constraint(op, diff))
		}
		if op == chc.Eq {
			op = chc.Le
		} else {
			op = chc.Gt
		}
	}
	if c := constraint(op, diff); !slices.Contains(list, c) {
		return append(list, c)
	}
	return list
}

// plain returns the form of e, if that is linear and does not wrap in s. It changes nothing.
func (sc *Scope) plain(s domains.State, e *chc.Expr) (l num.Linear, ok bool) {
	switch e.Op {
	case chc.Const:
		return num.Constant(Constant(e)), true
	case chc.Variable:
		slot, ok := sc.Lookup(e.Var)
		return num.Variable(slot), ok
	case chc.Convert:
		l, ok = sc.plain(s, e.X)
	case chc.Add, chc.Sub, chc.Mul:
		x, okX := sc.plain(s, e.X)
		y, okY := sc.plain(s, e.Y)
		switch {
		case !okX || !okY:
		case e.Op == chc.Add:
			l, ok = x.Add(y)
		case e.Op == chc.Sub:
			l, ok = x.Sub(y)
		case x.N == 0:
			l, ok = y.Times(x.Const)
		case y.N == 0:
			l, ok = x.Times(y.Const)
		}
	}
	if !ok {
		return l, false
	}
	first, last := windows(s, residue{l, e.Type})
	return l, first.IsZero() && last.IsZero()
}
