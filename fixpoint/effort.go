package fixpoint

// This file spends more effort on the sites that the quick solution leaves open.
//
// Most of those lack a fact that no effort can supply. A probe weeds them out: it
// follows a single path to each block, so that no join or widening loses anything.
// Only a site that holds on that path has its procedure solved again, thoroughly.

import (
	"maps"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
)

// An effort is a way to solve procedures.
type effort uint8

const (
	quick    effort = iota
	probing         // follows some paths only, so it proves nothing
	thorough        // keeps a few paths apart, divides loops into phases, and solves costlier callees anew
)

// refine improves the verdicts of the open sites, where it can.
func (s *solver) refine() {
	doubts := 0
	for _, p := range s.all {
		p.doubted = map[chc.Site]bool{}
		for site, v := range p.verdicts {
			// A site that seems to fail always is an alarm, unless nothing gets there.
			matters := s.Focus == nil || s.Focus.Has(site) || !v.MayPass
			if v.MayFail && v.Reason == "" && matters {
				p.doubted[site] = true
			}
		}
		p.code, doubts = nil, doubts+len(p.doubted)
	}
	if doubts == 0 {
		return
	}
	s.refining, s.effort, s.Domain = true, thorough, s.richest
	s.domain = s.Domain
	for _, group := range s.groups {
		for _, p := range group {
			s.appraise(p)
		}
	}
	s.revisit(probing, func(p *procedure, found verdicts) {
		maps.DeleteFunc(p.doubted, func(site chc.Site, _ bool) bool { return found.mayFail(site) })
	})
	s.revisit(thorough, func(p *procedure, found verdicts) {
		for site := range p.doubted {
			if p.verdicts.improve(site, found[site]) {
				p.settled = p.contexts
			}
		}
	})
}

// revisit solves the procedures that have doubted sites, and those that give
// them their contexts. It calls use with what it finds of the sites of the former.
func (s *solver) revisit(level effort, use func(*procedure, verdicts)) {
	s.effort = level
	s.markWanted()
	for _, group := range slices.Backward(s.groups) {
		wanted := slices.DeleteFunc(slices.Clone(group), func(p *procedure) bool { return !p.wanted })
		if len(wanted) > 0 {
			s.solveContexts(wanted)
		}
		for _, p := range wanted {
			if len(p.doubted) > 0 {
				use(p, s.decide(p))
			}
		}
	}
}

func (s *solver) markWanted() {
	for _, p := range s.all {
		p.wanted, p.wantsContexts, p.contexts, p.widest, p.variants = false, false, nil, nil, nil
	}
	var want func(*procedure)
	want = func(p *procedure) {
		if p.wanted {
			return
		}
		p.wanted, p.wantsContexts = true, p.gainsByContexts
		for i := 0; p.wantsContexts && i < len(p.callers); i++ {
			want(p.callers[i])
		}
	}
	for _, p := range s.all {
		if len(p.doubted) > 0 {
			want(p)
		}
	}
}

// asks reports whether a site of p is to be tested. Those of a property always are, since it is of no use if it may panic.
func (s *solver) asks(p *procedure, site chc.Site) bool {
	return !s.refining || p.doubted[site] || p.inCondition
}

// widest returns p's entry for all calls, at the effort now in force.
func (s *solver) widest(p *procedure) *entry {
	if p.widest == nil {
		p.widest = p.general
		if p.general.reason == "" {
			if e := s.attempt(p, nil); e.reason == "" {
				p.widest = e
			}
		}
	}
	return p.widest
}
