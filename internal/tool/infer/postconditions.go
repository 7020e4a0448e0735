package infer

import (
	"go/ast"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// maxFacts bounds the conditions on one line, since a contract is there to be read.
const maxFacts = 4

// A promise is that a sum is at most 0 on return.
type promise struct {
	sum
	guarded bool // only where the final result says that all went well
}

// addPostconditions gives each exported function that has none those of its success patterns that are proved.
func (d *draft) addPostconditions() error {
	before, promises := newOutcome(d.pkg), make(map[*function][]promise)
	if d.hasPreconditions() {
		var err error
		if before, err = d.try(requiresOnly); err != nil {
			return err
		}
	}
	for _, f := range d.funcs {
		fn := before.funcs[f.name]
		if fn == nil || !isAPI(f.decl) || slices.ContainsFunc(f.written, func(l *annot.Line) bool { return l.Post != nil }) {
			continue
		}
		if list := f.scope.promises(fn.Contexts); len(list) > 0 {
			promises[f] = list
		}
	}
	if len(promises) == 0 {
		return nil
	}

	o, err := d.try(func(f *function) []string {
		lines := requiresOnly(f)
		for _, p := range promises[f] {
			lines = append(lines, f.scope.query(p))
		}
		return lines
	})
	if err != nil {
		return err
	}
	for f, list := range promises {
		proved := slices.DeleteFunc(list, func(p promise) bool { return !o.proves(f, f.scope.query(p)) })
		f.ensures = f.scope.postconditions(strongest(proved))
	}
	return nil
}

// isAPI reports whether a function, and its receiver's type if it has one, are exported.
func isAPI(decl *ast.FuncDecl) bool {
	if decl.Recv != nil {
		for node := range ast.Preorder(decl.Recv.List[0].Type) {
			if name, ok := node.(*ast.Ident); ok {
				return name.IsExported() && decl.Name.IsExported()
			}
		}
	}
	return decl.Name.IsExported()
}

// promises guesses that what holds of one way to return holds of all, or of all that went well.
func (s *scope) promises(contexts []verdict.Context) []promise {
	if len(contexts) == 0 {
		return nil
	}
	widest := slices.MinFunc(contexts, func(a, b verdict.Context) int { return len(a.Call) - len(b.Call) })
	var list []promise
	add := func(p promise) {
		if !slices.ContainsFunc(list, func(q promise) bool { return p.implies(q) && q.implies(p) }) {
			list = append(list, p)
		}
	}
	for _, success := range widest.Success {
		for _, bound := range inequalities(success) {
			if !s.isWorthSaying(bound) {
				continue
			}
			add(promise{bound, false})
			if s.successGuard() != "" {
				add(promise{bound, true})
			}
		}
	}
	return list
}

// isWorthSaying reports whether a bound is about a result, and plain enough for a caller to use.
func (s *scope) isWorthSaying(bound sum) bool {
	const maxTerms, maxCoef = 3, 4
	has := func(property func(term) bool) bool { return slices.ContainsFunc(bound.terms, property) }
	compares := has(func(t term) bool { return t.coef > 0 }) && has(func(t term) bool { return t.coef < 0 })
	return (len(bound.terms) == 1 || compares && len(bound.terms) <= maxTerms) && !bound.isTrivial() &&
		has(s.isResult) && !has(isHidden) && !has(func(t term) bool { return max(t.coef, -t.coef) > maxCoef })
}

func (p promise) implies(q promise) bool {
	return (q.guarded || !p.guarded) && q.plus(-1, p.sum).isTrivial()
}

// strongest drops each promise that another implies.
func strongest(list []promise) []promise {
	return slices.DeleteFunc(slices.Clone(list), func(p promise) bool {
		return slices.ContainsFunc(list, func(q promise) bool { return q.implies(p) && !p.implies(q) })
	})
}

func (s *scope) arrow(guarded bool) string {
	if guarded {
		return s.successGuard() + " => "
	}
	return ""
}

func (s *scope) query(p promise) string {
	return queryPrefix + s.arrow(p.guarded) + s.write(p.sum, verdict.AtMost)
}

// postconditions writes a line for what always holds, and one for what holds when all went well.
func (s *scope) postconditions(list []promise) []string {
	var lines []string
	for _, guarded := range []bool{false, true} {
		var conds []string
		for i, p := range list {
			if p.guarded != guarded {
				continue
			}
			opposite := slices.IndexFunc(list, func(q promise) bool { return q.guarded == guarded && q.plus(1, p.sum).isZero() })
			if opposite < 0 {
				conds = append(conds, s.write(p.sum, verdict.AtMost))
			} else if opposite > i {
				conds = append(conds, s.write(p.sum, verdict.Equal))
			}
		}
		if len(conds) > 0 {
			lines = append(lines, s.arrow(guarded)+strings.Join(lowerBoundsFirst(conds[:min(len(conds), maxFacts)]), " && "))
		}
	}
	return lines
}
