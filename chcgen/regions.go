package chcgen

// This file decides where invariants are assumed and where they are tested.
//
// A write opens a region in which the invariants that read its field may be false. The region ends, with a test, after
// the last such write that can come before the value is exposed to other code:
//
//	r.head++                   // assumed before this,
//	if r.head == len(r.buf) {  // not assumed here, and tested on the way past the if,
//		r.head = 0             // or else after this
//	}
//
// Outside the regions, an invariant is assumed wherever one of its fields is read.

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A tally holds some invariants for each of a few subjects. It is never changed in place.
type tally []tallied

type tallied struct {
	subject
	set members
}

func (t tally) of(s subject) members {
	if i := slices.IndexFunc(t, func(e tallied) bool { return e.subject == s }); i >= 0 {
		return t[i].set
	}
	return 0
}

func (t tally) with(s subject, set members) tally {
	if t.of(s) == set {
		return t
	}
	t = slices.DeleteFunc(slices.Clone(t), func(e tallied) bool { return e.subject == s })
	if set != 0 {
		t = append(t, tallied{s, set})
	}
	return t
}

// absorb adds other to t, and reports whether that changed it.
func (t *tally) absorb(other tally) (changed bool) {
	for _, e := range other {
		if old := t.of(e.subject); e.set&^old != 0 {
			*t, changed = t.with(e.subject, old|e.set), true
		}
	}
	return changed
}

// maxAwaited bounds the subjects whose tests are put off at once. Any more are tested after each write.
const maxAwaited = 12

// A breakage says what may be false at some point.
type breakage struct {
	untested tally

	// unsure adds the declared invariants that have been tested since, while nothing has exposed their subjects. If that
	// test fails, no run-time test has yet stopped the program, so nothing may rest on them.
	unsure tally
}

// regions places the invariants of one function.
type regions struct {
	*function
	changes map[ssa.Instruction][]change
	changed []subject

	// A subject's invariants are awaited where they may be written again before it is exposed.
	awaitedIn    []tally // by the order of blocks
	awaitedAfter map[ssa.Instruction]tally
	brokenIn     []breakage

	breakage      // at the point being walked
	placing  bool // steps are added; until then, the walks only look for a fixpoint
	added    []*step
}

func (f *function) placeInvariants() {
	if len(f.shapes) == 0 && !f.Annots.HasInvariants() {
		return
	}
	r := &regions{function: f, brokenIn: make([]breakage, len(f.blocks))}
	r.listChanges()
	if len(r.changed) > 0 {
		r.awaitedIn, r.awaitedAfter = make([]tally, len(f.blocks)), map[ssa.Instruction]tally{}
		for r.walkBackward() {
		}
		for r.walkForward() {
		}
	}
	r.placing = true
	r.walkForward()
}

func (r *regions) listChanges() {
	seen := map[subject]bool{}
	note := func(s subject) {
		if !seen[s] {
			seen[s], r.changed = true, append(r.changed, s)
		}
	}
	for _, s := range r.brokenOnEntry() {
		note(s)
		r.brokenIn[0].untested = r.brokenIn[0].untested.with(s, allMembers)
	}
	r.brokenIn[0].unsure = r.brokenIn[0].untested
	for _, b := range r.blocks {
		for i, instr := range b.instrs {
			for _, c := range r.changesBy(point{b, i}) {
				if r.changes == nil {
					r.changes = map[ssa.Instruction][]change{}
				}
				r.changes[instr] = append(r.changes[instr], c)
				note(c.subject)
			}
		}
	}
}

// walkBackward works out what is awaited, and reports whether that needs another walk.
func (r *regions) walkBackward() (changed bool) {
	for _, b := range slices.Backward(r.blocks) {
		awaited := r.awaitedAtEnd(b)
		for i, instr := range slices.Backward(b.instrs) {
			if len(r.changes[instr]) > 0 {
				r.awaitedAfter[instr] = awaited
			}
			for _, c := range r.changes[instr] {
				if c.renews {
					awaited = awaited.with(c.subject, allMembers)
				} else if len(awaited) < maxAwaited {
					awaited = awaited.with(c.subject, awaited.of(c.subject)|c.breaks)
				}
			}
			for _, e := range awaited {
				if def, _ := e.root.(ssa.Instruction); def == instr || r.exposes(point{b, i}, e.subject) {
					awaited = awaited.with(e.subject, 0)
				}
			}
		}
		changed = r.awaitedIn[b.order].absorb(awaited) && b.loopEnd > 0 || changed
	}
	return changed
}

func (r *regions) awaitedAtEnd(b *block) (awaited tally) {
	for _, next := range b.succs {
		awaited.absorb(r.awaitedOnEdge(b, next))
	}
	if len(b.succs) == 0 { // what is not exposed by now never will be
		for _, s := range r.changed {
			if len(awaited) < maxAwaited && r.isDefinedAt(s.address, b.end()) {
				awaited = awaited.with(s, allMembers)
			}
		}
	}
	return awaited
}

// awaitedOnEdge ends a candidate's region with each round of a loop, so that the next can assume it.
func (r *regions) awaitedOnEdge(from, to *block) tally {
	awaited := r.awaitedIn[to.order]
	for _, e := range awaited {
		if to.order <= from.order && !e.family.isDeclared() && !r.isHidden(e.subject, from.end()) {
			awaited = awaited.with(e.subject, 0)
		}
	}
	return awaited
}

// walkForward works out what may be broken, and reports whether that needs another walk.
func (r *regions) walkForward() (changed bool) {
	for _, b := range r.blocks {
		r.breakage, r.added = r.brokenIn[b.order], nil
		if r.placing && b == r.entry.block {
			r.assumeOnEntry()
		}
		for i := range b.instrs {
			r.pass(point{b, i})
		}
		for i, next := range b.succs {
			changed = r.leave(b, i) && next.order <= b.order || changed
		}
		if len(r.added) > 0 {
			b.steps = append(b.steps, r.added...)
			slices.SortStableFunc(b.steps, compareSteps)
		}
	}
	return changed
}

// pass takes the walk past an instruction.
func (r *regions) pass(at point) {
	instr := at.block.instrs[at.index]
	for _, e := range r.unsure {
		if r.exposes(at, e.subject) {
			r.test(e.subject, r.untested.of(e.subject), at, before, nil)
			r.untested, r.unsure = r.untested.with(e.subject, 0), r.unsure.with(e.subject, 0)
		}
	}
	if r.placing {
		r.guardCheck(at)
		r.assumeWhatIsRead(at)
		r.obligeMakers(at)
		r.testElementWrite(at)
	}
	for _, c := range r.changes[instr] {
		if !c.renews {
			r.assumeBeforeChange(c, at)
		}
	}
	for _, c := range r.changes[instr] {
		untested, unsure := c.breaks, c.breaks
		if !c.renews {
			untested, unsure = untested|r.untested.of(c.subject), unsure|r.unsure.of(c.subject)
		}
		r.guardEarlyStore(c.subject, untested, at)
		due := untested &^ r.awaitedAfter[instr].of(c.subject)
		if r.test(c.subject, due, at, after, nil); !c.family.isDeclared() {
			unsure &^= due
		}
		r.untested, r.unsure = r.untested.with(c.subject, untested&^due), r.unsure.with(c.subject, unsure)
	}
}

// leave takes the walk along b's i'th edge, and reports whether more is broken at its end than was known.
func (r *regions) leave(b *block, i int) bool {
	if len(r.changed) == 0 {
		return false
	}
	next, out := b.succs[i], r.breakage
	awaited, in := r.awaitedOnEdge(b, next), &r.brokenIn[next.order]
	for _, e := range r.untested {
		due := e.set &^ awaited.of(e.subject)
		r.test(e.subject, due, b.end(), before, r.otherEdge(b, i))
		if out.untested = out.untested.with(e.subject, e.set&^due); !e.family.isDeclared() {
			out.unsure = out.unsure.with(e.subject, e.set&^due)
		}
	}
	// Where this path meets one that is in a region, its reads can no longer assume the invariant.
	for _, e := range in.unsure {
		if r.placing && r.isDefinedAt(e.address, b.end()) {
			r.assume(e.subject, e.set, b.end(), before)
		}
	}
	grew := in.untested.absorb(out.untested)
	return in.unsure.absorb(out.unsure) || grew
}

// otherEdge returns the condition on which control leaves b by another edge than its i'th, or nil.
func (r *regions) otherEdge(b *block, i int) func() *term {
	branch, ok := b.last().(*ssa.If)
	if !ok || len(b.succs) < 2 {
		return nil
	}
	return func() *term {
		cond := r.integer(branch.Cond)
		if cond == nil {
			return falseTerm
		} else if i == 0 {
			return not(cond)
		}
		return cond
	}
}

// test adds tests of some of a subject's invariants.
func (r *regions) test(s subject, set members, at point, side side, excuse func() *term) (steps []*step) {
	if !r.placing {
		return nil
	}
	for inv := range s.family.each(set) {
		step := &step{at: at, side: side}
		use := &invariantUse{invariant: inv, family: s.family, excuse: excuse, self: func() *object { return r.objectAt(s.address, step.time()) }}
		if step.test = (&test{status: chc.Sample, invariant: use}); inv.candidate != nil {
			step.test.id = inv.candidate.Site
		} else {
			step.test.id = r.obligeAtExposures(inv, s, step.time())
		}
		steps = append(steps, step)
	}
	r.added = append(r.added, steps...)
	return steps
}

// assume adds assumptions of those of a subject's invariants that are certain to hold.
func (r *regions) assume(s subject, set members, at point, side side) {
	set = s.family.withPremises(set)
	for _, e := range r.unsure {
		if e.family == s.family && (e.root == s.root || !r.isHidden(e.subject, at)) {
			set &^= e.set
		}
	}
	if _, isGlobal := s.root.(*ssa.Global); isGlobal && r.fn == r.links.Funcs[0] {
		set &^= s.family.zeroless
	}
	time := (&step{at: at, side: side}).time()
	r.assumeOf(s.family, set, at, side, func() *object { return r.objectAt(s.address, time) })
}

func (r *regions) assumeOf(fam *family, set members, at point, side side, self func() *object) {
	if fam.isDeclared() && r.testsInvariants[r.fn] {
		return
	}
	for inv := range fam.each(set) {
		if inv.line == nil || inv.line.Status != annot.Sample {
			r.added = append(r.added, &step{at: at, side: side, assumes: &invariantUse{invariant: inv, family: fam, self: self}})
		}
	}
}

// assumeBeforeChange assumes the invariants whose region a change opens, since the fields that it leaves alone may never be read.
func (r *regions) assumeBeforeChange(c change, at point) {
	if !r.placing {
		return
	}
	store, isStore := at.block.instrs[at.index].(*ssa.Store)
	if isStore {
		r.keepCopiesAlike(store, c, at)
	}
	for i, inv := range c.family.members {
		if isStore && len(inv.fields) == 1 && inv.candidate != nil && inv.contents == nil {
			c.breaks &^= member(i)
		}
	}
	r.assume(c.subject, c.breaks, at, before)
}

func (r *regions) assumeWhatIsRead(at point) {
	switch instr := at.block.instrs[at.index].(type) {
	case *ssa.UnOp:
		if instr.Op != token.MUL {
			break
		}
		for field := range enclosingFields(instr.X) {
			for _, fam := range r.familiesOf(pointerElem(field.X.Type())) {
				r.assume(subject{r.addressOf(field.X), fam}, fam.reading(field.Field), at, before)
			}
		}
	case *ssa.IndexAddr:
		r.assumeOfElement(instr.X, at)
	case *ssa.Lookup:
		r.assumeOfElement(instr.X, at)
	case *ssa.Next:
		r.assumeOfElement(instr.Iter.(*ssa.Range).X, at)
	case *ssa.Field:
		for _, fam := range r.familiesOf(instr.X.Type()) {
			r.assumeOf(fam, fam.reading(instr.Field), at, after, func() *object { return r.value(instr.X) })
		}
	}
	if r.Contracts {
		r.assumeForAnnotations(at)
	}
}

// guardCheck tests the open candidates for the case that the check at a point panics.
func (r *regions) guardCheck(at point) {
	if len(r.untested) == 0 {
		return
	}
	checks := checksAt(at)
	for _, e := range r.untested {
		if len(checks) > 0 && !e.family.isDeclared() && !r.isHidden(e.subject, at) {
			r.test(e.subject, e.set, at, before, func() *term { return r.allPass(checks) })
		}
	}
}

// checksAt returns the steps for the bounds, divisor or shift count of an instruction.
func checksAt(at point) (checks []*step) {
	steps := at.block.steps
	first, _ := slices.BinarySearchFunc(steps, at.index, func(s *step, index int) int { return s.at.index - index })
	for _, s := range steps[first:] {
		if s.at != at {
			break
		} else if t := s.test; t != nil && t.site != nil && t.status == chc.Check && !t.site.Kind.IsNil() {
			checks = append(checks, s)
		}
	}
	return checks
}

func (f *function) allPass(checks []*step) *term {
	pass := trueTerm
	for _, s := range checks {
		t := test{site: s.test.site}
		f.fillCheck(&t, s.instr, s.at)
		pass = and(pass, all(t.needs))
	}
	return pass
}

// guardEarlyStore allows for a store that the compiler may make before the rest of its statement can panic, as in
//
//	b.at, b.mask = k, 1<<k
func (r *regions) guardEarlyStore(s subject, set members, at point) {
	store, ok := at.block.instrs[at.index].(*ssa.Store)
	if !ok || !r.placing || s.family.isDeclared() || r.isHidden(s, at) {
		return
	}
	if !r.mayStoreEarly(store, s.root) {
		return
	}
	checks, eventful := r.hazardsBefore(at, r.scopes[r.scopeAt(store.Pos())].pos, s)
	if len(checks) == 0 && !eventful {
		return
	}
	for _, step := range r.test(s, set, at, after, func() *term { return and(truth(!eventful), r.allPass(checks)) }) {
		step.instr = store // so the statement's checks are held until it is past
	}
}

// mayStoreEarly reports whether a write, within root if that is not nil, need not be the last thing that its statement does.
func (o *order) mayStoreEarly(write ssa.Instruction, root ssa.Value) bool {
	i := o.scopeAt(write.Pos())
	if i < 0 {
		return false
	}
	assign, ok := o.scopes[i].node.(*ast.AssignStmt)
	return ok && len(assign.Lhs) > 1 || isSeenAfterRecovery(root)
}

// hazardsBefore returns the checks between a position and a point, and whether anything else there may panic.
// Calls do not count, since they come before any store of their statement.
func (r *regions) hazardsBefore(at point, start token.Pos, s subject) (checks []*step, eventful bool) {
	for b, end := at.block, at.index; b != nil; {
		for i, instr := range slices.Backward(b.instrs[:end]) {
			if _, isPhi := instr.(*ssa.Phi); !isPhi && instr.Pos().IsValid() && instr.Pos() < start {
				return checks, eventful
			}
			_, isCall := instr.(*ssa.Call)
			checks, eventful = append(checks, checksAt(point{b, i})...), eventful || !isCall && !r.isUneventful(instr, s)
		}
		if b = r.idom(b); b != nil {
			end = len(b.instrs)
		}
	}
	return checks, eventful
}
