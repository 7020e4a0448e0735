package fixpoint

// This file solves the blocks of one procedure, in weak topological order.
//
// Blocks are tail calls, so they need call patterns only: the states on their
// incoming edges, and at the head of a loop its invariant. Each visit of a
// block replaces what the last one recorded, and an outermost loop is left only after a
// round that finds all its heads stable. So what remains at the end was all seen in
// a fixpoint, and nothing stale is reported.

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/graph"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// A run is one pass over a procedure's body.
type run struct {
	*solver
	entry *entry
	proc  *procedure

	edges  [][]domains.State // a returning clause has an edge too
	blocks []blockState
	seen   *blockState // of the block being solved

	unrolling bool // a visit of a block adds to the last one, rather than replacing it
	sweeping  bool // the outermost loop will go round again if unstable is set
	unstable  bool // an inner loop was left before its head was stable

	sc, forked transfer.Scope
	splits     []split
	slots      []num.Var
}

type blockState struct {
	records
	snapshots []Snapshot
	head      variants
}

// solveBody returns the states in which e's procedure returns, when called in start.
func (s *solver) solveBody(e *entry, start domains.State) []domains.State {
	p := e.proc
	c := p.code
	if len(p.Blocks) == 0 {
		exit := s.top(p.Vars[:p.NumIn+p.NumOut])
		exit.Extend(start, firstSlots(p.NumIn))
		return []domains.State{exit}
	}
	r := s.newRun(e)
	r.slots = r.slots[:0]
	for _, v := range p.Blocks[0].Params {
		r.slots = append(r.slots, num.Var(v))
	}
	r.solveBlock(0, []domains.State{start.Project(r.slots)})
	r.solveElements(c.order[1:], true)

	var exits []domains.State
	for i, b := range p.Blocks {
		e.records.add(&r.blocks[i].records)
		e.Snapshots = append(e.Snapshots, r.blocks[i].snapshots...)
		releaseAll(r.blocks[i].head.states)
		for j, clause := range b.Clauses {
			if states := r.edges[c.blocks[i].firstEdge+j]; clause.Next == chc.Return {
				exits = append(exits, states...)
			} else {
				releaseAll(states)
			}
		}
	}
	for i := 0; i < len(exits) && len(p.Assertions) > 0; i++ {
		exits[i].Extend(start, firstSlots(p.NumIn)) // an assertion may name an input that the blocks dropped
	}
	e.inexact = e.inexact || r.sc.Inexact > 0
	s.spareRuns = append(s.spareRuns, r)
	return exits
}

func (s *solver) newRun(e *entry) *run {
	r := &run{solver: s}
	if n := len(s.spareRuns); n > 0 {
		r, s.spareRuns = s.spareRuns[n-1], s.spareRuns[:n-1]
	}
	r.entry, r.proc = e, e.proc
	r.sc.Host, r.sc.Ideal, r.sc.Inexact = s, s.Ideal, 0
	r.edges, r.blocks = resize(r.edges, e.proc.code.edges), resize(r.blocks, len(e.proc.Blocks))
	for i := range r.edges {
		r.edges[i] = r.edges[i][:0]
	}
	for i := range r.blocks {
		b := &r.blocks[i]
		*b = blockState{records: records{b.tests[:0], b.calls[:0]}}
	}
	return r
}

func resize[T any](list []T, n int) []T {
	if list = list[:cap(list)]; len(list) < n {
		list = append(list, make([]T, n-len(list))...)
	}
	return list[:n]
}

func (r *run) solveElements(elements []graph.Element, outermost bool) {
	for i := range elements {
		if e := &elements[i]; e.Height > 0 {
			r.solveLoop(e, outermost)
		} else {
			r.solveBlock(e.Node, r.merged(e.Node, r.arrivals(nil, e.Node, false)))
		}
	}
}

// arrivals appends to states those on the forward edges, or else the back edges, into a block.
func (r *run) arrivals(states []domains.State, block int, back bool) []domains.State {
	for _, in := range r.proc.code.blocks[block].incoming {
		switch on := r.edges[in.index]; {
		case in.back != back:
		case in.reread:
			states = appendClones(states, on)
		default:
			states, r.edges[in.index] = append(states, on...), on[:0]
		}
	}
	return states
}

func (r *run) merged(block int, states []domains.State) []domains.State {
	before := len(states)
	switch {
	case r.effort == probing:
		return sample(states, r.splitsAt(block))
	case r.effort != quick && before <= maxAtBlock:
		return states
	}
	states = merge(states, r.splitsAt(block), maxAtBlock)
	r.sc.Inexact += before - len(states)
	return states
}

// solveBlock takes over the states in which a block is called, and sets its outgoing edges.
func (r *run) solveBlock(index int, states []domains.State) {
	block, code := r.proc.Blocks[index], &r.proc.code.blocks[index]
	r.seen = &r.blocks[index]
	if !r.unrolling {
		r.seen.records.reset()
		r.seen.snapshots = nil
	}
	r.sc.Clear()
	for i, v := range block.Params {
		r.sc.Bind(v, num.Var(i))
	}
	states = r.solveSteps(states, code.shared)
	r.forked.CopyFrom(&r.sc)
	var buffer [maxInClause]domains.State
	for i := range block.Clauses {
		own := states
		if i < len(block.Clauses)-1 {
			own = appendClones(buffer[:0], states)
		}
		r.sc.CopyFrom(&r.forked)
		own = r.solveSteps(own, code.clauses[i].steps)
		out := &r.edges[code.firstEdge+i]
		if !r.unrolling {
			releaseAll(*out)
			*out = (*out)[:0]
		}
		if len(own) > 0 {
			r.bindNew(own, code.clauses[i].born)
			*out = r.project(*out, own, &block.Clauses[i])
		}
	}
}

// project takes over the states at the end of a clause, and appends to out what they pass on.
func (r *run) project(out, states []domains.State, c *chc.Clause) []domains.State {
	p, slots := r.proc, r.slots[:0]
	r.charge(len(states))
	r.step(len(states))
	switch c.Next {
	case chc.Fail:
		r.entry.partial = true
		releaseAll(states)
		return out
	case chc.Return:
		for v := range chc.Var(p.NumIn) {
			slot, ok := r.sc.Lookup(v)
			if !ok {
				slot = r.sc.New(states, p.Vars[v].Type)
			}
			slots = append(slots, slot)
		}
		for i, arg := range c.Args {
			states, slots = r.pass(states, slots, arg, p.Vars[p.NumIn+i].Type)
		}
	default:
		for i, v := range p.Blocks[c.Next].Params {
			states, slots = r.pass(states, slots, c.Args[i], p.Vars[v].Type)
		}
	}
	for _, state := range states {
		if passed := state.Project(slots); passed.IsBottom() {
			passed.Release()
		} else {
			out = append(out, passed)
		}
		state.Release()
	}
	r.slots = slots
	return out
}
