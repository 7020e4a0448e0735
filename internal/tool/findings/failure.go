package findings

// This file says, in the source's names, which values broke a check.

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

// An operand is a number that a check is about.
type operand struct {
	role  string
	expr  ast.Expr
	bound int // as in interp.Failure
}

func (o operand) String() string { return o.role + " " + quote(o.expr) }

func (s *Site) operands() (list []operand) {
	add := func(role string, exprs ...ast.Expr) {
		for i, e := range exprs {
			if e != nil {
				list = append(list, operand{role, e, i})
			}
		}
	}
	role := map[verdict.Kind]string{verdict.Divide: "divisor", verdict.Shift: "shift count"}[s.Kind]
	switch n := s.Node.(type) {
	case *ast.IndexExpr:
		add("index", n.Index)
	case *ast.SliceExpr:
		add("slice bound", n.Low, n.High, n.Max)
	case *ast.BinaryExpr:
		add(role, n.Y)
	case *ast.AssignStmt:
		add(role, n.Rhs[0])
	case *ast.CallExpr:
		if s.Kind == verdict.Make {
			add("make size", n.Args[1:]...)
		} else if s.Kind == verdict.Convert {
			add(quote(n.Fun)+" operand", n.Args[0])
		}
	}
	return list
}

func value(f *interp.Failure) string {
	if f.Unsigned {
		return fmt.Sprint(uint64(f.Value))
	}
	return fmt.Sprint(f.Value)
}

// failure says how the site can fail.
func (s *Site) failure(f *interp.Failure) string {
	switch {
	case s.Kind.IsNil():
		return s.nilFailure()
	case s.Line != nil || s.Duty != nil:
		return s.subject() + " can be false"
	case s.Kind == verdict.Convert:
		return s.subject() + " can change the value"
	case f.Op == exact.ArrayPtr:
		return fmt.Sprintf("len(%s) can be %d, too short for %s", quote(s.Node.(*ast.CallExpr).Args[0]), f.Limit, s.subject())
	}
	operands := s.operands()
	at := 0
	for i, o := range operands {
		if o.bound == f.Bound && (s.Kind == verdict.Slice || f.Op == exact.MakeSlice) {
			at = i
		}
	}
	o := operands[at]
	switch {
	case f.Side == exact.Below || f.Side == exact.ByZero:
		return fmt.Sprintf("%s can be %d", o, f.Value)
	case s.Kind == verdict.Make:
		return fmt.Sprintf("%s can be %s, above the capacity %d", o, value(f), f.Limit)
	case f.Side == exact.Crossed:
		return fmt.Sprintf("slice bounds %s and %s can cross, as [%s:%d]", quote(o.expr), quote(operands[at+1].expr), value(f), f.Limit)
	case s.source.isConst(o.expr):
		return fmt.Sprintf("%s can be %d, too short for %s", s.limit(f), f.Limit, o)
	}
	return fmt.Sprintf("%s can be %s when %s is %d", o, value(f), s.limit(f), f.Limit)
}

func (s *Site) nilFailure() string {
	operand, _ := s.Node.(ast.Expr)
	switch n := s.Node.(type) {
	case *ast.TypeAssertExpr:
		return fmt.Sprintf("%s can hold something other than %s", quote(n.X), quote(n.Type))
	case *ast.SelectorExpr:
		operand = n.X
	case *ast.StarExpr:
		operand = n.X
	case *ast.IndexExpr:
		operand = n.X
	case *ast.SliceExpr:
		operand = n.X
	case *ast.CallExpr:
		operand = n.Fun
		if sel, ok := ast.Unparen(n.Fun).(*ast.SelectorExpr); ok && s.source.info.Selections[sel] != nil && s.source.info.Selections[sel].Kind() == types.MethodVal {
			operand = sel.X
		}
	}
	if s.Kind == verdict.NilMap {
		return "map " + quote(operand) + " can be nil"
	}
	return quote(operand) + " can be nil"
}

// limit names the length or capacity that an index or bound went past.
func (s *Site) limit(f *interp.Failure) string {
	if n, ok := s.Node.(*ast.SliceExpr); ok {
		if _, isSlice := gotypes.Core(s.source.info.TypeOf(n.X)).(*types.Slice); isSlice && f.Bound > 0 {
			return "cap(" + quote(n.X) + ")"
		}
		return "len(" + quote(n.X) + ")"
	}
	return "len(" + quote(s.Node.(*ast.IndexExpr).X) + ")"
}

// importedFailure is failure for a check whose source is out of sight.
func importedFailure(f *interp.Failure) string {
	what := map[verdict.Kind]string{
		verdict.Index: "an index", verdict.Slice: "a slice bound", verdict.Divide: "a divisor", verdict.Shift: "a shift count", verdict.Make: "a make size",
	}[kindOf(f)]
	switch {
	case f.Op == exact.Assert:
		return "a precondition can be false"
	case f.Side == exact.Below || f.Side == exact.ByZero:
		return fmt.Sprintf("%s can be %d", what, f.Value)
	case f.Side == exact.Crossed:
		return fmt.Sprintf("%s can be %s when the next is %d", what, value(f), f.Limit)
	}
	return fmt.Sprintf("%s can be %s when the length is %d", what, value(f), f.Limit)
}
