// Package annot reads //ai: comments and type-checks their conditions.
package annot

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"maps"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// A Set holds the well-formed annotations of one package, in source order.
type Set struct {
	Contracts []*Contract // from the doc comments of functions and interface methods
	Specs     []*Contract // from //ai:spec
	Operators []*Operator
	Points    []*Point
	Types     []*TypeInvariant
	Ignores   []*Ignore

	PackageOptions Options
	FuncOptions    map[*ast.FuncDecl]Options

	// Problems describes the lines that were dropped.
	Problems []analysis.Diagnostic

	imported []ExportedInvariant // sorted
}

// Lines yields every line of the package that states a condition.
func (s *Set) Lines() iter.Seq[*Line] {
	var lines []*Line
	for _, c := range slices.Concat(s.Contracts, s.Specs) {
		lines = append(lines, c.Lines...)
	}
	for _, op := range s.Operators {
		lines = append(lines, op.Lines...)
	}
	for _, p := range s.Points {
		lines = append(lines, p.Line)
	}
	for _, inv := range s.Types {
		lines = append(lines, inv.Lines...)
	}
	return slices.Values(lines)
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
	Assert    // a condition at a program point
	Invariant // of a loop or a type
)

// A Cond is a type-checked boolean expression, or a for-all.
type Cond struct {
	Tree *Node
	Text string

	// Expr and Info, which covers Expr alone, are for writing the condition as Go code.
	// A name that the language of annotations adds is reported by [Cond.Intrinsic].
	Expr ast.Expr
	Info *types.Info

	intrinsics map[*ast.CallExpr]string
}

// Intrinsic returns "old", "even", "odd", "nat" or "for" if call is one of those, and otherwise "".
func (c *Cond) Intrinsic(call *ast.CallExpr) string { return c.intrinsics[call] }

// Source returns the text of a part of c.Expr.
func (c *Cond) Source(part ast.Node) string { return span{c.Text, c.Expr.Pos()}.of(part).text }

// Declares reports whether v is a variable of a for-all in c.
func (c *Cond) Declares(v *types.Var) bool {
	return slices.Contains(slices.Collect(maps.Values(c.Info.Defs)), types.Object(v))
}

// A Line is one annotation that states a condition.
type Line struct {
	Status Status
	Form   Form
	Pos    token.Pos // of the comment; NoPos in a built-in contract
	End    token.Pos
	Text   string // the comment, less any trailing remark

	// Because is the reason of a trust that ends in "// because reason".
	Because string

	// Pre is the Pre of a pred, the condition of a requires, or the If of an ensures.
	// Post is the Post of a pred or ensures, an assertion or an invariant.
	// Either may be nil, which means true.
	Pre, Post *Cond
}

// Conds yields those of Pre and Post that the line has.
func (l *Line) Conds() iter.Seq[*Cond] {
	return slices.Values(slices.DeleteFunc([]*Cond{l.Pre, l.Post}, func(c *Cond) bool { return c == nil }))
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

// An Ignore hides the diagnostics of one kind on one line, or in one function.
type Ignore struct {
	Pos, End token.Pos // of the comment
	Line     int       // the line it applies to, in the comment's file, not adjusted by //line
	Kind     string
	Reason   string

	// Func, if not nil, has the ignore in its doc comment. The ignore then
	// applies to the whole function, its contract and its literals included.
	Func *ast.FuncDecl
}

// Options are the flags that //ai:option turns on.
type Options struct {
	Strict, Convert, Nil, Speedup bool

	Off bool // no diagnostics, except about malformed annotations
}

// Join returns the options that are on in o or in other.
func (o Options) Join(other Options) Options {
	return Options{
		Strict: o.Strict || other.Strict, Convert: o.Convert || other.Convert, Nil: o.Nil || other.Nil,
		Speedup: o.Speedup || other.Speedup, Off: o.Off || other.Off,
	}
}
