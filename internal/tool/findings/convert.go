package findings

// This file recognises conversions that are meant to truncate.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// takesApart reports whether a conversion picks out one byte of a number:
// byte(v >> 8), or byte(v) in a function that goes on to the higher bytes of v.
func (p *policy) takesApart(s *verdict.Site) bool {
	x := p.byteOf(s.Node)
	if x == nil {
		return false
	}
	if p.shifted(x) != nil {
		return true
	}
	if s.Func.Syntax == nil {
		return false
	}
	if p.split[s.Func] == nil {
		p.split[s.Func] = p.splitIn(s.Func.Syntax)
	}
	return p.split[s.Func][types.ExprString(x)]
}

// byteOf returns the x of byte(x), less any constant mask or flag, or else nil.
func (s *source) byteOf(n ast.Node) ast.Expr {
	call, ok := n.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 || !s.info.Types[call.Fun].IsType() || !types.Identical(s.info.TypeOf(call).Underlying(), types.Typ[types.Byte]) {
		return nil
	}
	x := ast.Unparen(call.Args[0])
	for {
		e, ok := x.(*ast.BinaryExpr)
		switch {
		case !ok || e.Op != token.AND && e.Op != token.OR:
			return x
		case s.isConst(e.Y):
			x = ast.Unparen(e.X)
		case s.isConst(e.X):
			x = ast.Unparen(e.Y)
		default:
			return x
		}
	}
}

// shifted returns v if e is v shifted right by whole bytes, or by a count that varies.
func (s *source) shifted(e ast.Expr) ast.Expr {
	if shift, ok := e.(*ast.BinaryExpr); ok && shift.Op == token.SHR && s.isMultiple(shift.Y, 8) {
		return ast.Unparen(shift.X)
	}
	return nil
}

func (s *source) isMultiple(count ast.Expr, of int64) bool {
	v := s.info.Types[count].Value
	if v == nil {
		return true
	}
	n, _ := constant.Int64Val(constant.ToInt(v))
	return n%of == 0
}

// splitIn returns the numbers of which fn takes the higher bytes, or the higher digits of a varint.
func (s *source) splitIn(fn ast.Node) map[string]bool {
	split := map[string]bool{}
	for n := range ast.Preorder(fn) {
		if v := s.shifted(s.byteOf(n)); v != nil {
			split[types.ExprString(v)] = true
		}
		assign, ok := n.(*ast.AssignStmt)
		if !ok {
			continue
		}
		lhs, rhs := types.ExprString(assign.Lhs[0]), assign.Rhs[0]
		if assign.Tok == token.SHR_ASSIGN && (s.isMultiple(rhs, 8) || s.isMultiple(rhs, 7)) {
			split[lhs] = true
		} else if v := s.shifted(rhs); v != nil && types.ExprString(v) == lhs {
			split[lhs] = true
		}
	}
	return split
}
