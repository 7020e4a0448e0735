package fixpoint_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/fixpoint"
)

// checkEntries calls lemma with each entry that either solver makes for random
// programs. The lemma returns the number of conditions that it put to the test.
func checkEntries(t *testing.T, lemma func(r *reference, g predicate, e *fixpoint.Entry) (int, error)) {
	for name, solve := range map[string]func(*chc.Program, fixpoint.Options) *fixpoint.Result{"fast": fixpoint.Solve, "reference": solvePlainly} {
		t.Run(name, func(t *testing.T) {
			const programs = 400
			tested := 0
			trials(t, programs, true, func(tr trial) error {
				r := &reference{Options: options(t, tr.flags)}
				for p, table := range solve(tr.prog, r.Options).Tables {
					for _, e := range append(slices.Clip(table.Contexts), table.General) {
						if e == nil {
							continue
						}
						n, err := lemma(r, predicate{Proc: p}, e)
						if tested += n; err != nil {
							return fmt.Errorf("%s: %w", p.Name, err)
						}
					}
				}
				return nil
			})
			if t.Logf("%d conditions", tested); tested < programs/8 {
				t.Error("the programs test too little")
			}
		})
	}
}

// checkWithin returns an error unless state is within the over-approximation (λ⁺) of cond.
func checkWithin(state domains.State, top *frame, cond *chc.Expr) error {
	if top.assume(cond); !state.Clone().Leq(top.state) {
		return fmt.Errorf("%v is not within %v", state.Constraints(), top.state.Constraints())
	}
	return nil
}

// Lemma 1: every call pattern is within the precondition.
func TestCallConditionsAreApplied(t *testing.T) {
	checkEntries(t, func(r *reference, g predicate, e *fixpoint.Entry) (tested int, err error) {
		for _, status := range []chc.Status{chc.Check, chc.Trust} {
			if pre := g.Requires[status]; pre != nil && err == nil {
				tested, err = tested+1, checkWithin(e.Call, r.frame(g, false), pre)
			}
		}
		return tested, err
	})
}

// Lemma 2: where a call pattern is within the under-approximation (λ⁻) of Pre, its success is within Post.
func TestSuccessConditionsAreApplied(t *testing.T) {
	checkEntries(t, func(r *reference, g predicate, e *fixpoint.Entry) (tested int, err error) {
		for _, a := range g.Assertions {
			if a.Status == chc.Sample || r.frameOf(g, e.Call).possible(a.Pre, false) {
				continue
			}
			for i := 0; i < len(e.Success) && err == nil; i++ {
				tested, err = tested+1, checkWithin(e.Success[i], r.frame(g, true), a.Post)
			}
		}
		return tested, err
	})
}
