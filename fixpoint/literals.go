package fixpoint

// This file solves the literals of a clause.

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// maxBound leaves a state room for arguments and temporaries. Past it a variable is forgotten.
const maxBound = domains.MaxVars * 10 / 16

// solveSteps takes over states, and returns those that come through the steps.
func (r *run) solveSteps(states []domains.State, steps []step) []domains.State {
	for i := 0; i < len(steps) && len(states) > 0; i++ {
		st := &steps[i]
		r.charge(len(states))
		r.step(len(states))
		r.bindNew(states, st.born)
		switch st.Kind {
		case chc.Assume:
			states = r.sc.Assume(states, st.Expr, true)
		case chc.Let:
			slot := r.sc.New(states, r.proc.Vars[st.Var].Type)
			states = r.sc.Assign(states, slot, st.Expr)
			r.sc.Bind(st.Var, slot)
		case chc.Test:
			if st.Site == chc.NoSite && len(st.Args) > 0 && !r.entry.successOnly {
				r.snapshot(states, st.Literal)
			}
			describe := func(state domains.State) domains.State { return r.describe(state, st.Args) }
			states = r.check(&r.sc, states, st.Literal, st.Expr, st.Status, st.Site, describe)
		default:
			states = r.solveCall(states, st.Literal)
		}
		for _, v := range st.dead {
			r.sc.Unbind(states, v)
		}
		for len(r.sc.Vars) > maxBound {
			r.sc.Unbind(states, r.victim(steps[i+1:]))
			r.entry.crowded = true
		}
		states = r.mergeInClause(states)
	}
	return states
}

// victim returns a variable to forget: the oldest that the next steps do not use.
func (r *run) victim(next []step) chc.Var {
	const lookahead = 8
	soon := map[chc.Var]bool{}
	for _, st := range next[:min(len(next), lookahead)] {
		st.Exprs(func(e *chc.Expr) {
			e.Walk(func(e *chc.Expr) { soon[e.Var] = soon[e.Var] || e.Op == chc.Variable })
		})
	}
	return r.sc.Vars[max(slices.IndexFunc(r.sc.Vars, func(v chc.Var) bool { return !soon[v] }), 0)]
}

func (r *run) bindNew(states []domains.State, vars []chc.Var) {
	for _, v := range vars {
		if len(r.sc.Vars) < maxBound+4 {
			r.sc.Bind(v, r.sc.New(states, r.proc.Vars[v].Type))
		} else {
			r.entry.crowded = true
		}
	}
}

func (r *run) mergeInClause(states []domains.State) []domains.State {
	live := withoutBottoms(states)
	if len(live) < 2 || r.effort != quick && len(live) <= maxInClause {
		return live
	}
	r.splits = r.splits[:0]
	for i, v := range r.sc.Vars {
		r.splits = appendSplit(r.splits, r.sc.Slots[i], &r.proc.code.vars[v])
	}
	states = merge(live, r.splits, maxInClause)
	r.sc.Inexact += len(live) - len(states)
	return states
}

// check records how cond fares in states, and then assumes it if its status allows.
func (r *run) check(sc *transfer.Scope, states []domains.State, l *chc.Literal, cond *chc.Expr, status chc.Status, site chc.Site,
	describe func(domains.State) domains.State) []domains.State {
	if !r.asks(r.proc, site) {
		if status == chc.Sample {
			return states
		}
		r.entry.partial = true
		return sc.Assume(states, cond, true)
	}
	v := Verdict{MayPass: true, source: source{literal: l}}
	if r.entry.successOnly || r.effort == probing {
		describe = nil
	}
	if site != chc.NoSite {
		test(sc, &v, states, cond, describe)
	}
	switch {
	case site != chc.NoSite && !v.MayFail:
	case status == chc.Sample:
		v.MayPass = slices.ContainsFunc(states, func(state domains.State) bool { return sc.Possible(state, cond, true) })
	default:
		r.entry.partial = true
		states = sc.Assume(states, cond, true)
		v.MayPass = len(states) > 0
	}
	if site != chc.NoSite && !r.entry.successOnly {
		if v.MayFail && r.entry.crowded {
			v.limit = tooManyVariables
		}
		r.seen.tests = append(r.seen.tests, testRecord{site, v})
	}
	return states
}

// describe returns what state knows of the operands.
func (r *run) describe(state domains.State, operands []*chc.Expr) domains.State {
	const maxOperands = 16
	states, inexact := []domains.State{state.Clone()}, r.sc.Inexact
	slots := make([]num.Var, 0, maxOperands)
	for _, e := range operands[:min(len(operands), maxOperands)] {
		states, slots = r.pass(states, slots, e, e.Type)
	}
	r.freeUnbound(nil, slots)
	if r.sc.Inexact = inexact; len(states) == 0 {
		return r.joinAll(nil, nil)
	}
	all := r.joinAll(states, nil)
	defer all.Release()
	return all.Project(slots)
}

// pass appends to slots one of type t that equals e, or that has any value if e is nil.
func (r *run) pass(states []domains.State, slots []num.Var, e *chc.Expr, t chc.Type) ([]domains.State, []num.Var) {
	if e != nil && e.Op == chc.Variable && e.Type == t {
		if slot, ok := r.sc.Lookup(e.Var); ok && !slices.Contains(slots, slot) {
			return states, append(slots, slot)
		}
	}
	slot := r.sc.New(states, t)
	if e != nil {
		states = r.sc.Assign(states, slot, e)
	}
	return states, append(slots, slot)
}

// freeUnbound frees the slots that pass made.
func (r *run) freeUnbound(states []domains.State, slots []num.Var) {
	for _, slot := range slots {
		if !slices.Contains(r.sc.Slots, slot) {
			r.sc.Free(states, slot)
		}
	}
}

func (r *run) solveCall(states []domains.State, l *chc.Literal) []domains.State {
	callee := r.procs[l.Callee]
	slots := make([]num.Var, 0, callee.NumIn+callee.NumOut)
	for i, arg := range l.Args {
		states, slots = r.pass(states, slots, arg, callee.Vars[i].Type)
	}
	for _, status := range [...]chc.Status{chc.Trust, chc.Check, chc.Sample} {
		if cond := callee.Requires[status]; cond != nil && len(states) > 0 {
			// A spawned call tests its precondition too late to stop the caller.
			effective := status
			if l.Kind == chc.Spawn {
				effective = chc.Sample
			}
			describe := func(state domains.State) domains.State { return state.Project(slots) }
			states = r.check(r.sc.Callee(slots), states, l, cond, effective, l.Duties[status], describe)
		}
	}
	if !r.entry.successOnly && (callee.gainsByContexts || callee.group == r.proc.group && !callee.open) {
		for _, state := range states {
			r.seen.calls = append(r.seen.calls, callRecord{literal: l, pattern: state.Project(slots)})
		}
	}
	if l.Kind == chc.Call && len(states) > 0 {
		states, slots = r.await(states, l, slots)
	}
	r.freeUnbound(states, slots)
	return states
}

// await returns the states in which a call has returned, and the slots of its inputs and outputs.
func (r *run) await(states []domains.State, l *chc.Literal, slots []num.Var) ([]domains.State, []num.Var) {
	callee, wantsOutputs := r.procs[l.Callee], false
	for i, v := range l.Outs {
		slot, bound := r.sc.Lookup(v)
		switch {
		case v == chc.NoVar:
			slot = r.sc.New(states, callee.Vars[callee.NumIn+i].Type)
		case !bound:
			slot = r.sc.New(states, r.proc.Vars[v].Type)
			r.sc.Bind(v, slot)
		}
		slots, wantsOutputs = append(slots, slot), wantsOutputs || v != chc.NoVar
	}
	var contract *transfer.Scope
	if len(callee.Assertions) > 0 {
		contract = r.sc.Callee(slots)
		r.sc.Inexact++
		r.entry.partial = r.entry.partial || !callee.Imported
	}
	if callee.cheap[r.effort] && wantsOutputs {
		r.sc.Inexact++
	}
	var out []domains.State
	var doomed []callRecord
	for _, state := range states {
		if contract != nil && r.replacesSuccess(contract, callee, state) {
			out = append(out, state)
			continue
		}
		var before domains.State
		if len(out) == 0 && r.mayHaveFatalCalls(callee) && (r.proc.general == nil || r.blaming) && !r.entry.successOnly {
			before = state.Clone()
		}
		if out = r.extend(out, callee, state, slots, wantsOutputs && !r.replacesCall(callee)); before != nil {
			if len(out) == 0 {
				doomed = append(doomed, callRecord{literal: l, pattern: before.Project(slots[:callee.NumIn]), doomed: true})
			}
			before.Release()
		}
	}
	if len(out) == 0 {
		r.seen.calls = append(r.seen.calls, doomed...)
	} else if contract != nil {
		out = applySuccess(contract, callee, chc.Check, applySuccess(contract, callee, chc.Trust, out))
	}
	return out, slots
}

// extend takes over the state at a call, and appends to out its meets with the callee's success patterns.
func (s *solver) extend(out []domains.State, callee *procedure, state domains.State, slots []num.Var, wantsOutputs bool) []domains.State {
	var pattern domains.State
	e := s.generalize(callee, wantsOutputs, func() domains.State {
		pattern = state.Project(slots[:callee.NumIn])
		return pattern
	})
	if pattern != nil {
		pattern.Release()
	}
	if e == nil || e.vacuous {
		return append(out, state)
	}
	if e.partial {
		s.stack[len(s.stack)-1].partial = true
	}
	return meet(out, state, e, slots)
}

// meet takes over state, and appends to out its meet with each of e's success patterns.
func meet(out []domains.State, state domains.State, e *entry, slots []num.Var) []domains.State {
	if len(e.Success) == 0 {
		state.Release()
	}
	for i, success := range e.Success {
		met := state
		if i < len(e.Success)-1 {
			met = state.Clone()
		}
		if met.Extend(success, slots); met.IsBottom() {
			met.Release()
		} else {
			out = append(out, met)
		}
	}
	return out
}

func (r *run) snapshot(states []domains.State, l *chc.Literal) {
	all := r.joinAll(cloneAll(states), nil)
	known := r.describe(all, l.Args)
	if i := slices.IndexFunc(r.seen.snapshots, func(s Snapshot) bool { return s.Literal == l }); i >= 0 {
		r.seen.snapshots[i].State.Join(known)
	} else {
		r.seen.snapshots = append(r.seen.snapshots, Snapshot{l, known})
	}
}
