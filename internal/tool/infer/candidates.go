package infer

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

const (
	maxVariants     = 2 // guesses for one site
	maxEliminations = 3 // known facts that one guess may combine
)

// choices returns, for each part of what site needs, conditions on entry that may each prove it.
// An empty condition means that none is needed.
func (s *scope) choices(site *verdict.Site) (choices [][]string) {
	known := append(s.loopBounds(site), s.inequalities(site.Known)...)
	for _, need := range site.Needs {
		expr, err := parser.ParseExpr(need)
		if err != nil {
			choices = append(choices, nil)
			continue
		}
		for _, part := range conjuncts(expr) {
			conds := s.sufficient(part, known)
			for i, cond := range conds {
				conds[i] = s.quantify(cond)
			}
			choices = append(choices, conds)
		}
	}
	return choices
}

// candidates returns lists of preconditions, each of which may prove site.
func (s *scope) candidates(site *verdict.Site) [][]string {
	variants := make([][]string, maxVariants)
	for _, choices := range s.choices(site) {
		choices = slices.DeleteFunc(choices, func(cond string) bool { return cond != "" && !s.namesParameter(cond) })
		if len(choices) == 0 {
			return nil
		}
		for i := range variants {
			if cond := choices[min(i, len(choices)-1)]; cond != "" && !slices.Contains(variants[i], cond) {
				variants[i] = append(variants[i], cond)
			}
		}
	}
	return variants
}

// follows reports whether cond is a weaker bound than one of the others.
func (s *scope) follows(cond string, others []string) bool {
	read := func(text string) (num.Linear, bool) {
		expr, _ := parser.ParseExpr(text) // what does not parse is no inequality
		return s.inequality(expr)
	}
	goal, ok := read(cond)
	return ok && slices.ContainsFunc(others, func(other string) bool {
		bound, ok := read(other)
		return ok && s.implies(bound, goal)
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
func (s *scope) sufficient(need ast.Expr, known []num.Linear) []string {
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
	slices.SortStableFunc(goals, func(a, b num.Linear) int { return cmp.Compare(a.N, b.N) })
	var conds []string
	for _, goal := range goals {
		switch {
		case s.isTrivial(goal):
			return []string{""}
		case !s.isAbsurd(goal):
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

// eliminate returns forms free of local variables that, with known, imply goal.
//
//	k <= 0 && goal - k <= 0  ⇒  goal <= 0
func (s *scope) eliminate(goal num.Linear, known []num.Linear, depth int) []num.Linear {
	terms := s.terms(goal)
	i := slices.IndexFunc(terms, s.isLocal)
	if !isReadable(goal) || i >= 0 && depth == 0 {
		return nil
	}
	if i < 0 {
		return []num.Linear{goal}
	}
	var goals []num.Linear
	local, v := terms[i], num.Var(slices.Index(s.atoms, terms[i].expr))
	for _, k := range known {
		if c := k.Coef(v); c*local.coef > 0 {
			if rest, ok := num.Combine(max(c, -c), &goal, -max(local.coef, -local.coef), &k); ok {
				goals = append(goals, s.eliminate(rest, known, depth-1)...)
			}
		}
	}
	return goals
}
