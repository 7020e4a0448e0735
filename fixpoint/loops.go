package fixpoint

// This file finds the invariant of a loop, or else follows a short loop to its end.

import (
	"slices"

	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/graph"
)

// restartHeight is the height up to which a loop is solved afresh each time
// it is entered. Above it a loop resumes, or cost would be exponential in depth.
const restartHeight = 2

// sweepHeight is the height above which an inner loop goes round only once
// for each round of the outermost, or cost would be quadratic in depth.
const sweepHeight = 6

func (r *run) solveLoop(loop *graph.Element, outermost bool) {
	code, head := &r.proc.code.blocks[loop.Node], &r.blocks[loop.Node].head
	if r.effort == probing {
		releaseAll(r.solveRound(loop, r.atHead(loop, false)))
		return
	}
	restart := outermost || loop.Height <= restartHeight
	if restart {
		releaseAll(head.states)
		*head = variants{}
	}
	entering := r.atHead(loop, false)
	r.sc.Inexact++
	if code.divides && r.unroll(loop, code.dividend, cloneAll(entering)) {
		releaseAll(entering)
		return
	}
	for _, state := range entering {
		head.add(state, r.splitsAt(loop.Node), false, nil)
	}
	if entering = append(entering, r.ascend(loop, outermost)...); restart && head.widened {
		r.narrow(loop, r.merged(loop.Node, entering))
	} else {
		releaseAll(entering)
	}
}

// ascend goes round a loop until its head covers the states that come back, and returns those.
func (r *run) ascend(loop *graph.Element, outermost bool) []domains.State {
	code, head := &r.proc.code.blocks[loop.Node], &r.blocks[loop.Node].head
	for {
		if outermost {
			r.sweeping, r.unstable = true, false
		}
		again := r.solveRound(loop, cloneAll(head.states))
		r.sweeping = r.sweeping && !outermost
		switch {
		case !head.covers(again, r.splitsAt(loop.Node)):
			head.widen(r.solver, again, r.splitsAt(loop.Node), code.decls, code.thresholds)
			if r.sweeping && loop.Height > sweepHeight {
				r.unstable = true
				return nil
			}
		case outermost && r.unstable:
			releaseAll(again)
		default:
			return again
		}
	}
}

// solveRound goes once round a loop, and returns the states that come back to its head.
func (r *run) solveRound(loop *graph.Element, states []domains.State) []domains.State {
	r.solveBlock(loop.Node, states)
	r.solveElements(loop.Body, false)
	return r.atHead(loop, true)
}

// atHead returns the states that enter a loop, or else that come back to its head.
func (r *run) atHead(loop *graph.Element, back bool) []domains.State {
	states := r.merged(loop.Node, r.arrivals(nil, loop.Node, back))
	if phase := r.proc.code.blocks[loop.Node].phase; phase != nil && r.effort != quick {
		return phase.cut(states)
	}
	return states
}

// narrow goes round a stable loop once more, if the states that reach its head say more than the head does.
func (r *run) narrow(loop *graph.Element, states []domains.State) {
	head := r.blocks[loop.Node].head.states
	if len(head) == 1 {
		closed := head[0].Clone()
		defer closed.Release()
		if slices.ContainsFunc(states, closed.Leq) {
			releaseAll(states)
			return
		}
		for _, state := range states {
			state.Extend(closed, firstSlots(len(r.proc.Blocks[loop.Node].Params)))
		}
	}
	releaseAll(r.solveRound(loop, withoutBottoms(states)))
}

// unroll follows a loop round by round, for as long as each takes a bit off its dividend: that
// is how a buffer is known to have room for all the digits of a number. It reports whether
// the loop came to an end. If so, its blocks hold the records and exits of all the rounds.
func (r *run) unroll(loop *graph.Element, dividend num.Var, states []domains.State) bool {
	const unlimited = 128
	defer func() { r.unrolling = false }()
	for width := uint(unlimited); width == unlimited || len(states) > 0; { // even with no state, it may be entered from the side
		var size num.Int
		for _, state := range states {
			values := span(state, dividend)
			size = num.Max(size, num.Max(values.Lo.Abs(), values.Hi.Abs()))
		}
		if size.BitLen() >= width || r.limit-r.steps < baseBudget/2 {
			releaseAll(states)
			return false
		}
		r.unrolling = width < unlimited
		width, states = size.BitLen(), r.solveRound(loop, states)
	}
	if r.unrolling { // a call that is doomed in one round may return in another
		loop.Walk(func(block int) {
			b := &r.blocks[block]
			b.calls = slices.DeleteFunc(b.calls, func(c callRecord) bool { return c.doomed })
		})
	}
	return true
}
