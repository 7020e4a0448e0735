package chcgen

// This file works out what constants and types alone say of an operation.
// It spares the solver the checks that need no context, such as table[b&15].

import (
	"math"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/num"
)

var unbounded = num.Interval{Lo: num.Huge.Neg(), Hi: num.Huge}

// fold returns a number that equals x op y modulo 2^64.
func fold(op chc.Op, x, y num.Int) (num.Int, bool) {
	a, b := x.Bits(), y.Bits()
	switch op {
	case chc.Add:
		return num.U(a + b), true
	case chc.Sub:
		return num.U(a - b), true
	case chc.Mul:
		return num.U(a * b), true
	case chc.BitAnd:
		return num.U(a & b), true
	case chc.BitOr:
		return num.U(a | b), true
	case chc.BitXor:
		return num.U(a ^ b), true
	case chc.BitClear:
		return num.U(a &^ b), true
	case chc.Shl:
		return num.U(a << b), !y.Negative()
	case chc.Rem:
		if !y.IsZero() {
			return x.Sub(x.Quo(y).Mul(y)), true
		}
	}
	return x, false
}

// boundsOf bounds the exact result of an operation.
func boundsOf(op chc.Op, x, y num.Interval) num.Interval {
	natural := !x.Lo.Negative() && !y.Lo.Negative()
	switch {
	case op == chc.Add:
		return num.Interval{Lo: x.Lo.Add(y.Lo), Hi: x.Hi.Add(y.Hi)}
	case op == chc.Sub:
		return num.Interval{Lo: x.Lo.Sub(y.Hi), Hi: x.Hi.Sub(y.Lo)}
	case op == chc.Mul:
		return num.Corners(x, y, num.Int.Mul)
	case op == chc.Min:
		return num.Corners(x, y, num.Min)
	case op == chc.Max:
		return num.Corners(x, y, num.Max)
	case op == chc.Quo && y.Lo.Positive():
		return num.Corners(x, y, num.Int.Quo)
	case op == chc.Rem && y.Lo.Positive():
		most := y.Hi.Plus(-1)
		return x.Join(num.Interval{}).Meet(num.Interval{Lo: most.Neg(), Hi: most})
	case op == chc.Shr:
		return num.Corners(x, y, func(x, count num.Int) num.Int { return x.Shr(shiftCount(count)) })
	case op == chc.Shl && y.Hi.Less(num.I(64)):
		return num.Corners(x, y, func(x, count num.Int) num.Int { return x.Mul(num.Pow2(shiftCount(count))) })
	case op == chc.BitAnd && natural:
		return num.Interval{Hi: num.Min(x.Hi, y.Hi)}
	case op == chc.BitAnd && !y.Lo.Negative():
		return num.Interval{Hi: y.Hi}
	case (op == chc.BitAnd || op == chc.BitClear) && !x.Lo.Negative():
		return num.Interval{Hi: x.Hi}
	case (op == chc.BitOr || op == chc.BitXor) && natural:
		return num.Interval{Hi: num.U(math.MaxUint64 >> (64 - num.Max(x.Hi, y.Hi).BitLen()))}
	}
	return unbounded
}

func shiftCount(count num.Int) uint { return uint(max(count.Clamp(64), 0)) }

// decide returns the truth of x op y, if the bounds of x - y settle it.
func decide(op chc.Op, d num.Interval) (known, ok bool) {
	switch op {
	case chc.Lt:
		return d.Hi.Negative(), d.Hi.Negative() || !d.Lo.Negative()
	case chc.Le:
		return !d.Hi.Positive(), !d.Hi.Positive() || d.Lo.Positive()
	case chc.Gt:
		return decide(chc.Lt, d.Neg())
	case chc.Ge:
		return decide(chc.Le, d.Neg())
	}
	equal := d == num.Interval{}
	return equal == (op == chc.Eq), equal || !d.Has(num.Int{})
}
