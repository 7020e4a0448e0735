package smt

// This file writes expressions in the theory of integers. Only a product, quotient or
// remainder of two variables is not linear; a solver may then answer "unknown".

import (
	"math/big"
	"strings"

	"github.com/go-aivet/aivet/chcgen/chc"
)

func list(head string, items ...string) string {
	return "(" + head + " " + strings.Join(items, " ") + ")"
}

func sortOf(t chc.Type) string {
	if t == chc.Bool {
		return "Bool"
	}
	return "Int"
}

func number(x *big.Int) string {
	if x.Sign() < 0 {
		return list("-", new(big.Int).Neg(x).String())
	}
	return x.String()
}

func small(x int) string { return number(big.NewInt(int64(x))) }

func pow2(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

func constant(e *chc.Expr) *big.Int {
	if e.Type.Signed {
		return big.NewInt(int64(e.Value))
	}
	return new(big.Int).SetUint64(e.Value)
}

// limits returns the least value of t, and one more than its greatest.
func limits(t chc.Type) (low, end *big.Int) {
	if t.Signed {
		end = pow2(int(t.Bits) - 1)
		return new(big.Int).Neg(end), end
	}
	return new(big.Int), pow2(int(t.Bits))
}

func fits(term string, t chc.Type) string {
	low, end := limits(t)
	return list("and", list("<=", number(low), term), list("<", term, number(end)))
}

var comparisons = map[chc.Op]string{chc.Eq: "=", chc.Lt: "<", chc.Le: "<=", chc.Gt: ">", chc.Ge: ">="}

// value returns the term for e. What it adds to the body only defines new variables, unless Ideal is set.
func (r *rule) value(e *chc.Expr) string {
	switch e.Op {
	case chc.Const:
		if e.Type == chc.Bool {
			return [...]string{"false", "true"}[e.Value]
		}
		return number(constant(e))
	case chc.Variable:
		return r.variable(e.Var)
	case chc.Property:
		return r.property(e.Apply)
	case chc.Convert:
		return r.wrap(r.value(e.X), e.Type)
	case chc.Not:
		return list("not", r.value(e.X))
	case chc.And:
		x := r.value(e.X)
		return list("and", x, r.valueIf(x, e.Y))
	case chc.Or:
		x := r.value(e.X)
		return list("or", x, r.valueIf(list("not", x), e.Y))
	case chc.Ne:
		return list("not", list("=", r.value(e.X), r.value(e.Y)))
	}
	if e.Op.IsComparison() {
		return list(comparisons[e.Op], r.value(e.X), r.value(e.Y))
	}
	exact := r.arithmetic(e, r.operand(e.X), r.operand(e.Y))
	mayOverflow := e.Op <= chc.Mul || e.Op == chc.Shl
	if r.Ideal && e.Type.Signed && mayOverflow {
		r.assume(list("=>", r.guard, fits(exact, e.Type)))
		return exact
	}
	return r.wrap(exact, e.Type)
}

// valueIf is value for an expression that is evaluated only where guard holds.
func (r *rule) valueIf(guard string, e *chc.Expr) string {
	outer := r.guard
	r.guard = list("and", outer, guard)
	defer func() { r.guard = outer }()
	return r.value(e)
}

// implication returns pre ⇒ post, where a nil pre is true.
func (r *rule) implication(pre, post *chc.Expr) string {
	if pre == nil {
		return r.value(post)
	}
	applies := r.value(pre)
	return list("=>", applies, r.valueIf(applies, post))
}

// operand returns a term for e that is short enough to repeat.
func (r *rule) operand(e *chc.Expr) string {
	if e.Op == chc.Const || e.Op == chc.Variable {
		return r.value(e)
	}
	return r.named(r.value(e), chc.Exact)
}

func (r *rule) property(a *chc.Application) string {
	args := r.arguments(a.Args, a.Callee.Vars)
	evaluated := r.predicate(a.Callee, "call", nil)
	r.conclude(evaluated, args)
	first := outputs(a.Callee)[:1]
	result := r.fresh("", first[0].Type)
	r.premise(r.predicate(a.Callee, "value", first), append(args, result))
	return result
}

// wrap returns the value of type t that equals term modulo 2^t.Bits.
func (r *rule) wrap(term string, t chc.Type) string {
	if t == chc.Exact {
		return term
	}
	exact, wrapped := r.named(term, chc.Exact), r.fresh("", t)
	turns := list("*", number(pow2(int(t.Bits))), r.fresh("turns", chc.Exact))
	// The first case is implied, and spares a solver the reasoning about multiples.
	r.assume(list("ite", fits(exact, t), list("=", wrapped, exact), list("=", wrapped, list("+", exact, turns))))
	return wrapped
}

// arithmetic returns the exact result of e's operation on x and y.
func (r *rule) arithmetic(e *chc.Expr, x, y string) string {
	switch e.Op {
	case chc.Add:
		return list("+", x, y)
	case chc.Sub:
		return list("-", x, y)
	case chc.Mul:
		return list("*", x, y)
	case chc.Quo, chc.Rem:
		quotient, remainder := r.divide(x, y)
		return map[chc.Op]string{chc.Quo: quotient, chc.Rem: remainder}[e.Op]
	case chc.Min:
		return list("ite", list("<", x, y), x, y)
	case chc.Max:
		return list("ite", list("<", x, y), y, x)
	case chc.Shl:
		return shift(e.Y, y, func(count int) string { return list("*", number(pow2(count)), x) })
	case chc.Shr:
		return r.shiftRight(e.Y, x, y)
	}
	// A bit that is set in both operands counts twice in their sum.
	both, sum := r.and(e, x, y), list("+", x, y)
	return map[chc.Op]string{
		chc.BitAnd: both, chc.BitClear: list("-", x, both), chc.BitOr: list("-", sum, both), chc.BitXor: list("-", sum, both, both),
	}[e.Op]
}

// divide returns x/y, rounded towards zero, and x%y. Both are zero if y is.
func (r *rule) divide(x, y string) (quotient, remainder string) {
	quotient, remainder = r.fresh("quo", chc.Exact), r.fresh("rem", chc.Exact)
	size := list("ite", list("<", y, "0"), list("-", y), y)
	signed := list("ite", list("<", x, "0"), list("-", remainder), remainder)
	r.assume(list("ite", list("=", y, "0"),
		list("and", list("=", quotient, "0"), list("=", remainder, "0")),
		list("and", list("=", x, list("+", list("*", y, quotient), remainder)), list("<=", "0", signed), list("<", signed, size))))
	return quotient, remainder
}

// width is enough bits for any operand, with its sign. A shift by more has the effect of a shift by this.
const width = 65

// shift chooses among the terms that by gives for each count, whose expression is e.
func shift(e *chc.Expr, count string, by func(count int) string) string {
	if e.Op == chc.Const {
		if constant(e).Sign() < 0 {
			return by(0)
		}
		return by(int(min(e.Value, width)))
	}
	term := by(width)
	for n := width - 1; n >= 0; n-- {
		term = list("ite", list("<=", count, small(n)), by(n), term)
	}
	return term
}

func (r *rule) shiftRight(e *chc.Expr, x, count string) string {
	result := r.fresh("shr", chc.Exact)
	r.assume(shift(e, count, func(n int) string {
		lost := list("-", x, list("*", number(pow2(n)), result))
		return list("and", list("<=", "0", lost), list("<", lost, number(pow2(n))))
	}))
	return result
}

// and returns x&y, modulo 2^Bits of e's type.
func (r *rule) and(e *chc.Expr, x, y string) string {
	n := int(e.Type.Bits)
	switch {
	case e.Y.Op == chc.Const:
		return r.mask(x, e.Y.Value, n)
	case e.X.Op == chc.Const:
		return r.mask(y, e.X.Value, n)
	}
	xBits, yBits, terms := r.bits(x, n), r.bits(y, n), []string{"0"}
	for i := range n {
		terms = append(terms, list("ite", list("and", xBits[i], yBits[i]), number(pow2(i)), "0"))
	}
	return r.named(list("+", terms...), chc.Exact)
}

// mask cuts the low n bits of x into fields, one for each run of like bits in the mask, and adds up those under ones.
func (r *rule) mask(x string, mask uint64, n int) string {
	all, kept := []string{list("*", number(pow2(n)), r.fresh("high", chc.Exact))}, []string{"0", "0"}
	for low, end := 0, 0; low < n; low = end {
		for end < n && mask>>end&1 == mask>>low&1 {
			end++
		}
		field := r.fresh("field", chc.Exact)
		r.assume(fits(field, chc.Type{Bits: uint8(end - low)}))
		term := list("*", number(pow2(low)), field)
		if all = append(all, term); mask>>low&1 == 1 {
			kept = append(kept, term)
		}
	}
	r.assume(list("=", x, list("+", all...)))
	return list("+", kept...)
}

// bits returns the low n bits of x.
func (r *rule) bits(x string, n int) (bits []string) {
	terms := []string{list("*", number(pow2(n)), r.fresh("high", chc.Exact))}
	for i := range n {
		bits = append(bits, r.fresh("bit", chc.Bool))
		terms = append(terms, list("ite", bits[i], number(pow2(i)), "0"))
	}
	r.assume(list("=", x, list("+", terms...)))
	return bits
}
