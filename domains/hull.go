package domains

// This file joins linear relations. Equalities are joined exactly, as affine
// spaces (Karr's analysis), which finds j == 2*i from two pairs of constants.
// An inequality of either side is kept if the other side bounds its form too.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

// commonRelations appends to list the relations that hold in both s and t.
// In a widening only the inequalities of s are tried, and none is loosened.
func commonRelations(list []relation, s, t *state, widen bool) []relation {
	var myRows, theirRows [maxEqualities]num.Linear
	if mine := s.equalities(myRows[:0]); len(mine) > 0 {
		list = appendHull(list, mine, t.equalities(theirRows[:0]))
	}
	list = appendTemplates(list, s, t, !widen)
	if !widen {
		list = appendTemplates(list, t, s, true)
		list = appendRates(list, s, t)
	}
	return list
}

// appendRates appends bounds on how fast a form changes with a counter, a variable that
// is one constant in s and another in t. So i == j == 0, and then i == 1 && j <= 2, give j <= 2*i.
func appendRates(list []relation, s, t *state) []relation {
	const maxRate, maxRates = 16, 6
	counter, step := counterOf(s, t, maxRate)
	if step == 0 {
		return list
	}
	var rows [maxEqualities]num.Linear
	limit := len(list) + maxRates
	for _, row := range s.equalities(rows[:0]) {
		opposite := row.Neg()
		above, below := t.upper(&row, shallow, num.Huge.Neg()), t.upper(&opposite, shallow, num.Huge.Neg())
		if above == below.Neg() {
			continue // it changes exactly, so the hull has it
		}
		for i, l := range [...]*num.Linear{&row, &opposite} {
			// l == 0 where counter == 0, and l <= rate where counter == step  ⇒  step*l <= rate*counter
			rate := [...]num.Int{above, below}[i].Clamp(maxRate + 1)
			if rate == 0 || max(rate, -rate) > maxRate || len(list) == limit {
				continue
			}
			if form, ok := num.Combine(step, l, -rate, &counter); ok && form.N >= 2 && normalize(&form, false) && !isDifference(&form) {
				list = append(list, relation{form: form, vars: varsOf(&form)})
			}
		}
	}
	return list
}

// counterOf returns a form of one variable that is zero in s, and in t is step, which is positive if there is any.
func counterOf(s, t *state, maxStep int64) (counter num.Linear, step int64) {
	for i := range s.values {
		if v, w := &s.values[i], &t.values[i]; v.typ.Bits > 1 && v.IsPoint() && w.IsPoint() {
			counter, step = num.Variable(num.Var(i)).Plus(v.Lo.Neg()), w.Lo.Sub(v.Lo).Clamp(maxStep+1)
			if step < 0 {
				counter, step = counter.Neg(), -step
			}
			if 0 < step && step <= maxStep {
				return counter, step
			}
		}
	}
	return counter, 0
}

func appendTemplates(list []relation, from, other *state, loosen bool) []relation {
	const maxLoosening = 1 << 8
	for i := range from.relations {
		r := &from.relations[i]
		if slices.Contains(other.relations, *r) {
			list = append(list, *r)
			continue
		}
		forms, n := r.halves()
		for _, l := range forms[:n] {
			excess := num.Max(other.upper(&l, deep, num.Int{}), num.Int{})
			if excess.IsZero() || loosen && excess.Leq(num.I(maxLoosening)) {
				list = append(list, relation{form: l.Plus(excess.Neg()), vars: r.vars})
			}
		}
	}
	return list
}

// sharpenEdges gives t the edges of s that t's relations imply.
func sharpenEdges(s, t *state) {
	related := t.relatedVars()
	for xs := related; xs != 0; xs &= xs - 1 {
		for ys := related; ys != 0; ys &= ys - 1 {
			x, y := xs.first(), ys.first()
			if e := s.edge(x, y); e != noEdge && num.I(int64(e)).Less(t.difference(x, y)) {
				diff := num.Difference(x, y)
				t.addEdge(x, y, t.upper(&diff, deep, num.I(int64(e))))
			}
		}
	}
}

// An echelon is a list of equalities, each of whose last variable is in none after it.
type echelon []num.Linear

const maxEqualities = MaxVars + maxRelations

// equalities appends to rows all that s knows to be zero. Booleans are left out:
// an equality that holds of one is an accident.
func (s *state) equalities(rows echelon) echelon {
	for i := len(s.values) - 1; i >= 0; i-- {
		x, v := num.Var(i), &s.values[i]
		if v.typ.Bits <= 1 {
			continue
		}
		if v.IsPoint() {
			rows = append(rows, num.Variable(x).Plus(v.Lo.Neg()))
			continue
		}
		for y, e := range s.row(i)[:i] {
			if e != noEdge && e == -s.edge(num.Var(y), x) {
				rows = append(rows, num.Difference(x, num.Var(y)).Plus(num.I(-int64(e))))
				break
			}
		}
	}
	for i := range s.relations {
		if r := &s.relations[i]; r.equal {
			rows = rows.with(r.form)
		}
	}
	return rows
}

func (rows echelon) with(l num.Linear) echelon {
	if rest, _, ok := rows.residual(l, num.Linear{}); ok && rest.N > 0 {
		return append(rows, rest)
	}
	return rows
}

// residual cancels from l the last variable of each row, and scales companion as it does l.
func (rows echelon) residual(l, companion num.Linear) (_, _ num.Linear, ok bool) {
	for i := range rows {
		row := &rows[i]
		if b := l.Coef(row.Vars[row.N-1]); b != 0 {
			a := int64(row.Coefs[row.N-1])
			if l, ok = num.Combine(a, &l, -b, row); !ok {
				return l, companion, false
			}
			if companion, ok = companion.Times(num.I(a)); !ok {
				return l, companion, false
			}
		}
	}
	return l, companion, true
}

// appendHull appends the sums of my equalities that follow from theirs, but for those that a zone can hold.
func appendHull(list []relation, mine, theirs echelon) []relation {
	// By mine form is zero, and by theirs it equals rest.
	type pivot struct{ form, rest num.Linear }
	pivots := make([]pivot, 0, 8)
	for i := len(mine) - 1; i >= 0; i-- {
		rest, form, ok := theirs.residual(mine[i], mine[i])
		for j := 0; ok && j < len(pivots); j++ {
			p := &pivots[j]
			a, b := leading(&p.rest, &rest)
			if b == 0 {
				continue
			}
			if rest, ok = num.Combine(a, &rest, -b, &p.rest); ok {
				form, ok = num.Combine(a, &form, -b, &p.form)
			}
		}
		switch {
		case !ok:
		case rest != num.Linear{}:
			pivots = append(pivots, pivot{form, rest})
		case form.N >= 2 && normalize(&form, true) && !isDifference(&form):
			list = append(list, relation{form: form, vars: varsOf(&form), equal: true})
		}
	}
	return list
}

// leading returns the pivot's last coefficient, or else its constant, and l's counterpart, in lowest terms.
// It returns zeros if they are too large to be of use.
func leading(pivot, l *num.Linear) (a, b int64) {
	const limit = 1 << 12
	if pivot.N > 0 {
		a, b = int64(pivot.Coefs[pivot.N-1]), l.Coef(pivot.Vars[pivot.N-1])
	} else {
		a, b = pivot.Const.Clamp(limit), l.Const.Clamp(limit)
	}
	if max(a, -a, b, -b) >= limit {
		return 0, 0
	}
	g := num.GCD(a, b)
	return a / g, b / g
}
