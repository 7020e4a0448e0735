package infer

// This file turns a condition on one element into one on all. In
//
//	for _, i := range order { use(names[i]) }
//
// i is a local variable, which a precondition cannot name, but it can name every element of order.

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
)

// noteElements records the variables that hold an element of something that a caller can name.
func (s *scope) noteElements(body *ast.BlockStmt) {
	note := func(variable, container ast.Expr) {
		if name, ok := variable.(*ast.Ident); ok && container != nil && s.isSliceOrMap(container) {
			s.elements[name.Name] = types.ExprString(container)
		}
	}
	for node := range ast.Preorder(body) {
		switch node := node.(type) {
		case *ast.RangeStmt:
			note(node.Value, node.X)
		case *ast.AssignStmt:
			if index, ok := node.Rhs[0].(*ast.IndexExpr); ok && node.Tok == token.DEFINE && s.namesLocal(types.ExprString(index.Index)) {
				note(node.Lhs[0], index.X)
			}
		}
	}
}

// isSliceOrMap reports whether e is one, and has a meaning on entry.
func (s *scope) isSliceOrMap(e ast.Expr) bool {
	text := types.ExprString(e)
	if t := s.eval(text).Type; t != nil && !s.namesLocal(text) {
		switch t.Underlying().(type) {
		case *types.Slice, *types.Map:
			return true
		}
	}
	return false
}

// generalize returns expr with a variable in place of the elements of one container, such as
// rows[i] for a local i. It also returns the loop that binds the variable, or "" if there is none.
func (s *scope) generalize(expr string) (body, loop string) {
	parsed, err := parser.ParseExpr(expr)
	if err != nil {
		return expr, ""
	}
	name, container := "", ""
	rewritten := astutil.Apply(parsed, func(c *astutil.Cursor) bool {
		found, suggested := "", "elem"
		switch e := c.Node().(type) {
		case *ast.Ident:
			if c.Name() != "Sel" {
				found, suggested = s.elements[e.Name], e.Name
			}
		case *ast.IndexExpr:
			if s.namesLocal(types.ExprString(e.Index)) && s.isSliceOrMap(e.X) {
				found = types.ExprString(e.X)
			}
		}
		if found == "" || container != "" && found != container {
			return true
		}
		if container == "" {
			name, container = suggested, found
		}
		c.Replace(ast.NewIdent(name))
		return false
	}, nil)
	if container == "" {
		return expr, ""
	}
	if body = expr; s.elements[name] == "" || strings.Contains(expr, container+"[") {
		body = types.ExprString(rewritten.(ast.Expr))
	}
	return body, "for _, " + name + " := range " + container
}

// quantify returns cond, for all elements if it is about one.
func (s *scope) quantify(cond string) string {
	if body, loop := s.generalize(cond); loop != "" {
		return loop + " { " + body + " }"
	}
	return cond
}

// splitForAll undoes quantify.
func splitForAll(cond string) (body, loop string) {
	if loop, body, ok := strings.Cut(cond, " { "); ok && strings.HasPrefix(cond, "for ") {
		return strings.TrimSuffix(body, " }"), loop
	}
	return cond, ""
}

// conjoin returns a && b, unless those cannot share a line.
func conjoin(a, b string) (string, bool) {
	aBody, aLoop := splitForAll(a)
	bBody, bLoop := splitForAll(b)
	if aLoop == "" {
		return a + " && " + b, bLoop == ""
	}
	return aLoop + " { " + aBody + " && " + bBody + " }", aLoop == bLoop
}
