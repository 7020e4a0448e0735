// Package annot reads //ai: comments and type-checks their conditions.
package annot

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"
)

// A Set holds the well-formed annotations of one package, in source order.
type Set struct {
	Contracts []*Contract // from the doc comments of functions and interface methods
	Specs     []*Contract // from //ai:spec
	Operators []*Operator
	Points    []*Point
	Ignores   []*Ignore

	PackageOptions Options
	FuncOptions    map[*ast.FuncDecl]Options

	// Problems describes the lines that were dropped.
	Problems []analysis.Diagnostic
}

// Status says how far an annotation is believed, and when it is tested.
type Status uint8

const (
	Check Status = iota
	Trust
	Sample
)

func (s Status) String() string { return [...]string{"check", "trust", "sample"}[s] }

// Form is the keyword of an annotation.
type Form uint8

const (
	Pred Form = iota
	Requires
	Ensures
	Assert // a condition at a program point
	Invariant
)

// A Cond is a type-checked boolean expression.
//
// Info covers Expr alone. A name that the language of annotations adds
// (old, even, odd, nat) is reported by [Cond.Intrinsic].
type Cond struct {
	Expr ast.Expr
	Info *types.Info
	Text string

	intrinsics map[*ast.CallExpr]string
}

// Intrinsic returns "old", "even", "odd" or "nat" if call is one of those, and otherwise "".
func (c *Cond) Intrinsic(call *ast.CallExpr) string { return c.intrinsics[call] }

// A Line is one annotation that states a condition.
type Line struct {
	Status Status
	Form   Form
	Pos    token.Pos // of the comment; NoPos in a built-in contract
	End    token.Pos
	Text   string // the comment, less any trailing remark

	// Pre is the Pre of a pred, the condition of a requires, or the If of an ensures.
	// Post is the Post of a pred or ensures, or the condition at a program point.
	// Either may be nil, which means true.
	Pre, Post *Cond
}

// A Contract is what the lines above a function say about it.
type Contract struct {
	Func *types.Func // never an instance of a generic function

	// Params (the receiver first) and Results are the objects that the
	// conditions use for each, one for every position of the signature.
	Params, Results []*types.Var

	Lines   []*Line
	Builtin bool // part of aivet's knowledge of the standard library
}

// An Operator adds trusted postconditions to a binary operator on one type.
type Operator struct {
	Op           token.Token
	Type         types.Type
	X, Y, Result *types.Var
	Lines        []*Line
}

// A Point is an assertion or a loop invariant in a function's body.
type Point struct {
	*Line

	// Vars lists the local variables, parameters included, that Post uses.
	Vars []*types.Var

	// Loop is the *ast.ForStmt or *ast.RangeStmt of an invariant.
	Loop ast.Stmt

	// Parent is the *ast.BlockStmt, *ast.CaseClause or *ast.CommClause of an
	// assertion, which holds just before the statement at Index in its list.
	// For an assertion just after the target of a goto, it is the *ast.LabeledStmt.
	Parent ast.Node
	Index  int
}

// An Ignore hides the diagnostics of one kind on one line.
type Ignore struct {
	Pos, End token.Pos // of the comment
	Line     int       // the line it applies to, in the comment's file, not adjusted by //line
	Kind     string
	Reason   string
}

// Options are the flags that //ai:option turns on.
type Options struct{ Strict, Convert, Speedup bool }
