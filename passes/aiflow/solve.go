package aiflow

// This file solves a package's clauses, withdrawing the guesses about its fields until all that remain are proved.

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/unit"
)

// maxRounds bounds the rounds of withdrawal. After that, no guess is kept.
const maxRounds = 8

func solve(u *unit.Unit, opts fixpoint.Options) *fixpoint.Result {
	guesses := slices.DeleteFunc(slices.Clone(u.Guesses), func(g *unit.Guess) bool { return g.Failed && g.Withdraw() })
	doubtful := slices.Clone(guesses)
	for round := 1; ; round++ {
		// The rounds on part of the program only save time. The one on all of it decides.
		prog := u.Program
		if len(doubtful) > 0 {
			prog = testersOf(doubtful, prog)
		}
		solved := fixpoint.Solve(prog, opts)
		var changed []*chc.Proc
		guesses = slices.DeleteFunc(guesses, func(g *unit.Guess) bool {
			v := solved.Verdicts[g.Site]
			if failed := v != nil && v.MayFail && (prog == u.Program || slices.Contains(doubtful, g)); !failed && (round < maxRounds || prog == u.Program) {
				return false
			}
			changed = append(changed, g.Users...)
			return g.Withdraw()
		})
		if len(changed) == 0 && prog == u.Program {
			return solved
		}
		doubtful = nil
		for _, g := range guesses {
			if slices.ContainsFunc(g.Testers, func(p *chc.Proc) bool { return slices.Contains(changed, p) }) {
				doubtful = append(doubtful, g)
			}
		}
	}
}

// testersOf returns the procedures that test the guesses, those that give them their contexts, and all their callees.
func testersOf(guesses []*unit.Guess, prog *chc.Program) *chc.Program {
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
	for _, g := range guesses {
		for _, p := range g.Testers {
			ascend(p)
		}
	}
	return &chc.Program{Procs: slices.DeleteFunc(slices.Clone(prog.Procs), func(p *chc.Proc) bool { return !wanted[p] })}
}
