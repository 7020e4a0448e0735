package fixpoint

// This file reads a loop's clauses for hints: where its guards would stop each variable,
// what divides it into phases, and whether it counts digits.

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// maxBlocks is how many of a loop's blocks are searched for guards.
const maxBlocks = 256

// A guardIndex groups variables that are copies of one another, give or take a constant.
type guardIndex struct {
	parent []chc.Var
	guards [][]guard // by block
}

// A guard stops v at stop.Hi on its way up, and at stop.Lo on its way down.
type guard struct {
	v    chc.Var
	stop num.Interval
}

func indexGuards(p *chc.Proc) *guardIndex {
	g := &guardIndex{parent: make([]chc.Var, len(p.Vars)), guards: make([][]guard, len(p.Blocks))}
	for v := range g.parent {
		g.parent[v] = chc.Var(v)
	}
	for i, b := range p.Blocks {
		b.Literals(func(l *chc.Literal) {
			if l.Kind == chc.Let {
				g.unite(l.Var, l.Expr)
			} else if l.Kind == chc.Assume || l.Kind == chc.Test {
				l.Expr.Walk(func(e *chc.Expr) { g.guards[i] = appendGuard(g.guards[i], e) })
			}
		})
		for _, c := range b.Clauses {
			for j := 0; c.Next >= 0 && j < len(c.Args); j++ {
				g.unite(p.Blocks[c.Next].Params[j], c.Args[j])
			}
		}
	}
	return g
}

func (g *guardIndex) find(v chc.Var) chc.Var {
	for g.parent[v] != v {
		g.parent[v] = g.parent[g.parent[v]]
		v = g.parent[v]
	}
	return v
}

func (g *guardIndex) unite(v chc.Var, e *chc.Expr) {
	if w, _, ok := offsetOf(e); ok {
		g.parent[g.find(v)] = g.find(w)
	}
}

// offsetOf matches e with v + offset.
func offsetOf(e *chc.Expr) (v chc.Var, offset num.Int, ok bool) {
	switch {
	case e == nil:
	case e.Op == chc.Variable:
		return e.Var, offset, true
	case e.Op == chc.Convert:
		return offsetOf(e.X)
	case e.Op == chc.Add && e.Y.Op == chc.Const:
		v, offset, ok = offsetOf(e.X)
		return v, offset.Add(transfer.Constant(e.Y)), ok
	case e.Op == chc.Sub && e.Y.Op == chc.Const:
		v, offset, ok = offsetOf(e.X)
		return v, offset.Sub(transfer.Constant(e.Y)), ok
	}
	return 0, offset, false
}

func appendGuard(guards []guard, e *chc.Expr) []guard {
	if !e.Op.IsComparison() {
		return guards
	}
	x, y, constIsAbove := e.X, e.Y, e.Op == chc.Lt || e.Op == chc.Ge
	if x.Op == chc.Const {
		x, y, constIsAbove = y, x, !constIsAbove
	}
	v, offset, ok := offsetOf(x)
	if !ok || y.Op != chc.Const {
		return guards
	}
	// The guard changes between stop.Lo and stop.Hi.
	stop := num.Point(transfer.Constant(y).Sub(offset))
	switch {
	case e.Op == chc.Eq || e.Op == chc.Ne:
	case constIsAbove:
		stop.Lo = stop.Lo.Plus(-1)
	default:
		stop.Hi = stop.Hi.Plus(1)
	}
	return append(guards, guard{v, stop})
}

// thresholds returns those of each of params, from the guards in blocks.
func (g *guardIndex) thresholds(params []chc.Var, blocks []int) [][]num.Interval {
	const maxPerVariable = 8
	lists := make([][]num.Interval, len(params))
	for _, b := range blocks[:min(len(blocks), maxBlocks)] {
		for _, guard := range g.guards[b] {
			for i, v := range params {
				if g.find(v) == g.find(guard.v) && len(lists[i]) < maxPerVariable && !slices.Contains(lists[i], guard.stop) {
					lists[i] = append(lists[i], guard.stop)
				}
			}
		}
	}
	return lists
}

// phase returns the first branch within a loop that turns on a flag of its head, or on whether one
// of the head's variables is past a constant. The blocks are the loop's, the head first.
func (g *guardIndex) phase(p *chc.Proc, blocks []int) *split {
	blocks = blocks[:min(len(blocks), maxBlocks)]
	leaves := func(c chc.Clause) bool { return !slices.Contains(blocks, c.Next) }
	for _, index := range blocks {
		b := p.Blocks[index]
		own := b.Clauses[0].Body[b.Shared():]
		if len(b.Clauses) != 2 || slices.ContainsFunc(b.Clauses, leaves) || len(own) == 0 || own[0].Kind != chc.Assume {
			continue
		}
		v, pivot, ok := pivotOf(own[0].Expr)
		params := p.Blocks[blocks[0]].Params
		slot := slices.Index(params, v)
		if ok && slot < 0 {
			slot = slices.IndexFunc(params, func(w chc.Var) bool { return g.find(w) == g.find(v) })
		}
		if ok && slot >= 0 {
			return &split{num.Var(slot), pivot}
		}
	}
	return nil
}

// pivotOf matches a condition that has one truth where v < pivot, and the other elsewhere.
func pivotOf(cond *chc.Expr) (v chc.Var, pivot num.Int, ok bool) {
	switch cond.Op {
	case chc.Not:
		return pivotOf(cond.X)
	case chc.Variable:
		return cond.Var, num.I(1), true
	}
	if guards := appendGuard(nil, cond); len(guards) == 1 && !guards[0].stop.IsPoint() {
		return guards[0].v, guards[0].stop.Hi, true
	}
	return 0, pivot, false
}

// endlessPhase sets apart the one value of n for which a loop goes on for ever, and its counter wraps:
// the greatest if it runs while i <= n, and the least if it runs while i >= n.
func endlessPhase(p *chc.Proc, blocks []int) *split {
	head := p.Blocks[blocks[0]]
	for _, c := range head.Clauses {
		own := c.Body[head.Shared():]
		if len(head.Clauses) != 2 || !slices.Contains(blocks, c.Next) || len(own) == 0 || own[0].Kind != chc.Assume {
			continue
		}
		small, large, ok := weakOrder(own[0].Expr)
		if !ok || small.Op != chc.Variable || large.Op != chc.Variable || small.Type != large.Type {
			continue
		}
		limits := num.Type(small.Type).Range()
		if slot := fixedSlot(p, blocks, large.Var); slot >= 0 {
			return &split{num.Var(slot), limits.Hi}
		} else if slot := fixedSlot(p, blocks, small.Var); slot >= 0 {
			return &split{num.Var(slot), limits.Lo.Plus(1)}
		}
	}
	return nil
}

// weakOrder matches a condition that says small <= large.
func weakOrder(cond *chc.Expr) (small, large *chc.Expr, ok bool) {
	le, ge := chc.Le, chc.Ge
	if cond.Op == chc.Not {
		cond, le, ge = cond.X, chc.Gt, chc.Lt
	}
	if cond.Op == ge {
		return cond.Y, cond.X, true
	}
	return cond.X, cond.Y, cond.Op == le
}

// fixedSlot returns the position of v among the parameters of a loop's head, if the loop leaves it alone, or else -1.
func fixedSlot(p *chc.Proc, blocks []int, v chc.Var) int {
	slot := slices.Index(p.Blocks[blocks[0]].Params, v)
	for _, b := range blocks[:min(len(blocks), maxBlocks)] {
		for _, c := range p.Blocks[b].Clauses {
			if slot < 0 || c.Next != blocks[0] {
				continue
			}
			if arg := c.Args[slot]; arg == nil || arg.Op != chc.Variable || arg.Var != v {
				return -1
			}
		}
	}
	return slot
}

// findDividend returns the parameter of a loop's head that the loop replaces with a quotient of it, if any.
func findDividend(p *chc.Proc, blocks []int) (num.Var, bool) {
	params := p.Blocks[blocks[0]].Params
	quotients := map[chc.Var]chc.Var{} // to their dividends
	dividend := func(e *chc.Expr) (chc.Var, bool) {
		switch {
		case e == nil:
		case e.Op == chc.Variable:
			v, ok := quotients[e.Var]
			return v, ok
		case (e.Op == chc.Quo || e.Op == chc.Shr) && e.X.Op == chc.Variable:
			return e.X.Var, true
		}
		return 0, false
	}
	for _, b := range blocks[:min(len(blocks), maxBlocks)] {
		p.Blocks[b].Literals(func(l *chc.Literal) {
			if v, ok := dividend(l.Expr); ok && l.Kind == chc.Let {
				quotients[l.Var] = v
			}
		})
		for _, c := range p.Blocks[b].Clauses {
			for i := 0; c.Next == blocks[0] && i < len(params); i++ {
				if v, ok := dividend(c.Args[i]); ok && v == params[i] {
					return num.Var(i), true
				}
			}
		}
	}
	return 0, false
}
