package chctest

import (
	"math/rand/v2"

	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// Form returns a random form over the variables, most often a variable or a difference.
func Form(r *rand.Rand, vars []num.Var) (l num.Linear) {
	for i := range pick(r, []int{1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 6}) {
		coef := int64(1 - i%2*2)
		if r.IntN(4) == 0 {
			coef = pick(r, []int64{-1, -1, 1, 1, 1, 2, 2, -2, 3, -4, 8, 255, -1 << 16, 1 << 29})
		}
		v := num.Variable(pick(r, vars))
		if sum, ok := num.Combine(1, &l, coef, &v); ok {
			l = sum
		}
	}
	if r.IntN(2) == 0 {
		return l.Neg()
	}
	return l
}

// Fact returns a random constraint on the variables that holds of every point, most often only just.
func Fact(r *rand.Rand, vars []num.Var, points ...[]num.Int) domains.Constraint {
	l := Form(r, vars)
	first := Value(l, points[0])
	values, modulus, nonzero := num.Point(first), pick(r, []int64{2, 3, 4, 12, 256, 1000003, 1 << 30}), true
	for _, point := range points {
		x := Value(l, point)
		values, modulus, nonzero = values.Join(num.Point(x)), num.GCD(modulus, x.Sub(first).Mod(modulus)), nonzero && !x.IsZero()
	}
	switch n := r.IntN(12); {
	case n < 1 && nonzero:
		return domains.Constraint{Form: l, Rel: domains.NonZero}
	case n < 2:
		return domains.Constraint{Form: l.Plus(values.Hi.Plus(1).Neg()), Rel: domains.NonZero}
	case n < 4 && modulus > 1:
		return domains.Constraint{Form: l.Plus(first.Neg()), Rel: domains.MultipleOf, Modulus: int32(modulus)}
	case n < 6 && values.IsPoint():
		return domains.Constraint{Form: l.Plus(first.Neg()), Rel: domains.Zero}
	}
	slack := pick(r, []int64{0, 0, 0, 0, 1, 1, 2, 5, 100, 1 << 29, 1 << 40})
	return domains.Constraint{Form: l.Plus(values.Hi.Plus(slack).Neg())}
}
