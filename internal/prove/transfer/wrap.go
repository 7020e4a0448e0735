package transfer

// This file turns integer expressions into linear forms, and wraps them.

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// A residue is a form whose value has still to be wrapped to a type, unless that is chc.Exact.
type residue struct {
	form num.Linear
	typ  chc.Type
}

// A target is where the caller would like a result, if it needs a variable.
type target struct {
	slot num.Var
	set  bool
}

func (sc *Scope) result(s domains.State, to target, t chc.Type) num.Linear {
	sc.Inexact++
	if to.set {
		r := num.Variable(to.slot)
		within(s, r, num.Type(t).Range())
		return r
	}
	return num.Variable(sc.temp(s, t))
}

// value returns a form that equals e in s.
func (sc *Scope) value(s domains.State, e *chc.Expr, to target) num.Linear {
	return sc.wrap(s, sc.unwrapped(s, e, to), to)
}

// unwrapped evaluates e, but for its last wrap.
func (sc *Scope) unwrapped(s domains.State, e *chc.Expr, to target) residue {
	switch e.Op {
	case chc.Const:
		return residue{form: num.Constant(Constant(e))}
	case chc.Variable:
		slot, ok := sc.Lookup(e.Var)
		if !ok {
			slot = sc.temp(s, e.Type)
		}
		return residue{form: num.Variable(slot)}
	case chc.Property:
		return residue{form: sc.propertyValue(s, e)}
	case chc.Convert:
		return residue{sc.modulo(s, e.X, e.Type), e.Type}
	case chc.Add, chc.Sub:
		return sc.overflow(s, sc.sum(s, e), e.Type)
	case chc.Mul, chc.Shl:
		return sc.product(s, e, to)
	}
	x, y := sc.value(s, e.X, target{}), sc.value(s, e.Y, target{})
	return residue{form: sc.nonlinear(s, e, x, y, to)}
}

// modulo returns a form that equals e modulo 2^t.Bits. Sums and products
// respect that, so a chain of them needs to be wrapped only at its end.
func (sc *Scope) modulo(s domains.State, e *chc.Expr, t chc.Type) num.Linear {
	r := sc.unwrapped(s, e, target{})
	if r.typ == chc.Exact || t != chc.Exact && r.typ.Bits >= t.Bits {
		return r.form
	}
	return sc.wrap(s, r, target{})
}

// operand evaluates an operand of a sum or product of type t.
func (sc *Scope) operand(s domains.State, e *chc.Expr, t chc.Type) num.Linear {
	if sc.Ideal && t.Signed {
		return sc.value(s, e, target{})
	}
	return sc.modulo(s, e, t)
}

func (sc *Scope) sum(s domains.State, e *chc.Expr) num.Linear {
	x, y := sc.operand(s, e.X, e.Type), sc.operand(s, e.Y, e.Type)
	if e.Op == chc.Sub {
		y = y.Neg()
	}
	if sum, ok := x.Add(y); ok {
		return sum
	}
	sum, _ := sc.shorten(s, x, e.Type).Add(sc.shorten(s, y, e.Type))
	return sum
}

// shorten returns a variable that equals l modulo 2^t.Bits.
func (sc *Scope) shorten(s domains.State, l num.Linear, t chc.Type) num.Linear {
	v := num.Variable(sc.temp(s, t))
	equate(s, v, sc.wrap(s, residue{l, t}, target{}))
	return v
}

// overflow returns the result of arithmetic whose exact value is l.
func (sc *Scope) overflow(s domains.State, l num.Linear, t chc.Type) residue {
	if sc.Ideal && t.Signed {
		within(s, l, num.Type(t).Range())
		return residue{form: l}
	}
	return residue{l, t}
}

// windows returns the least and greatest k for which the form, less k*2^Bits, may be the wrapped value.
func windows(s domains.State, r residue) (first, last num.Int) {
	if r.typ == chc.Exact {
		return first, last
	}
	limits := num.Type(r.typ).Range()
	return windowsOf(s.Range(r.form, limits), r.typ)
}

func windowsOf(values num.Interval, t chc.Type) (first, last num.Int) {
	lowest := num.Type(t).Range().Lo
	return values.Lo.Sub(lowest).Shr(uint(t.Bits)), values.Hi.Sub(lowest).Shr(uint(t.Bits))
}

func (r residue) inWindow(k num.Int) num.Linear {
	return r.form.Plus(k.Mul(num.Pow2(uint(r.typ.Bits))).Neg())
}

// minModularBits leaves out the conversions that take a number apart into bytes.
const minModularBits = 16

// wrap keeps the form if its values lie within one window. Otherwise the result only equals it modulo 2^Bits.
func (sc *Scope) wrap(s domains.State, r residue, to target) num.Linear {
	first, last := windows(s, r)
	if first == last {
		if l := r.inWindow(first); l.Const.Abs().BitLen() <= 66 {
			return l
		}
	}
	v := sc.result(s, to, r.typ)
	m, rem := s.Congruence(r.form)
	congruent(s, v, num.GCD(m, 1<<min(r.typ.Bits, 30)), rem)
	if turns, ok := r.form.Sub(v); ok && r.typ.Bits >= minModularBits {
		s.AssumeWrapped(turns, r.typ.Bits)
	}
	if r.form.N == 1 && r.form.Coefs[0] == 1 && first.IsZero() { // wrapping only takes away: uint32(len(s)) <= len(s)
		atMost(s, v, r.form, 0)
	}
	return v
}

// wrapRange constrains v to be the wrap of some member of values that is rem modulo m.
// It reports whether the wrap changes nothing.
func (sc *Scope) wrapRange(s domains.State, v num.Linear, values num.Interval, m, rem int64, t chc.Type) bool {
	first, last := windowsOf(values, t)
	if sc.Ideal && t.Signed || first.IsZero() && last.IsZero() {
		within(s, v, values)
		congruent(s, v, m, rem)
		return true
	}
	if first == last && values.Lo.Abs().Less(num.Huge) && values.Hi.Abs().Less(num.Huge) {
		within(s, v, num.Interval{Lo: num.Type(t).Wrap(values.Lo), Hi: num.Type(t).Wrap(values.Hi)})
	}
	congruent(s, v, num.GCD(m, 1<<min(t.Bits, 30)), rem)
	return false
}

// span returns the cheapest bounds that s has for l.
func span(s domains.State, l num.Linear) num.Interval {
	return s.Range(l, num.Interval{Lo: num.Huge.Neg(), Hi: num.Huge})
}

// atMost assumes x <= y + c.
func atMost(s domains.State, x, y num.Linear, c int64) {
	if l, ok := x.Sub(y); ok {
		s.Assume(domains.Constraint{Form: l.Plus(num.I(-c))})
	}
}

func equate(s domains.State, x, y num.Linear) {
	if l, ok := x.Sub(y); ok {
		s.Assume(domains.Constraint{Form: l, Rel: domains.Zero})
	} else if x.N == 1 {
		within(s, x, span(s, y))
	}
}

func within(s domains.State, l num.Linear, a num.Interval) {
	have := span(s, l)
	if have.Lo.Less(a.Lo) {
		s.Assume(domains.Constraint{Form: l.Neg().Plus(num.Min(a.Lo, have.Hi.Plus(1)))})
	}
	if a.Hi.Less(have.Hi) {
		s.Assume(domains.Constraint{Form: l.Plus(num.Max(a.Hi, have.Lo.Plus(-1)).Neg())})
	}
}

// congruent assumes l ≡ rem (mod m), if m is of a size that the domains keep.
func congruent(s domains.State, l num.Linear, m, rem int64) {
	if 1 < m && m <= num.MaxCoef {
		s.Assume(domains.Constraint{Form: l.Plus(num.I(-rem)), Rel: domains.MultipleOf, Modulus: int32(m)})
	}
}
