package chctest

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/go-aivet/aivet/chcgen/chc"
)

// Program returns a random well-formed program. Its assertions are as often
// false as true, and its clauses are dotted with tests that ask for a snapshot.
// If plain is set, contracts are made of bounds and differences, and there is no summary.
func Program(r *rand.Rand, plain bool) *chc.Program {
	g := &generator{Exprs: Exprs{Rand: r, Types: Types(r)}, plain: plain}
	for i := range 1 + r.IntN(3) + r.IntN(3) {
		g.proc = &chc.Proc{Name: "p" + strconv.Itoa(i), NumIn: r.IntN(4), NumOut: r.IntN(3), Open: i == 0 || g.oneIn(5), Speedup: g.oneIn(12)}
		for range g.proc.NumIn + g.proc.NumOut {
			g.declare(g.anyType())
		}
		g.procs = append(g.procs, g.proc)
	}
	all, useProperties := g.procs, !plain && g.oneIn(3)
	for i := len(all) - 1; i > 0 && !plain && g.oneIn(4); i-- {
		all[i].Imported, all[i].Open = true, true
	}
	for _, part := range []func(){g.contract, g.body} {
		g.procs = all
		for i, p := range all {
			if g.proc = p; p.Imported && !all[i-1].Imported {
				g.procs = all[i:]
			}
			if useProperties {
				g.properties = g.procs
			}
			part()
		}
	}
	return &chc.Program{Procs: all}
}

type generator struct {
	Exprs
	plain bool
	procs []*chc.Proc // that proc may call
	proc  *chc.Proc
	sites chc.Site
}

func (g *generator) anyType() chc.Type {
	if g.oneIn(6) {
		return chc.Bool
	}
	return pick(g.Rand, g.Types)
}

func (g *generator) declare(t chc.Type) chc.Var {
	v := len(g.proc.Vars)
	g.proc.Vars = append(g.proc.Vars, chc.Decl{Name: "v" + strconv.Itoa(v), Type: t, Split: t.Signed && g.oneIn(8)})
	return chc.Var(v)
}

func (g *generator) ref(v chc.Var) *chc.Expr {
	return &chc.Expr{Op: chc.Variable, Type: g.proc.Vars[v].Type, Var: v}
}

func (g *generator) site() chc.Site {
	g.sites++
	return g.sites - 1
}

func (g *generator) status() chc.Status { return chc.Status(g.Rand.IntN(int(chc.NumStatuses))) }

// contractCond returns a condition on the first n variables.
func (g *generator) contractCond(n int) *chc.Expr {
	g.Vars = nil
	for v := range chc.Var(n) {
		g.Vars = append(g.Vars, g.ref(v))
	}
	if g.plain || g.oneIn(2) {
		return g.plainCond()
	}
	return g.Cond(2)
}

func (g *generator) contract() {
	p := g.proc
	for p.NumIn > 0 && g.oneIn(3) {
		p.Requires[g.status()] = g.contractCond(p.NumIn)
	}
	for p.NumOut > 0 && g.Rand.IntN(5) < 2 {
		a := chc.Assertion{Status: g.status(), Site: g.site(), Post: g.contractCond(p.NumIn + p.NumOut)}
		if g.oneIn(2) {
			a.Pre = g.contractCond(p.NumIn)
		}
		p.Assertions = append(p.Assertions, a)
	}
	if p.Imported && g.oneIn(2) {
		p.Summary = g.contractCond(p.NumIn + p.NumOut)
	}
}

func (g *generator) body() {
	p := g.proc
	if p != g.procs[0] && g.oneIn(10) {
		return
	}
	var inputs, carried []chc.Var
	for v := range chc.Var(p.NumIn) {
		inputs = append(inputs, v)
	}
	for range 1 + g.Rand.IntN(4) {
		carried = append(carried, g.declare(g.anyType()))
	}
	p.Blocks = []*chc.Block{{Params: inputs}}
	for range g.Rand.IntN(3) * g.Rand.IntN(4) {
		params := slices.DeleteFunc(slices.Concat(inputs, carried), func(chc.Var) bool { return g.oneIn(12) })
		p.Blocks = append(p.Blocks, &chc.Block{Params: params})
	}
	for i, b := range p.Blocks {
		g.Vars = nil
		for _, v := range b.Params {
			g.Vars = append(g.Vars, g.ref(v))
		}
		shared := g.literals(nil, 3)
		guard, scope := g.Cond(g.Rand.IntN(2)), slices.Clip(g.Vars)
		guards := []*chc.Expr{guard, {Op: chc.Not, Type: chc.Bool, X: guard}, g.Cond(1)}[:pick(g.Rand, []int{1, 2, 2, 2, 2, 3})]
		for j, guard := range guards {
			body := slices.Clone(shared)
			if g.Vars = scope; len(guards) > 1 && !g.oneIn(6) {
				body = append(body, &chc.Literal{Kind: chc.Assume, Expr: guard})
			}
			b.Clauses = append(b.Clauses, g.clause(g.literals(body, 2), i, j))
		}
	}
}

// clause ends the index'th clause of a block. The first leads onwards, so that most blocks are reached.
func (g *generator) clause(body []*chc.Literal, block, index int) chc.Clause {
	p := g.proc
	c := chc.Clause{Body: body, Next: block + 1}
	if index > 0 {
		c.Next = 1 + g.Rand.IntN(len(p.Blocks))
	}
	switch {
	case g.oneIn(40):
		c.Next = chc.Fail
	case c.Next == len(p.Blocks):
		c.Next, c.Args = chc.Return, g.args(p.Vars[p.NumIn:][:p.NumOut], 1)
	default:
		for _, v := range p.Blocks[c.Next].Params {
			arg, t := g.ref(v), p.Vars[v].Type
			switch {
			case int(v) < p.NumIn:
			case t.Signed && g.oneIn(12):
				arg = chc.Int(-1)
			case block == 0 || g.oneIn(4):
				arg = g.Of(t, 1)
			case t != chc.Bool && g.oneIn(5):
				arg = &chc.Expr{Op: pick(g.Rand, []chc.Op{chc.Quo, chc.Shr}), Type: t, X: arg, Y: g.small()}
				if g.oneIn(2) {
					c.Body = append(c.Body, &chc.Literal{Kind: chc.Assume, Expr: &chc.Expr{Op: chc.Gt, Type: chc.Bool, X: arg.X, Y: g.small()}})
				}
			case t != chc.Bool && g.oneIn(2):
				arg = &chc.Expr{Op: pick(g.Rand, []chc.Op{chc.Add, chc.Add, chc.Sub}), Type: t, X: arg, Y: g.small()}
			}
			c.Args = append(c.Args, arg)
		}
	}
	return c
}

// literals appends up to limit literals to body, and then a snapshot.
func (g *generator) literals(body []*chc.Literal, limit int) []*chc.Literal {
	for range g.Rand.IntN(limit + 1) {
		body = append(body, g.literal())
	}
	if len(g.Vars) > 0 && g.oneIn(2) {
		body = append(body, &chc.Literal{Kind: chc.Test, Status: chc.Sample, Site: chc.NoSite, Expr: chc.True, Args: g.operands(12)})
	}
	return body
}

func (g *generator) operands(limit int) []*chc.Expr {
	return slices.Clone(g.Vars[max(0, len(g.Vars)-limit):])
}

func (g *generator) fresh(t chc.Type) chc.Var {
	v := g.declare(t)
	g.Vars = append(g.Vars, g.ref(v))
	return v
}

func (g *generator) literal() *chc.Literal {
	switch n := g.Rand.IntN(20); {
	case n < 7:
		t := g.anyType()
		value := g.Of(t, 2)
		return &chc.Literal{Kind: chc.Let, Expr: value, Var: g.fresh(t)}
	case n < 9:
		g.fresh(g.anyType())
		return &chc.Literal{Kind: chc.Assume, Expr: g.Cond(1)}
	case n < 15:
		return &chc.Literal{Kind: chc.Test, Status: max(g.status(), g.status()), Site: g.site(), Expr: g.Cond(g.Rand.IntN(3)), Args: g.operands(3)}
	}
	return g.call()
}

// call most often calls a later procedure, so that only some programs are recursive.
func (g *generator) call() *chc.Literal {
	callees := g.procs[slices.Index(g.procs, g.proc)+1:]
	if g.oneIn(5) {
		callees = g.procs
	} else if len(callees) == 0 {
		return &chc.Literal{Kind: chc.Test, Status: chc.Sample, Site: g.site(), Expr: g.plainCond()}
	}
	callee := pick(g.Rand, callees)
	l := &chc.Literal{Kind: chc.Call, Callee: callee, Args: g.args(callee.Vars[:callee.NumIn], 1), Duties: chc.NoDuties}
	for status, cond := range callee.Requires {
		if cond != nil {
			l.Duties[status] = g.site()
		}
	}
	if g.oneIn(10) {
		l.Kind = chc.Spawn
		return l
	}
	for _, d := range callee.Vars[callee.NumIn:][:callee.NumOut] {
		switch old := g.variable(d.Type == chc.Bool); {
		case g.oneIn(8):
			l.Outs = append(l.Outs, chc.NoVar)
		case old.Op == chc.Variable && g.oneIn(12):
			l.Outs = append(l.Outs, old.Var)
		default:
			l.Outs = append(l.Outs, g.fresh(d.Type))
		}
	}
	return l
}
