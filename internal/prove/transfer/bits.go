package transfer

// This file has the rules for bitwise operations and right shifts.

import (
	"math/bits"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

func shiftRight(s domains.State, r num.Linear, x, count operand) {
	lo, hi := shiftCounts(count)
	within(s, r, num.Interval{Lo: num.Min(x.Lo.Shr(lo), x.Lo.Shr(hi)), Hi: num.Max(x.Hi.Shr(lo), x.Hi.Shr(hi))})
	d := num.Pow2(lo).Clamp(maxFactor + 1)
	if d > maxFactor {
		return
	}
	// x>>k << k  <=  x  <  (x>>k + 1) << k
	multiple, _ := r.Times(num.I(d))
	if lo == hi {
		above := d - 1
		if m, rem := s.Congruence(x.Linear); m%d == 0 && rem%d == 0 {
			above = 0
		}
		near(s, x.Linear, multiple, 0, above)
	} else if x.natural() {
		atMost(s, multiple, x.Linear, 0)
	}
}

func (sc *Scope) bitwise(s domains.State, op chc.Op, r num.Linear, x, y operand, t chc.Type) {
	if op == chc.BitClear {
		// x &^ y == x & ^y, and ^y is the sum of the type's limits, less y
		limits := num.Type(t).Range()
		ones := limits.Lo.Add(limits.Hi)
		op, y = chc.BitAnd, operand{y.Linear.Neg().Plus(ones), num.Interval{Lo: ones.Sub(y.Hi), Hi: ones.Sub(y.Lo)}}
	}
	if x.IsPoint() {
		x, y = y, x
	}
	if x.IsPoint() {
		a, b := x.Lo.Bits(), y.Lo.Bits()
		folded := [...]uint64{chc.BitAnd: a & b, chc.BitOr: a | b, chc.BitXor: a ^ b}[op]
		equate(s, r, num.Constant(num.Type(t).Wrap(num.U(folded))))
		return
	}
	// No bit is set above the operands' highest, but for copies of a sign.
	width := max(x.Hi.Abs().BitLen(), y.Hi.Abs().BitLen(), x.Lo.Abs().BitLen(), y.Lo.Abs().BitLen())
	values := num.Interval{Hi: num.Pow2(width).Plus(-1)}
	if !x.natural() || !y.natural() {
		values.Lo = num.Pow2(width).Neg()
	}
	within(s, r, values)
	switch op {
	case chc.BitAnd:
		sc.and(s, r, x, y, t)
	case chc.BitOr:
		or(s, r, x, y)
	case chc.BitXor:
		if x.natural() && y.natural() {
			within(s, r, num.Interval{Hi: x.Hi.Add(y.Hi)})
		}
	}
}

func (sc *Scope) and(s domains.State, r num.Linear, x, y operand, t chc.Type) {
	// 0 <= x  ⇒  0 <= x&y <= x
	for _, operand := range [...]operand{x, y} {
		if operand.natural() {
			atMost(s, num.Linear{}, r, 0)
			atMost(s, r, operand.Linear, 0)
		} else if excess, ok := r.Sub(operand.Linear); ok && operand.Lo == one.Neg() { // as is len(buf)-1, if buf may be empty
			negative := constraint(chc.Lt, operand.Linear)
			s.AssumeEither(negative, constraint(chc.Ge, r))
			s.AssumeEither(negative, constraint(chc.Le, excess))
		}
	}
	if !y.IsPoint() {
		return
	}
	mask := y.Lo.Bits()
	low := min(bits.TrailingZeros64(mask), 30)
	congruent(s, r, 1<<low, 0)
	switch {
	case y.natural() && mask&(mask+1) == 0 && x.Within(num.Interval{Hi: y.Lo}):
		equate(s, r, x.Linear)
	case y.natural() && mask&(mask+1) == 0:
		sc.sameResidue(s, r, x.Linear, y.Lo.Plus(1).Clamp(num.MaxCoef))
	case num.Type(t).Wrap(y.Lo.Plus(1 << low)).IsZero():
		near(s, x.Linear, r, 0, 1<<low-1) // rounding down to a multiple
	}
}

func or(s domains.State, r num.Linear, x, y operand) {
	if x.natural() && y.natural() {
		// 0 <= x && 0 <= y  ⇒  max(x, y) <= x|y <= x+y
		within(s, r, num.Interval{Lo: num.Max(x.Lo, y.Lo), Hi: x.Hi.Add(y.Hi)})
		if y.IsPoint() && y.Lo.Leq(num.I(maxFactor)) {
			near(s, r, x.Linear, 0, y.Lo.Clamp(maxFactor))
		}
	}
	if x.Hi.Negative() || y.Hi.Negative() {
		atMost(s, r, num.Linear{}, -1)
	}
	if y.IsPoint() && y.Lo.Bits()&1 == 1 {
		congruent(s, r, 2, 1)
	}
}
