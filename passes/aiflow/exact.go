package aiflow

// This file gathers what witness search needs while the package's SSA exists,
// and exchanges it with other packages. The search itself comes later, and only
// for packages whose diagnostics are wanted.

import (
	"go/token"
	"go/types"
	"slices"
	"weak"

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
	Forms    *exact.Library
	Relaying []string // as in refute.Subject
}

func (*exactFact) AFact()         {}
func (*exactFact) String() string { return "exact forms" }

// prepareSearch sets the rest of subject from its verdicts, and exports the package's exactFact.
func prepareSearch(pass *analysis.Pass, pkg *ssa.Package, annots *annot.Set, subject *refute.Subject) {
	result := subject.Verdicts
	defer func() { subject.SSA = weak.Make(pkg) }() // last, to leave the collector the least time
	// A fault here must cost witnesses only: a panic would take every verdict with it.
	defer func() {
		if fault := recover(); fault != nil && len(pass.Files) > 0 {
			pass.Reportf(pass.Files[0].Package, "internal error in preparing witness search: %v", fault)
		}
	}()

	subject.Relaying = map[*types.Package][]string{}
	for _, imported := range pass.Pkg.Imports() {
		var fact exactFact
		if pass.ImportPackageFact(imported, &fact) {
			if fact.Relaying != nil {
				subject.Relaying[imported] = fact.Relaying
			}
			if fact.Forms != nil {
				subject.Imports = append(subject.Imports, fact.Forms)
			}
		}
	}
	open := map[token.Pos]bool{}
	for _, site := range result.Sites {
		if site.Status.Open() && site.Kind != verdict.Convert && !site.Kind.IsNil() {
			open[site.Anchor] = true
		}
	}
	isOpen := func(pos token.Pos) bool { return pos.IsValid() && open[pos] }
	subject.Clues = clue.Find(pass.Fset, pass.TypesSizes, sourceFuncs(pkg, result), isOpen)

	standard := pass.Module == nil || pass.Module.Path == ""
	if path := pass.Pkg.Path(); pass.Pkg.Name() == "main" || standard && library.Standard(path) && !library.Interpreted(path) {
		return
	}
	fact := exactFact{Forms: exact.Export(pkg, pass.Files, pass.TypesSizes, annots, subject.Imports)}
	if !standard || !library.Standard(pass.Pkg.Path()) { // whose preconditions are stated
		fact.Relaying = relaying(pass.TypesInfo, result)
	}
	if fact.Forms != nil {
		pass.ExportPackageFact(&fact)
	}
}

// relaying returns the sorted names of the exported functions that leave a check to their callers.
func relaying(info *types.Info, result *verdict.Package) (names []string) {
	for _, site := range result.Sites {
		if fn := site.Func.Object; fn != nil && fn.Exported() && clue.IsRelayed(info, site) {
			names = append(names, fn.FullName())
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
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
