package transfer

// This file relates a product of two variables to earlier ones with a common factor.

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// A multiplication is x*y, or the opposite of that.
type multiplication struct {
	x, y     operand
	opposite bool
}

func (m multiplication) neg() multiplication { return multiplication{m.x, m.y, !m.opposite} }

// eachScale calls f with both ways to see m as a multiple of one of its factors.
func (m multiplication) eachScale(f func(times, scale operand)) {
	for _, pair := range [...][2]operand{{m.x, m.y}, {m.y, m.x}} {
		times := pair[0]
		if m.opposite {
			times = operand{times.Linear.Neg(), times.Interval.Neg()}
		}
		f(times, pair[1])
	}
}

// limits returns forms that are at least m.
func (m multiplication) limits(s domains.State) (limits []num.Linear) {
	m.eachScale(func(times, scale operand) {
		if scale.natural() {
			limits = append(limits, s.ScaledLimits(times.Linear, scale.Linear)...)
		}
	})
	return limits
}

// bounds narrows values, which m lies in, by its limits.
func (m multiplication) bounds(s domains.State, values num.Interval) num.Interval {
	tightest := num.Interval{Lo: num.Huge.Neg(), Hi: num.Huge.Neg()}
	for _, limit := range m.limits(s) {
		values.Hi = num.Min(values.Hi, s.Range(limit, tightest).Hi)
	}
	for _, limit := range m.neg().limits(s) {
		values.Lo = num.Max(values.Lo, s.Range(limit, tightest).Hi.Neg())
	}
	return values
}

// assumeAtMost assumes m <= z.
func (m multiplication) assumeAtMost(s domains.State, z num.Linear) {
	for _, limit := range m.neg().limits(s) {
		atMost(s, limit.Neg(), z, 0)
	}
	m.eachScale(func(times, scale operand) { s.AssumeScaled(times.Linear, scale.Linear, z) })
}

func (m multiplication) assumeEqual(s domains.State, z num.Linear) {
	m.assumeAtMost(s, z)
	m.neg().assumeAtMost(s, z.Neg())
}

// splitProduct finds in an exact sum an exact product of variables, and returns the sum with zero in its place.
func splitProduct(e *chc.Expr) (rest, product *chc.Expr, subtracted bool) {
	switch {
	case e.Type != chc.Exact:
	case e.Op == chc.Mul && e.X.Op != chc.Const && e.Y.Op != chc.Const:
		return chc.Int(0), e, false
	case e.Op == chc.Add || e.Op == chc.Sub:
		if x, product, subtracted := splitProduct(e.X); product != nil {
			return &chc.Expr{Op: e.Op, X: x, Y: e.Y}, product, subtracted
		}
		if y, product, subtracted := splitProduct(e.Y); product != nil {
			return &chc.Expr{Op: e.Op, X: e.X, Y: y}, product, subtracted != (e.Op == chc.Sub)
		}
	}
	return e, nil, false
}

// compareProduct appends to out the parts of s in which rest + product, or rest - product, is op 0.
// The product is exact, so it may be too large for any variable.
func (sc *Scope) compareProduct(out []domains.State, s domains.State, op chc.Op, rest, product *chc.Expr, subtracted bool) []domains.State {
	mark, start := len(sc.temps), len(out)
	sc.Inexact++
	z := sc.value(s, rest, target{}).Neg()
	x, y := sc.value(s, product.X, target{}), sc.value(s, product.Y, target{})
	m := multiplication{bounded(s, x, product.X.Type), bounded(s, y, product.Y.Type), subtracted}
	if op == chc.Ne {
		below := s.Clone()
		m.compare(below, chc.Lt, z)
		out, op = keep(out, below), chc.Gt
	}
	m.compare(s, op, z)
	out = keep(out, s)
	sc.freeTemps(out[start:], mark)
	return out
}

// compare assumes m op z, where op is not chc.Ne.
func (m multiplication) compare(s domains.State, op chc.Op, z num.Linear) {
	switch op {
	case chc.Eq:
		m.compare(s, chc.Le, z)
		m.compare(s, chc.Ge, z)
	case chc.Gt:
		m.compare(s, chc.Ge, z.Plus(one))
	case chc.Lt:
		m.compare(s, chc.Le, z.Plus(one.Neg()))
	case chc.Ge:
		m.neg().compare(s, chc.Le, z.Neg())
	default:
		m.eachScale(func(times, scale operand) {
			// lo <= times && 0 <= scale  ⇒  lo*scale <= times*scale
			isSmall := times.Lo.Abs().Leq(num.I(maxFactor))
			if least, ok := scale.Times(times.Lo); ok && isSmall && (scale.natural() || times.IsPoint()) {
				atMost(s, least, z, 0)
			}
			if lowest := num.Corners(times.Interval, scale.Interval, num.Int.Mul).Lo; lowest.Abs().BitLen() <= 64 {
				atMost(s, num.Constant(lowest), z, 0)
			}
		})
		m.assumeAtMost(s, z)
	}
}
