package fixpoint

// This file applies assertions, and tests them.
//
// Assuming a condition gives the meet with its over-approximation (λ⁺). A
// postcondition is assumed only in the part of a state where its precondition
// has been assumed, while the part where that may be false goes on unchanged.
// So it narrows the whole state exactly when that lies within the
// precondition's under-approximation (λ⁻).

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// applyCall takes over a call pattern, and returns the cases of it that meet p's preconditions.
func (s *solver) applyCall(p *procedure, call domains.State) []domains.State {
	const maxCases = 3
	if call.IsBottom() {
		return nil
	}
	cases := []domains.State{call}
	for _, status := range [...]chc.Status{chc.Trust, chc.Check} {
		if cond := p.Requires[status]; cond != nil {
			cases = s.scope(p.NumIn).Assume(cases, cond, true)
		}
	}
	if len(cases) > maxCases {
		return []domains.State{s.joinAll(cases, nil)}
	}
	return cases
}

// applySuccess narrows states, in which p has returned, by its assertions of one status.
func applySuccess(sc *transfer.Scope, p *procedure, status chc.Status, states []domains.State) []domains.State {
	for _, a := range p.Assertions {
		if a.Status == status {
			states = applyAssertion(sc, a, states)
		}
	}
	return states
}

func applyAssertion(sc *transfer.Scope, a chc.Assertion, states []domains.State) []domains.State {
	if a.Pre == nil {
		return sc.Assume(states, a.Post, true)
	}
	var out []domains.State
	for _, state := range states {
		inside := sc.Assume(sc.Assume([]domains.State{state.Clone()}, a.Pre, true), a.Post, true)
		out = append(append(out, inside...), sc.Assume([]domains.State{state}, a.Pre, false)...)
	}
	return sc.Limit(out)
}

// replacesCall reports whether, under speed-up, p's precondition stands for any call pattern.
func (s *solver) replacesCall(p *procedure) bool {
	return s.speedsUp(p) && (p.Requires[chc.Check] != nil || p.Requires[chc.Trust] != nil)
}

// replacesSuccess reports whether, under speed-up, a postcondition stands for p's success in state.
func (s *solver) replacesSuccess(sc *transfer.Scope, p *procedure, state domains.State) bool {
	return s.speedsUp(p) && slices.ContainsFunc(p.Assertions, func(a chc.Assertion) bool {
		return a.Status != chc.Sample && (a.Pre == nil || !sc.Possible(state, a.Pre, false))
	})
}

func (s *solver) speedsUp(p *procedure) bool {
	return s.Speedup || p.Speedup || len(s.stack) > 0 && s.stack[len(s.stack)-1].proc.Speedup
}

// leave tests the assertions in the states in which e's procedure returns, and makes a success pattern of those.
func (s *solver) leave(e *entry, exits []domains.State) []domains.State {
	p := e.proc
	if n := p.NumIn + p.NumOut; len(p.Assertions) > 0 {
		sc := s.scope(n)
		for _, status := range [...]chc.Status{chc.Trust, chc.Check, chc.Sample} {
			for i, a := range p.Assertions {
				if a.Status == status && len(exits) > 0 {
					s.testAssertion(e, sc, &p.Assertions[i], exits)
				}
			}
			if status == chc.Trust {
				exits = applySuccess(sc, p, chc.Trust, exits)
			}
		}
		if s.replacesSuccess(sc, p, e.Call) {
			releaseAll(exits)
			all := s.top(p.Vars[:n])
			all.Extend(e.Call, firstSlots(p.NumIn))
			exits = applySuccess(sc, p, chc.Trust, []domains.State{all})
		}
		exits = applySuccess(sc, p, chc.Check, exits)
	}
	before := len(exits)
	exits = merge(exits, p.code.resultSplits, maxSuccesses)
	if len(exits) == before {
		return exits
	}
	e.inexact = true
	for i := 0; i < len(exits) && len(p.Assertions) > 0; i++ { // a join may lose what held on both sides
		sc := s.scope(p.NumIn + p.NumOut)
		cases := applySuccess(sc, p, chc.Check, applySuccess(sc, p, chc.Trust, []domains.State{exits[i]}))
		exits[i] = s.joinAll(cases, p.Vars[:p.NumIn+p.NumOut])
	}
	return withoutBottoms(exits)
}

func (s *solver) testAssertion(e *entry, sc *transfer.Scope, a *chc.Assertion, exits []domains.State) {
	if a.Site == chc.NoSite || e.successOnly || !s.asks(e.proc, a.Site) {
		return
	}
	var states []domains.State
	for _, exit := range exits {
		if a.Pre == nil || !sc.Excludes(exit, a.Pre) { // or a contract with a line for each case would cost their square
			states = append(states, exit.Clone())
		}
	}
	if s.step(len(states)); a.Pre != nil {
		states = sc.Assume(states, a.Pre, true)
	}
	v := Verdict{source: source{assertion: a}}
	test(sc, &v, states, a.Post, func(state domains.State) domains.State { return state.Project(sc.Slots) })
	states = sc.Assume(states, a.Post, true)
	v.MayPass = len(states) > 0
	releaseAll(states)
	e.records.tests = append(e.records.tests, testRecord{a.Site, v})
}

// test notes in v which parts of cond may be false in states. The function
// describe, unless nil, projects a state onto what v.Known is about.
func test(sc *transfer.Scope, v *Verdict, states []domains.State, cond *chc.Expr, describe func(domains.State) domains.State) {
	var buffer [4]*chc.Expr
	conjuncts := cond.Conjuncts(buffer[:0])
	for _, state := range states {
		for i, c := range conjuncts {
			if sc.Possible(state, c, false) {
				v.MayFail, v.Unproved = true, v.Unproved|1<<min(i, 63)
			}
		}
	}
	for i := 0; v.MayFail && describe != nil && i < len(states); i++ {
		if known := describe(states[i]); v.Known == nil {
			v.Known = known
		} else {
			v.Known.Join(known)
			known.Release()
		}
	}
}

// Property implements transfer.Host.
func (s *solver) Property(state domains.State, callee *chc.Proc, slots []num.Var) []domains.State {
	s.step(1)
	p := s.procs[callee]
	busy := p.general == nil || slices.ContainsFunc(s.stack, func(e *entry) bool { return e.proc == p })
	if !busy && p.general.reason == "" && len(p.Blocks) > 0 && p.Requires[chc.Check] == nil && p.Requires[chc.Trust] == nil {
		call := state.Project(slots[:p.NumIn])
		defer call.Release()
		// A condition that is not run stops nothing, so a state where it would panic must go on.
		if e := s.variant(p, call); !e.partial {
			return meet(nil, state, e, slots)
		}
	}
	return []domains.State{state}
}
