package aiflow

// This file solves a package's clauses, withdrawing candidate invariants until all that remain are proved (the Houdini algorithm).

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/unit"
)

// maxRounds bounds the rounds of withdrawal. After that, no candidate is kept.
const maxRounds = 8

func solve(u *unit.Unit, opts fixpoint.Options) *fixpoint.Result {
	var candidates []*unit.Candidate
	for _, c := range u.Candidates {
		if c.Failed {
			c.Withdraw()
		} else {
			candidates = append(candidates, c)
		}
	}
	doubtful := slices.Clone(candidates)
	for round := 1; ; round++ {
		// The rounds on part of the program only save time. The one on all of it decides.
		prog, whole := u.Program, len(doubtful) == 0
		if whole {
			doubtful = candidates
		} else {
			prog = testersOf(doubtful, prog)
		}
		solved := fixpoint.Solve(prog, opts)
		failed, changed := map[*unit.Candidate]bool{}, map[*chc.Proc]bool{}
		for _, c := range doubtful {
			if v := solved.Verdicts[c.Site]; v != nil && v.MayFail {
				failed[c] = true
			}
		}
		if whole && len(failed) == 0 {
			return solved
		}
		candidates = slices.DeleteFunc(candidates, func(c *unit.Candidate) bool {
			if !failed[c] && (len(failed) == 0 || round < maxRounds) {
				return false
			}
			for _, p := range c.Users {
				changed[p] = true
			}
			c.Withdraw()
			return true
		})
		doubtful = slices.DeleteFunc(slices.Clone(candidates), func(c *unit.Candidate) bool {
			return !slices.ContainsFunc(c.Testers, func(p *chc.Proc) bool { return changed[p] })
		})
	}
}

// testersOf returns the procedures that test the candidates, those that give them their contexts, and all their callees.
func testersOf(candidates []*unit.Candidate, prog *chc.Program) *chc.Program {
	callers := map[*chc.Proc][]*chc.Proc{}
	for _, p := range prog.Procs {
		p.Callees(func(callee *chc.Proc) {
			if !callee.Open && !callee.Imported {
				callers[callee] = append(callers[callee], p)
			}
		})
	}
	wanted, ascended := map[*chc.Proc]bool{}, map[*chc.Proc]bool{}
	var descend, ascend func(*chc.Proc)
	descend = func(p *chc.Proc) {
		if !wanted[p] {
			wanted[p] = true
			p.Callees(descend)
		}
	}
	ascend = func(p *chc.Proc) {
		if !ascended[p] {
			ascended[p] = true
			descend(p)
			for _, caller := range callers[p] {
				ascend(caller)
			}
		}
	}
	for _, c := range candidates {
		for _, p := range c.Testers {
			ascend(p)
		}
	}
	return &chc.Program{Procs: slices.DeleteFunc(slices.Clone(prog.Procs), func(p *chc.Proc) bool { return !wanted[p] })}
}
