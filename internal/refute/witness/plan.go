package witness

// This file chooses the entries from which to look for each target.

import (
	"go/ast"
	"go/types"
	"iter"
	"slices"

	"github.com/go-aivet/aivet/internal/program/construct"
)

// Access says who can call an entry, and so how far its arguments can be believed.
type Access uint8

const (
	// Private: only the package's own code calls it, and that may never pass what a witness does.
	Private Access = iota
	// Indirect: outsiders reach it as a value or through an interface, with their text but maybe not their other arguments.
	Indirect
	// Public: anyone can make the call. So is main, and a function that nothing in sight calls.
	Public
)

// A plan is an entry with the targets that it may reach.
type plan struct {
	*shapes
	unit      *unit
	entry     *callee
	access    Access
	receivers []*receiver // if the entry is a method
	goals     []goal
	outside   bool // it reads from outside the program
	takesData bool // some text can be given to it, or it reads from outside

	toward  map[*unit]bool // the functions on the way from the entry to a goal
	nearby  []*unit        // what it may run, the likeliest to matter first
	textual bool           // it looks for so many characters that its bytes must be text
	reads   map[*types.Var]int
	fields  map[*shape][]field
}

// A goal is a target, with the steps that it is worth from one entry.
type goal struct {
	*Target
	effort int
}

const (
	maxEntries  = 3   // of each access, for one target
	maxAncestry = 200 // functions looked at to find them

	// stepsPerCall is roughly the least that it takes to find a way through one more function.
	stepsPerCall = 3000

	// A private function runs alone, so a little effort goes a long way.
	privateEffort = 16_000
)

type planner struct {
	pkg    *Package
	inputs Inputs
	shapes [licences]*shapes
	byUnit map[*unit]*plan
	chosen []*plan
}

func newPlanner(p *Package, inputs Inputs) *planner {
	pl := &planner{pkg: p, inputs: inputs, byUnit: map[*unit]*plan{}}
	for l := range licences {
		pl.shapes[l] = &shapes{pkg: p, licence: l, callees: map[*types.Func]*callee{}}
	}
	return pl
}

// plans returns the plans for some targets, the least accessible first.
func (pl *planner) plans(targets []*Target) (plans []*plan) {
	for _, t := range targets {
		if home := pl.pkg.graph.at(t.place()); home != nil && t.wanted() {
			pl.assign(t, home)
		}
	}
	for _, access := range []Access{Private, Indirect, Public} {
		plans = append(plans, slices.DeleteFunc(slices.Clone(pl.chosen), func(p *plan) bool { return p.access != access })...)
	}
	return plans
}

const (
	maxLifts       = 4  // private or indirect callers, for one target
	maxLiftedUnits = 60 // looked at to find them

	// What it is worth to get a latent failure past one more private caller, and past a public one.
	liftEffort   = 30_000
	latentEffort = 150_000
)

// lifts yields plans that take a latent failure of t to the callers of its function, one after
// another. It goes on from the private ones in which t has come to fail too, and ends at a public one.
func (pl *planner) lifts(t *Target) iter.Seq[*plan] {
	return func(yield func(*plan) bool) {
		if t.latent == nil {
			return
		}
		ancestors := closure([]*unit{pl.pkg.graph.at(t.place())}, maxLiftedUnits, pl.callers)
		fails, tried := ancestors[:1:1], 0
		for _, u := range ancestors[1:] {
			p := pl.plan(u)
			isNext := slices.ContainsFunc(u.uses, func(used *unit) bool { return slices.Contains(fails, used) })
			if t.Found != nil || p == nil || !p.takesData || p.access != Public && (!isNext || tried == maxLifts) {
				continue
			}
			lift, known := *p, len(t.latent)
			lift.goals, lift.toward = []goal{{t, liftEffort}}, map[*unit]bool{}
			for _, u := range ancestors {
				lift.toward[u] = true
			}
			if p.access == Public {
				if !slices.ContainsFunc(p.entry.args.parts, isText) {
					continue
				}
				lift.goals[0].effort = latentEffort
			}
			t.survived = 0
			if tried++; !yield(&lift) || p.access == Public {
				return
			}
			if len(t.latent) > known {
				fails = append(fails, u)
			}
		}
	}
}

// callers returns the declarations from which u may be run.
func (pl *planner) callers(u *unit) []*unit {
	return slices.DeleteFunc(slices.Clone(u.users), func(user *unit) bool {
		// What is in a table is reached by those who call its entries, and not by those who add to it.
		onlyMentions := u.isVar() && user.fn != nil && !pl.pkg.graph.contents(user).applies
		return onlyMentions || user.inTest && !u.inTest
	})
}

func isText(sh *shape) bool { return sh.kind == text || sh.kind == bytes }

// assign makes t a goal of the entries that are nearest to it.
func (pl *planner) assign(t *Target, home *unit) {
	next := map[*unit]*unit{home: nil} // on a shortest way to home
	distance := map[*unit]int{}
	entries, indirect, readers := 0, 0, 0
	for queue := []*unit{home}; len(queue) > 0 && entries < maxEntries && len(next) < maxAncestry; queue = queue[1:] {
		u := queue[0]
		p := pl.plan(u)
		switch {
		case p == nil:
		case p.access == Private:
			// Only what it reads from outside can show a bug; text that fails in home can lead the way for its callers.
			if u == home && (p.takesData || t.Manifest) || p.outside && readers < maxEntries {
				readers++
				pl.add(p, goal{t, min(t.Effort, privateEffort)}, next)
			}
		case p.access == Indirect:
			if indirect < maxEntries && (p.takesData || u == home && t.Manifest) {
				indirect++
				pl.add(p, goal{t, t.Effort >> indirect}, next)
			}
		case p.takesData && distance[u]*stepsPerCall <= 4*t.Effort, distance[u]*stepsPerCall <= t.Effort:
			pl.add(p, goal{t, t.Effort >> (2 * entries)}, next)
			if entries++; u == home && p.receivers == nil && p.takesData {
				return // its callers can pass nothing that an outsider cannot
			}
		}
		for _, user := range pl.callers(u) {
			if _, seen := next[user]; !seen {
				next[user], distance[user], queue = u, distance[u]+1, append(queue, user)
			}
		}
	}
}

func (pl *planner) add(p *plan, g goal, next map[*unit]*unit) {
	if p.goals == nil {
		pl.chosen = append(pl.chosen, p)
	}
	p.goals = append(p.goals, g)
	for u := p.unit; u != nil; u = next[u] {
		p.toward[u] = true
	}
}

// plan returns the plan for entering at u, or nil if that cannot be done.
func (pl *planner) plan(u *unit) *plan {
	p, ok := pl.byUnit[u]
	if ok {
		return p
	}
	pl.byUnit[u] = nil
	if u.fn == nil || u.Node.(*ast.FuncDecl).Body == nil || u.isInit() || u.fn.Name() == "_" {
		return nil
	}
	access, outer := pl.access(u), intended
	if pl.inputs == Possible {
		outer = possible
	}
	if access == Public {
		if p = pl.shapes[outer].plan(u, Public); p == nil && (pl.inputs == Intended || !u.fn.Exported()) {
			// An exported method of a type that outsiders cannot get hold of, say.
			if u.fn.Exported() {
				access = Indirect
			}
			p = pl.shapes[inside].plan(u, access)
		}
	} else if pl.inputs == Intended {
		p = pl.shapes[inside].plan(u, access)
	}
	pl.byUnit[u] = p
	return p
}

func (pl *planner) access(u *unit) Access {
	switch {
	case pl.pkg.graph.linked[u.fn.Name()] && !u.fn.Exported():
		return Indirect
	case !u.isCalled():
		return Public
	case u.fn.Exported() && pl.pkg.Types.Name() != "main":
		return Public
	case pl.pkg.Open[u.fn]:
		return Indirect
	}
	return Private
}

// plan returns a plan with no goals, or nil if the arguments or the receiver cannot be made.
func (s *shapes) plan(u *unit, access Access) *plan {
	p := &plan{shapes: s, unit: u, access: access, toward: map[*unit]bool{}}
	if recv := receiverType(u.fn); recv == nil {
		p.entry = s.callee(u.fn, nil)
	} else if instance, ok := construct.Instance(recv.Origin(), recv.Origin().TypeParams()).(*types.Named); ok {
		p.chooseReceivers(instance)
	}
	if p.entry == nil {
		return nil
	}
	p.outside = p.readsOutside()
	p.takesData = p.outside || slices.ContainsFunc(p.entry.args.parts, isText) || access == Public && p.anyInput(isText)
	return p
}

// anyInput reports whether an argument of the entry or of its receiver's constructor is of some sort, or holds one.
func (p *plan) anyInput(match func(*shape) bool) bool {
	var has func(sh *shape, depth int) bool
	has = func(sh *shape, depth int) bool {
		return sh != nil && depth > 0 && (match(sh) || sh.kind != structure && sh.kind != function &&
			slices.ContainsFunc(sh.parts, func(part *shape) bool { return has(part, depth-1) }))
	}
	const depth = 4
	return has(p.entry.args, depth) || has(p.entry.then, depth) || slices.ContainsFunc(p.receivers, func(r *receiver) bool { return has(r.shape, depth) })
}

// readsOutside reports whether the entry is given something from outside the program, or fetches it itself or through a helper.
func (p *plan) readsOutside() bool {
	g := p.pkg.graph
	fetches := func(u *unit) bool { return u.fn != nil && g.contents(u).outside }
	return fetches(p.unit) || slices.ContainsFunc(p.unit.uses, fetches) ||
		p.anyInput(func(sh *shape) bool { return sh.kind == standIn && sh.standIn.Outside })
}

// How much a field matters to a plan, by where it is read.
const (
	readNearby = 1 << iota
	readOnTheWay
	readAtGoal
)

const (
	maxNearby    = 48
	textualMarks = 16
)

// prepare works out what matters to the goals, once they are all known.
func (p *plan) prepare() {
	g := p.pkg.graph
	var homes []*unit
	for _, goal := range p.goals {
		homes = appendNew(homes, g.at(goal.place()))
	}
	way := closure([]*unit{p.unit}, len(p.toward), func(u *unit) []*unit {
		return slices.DeleteFunc(slices.Clone(u.uses), func(used *unit) bool { return !p.toward[used] })
	})
	p.nearby = closure(way, len(way)+maxNearby, uses)
	p.nearby = p.nearby[:min(len(p.nearby), len(way)+maxNearby)]
	marks := 0
	p.reads, p.fields = map[*types.Var]int{}, map[*shape][]field{}
	for _, u := range p.nearby {
		weight := readNearby
		if slices.Contains(homes, u) {
			weight = readAtGoal
		} else if p.toward[u] {
			weight = readOnTheWay
		}
		marks += weight * len(g.contents(u).marks())
		for _, f := range g.contents(u).reads {
			p.reads[f] = max(p.reads[f], weight)
		}
	}
	p.textual = marks > textualMarks
	seen := map[*shape]int{}
	p.chooseFields(p.entry.args, 0, seen)
	for _, r := range p.receivers {
		p.chooseSteps(r)
		p.chooseFields(r.shape, 0, seen)
		for _, step := range r.steps {
			p.chooseFields(step.shape, 0, seen)
		}
	}
}

// A field is one that a literal sets.
type field struct {
	*shape
	index, weight int
}

const maxFields = 12

// chooseFields picks the fields that matter, in each literal that a value of sh can hold.
func (p *plan) chooseFields(sh *shape, depth int, seen map[*shape]int) {
	if at, ok := seen[sh]; sh == nil || depth > maxDepth || ok && at <= depth {
		return
	}
	seen[sh] = depth
	if sh.callee != nil {
		p.chooseFields(sh.callee.then, depth, seen)
	}
	if sh.kind != structure {
		for _, part := range sh.parts {
			p.chooseFields(part, depth+1, seen)
		}
		return
	}
	var chosen []field
	st := sh.typ.Underlying().(*types.Struct)
	for i := range st.NumFields() {
		f := st.Field(i)
		weight := p.reads[f.Origin()]
		if foreign := f.Pkg() != p.pkg.Types; weight == 0 && !(foreign && f.Exported()) && !f.Embedded() {
			continue
		}
		if part := p.field(sh, f); part != nil {
			chosen = append(chosen, field{part, i, weight})
		}
	}
	slices.SortStableFunc(chosen, func(a, b field) int { return b.weight - a.weight })
	chosen = chosen[:min(len(chosen), maxFields)]
	slices.SortFunc(chosen, func(a, b field) int { return a.index - b.index })
	p.fields[sh] = chosen
	for _, f := range chosen {
		p.chooseFields(f.shape, depth+1, seen)
	}
}
