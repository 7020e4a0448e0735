package aiflow

// This file gathers what witness search needs while the package's SSA exists,
// and exchanges it with other packages. The search itself comes later, and only
// for packages whose diagnostics are wanted.

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// An exactFact lets a search in an importer run a package's code.
type exactFact struct {
	Forms     *exact.Library
	Summaries []*clue.Summary // sorted by name
}

func (*exactFact) AFact()         {}
func (*exactFact) String() string { return "exact forms" }

// prepareSearch sets subject.Imports and subject.Clues, and exports the package's exactFact.
func prepareSearch(pass *analysis.Pass, pkg *ssa.Package, annots *annot.Set, subject *refute.Subject) {
	result := subject.Verdicts
	// A fault here must cost witnesses only: a panic would take every verdict with it.
	defer func() {
		if fault := recover(); fault != nil && len(pass.Files) > 0 {
			pass.Reportf(pass.Files[0].Package, "internal error in preparing witness search: %v", fault)
		}
	}()

	summaries := map[*types.Package][]*clue.Summary{}
	for _, imported := range pass.Pkg.Imports() {
		var fact exactFact
		if pass.ImportPackageFact(imported, &fact) {
			summaries[imported] = fact.Summaries
			if fact.Forms != nil {
				subject.Imports = append(subject.Imports, fact.Forms)
			}
		}
	}
	open := map[token.Pos]bool{}
	for _, site := range result.Sites {
		if site.Status.Open() && site.Kind != verdict.Convert {
			open[site.Anchor] = true
		}
	}
	finder := &clue.Finder{
		Sizes:    pass.TypesSizes,
		Open:     func(pos token.Pos) bool { return pos.IsValid() && open[pos] },
		Imported: func(fn *types.Func) *clue.Summary { return findSummary(summaries[fn.Pkg()], fn) },
	}
	subject.Clues = finder.Find(pass.Fset, sourceFuncs(pkg, result))

	standard := pass.Module == nil || pass.Module.Path == ""
	if path := pass.Pkg.Path(); pass.Pkg.Name() == "main" || standard && library.Standard(path) && !library.Interpreted(path) {
		return
	}
	var fact exactFact
	for _, fn := range result.Funcs {
		if fn.Object == nil || !fn.Object.Exported() {
			continue
		}
		if summary := finder.Export(pkg.Prog.FuncValue(fn.Object)); summary != nil {
			fact.Summaries = append(fact.Summaries, summary)
		}
	}
	slices.SortFunc(fact.Summaries, func(a, b *clue.Summary) int { return cmp.Compare(a.Name, b.Name) })
	fact.Forms = exact.Export(pkg, pass.Files, pass.TypesSizes, annots, subject.Imports)
	if fact.Forms != nil {
		pass.ExportPackageFact(&fact)
	}
}

func findSummary(summaries []*clue.Summary, fn *types.Func) *clue.Summary {
	if len(summaries) == 0 {
		return nil
	}
	i, ok := slices.BinarySearchFunc(summaries, fn.FullName(), func(s *clue.Summary, name string) int { return cmp.Compare(s.Name, name) })
	if !ok {
		return nil
	}
	return summaries[i]
}

// sourceFuncs returns the functions and function literals of pkg.
func sourceFuncs(pkg *ssa.Package, result *verdict.Package) []*ssa.Function {
	funcs := []*ssa.Function{pkg.Func("init")}
	for _, fn := range result.Funcs {
		if fn.Object != nil {
			funcs = append(funcs, pkg.Prog.FuncValue(fn.Object))
		}
	}
	funcs = slices.DeleteFunc(funcs, func(fn *ssa.Function) bool { return fn == nil })
	for i := 0; i < len(funcs); i++ {
		funcs = append(funcs, funcs[i].AnonFuncs...)
	}
	return funcs
}
