package fixpoint

// This file withdraws hypotheses until all that remain are proved (the Houdini algorithm of
// Flanagan and Leino). From one round to the next it keeps the entries that they did not affect.

import (
	"maps"
	"math"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
)

// A Hypothesis is a condition that some procedures assume, on the strength of its being tested in others.
type Hypothesis struct {
	Site           chc.Site // of its tests, whose status is chc.Sample
	Users, Testers []*chc.Proc

	// Withdraw turns each literal that assumes or tests it into the assumption of true.
	Withdraw func()
}

const (
	maxRounds         = 32  // of withdrawal, after which no hypothesis is kept
	maxThoroughWeight = 160 // of a procedure that is solved thoroughly for the sake of a hypothesis
)

// weigh estimates, for each procedure, the clauses that must be solved to decide its sites:
// its own, its heaviest callee's, and those for its heaviest caller if it takes contexts.
func (s *solver) weigh() {
	for _, group := range s.groups {
		weight, heaviest := 0, 0
		for _, p := range group {
			for _, b := range p.Blocks {
				weight += len(b.Clauses)
			}
			for _, callee := range p.callees {
				heaviest = max(heaviest, callee.weight)
			}
		}
		for _, p := range group {
			p.weight = weight + heaviest
		}
	}
	for _, group := range slices.Backward(s.groups) {
		for _, p := range group {
			for i := 0; !p.open && i < len(p.callers); i++ {
				p.weight = max(p.weight, p.callers[i].weight)
			}
		}
	}
}

// weed withdraws the hypotheses that cannot be proved.
func (s *solver) weed(hypotheses []Hypothesis) {
	live := map[chc.Site]bool{}
	for _, h := range hypotheses {
		live[h.Site] = true
	}
	s.weigh()
	for round := 1; len(live) > 0; round++ {
		failed := live
		if round <= maxRounds {
			failed = s.refute(hypotheses, live)
		}
		if len(failed) == 0 {
			break
		}
		s.version++
		for _, h := range hypotheses {
			if failed[h.Site] {
				delete(live, h.Site)
				h.Withdraw()
				for _, user := range h.Users {
					s.change(s.procs[user])
				}
			}
		}
	}
}

// refute returns some of the live hypotheses that cannot be proved, if there are any.
func (s *solver) refute(hypotheses []Hypothesis, live map[chc.Site]bool) map[chc.Site]bool {
	isTester, failed := map[*chc.Proc]bool{}, map[chc.Site]bool{}
	for _, h := range hypotheses {
		for i := 0; live[h.Site] && i < len(h.Testers); i++ {
			isTester[h.Testers[i]] = true
		}
	}
	testers := slices.DeleteFunc(slices.Clone(s.all), func(p *procedure) bool { return !isTester[p.Proc] })
	// What rested on a failed hypothesis must be solved again. So the cheapest ways to find one come first.
	for _, maxWeight := range [...]int{10, 40, 160, math.MaxInt} {
		some := slices.DeleteFunc(slices.Clone(testers), func(p *procedure) bool { return p.weight > maxWeight })
		s.settle(some, func(site chc.Site) bool { return live[site] })
		if s.probe(some, func(site chc.Site) { failed[site] = true }); len(failed) > 0 {
			return failed
		}
	}
	for _, p := range testers {
		if p.weight > maxThoroughWeight {
			maps.Copy(failed, p.doubted)
		}
	}
	if len(failed) > 0 {
		return failed
	}
	s.insist(testers)
	for _, p := range testers {
		maps.DeleteFunc(p.doubted, func(site chc.Site, _ bool) bool { return !p.verdicts.mayFail(site) })
		maps.Copy(failed, p.doubted)
	}
	return failed
}

// change notes that p, which may be nil, assumes less than it did.
func (s *solver) change(p *procedure) {
	if p != nil {
		s.discard(p)
		s.discardRefinements(p)
	}
}

// discard drops the entries of p's group.
func (s *solver) discard(p *procedure) {
	if p.general == nil {
		return
	}
	for _, q := range s.groups[p.group] {
		q.former, q.general, q.at = q.general, nil, [numEfforts]shelf{}
	}
}

// discardRefinements drops the entries that may have solved p anew, however costly it is.
func (s *solver) discardRefinements(p *procedure) {
	if p.changedIn == s.version {
		return
	}
	p.changedIn = s.version
	for level := s.first + 1; level < numEfforts; level++ {
		p.at[level] = shelf{}
	}
	for _, caller := range p.callers {
		s.discardRefinements(caller)
	}
}

// update makes sure that p's general entry, and those of its callees, are for the clauses as they now are.
func (s *solver) update(p *procedure) {
	group := s.groups[p.group]
	if group[0].updatedIn == s.version {
		return
	}
	group[0].updatedIn = s.version
	for _, q := range group {
		for _, callee := range q.callees {
			s.update(callee)
		}
	}
	if p.general != nil {
		return
	}
	for _, q := range group {
		wasCheap, gained := q.cheap[s.first], q.gainsByContexts
		s.solveGeneral(q)
		solvedAnew := wasCheap || q.inCondition
		showsChange := q.former != nil && (solvedAnew || gained != q.gainsByContexts || !q.former.sameSuccess(q.general))
		for i := 0; showsChange && i < len(q.callers); i++ {
			if caller := q.callers[i]; caller.group != q.group {
				s.discard(caller)
			}
		}
	}
}

// sameSuccess reports whether a caller could not tell e from f.
func (e *entry) sameSuccess(f *entry) bool {
	if e.vacuous || f.vacuous {
		return e.vacuous == f.vacuous
	}
	return e.partial == f.partial && slices.EqualFunc(e.Success, f.Success, equivalent)
}

func equivalent(a, b domains.State) bool { return a.Leq(b) && b.Leq(a) }
