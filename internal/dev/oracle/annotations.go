package oracle

// This file evaluates annotations in the copy. It is simpler than aivet test, and
// independent of it: it leaves out the lines that use old, even, odd or nat.

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

func (r *rewriter) addAnnotations(set *annot.Set) {
	for _, point := range set.Points {
		if evaluable(point.Line) {
			r.addPoint(point)
		}
	}
	for _, contract := range set.Contracts {
		if decl := r.decls[contract.Func]; decl != nil {
			r.addPreconditions(decl, contract)
			r.addPostconditions(decl, contract)
		}
	}
}

func evaluable(line *annot.Line) bool {
	for _, cond := range []*annot.Cond{line.Pre, line.Post} {
		if cond == nil {
			continue
		}
		for n := range ast.Preorder(cond.Expr) {
			if call, ok := n.(*ast.CallExpr); ok && cond.Intrinsic(call) != "" && cond.Intrinsic(call) != "for" {
				return false
			}
		}
	}
	return true
}

func text(cond *annot.Cond) string {
	if cond == nil {
		return "true"
	}
	return goCondition(cond.Text)
}

// goCondition returns a condition as a Go operand.
func goCondition(text string) string {
	text = strings.TrimSpace(text)
	if premise, conclusion, ok := strings.Cut(text, "=>"); ok && !strings.HasPrefix(text, "for ") {
		return "(!" + goCondition(premise) + " || " + goCondition(conclusion) + ")"
	}
	if !strings.HasPrefix(text, "for ") {
		return "(" + text + ")"
	}
	// The body is what the last brace closes.
	open := len(text) - 1
	for depth := 1; depth > 0; {
		open--
		depth += map[byte]int{'}': 1, '{': -1}[text[open]]
	}
	var uses string
	if vars, _, ok := strings.Cut(text[len("for "):open], ":="); ok {
		for _, name := range word.FindAllString(vars, -1) {
			if name != "_" {
				uses += "_ = " + name + "; "
			}
		}
	}
	return fmt.Sprintf("func() bool { %s{ %sif !%s { return false } }; return true }()", text[:open], uses, goCondition(text[open+1:len(text)-1]))
}

func (r *rewriter) claim(line *annot.Line, cond string) string {
	n, ok := r.claims[line]
	if !ok {
		n = r.number(line.Pos, Site{Kind: verdict.Assert, Status: verdict.Unknown, Reason: "internal error: the annotation has no site"})
	}
	return fmt.Sprintf("aivet.Claim(%d, %t, %s)", n, line.Status != annot.Sample, cond)
}

func (r *rewriter) addPoint(point *annot.Point) {
	claim := r.claim(point.Line, text(point.Post))
	switch loop := point.Loop.(type) {
	case *ast.RangeStmt:
		r.insert(loop.Body.Lbrace+1, "%s;", claim)
	case *ast.ForStmt:
		if loop.Cond == nil {
			r.insert(loop.Body.Lbrace+1, "%s;", claim)
		} else {
			r.insert(loop.Cond.Pos(), "%s && (", claim)
			r.insert(loop.Cond.End(), ")")
		}
	default:
		r.insert(point.Pos, ";%s;", claim)
	}
}

// addKnown tests the facts that are said to hold where an open assertion fails. They are the
// tightest bounds that the analysis has, so they show an error that a loose claim would hide.
func (r *rewriter) addKnown(site *verdict.Site) {
	if site.Line.Form != annot.Assert || !evaluable(site.Line) || strings.HasPrefix(site.Line.Post.Text, "for ") {
		return
	}
	operands := make(map[string]bool)
	for n := range ast.Preorder(site.Line.Post.Expr) {
		if e, ok := n.(ast.Expr); ok && site.Line.Post.Info.Types[e].IsValue() {
			operands[types.ExprString(e)] = true
		}
	}
facts:
	for _, fact := range site.Known {
		var terms strings.Builder
		for _, term := range fact.Terms {
			if term.Bool || !operands[term.Expr] || strings.ContainsAny(term.Expr, "[.*/") {
				continue facts // evaluating it might panic
			}
			fmt.Fprintf(&terms, ", aivet.Term(%d, %s)", term.Coef, term.Expr)
		}
		relation := map[verdict.Rel]string{verdict.AtMost: "<=", verdict.Equal: "==", verdict.NotEqual: "!=", verdict.Congruent: "=="}[fact.Rel]
		n := r.number(site.Pos, Site{Kind: verdict.Assert, Status: verdict.Proved, Note: "(known " + fact.String() + ")"})
		r.insert(site.Line.Pos, ";aivet.Observe(%d, %s || aivet.Excess(%q, %d%s).Sign() %s 0);", n, text(site.Line.Post), fact.Const.String(), fact.Modulus, &terms, relation)
	}
}

func (r *rewriter) addPreconditions(decl *ast.FuncDecl, contract *annot.Contract) {
	for status, test := range []string{annot.Check: "Require", annot.Trust: "Assume"} {
		var alternatives []string
		for _, line := range contract.Lines {
			switch {
			case line.Status != annot.Status(status):
			case line.Form == annot.Pred && !evaluable(line):
				alternatives = append(alternatives, "true")
			case line.Form == annot.Pred:
				alternatives = append(alternatives, text(line.Pre))
			case line.Form == annot.Requires && evaluable(line):
				r.insert(decl.Body.Lbrace+1, "aivet.%s(%s);", test, text(line.Pre))
			}
		}
		if alternatives != nil {
			r.insert(decl.Body.Lbrace+1, "aivet.%s(%s);", test, strings.Join(alternatives, " || "))
		}
	}
}

// addPostconditions moves the body into a function literal with its own copy
// of the parameters, so that the conditions see their values on entry.
func (r *rewriter) addPostconditions(decl *ast.FuncDecl, contract *annot.Contract) {
	var before, after string
	for i, line := range contract.Lines {
		if line.Post == nil || !evaluable(line) {
			continue
		}
		applies := text(line.Pre)
		if line.Form == annot.Pred {
			before += fmt.Sprintf("aivetPre%d := %s; ", i, applies)
			applies = fmt.Sprint("aivetPre", i)
		}
		after += fmt.Sprintf("if %s { %s }; ", applies, r.claim(line, text(line.Post)))
	}
	if after == "" {
		return
	}
	var copies, assign string
	for _, p := range contract.Params {
		if p.Name() != "" && p.Name() != "_" {
			copies += fmt.Sprintf("%s := %[1]s; _ = %[1]s; ", p.Name())
		}
	}
	var results []string
	for _, p := range contract.Results {
		results = append(results, p.Name())
		assign = strings.Join(results, ", ") + " :="
	}
	r.insert(decl.Body.Lbrace+1, "%s{ %s %s { %s", before, assign, literalType(decl), copies)
	r.insert(decl.Body.Rbrace, "}(); %sreturn %s }", after, strings.Join(results, ", "))
}

// literalType returns the type of a function that has decl's results and no parameters.
func literalType(decl *ast.FuncDecl) string {
	return types.ExprString(&ast.FuncType{Params: new(ast.FieldList), Results: decl.Type.Results})
}
