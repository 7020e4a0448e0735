package chcgen

// This file keeps what can affect a check or a result.
//
// A kept step makes its terms relevant. A relevant leaf keeps the steps that
// say something of it: the guards that test it, and the calls that bind it or
// are passed it. Leaving out any other step loses no more than precision.

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/unit"
)

// maxWatched bounds the nodes of a step's term that are searched for leaves.
const maxWatched = 24

func (f *function) slice() {
	var seeds []*step
	for _, b := range f.blocks {
		if !b.matters {
			continue
		}
		for _, s := range b.steps {
			if s.seed || s.call != nil && s.call.mayBeFatal {
				seeds = append(seeds, s)
			} else if s.call != nil {
				watch(s, s.call.args...)
			} else if s.assumes != nil {
				watch(s, s.assumes.cond)
			}
		}
		for _, guard := range b.guards {
			if f.watchGuard(guard) {
				seeds = append(seeds, guard)
			}
		}
	}
	for _, s := range seeds {
		f.keep(s)
	}
	for _, input := range slices.Clone(f.inputs) {
		f.use(input, nil)
	}
	for _, b := range f.blocks {
		for _, result := range b.results {
			f.use(result, b)
		}
	}
	for i := 0; i < len(f.queue); i++ {
		f.follow(f.queue[i])
	}
}

func watch(s *step, terms ...*term) {
	for _, t := range terms {
		room := maxWatched
		t.visit(&room, func(leaf *term) {
			if n := len(leaf.watchers); n == 0 || leaf.watchers[n-1] != s {
				leaf.watchers = append(leaf.watchers, s)
			}
		})
	}
}

// watchGuard reports whether a guard is worth keeping even if none of its leaves is relevant.
func (f *function) watchGuard(guard *step) bool {
	cond := guard.guard[0]
	if cond == nil {
		cond = guard.guard[1]
	}
	watch(guard, cond)
	flag, onInputs, room := false, f.wantsExits, maxWatched
	complete := cond.visit(&room, func(t *term) {
		switch head := t.at.block; {
		case t.typ == chc.Bool:
			// A flag that is set on one branch, or tested on two, ties those branches together.
			flag = flag || t.part == unit.Value && t.fact == nil &&
				(t.edge != nil || len(t.watchers) > 1 && t.watchers[0].call == nil || t.slot != nil && f.routine.closed && !t.slot.ReadsMemory())
		case t.edge != nil && head.loopEnd > 0 && (decidesLoop(guard.at.block, head) || len(f.Annots.Points) > 0):
			head.loopGuards = append(head.loopGuards, guard)
		}
		onInputs = onInputs && t.slot != nil && t.typ != chc.Bool && (f.isSmall() && !isElement(t.slot) || !t.slot.ReadsMemory())
	})
	return cond.isConst() || flag || onInputs && complete
}

// decidesLoop reports whether the branch that ends b may decide if the loop at head goes round again.
func decidesLoop(b, head *block) bool {
	return b == head || b.order <= head.loopEnd && slices.ContainsFunc(b.succs, func(next *block) bool { return next == head || next.order > head.loopEnd })
}

func isElement(s *unit.Slot) bool {
	for _, char := range s.Path {
		if step := unit.Step(char); step != unit.Deref && !step.IsField() {
			return true
		}
	}
	return false
}

func (f *function) keep(s *step) {
	if s.kept {
		return
	}
	s.kept = true
	b := s.at.block
	switch {
	case s.test != nil:
		f.use(s.test.given, b)
		for _, t := range s.test.needs {
			f.use(t, b)
		}
		for _, t := range s.test.operands {
			f.use(t, b)
		}
	case s.assumes != nil:
		if s.assumes.lazily != nil {
			s.assumes.cond = s.assumes.lazily()
		}
		f.use(s.assumes.cond, b)
	case s.call != nil:
		for _, t := range s.call.args {
			f.use(t, b)
		}
		for i, out := range s.call.outs {
			if equal := s.call.equal[i]; equal != nil || out != nil && len(out.watchers) > 0 {
				f.use(out, b)
				f.use(equal, b)
			}
		}
	default:
		f.use(s.guard[0], b)
		f.use(s.guard[1], b)
	}
}

// transparent reports whether t is written out at each use: a variable for it would add nothing to a state.
func (f *function) transparent(t *term) bool {
	if t.leaf != nil {
		return false
	}
	isPlainOffset := !f.Plain() && t.isOffset() && (t.exact || t.typ.Signed)
	return t.typ == chc.Bool || t.late || isPlainOffset
}

// use notes that t, which may be nil, is needed in b.
func (f *function) use(t *term, b *block) {
	switch {
	case t == nil || t.isConst():
	case f.transparent(t):
		f.useOperands(t, b)
	default:
		t.far = t.far || b != t.at.block
		if t.uses++; t.uses == 1 {
			f.queue = append(f.queue, t)
		}
	}
}

func (f *function) useOperands(t *term, b *block) {
	f.use(t.x, b)
	f.use(t.y, b)
	if t.apply != nil {
		for _, arg := range t.apply.args {
			f.use(arg, b)
		}
	}
}

// follow keeps what a relevant term depends on.
func (f *function) follow(t *term) {
	b := t.at.block
	if t.leaf == nil {
		b.defs = append(b.defs, t)
		f.useOperands(t, b)
		return
	}
	f.claimInput(t, maxInputs)
	f.use(t.fact, nil)
	for _, s := range t.sources {
		f.keep(s)
	}
	for _, s := range t.watchers {
		f.keep(s)
	}
	if t.crowded = t.edge != nil && len(b.phis) == maxPhis; t.edge == nil || t.crowded {
		return
	}
	b.phis, t.args = append(b.phis, t), make([]*term, len(b.preds))
	for i, pred := range b.preds {
		if pred != nil {
			t.args[i] = settled(t.edge(i), pred.end())
			f.use(t.args[i], pred)
		}
	}
	for _, s := range b.loopGuards {
		f.keep(s)
	}
}
