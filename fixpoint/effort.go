package fixpoint

// This file spends more effort on the sites that the general entries leave open.
//
// Most of those lack a fact that no effort can supply. A probe weeds them out: it
// follows a few paths to each block, and so loses nothing by a join or a widening.
// Only a site that holds on those paths has its procedure solved again, thoroughly.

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
	numEfforts
)

func (s *solver) setEffort(level effort) {
	if s.effort, s.Domain = level, s.rich; level == quick {
		s.Domain = s.lean
	}
	s.domain = s.Domain
}

// refining reports whether there is a first solution to fall back on.
func (s *solver) refining() bool { return s.effort != s.first }

// settle gives procedures their verdicts at the first effort. It solves them for the calls that really occur
// only if a site that matters may fail otherwise. Those that still may are then in doubt.
func (s *solver) settle(procs []*procedure, matters func(chc.Site) bool) {
	s.setEffort(s.first)
	for _, p := range s.all {
		p.doubted = nil
	}
	for _, p := range procs {
		s.update(p)
		p.doubted = p.general.open(matters)
	}
	s.revisit(s.first)
	for _, p := range procs {
		if !p.wanted {
			p.contexts = []*entry{p.general}
		}
		p.verdicts, p.settled = s.decide(p), p.contexts
		for site, v := range p.verdicts {
			if v.MayFail && !p.doubted[site] && matters(site) {
				*v = Verdict{MayPass: true} // the general entry proves it: widening is not monotone
			}
		}
		maps.DeleteFunc(p.doubted, func(site chc.Site, _ bool) bool { return !p.verdicts.mayFail(site) })
	}
}

// open returns those of e's sites that matter, and may fail.
func (e *entry) open(matters func(chc.Site) bool) (sites map[chc.Site]bool) {
	add := func(site chc.Site) {
		if !matters(site) || e.proc.Imported {
			return
		} else if sites == nil {
			sites = map[chc.Site]bool{}
		}
		sites[site] = true
	}
	if e.reason != "" {
		eachSite(e.proc.Proc, add)
	}
	for i := range e.records.tests {
		if t := &e.records.tests[i]; t.MayFail {
			add(t.site)
		}
	}
	return sites
}

// probe takes out of doubt the sites that more effort would not prove, and calls hopeless with each.
func (s *solver) probe(procs []*procedure, hopeless func(chc.Site)) {
	drop := func(p *procedure, isHopeless func(chc.Site) bool) {
		for site := range p.doubted {
			if isHopeless(site) {
				delete(p.doubted, site)
				hopeless(site)
			}
		}
	}
	for _, p := range procs {
		drop(p, func(site chc.Site) bool {
			outOfBudget := p.general.reason != "" || p.verdicts[site].limit == errBudget.Error()
			return outOfBudget || s.first == thorough
		})
	}
	s.revisit(probing)
	for _, p := range procs {
		if len(p.doubted) > 0 {
			drop(p, s.decide(p).mayFail)
		}
	}
}

// insist improves the verdicts of the sites in doubt, where thorough effort can.
func (s *solver) insist(procs []*procedure) {
	s.revisit(thorough)
	for _, p := range procs {
		if len(p.doubted) == 0 {
			continue
		}
		found := s.decide(p)
		for site := range p.doubted {
			if p.verdicts.improve(site, found[site]) {
				p.settled = p.contexts
			}
		}
	}
}

// revisit finds the contexts of the procedures with sites in doubt, and so of their callers too.
func (s *solver) revisit(level effort) {
	for _, p := range s.all {
		p.wanted, p.wantsContexts, p.contexts = false, false, nil
	}
	s.setEffort(s.first)
	for _, p := range s.all {
		if len(p.doubted) > 0 {
			s.want(p)
		}
	}
	s.setEffort(level)
	for _, group := range slices.Backward(s.groups) {
		if len(group) > 1 {
			group = slices.DeleteFunc(slices.Clone(group), func(p *procedure) bool { return !p.wanted })
		}
		if len(group) > 0 && group[0].wanted {
			s.solveContexts(group)
		}
	}
}

func (s *solver) want(p *procedure) {
	if p.wanted {
		return
	}
	s.update(p)
	p.wanted, p.wantsContexts = true, p.gainsByContexts
	for i := 0; p.wantsContexts && i < len(p.callers); i++ {
		s.want(p.callers[i])
	}
}

// asks reports whether a site of p is to be tested. Those of a property always are, since it is of no use if it may panic.
func (s *solver) asks(p *procedure, site chc.Site) bool {
	return !s.refining() || p.doubted[site] || p.inCondition
}

// answers reports whether e has tested every site that is now in doubt.
func (s *solver) answers(e *entry) bool {
	for site := range e.proc.doubted {
		if s.refining() && !e.asked[site] {
			return false
		}
	}
	return true
}
