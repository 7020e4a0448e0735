package fixpoint_test

import (
	"math/rand/v2"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/fixpoint"
)

// A guess is a hypothesis, and the literals that it consists of.
type guess struct {
	fixpoint.Hypothesis
	literals  []*chc.Literal
	withdrawn bool
}

func (g *guess) withdraw() {
	g.withdrawn = true
	for _, l := range g.literals {
		*l = chc.Literal{Kind: chc.Assume, Expr: chc.True}
	}
}

// guesses makes a hypothesis of each sample in prog. The function owner says which of them an assumption belongs to, or -1.
func guesses(prog *chc.Program, owner func(l *chc.Literal, count int) int) (all []*guess, hypotheses []fixpoint.Hypothesis) {
	each := func(f func(*chc.Proc, *chc.Literal)) {
		for _, p := range prog.Procs {
			for i := 0; !p.Imported && i < len(p.Blocks); i++ {
				p.Blocks[i].Literals(func(l *chc.Literal) { f(p, l) })
			}
		}
	}
	each(func(p *chc.Proc, l *chc.Literal) {
		if l.Kind == chc.Test && l.Status == chc.Sample && l.Site != chc.NoSite {
			all = append(all, &guess{Hypothesis: fixpoint.Hypothesis{Site: l.Site, Testers: []*chc.Proc{p}}, literals: []*chc.Literal{l}})
		}
	})
	each(func(p *chc.Proc, l *chc.Literal) {
		if l.Kind != chc.Assume || len(all) == 0 {
			return
		}
		if i := owner(l, len(all)); i >= 0 {
			all[i].Users, all[i].literals = append(all[i].Users, p), append(all[i].literals, l)
		}
	})
	for _, g := range all {
		g.Withdraw = g.withdraw
		hypotheses = append(hypotheses, g.Hypothesis)
	}
	return all, hypotheses
}

// Site 1 rests on site 0 by way of a callee, and site 3 on site 1. Site 2 holds, but only for the calls that occur.
func TestWithdrawalSpreads(t *testing.T) {
	prog := parse(t, `
proc set(x i64) open
  b0(x) :- sample #0: x >= 0, return().
proc get() (r i64)
  var x i64.
  b0() :- x >= 0, return(x).
proc copy() open
  var r i64.
  b0() :- call get(; r), sample #1: r >= 0, call store(7), return().
proc store(x i64)
  b0(x) :- sample #2: x >= 0, return().
proc use(x i64, y i64) open
  b0(x, y) :- x >= 0, y >= 0, check #3: x >= 0, check #4: y >= 0, return().`)
	next := -1
	all, hypotheses := guesses(prog, func(*chc.Literal, int) int { next++; return next })
	result := fixpoint.SolveAssuming(prog, hypotheses, options(t, ""))
	for i, want := range []bool{true, true, false} {
		if all[i].withdrawn != want {
			t.Errorf("hypothesis %d: withdrawn is %t", i, !want)
		}
	}
	if a, b := status(result.Verdicts[3]), status(result.Verdicts[4]); a != "unknown" || b != "proved" {
		t.Errorf("sites 3 and 4 are %s and %s, want unknown and proved", a, b)
	}
}

// No entry may outlive an assumption that it rested on.
func TestNoRunContradictsWhatOutlivesHypotheses(t *testing.T) {
	var n tally
	withdrawn, kept := 0, 0
	trials(t, 600, false, func(tr trial) error {
		tr.prog = parse(t, tr.prog.String())
		r := rand.New(rand.NewPCG(tr.seed, 2))
		all, hypotheses := guesses(tr.prog, func(_ *chc.Literal, count int) int { return r.IntN(count+1) - 1 })
		result := fixpoint.SolveAssuming(tr.prog, hypotheses, options(t, tr.flags))
		for _, g := range all {
			if g.withdrawn {
				withdrawn++
			} else {
				kept++
			}
			result.Verdicts[g.Site] = &fixpoint.Verdict{MayPass: true}
		}
		return n.contradict(tr, result, false)
	})
	t.Logf("%d hypotheses withdrawn and %d kept; runs met %+v", withdrawn, kept, n)
	if withdrawn < 100 || kept < 100 {
		t.Error("the programs test too little")
	}
}
