package chcgen

// This file finds where implicit conversions stand, since go/ssa gives them no position.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// An assignment is an expression whose value goes where an interface is wanted.
type assignment struct {
	pos      token.Pos
	from, to types.Type
}

// conversionPos returns the position of v, which converts x. Conversions of the same types are taken to come in source order.
func (t *translator) conversionPos(v, x ssa.Value) token.Pos {
	if v.Pos().IsValid() {
		return v.Pos()
	}
	owner := t.sourceOf(v.Parent())
	list, ok := t.assignments[owner]
	if !ok {
		list = t.assignmentsIn(owner)
	}
	pos := owner.Pos
	if i := slices.IndexFunc(list, func(a assignment) bool { return types.Identical(a.from, x.Type()) && types.Identical(a.to, v.Type()) }); i >= 0 {
		pos = list[i].pos
		list = slices.Delete(list, i, i+1)
	} else if _, computed := x.(ssa.Instruction); computed && x.Pos().IsValid() {
		pos = x.Pos()
	} else if !pos.IsValid() {
		pos = t.Files[0].Package
	}
	t.assignments[owner] = list
	return pos
}

func (t *translator) assignmentsIn(fn *verdict.Func) (list []assignment) {
	for _, root := range t.syntaxOf(fn) {
		ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
			if e, ok := n.(ast.Expr); ok && len(stack) > 0 && t.Info.Types[e].IsValue() {
				if to := t.wantedType(e, stack, fn); to != nil && types.IsInterface(to) {
					list = append(list, assignment{e.Pos(), t.Info.TypeOf(e), to})
				}
			}
			_, declared := n.(*ast.FuncDecl)
			_, literal := n.(*ast.FuncLit)
			return n == root || !declared && !literal
		})
	}
	return list
}

// wantedType returns the type that e is assigned to, in the common cases, or nil.
func (t *translator) wantedType(e ast.Expr, stack []ast.Node, fn *verdict.Func) types.Type {
	switch parent := stack[len(stack)-1].(type) {
	case *ast.AssignStmt:
		if i := slices.Index(parent.Rhs, e); i >= 0 {
			return t.Info.TypeOf(parent.Lhs[i])
		}
	case *ast.ValueSpec:
		return t.Info.TypeOf(parent.Names[0])
	case *ast.SendStmt:
		return elementType(t.Info.TypeOf(parent.Chan))
	case *ast.ReturnStmt:
		sig, _ := t.Info.TypeOf(literalOrName(fn.Syntax)).(*types.Signature)
		if i := slices.Index(parent.Results, e); sig != nil {
			return sig.Results().At(i).Type()
		}
	case *ast.CallExpr:
		sig, ok := gotypes.Core(t.Info.TypeOf(parent.Fun)).(*types.Signature)
		if i := slices.Index(parent.Args, e); ok && i >= 0 && sig.Params().Len() > 0 {
			last := sig.Params().Len() - 1
			if sig.Variadic() && i >= last {
				return elementType(sig.Params().At(last).Type())
			}
			return sig.Params().At(min(i, last)).Type()
		}
	case *ast.KeyValueExpr:
		literal := t.Info.TypeOf(stack[len(stack)-2].(ast.Expr))
		if elem := elementType(literal); elem != nil && pointerElem(literal) == nil {
			return elem
		}
		return t.Info.TypeOf(parent.Key)
	case *ast.CompositeLit:
		if field, _ := memberOf(t.Info.TypeOf(parent), max(slices.Index(parent.Elts, e), 0)); field != nil {
			return field.Type()
		}
		return elementType(t.Info.TypeOf(parent))
	}
	return nil
}

func literalOrName(fn ast.Node) ast.Expr {
	if decl, ok := fn.(*ast.FuncDecl); ok {
		return decl.Name
	}
	return fn.(*ast.FuncLit)
}

func elementType(t types.Type) types.Type {
	if container, ok := gotypes.Core(t).(interface{ Elem() types.Type }); ok {
		return container.Elem()
	}
	return nil
}
