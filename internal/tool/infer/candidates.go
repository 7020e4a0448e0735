package infer

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

const (
	maxVariants     = 2 // guesses for one site
	maxEliminations = 3 // known facts that one guess may combine
)

// candidates returns lists of conditions on entry, each of which may prove site.
func (s *scope) candidates(site *verdict.Site) [][]string {
	known := slices.DeleteFunc(s.loopBounds(site), func(bound sum) bool { return !bound.isSmall() })
	known = append(known, inequalities(site.Known)...)

	variants := make([][]string, maxVariants)
	for _, need := range site.Needs {
		expr, err := parser.ParseExpr(need)
		if err != nil {
			return nil
		}
		for _, part := range conjuncts(expr) {
			choices := slices.DeleteFunc(s.sufficient(part, known), func(cond string) bool { return cond != "" && !s.namesParameter(cond) })
			if len(choices) == 0 {
				return nil
			}
			for i := range variants {
				if cond := choices[min(i, len(choices)-1)]; cond != "" && !slices.Contains(variants[i], cond) {
					variants[i] = append(variants[i], cond)
				}
			}
		}
	}
	return variants
}

// follows reports whether cond is a weaker bound than one of the others.
func (s *scope) follows(cond string, others []string) bool {
	read := func(text string) (sum, bool) {
		expr, _ := parser.ParseExpr(text) // what does not parse is no inequality
		return s.inequality(expr)
	}
	goal, ok := read(cond)
	return ok && slices.ContainsFunc(others, func(other string) bool {
		bound, ok := read(other)
		return ok && goal.plus(-1, bound).isTrivial()
	})
}

func conjuncts(e ast.Expr) []ast.Expr {
	if and, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && and.Op == token.LAND {
		return append(conjuncts(and.X), conjuncts(and.Y)...)
	}
	return []ast.Expr{ast.Unparen(e)}
}

// sufficient returns conditions on entry that would each imply need, the simplest first.
// An empty one means that need should follow once no arithmetic overflows.
func (s *scope) sufficient(need ast.Expr, known []sum) []string {
	goal, ok := s.inequality(need)
	if !ok {
		text := types.ExprString(need)
		if s.isLocal(term{expr: text}) {
			return nil
		}
		if or, ok := need.(*ast.BinaryExpr); ok && or.Op == token.LOR {
			text = "(" + text + ")"
		}
		return slices.Compact([]string{cmp.Or(s.unconverted(need), text), text})
	}
	goals := s.eliminate(goal, known, maxEliminations)
	slices.SortStableFunc(goals, func(a, b sum) int { return len(a.terms) - len(b.terms) })
	var conds []string
	for _, goal := range goals {
		switch {
		case goal.isTrivial():
			return []string{""}
		case !goal.isAbsurd():
			conds = append(conds, s.write(goal, verdict.AtMost))
		}
	}
	return slices.Compact(conds)
}

// unconverted returns x != c for T(x) != c, and "" for anything else.
func (s *scope) unconverted(e ast.Expr) string {
	if unequal, ok := e.(*ast.BinaryExpr); ok && unequal.Op == token.NEQ {
		if call, ok := unequal.X.(*ast.CallExpr); ok && s.eval(types.ExprString(call.Fun)).IsType() {
			return types.ExprString(call.Args[0]) + " != " + types.ExprString(unequal.Y)
		}
	}
	return ""
}

// eliminate returns sums free of local variables that, with known, imply goal.
//
//	k <= 0 && goal - k <= 0  ⇒  goal <= 0
func (s *scope) eliminate(goal sum, known []sum, depth int) []sum {
	i := slices.IndexFunc(goal.terms, s.isLocal)
	if !goal.isSmall() || i >= 0 && depth == 0 {
		return nil
	}
	if i < 0 {
		return []sum{goal}
	}
	var goals []sum
	local := goal.terms[i]
	for _, k := range known {
		if c := k.coef(local.expr); c*local.coef > 0 {
			rest := goal.times(max(c, -c)).plus(-max(local.coef, -local.coef), k)
			goals = append(goals, s.eliminate(rest, known, depth-1)...)
		}
	}
	return goals
}

// inequality reads a comparison as a sum that is at most 0.
func (s *scope) inequality(e ast.Expr) (sum, bool) {
	comparison, ok := e.(*ast.BinaryExpr)
	if !ok {
		return sum{}, false
	}
	difference, one := s.linear(comparison.X).plus(-1, s.linear(comparison.Y)), sum{constant: 1}
	switch comparison.Op {
	case token.LEQ:
		return difference, true
	case token.LSS:
		return difference.plus(1, one), true
	case token.GEQ:
		return difference.times(-1), true
	case token.GTR:
		return one.plus(-1, difference), true
	case token.NEQ:
		if difference.times(-1).isTrivial() { // len(x) != 0
			return one.plus(-1, difference), true
		}
	}
	return sum{}, false
}

// linear reads an expression as a sum, in which whatever is not linear is a term.
func (s *scope) linear(e ast.Expr) sum {
	if n, ok := s.constant(e); ok {
		return sum{constant: n}
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return s.linear(e.X)
	case *ast.Ident:
		if value := s.definitions[e.Name]; value != nil {
			return s.linear(value)
		}
	case *ast.BinaryExpr:
		x, y := s.linear(e.X), s.linear(e.Y)
		switch {
		case !x.isSmall() || !y.isSmall():
		case e.Op == token.ADD:
			return x.plus(1, y)
		case e.Op == token.SUB:
			return x.plus(-1, y)
		case e.Op == token.MUL && len(x.terms) == 0:
			return y.times(x.constant)
		case e.Op == token.MUL && len(y.terms) == 0:
			return x.times(y.constant)
		}
		return sum{terms: []term{{1, "(" + types.ExprString(e) + ")"}}}
	}
	return sum{terms: []term{{1, types.ExprString(e)}}}
}
