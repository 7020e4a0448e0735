package transfer

// This file has the rules for multiplication, division, min and max.

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// maxFactor bounds the coefficients of the relations that rules add. Larger
// ones come from hashing and bit packing, where relations cost without helping.
const maxFactor = 1 << 16

var (
	zero, one   = num.Int{}, num.I(1)
	nonNegative = num.Interval{Hi: num.Huge}
)

// An operand is a form and its bounds.
type operand struct {
	num.Linear
	num.Interval
}

// bounded tries hard for the sign of l, on which most rules depend.
func bounded(s domains.State, l num.Linear, t chc.Type) operand {
	values := s.Range(l, nonNegative)
	if t != chc.Exact {
		values = values.Meet(num.Type(t).Range())
	}
	if values.Empty() { // so is s
		values = num.Interval{}
	}
	return operand{l, values}
}

func (x operand) natural() bool { return !x.Lo.Negative() }

func (sc *Scope) product(s domains.State, e *chc.Expr, to target) residue {
	if e.Op == chc.Mul && (e.X.Op == chc.Const || e.Y.Op == chc.Const) {
		k, other := e.X, e.Y
		if k.Op != chc.Const {
			k, other = other, k
		}
		if Constant(k).Abs().Leq(num.I(maxFactor)) {
			l := sc.operand(s, other, e.Type)
			scaled, ok := l.Times(Constant(k))
			if !ok {
				scaled, _ = sc.shorten(s, l, e.Type).Times(Constant(k))
			}
			return sc.overflow(s, scaled, e.Type)
		}
	}
	x := bounded(s, sc.value(s, e.X, target{}), e.X.Type)
	y := bounded(s, sc.value(s, e.Y, target{}), e.Y.Type)
	if e.Op == chc.Shl {
		y = powerOfTwo(y)
	} else if x.IsPoint() {
		x, y = y, x
	}
	if y.IsPoint() && (y.Lo.Abs().Leq(num.I(maxFactor)) || e.Type == chc.Exact) {
		if scaled, ok := x.Times(y.Lo); ok {
			return sc.overflow(s, scaled, e.Type)
		}
	}
	r := sc.result(s, to, e.Type)
	values := num.Corners(x.Interval, y.Interval, num.Int.Mul)
	m, rem := int64(1), int64(0)
	exact, ofVariables := multiplication{x: x, y: y}, e.Op == chc.Mul && !y.IsPoint()
	if ofVariables {
		values = exact.bounds(s, values)
	}
	if e.Op == chc.Mul {
		if m, rem = productResidue(s, x.Linear, y.Linear); x.Linear == y.Linear {
			values.Lo = num.Max(values.Lo, zero)
		}
	} else {
		m = y.Lo.Clamp(num.MaxCoef)
	}
	if sc.wrapRange(s, r, values, m, rem, e.Type) {
		if scaleBetween(s, r, x, y); e.Op == chc.Mul {
			scaleBetween(s, r, y, x)
		}
		if ofVariables {
			exact.assumeEqual(s, r)
		}
	}
	return residue{form: r}
}

// powerOfTwo returns the bounds of 2^count, and no form. Past 64 bits, all counts have the same effect.
func powerOfTwo(count operand) operand {
	lo, hi := shiftCounts(count)
	return operand{Interval: num.Interval{Lo: num.Pow2(lo), Hi: num.Pow2(hi)}}
}

//ai:check ensures lo <= 64 && hi <= 64
func shiftCounts(count operand) (lo, hi uint) {
	return uint(max(count.Lo.Clamp(64), 0)), uint(max(count.Hi.Clamp(64), 0))
}

func productResidue(s domains.State, x, y num.Linear) (m, rem int64) {
	mx, rx := s.Congruence(x)
	my, ry := s.Congruence(y)
	m = num.GCD(num.GCD(mx*my, mx*ry), my*rx)
	if m > num.MaxCoef {
		m = num.GCD(m, num.MaxCoef)
	}
	return m, rx * ry % m
}

// scaleBetween uses 0 <= x && 0 <= lo <= y <= hi  ⇒  lo*x <= x*y <= hi*x.
func scaleBetween(s domains.State, r num.Linear, x, y operand) {
	if !x.natural() || !y.natural() || x.IsPoint() {
		return
	}
	if least, ok := x.Times(num.Min(y.Lo, num.I(maxFactor))); ok {
		atMost(s, least, r, 0)
	}
	if most, ok := x.Times(y.Hi); ok && y.Hi.Leq(num.I(64)) {
		atMost(s, r, most, 0)
	}
}

// nonlinear returns a variable that equals e.
func (sc *Scope) nonlinear(s domains.State, e *chc.Expr, xl, yl num.Linear, to target) num.Linear {
	x, y := bounded(s, xl, e.X.Type), bounded(s, yl, e.Y.Type)
	t := e.Type
	r := sc.result(s, to, t)
	if limits := num.Type(t).Range(); !x.Within(limits) || e.Op != chc.Shr && !y.Within(limits) {
		return r // the rules are for operands of the result's type
	}
	switch e.Op {
	case chc.Quo:
		quotient(s, r, x, y, t)
	case chc.Rem:
		sc.remainder(s, r, x, y)
	case chc.Min:
		least(s, r, x.Linear, y.Linear)
	case chc.Max:
		least(s, r.Neg(), x.Linear.Neg(), y.Linear.Neg())
	case chc.Shr:
		shiftRight(s, r, x, y)
	default:
		sc.bitwise(s, e.Op, r, x, y, t)
	}
	return r
}

func mayBeZero(s domains.State, y operand) bool {
	return y.Has(zero) && !s.Entails(domains.Constraint{Form: y.Linear, Rel: domains.NonZero})
}

func quotient(s domains.State, r num.Linear, x, y operand, t chc.Type) {
	values := num.Interval{Lo: num.Huge, Hi: num.Huge.Neg()}
	if mayBeZero(s, y) {
		values = num.Point(zero)
	}
	for _, divisors := range [...]num.Interval{{Lo: y.Lo, Hi: num.Min(y.Hi, one.Neg())}, {Lo: num.Max(y.Lo, one), Hi: y.Hi}} {
		if !divisors.Empty() {
			values = values.Join(num.Corners(x.Interval, divisors, num.Int.Quo))
		}
	}
	if !values.Within(num.Type(t).Range()) {
		return // the lowest value over -1
	}
	within(s, r, values)
	multiple, ok := r.Times(y.Lo)
	d := y.Lo.Clamp(maxFactor + 1)
	switch {
	case ok && y.IsPoint() && 0 < d && d <= maxFactor:
		// x == d*(x/d) + x%d, where x%d is below d in size and has the sign of x
		above, below := d-1, d-1
		if m, rem := s.Congruence(x.Linear); m%d == 0 && rem%d == 0 {
			above, below = 0, 0
		} else if x.natural() {
			below = 0
		} else if !x.Hi.Positive() {
			above = 0
		}
		near(s, x.Linear, multiple, below, above)
	case x.natural() && ok && 0 < d && d <= maxFactor:
		atMost(s, multiple, x.Linear, 0)
	case x.natural() && y.natural():
		atMost(s, r, x.Linear, 0)
	}
	if x.natural() && y.natural() && !y.IsPoint() {
		// 0 <= x && 0 <= y  ⇒  x/y * y <= x
		multiplication{x: operand{r, values}, y: y}.assumeAtMost(s, x.Linear)
	}
}

// near assumes y - below <= x <= y + above.
func near(s domains.State, x, y num.Linear, below, above int64) {
	if below == 0 && above == 0 {
		equate(s, x, y)
		return
	}
	atMost(s, y, x, below)
	atMost(s, x, y, above)
}

func (sc *Scope) remainder(s domains.State, r num.Linear, x, y operand) {
	if x.IsPoint() && y.IsPoint() && !y.Lo.IsZero() {
		equate(s, r, num.Constant(x.Lo.Sub(x.Lo.Quo(y.Lo).Mul(y.Lo))))
		return
	}
	// |x%y| < |y|, and x%y lies between 0 and x
	size := num.Max(num.Max(y.Lo.Abs(), y.Hi.Abs()).Plus(-1), zero)
	within(s, r, x.Join(num.Point(zero)).Meet(num.Interval{Lo: size.Neg(), Hi: size}))
	if x.natural() {
		atMost(s, r, x.Linear, 0)
	}
	if y.Lo.Positive() {
		if excess, ok := x.Sub(y.Linear); ok && x.natural() && s.Entails(domains.Constraint{Form: excess.Plus(one)}) {
			equate(s, r, x.Linear)
		}
		if atMost(s, r, y.Linear, -1); !x.natural() {
			atMost(s, r.Neg(), y.Linear, -1)
		}
	}
	if y.IsPoint() {
		sc.sameResidue(s, r, x.Linear, y.Lo.Abs().Clamp(num.MaxCoef+1))
	}
}

// A modular fact says r ≡ x (mod m). No domain relates the two, so a
// comparison states it again once it has learnt more about r.
type modular struct {
	r, x num.Linear
	m    int64
}

func (sc *Scope) sameResidue(s domains.State, r, x num.Linear, m int64) {
	fact := modular{r, x, m}
	fact.assume(s)
	sc.modular = append(sc.modular, fact)
}

func (f modular) assume(s domains.State) {
	if diff, ok := f.x.Sub(f.r); ok {
		congruent(s, diff, f.m, 0)
	}
	if f.m == 2 && s.Entails(domains.Constraint{Form: f.r, Rel: domains.NonZero}) {
		congruent(s, f.x, 2, 1)
	}
}

// least assumes r == min(x, y).
func least(s domains.State, r, x, y num.Linear) {
	other := s.Clone()
	atMost(s, x, y, 0)
	equate(s, r, x)
	atMost(other, y, x, -1)
	equate(other, r, y)
	s.Join(other)
	other.Release()
	atMost(s, r, x, 0)
	atMost(s, r, y, 0)
}
