// Package unit describes what goes into the translation of a package, and what comes out.
package unit

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A Source is a package to translate.
type Source struct {
	SSA      *ssa.Package // with a probe for each of Annots.Points
	Files    []*ast.File
	Info     *types.Info
	Sizes    types.Sizes
	Assembly []string // the text of its assembly files
	Standard bool     // it is of the standard library
	Annots   *annot.Set

	// Verdicts lists the sites that syntax shows. Translation adds those of calls and annotations.
	Verdicts *verdict.Package

	// Fact returns what is known of another package's function, or nil.
	Fact func(*types.Func) *Fact

	// Specs holds the //ai:spec contracts of the imported packages.
	Specs []Spec

	// Contracts is set if the package, or one that it depends on, has annotations.
	Contracts bool

	// NamesCapacity is set if one of those annotations may speak of a capacity.
	NamesCapacity bool

	// Lines are further points, with probes but no conditions, where what is known is wanted.
	Lines []*annot.Point

	// Leeway holds the helpers that may break a declared invariant.
	Leeway map[Helper]Leeway

	Options options.Options
}

// Plain reports whether all arithmetic is left to the domains, one operation at a time,
// so that the result shows what the domains chosen by -domain can do.
func (s *Source) Plain() bool { return len(s.Options.Domains) > 0 }

// A Unit is the translation of a package.
type Unit struct {
	Program     *chc.Program
	Checks      []*Check // indexed by chc.Site
	Candidates  []*Candidate
	Obligations []*Obligation
	Routines    []*Routine
	Specs       []*Routine                      // the package's own //ai:spec contracts
	Calls       []*Call                         // indexed by chc.Literal.Pos, less one
	Effects     map[*types.Func]effects.Summary // of the exported functions
}

// A Routine is a procedure, and what its inputs and outputs stand for in Go.
type Routine struct {
	Proc    *chc.Proc // nil if there is nothing to say
	In, Out []Slot
	Demands [chc.NumStatuses]Demand

	Object    *types.Func // nil for a function literal
	Func      *verdict.Func
	Signature *types.Signature
	Free      []*types.Var
	Builtin   bool

	Open     bool // callers that the analysis does not see can enter it
	LoopBody bool // it is the body of one of Func's loops
	Returns  bool // its clauses show how it returns
}

// A Demand is the text of the preconditions of one status.
type Demand struct {
	Text   string
	Parts  []string // one for each conjunct of the chc.Expr
	Params []string // the names that these use
}

// A Check ties a chc.Site to the source.
type Check struct {
	Site *verdict.Site // nil in another package's code
	Kind verdict.Kind

	// Evident is set if the condition was seen to be true, and so left out of the clauses.
	Evident bool

	// Survivable is set if a run goes on where the condition is false, so the site never always fails.
	Survivable bool

	// Open is set if nothing can prove the condition.
	Open bool

	// Reason says why the site was not translated, if it was not.
	Reason string

	// Limit, unless empty, is a limit of the translation that may be why the site stays open.
	Limit string

	// Describe, unless nil, returns a text for each conjunct of the condition,
	// and one for each variable of the solver's Verdict.Known.
	Describe func() (parts []string, operands []Name)

	// Lost, unless nil, returns where a value was forgotten that the unproved conjuncts depend on, or nil.
	Lost func(unproved uint64) *verdict.Loss
}

// A Name is a Go expression for a variable. It is empty if there is none.
type Name struct {
	Expr string
	Bool bool
}

// A Call is the source of a call literal or of a snapshot.
type Call struct {
	Expr   *ast.CallExpr
	Callee *Routine

	Line  token.Pos
	Names []Name
}
