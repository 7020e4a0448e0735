package infer

import (
	"go/ast"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/annot"
	"github.com/go-aivet/aivet/internal/verdict"
)

// maxFacts bounds the conditions on one line, since a contract is there to be read.
const maxFacts = 4

// A promise is some conditions that hold on return, where the guard does.
type promise struct {
	guard string // "" or a condition and an arrow
	conds []string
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
			lines = append(lines, prefixed(queryPrefix+p.guard, p.conds)...)
		}
		return lines
	})
	if err != nil {
		return err
	}
	for f, list := range promises {
		for _, p := range list {
			conds := slices.DeleteFunc(p.conds, func(cond string) bool { return !o.proves(f, queryPrefix+p.guard+cond) })
			if len(conds) > 0 {
				f.ensures = append(f.ensures, p.guard+strings.Join(conds[:min(len(conds), maxFacts)], " && "))
			}
		}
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

// promises guesses from the success patterns: what all share, and then what
// a true final result or a nil error adds.
func (s *scope) promises(contexts []verdict.Context) []promise {
	if len(contexts) == 0 {
		return nil
	}
	widest := slices.MinFunc(contexts, func(a, b verdict.Context) int { return len(a.Call) - len(b.Call) })
	always, happy := promise{}, promise{}
	for i, success := range widest.Success {
		conds := s.aboutResults(success)
		if i == 0 {
			always.conds = slices.Clone(conds)
		}
		always.conds = slices.DeleteFunc(always.conds, func(cond string) bool { return !slices.Contains(conds, cond) })
		if guard := s.successGuard(); slices.ContainsFunc(success, func(f verdict.Fact) bool { return f.String() == guard }) {
			happy = promise{guard + " => ", conds}
		}
	}
	happy.conds = slices.DeleteFunc(happy.conds, func(cond string) bool { return slices.Contains(always.conds, cond) })
	return slices.DeleteFunc([]promise{always, happy}, func(p promise) bool { return len(p.conds) == 0 })
}

// aboutResults returns the facts that tell a caller something about a numeric result, in terms that it can see.
func (s *scope) aboutResults(facts []verdict.Fact) []string {
	var conds []string
	for _, fact := range facts {
		sum, ok := sumOf(fact)
		if !ok || len(sum.terms) > 3 || sum.isTrivial() ||
			!slices.ContainsFunc(sum.terms, s.isResult) || slices.ContainsFunc(sum.terms, isHidden) {
			continue
		}
		if cond := s.write(sum, fact.Rel); !slices.Contains(conds, cond) {
			conds = append(conds, cond)
		}
	}
	return conds
}
