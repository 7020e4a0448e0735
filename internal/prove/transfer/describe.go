package transfer

// This file writes states as conditions.

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// Describe returns a condition on p's first variables that holds in each of states, or nil if it would say nothing.
func Describe(states []domains.State, p *chc.Proc) *chc.Expr {
	var some *chc.Expr
	for _, state := range states {
		var all *chc.Expr
		for _, c := range state.Constraints() {
			all = connect(chc.And, all, condition(c, p))
		}
		if all == nil {
			return nil
		}
		some = connect(chc.Or, some, all)
	}
	if some == nil {
		return chc.False
	}
	return some
}

func connect(op chc.Op, x, y *chc.Expr) *chc.Expr {
	if x == nil {
		return y
	} else if y == nil {
		return x
	}
	return &chc.Expr{Op: op, Type: chc.Bool, X: x, Y: y}
}

// condition returns nil for what a condition cannot say.
func condition(c domains.Constraint, p *chc.Proc) *chc.Expr {
	variable := func(v num.Var) *chc.Expr { return &chc.Expr{Op: chc.Variable, Type: p.Vars[v].Type, Var: chc.Var(v)} }
	form := c.Form
	var sum *chc.Expr
	for i := range form.N {
		term, coef, op := variable(form.Vars[i]), int64(form.Coefs[i]), chc.Add
		if term.Type == chc.Bool {
			return flag(c, term)
		}
		if coef < 0 && sum != nil {
			coef, op = -coef, chc.Sub
		}
		if coef != 1 {
			term = &chc.Expr{Op: chc.Mul, Type: chc.Exact, X: chc.Int(coef), Y: term}
		}
		if sum == nil {
			sum = term
		} else {
			sum = &chc.Expr{Op: op, Type: chc.Exact, X: sum, Y: term}
		}
	}
	limit := form.Const.Neg()
	value, ok := limit.Int64()
	right := chc.Int(value)
	switch {
	case sum == nil || !ok && (limit.Negative() || limit.BitLen() > 64):
		return nil
	case !ok:
		right = chc.Uint(limit.Bits())
	}
	if c.Rel == domains.MultipleOf {
		return congruence(sum, limit.Mod(int64(c.Modulus)), int64(c.Modulus))
	}
	return &chc.Expr{Op: [...]chc.Op{domains.NonPositive: chc.Le, domains.Zero: chc.Eq, domains.NonZero: chc.Ne}[c.Rel], Type: chc.Bool, X: sum, Y: right}
}

func flag(c domains.Constraint, v *chc.Expr) *chc.Expr {
	if c.Form.N != 1 || c.Rel != domains.Zero {
		return nil
	}
	if c.Form.Const.IsZero() {
		return &chc.Expr{Op: chc.Not, Type: chc.Bool, X: v}
	}
	return v
}

// congruence returns x ≡ rem (mod m), where x is a variable.
func congruence(x *chc.Expr, rem, m int64) *chc.Expr {
	if x.Op != chc.Variable || !num.Type(x.Type).Range().Has(num.I(m)) {
		return nil
	}
	left := &chc.Expr{Op: chc.Rem, Type: x.Type, X: x, Y: chc.Int(m)}
	if rem != 0 {
		if m&(m-1) != 0 {
			return nil
		}
		left.Op, left.Y = chc.BitAnd, chc.Int(m-1)
	}
	return &chc.Expr{Op: chc.Eq, Type: chc.Bool, X: left, Y: chc.Int(rem)}
}
