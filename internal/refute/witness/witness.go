// Package witness searches for inputs on which a check fails.
//
// For each target it picks a few entries, functions that an outside caller can
// call and that lead to the target, and interprets them. Inputs start small.
// Each run tells which comparisons depended on which part of the input, and the
// next runs change those parts so that the comparisons go the other way. An
// input that fails is shrunk, confirmed, and printed as a Go call.
//
// The search is deterministic, and its work is counted in steps.
package witness

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/stdlib"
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

	// Open holds the functions that callers out of sight can enter, exported or not.
	Open map[*types.Func]bool

	graph *graph // built by the first search
}

// A Target is a failure to look for.
type Target struct {
	// Site is the position of the check's instruction, or NoPos for a check in another package.
	Site token.Pos

	// Call, if set, is the Lparen of a call that must be in progress.
	Call token.Pos

	// Match reports whether a failure at that place is of the kind wanted.
	Match func(*interp.Failure) bool

	// Effort is the number of steps to spend on the nearest entry.
	Effort int

	// Plain is set if a slip is plain from the code around the site. An unexported
	// function then serves as an entry if it is open, as through a table or an interface.
	Plain bool

	// Numbers are worth trying as inputs.
	Numbers []int64

	// Found is set by a search that succeeds.
	Found *Witness

	survived int // steps spent on runs that came to the site, and did not fail there
}

// wanted reports whether the target is worth more runs. Most of the effort goes into
// coming to a site: one that can fail seldom survives many inputs after that.
func (t *Target) wanted() bool {
	return t.Found == nil && t.survived < min(t.Effort, maxSurvived)
}

const maxSurvived = 100_000

// place returns a position in the function that must be reached.
func (t *Target) place() token.Pos {
	if t.Call.IsValid() {
		return t.Call
	}
	return t.Site
}

func (t *Target) matches(f *interp.Failure) bool {
	return f.Pos == t.Site && (!t.Call.IsValid() || slices.Contains(f.Calls, t.Call)) && t.Match(f)
}

// A Witness is an input that fails.
type Witness struct {
	Call    string // Go source, valid within the package
	Failure interp.Failure
	Extreme bool // it needs a number so large that 64-bit arithmetic overflows
}

// Inputs says which inputs a search may use.
type Inputs uint8

const (
	// Intended inputs make a value that has a constructor by calling it.
	Intended Inputs = iota
	// Possible inputs also use the zero values of such types.
	Possible
)

// Search sets Found in as many targets as it can.
func (p *Package) Search(targets []*Target, inputs Inputs) {
	if len(targets) == 0 {
		return
	}
	if p.graph == nil {
		p.graph = newGraph(p)
	}
	shapes := newShapes(p, inputs)
	plans := makePlans(p.graph, shapes, targets)
	if len(plans) == 0 {
		return
	}
	prog := exact.NewProgram(p.build(plans), p.Sizes, p.Annots, p.Imports)
	prog.SetOutside = p.graph.setOutside

	byPlace := map[token.Pos][]*Target{}
	for _, t := range targets {
		at := t.Site
		if !at.IsValid() {
			at = t.Call
		}
		byPlace[at] = append(byPlace[at], t)
	}
	r := &runner{prog: prog, targets: byPlace}
	r.Machine = stdlib.NewMachine(prog, func(pos token.Pos) bool { return byPlace[pos] != nil })
	for _, plan := range plans {
		r.explore(plan)
	}
}
