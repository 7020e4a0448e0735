package infer

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// loopBounds returns the bounds that the loops around a site seem to put on their variables.
// What the analysis says of a site concerns its operands alone, so it leaves out the i < len(src) of dst[i].
func (s *scope) loopBounds(site *verdict.Site) []sum {
	var bounds []sum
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
func (s *scope) rangeBounds(loop *ast.RangeStmt) []sum {
	rounds := s.linear(&ast.CallExpr{Fun: ast.NewIdent("len"), Args: []ast.Expr{loop.X}})
	if t := s.eval(types.ExprString(loop.X)).Type; t != nil {
		if basic, ok := t.Underlying().(*types.Basic); ok && basic.Info()&types.IsInteger != 0 {
			rounds = s.linear(loop.X)
		}
	}
	var bounds []sum
	add := func(counter ast.Expr, step int64) { // counter <= step * (rounds-1)
		if 0 < step && step <= largest && rounds.isSmall() {
			bounds = append(bounds, s.linear(counter).plus(-step, rounds).plus(step, sum{constant: 1}))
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
