package domains

import "github.com/go-aivet/aivet/internal/num"

// A congruence is the integers x with x ≡ rem (mod mod), where 0 <= rem < mod.
// While computing, mod 0 stands for the constant rem.
type congruence struct{ mod, rem int32 }

// maxModulus is a power of two, so that a large constant keeps its low bits.
const maxModulus = 1 << 30

var anyResidue = congruence{mod: 1}

func residueOf(c num.Int) congruence {
	if small := c.Clamp(maxModulus); -maxModulus < small && small < maxModulus {
		return congruence{0, int32(small)}
	}
	return congruence{maxModulus, int32(c.Mod(maxModulus))}
}

// makeCongruence takes a mod that is not negative, and weakens what does not fit.
func makeCongruence(mod, rem int64) congruence {
	if mod == 0 {
		return residueOf(num.I(rem))
	}
	if mod > maxModulus {
		mod = num.GCD(mod, maxModulus)
	}
	return congruence{int32(mod), int32((rem%mod + mod) % mod)}
}

// stored returns c in the form that a value keeps: its interval holds a constant.
func (c congruence) stored() congruence {
	if c.mod == 0 {
		return anyResidue
	}
	return c
}

// addTimes returns c + k*d.
func (c congruence) addTimes(k int64, d congruence) congruence {
	return makeCongruence(num.GCD(int64(c.mod), k*int64(d.mod)), int64(c.rem)+k*int64(d.rem))
}

func (c congruence) join(d congruence) congruence {
	if c == d || c.mod == 1 {
		return c
	}
	return makeCongruence(num.GCD(num.GCD(int64(c.mod), int64(d.mod)), int64(c.rem)-int64(d.rem)), int64(c.rem))
}

// leq reports whether c is within d, which is not a constant.
func (c congruence) leq(d congruence) bool {
	return d.mod == 1 || c.mod%d.mod == 0 && (int64(c.rem)-int64(d.rem))%int64(d.mod) == 0
}

// meet intersects two congruences that are not constants, and reports whether anything is left.
func (c congruence) meet(d congruence) (congruence, bool) {
	if c.mod < d.mod {
		c, d = d, c
	}
	g := num.GCD(int64(c.mod), int64(d.mod))
	if (int64(c.rem)-int64(d.rem))%g != 0 {
		return c, false
	}
	const maxSearch = 64
	steps := int64(d.mod) / g
	if lcm := steps * int64(c.mod); steps <= maxSearch && lcm <= maxModulus {
		for x := int64(c.rem); x < lcm; x += int64(c.mod) {
			if x%int64(d.mod) == int64(d.rem) {
				return congruence{int32(lcm), int32(x)}, true
			}
		}
	}
	return c, true
}

// below returns the greatest member of c that is at most x.
func (c congruence) below(x num.Int) num.Int {
	if c.mod <= 1 {
		return x
	}
	return x.Plus(-x.Plus(-int64(c.rem)).Mod(int64(c.mod)))
}

func (c congruence) tighten(a num.Interval) num.Interval {
	if c.mod <= 1 {
		return a
	}
	return num.Interval{Lo: c.below(a.Lo.Plus(int64(c.mod) - 1)), Hi: c.below(a.Hi)}
}

// residue returns the congruence of l.
func (s *state) residue(l *num.Linear) congruence {
	for i := range l.N {
		if v := &s.values[l.Vars[i]]; v.congruence.mod == 1 && !v.IsPoint() && (l.Coefs[i] == 1 || l.Coefs[i] == -1) {
			return anyResidue
		}
	}
	c := residueOf(l.Const)
	for i := range l.N {
		c = c.addTimes(int64(l.Coefs[i]), s.values[l.Vars[i]].residue())
	}
	return c
}

// assumeMultiple assumes l ≡ 0 (mod m), or l == 0 if m is 0.
func (s *state) assumeMultiple(l *num.Linear, m int32) {
	if !s.has(congruences) {
		return
	}
	multiples := congruence{mod: m}
	if c := multiples.addTimes(1, s.residue(l)); c.rem != 0 {
		s.bottom = true
		return
	}
	for i := range l.N {
		// a*x ≡ r (mod k) and g = gcd(a, k)  ⇒  (a/g)*x ≡ r/g (mod k/g)
		rest := l.Without(i)
		c := multiples.addTimes(-1, s.residue(&rest))
		if c.mod <= 1 {
			continue
		}
		a := int64(l.Coefs[i])
		if g := num.GCD(a, int64(c.mod)); (a == g || a == -g) && int64(c.rem)%g == 0 {
			s.meetResidue(l.Vars[i], makeCongruence(int64(c.mod)/g, int64(c.rem)/a))
		}
	}
}

func (s *state) meetResidue(x num.Var, c congruence) {
	v := &s.values[x]
	if c.mod == 1 || s.bottom || v.residue().leq(c) {
		return
	}
	met, ok := v.congruence.meet(c)
	if !ok {
		s.bottom = true
		return
	}
	v.congruence = met
	s.meetInterval(x, met.tighten(v.Interval))
}
