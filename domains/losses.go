package domains

// This file makes disjunctions of what a join loses, after Mihaila and Simon,
// "Synthesizing Predicates from Abstract Domain Losses".
//
// If a held on one side and b on the other, a || b holds of the join. That is worth keeping
// if a later guard is likely to refute a. So c == 0 on one path and pos < len(src) on
// the other give c == 0 || pos < len(src); and i == 0 before a loop gives "no iteration yet, or b".

import (
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

// Limits for each side of one join.
const (
	maxSelectors = 3
	maxPairs     = 6
)

// A loss is a constraint of one side of a join that the result lacks.
type loss struct {
	Constraint
	rank rank
}

// A rank says how likely it is that a guard tells the sides apart by a loss.
type rank uint8

const (
	byFlag     rank = iota // it is the value of a boolean
	byConflict             // the other side refutes it
	byConstant             // it is the value of an integer
	unlikely
)

// keepLosses gives s, which is the join of a and b, some disjunctions of what those knew.
func (s *state) keepLosses(a, b *state) {
	var bufferA, bufferB [24]loss
	lostA, lostB := s.losses(bufferA[:0], a, b), s.losses(bufferB[:0], b, a)
	s.pairLosses(lostA, lostB)
	s.pairLosses(lostB, lostA)
}

func (s *state) pairLosses(selectors, facts []loss) {
	var buffer [24]loss
	selectors = append(buffer[:0], selectors...)
	slices.SortStableFunc(selectors, func(a, b loss) int { return int(a.rank) - int(b.rank) })
	room := maxPairs
	for _, selector := range selectors[:min(len(selectors), maxSelectors)] {
		for i := 0; i < len(facts) && selector.rank != unlikely && room > 0; i++ {
			if d := either(selector.Constraint, facts[i].Constraint, true); !d.isTautology() && s.indexOf(&d) < 0 {
				s.addDisjunction(d)
				room--
			}
		}
	}
}

// losses appends to list, as far as it has room, what side knows and s does not.
// Relations come first, and the newest variables, which are a procedure's outputs.
func (s *state) losses(list []loss, side, other *state) []loss {
	add := func(c Constraint, r rank) {
		if len(list) == cap(list) || num.I(maxRelationConst).Less(c.Form.Const.Abs()) {
			return
		}
		if r > byConflict && other.truthOf(&c) == fails {
			r = byConflict
		}
		list = append(list, loss{c, r})
	}
	for i := len(side.values) - 1; i >= 0; i-- {
		for j, e := range side.row(i) {
			if x, y := num.Var(i), num.Var(j); e < s.edge(x, y) && num.I(int64(e)).Less(s.difference(x, y)) && side.isEssential(x, y) {
				add(Constraint{Form: num.Difference(x, y).Plus(num.I(-int64(e)))}, unlikely)
			}
		}
	}
	for i := range side.relations {
		if r := &side.relations[i]; !slices.Contains(s.relations, *r) && !s.zoneImplies(r) {
			add(r.constraint(), unlikely)
		}
	}
	for i := len(side.values) - 1; i >= 0; i-- {
		side.values[i].eachLoss(num.Variable(num.Var(i)), &s.values[i], add)
	}
	return list
}

// eachLoss calls f with what v says of x, and joined does not.
func (v *value) eachLoss(x num.Linear, joined *value, f func(Constraint, rank)) {
	lostLo, lostHi, r := joined.Lo.Less(v.Lo), v.Hi.Less(joined.Hi), unlikely
	switch {
	case !v.inUse():
		return
	case v.typ.Bits == 1:
		r = byFlag
	case v.IsPoint() && lostLo && lostHi:
		f(Constraint{Form: x.Plus(v.Lo.Neg()), Rel: Zero}, byConstant)
		return
	case v.IsPoint():
		r = byConstant
	}
	if lostLo {
		f(Constraint{Form: x.Neg().Plus(v.Lo)}, r)
	}
	if lostHi {
		f(Constraint{Form: x.Plus(v.Hi.Neg())}, r)
	}
	if v.nonzero && v.Has(num.Int{}) && !joined.excludesZero() {
		f(Constraint{Form: x, Rel: NonZero}, unlikely)
	}
}
