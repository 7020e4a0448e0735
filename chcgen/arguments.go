package chcgen

// This file restates a callee's preconditions in the words of a call.

import (
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/unit"
)

// argumentTexts returns the source of each input of a call, the receiver first, or "" where it has none.
func (t *translator) argumentTexts(call *ast.CallExpr, sig *types.Signature) []string {
	var args []string
	operand := func(e ast.Expr) string {
		if address, ok := e.(*ast.UnaryExpr); ok && address.Op == token.AND {
			e = address.X // a selector follows the pointer anyway
		}
		switch e.(type) {
		case *ast.CompositeLit, *ast.FuncLit:
			return ""
		case *ast.BinaryExpr, *ast.StarExpr:
			return "(" + types.ExprString(e) + ")"
		}
		return types.ExprString(e)
	}
	if sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && t.Info.Selections[sel] != nil && t.Info.Selections[sel].Kind() == types.MethodVal {
		args = append(args, operand(sel.X))
	}
	for _, arg := range call.Args {
		if _, several := t.Info.TypeOf(arg).(*types.Tuple); !several {
			args = append(args, operand(arg))
		}
	}
	n := len(unit.Inputs(sig))
	if sig.Variadic() && !call.Ellipsis.IsValid() {
		args = args[:min(len(args), n-1)]
	}
	return append(args, make([]string, max(n-len(args), 0))...)
}

// substitute returns the parts of a demand with the text of a call's arguments in place of the parameters.
func substitute(d unit.Demand, args []string) []string {
	parts := make([]string, len(d.Parts))
	for i, part := range d.Parts {
		file := token.NewFileSet().AddFile("", 1, len(part))
		var s scanner.Scanner
		s.Init(file, []byte(part), nil, 0)
		done, previous := 0, token.ILLEGAL
		for pos, tok, name := s.Scan(); tok != token.EOF; pos, tok, name = s.Scan() {
			if n := slices.Index(d.Params, name); tok == token.IDENT && previous != token.PERIOD && 0 <= n && n < len(args) && args[n] != "" {
				start := file.Offset(pos)
				parts[i] += part[done:start] + fit(args[n], part[:start], part[start+len(name):])
				done = start + len(name)
			}
			previous = tok
		}
		parts[i] += part[done:]
	}
	return parts
}

// fit returns an argument's text, less its parentheses if it is a whole side of a comparison.
func fit(arg, before, after string) string {
	comparisons := []string{"<", "<=", ">", ">=", "==", "!="}
	left, right := strings.Fields(before), strings.Fields(after)
	if (len(left) == 0 || slices.Contains(comparisons, left[len(left)-1])) && (len(right) == 0 || slices.Contains(comparisons, right[0])) {
		if e, err := parser.ParseExpr(arg); err == nil && len(left)+len(right) > 0 {
			if inner, ok := ast.Unparen(e).(*ast.BinaryExpr); !ok || inner.Op.Precedence() > token.EQL.Precedence() {
				return types.ExprString(ast.Unparen(e))
			}
		}
	}
	return arg
}
