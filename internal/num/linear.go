package num

import (
	"fmt"
	"strings"
)

const (
	MaxTerms = 6
	MaxCoef  = 1 << 30

	maxConstBits = 100
)

// A Var is the position of a variable in a state, or in some Atoms.
type Var = uint8

// A Linear is Const plus a sum of N multiples of variables, in exact arithmetic.
// Variables ascend, no coefficient is zero, and unused terms are zero, so == compares forms.
type Linear struct {
	Const Int
	Coefs [MaxTerms]int32
	Vars  [MaxTerms]Var
	N     uint8
}

func Constant(c Int) Linear { return Linear{Const: c} }

func Variable(v Var) Linear {
	return Linear{N: 1, Vars: [MaxTerms]Var{v}, Coefs: [MaxTerms]int32{1}}
}

// Difference returns x - y, for distinct variables.
func Difference(x, y Var) Linear {
	if x < y {
		return Linear{N: 2, Vars: [MaxTerms]Var{x, y}, Coefs: [MaxTerms]int32{1, -1}}
	}
	return Linear{N: 2, Vars: [MaxTerms]Var{y, x}, Coefs: [MaxTerms]int32{-1, 1}}
}

func (l Linear) Plus(c Int) Linear {
	l.Const = l.Const.Add(c)
	return l
}

//ai:trust requires l.N <= MaxTerms
func (l Linear) Neg() Linear {
	for i := range l.N {
		l.Coefs[i] = -l.Coefs[i]
	}
	l.Const = l.Const.Neg()
	return l
}

// Coef returns the coefficient of v.
//
//ai:trust requires l.N <= MaxTerms
func (l *Linear) Coef(v Var) int64 {
	for i := range l.N {
		if l.Vars[i] == v {
			return int64(l.Coefs[i])
		}
	}
	return 0
}

// SameTerms reports whether l and m differ at most in their constants.
func (l *Linear) SameTerms(m *Linear) bool { return l.Vars == m.Vars && l.Coefs == m.Coefs }

// Without returns l less its i'th term.
//
//ai:trust requires i < l.N && l.N <= MaxTerms
func (l Linear) Without(i uint8) Linear {
	l.N--
	for ; i < l.N; i++ {
		l.Vars[i], l.Coefs[i] = l.Vars[i+1], l.Coefs[i+1]
	}
	l.Vars[i], l.Coefs[i] = 0, 0
	return l
}

// Combine returns a*x + b*y, unless that is too long or its numbers too large.
// The factors must be at most MaxCoef in size.
//
//ai:trust requires x.N <= MaxTerms && y.N <= MaxTerms
//ai:check ensures sum.N <= MaxTerms
func Combine(a int64, x *Linear, b int64, y *Linear) (sum Linear, ok bool) {
	for i, j := uint8(0), uint8(0); i < x.N || j < y.N; {
		var v Var
		var coef int64
		switch {
		case j == y.N || i < x.N && x.Vars[i] < y.Vars[j]:
			v, coef = x.Vars[i], a*int64(x.Coefs[i])
			i++
		case i == x.N || y.Vars[j] < x.Vars[i]:
			v, coef = y.Vars[j], b*int64(y.Coefs[j])
			j++
		default:
			v, coef = x.Vars[i], a*int64(x.Coefs[i])+b*int64(y.Coefs[j])
			i++
			j++
		}
		if coef == 0 {
			continue
		}
		if sum.N == MaxTerms || coef > MaxCoef || coef < -MaxCoef {
			return Linear{}, false
		}
		sum.Vars[sum.N], sum.Coefs[sum.N] = v, int32(coef)
		sum.N++
	}
	if !x.Const.below(maxConstBits-31) || !y.Const.below(maxConstBits-31) {
		return Linear{}, false
	}
	sum.Const = x.Const.Times(a).Add(y.Const.Times(b))
	return sum, true
}

// below reports whether -2^n <= x < 2^n, for n of at least 64.
func (x Int) below(n uint) bool { return x.hi>>(n-64) == x.hi>>63 }

//ai:trust requires l.N <= MaxTerms && m.N <= MaxTerms
func (l Linear) Add(m Linear) (Linear, bool) { return Combine(1, &l, 1, &m) }

//ai:trust requires l.N <= MaxTerms && m.N <= MaxTerms
func (l Linear) Sub(m Linear) (Linear, bool) { return Combine(1, &l, -1, &m) }

// Times returns k*l, for any k.
//
//ai:trust requires l.N <= MaxTerms
func (l Linear) Times(k Int) (Linear, bool) {
	small := k.Clamp(MaxCoef + 1)
	if small > MaxCoef || small < -MaxCoef {
		return Linear{}, false
	}
	return Combine(small, &l, 0, &Linear{})
}

// Rename returns l with each variable v replaced by to[v].
func (l *Linear) Rename(to []Var) (Linear, bool) {
	return l.Substitute(func(v Var) (Linear, bool) { return Variable(to[v]), true })
}

// Content returns the greatest common divisor of the coefficients.
//
//ai:trust requires l.N <= MaxTerms
func (l *Linear) Content() (g int64) {
	for i := uint8(0); i < l.N && g != 1; i++ {
		g = GCD(int64(l.Coefs[i]), g)
	}
	return g
}

func (l Linear) String() string {
	var b strings.Builder
	for i := range l.N {
		fmt.Fprintf(&b, "%+d*v%d ", l.Coefs[i], l.Vars[i])
	}
	return b.String() + "+ " + l.Const.String()
}
