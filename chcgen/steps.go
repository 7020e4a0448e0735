package chcgen

// This file lists what a function does that clauses may have to show.

import (
	"cmp"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/unit"
)

// A step is a test, a call, an assumed invariant, or else the guard at the end of a block.
type step struct {
	at      point
	side    side
	instr   ssa.Instruction // nil for most uses of invariants
	test    *test
	call    *call
	assumes *invariantUse
	guard   [2]*term // what holds on each outgoing edge; either may be nil

	seed bool // it is kept whatever else is
	kept bool

	scope    int
	pos, end token.Pos // the source of all that is certain to be done before it
	releases []*step   // the checks to assume after it
}

// A side says where a step stands beside those of its instruction.
type side int8

const before, after side = -1, 1

func compareSteps(a, b *step) int { return cmp.Or(a.at.index-b.at.index, int(a.side-b.side)) }

// time returns the point at which s reads memory.
func (s *step) time() point {
	if s.side == after {
		return point{s.at.block, s.at.index + 1}
	}
	return s.at
}

func (s *step) mayBeSeed() bool { return s.seed || s.test != nil || s.call != nil && s.call.mayBeFatal }

func (f *function) listSteps() {
	var all []*step
	for _, sb := range f.fn.Blocks {
		b := f.byIndex[sb.Index]
		for i, instr := range sb.Instrs {
			t := f.testOf(instr) // in dead code too, so that its site is known to be translated
			if b == nil || i >= len(b.instrs) {
				continue
			}
			at := point{b, i}
			for _, t := range [...]*test{f.nilTestOf(instr, at), t} {
				if t != nil {
					b.steps = append(b.steps, &step{at: at, instr: instr, test: t})
				}
			}
			b.steps = f.appendCalls(b.steps, instr, at)
		}
	}
	f.placeInvariants()
	for _, b := range f.blocks {
		for _, s := range b.steps {
			if s.instr != nil {
				all = append(all, s)
			}
		}
	}
	if slices.ContainsFunc(all, func(s *step) bool { return s.test != nil }) {
		f.holdChecks(all)
	}
}

// fillSteps works out the terms of the steps, earlier ones first so that later ones can share them.
func (f *function) fillSteps() {
	for _, b := range f.blocks {
		if !b.matters {
			continue
		}
		for _, s := range b.steps {
			switch {
			case s.test != nil:
				f.fillTest(s)
			case s.assumes != nil:
				f.fillAssumption(s)
			default:
				f.fillCall(s)
			}
			s.settleChecks()
		}
		if branch, ok := b.last().(*ssa.If); ok && len(b.succs) == 2 && (b.succs[0].matters || b.succs[1].matters) {
			f.addGuards(b, f.integer(branch.Cond))
		}
	}
	if f.wantsExits {
		f.chooseWrittenOutputs()
		f.fillResults()
	}
}

// settleChecks notes what is certain once s, and the checks that it releases, are past.
func (s *step) settleChecks() {
	past := point{s.at.block, s.at.index + 1}
	if t := s.test; t != nil && !t.held && t.status == chc.Check {
		settle(t.shows, past)
	}
	for _, held := range s.releases {
		if held.test.status == chc.Check {
			settle(held.test.shows, past)
		}
	}
}

func (f *function) addGuards(b *block, cond *term) {
	if cond == nil {
		return
	}
	b.guards = append(b.guards, &step{at: b.end(), guard: [2]*term{cond, not(cond)}})
	flag, whenTrue := cond, 0
	if cond.op == chc.Not {
		flag, whenTrue = cond.x, 1
	}
	// What a flag implies is often of use where the flag itself is not.
	if flag.leaf != nil && flag.implies != [2]*term{} {
		implied := &step{at: b.end()}
		implied.guard[whenTrue], implied.guard[1-whenTrue] = flag.implies[1], flag.implies[0]
		b.guards = append(b.guards, implied)
	}
	for i, next := range b.succs {
		for _, s := range b.guards {
			if len(next.preds) == 1 {
				settle(s.guard[i], point{next, -1})
			}
		}
	}
}

// fillResults finds the outputs at each return, and drops those of which nothing can be said.
func (f *function) fillResults() {
	var exits []*block
	for _, b := range f.blocks {
		ret, ok := b.last().(*ssa.Return)
		if !ok {
			continue
		}
		roots := roots{params: f.own.params, free: f.own.free, home: f.own.home}
		for _, result := range ret.Results {
			roots.results = append(roots.results, f.value(result))
		}
		for _, out := range f.outputs {
			result := settled(f.resolve(*out.slot, &roots, f.worldAt(b.end()), b.end()), b.end())
			out.split = out.split || result != nil && result.isConst() && result.bounds.Lo.Negative()
			b.results = append(b.results, result)
		}
		exits = append(exits, b)
	}
	if f.frozen || f.contracts[f.routine.Object] != nil || len(f.received(unit.OnReturn)) > 0 {
		return
	}
	for i := len(f.outputs) - 1; i >= 0; i-- {
		says := func(b *block) bool {
			return informative(b.results[i], f.outputs[i]) || isTestedFlag(b.results[i]) && len(f.outputs) > 1
		}
		if !slices.ContainsFunc(exits, says) {
			f.outputs, f.routine.Out = slices.Delete(f.outputs, i, i+1), slices.Delete(f.routine.Out, i, i+1)
			for _, b := range exits {
				b.results = slices.Delete(b.results, i, i+1)
			}
		}
	}
}

// isTestedFlag reports whether t is a boolean that some branch depends on, and so perhaps another result.
func isTestedFlag(t *term) bool { return t != nil && t.leaf != nil && len(t.certain) > 0 }

// informative reports whether anything may tie t, as the value of out, to a constant or to another term.
func informative(t, out *term) bool {
	if t == nil || t.leaf == nil {
		return t != nil
	}
	return t.slot != nil || t.edge != nil || t.fact != nil || len(t.sources) > 0 || t.stated || t.typ != out.typ
}
