package findings

// This file finds and prints the pieces of source that messages quote.

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

type source struct {
	files []*ast.File
	info  *types.Info
}

// path returns the nodes that enclose pos, outermost first.
func (s *source) path(pos token.Pos) (path []ast.Node) {
	for _, file := range s.files {
		if file.FileStart <= pos && pos < file.FileEnd {
			ast.Inspect(file, func(n ast.Node) bool {
				encloses := n != nil && n.Pos() <= pos && pos < n.End()
				if encloses {
					path = append(path, n)
				}
				return encloses
			})
		}
	}
	return path
}

// operation returns the call whose parenthesis, or the comparison whose operator, is at pos, and the statement around it.
func (s *source) operation(pos token.Pos) (e ast.Expr, stmt ast.Stmt) {
	for _, n := range s.path(pos) {
		switch n := n.(type) {
		case ast.Stmt:
			stmt = n
		case *ast.CallExpr:
			if n.Lparen == pos {
				return n, stmt
			}
		case *ast.BinaryExpr:
			if n.OpPos == pos {
				return n, stmt
			}
		}
	}
	return nil, nil
}

func (s *source) isConst(e ast.Expr) bool { return s.info.Types[e].Value != nil }

// quote prints e, with its sums and products as tight as gofmt sets them in an index.
func quote(e ast.Expr) string {
	text := types.ExprString(ast.Unparen(e))
	if strings.ContainsAny(text, "\"'`") {
		return text
	}
	return tighten.Replace(text)
}

var tighten = strings.NewReplacer(" + ", "+", " - ", "-", " * ", "*", " / ", "/", " % ", "%")

func (s *source) isMethod(e *ast.SelectorExpr) bool {
	selection := s.info.Selections[e]
	return selection != nil && selection.Kind() == types.MethodVal
}
