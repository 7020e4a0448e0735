package witness

// This file decides which input of an entry to run next, and when to stop.

import (
	"encoding/json"
	"go/token"
	"hash/maphash"
	"slices"

	"github.com/go-aivet/aivet/internal/refute/interp"
)

// An exploration is the search from one entry.
type exploration struct {
	*runner
	*mutator
	coverage interp.Coverage
	tried    map[uint64]bool
	lifted   map[*Target]int // how many latent failures it has found
	taken    map[uint32]bool // edges on the way to a goal
	entered  map[*unit]bool
	reached  map[token.Pos]bool // goals
	refused  map[refusal]int
	corpus   []*input // each did something new; those that came near a target are there several times
	leads    [priorities][]lead
	turn     int
	spent    int
	budget   int // for the goals that are still wanted
	progress int // what had been spent when a run last did something new
	limit    int // of the steps of one run
	dearest  int // the most steps that a kept input took
}

// A lead is a change to try on some input: a hint from a variant on, a solution,
// or if it has neither, the solving of the input's path.
type lead struct {
	from    *input
	hint    interp.Hint
	variant int
	edits   []interp.Edit
}

// The priorities of leads.
const (
	atTarget      = iota // it may make a target fail
	newBranchNear        // it may take a new branch, on the way to a target
	newBranch
	damaged // it cuts or spoils a text that came to a target
	oldBranchNear
	oldBranch
	priorities
)

const (
	runOverhead   = 40 // steps' worth of making and recording a run
	maxBudget     = 1_000_000
	minPatience   = 4000
	maxPatience   = 60_000 // steps without progress, beyond those that made some
	outsideEffort = 16_000 // more, since files and requests take many steps to read
	maxBonus      = 5
	leastLimit    = 2000
	maxLeads      = 40   // from one run
	solverSteps   = 1500 // for one path
)

// explore searches from one entry, and returns the steps that it took.
func (r *runner) explore(p *plan) int {
	e := &exploration{runner: r, mutator: &mutator{plan: p}, tried: map[uint64]bool{}, lifted: map[*Target]int{}, taken: map[uint32]bool{}, entered: map[*unit]bool{}, reached: map[token.Pos]bool{}, refused: map[refusal]int{}}
	if e.fund(); e.budget == 0 {
		return 0
	}
	p.prepare()
	e.mutator = newMutator(p)
	e.limit = min(max(e.budget/8, 10_000), 60_000)
	e.seed()
	for turn := 0; !e.finished() && len(e.corpus) > 0; turn++ {
		if turn%4 == 3 || !e.followLead() {
			in, other := pick(e.mutator, e.corpus), pick(e.mutator, e.corpus)
			if 2*other.cost < in.cost {
				in = other
			}
			in = in.clone()
			for range 1 + e.IntN(3) {
				e.change(in)
			}
			e.try(in)
		}
		if turn%16 == 0 {
			e.fund()
		}
	}
	e.dismiss()
	return e.spent
}

// dismiss gives up the goals that a private function came to, and did not fail at, though it could have any text.
// What its callers pass can hardly do more.
func (e *exploration) dismiss() {
	if e.access != Private || e.receivers != nil {
		return
	}
	for _, g := range e.goals {
		if !g.Manifest && !g.failed && e.reached[g.place()] && e.runner.pkg.graph.at(g.place()) == e.unit {
			g.survived = g.Effort
		}
	}
}

// fund sets the budget. Goals share much of their way, so all but the dearest add only part of their effort.
func (e *exploration) fund() {
	most, sum := 0, 0
	for _, g := range e.goals {
		if g.wanted() && (e.lifted[g.Target] < maxLatent || e.outside) {
			most, sum = max(most, g.effort), sum+g.effort
		}
	}
	// Slips come in families: a package that has shown some is worth a closer look.
	e.budget = min((most+(sum-most)/3)*(1+min(2*e.found, maxBonus)), maxBudget)
	if e.outside && most > 0 {
		e.budget += outsideEffort
	}
}

func (e *exploration) finished() bool {
	// A search that has stopped making progress seldom starts again.
	stalled := e.spent-e.progress > min(max(e.budget/6, minPatience, 8*e.dearest), maxPatience)+e.progress
	return stalled || e.spent >= e.budget
}

// seed runs the first inputs.
func (e *exploration) seed() {
	for in := range e.plainInputs() {
		e.try(in)
	}
	if len(e.corpus) == 0 {
		return
	}
	for in := range e.histories() {
		if !e.finished() {
			e.try(in)
		}
	}
	changes := []func(*node){loosen}
	if e.anyNumbers {
		changes = append(changes, stretch)
	}
	for _, base := range []*input{e.corpus[0], e.corpus[len(e.corpus)-1]} {
		for _, change := range changes {
			in := base.clone()
			for _, n := range in.nodes(nil) {
				change(n)
			}
			e.try(in)
		}
	}
	if e.takesData {
		e.seedTexts()
	}
}

// seedTexts tries what failed in private functions, and the examples of the tests, with up to half of the budget.
func (e *exploration) seedTexts() {
	base := e.corpus[len(e.corpus)-1]
	for _, edits := range e.transplants(base.nodes(nil)) {
		if in := e.changed(lead{from: base, edits: edits}); in != nil {
			e.try(in)
		}
	}
	for _, s := range e.examples() {
		if e.spent > e.budget/2 {
			break
		}
		const maxPlaces = 2
		places := slices.DeleteFunc(base.nodes(nil), func(n *node) bool { return !n.isText() })
		for _, n := range places[max(len(places)-maxPlaces, 0):] {
			in := base.clone()
			place := in.nodes(nil)[n.id-1]
			place.s, place.set = s, true
			e.try(in)
		}
	}
	e.progress = e.spent
}

// turns says where each of a cycle of turns starts to look for a lead, so that no kind of lead starves the others.
var turns = []int{atTarget, newBranchNear, newBranchNear, atTarget, newBranch, newBranchNear, damaged}

// followLead tries the best lead, and reports whether there was one.
func (e *exploration) followLead() bool {
	e.turn++
	for i := -1; i < priorities; i++ {
		priority := i
		if i < 0 {
			priority = turns[e.turn%len(turns)]
		}
		for queue := &e.leads[priority]; len(*queue) > 0; {
			l := (*queue)[0]
			if l.hint.Tag == 0 && l.edits == nil {
				*queue = (*queue)[1:]
				e.solve(l.from)
				return true
			}
			overtaken := (priority == newBranchNear || priority == newBranch) && e.coverage.Has(l.hint.Edge)
			if (*queue)[0].variant++; overtaken || l.edits != nil || l.variant+1 == variants(l.hint) {
				*queue = (*queue)[1:]
			}
			if overtaken {
				continue
			}
			if in := e.changed(l); in != nil {
				e.try(in)
				return true
			}
		}
	}
	return false
}

// changed returns the input that a lead suggests, or nil.
func (e *exploration) changed(l lead) *input {
	in := l.from.clone()
	e.scratch = in.nodes(e.scratch)
	e.spent += len(e.scratch)
	for _, edit := range l.edits {
		if i := edit.Tag.Node() - 1; i >= len(e.scratch) || !e.apply(e.scratch[i], edit) {
			return nil
		}
	}
	if l.edits != nil {
		return in
	}
	i := l.hint.Tag.Node() - 1
	if i >= len(e.scratch) || !e.follow(e.scratch[i], l.hint, l.variant) {
		return nil
	}
	if n := e.scratch[i]; l.hint.Kind == interp.Differs && !l.hint.Tag.IsLength() && l.variant == 0 && n.s != "" {
		e.addWord(n.s[l.hint.Tag.Offset():][:1])
	}
	return in
}

// solve adds the leads that come of solving the conditions on an input's path.
func (e *exploration) solve(in *input) {
	e.Symbolic = true
	out := e.run(in, e.limit)
	solutions, spent := e.Solve(solverSteps, func(edge uint32, check token.Pos) bool {
		if edge == interp.AtCheck {
			return e.isGoal(check)
		}
		return !e.coverage.Has(edge) && e.toward[e.home(edge)]
	})
	e.Symbolic = false
	e.spent += 2*min(out.Steps, e.limit) + runOverhead + spent
	for _, s := range solutions {
		priority := newBranchNear
		if s.Edge == interp.AtCheck {
			priority = atTarget
		}
		if len(s.Edits) > 0 {
			e.leads[priority] = slices.Insert(e.leads[priority], 0, lead{from: in, hint: interp.Hint{Edge: s.Edge}, edits: s.Edits})
		}
	}
}

// hashSeed only has to tell inputs apart, so it can be random without making results vary.
var hashSeed = maphash.MakeSeed()

// admit reports whether in is fit to run and has not been tried, and returns its size.
func (e *exploration) admit(in *input) (size int, ok bool) {
	type summary struct {
		*shape
		n, kids          int64
		s                string
		set, spare, next bool
	}
	var hash uint64
	ordinary := true
	e.scratch = in.nodes(e.scratch)
	for _, n := range e.scratch {
		hash = hash*31 + maphash.Comparable(hashSeed, summary{n.shape, n.n, int64(len(n.kids)), n.s, n.set, n.spare, n.next != nil})
		size += 1 + len(n.s)
		ordinary = ordinary && !n.isNegative() && !n.isHuge()
	}
	e.spent += 4*len(e.scratch) + size/16 + runOverhead/2
	ok = !e.tried[hash] && (ordinary || e.anyNumbers) && keepsConventions(in)
	e.tried[hash] = true
	return size, ok
}

// keepsConventions reports whether in keeps the promises that the library makes to the functions that it calls back.
func keepsConventions(in *input) bool {
	for _, n := range in.calls {
		if n.kind != call || len(n.kids) == 0 || n.kids[0].kind != bytes {
			continue
		}
		data, params := n.kids[0].s, n.callee.sig.Params()
		if n.callee.fn.Name() == "UnmarshalJSON" && !json.Valid([]byte(data)) {
			return false
		}
		if isSplitFunc := params.Len() == 2 && params.At(1).Name() == "atEOF"; isSplitFunc && data == "" && n.kids[1].n == 0 {
			return false
		}
	}
	return true
}

func (e *exploration) try(in *input) {
	size, ok := e.admit(in)
	if !ok {
		if len(e.corpus) == 0 && !keepsConventions(in) {
			in.calls[len(in.calls)-1].kids[0].splice(0, maxText, `""`)
			e.corpus = append(e.corpus, in)
		}
		return
	}
	limit := e.limit + size
	if e.turn > 0 {
		limit = min(limit, 8*e.dearest+leastLimit+size) // or else one large number could use up the budget
	}
	out := e.run(in, limit)
	steps := out.Steps
	if steps > limit {
		steps = leastLimit // it has paid for initialisation, which is not this entry's doing
	}
	e.spent, in.cost = e.spent+steps+runOverhead/2, steps+runOverhead+4*len(e.nodes)
	if wentFurther, novel := e.coverage.Add(e.Machine.Machine); novel || len(e.corpus) == 0 {
		e.dearest = max(e.dearest, steps)
		e.keep(in, &out, wentFurther || len(e.corpus) == 0)
	} else {
		e.keepCheckLeads(in, &out)
	}
	for _, a := range out.Near {
		for _, t := range e.targets[a.Pos] {
			if !t.Call.IsValid() && e.access == Public { // or else the run may have come another way
				t.survived += (steps + runOverhead) / len(out.Near)
			}
		}
	}
	if len(out.Failures) > 0 {
		e.credit(in, slices.Clone(out.Failures), limit)
	}
}

func (e *exploration) isGoal(site token.Pos) bool {
	return slices.ContainsFunc(e.targets[site], func(t *Target) bool {
		return t.wanted() && (!t.Call.IsValid() || e.toward[e.runner.pkg.graph.at(t.Call)])
	})
}

// near reports whether a run reached a target that is still to be found.
func (e *exploration) near(out *interp.Outcome) bool {
	return slices.ContainsFunc(out.Near, func(a interp.Approach) bool { return e.isGoal(a.Pos) })
}

// keep adds an input to the corpus, and its hints to the leads.
func (e *exploration) keep(in *input, out *interp.Outcome, wentFurther bool) {
	// Only going round a loop more often is a small step, and buys less patience.
	if wentFurther {
		e.progress = e.spent
	} else {
		e.progress += (e.spent - e.progress) / 4
	}
	e.corpus = append(e.corpus, in)
	near := e.near(out)
	for _, n := range e.nodes {
		if len(n.s) > 1 && len(n.s) <= maxExampleSize {
			if e.texts = append(e.texts, n.s); near {
				e.runner.pkg.nearMisses = append(e.runner.pkg.nearMisses, n.s)
			}
		}
	}
	if near {
		e.corpus = append(e.corpus, in, in, in)
		solving := oldBranchNear
		if wentFurther {
			solving = atTarget
		}
		e.leads[solving] = append(e.leads[solving], lead{from: in})
		e.sweep(in, out)
	}
	if wentFurther {
		e.press(in, out)
	}
	var kept []interp.Hint
	for _, h := range slices.Backward(out.Hints) {
		e.addWord(h.Text)
		fresh := h.Edge != interp.AtCheck && !e.coverage.Has(h.Edge)
		if len(kept) >= maxLeads && !fresh || slices.Contains(kept, h) {
			continue
		}
		kept = append(kept, h)
		priority := e.priority(h, fresh, near)
		if priority == atTarget && !wentFurther {
			priority = oldBranchNear
		}
		e.leads[priority] = append(e.leads[priority], lead{from: in, hint: h})
	}
	if !near && wentFurther {
		e.leads[newBranch] = append(e.leads[newBranch], lead{from: in}) // for what the hints leave
	}
	e.spent += 2 * len(out.Hints)
}

func (e *exploration) priority(h interp.Hint, fresh, near bool) int {
	switch {
	case near && h.Edge == interp.AtCheck:
		return atTarget
	case h.Edge == interp.AtCheck && h.Kind == interp.Replaces:
		return newBranch // another structure: a message with a part left out, say
	case fresh && e.toward[e.home(h.Edge)]:
		return newBranchNear
	case fresh:
		return newBranch
	case near:
		return oldBranchNear
	}
	return oldBranch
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
