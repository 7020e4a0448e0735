// Package witness searches for inputs on which a check fails.
//
// For each target it picks a few entries: the function that holds it, and the
// nearest ones that lead there from outside. An input is a small program that
// makes a receiver, calls some of its methods and then the entry, together with
// what the outside world answers. Inputs start small, or from the package's own
// constants and tests. Each run tells which conditions depended on which part of
// the input, and the next runs change those parts so that the conditions go the
// other way. An input that fails is traced to its [Provenance], offered to the
// target, shrunk, confirmed, and printed as Go.
//
// The search is deterministic, and its work is counted in steps.
package witness

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A Package is what a search needs to know of the code.
type Package struct {
	Fset    *token.FileSet
	Files   []*ast.File
	Types   *types.Package
	Info    *types.Info
	Sizes   types.Sizes
	Annots  *annot.Set
	Imports exact.Imports

	// SSA returns the package's SSA form, with a probe at each point of Annots.
	SSA func() *ssa.Package

	// Open holds the functions that callers out of sight can enter, exported or not.
	Open map[*types.Func]bool

	// Set by the first search.
	graph    *graph
	prog     *exact.Program
	produced map[*types.Package][]construct.Producer

	nearMisses []string
}

// NearMisses returns texts that brought a run to a target in the searches so far.
func (p *Package) NearMisses() []string { return spread(p.nearMisses, maxExamples) }

// A Target is a failure to look for.
type Target struct {
	// Sites holds the positions of the checks' instructions; NoPos stands for any check in another package.
	Sites []token.Pos

	// Call, if set, is the Lparen of a call that must be in progress.
	Call token.Pos

	// Receiver is set if the site is a call, which also fails if its method then uses a nil receiver.
	Receiver bool

	// Match reports whether a failure at such a place is of the kind wanted.
	Match func(*interp.Failure) bool

	// Accept reports whether a failure that came about in this way is wanted. If it is nil, any from a Public entry is.
	Accept func(*interp.Failure, *Provenance) bool

	// Effort is the number of steps to spend from the nearest entry.
	// A target with none is only noticed on the way to others.
	Effort int

	// Manifest is set if a failure may be accepted from the function that holds the target even if it is private and reads no data.
	Manifest bool

	// AnyNumbers lets in arguments that are negative or huge.
	AnyNumbers bool

	// Numbers are worth trying as inputs.
	Numbers []int64

	// Found is set by a search that succeeds.
	Found *Witness

	failed   bool // in some run, wanted or not
	survived int  // steps spent on runs that came to the site, and did not fail there as wanted

	// latent holds the texts on which functions fail here, if their callers let them through. The outermost are last.
	latent [][]string
}

// wanted reports whether the target is worth more runs. Most of the effort goes into
// coming to a site: one that can fail seldom survives many inputs after that.
func (t *Target) wanted() bool { return t.Found == nil && t.survived < t.Effort }

// place returns a position in the function that must be reached.
func (t *Target) place() token.Pos {
	if t.Call.IsValid() {
		return t.Call
	}
	return t.Sites[0]
}

func (t *Target) matches(f *interp.Failure) bool {
	if t.Receiver && f.Side == exact.Nil && lastCall(f) == t.Sites[0] {
		return f.Foreign <= 1 && f.OfReceiver
	}
	return slices.Contains(t.Sites, f.Pos) && (!t.Call.IsValid() || slices.Contains(f.Calls, t.Call)) && t.Match(f)
}

// lastCall returns the position of the innermost call in progress, or NoPos.
func lastCall(f *interp.Failure) token.Pos {
	if len(f.Calls) == 0 {
		return token.NoPos
	}
	return f.Calls[len(f.Calls)-1]
}

func (t *Target) accepts(f *interp.Failure, p *Provenance) bool {
	if t.Accept == nil {
		return p.Access == Public
	}
	return t.Accept(f, p)
}

// A Witness is an input that fails.
type Witness struct {
	Call string // a Go expression, valid within the package
	With string // the set-up that it needs, in words; "" if there is none
	Test Test

	Failure    interp.Failure
	Provenance Provenance
}

// Line returns the witness as a message shows it: with BOTTLES=0: FullCrates(nil).
func (w *Witness) Line() string {
	if w.With == "" {
		return w.Call
	}
	return "with " + w.With + ": " + w.Call
}

// Inputs says which inputs a search may use.
type Inputs uint8

const (
	// Intended inputs make a value that has a constructor by calling it, where that can be done.
	Intended Inputs = iota
	// Possible inputs are all that a caller can write. They start only at Public entries.
	Possible
)

// ration scales the smaller efforts, so that a package with few targets gets a closer look, and one with many stays cheap.
func ration(targets []*Target) {
	const small, leastTotal, mostTotal = 50_000, 160_000, 500_000
	total := 1
	for _, t := range targets {
		if t.Effort < small {
			total += t.Effort
		}
	}
	wanted := min(max(total/2, min(total, mostTotal), leastTotal), 8*total)
	for _, t := range targets {
		if t.Effort < small {
			t.Effort = int(int64(t.Effort) * int64(wanted) / int64(total))
		}
	}
}

// Search sets Found in as many targets as it can, and returns the steps that it took.
func (p *Package) Search(targets []*Target, inputs Inputs) (steps int) {
	if !slices.ContainsFunc(targets, (*Target).wanted) {
		return 0
	}
	if p.graph == nil {
		p.graph, p.produced = newGraph(p), map[*types.Package][]construct.Producer{}
	}
	ration(targets)
	var r *runner
	explore := func(plans ...*plan) {
		for _, plan := range plans {
			if r == nil {
				r = newRunner(p, p.program(), targets)
			}
			steps += r.explore(plan)
		}
	}
	// Start near the sites, then come from outside, and last lift what has failed only near them.
	pl := newPlanner(p, inputs)
	explore(pl.plans(targets)...)
	for _, t := range targets {
		for plan := range pl.lifts(t) {
			explore(plan)
		}
	}
	return steps
}

func (p *Package) program() *exact.Program {
	if p.prog == nil {
		p.prog = exact.NewProgram(p.SSA(), p.Sizes, p.Annots, p.Imports)
		p.prog.SetOutside = exact.SetOutside(p.Files)
	}
	return p.prog
}
