package infer

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// loopBounds returns the bounds that the loops around a site seem to put on their variables.
// What the analysis says of a site concerns its operands alone, so it leaves out the i < len(src) of dst[i].
func (s *scope) loopBounds(site *verdict.Site) []num.Linear {
	var bounds []num.Linear
	ast.Inspect(outermost(site.Func).Syntax, func(node ast.Node) bool {
		if node == nil || site.Pos < node.Pos() || node.End() <= site.Pos {
			return false
		}
		switch loop := node.(type) {
		case *ast.ForStmt:
			for _, cond := range conjuncts(loop.Cond) {
				if bound, ok := s.inequality(cond); ok {
					bounds = append(bounds, bound)
				}
			}
		case *ast.RangeStmt:
			bounds = append(bounds, s.rangeBounds(loop)...)
		}
		return true
	})
	return bounds
}

// rangeBounds takes the key, and each variable that the body steps, to start at 0.
func (s *scope) rangeBounds(loop *ast.RangeStmt) []num.Linear {
	rounds, known := s.linear(&ast.CallExpr{Fun: ast.NewIdent("len"), Args: []ast.Expr{loop.X}})
	if t := s.eval(types.ExprString(loop.X)).Type; t != nil {
		if basic, ok := t.Underlying().(*types.Basic); ok && basic.Info()&types.IsInteger != 0 {
			rounds, known = s.linear(loop.X)
		}
	}
	var bounds []num.Linear
	add := func(counter ast.Expr, step int64) { // counter <= step * (rounds-1)
		if l, ok := s.linear(counter); ok && known && 0 < step && step <= num.MaxCoef {
			if l, ok = num.Combine(1, &l, -step, &rounds); ok {
				bounds = append(bounds, l.Plus(num.I(step)))
			}
		}
	}
	if loop.Key != nil {
		add(loop.Key, 1)
	}
	for _, stmt := range loop.Body.List {
		switch stmt := stmt.(type) {
		case *ast.IncDecStmt:
			if stmt.Tok == token.INC {
				add(stmt.X, 1)
			}
		case *ast.AssignStmt:
			if step, ok := s.constant(stmt.Rhs[0]); ok && stmt.Tok == token.ADD_ASSIGN {
				add(stmt.Lhs[0], step)
			}
		}
	}
	return bounds
}
