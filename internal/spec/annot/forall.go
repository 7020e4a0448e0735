package annot

// This file parses "for i, v := range x { Cond }". It is no Go expression, so for the type checker it becomes
//
//	for(func() { for i, v := range x { _ = Cond } })
//
// where the first "for" is an intrinsic, like old. The whole has the extent of what was written.

import (
	"go/ast"
	"go/token"
	"slices"
)

const forAllForm = "write for i, v := range x { Cond }"

// parseCondition parses an expression or a for-all.
func parseCondition(s span) (ast.Expr, *problem) {
	all := lex(s)
	start := slices.IndexFunc(all, func(l lexeme) bool { return l.tok == token.FOR })
	switch {
	case start < 0:
		return parseExpr(s)
	case start > 0 && slices.ContainsFunc(all[:start], func(l lexeme) bool { return l.tok == token.FUNC }):
		return parseExpr(s) // the function literal is the fault
	case start > 0:
		return nil, misplacedForAll(all[start])
	}
	if p := checkNesting(all); p != nil {
		return nil, p
	}
	outermost := func(tok token.Token) (last int) {
		for i, l := range all {
			if l.tok == tok && l.depth == 0 {
				last = i
			}
		}
		return last
	}
	keyword, lbrace, rbrace := outermost(token.RANGE), outermost(token.LBRACE), outermost(token.RBRACE)
	switch {
	case outermost(token.FOR) > 0:
		return nil, misplacedForAll(all[outermost(token.FOR)])
	case keyword == 0 || lbrace < keyword+2 || rbrace < lbrace:
		return nil, problemAt(s, "malformed for: %s", forAllForm)
	case rbrace < len(all)-1:
		return nil, misplacedForAll(all[0])
	case rbrace == lbrace+1:
		return nil, problemAt(all[lbrace], "for needs a condition between its braces")
	}
	between := func(i, j int) span { return s.to(int(all[j].pos - s.pos)).from(int(all[i].End() - s.pos)).trim() }
	loop, p := rangeClause(all[:keyword+1])
	if p != nil {
		return nil, p
	}
	if loop.X, p = parseExpr(between(keyword, lbrace)); p != nil {
		return nil, p
	}
	body, p := parseCondition(between(lbrace, rbrace))
	if p != nil {
		return nil, p
	}
	return wrapForAll(loop, all[lbrace].pos, body, all[rbrace].pos), nil
}

func misplacedForAll(keyword lexeme) *problem {
	return problemAt(keyword, "for stands only as a whole condition or to the right of =>: give it a line of its own, or move the rest inside its braces")
}

// rangeClause reads "for i, v := range".
func rangeClause(head []lexeme) (*ast.RangeStmt, *problem) {
	last := len(head) - 1
	loop := &ast.RangeStmt{For: head[0].pos, Range: head[last].pos}
	name := func(i int) ast.Expr { return &ast.Ident{NamePos: head[i].pos, Name: head[i].text} }
	switch vars := head[1:last]; {
	case len(vars) == 0:
		return loop, nil
	case hasTokens(vars, token.IDENT, token.DEFINE):
		loop.Key = name(1)
	case hasTokens(vars, token.IDENT, token.COMMA, token.IDENT, token.DEFINE):
		loop.Key, loop.Value = name(1), name(3)
	case head[last-1].tok == token.ASSIGN:
		return nil, problemAt(head[last-1], "a condition cannot assign: declare the loop's variables with :=")
	default:
		return nil, problemAt(vars[0], "malformed for: %s", forAllForm)
	}
	loop.Tok, loop.TokPos = token.DEFINE, head[last-1].pos
	return loop, nil
}

func wrapForAll(loop *ast.RangeStmt, lbrace token.Pos, body ast.Expr, rbrace token.Pos) ast.Expr {
	use := &ast.AssignStmt{Lhs: []ast.Expr{&ast.Ident{NamePos: lbrace, Name: "_"}}, TokPos: lbrace, Tok: token.ASSIGN, Rhs: []ast.Expr{body}}
	loop.Body = &ast.BlockStmt{Lbrace: lbrace, List: []ast.Stmt{use}, Rbrace: rbrace}
	literal := &ast.FuncLit{
		Type: &ast.FuncType{Func: loop.For, Params: &ast.FieldList{Opening: loop.For, Closing: loop.For}},
		Body: &ast.BlockStmt{Lbrace: loop.For, List: []ast.Stmt{loop}, Rbrace: rbrace},
	}
	return &ast.CallExpr{Fun: &ast.Ident{NamePos: loop.For, Name: "for"}, Lparen: loop.For, Args: []ast.Expr{literal}, Rparen: rbrace}
}

// forAllParts undoes wrapForAll. It returns nils for any other node.
func forAllParts(n ast.Node) (*ast.RangeStmt, ast.Expr) {
	if call, ok := n.(*ast.CallExpr); ok {
		if id, ok := call.Fun.(*ast.Ident); ok && id.Name == "for" {
			loop := call.Args[0].(*ast.FuncLit).Body.List[0].(*ast.RangeStmt)
			return loop, loop.Body.List[0].(*ast.AssignStmt).Rhs[0]
		}
	}
	return nil, nil
}
