package instrument

// This file audits the sites of kinds nil, nilmap and type: p.x becomes rt.NonNil(test, p).x.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

func (f *file) auditNilSite(site *verdict.Site, stack []ast.Node) {
	if site.Waived { // an assumption, and no promise
		return
	}
	n, operand := site.Node, f.nilOperand(site)
	if !f.auditable || operand == nil || !f.canTestFirst(n, operand, stack) {
		f.leftOut++
		return
	}
	fn := "NonNil"
	if assertion, ok := n.(*ast.TypeAssertExpr); ok && site.Kind == verdict.Type {
		fn = "Has[" + f.original(assertion.Type) + "]"
	}
	f.wrap(operand.Pos(), operand.End(), support+"."+fn+"(&"+f.newSiteTest(site)+", ", ")")
}

// nilOperand returns the expression that a site needs to be non-nil or of some type, or nil if it cannot be tested.
func (f *file) nilOperand(site *verdict.Site) ast.Expr {
	if site.Pos < site.Node.Pos() { // the site is a range loop's
		return nil
	}
	var x ast.Expr
	switch n := site.Node.(type) {
	case *ast.StarExpr:
		x = n.X
	case *ast.IndexExpr:
		x = n.X
	case *ast.SliceExpr:
		return nil // Go 1.26's compiler crashes on a slice of a pointer that a generic function returns
	case *ast.SelectorExpr:
		x = f.selected(n)
	case *ast.CallExpr:
		x = n.Fun
		if sel, ok := ast.Unparen(x).(*ast.SelectorExpr); ok && f.TypesInfo.Selections[sel] != nil && f.TypesInfo.Selections[sel].Kind() == types.MethodVal {
			x = f.selected(sel)
			if t := f.TypesInfo.TypeOf(sel.X); deref(t) == t && !types.IsInterface(t) {
				return nil // a nil map or function is a good receiver
			}
		}
	case *ast.TypeAssertExpr:
		if n.Type != nil && f.repeatable(n.Type) {
			return n.X
		}
	}
	if _, isDeclared := f.TypesInfo.Uses[calleeName(x)].(*types.Func); x == nil || isDeclared || !f.TypesInfo.Types[x].IsValue() {
		return nil
	}
	switch t := f.TypesInfo.TypeOf(x); gotypes.Core(t).(type) {
	case *types.Pointer, *types.Map:
		return x
	case *types.Slice, *types.Array, *types.Struct, *types.Basic, *types.Chan:
	default:
		// The compiler could no longer tell what is called, and would let the arguments escape.
		if !gotypes.IsTypeParam(t) && !f.prog.KeepInlining {
			return x
		}
	}
	return nil
}

// selected returns the x of x.f, or nil if the site may be about an embedded pointer on the way to f.
func (f *file) selected(sel *ast.SelectorExpr) ast.Expr {
	selection := f.TypesInfo.Selections[sel]
	if selection == nil {
		return nil
	}
	t := selection.Recv()
	for _, i := range selection.Index()[:len(selection.Index())-1] {
		if t = gotypes.Core(deref(t)).(*types.Struct).Field(i).Type(); !isStruct(t) {
			return nil
		}
	}
	return sel.X
}

// canTestFirst reports whether operand, which is part of n, can be tested before the rest of its
// statement runs. In p.x = p.y, p.x is safe only because p.y has passed, and so in i.M(mustHave(i)).
func (f *file) canTestFirst(n ast.Node, operand ast.Expr, stack []ast.Node) bool {
	if f.copied.contains(operand.Pos()) || !f.canHoist(operand, append(slices.Clip(stack), n), operand) {
		return false
	}
	unit := f.evaluationUnit(n, stack)
	runsLater := token.NoPos // calls that start before this come after the operand, but before its site
	if _, ok := n.(*ast.SelectorExpr); !ok {
		runsLater = n.End()
	}
	if store, ok := unit.(*ast.AssignStmt); ok && n.Pos() < store.TokPos {
		runsLater = store.End()
	}
	safe := true
	ast.Inspect(unit, func(other ast.Node) bool {
		if _, isLiteral := other.(*ast.FuncLit); isLiteral || other == nil || other == operand {
			return false
		}
		call, isCall := other.(*ast.CallExpr)
		callsBetween := isCall && operand.End() <= call.Pos() && call.Pos() < runsLater && !isPlainCall(f.TypesInfo, call)
		mayPanicFirst := slices.ContainsFunc(f.sites[other], func(s *verdict.Site) bool {
			return s.Kind.IsNil() && (s.Status.Open() || s.Waived) && f.isSameOperand(s, operand)
		})
		safe = safe && !callsBetween && !mayPanicFirst
		return safe
	})
	return safe
}

// isSameOperand reports whether site may be about the same variable or field as operand, by their spelling.
func (f *file) isSameOperand(site *verdict.Site, operand ast.Expr) bool {
	other := f.nilOperand(site)
	return other == nil || types.ExprString(other) == types.ExprString(operand)
}

// An extent is a range of positions.
type extent struct{ from, to token.Pos }

func (e extent) contains(pos token.Pos) bool { return e.from <= pos && pos < e.to }
