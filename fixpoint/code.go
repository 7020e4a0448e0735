package fixpoint

// This file works out, once for each procedure, the order of its blocks and the lives of its variables.

import (
	"cmp"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/graph"
)

type code struct {
	vars         []chc.Decl // the procedure's, with more of them Split
	blocks       []blockCode
	order        []graph.Element
	edges        int
	size         int
	resultSplits []split
}

type blockCode struct {
	shared    []step
	clauses   []clauseCode
	splits    []split
	firstEdge int // that of the first clause; the others follow
	incoming  []edge

	// Of the head of a loop:
	decls      []chc.Decl
	thresholds [][]num.Interval
	phase      *split  // which states are cut by on reaching it, unless effort is quick
	phased     []split // splits and phase
	divides    bool    // it has no inner loop, and divides or shifts its dividend
	dividend   num.Var
}

type clauseCode struct {
	steps []step
	born  []chc.Var // in its arguments
}

// A step is a literal, the variables that first occur in its expressions, and those that last do in it.
type step struct {
	*chc.Literal
	born, dead []chc.Var
}

type edge struct {
	index  int
	back   bool // to the head of a loop, from within it
	reread bool // into a loop, so it is read on each round
}

func (s *solver) compile(p *procedure) *code {
	if p.code != nil {
		return p.code
	}
	c := &code{vars: splitSentinels(p.Proc), blocks: make([]blockCode, len(p.Blocks))}
	for i, slot := range firstSlots(p.NumIn + p.NumOut)[p.NumIn:] {
		c.resultSplits = appendSplit(c.resultSplits, slot, &p.Vars[p.NumIn+i])
	}
	lives := lives{proc: p.Proc, seen: make([]int, len(p.Vars))}
	successors := make([][]int, len(p.Blocks))
	for i, b := range p.Blocks {
		bc := &c.blocks[i]
		lives.plan(b, bc)
		for j, slot := range firstSlots(len(b.Params)) {
			bc.splits = appendSplit(bc.splits, slot, &c.vars[b.Params[j]])
		}
		bc.firstEdge, c.edges = c.edges, c.edges+len(b.Clauses)
		c.size += len(bc.shared)
		for j, clause := range b.Clauses {
			if c.size += 1 + len(bc.clauses[j].steps); clause.Next >= 0 {
				successors[i] = append(successors[i], clause.Next)
			}
		}
	}
	if len(p.Blocks) > 0 {
		c.order = graph.Order(len(p.Blocks), func(i int) []int { return successors[i] })
		c.link(p.Proc)
	}
	p.code = c
	return c
}

// link gives each block its incoming edges, and each loop its thresholds and its phases.
func (c *code) link(p *chc.Proc) {
	type span struct{ first, end int }
	place, loop := make([]int, len(c.blocks)), make([]span, len(c.blocks)) // loop is the innermost
	var reached []int
	var guards *guardIndex
	var visit func([]graph.Element)
	visit = func(elements []graph.Element) {
		for i := range elements {
			e := &elements[i]
			place[e.Node], reached = len(reached), append(reached, e.Node)
			if e.Height == 0 {
				continue
			}
			visit(e.Body)
			members := span{place[e.Node], len(reached)}
			loop[e.Node] = members
			for _, inner := range e.Body {
				if inner.Height == 0 {
					loop[inner.Node] = members
				}
			}
			if guards == nil {
				guards = indexGuards(p)
			}
			head := &c.blocks[e.Node]
			head.thresholds = guards.thresholds(p.Blocks[e.Node].Params, reached[members.first:])
			for _, v := range p.Blocks[e.Node].Params {
				head.decls = append(head.decls, p.Vars[v])
			}
			if e.Height == 1 {
				head.dividend, head.divides = findDividend(p, reached[members.first:])
			}
			head.setPhase(cmp.Or(endlessPhase(p, reached[members.first:]), guards.phase(p, reached[members.first:])))
		}
	}
	visit(c.order)
	for _, from := range reached {
		for i, clause := range p.Blocks[from].Clauses {
			if to := clause.Next; to >= 0 {
				in := edge{index: c.blocks[from].firstEdge + i, back: place[to] <= place[from]}
				in.reread = loop[to].end > 0 && place[from] < loop[to].first
				c.blocks[to].incoming = append(c.blocks[to].incoming, in)
			}
		}
	}
}

func (head *blockCode) setPhase(sp *split) {
	if head.phase = sp; sp != nil && !slices.Contains(head.splits, *sp) {
		head.phased = append(slices.Clip(head.splits), *sp)
		head.thresholds[sp.slot] = append(head.thresholds[sp.slot], num.Interval{Lo: sp.pivot, Hi: sp.pivot.Plus(-1)})
	}
}

// splitsAt returns what keeps states apart at a block.
func (r *run) splitsAt(block int) []split {
	b := &r.proc.code.blocks[block]
	if b.phased != nil && r.effort != quick {
		return b.phased
	}
	return b.splits
}

// lives finds where variables are first and last used.
type lives struct {
	proc  *chc.Proc
	seen  []int // the mark with which each variable was last seen
	mark  int
	since int       // marks from here on count as seen, besides mark
	store []chc.Var // shared by the lists that it returns
}

func (l *lives) restart() {
	l.mark++
	l.since = l.mark
}

// note adds to the list in the making the variables that it has not yet seen.
func (l *lives) note(vars ...chc.Var) {
	for _, v := range vars {
		if v != chc.NoVar && l.seen[v] != l.mark && l.seen[v] != l.since {
			l.seen[v], l.store = l.mark, append(l.store, v)
		}
	}
}

func (l *lives) noteExpr(e *chc.Expr) {
	e.Walk(func(e *chc.Expr) {
		if e.Op == chc.Variable {
			l.note(e.Var)
		}
	})
}

func (l *lives) noteResults(lit *chc.Literal) {
	if l.note(lit.Outs...); lit.Kind == chc.Let {
		l.note(lit.Var)
	}
}

func (l *lives) take() []chc.Var {
	list := l.store
	l.store = l.store[len(list):]
	return list[:len(list):len(list)]
}

func (l *lives) steps(literals []*chc.Literal) []step {
	steps := make([]step, len(literals))
	for i, lit := range literals {
		lit.Exprs(l.noteExpr)
		steps[i] = step{Literal: lit, born: l.take()}
		l.noteResults(lit)
		l.take()
	}
	return steps
}

func (l *lives) plan(b *chc.Block, bc *blockCode) {
	shared := b.Shared()
	l.restart()
	l.note(b.Params...)
	l.take()
	bc.shared = l.steps(b.Clauses[0].Body[:shared])
	bc.clauses = make([]clauseCode, len(b.Clauses))
	for i, c := range b.Clauses {
		l.mark++
		bc.clauses[i].steps = l.steps(c.Body[shared:])
		for _, arg := range c.Args {
			l.noteExpr(arg)
		}
		bc.clauses[i].born = l.take()
	}

	// Backwards. What a clause's own literals leave behind goes with its projection.
	l.restart()
	for _, c := range b.Clauses {
		for _, lit := range c.Body[shared:] {
			lit.Exprs(l.noteExpr)
			l.noteResults(lit)
		}
		for _, arg := range c.Args {
			l.noteExpr(arg)
		}
		for v := 0; c.Next == chc.Return && v < l.proc.NumIn; v++ {
			l.note(chc.Var(v))
		}
	}
	l.take()
	for i := shared - 1; i >= 0; i-- {
		bc.shared[i].Exprs(l.noteExpr)
		l.noteResults(bc.shared[i].Literal)
		bc.shared[i].dead = l.take()
	}
}
