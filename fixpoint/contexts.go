package fixpoint

// This file solves procedures for the calls that really occur, callers first.

import (
	"maps"
	"slices"

	"github.com/go-aivet/aivet/domains"
)

const (
	maxContexts    = 4
	contextsBudget = 1500 // steps that the contexts of one procedure should stay within
)

// solveContexts settles the contexts of a group whose callers are all settled.
func (s *solver) solveContexts(group []*procedure) {
	if group[0].recursive {
		s.solveCycle(group)
	} else if p := group[0]; !p.wantsContexts || s.replacesCall(p) {
		p.contexts = []*entry{s.widest(p)}
	} else {
		for _, call := range fewPatterns(p.calls, min(max(contextsBudget/(p.general.cost+1), 1), maxContexts)) {
			p.contexts = append(p.contexts, s.context(p, call))
		}
		if slices.Contains(p.contexts, p.at[s.effort].widest) {
			p.contexts = []*entry{s.widest(p)}
		}
	}
	for _, p := range group {
		for _, e := range p.contexts {
			s.passDown(e, func(callee *procedure, call domains.State) {
				if callee.group != p.group {
					callee.calls = append(callee.calls, call)
				}
			})
		}
		p.calls = nil
	}
}

// context returns an entry that covers a call pattern.
func (s *solver) context(p *procedure, call domains.State) *entry {
	if p.general.Call.Leq(call) {
		return s.widest(p)
	}
	kept := &p.at[s.effort]
	i := slices.IndexFunc(kept.contexts, func(e *entry) bool { return s.answers(e) && equivalent(e.pattern, call) })
	if i < 0 {
		e := s.attempt(p, call)
		e.pattern, e.asked = call, maps.Clone(p.doubted)
		i, kept.contexts = len(kept.contexts), append(kept.contexts, e)
	}
	if e := kept.contexts[i]; e.reason == "" {
		return e
	}
	return s.widest(p)
}

// widest returns p's entry for all calls, at the effort in force.
func (s *solver) widest(p *procedure) *entry {
	kept := &p.at[s.effort]
	if kept.widest != nil && (kept.widest == p.general || s.answers(kept.widest)) {
		return kept.widest
	}
	if kept.widest = p.general; s.refining() && p.general.reason == "" {
		if e := s.attempt(p, nil); e.reason == "" {
			kept.widest, e.asked = e, maps.Clone(p.doubted)
		}
	}
	return kept.widest
}

// passDown calls f with each call that e makes of a procedure that wants contexts.
func (s *solver) passDown(e *entry, f func(*procedure, domains.State)) {
	if e.reason != "" {
		for _, callee := range e.proc.callees {
			if callee.wantsContexts {
				f(callee, callee.general.Call)
			}
		}
	}
	for _, c := range e.records.calls {
		if callee := s.procs[c.literal.Callee]; callee.wantsContexts && !c.doomed && !c.pattern.IsBottom() {
			f(callee, c.pattern)
		}
	}
}

// fewPatterns returns at most limit patterns that cover calls. Past the limit, the last takes in the rest.
func fewPatterns(calls []domains.State, limit int) []domains.State {
	var kept []domains.State
	for _, call := range calls {
		if slices.ContainsFunc(kept, call.Leq) {
			continue
		}
		kept = slices.DeleteFunc(kept, func(old domains.State) bool { return old.Leq(call) })
		if len(kept) < limit {
			kept = append(kept, call.Clone())
		} else {
			kept[limit-1].Join(call)
		}
	}
	return kept
}

// solveCycle gives each procedure of a recursive group one context, grown until it covers the group's own calls.
func (s *solver) solveCycle(group []*procedure) {
	delay, maxRounds := wideningDelay, 6
	if len(group) > maxCycle {
		delay, maxRounds = 0, 4
	}
	type progress struct {
		call   domains.State
		rounds int
		queued bool
	}
	status := make(map[*procedure]*progress, len(group))
	var queue []*procedure
	enter := func(p *procedure, call domains.State) {
		switch st := status[p]; {
		case st == nil || len(p.contexts) > 0 && p.contexts[0] == p.at[s.effort].widest || st.call != nil && call.Leq(st.call):
		default:
			if st.call == nil {
				st.call = call.Clone()
			} else if st.rounds > delay {
				st.call.Widen(call, nil)
			} else {
				st.call.Join(call)
			}
			if !st.queued {
				st.queued, queue = true, append(queue, p)
			}
		}
	}
	for _, p := range slices.Backward(group) {
		if status[p] = new(progress); !p.wantsContexts || s.replacesCall(p) {
			status[p].queued, queue, p.contexts = true, append(queue, p), []*entry{s.widest(p)}
		}
		for _, call := range p.calls {
			enter(p, call)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		st := status[p]
		var e *entry
		if st.rounds++; st.call != nil && st.rounds <= maxRounds {
			e = s.context(p, st.call.Clone())
		} else {
			e = s.widest(p)
		}
		st.queued, p.contexts = false, []*entry{e}
		s.passDown(e, enter)
	}
}
