package fixpoint

// This file chooses the entry that stands for a call.

import (
	"slices"

	"github.com/go-aivet/aivet/domains"
)

// affords reports whether p, which has its general entry, may now be solved anew for a call.
func (s *solver) affords(p *procedure) bool {
	return p.cheap[s.effort] && s.domain == s.Domain && (p.general.cost <= cheapCost || s.steps+p.general.cost <= s.costlyLimit)
}

// generalize returns the entry whose success stands for a call, or nil if nothing is
// known of it. It calls pattern, for the call's own pattern, only if it may use that.
func (s *solver) generalize(p *procedure, wantsOutputs bool, pattern func() domains.State) *entry {
	if p.general != nil && (!s.affords(p) || !wantsOutputs) {
		return p.general
	}
	if !wantsOutputs || len(s.groups[p.group]) > maxCycle && s.stack[len(s.stack)-1].proc.group == p.group {
		return p.general
	}
	call, ancestors := pattern(), 0
	var nearest *entry
	for i, e := range slices.Backward(s.stack) {
		if e.proc != p {
			continue
		}
		if call.Leq(e.Call) {
			e.usedEarly = true
			s.relyOn(i)
			return e
		}
		if ancestors++; nearest == nil {
			nearest = e
		}
	}
	switch {
	case ancestors >= maxRecursions || p.general == nil && nearest != nil:
		return p.general
	case p.general == nil:
		call = nil
	case nearest != nil:
		// Only a recursive ancestor blurs a call pattern, never an unrelated caller.
		wide := nearest.Call.Clone()
		wide.Widen(call, nil)
		call = wide.Clone()
	case p.general.Call.Leq(call) && !s.refining():
		return p.general
	}
	return s.variant(p, call)
}

// variant returns p's entry for exactly this call pattern.
func (s *solver) variant(p *procedure, call domains.State) *entry {
	kept := &p.at[s.effort]
	for _, e := range kept.variants {
		if equivalent(call, e.Call) {
			s.charge(e.cost)
			return e
		}
	}
	e := s.solve(&entry{proc: p, successOnly: call != nil}, call)
	s.charge(e.cost)
	switch {
	case e.reliesOn < len(s.stack):
		s.relyOn(e.reliesOn) // provisional, so not kept
	case call == nil:
		p.general = e
	case len(kept.variants) == maxVariants:
		kept.variants[0].Call.Release()
		releaseAll(kept.variants[0].Success)
		kept.variants = append(slices.Delete(kept.variants, 0, 1), e)
	default:
		kept.variants = append(kept.variants, e)
	}
	return e
}

func (s *solver) charge(cost int) {
	if len(s.stack) > 0 {
		s.stack[len(s.stack)-1].cost += cost
	}
}

func (s *solver) relyOn(place int) {
	top := s.stack[len(s.stack)-1]
	top.reliesOn = min(top.reliesOn, place)
}
