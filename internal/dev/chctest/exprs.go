package chctest

import (
	"math/rand/v2"

	"github.com/go-aivet/aivet/chcgen/chc"
)

// An Exprs makes random expressions. Most are the short sums that the domains can reason about.
type Exprs struct {
	Rand  *rand.Rand
	Types []chc.Type  // of integers
	Vars  []*chc.Expr // in scope

	properties []*chc.Proc
}

// Types returns a few integer types, most often just one.
func Types(r *rand.Rand) []chc.Type {
	all := []chc.Type{
		{Bits: 64, Signed: true}, {Bits: 64, Signed: true}, {Bits: 64, Signed: true}, {Bits: 64}, {Bits: 48},
		{Bits: 32, Signed: true}, {Bits: 32}, {Bits: 8, Signed: true}, {Bits: 8}, {Bits: 4, Signed: true}, {Bits: 3},
	}
	types := []chc.Type{pick(r, all)}
	for r.IntN(3) == 0 {
		types = append(types, pick(r, all))
	}
	return types
}

func pick[T any](r *rand.Rand, list []T) T { return list[r.IntN(len(list))] }

func (g *Exprs) oneIn(n int) bool { return g.Rand.IntN(n) == 0 }

// variable returns a boolean or an integer in scope, or else a constant.
func (g *Exprs) variable(isBool bool) *chc.Expr {
	for range 2 * len(g.Vars) {
		if v := pick(g.Rand, g.Vars); (v.Type == chc.Bool) == isBool {
			return v
		}
	}
	if isBool {
		return pick(g.Rand, []*chc.Expr{chc.True, chc.False})
	}
	return g.small()
}

func (g *Exprs) small() *chc.Expr {
	return chc.Int(pick(g.Rand, []int64{0, 0, 1, 1, 1, 2, 2, 3, 4, 7}))
}

func (g *Exprs) constant(t chc.Type) *chc.Expr {
	if g.oneIn(2) {
		return g.small()
	}
	x := Random(g.Rand, t)
	if x.Negative() {
		return chc.Int(int64(x.Bits()))
	}
	return chc.Uint(x.Bits())
}

// Of returns an expression for a variable of type t.
func (g *Exprs) Of(t chc.Type, depth int) *chc.Expr {
	if t == chc.Bool {
		return g.Cond(depth)
	}
	n := g.Rand.IntN(20)
	switch {
	case n < 3:
		return g.constant(t)
	case n < 8 || depth == 0:
		v := g.variable(false)
		if v.Type == t || v.Op == chc.Const || g.oneIn(8) {
			return v
		}
		return &chc.Expr{Op: chc.Convert, Type: t, X: v}
	case n < 11:
		return &chc.Expr{Op: pick(g.Rand, []chc.Op{chc.Add, chc.Add, chc.Sub}), Type: t, X: g.Of(t, 0), Y: g.small()}
	case n < 14:
		return &chc.Expr{Op: pick(g.Rand, []chc.Op{chc.Add, chc.Sub}), Type: t, X: g.Of(t, depth-1), Y: g.Of(t, depth-1)}
	case n < 15:
		return &chc.Expr{Op: chc.Convert, Type: t, X: g.integer(depth - 1)}
	case n < 18:
		return &chc.Expr{Op: chc.Mul + chc.Op(g.Rand.IntN(int(chc.Max-chc.Mul+1))), Type: t, X: g.Of(t, depth-1), Y: g.constant(t)}
	case n < 19:
		if e := g.property(t); e != nil {
			return e
		}
	}
	return &chc.Expr{Op: chc.Mul + chc.Op(g.Rand.IntN(int(chc.Max-chc.Mul+1))), Type: t, X: g.Of(t, depth-1), Y: g.integer(depth - 1)}
}

// integer returns an expression of any integer type, or an exact one.
func (g *Exprs) integer(depth int) *chc.Expr {
	if t := pick(g.Rand, g.Types); depth == 0 || !g.oneIn(6) {
		return g.Of(t, depth)
	}
	term := g.integer(0)
	if g.oneIn(3) {
		term = &chc.Expr{Op: chc.Mul, X: g.small(), Y: term}
	}
	return &chc.Expr{Op: pick(g.Rand, []chc.Op{chc.Add, chc.Sub}), X: g.integer(depth - 1), Y: term}
}

// Cond returns a condition.
func (g *Exprs) Cond(depth int) *chc.Expr {
	switch n := g.Rand.IntN(16); {
	case n < 1:
		return g.variable(true)
	case depth == 0:
	case n < 2:
		return &chc.Expr{Op: chc.Not, Type: chc.Bool, X: g.Cond(depth - 1)}
	case n < 5:
		return &chc.Expr{Op: pick(g.Rand, []chc.Op{chc.And, chc.And, chc.Or}), Type: chc.Bool, X: g.Cond(depth - 1), Y: g.Cond(depth - 1)}
	case n < 6:
		if e := g.property(chc.Bool); e != nil {
			return e
		}
	}
	op := pick(g.Rand, []chc.Op{chc.Eq, chc.Ne, chc.Lt, chc.Lt, chc.Le, chc.Le, chc.Gt, chc.Ge})
	if x, y := g.variable(false), g.variable(false); g.oneIn(12) && x.Type.Bits+y.Type.Bits < 120 {
		product := &chc.Expr{Op: chc.Mul, X: x, Y: y}
		return &chc.Expr{Op: op, Type: chc.Bool, X: g.variable(false), Y: &chc.Expr{Op: pick(g.Rand, []chc.Op{chc.Add, chc.Sub}), X: g.integer(0), Y: product}}
	}
	if g.oneIn(2) {
		return &chc.Expr{Op: op, Type: chc.Bool, X: g.variable(false), Y: g.integer(depth)}
	}
	return &chc.Expr{Op: op, Type: chc.Bool, X: g.integer(depth), Y: g.integer(depth)}
}

// plainCond returns a bound or a difference, or two. A zone holds these exactly.
func (g *Exprs) plainCond() *chc.Expr {
	if g.oneIn(4) {
		return &chc.Expr{Op: chc.And, Type: chc.Bool, X: g.plainCond(), Y: g.plainCond()}
	}
	y := g.small()
	if g.oneIn(3) {
		y = g.variable(false)
	}
	return &chc.Expr{Op: pick(g.Rand, []chc.Op{chc.Le, chc.Ge, chc.Ge, chc.Gt}), Type: chc.Bool, X: g.variable(false), Y: y}
}

// property returns a property of type t, or nil if it happens on none.
func (g *Exprs) property(t chc.Type) *chc.Expr {
	if len(g.properties) == 0 {
		return nil
	}
	p := pick(g.Rand, g.properties)
	if p.NumOut == 0 || p.Vars[p.NumIn].Type != t {
		return nil
	}
	return &chc.Expr{Op: chc.Property, Type: t, Apply: &chc.Application{Callee: p, Args: g.args(p.Vars[:p.NumIn], 0)}}
}

func (g *Exprs) args(params []chc.Decl, depth int) []*chc.Expr {
	var args []*chc.Expr
	for _, d := range params {
		if args = append(args, nil); !g.oneIn(20) {
			args[len(args)-1] = g.Of(d.Type, depth)
		}
	}
	return args
}
