package infer

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// maxFacts bounds the conditions on one line, since a contract is there to be read.
const maxFacts = 4

// A promise is that, on return, a form is at most 0 or a result is not nil.
type promise struct {
	bound   num.Linear
	nonNil  string // the result; if set, there is no bound
	guarded bool   // only where the final result says that all went well
}

// addPostconditions gives each exported function that has none those of its success patterns that are proved.
func (d *draft) addPostconditions() error {
	before, promises := newOutcome(d.pkg), make(map[*function][]promise)
	if d.hasPreconditions() || d.hasInvariants() {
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
		if list := f.scope.promises(fn); len(list) > 0 {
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
		f.ensures = f.scope.postconditions(f.scope.strongest(proved))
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
func (s *scope) promises(fn *verdict.Func) []promise {
	if len(fn.Contexts) == 0 {
		return nil
	}
	widest := slices.MinFunc(fn.Contexts, func(a, b verdict.Context) int { return len(a.Call) - len(b.Call) })
	var list []promise
	add := func(p promise) {
		if !slices.ContainsFunc(list, func(q promise) bool { return s.entails(p, q) && s.entails(q, p) }) {
			if list = append(list, p); s.successGuard() != "" {
				p.guarded = true
				list = append(list, p)
			}
		}
	}
	for _, success := range widest.Success {
		for _, bound := range s.inequalities(success) {
			if s.isWorthSaying(bound) {
				add(promise{bound: bound})
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.results)) {
		if fn.Options.Nil && isReference(s.results[name]) && (name != s.last || s.successGuard() == "") {
			add(promise{nonNil: name})
		}
	}
	return list
}

func isReference(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Map, *types.Signature, *types.Interface:
		return !gotypes.IsTypeParam(t)
	}
	return false
}

// isWorthSaying reports whether a bound is about a result, and plain enough for a caller to use.
func (s *scope) isWorthSaying(bound num.Linear) bool {
	const maxTerms, maxCoef = 3, 4
	has := func(property func(term) bool) bool { return s.hasTerm(bound, property) }
	compares := has(func(t term) bool { return t.coef > 0 }) && has(func(t term) bool { return t.coef < 0 })
	return (bound.N == 1 || compares && bound.N <= maxTerms) && !s.isTrivial(bound) &&
		has(s.isResult) && !has(isHidden) && !has(func(t term) bool { return max(t.coef, -t.coef) > maxCoef })
}

func (s *scope) entails(p, q promise) bool {
	return (q.guarded || !p.guarded) && p.nonNil == q.nonNil && s.implies(p.bound, q.bound)
}

// strongest drops each promise that another implies.
func (s *scope) strongest(list []promise) []promise {
	return slices.DeleteFunc(slices.Clone(list), func(p promise) bool {
		return slices.ContainsFunc(list, func(q promise) bool { return s.entails(q, p) && !s.entails(p, q) })
	})
}

func (s *scope) arrow(guarded bool) string {
	if guarded {
		return s.successGuard() + " => "
	}
	return ""
}

func (s *scope) condition(p promise) string {
	if p.nonNil != "" {
		return p.nonNil + " != nil"
	}
	return s.write(p.bound, verdict.AtMost)
}

func (s *scope) query(p promise) string { return queryPrefix + s.arrow(p.guarded) + s.condition(p) }

// postconditions writes a line for what always holds, and one for what holds when all went well.
func (s *scope) postconditions(list []promise) []string {
	var lines []string
	for _, guarded := range []bool{false, true} {
		var conds []string
		for i, p := range list {
			if p.guarded != guarded {
				continue
			}
			opposite := slices.Index(list, promise{bound: p.bound.Neg(), guarded: guarded})
			if opposite < 0 {
				conds = append(conds, s.condition(p))
			} else if opposite > i {
				conds = append(conds, s.write(p.bound, verdict.Equal))
			}
		}
		if len(conds) > 0 {
			lines = append(lines, s.arrow(guarded)+strings.Join(lowerBoundsFirst(conds[:min(len(conds), maxFacts)]), " && "))
		}
	}
	return lines
}
