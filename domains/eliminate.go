package domains

// This file removes a variable from the linear relations, by substitution if
// it has a definition and otherwise by Fourier-Motzkin elimination.

import "github.com/go-aivet/aivet/internal/num"

// forgetRelated forgets v, which occurs in a relation.
func (s *state) forgetRelated(v num.Var) {
	s.reduce()
	var buffer [maxRelations + 2*MaxVars + 2]relation
	with, without := buffer[:0], s.relations[:0]
	for _, r := range s.relations {
		if r.vars.has(v) {
			with = append(with, r)
		} else {
			without = append(without, r)
		}
	}
	s.relations = without
	general := len(with)
	with = s.appendZoneRelations(with, v)
	s.forgetUnrelated(v)

	definition := -1
	for i := range with {
		if with[i].equal && (definition < 0 || with[i].form.N < with[definition].form.N) {
			definition = i
		}
	}
	for i := range with {
		for j := i + 1; j < len(with) && i < general && !s.bottom; j++ {
			if definition < 0 || definition == i || definition == j {
				s.keepSum(v, &with[i], &with[j])
			}
		}
	}
}

func (s *state) keepSum(v num.Var, p, q *relation) {
	const longest = 4
	sum, ok := eliminate(v, p, q)
	if !ok || !sum.equal && sum.form.N > longest {
		return
	}
	if sum.equal || s.upper(&sum.form, shallow, num.Int{}).Positive() {
		s.constrain(sum.form, sum.equal)
	}
}

// appendZoneRelations appends what the intervals and the zone say of v.
func (s *state) appendZoneRelations(list []relation, v num.Var) []relation {
	add := func(l num.Linear, bound num.Int, equal bool) {
		if equal || bound.Abs().Leq(num.I(maxRelationConst)) {
			list = append(list, relation{form: l.Plus(bound.Neg()), equal: equal})
		}
	}
	val := &s.values[v]
	if add(num.Variable(v), val.Hi, val.IsPoint()); val.IsPoint() {
		return list
	}
	add(num.Variable(v).Neg(), val.Lo.Neg(), false)
	for i := range s.values {
		u := num.Var(i)
		above, below := s.edge(v, u), s.edge(u, v)
		if above != noEdge && above == -below {
			add(num.Difference(v, u), num.I(int64(above)), true)
			return list
		}
		if s.isEssential(v, u) {
			add(num.Difference(v, u), num.I(int64(above)), false)
		}
		if s.isEssential(u, v) {
			add(num.Difference(u, v), num.I(int64(below)), false)
		}
	}
	return list
}

// isEssential reports whether the edge from x to y says more than the intervals
// and the paths through other variables. Of equal variables, the first stands for all.
func (s *state) isEssential(x, y num.Var) bool {
	e := s.edge(x, y)
	if e == noEdge || s.values[x].Hi.Sub(s.values[y].Lo).Leq(num.I(int64(e))) {
		return false
	}
	for i, first := range s.row(int(x)) {
		u := num.Var(i)
		if first == noEdge || s.edge(u, y) == noEdge || first+s.edge(u, y) > e {
			continue
		}
		if !(u > x && s.edge(u, x) == -first) && !(u > y && s.edge(y, u) == -s.edge(u, y)) {
			return false
		}
	}
	return true
}
