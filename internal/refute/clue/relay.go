package clue

// This file recognises an unstated precondition.

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// IsRelayed reports whether s is an open numeric site whose function [Relays] its operands, and has no way to reject them.
func IsRelayed(info *types.Info, s *verdict.Site) bool {
	decl, declared := s.Func.Syntax.(*ast.FuncDecl)
	numeric := s.Kind != verdict.Convert && s.Kind != verdict.Assert && !s.Kind.IsNil()
	if s.Status != verdict.Unknown || !numeric || !declared || s.Node == nil {
		return false
	}
	return !construct.Rejects(s.Func.Object.Signature()) && Relays(info, decl, s.Node)
}

// Relays reports whether the operands of node, an operation or a call in decl, are just
// what the function was given: its own parameters, which it neither compares nor assigns to.
// If the operation fails, the fault then lies with a caller.
//
//	func At(a []int, i int) int { return a[i] }
func Relays(info *types.Info, decl *ast.FuncDecl, node ast.Node) bool {
	params := map[types.Object]bool{}
	for _, field := range decl.Type.Params.List {
		for _, name := range field.Names {
			params[info.Defs[name]] = true
		}
	}
	_, isIndex := node.(*ast.IndexExpr)
	_, isSlice := node.(*ast.SliceExpr)
	var operands []ast.Expr
	switch node := node.(type) {
	case *ast.CallExpr:
		operands = node.Args
	case *ast.BinaryExpr:
		operands = []ast.Expr{node.Y}
	case *ast.AssignStmt:
		operands = node.Rhs
	case ast.Expr:
		operands = []ast.Expr{node}
	}
	mentioned, own := map[types.Object]bool{}, false
	for _, e := range operands {
		for n := range ast.Preorder(e) {
			switch n := n.(type) {
			case *ast.Ident:
				v, isVar := info.Uses[n].(*types.Var)
				if isVar && params[v] {
					mentioned[v] = true
				} else if isVar && !v.IsField() && v.Parent() != v.Pkg().Scope() {
					own = true
				}
			case *ast.CallExpr:
				// a[len(a)-1] only needs an element, but len(a) as a count or an argument is the function's idea.
				isEnd := (isIndex || isSlice) && types.ExprString(n.Fun) == "len"
				own = own || !info.Types[n.Fun].IsType() && !isEnd
			case *ast.IndexExpr:
				_, isMap := info.TypeOf(n.X).Underlying().(*types.Map)
				own = own || isMap
			}
		}
	}
	return !own && len(mentioned) > 0 && !examines(info, decl.Body, mentioned)
}

// examines reports whether body compares, ranges over or assigns to one of vars.
func examines(info *types.Info, body *ast.BlockStmt, vars map[types.Object]bool) bool {
	for n := range ast.Preorder(body) {
		var exprs []ast.Expr
		switch n := n.(type) {
		case *ast.BinaryExpr:
			if n.Op.Precedence() == token.EQL.Precedence() {
				exprs = []ast.Expr{n}
			}
		case *ast.IfStmt:
			exprs = []ast.Expr{n.Cond}
		case *ast.SwitchStmt:
			if n.Tag != nil {
				exprs = []ast.Expr{n.Tag}
			}
		case *ast.RangeStmt:
			exprs = []ast.Expr{n.X}
		case *ast.IncDecStmt:
			exprs = []ast.Expr{n.X}
		case *ast.AssignStmt:
			for _, lhs := range n.Lhs {
				switch lhs.(type) {
				case *ast.Ident, *ast.StarExpr:
					exprs = append(exprs, lhs)
				}
			}
		}
		for _, e := range exprs {
			for n := range ast.Preorder(e) {
				if id, ok := n.(*ast.Ident); ok && vars[info.Uses[id]] {
					return true
				}
			}
		}
	}
	return false
}
