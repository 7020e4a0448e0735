// Package verdict describes what the analysis found out about a package.
// It holds no SSA and no solver state, so it is cheap to keep.
package verdict

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A Package holds the verdicts for one package.
type Package struct {
	Sites []*Site  // sorted by position
	Funcs []*Func  // sorted by position
	Types []*Named // those with inferred invariants; filled in only under options.Options.Detail
	Steps int      // the solver's work

	Clauses *Clauses // nil unless options.Options.KeepClauses is set
}

// Clauses are what the solver was given, and the sites among them that it left open.
type Clauses struct {
	Program *chc.Program
	Open    map[chc.Site]bool
}

// NewPackage returns the verdicts before any analysis: every site is unknown.
func NewPackage(found *sites.Package) *Package {
	pkg, funcs := new(Package), map[*sites.Func]*Func{}
	for _, f := range found.Funcs {
		funcs[f] = &Func{Name: f.Name, Pos: f.Pos, Syntax: f.Syntax, Object: f.Object, Parent: funcs[f.Parent]}
		pkg.Funcs = append(pkg.Funcs, funcs[f])
	}
	for _, s := range found.Sites {
		pkg.Sites = append(pkg.Sites, &Site{
			Kind: s.Kind, Pos: s.Pos, Anchor: s.Anchor, Node: s.Node, Unevaluated: s.Unevaluated, Func: funcs[s.Func], Status: Unknown,
		})
	}
	return pkg
}

// Kind names what can go wrong at a site.
type Kind = sites.Kind

const (
	Index   = sites.Index
	Slice   = sites.Slice
	Divide  = sites.Divide
	Shift   = sites.Shift
	Make    = sites.Make
	Convert = sites.Convert
	Call    = sites.Call
	Assert  = sites.Assert
	Nil     = sites.Nil
	NilMap  = sites.NilMap
	Type    = sites.Type
)

// Kinds lists every kind, in the order of the manual.
var Kinds = []Kind{Index, Slice, Divide, Shift, Make, Convert, Call, Assert, Nil, NilMap, Type}

// Status is the verdict on a site, over all its calling contexts.
type Status string

const (
	Proved      Status = "proved"
	Unreachable Status = "unreachable"
	AlwaysFails Status = "always-fails"
	CanFail     Status = "can-fail" // only witness search gives this
	Unknown     Status = "unknown"
)

// Open reports whether the site may still fail.
func (s Status) Open() bool { return s != Proved && s != Unreachable }

// A Site is an operation or an annotation that can fail.
type Site struct {
	Kind Kind
	Pos  token.Pos // where it is reported
	Func *Func

	// Anchor is the position of the site's go/ssa instruction.
	Anchor token.Pos

	// Node is the expression, or the statement of an x /= y.
	// It is nil for an annotation, and may be nil for an escape.
	Node ast.Node

	// Unevaluated is set in an operand of unsafe.Sizeof, or of a loop over an array
	// that needs only its length. Go does not evaluate those, though go/ssa may.
	Unevaluated bool

	// Waived marks a use of a receiver that callers must not leave nil. It is proved on that assumption.
	Waived bool

	// Line is the annotation of an assert site.
	Line *annot.Line

	// Invariant is the type that Line is an invariant of, if it is one. The site
	// is then at the annotation or, in an importer, at its one obligation.
	Invariant *types.TypeName

	// Obligations lists, by position, the places where an invariant or a postcondition must hold.
	Obligations []*Obligation

	// Delegated marks the postcondition of an interface's method. It is
	// decided where a type is converted to the interface.
	Delegated bool

	// Duty is the precondition of a call site.
	Duty *Duty

	Status Status
	Reason string // why the analysis gave up, if it did

	// Needs lists, in the source's names, the parts of an open site's
	// condition that were not shown, such as "i < len(buf)".
	Needs []string

	// Known lists what holds of an open site's operands, in the source's names.
	Known []Fact

	// Lost, if set, is where something was forgotten that Needs depends on.
	Lost *Loss
}

// A Loss is a call's ( or a store, after which nothing is known of the field or variable of that name.
type Loss struct {
	Pos  token.Pos
	Name string
}

// A Duty is what a callee's contract demands at a call site.
// A call has one site for each status that the callee's preconditions have.
type Duty struct {
	Callee  *types.Func
	Status  annot.Status
	Text    string // the precondition, in the callee's names
	Builtin bool

	// Escape is set where the callee is not called, but becomes a value or
	// the method of an interface, so that its callers are out of sight.
	Escape bool

	// Interface is the interface's method, if that has a contract which the callee must meet.
	Interface *types.Func
}

// A FatalCall is a call whose arguments make a site in the callee always fail.
type FatalCall struct {
	Call   *ast.CallExpr
	Callee *types.Func // nil for a function literal
	Kind   Kind
	Site   token.Pos // the failing site, or the callee if its source is not loaded
	Needs  []string  // in the callee's names
}
