package chcgen

// This file takes one function through the stages of translation.

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/unit"
)

// Sizes of functions, in blocks.
const (
	// A small function's callers learn how its inputs decide whether, and with what flag, it returns.
	smallFunction = 24
	// The callers of one that is larger than this learn nothing of its results.
	largeFunction = 200
)

// A function is the translation, in progress, of a body or of a contract alone.
type function struct {
	memory
	routine *routine

	own             roots
	inputs, outputs []*term
	frozen          bool // a caller has seen the inputs and outputs
	wantsExits      bool // callers or postconditions depend on how it returns

	objects          map[ssa.Value]*object
	assumed          map[assumption]point
	receiverUses     []point // the first dereferences of the receiver
	writtenByCallees []*place
	queue            []*term // relevant, and not yet followed
}

func (t *translator) newFunction(r *routine, fn *ssa.Function) *function {
	f := &function{routine: r, assumed: map[assumption]point{}}
	f.memory = memory{
		translator: t, fn: fn, globals: t.home(r), valueOf: f.value,
		terms:     &terms{plain: t.Plain(), constants: t.numbers},
		flowGraph: newFlowGraph(fn, t.effects.Stops),
		order:     &order{info: t.Info, source: r.Func, files: t.Files},
	}
	return f
}

func (f *function) translate() {
	r, fn := f.routine, f.fn
	if fault, ok := f.effects.Faults[fn]; ok {
		panic(fault)
	} else if f.links.HasPhantomCall(fn) {
		f.abandon("it asks for the size or the layout of a call's result")
		return
	}
	contract := f.contracts[r.Object]
	r.Proc.Speedup = r.Func.Options.Speedup
	f.tracksCap = f.NamesCapacity || f.withCapacities[fn]
	f.makeRoots(unit.Inputs(fn.Signature), slices.Collect(fn.Signature.Results().Variables()))
	if len(fn.Blocks) > 0 {
		f.chooseResults()
	}
	var terms *contractTerms
	_, isCallback := callbackOf(fn)
	if contract != nil {
		terms = f.readContract(contract, r.Func)
	} else if f.takesIndexes(fn) {
		terms = f.limitParameters()
	}
	if len(fn.Blocks) > 0 {
		isHelper := f.claimFields()
		if f.listSteps(); contract != nil {
			f.testReturns(contract, terms)
		}
		f.wantsExits = len(f.outputs) > 0 || isHelper || contract != nil || f.hasCallers() && f.isSmall() && (f.mayFail() || f.storesThroughParameter())
		if f.markWhatMatters() {
			f.fillSteps()
			f.slice()
		}
	}
	r.hasTests = contract != nil || f.keeps(func(s *step) bool { return s.seed })
	if f.saysNothing() {
		// With no procedure, callers take its results to be unknown. No site is left undecided,
		// since it has none, and calls nothing whose sites depend on their callers.
		r.Proc, r.closed = nil, false
		return
	}
	learnsNothingFromMaker := fn.Parent() != nil && escapes(fn) && !isCallback && !slices.ContainsFunc(r.In, isFree)
	if !r.hasTests || len(f.inputs) == 0 || learnsNothingFromMaker {
		r.closed = false
	}
	r.Returns = f.wantsExits
	f.declareInterface()
	terms.emit(f)
	if f.blocks[0].matters {
		f.layOut(f.emitBlocks())
	}
}

// saysNothing reports whether the function's clauses would show nothing of it, or to its callers.
func (f *function) saysNothing() bool {
	constrainsInputs := len(f.inputs) > 0 && f.wantsExits
	ofUseToCallers := f.frozen || len(f.outputs) > 0 || constrainsInputs
	return !f.routine.hasTests && !ofUseToCallers && !f.keeps((*step).mayBeSeed)
}

// keeps reports whether some step of the given sort was kept.
func (f *function) keeps(sort func(*step) bool) bool {
	return slices.ContainsFunc(f.blocks, func(b *block) bool {
		return slices.ContainsFunc(b.steps, func(s *step) bool { return s.kept && sort(s) })
	})
}

func isFree(s unit.Slot) bool { return s.Root == unit.Free }

func (f *function) isSmall() bool { return len(f.blocks) <= smallFunction }

// hasCallers reports whether a call may name the function.
func (f *function) hasCallers() bool {
	if obj := f.routine.Object; obj != nil {
		return obj.Exported() || f.links.Called(f.fn) || f.properties[obj] || f.contracts[obj] != nil
	}
	return f.links.Called(f.fn) && !linkage.IsLoopBody(f.fn)
}

// mayFail reports whether the function has a way to panic that its clauses would show.
func (f *function) mayFail() bool {
	return slices.ContainsFunc(f.blocks, func(b *block) bool {
		return b.fails() || slices.ContainsFunc(b.steps, func(s *step) bool {
			return s.test != nil && s.test.invariant == nil && !s.test.aside || s.call != nil && s.seed
		})
	})
}
