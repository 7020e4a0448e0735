package infer

// This file reads Go expressions and facts as linear forms, and writes forms as Go.
// A form that stands for a condition says that its value is at most 0.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// A term is a multiple of a Go expression.
type term struct {
	coef int64
	expr string
}

func (t term) isLength() bool {
	return strings.HasPrefix(t.expr, "len(") || strings.HasPrefix(t.expr, "cap(")
}

// terms returns those of l, sorted by their text.
func (s *scope) terms(l num.Linear) []term {
	var terms []term
	for expr, coef := range s.atoms.Terms(l) {
		terms = append(terms, term{coef, expr})
	}
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.expr, b.expr) })
	return terms
}

func (s *scope) hasTerm(l num.Linear, property func(term) bool) bool {
	return slices.ContainsFunc(s.terms(l), property)
}

// isReadable rules out the constants that come from the range of a type, which no reader wants in a contract.
func isReadable(l num.Linear) bool { return l.Const.Abs().Leq(num.I(1 << 30)) }

// isTrivial reports whether l <= 0 follows from lengths not being negative.
func (s *scope) isTrivial(l num.Linear) bool {
	return !l.Const.Positive() && !s.hasTerm(l, func(t term) bool { return t.coef > 0 || !t.isLength() })
}

// isAbsurd reports whether l <= 0 needs some length to be 0 or less.
func (s *scope) isAbsurd(l num.Linear) bool { return !s.isTrivial(l) && s.isTrivial(l.Neg()) }

// implies reports whether weak <= 0 plainly follows from strong <= 0.
func (s *scope) implies(strong, weak num.Linear) bool {
	slack, ok := weak.Sub(strong)
	return ok && s.isTrivial(slack)
}

// inequalities returns the forms that the facts show to be at most 0.
func (s *scope) inequalities(facts []verdict.Fact) []num.Linear {
	var forms []num.Linear
	for _, fact := range facts {
		if l, ok := s.formOf(fact); ok {
			if forms = append(forms, l); fact.Rel == verdict.Equal {
				forms = append(forms, l.Neg())
			}
		}
	}
	return forms
}

// formOf returns the left side of a numeric equation or inequality, less its right side.
func (s *scope) formOf(fact verdict.Fact) (num.Linear, bool) {
	if fact.Rel != verdict.AtMost && fact.Rel != verdict.Equal || !fact.Const.IsInt64() {
		return num.Linear{}, false
	}
	sum := num.Constant(num.I(fact.Const.Int64()).Neg())
	for _, t := range fact.Terms {
		l, ok := s.atoms.Form(t.Expr)
		if ok {
			l, ok = l.Times(num.I(t.Coef))
		}
		if ok {
			sum, ok = sum.Add(l)
		}
		if !ok || t.Bool {
			return num.Linear{}, false
		}
	}
	return sum, isReadable(sum)
}

// inequality reads a comparison.
func (s *scope) inequality(e ast.Expr) (num.Linear, bool) {
	comparison, ok := e.(*ast.BinaryExpr)
	if !ok {
		return num.Linear{}, false
	}
	difference, ok := s.arithmetic(comparison.X, token.SUB, comparison.Y)
	switch comparison.Op {
	case token.LEQ:
		return difference, ok
	case token.LSS:
		return difference.Plus(num.I(1)), ok
	case token.GEQ:
		return difference.Neg(), ok
	case token.GTR:
		return difference.Neg().Plus(num.I(1)), ok
	case token.NEQ: // len(x) != 0
		return difference.Neg().Plus(num.I(1)), ok && s.isTrivial(difference.Neg())
	}
	return num.Linear{}, false
}

// linear reads an expression, in which whatever is not linear is an atom.
func (s *scope) linear(e ast.Expr) (num.Linear, bool) {
	if n, ok := s.constant(e); ok {
		return num.Constant(num.I(n)), true
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return s.linear(e.X)
	case *ast.Ident:
		if value := s.definitions[e.Name]; value != nil {
			return s.linear(value)
		}
	case *ast.BinaryExpr:
		if l, ok := s.arithmetic(e.X, e.Op, e.Y); ok {
			return l, true
		}
		return s.atoms.Form("(" + types.ExprString(e) + ")")
	}
	return s.atoms.Form(types.ExprString(e))
}

func (s *scope) arithmetic(left ast.Expr, op token.Token, right ast.Expr) (num.Linear, bool) {
	x, xOK := s.linear(left)
	y, yOK := s.linear(right)
	switch {
	case !xOK || !yOK:
	case op == token.ADD:
		return x.Add(y)
	case op == token.SUB:
		return x.Sub(y)
	case op == token.MUL && x.N == 0:
		return y.Times(x.Const)
	case op == token.MUL && y.N == 0:
		return x.Times(y.Const)
	}
	return num.Linear{}, false
}

// write formats a readable form as Go, converting its terms to one type if they have several.
func (s *scope) write(l num.Linear, rel verdict.Rel) string {
	op := "<="
	if rel == verdict.Equal {
		terms := s.terms(l)
		if i := slices.IndexFunc(terms, s.isResult); i >= 0 && terms[i].coef < 0 {
			l = l.Neg() // a result reads best on the left
		}
		op = "=="
	}
	terms := s.terms(l)
	typeOf := func(t term) types.Type { return cmp.Or[types.Type](s.eval(t.expr).Type, types.Typ[types.Int]) }
	common, mixed := "int", false
	for _, t := range terms {
		mixed = mixed || !types.Identical(typeOf(t), typeOf(terms[0]))
		if basic, ok := typeOf(t).Underlying().(*types.Basic); ok {
			switch basic.Kind() {
			case types.Int64, types.Uint, types.Uint64, types.Uintptr: // an int would not hold these
				common = basic.Name()
			}
		}
	}
	for i, t := range terms {
		if mixed && typeOf(t).String() != common {
			terms[i].expr = common + "(" + t.expr + ")"
		}
	}
	bound, _ := l.Const.Neg().Int64()
	return formatSum(terms, op, bound)
}

// formatSum writes "terms op bound", where op is <= or ==. It leaves one term on
// the left and subtracts the rest, since n <= len(b)-off cannot overflow as off+n can.
func formatSum(terms []term, op string, bound int64) string {
	var left, right, subtracted []string
	for _, t := range terms {
		text := t.expr
		if k := max(t.coef, -t.coef); k != 1 {
			text = fmt.Sprintf("%d*%s", k, text)
		}
		if t.coef < 0 {
			right = append(right, text)
		} else {
			left = append(left, text)
		}
	}
	switch {
	case len(left) == 0 && op == "<=" && bound == 0:
		return "0 <= " + strings.Join(right, "+")
	case len(left) == 0 && op == "<=" && bound == -1:
		return strings.Join(right, "+") + " > 0"
	case len(left) == 0:
		return fmt.Sprintf("%s %s %d", strings.Join(right, "+"), strings.Replace(op, "<", ">", 1), -bound)
	case len(right) == 0:
		return fmt.Sprintf("%s %s %d", strings.Join(left, "+"), op, bound)
	case op == "<=" && bound == -1:
		op, bound = "<", 0
	}
	left, subtracted = left[:1], left[1:]
	text := left[0] + " " + op + " " + strings.Join(append([]string{strings.Join(right, "+")}, subtracted...), "-")
	if bound != 0 {
		text += fmt.Sprintf("%+d", bound)
	}
	return text
}
