package domains

// This file keeps bounds on products of variables, so that a later product with the same factor
// gets a linear bound: rows*cols <= n and r < rows give r*cols <= n - cols.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

const maxScaleds = 20

// A scaled says that x*scale <= limit, provided that scale is not negative.
// The proviso lets x give way to any lower bound of it, whatever is known of scale by then.
type scaled struct{ x, scale, limit num.Linear }

func (f *scaled) vars() varSet { return varsOf(&f.x) | varsOf(&f.scale) | varsOf(&f.limit) }

func (s *state) AssumeScaled(x, scale, limit num.Linear) {
	f := scaled{x, scale, limit}
	if s.bottom || !s.has(costly) || x.N == 0 || scale.N == 0 || slices.Contains(s.scaleds, f) {
		return
	}
	if len(s.scaleds) == maxScaleds {
		s.scaleds = slices.Delete(s.scaleds, 0, 1)
	}
	s.scaleds = append(s.scaleds, f)
}

func (s *state) ScaledLimits(x, scale num.Linear) (limits []num.Linear) {
	const maxDistance = 1 << 16
	for i := 0; i < len(s.scaleds) && !s.bottom; i++ {
		// x <= f.x + d  ⇒  x*scale <= f.limit + d*scale
		f := &s.scaleds[i]
		gap, ok1 := scale.Sub(f.scale)
		excess, ok2 := x.Sub(f.x)
		if !ok1 || !ok2 || !s.implies(&relation{form: gap, equal: true}, shallow) {
			continue
		}
		if d := s.upper(&excess, deep, num.Huge.Neg()); d.Leq(num.I(maxDistance)) {
			if limit, ok := num.Combine(1, &f.limit, d.Clamp(maxDistance), &scale); ok {
				limits = append(limits, limit)
			}
		}
	}
	return limits
}

// propagateScaleds uses 0 < lo <= x && 0 <= scale && x*scale <= limit  ⇒  lo*scale <= limit.
func (s *state) propagateScaleds() {
	const maxTimes = 1 << 8
	for i := 0; i < len(s.scaleds) && !s.bottom; i++ {
		f := &s.scaleds[i]
		lo := s.quickBounds(&f.x).Lo.Clamp(maxTimes)
		if lo <= 0 || s.quickBounds(&f.scale).Lo.Negative() {
			continue
		}
		if excess, ok := num.Combine(lo, &f.scale, -1, &f.limit); ok && s.quickBounds(&excess).Hi.Positive() {
			s.assume(Constraint{Form: excess})
		}
	}
}

func (s *state) impliesScaled(f *scaled) bool {
	if slices.Contains(s.scaleds, *f) {
		return true
	}
	limits := s.ScaledLimits(f.x, f.scale)
	for _, factors := range [...][2]num.Linear{{f.x, f.scale}, {f.scale, f.x}} {
		if k := s.withoutConstants(factors[0]); k.N == 0 {
			if exact, ok := factors[1].Times(k.Const); ok {
				limits = append(limits, exact)
			}
		}
	}
	return slices.ContainsFunc(limits, func(limit num.Linear) bool {
		excess, ok := limit.Sub(f.limit)
		return ok && !s.upper(&excess, deep, num.Int{}).Positive()
	})
}

// commonScaleds appends to list those of s that t implies.
func commonScaleds(list []scaled, s, t *state) []scaled {
	for i := range s.scaleds {
		if f := &s.scaleds[i]; !slices.Contains(list, *f) && t.impliesScaled(f) {
			list = append(list, *f)
		}
	}
	return list
}

func (s *state) forgetInScaleds(v *departure) {
	var with []scaled
	s.scaleds = slices.DeleteFunc(s.scaleds, func(f scaled) bool {
		if f.vars().has(v.Var) {
			with = append(with, f)
		}
		return f.vars().has(v.Var)
	})
	for _, f := range with {
		scale, ok := v.substitute(f.scale)
		if !ok {
			continue
		}
		var xs, limits [maxWeakenings]num.Linear
		for _, x := range s.lowerForms(xs[:0], f.x, v) {
			for _, negated := range s.lowerForms(limits[:0], f.limit.Neg(), v) {
				if restated := (scaled{x, scale, negated.Neg()}); v.isDefined || !s.impliesScaled(&restated) {
					s.AssumeScaled(x, scale, restated.limit)
				}
			}
		}
	}
}
