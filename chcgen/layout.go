package chcgen

// This file gives each block its parameters, and joins blocks where no fact is lost by it.

import (
	"fmt"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
)

// Limits on the parameters of a block. A variable that does not fit may have any value from there on.
const (
	maxPhis   = 14
	maxParams = 26
)

// A node is a block's literals, and the ways out of it.
type node struct {
	body  []*chc.Literal
	tail  []*chc.Literal // definitions to follow the literals of any edge that needs them
	edges []edge

	live     []*variable // on entry
	params   []*variable
	defines  bool // it mentions a variable of its own
	incoming int
	number   int // in the procedure, or 0
}

type edge struct {
	literals []*chc.Literal
	facts    []*chc.Literal // of the arguments
	to       *block
	exit     int // chc.Return or chc.Fail, if to is nil
	args     []*chc.Expr
}

func (f *function) layOut(variables []*variable) {
	loops := f.innermostLoops()
	for _, v := range variables {
		v.home = homeOf(v, loops)
	}
	// Where there is not room for all, those with short lives come first.
	const longLife = 4
	life := func(v *variable) int { return min(v.users[len(v.users)-1].order-v.home.order, longLife) }
	slices.SortStableFunc(variables, func(a, b *variable) int { return life(a) - life(b) })
	for _, v := range variables {
		markLive(v)
	}
	blocks := slices.DeleteFunc(slices.Clone(f.blocks), func(b *block) bool { return !b.matters })
	for _, b := range blocks {
		f.chooseParams(b)
	}
	needed := make([]int, len(f.routine.Proc.Vars))
	for _, b := range blocks {
		for i := range b.edges {
			f.finishEdge(b, &b.edges[i], needed, 2*b.order+i+1)
		}
	}
	for _, b := range slices.Backward(blocks) {
		b.skipEmptySuccessors()
	}
	blocks[0].countIncoming()
	f.writeBlocks(blocks)
	f.noteLimits(blocks)
}

var noRoom = fmt.Sprintf("the analysis carries at most %d variables into a loop or past a branch, of which %d may change", maxParams, maxPhis)

// noteLimits marks the checks that need a variable for which there was no room.
func (f *function) noteLimits(blocks []*block) {
	const maxDepth = 4
	var isCrowded func(t *term, depth int) bool
	isCrowded = func(t *term, depth int) bool {
		return t != nil && depth < maxDepth && (t.crowded || isCrowded(t.x, depth+1) || isCrowded(t.y, depth+1))
	}
	for _, b := range blocks {
		for _, s := range b.steps {
			if !s.kept || s.test == nil || s.test.id == chc.NoSite {
				continue
			}
			if slices.ContainsFunc(s.test.needs, func(t *term) bool { return isCrowded(t, 0) }) {
				f.unit.Checks[s.test.id].Limit = noRoom
			}
		}
	}
}

// homeOf returns the block where v's life starts. A leaf that nothing binds need not live before its first use.
func homeOf(v *variable, loops []int) *block {
	def, first := v.term.at.block, v.users[0]
	if loops[first.order] > def.order || slices.ContainsFunc(v.users, func(b *block) bool { return !first.dominates(b) }) {
		return def
	}
	return first
}

// markLive makes v live on the paths from its definition to its users.
func markLive(v *variable) {
	def := v.home
	var stack []*block
	enter := func(b *block) {
		switch {
		case b == nil || b == def || len(b.live) > 0 && b.live[len(b.live)-1] == v:
		case len(b.live)+len(b.phis) >= maxParams:
			v.term.crowded = true
		default:
			b.live, stack = append(b.live, v), append(stack, b)
		}
	}
	for _, user := range v.users {
		user.defines = user.defines || user == def
		enter(user)
	}
	for len(stack) > 0 {
		b := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, pred := range b.preds {
			enter(pred)
		}
	}
}

// chooseParams keeps the live variables of which something may be known on entering b.
func (f *function) chooseParams(b *block) {
	for _, phi := range b.phis {
		b.params = append(b.params, phi.bound)
	}
	for _, v := range b.live {
		first := v.users[0].order
		if first < b.order && slices.ContainsFunc(b.preds, func(pred *block) bool { return pred != nil && pred.knows(v) }) ||
			b.loopEnd > 0 && first <= b.loopEnd {
			b.params = append(b.params, v)
		}
	}
	if b == f.entry.block {
		for _, input := range f.inputs {
			b.params = append(b.params, input.bound)
		}
	}
}

func (b *block) knows(v *variable) bool {
	_, mentions := slices.BinarySearchFunc(v.users, b, func(a, b *block) int { return a.order - b.order })
	return mentions || slices.Contains(b.params, v)
}

// finishEdge adds the arguments that are not phis, and the definitions that the arguments need.
func (f *function) finishEdge(b *block, e *edge, needed []int, mark int) {
	if e.to == nil {
		if e.exit == chc.Return && e.args == nil {
			e.args = make([]*chc.Expr, len(f.outputs))
		}
		if len(b.succs) > 0 && (e.exit == chc.Return || !f.isSmall()) {
			e.literals = nil
		}
		return
	}
	for _, v := range e.to.params[len(e.to.phis):] {
		var arg *chc.Expr
		if b.knows(v) {
			arg = v.ref
		}
		e.args = append(e.args, arg)
	}
	if len(b.tail) > 0 {
		need := func(e *chc.Expr) {
			e.Walk(func(e *chc.Expr) {
				if e.Op == chc.Variable {
					needed[e.Var] = mark
				}
			})
		}
		for _, arg := range e.args {
			need(arg)
		}
		for _, l := range e.facts {
			need(l.Expr)
		}
		var tail []*chc.Literal
		for _, l := range slices.Backward(b.tail) {
			if l.Kind != chc.Let || needed[l.Var] == mark {
				need(l.Expr)
				tail = append(tail, l)
			}
		}
		slices.Reverse(tail)
		e.literals = append(e.literals, tail...)
	}
	e.literals = append(e.literals, e.facts...)
}

// isEmpty reports whether b does no more than choose where to go.
func (b *block) isEmpty() bool {
	return len(b.body) == 0 && len(b.phis) == 0 && !b.defines && b.loopEnd == 0 &&
		!slices.ContainsFunc(b.edges, func(e edge) bool { return len(e.literals) > 0 })
}

func (b *block) skipEmptySuccessors() {
	const maxEdges = 3
	var edges []edge
	add := func(e edge) {
		same := func(other edge) bool {
			return other.to == e.to && other.exit == e.exit && slices.Equal(other.args, e.args)
		}
		if i := slices.IndexFunc(edges, same); i >= 0 && onlyAssumes(e.literals) && onlyAssumes(edges[i].literals) && e.facts == nil {
			edges[i].literals = nil // the two cases would only be joined again
		} else {
			edges = append(edges, e)
		}
	}
	for _, e := range b.edges {
		to := e.to
		if to == nil || to.order <= b.order || !to.isEmpty() || len(to.edges) > 1 && (len(e.literals) > 0 || len(to.edges) > maxEdges) {
			add(e)
			continue
		}
		for _, next := range to.edges {
			next.literals = e.literals
			add(next)
		}
	}
	b.edges = edges
}

func onlyAssumes(literals []*chc.Literal) bool {
	return !slices.ContainsFunc(literals, func(l *chc.Literal) bool { return l.Kind != chc.Assume })
}

func (b *block) countIncoming() {
	for stack := []*block{b}; len(stack) > 0; {
		b, stack = stack[len(stack)-1], stack[:len(stack)-1]
		for _, e := range b.edges {
			if e.to != nil {
				if e.to.incoming++; e.to.incoming == 1 {
					stack = append(stack, e.to)
				}
			}
		}
	}
}

// absorbSuccessors continues b's clauses into the blocks that only they lead to.
func (b *block) absorbSuccessors() {
	const maxOwnLiterals = 6 // only those that clauses share are rid of dead variables as they go
	private := func(e edge) bool {
		return e.to != nil && e.to.incoming == 1 && len(e.to.phis) == 0 && e.to.loopEnd == 0
	}
	for len(b.edges) == 1 && private(b.edges[0]) {
		next := b.edges[0].to
		b.body = append(append(b.body, b.edges[0].literals...), next.body...)
		b.edges, next.incoming = next.edges, 0
	}
	for i := range b.edges {
		for e := &b.edges[i]; private(*e) && len(e.to.edges) == 1 && len(e.literals)+len(e.to.body) <= maxOwnLiterals; {
			next := e.to
			literals := slices.Concat(e.literals, next.body, next.edges[0].literals)
			*e, next.incoming = next.edges[0], 0
			e.literals = literals
		}
	}
}

func (f *function) writeBlocks(blocks []*block) {
	proc := f.routine.Proc
	var kept []*block
	for i, b := range blocks {
		if i == 0 || b.incoming > 0 {
			b.absorbSuccessors()
			b.number, kept = len(kept), append(kept, b)
		}
	}
	first := 0
	if f.effects.MayRecover(f.fn) || f.links.Opaque(f.fn) {
		// It may return at any time, with any results.
		start := chc.Clause{Next: 1}
		for _, v := range kept[0].params {
			start.Args = append(start.Args, v.ref)
		}
		anything := chc.Clause{Next: chc.Return, Args: make([]*chc.Expr, proc.NumOut)}
		proc.Blocks, first = []*chc.Block{{Params: varsOf(kept[0].params), Clauses: []chc.Clause{start, anything}}}, 1
	}
	for _, b := range kept {
		out := &chc.Block{Params: varsOf(b.params), Clauses: make([]chc.Clause, len(b.edges))}
		for i, e := range b.edges {
			out.Clauses[i] = chc.Clause{Body: slices.Concat(b.body, e.literals), Next: e.exit, Args: e.args}
			if e.to != nil {
				out.Clauses[i].Next = first + e.to.number
			}
		}
		proc.Blocks = append(proc.Blocks, out)
	}
}

func varsOf(variables []*variable) []chc.Var {
	vars := make([]chc.Var, len(variables))
	for i, v := range variables {
		vars[i] = v.ref.Var
	}
	return vars
}
