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
	var guesses []*unit.Guess
	for _, g := range u.Guesses {
		if g.Failed {
			g.Withdraw()
		} else {
			guesses = append(guesses, g)
		}
	}
	doubtful := slices.Clone(guesses)
	for round := 1; ; round++ {
		// The rounds on part of the program only save time. The one on all of it decides.
		prog, whole := u.Program, len(doubtful) == 0
		if whole {
			doubtful = guesses
		} else {
			prog = testersOf(doubtful, prog)
		}
		solved := fixpoint.Solve(prog, opts)
		failed, changed := map[*unit.Guess]bool{}, map[*chc.Proc]bool{}
		for _, g := range doubtful {
			if v := solved.Verdicts[g.Site]; v != nil && v.MayFail {
				failed[g] = true
			}
		}
		if whole && len(failed) == 0 {
			return solved
		}
		guesses = slices.DeleteFunc(guesses, func(g *unit.Guess) bool {
			if !failed[g] && (len(failed) == 0 || round < maxRounds) {
				return false
			}
			for _, p := range g.Users {
				changed[p] = true
			}
			g.Withdraw()
			return true
		})
		doubtful = slices.DeleteFunc(slices.Clone(guesses), func(g *unit.Guess) bool {
			return !slices.ContainsFunc(g.Testers, func(p *chc.Proc) bool { return changed[p] })
		})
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
