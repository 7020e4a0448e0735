package witness

// This file decides which input of an entry to run next.

import (
	"hash/maphash"
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

// An exploration is the search from one entry.
type exploration struct {
	*runner
	*plan
	*mutator
	coverage interp.Coverage
	tried    map[uint64]bool
	corpus   []*input // each did something new; those that came near a target are there several times
	leads    [priorities][]lead
	spent    int
	progress int // what had been spent when a run last did something new
	scratch  []*node
	reached  bool // some run has come to a target
	imported bool // some target is in another package
}

// A lead is a hint to follow from some input, from a variant on.
type lead struct {
	from    *input
	hint    interp.Hint
	variant int
}

// The priorities of leads. A lead from a run that reached a target goes before one that did not.
const (
	atTarget = iota
	newBranchNear
	newBranch
	oldBranchNear
	oldBranch
	priorities
)

const (
	runOverhead   = 40      // steps' worth of making and recording a run
	maxPatience   = 60_000  // steps without progress, beyond those that made some
	reachedEffort = 100_000 // the least for an entry that does lead to a target
	maxLeads      = 40      // from one run
)

func (r *runner) explore(p *plan) {
	e := &exploration{runner: r, plan: p, mutator: newMutator(), tried: map[uint64]bool{}}
	if e.finished() {
		return
	}
	e.imported = slices.ContainsFunc(p.goals, func(t goal) bool { return !t.Site.IsValid() })
	e.gatherMaterial()
	e.seed()
	for _, change := range []func(*node){stretch, loosen} {
		if len(e.corpus) > 0 && !e.finished() {
			in := e.corpus[0].clone()
			for _, n := range in.nodes(nil) {
				change(n)
			}
			e.try(in)
		}
	}
	for turn := 0; !e.finished() && len(e.corpus) > 0; turn++ {
		if turn%4 == 3 || !e.followLead() {
			in := pick(e.mutator, e.corpus).clone()
			for range 1 + e.IntN(3) {
				e.change(in, p)
			}
			e.try(in)
		}
	}
}

func (e *exploration) finished() bool {
	// A search that has stopped making progress seldom starts again.
	stalled := e.spent-e.progress > min(e.effort/8, maxPatience)+e.progress
	funded := func(g goal) bool {
		return g.wanted() && (e.spent < g.effort || e.reached && e.spent < reachedEffort)
	}
	return stalled || !slices.ContainsFunc(e.goals, funded)
}

func (e *exploration) gatherMaterial() {
	for _, t := range e.goals {
		for _, n := range t.Numbers {
			e.addNumber(n)
		}
	}
	if form := e.prog.Func(e.prog.Name(e.callee.fn, e.callee.typeArgs)); form != nil {
		for _, c := range form.Consts {
			if c.Kind == exact.IntConst {
				e.addNumber(c.Bits)
			}
		}
	}
}

// seed runs the first inputs: empty, small, and less small.
func (e *exploration) seed() {
	for _, size := range []int{0, 1, 4} {
		var then *node
		if e.callee.then != nil {
			then = newNode(e.callee.then, size, 0)
		}
		if e.origins == nil {
			e.try(&input{calls: []*node{newNode(e.callee.args, size, 0)}, then: then})
		}
		for _, o := range e.origins {
			last := newNode(o.method(e.callee.fn.Name()).args, size, 0)
			e.try(&input{origin: o, recv: newNode(o.shape, size, 0), calls: []*node{last}, then: then})
		}
	}
}

// followLead tries the best lead, and reports whether there was one.
func (e *exploration) followLead() bool {
	for priority := range e.leads {
		for len(e.leads[priority]) > 0 {
			l := e.leads[priority][0]
			if (priority == newBranchNear || priority == newBranch) && e.coverage.Has(l.hint.Edge) {
				e.leads[priority] = e.leads[priority][1:]
				continue
			}
			if e.leads[priority][0].variant++; l.variant+1 == variants(l.hint) {
				e.leads[priority] = e.leads[priority][1:]
			}
			in := l.from.clone()
			e.scratch = in.nodes(e.scratch[:0])
			e.spent += len(e.scratch)
			if i := l.hint.Tag.Node() - 1; i < len(e.scratch) && e.scratch[i].follow(l.hint, l.variant) {
				if n := e.scratch[i]; l.hint.Kind == interp.Differs && !l.hint.Tag.IsLength() && l.variant == 0 && n.s != "" {
					e.addWord(n.s[l.hint.Tag.Offset():][:1])
				}
				e.try(in)
				return true
			}
		}
	}
	return false
}

// hashSeed only has to tell inputs apart, so it can be random without making results vary.
var hashSeed = maphash.MakeSeed()

// isNew reports whether in has not been tried, and returns its size.
func (e *exploration) isNew(in *input) (size int, ok bool) {
	type summary struct {
		*shape
		n, kids    int64
		s          string
		set, spare bool
	}
	var hash uint64
	e.scratch = in.nodes(e.scratch[:0])
	for _, n := range e.scratch {
		hash = hash*31 + maphash.Comparable(hashSeed, summary{n.shape, n.n, int64(len(n.kids)), n.s, n.set, n.spare})
		size += 1 + len(n.s)
	}
	e.spent += 4*len(e.scratch) + size/16
	ok = !e.tried[hash]
	e.tried[hash] = true
	return size, ok
}

func (e *exploration) try(in *input) {
	e.spent += runOverhead / 2
	size, ok := e.isNew(in)
	if !ok {
		return
	}
	limit := min(max(e.effort/8, 8000), 60_000) + size
	out := e.run(in, limit)
	e.spent += out.Steps + runOverhead/2
	if _, novel := e.coverage.Add(e.Machine.Machine); novel || len(e.corpus) == 0 {
		e.keep(in, &out)
	} else {
		e.keepCheckLeads(in, &out)
	}
	for _, a := range out.Near {
		for _, t := range e.targets[a.Pos] {
			if !t.Call.IsValid() { // or else the run may have come another way
				t.survived += out.Steps + runOverhead
			}
		}
	}
	e.credit(in, slices.Clone(out.Failures), limit)
}

// near reports whether a run reached a target that is still to be found.
func (e *exploration) near(out *interp.Outcome) bool {
	return slices.ContainsFunc(out.Near, func(a interp.Approach) bool {
		if !a.Pos.IsValid() {
			return e.imported
		}
		return slices.ContainsFunc(e.targets[a.Pos], (*Target).wanted)
	})
}

// keep adds an input to the corpus, and its hints to the leads.
func (e *exploration) keep(in *input, out *interp.Outcome) {
	e.progress = e.spent
	e.corpus = append(e.corpus, in)
	near := e.near(out)
	if near {
		e.reached = true
		e.corpus = append(e.corpus, in, in, in)
	}
	var kept []interp.Hint
	for _, h := range slices.Backward(out.Hints) {
		e.addWord(h.Text)
		fresh := h.Edge != interp.AtCheck && !e.coverage.Has(h.Edge)
		if len(kept) >= maxLeads && !fresh || slices.Contains(kept, h) {
			continue
		}
		kept = append(kept, h)
		priority := oldBranch
		if fresh {
			priority = newBranch
		}
		if near && h.Edge == interp.AtCheck {
			priority = atTarget
		} else if near {
			priority--
		}
		e.leads[priority] = append(e.leads[priority], lead{from: in, hint: h})
	}
	e.spent += 2 * len(out.Hints)
}

// keepCheckLeads now and then follows up a run that took no new path, but reached a target with other values.
func (e *exploration) keepCheckLeads(in *input, out *interp.Outcome) {
	if e.IntN(8) != 0 || !e.near(out) {
		return
	}
	for _, h := range out.Hints[max(len(out.Hints)-8, 0):] {
		if h.Edge == interp.AtCheck {
			e.leads[oldBranchNear] = append(e.leads[oldBranchNear], lead{from: in, hint: h})
		}
	}
}

func isExtreme(n *node) bool { return n.kind == integer && (n.n >= 1<<62 || n.n <= -1<<62) }

// credit gives a witness to each target that a run's failures match.
func (e *exploration) credit(in *input, failures []interp.Failure, limit int) {
	for i := range failures {
		f := &failures[i]
		places := f.Calls
		if f.Pos.IsValid() {
			places = append(places[:0:0], f.Pos)
		}
		for _, place := range places {
			for _, t := range e.targets[place] {
				if t.Found != nil || !t.matches(f) {
					continue
				}
				s := &shrinker{runner: e.runner, target: t, limit: 2 * limit}
				if best := s.shrink(in); best != nil {
					t.Found = &Witness{Call: best.source(e.prog.Types()), Failure: s.failure, Extreme: slices.ContainsFunc(best.nodes(nil), isExtreme)}
				} else {
					e.spent += s.spent
				}
			}
		}
	}
}
