package chcgen

// This file tests a function's postconditions again at each of its returns, so that a message can say which is at fault.
// The verdict itself comes from the procedure's assertions.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// maxReturnTests bounds a function's postconditions times its returns. Past it, a message stands at the annotation.
const maxReturnTests = 1000

// testReturns adds a step for each postcondition of c at each return.
func (f *function) testReturns(c *annot.Contract, terms *contractTerms) {
	exits := slices.DeleteFunc(slices.Clone(f.blocks), func(b *block) bool { return !b.returns() })
	if len(exits)*len(terms.assertions) > maxReturnTests {
		return
	}
	for _, b := range exits {
		ret := b.last().(*ssa.Return)
		for _, a := range terms.assertions {
			site := f.unit.Checks[a.site].Site
			o := &verdict.Obligation{Func: f.routine.Func, Pos: f.positionOf(ret), Return: true}
			t := &test{id: f.addObligation(unit.Place{Obligation: o, Site: site}), status: chc.Sample, aside: true}
			t.fill = func() { f.fillReturnTest(t, c, site.Line, b) }
			b.steps = append(b.steps, &step{at: b.end(), test: t})
		}
	}
}

func (f *function) fillReturnTest(t *test, c *annot.Contract, line *annot.Line, b *block) {
	vars := map[*types.Var]*object{}
	for i, v := range c.Params {
		vars[v] = f.own.params[i]
	}
	for i, result := range b.last().(*ssa.Return).Results {
		vars[c.Results[i]] = f.value(result)
	}
	entry, exit, premise := f.worldAt(f.entry), f.worldAt(b.end()), trueTerm
	if line.Pre != nil {
		r := &reader{function: f, vars: vars, world: entry, old: entry, at: b.end()}
		if line.Form == annot.Ensures {
			r.world = exit
		}
		premise = r.truth(line.Pre.Tree)
	}
	r := &reader{function: f, vars: vars, world: exit, old: entry, at: b.end()}
	needs, texts := r.conjuncts(line.Post.Tree)
	for _, need := range needs {
		t.needs = append(t.needs, or(not(premise), need))
	}
	names := r.names
	t.operands, t.texts = r.operands, func() ([]string, []unit.Name) { return texts, names }
}
