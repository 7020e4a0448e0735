package instrument

// This file decides whether an operand can be passed through a call without changing what the program does.
//
// The compiler makes an expression's calls first, in order, and reads variables
// afterwards. So in a[G] + bump(), G is read after bump has run, but in
// a[test(G)] + bump() it would be read before.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// order caches what is known about a file's order of evaluation.
type order struct {
	lastCall map[ast.Node]token.Pos // where the last call or receive within a node starts
	exposed  map[types.Object]bool  // local variables that a call might change
}

// canHoist reports whether operands, which are part of n, have the same values if they are read at n's turn.
func (f *file) canHoist(n ast.Node, stack []ast.Node, operands ...ast.Expr) bool {
	if f.order == nil {
		f.order = &order{lastCall: map[ast.Node]token.Pos{}, exposed: f.exposedLocals()}
	}
	return f.lastCallIn(f.evaluationUnit(n, stack)) < n.End() ||
		!slices.ContainsFunc(operands, func(e ast.Expr) bool { return e != nil && !f.isStable(e) })
}

// evaluationUnit returns the node around n that is evaluated to the end before anything after it.
func (f *file) evaluationUnit(n ast.Node, stack []ast.Node) ast.Node {
	for _, parent := range slices.Backward(stack) {
		switch parent := parent.(type) {
		case *ast.AssignStmt, *ast.ReturnStmt, *ast.SendStmt, *ast.ValueSpec:
			return parent
		case *ast.BinaryExpr:
			if parent.Op == token.LAND || parent.Op == token.LOR {
				return n
			}
		case *ast.CallExpr:
			if tv := f.TypesInfo.Types[parent.Fun]; !tv.IsType() && !tv.IsBuiltin() {
				return parent
			}
		case ast.Expr:
		default:
			return n
		}
		n = parent
	}
	return n
}

func (f *file) lastCallIn(root ast.Node) token.Pos {
	last, known := f.order.lastCall[root]
	if known {
		return last
	}
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			if n.Op == token.ARROW {
				last = max(last, n.Pos())
			}
		case *ast.CallExpr:
			if !f.TypesInfo.Types[n.Fun].IsType() && !isPlainCall(f.TypesInfo, n) {
				last = max(last, n.Pos())
			}
		}
		return true
	})
	f.order.lastCall[root] = last
	return last
}

// isStable reports whether no call can change the value of e.
func (f *file) isStable(e ast.Expr) bool {
	if f.TypesInfo.Types[e].Value != nil {
		return true
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, ok := f.TypesInfo.Uses[e].(*types.Var)
		return ok && v.Parent() != v.Pkg().Scope() && !f.order.exposed[v]
	case *ast.BinaryExpr:
		return f.isStable(e.X) && f.isStable(e.Y)
	case *ast.UnaryExpr:
		return e.Op != token.ARROW && f.isStable(e.X)
	case *ast.SelectorExpr:
		sel := f.TypesInfo.Selections[e]
		return sel != nil && !sel.Indirect() && f.isStable(e.X)
	case *ast.IndexExpr:
		return isString(f.TypesInfo.TypeOf(e.X)) && f.isStable(e.X) && f.isStable(e.Index)
	case *ast.CallExpr:
		if !f.TypesInfo.Types[e.Fun].IsType() && !f.TypesInfo.Types[e.Fun].IsBuiltin() {
			return true // its result is fixed at its own turn
		}
		return isPlainCall(f.TypesInfo, e) && !slices.ContainsFunc(e.Args, func(arg ast.Expr) bool {
			return !f.isStable(arg) || !isSequence(f.TypesInfo.TypeOf(arg))
		})
	}
	return false
}

// isSequence excludes maps and channels, whose lengths change while their variables do not.
func isSequence(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Basic, *types.Slice:
		return true
	}
	return false
}

// exposedLocals returns the variables that a function literal captures, or whose address may be taken.
func (f *file) exposedLocals() map[types.Object]bool {
	exposed := map[types.Object]bool{}
	ast.PreorderStack(f.syntax, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				exposed[f.rootOf(n.X)] = true
			}
		case *ast.SliceExpr:
			if arrayLen(f.TypesInfo.TypeOf(n.X)) >= 0 {
				exposed[f.rootOf(n.X)] = true
			}
		case *ast.SelectorExpr:
			if sel := f.TypesInfo.Selections[n]; sel != nil && sel.Kind() == types.MethodVal {
				exposed[f.rootOf(n.X)] = true
			}
		case *ast.Ident:
			if v, ok := f.TypesInfo.Uses[n].(*types.Var); ok && slices.ContainsFunc(stack, func(around ast.Node) bool {
				_, isLiteral := around.(*ast.FuncLit)
				return isLiteral && v.Pos() < around.Pos()
			}) {
				exposed[v] = true
			}
		}
		return true
	})
	return exposed
}

// rootOf returns the variable that e may be a part of, or nil.
func (f *file) rootOf(e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return f.TypesInfo.Uses[e]
	case *ast.SelectorExpr:
		return f.rootOf(e.X)
	case *ast.IndexExpr:
		if arrayLen(f.TypesInfo.TypeOf(e.X)) >= 0 {
			return f.rootOf(e.X)
		}
	}
	return nil
}

// repeatable reports whether a copy of e's text can be evaluated, on the same line, with no effect.
func (f *file) repeatable(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.FuncLit, *ast.CompositeLit:
			return false
		case *ast.UnaryExpr:
			if n.Op == token.ARROW {
				return false
			}
		case *ast.CallExpr:
			if !isPlainCall(f.TypesInfo, n) {
				return false
			}
		}
	}
	return f.Fset.PositionFor(e.Pos(), false).Line == f.Fset.PositionFor(e.End(), false).Line
}
