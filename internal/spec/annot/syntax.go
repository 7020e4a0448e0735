package annot

// This file parses conditions, and recognises the notations that people use in place of Go's.

import (
	"cmp"
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/tools/go/analysis"
)

// A lexeme is a token with its text.
type lexeme struct {
	span
	tok   token.Token
	depth int // of the brackets around it
}

func lex(s span) []lexeme {
	file := token.NewFileSet().AddFile("", -1, len(s.text))
	var sc scanner.Scanner
	sc.Init(file, []byte(s.text), nil, 0)
	var all []lexeme
	for depth := 0; ; {
		pos, tok, lit := sc.Scan()
		if tok == token.EOF || tok == token.SEMICOLON && lit == "\n" {
			return all
		}
		at := s.from(file.Offset(pos))
		size := len(lit)
		if tok == token.ILLEGAL {
			_, size = utf8.DecodeRuneInString(at.text)
		} else if lit == "" {
			size = len(tok.String())
		}
		if tok == token.RPAREN || tok == token.RBRACK || tok == token.RBRACE {
			depth = max(depth-1, 0)
		}
		all = append(all, lexeme{at.to(min(size, len(at.text))), tok, depth})
		if tok == token.LPAREN || tok == token.LBRACK || tok == token.LBRACE {
			depth++
		}
	}
}

func hasTokens(part []lexeme, want ...token.Token) bool {
	return slices.EqualFunc(part, want, func(l lexeme, t token.Token) bool { return l.tok == t })
}

func checkNesting(all []lexeme) *problem {
	for _, l := range all {
		if l.depth > MaxNesting {
			return problemAt(l, "annotation is nested too deeply; the limit is %d brackets", MaxNesting)
		}
	}
	return nil
}

// parseExpr returns s as an expression whose nodes have their places in the comment.
func parseExpr(s span) (ast.Expr, *problem) {
	if p := checkNesting(lex(s)); p != nil {
		return nil, p
	}
	// The parser puts its file just after the last one, which is a placeholder here.
	fset := token.NewFileSet()
	fset.AddFile("", int(s.pos)-1, 0)
	e, err := parser.ParseExprFrom(fset, "", s.text, parser.SkipObjectResolution)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		message := strings.NewReplacer(
			"expected 'EOF', found", "unexpected",
			"found 'EOF'", "found the end of the condition",
			"found newline", "found the end of the condition",
			"before newline", "or closing bracket",
		).Replace(list[0].Msg)
		return nil, problemAt(s.from(min(list[0].Pos.Offset, len(s.text))), "syntax error in annotation: %s", message)
	}
	return e, nil
}

// foreign maps operators of mathematics, word processors and other languages to Go's.
var foreign = map[string]string{
	"=": "==", "===": "==", "!==": "!=", "<>": "!=", "=<": "<=", "==>": "=>", "->": "=>",
	"≥": ">=", "≤": "<=", "≠": "!=", "∧": "&&", "∨": "||", "¬": "!", "⇒": "=>", "⟹": "=>", "→": "=>",
	"−": "-", "–": "-", "×": "*", "÷": "/", "“": `"`, "”": `"`, "‘": "'", "’": "'", "\u00a0": " ",
	"and": "&&", "or": "||", "AND": "&&", "OR": "||", "implies": "=>", "not": "!",
}

// splitArrow returns the => of a line, however it is spelled, with an empty text if there is none.
// It is also where foreign operators are noticed, since several look like an arrow.
func splitArrow(s span) (arrow span, p *problem) {
	all := lex(s)
	var edits []analysis.TextEdit
	var slip, stray *problem
	for i := 0; i < len(all); i++ {
		l := all[i]
		if i+1 < len(all) && l.End() == all[i+1].pos && l.tok.IsOperator() {
			if pair := l.text + all[i+1].text; pair == "=>" || foreign[pair] != "" {
				l.text = pair
				i++
			}
		}
		switch want := foreign[l.text]; {
		case l.text == "=>" && (arrow.text != "" || l.depth > 0):
			if stray == nil {
				stray = problemAt(l, "an annotation has at most one =>, outside all brackets; for a => b write !a || b")
			}
		case l.text == "=>":
			arrow = l.span
		case i+1 < len(all) && all[i+1].tok == token.RANGE: // an assignment, which rangeClause explains
		case want != "" && (l.tok != token.IDENT || isWordOperator(all, i)):
			if edits = append(edits, edit(l, want)); want == "=>" && arrow.text == "" && l.depth == 0 {
				arrow = l.span
			}
			if slip == nil {
				slip = problemAt(l, "%q is not Go: write %q", l.text, want)
			}
		}
	}
	if slip != nil {
		return arrow, slip.fixedBy("Use Go's operators", edits...)
	}
	return arrow, stray
}

// isWordOperator reports whether the name at i stands where no variable could.
func isWordOperator(all []lexeme, i int) bool {
	if all[i].text == "not" {
		return i+1 < len(all) && all[i+1].tok == token.IDENT
	}
	if i == 0 || all[i-1].text == "not" {
		return false
	}
	before := all[i-1].tok
	if before == token.RBRACK { // not the element type of []and
		return i > 1 && all[i-2].tok != token.LBRACK
	}
	return before.IsLiteral() || before == token.RPAREN
}

// checkSyntax rejects the expressions that no condition may contain, whatever their types.
func checkSyntax(s span, e ast.Expr) *problem {
	if loop, body := forAllParts(e); loop != nil {
		return cmp.Or(checkSyntax(s, loop.X), checkSyntax(s, body))
	}
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.FuncLit:
			return problemAt(n, "a condition cannot contain a function literal: declare the function and call it")
		case *ast.FieldList:
			// Nested lists such as struct{a, b struct{a, b ...}} take exponential time to compare.
			if len(n.List) > 0 {
				return problemAt(n, "a condition cannot spell out a struct, interface or function type: declare the type")
			}
		case *ast.UnaryExpr:
			if n.Op == token.ARROW {
				return problemAt(n, "a condition must have no side effect: %s receives from a channel", s.of(n).text)
			}
		case *ast.BinaryExpr:
			if left, ok := n.X.(*ast.BinaryExpr); ok && isOrdering(n.Op) && left.Op.Precedence() == n.Op.Precedence() {
				middle := s.of(left.Y)
				return problemAt(span{n.Op.String(), n.OpPos}, "comparisons do not chain in Go: write %s && %s %s %s",
					s.of(left).text, middle.text, n.Op, s.of(n.Y).text).
					fixedBy("Split the comparison", edit(middle, middle.text+" && "+middle.text))
			}
		}
	}
	return nil
}

func isOrdering(op token.Token) bool {
	return op == token.LSS || op == token.LEQ || op == token.GTR || op == token.GEQ
}
