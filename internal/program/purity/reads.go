package purity

// This file decides whether a pure function depends only on its arguments, as a call in a type's invariant must.

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// Reads describes what fn may read besides its arguments, their elements and
// what they point to directly, as in "reads the variable limit", or returns "".
func (p *Package) Reads(fn *types.Func) string {
	seen := map[*types.Func]bool{}
	for todo := []*types.Func{fn}; len(todo) > 0; todo = todo[1:] {
		next := todo[0]
		if seen[next] || isKnownPure(next) {
			continue
		}
		seen[next] = true
		decl := p.decls[next]
		if decl == nil || decl.Body == nil {
			return "uses " + next.FullName() + ", which may read something that can change"
		}
		cause, callees := p.readsIn(decl.Body)
		if cause != "" {
			return cause
		}
		todo = append(todo, callees...)
	}
	return ""
}

func (p *Package) readsIn(body *ast.BlockStmt) (cause string, callees []*types.Func) {
	ast.PreorderStack(body, nil, func(n ast.Node, stack []ast.Node) bool {
		e, ok := n.(ast.Expr)
		if !ok || cause != "" {
			return cause == ""
		}
		if id, ok := e.(*ast.Ident); ok {
			switch obj := p.info.Uses[id].(type) {
			case *types.Func:
				callees = append(callees, obj.Origin())
			case *types.Var:
				if obj.Parent() == obj.Pkg().Scope() {
					cause = "reads the variable " + obj.Name() + ", which can change"
				}
			}
		}
		if cause == "" && p.obtainsReference(e, stack[len(stack)-1]) {
			cause = "follows " + types.ExprString(e) + ", to something that can change"
		}
		return true
	})
	return cause, callees
}

// obtainsReference reports whether e gets a pointer, channel or interface out of
// memory, for more than a comparison: n.next, or the v of "for _, v := range nodes".
func (p *Package) obtainsReference(e ast.Expr, parent ast.Node) bool {
	switch e := e.(type) {
	case *ast.SelectorExpr:
		sel := p.info.Selections[e]
		if sel == nil {
			return false
		}
		t := sel.Recv()
		for _, i := range sel.Index()[:len(sel.Index())-1] { // embedded fields
			if pointer, ok := t.Underlying().(*types.Pointer); ok {
				t = pointer.Elem()
			}
			if t = t.Underlying().(*types.Struct).Field(i).Type(); isReference(t) {
				return true
			}
		}
	case *ast.Ident:
		if loop, ok := parent.(*ast.RangeStmt); !ok || loop.X == e || e.Name == "_" {
			return false
		}
	case *ast.IndexExpr, *ast.StarExpr, *ast.TypeAssertExpr:
		if !p.info.Types[e].IsValue() {
			return false
		}
	default:
		return false
	}
	if b, ok := parent.(*ast.BinaryExpr); ok && (b.Op == token.EQL || b.Op == token.NEQ) {
		return false
	}
	return isReference(p.info.TypeOf(e))
}

func isReference(t types.Type) bool {
	if tuple, ok := t.(*types.Tuple); ok { // v, ok := m[k]
		t = tuple.At(0).Type()
	}
	switch gotypes.Core(t).(type) {
	case *types.Pointer, *types.Chan:
		return true
	}
	return types.IsInterface(t) && !gotypes.IsTypeParam(t)
}
