package aiflow

// This file exchanges contracts and summaries with other packages.

import (
	"cmp"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/prove/summary"
	"github.com/go-aivet/aivet/internal/unit"
)

// A funcFact describes an exported function or method.
type funcFact struct{ unit.Fact }

func (*funcFact) AFact()         {}
func (*funcFact) String() string { return "summary" }

// A specsFact marks a package that has annotations, or depends on one that has.
// It repeats its imports' specs, since go vet shows only the facts of direct imports.
type specsFact struct {
	Specs         []unit.Spec
	NamesCapacity bool
}

func (*specsFact) AFact()         {}
func (*specsFact) String() string { return "specs" }

func importFacts(pass *analysis.Pass, src *unit.Source) {
	src.Fact = func(fn *types.Func) *unit.Fact {
		var fact funcFact
		if fn.Pkg() == nil || !fn.Exported() || !pass.ImportObjectFact(fn, &fact) {
			return nil
		}
		return &fact.Fact
	}
	for _, imported := range pass.Pkg.Imports() {
		var fact specsFact
		if pass.ImportPackageFact(imported, &fact) {
			src.Contracts, src.Specs = true, append(src.Specs, fact.Specs...)
			src.NamesCapacity = src.NamesCapacity || fact.NamesCapacity
		}
	}
	slices.SortStableFunc(src.Specs, compareSpecs)
	src.Specs = slices.CompactFunc(src.Specs, func(a, b unit.Spec) bool { return compareSpecs(a, b) == 0 })
}

func compareSpecs(a, b unit.Spec) int {
	return cmp.Or(cmp.Compare(a.Func, b.Func), cmp.Compare(a.Origin, b.Origin), cmp.Compare(a.Fact.Clauses, b.Fact.Clauses))
}

func exportFacts(pass *analysis.Pass, src *unit.Source, u *unit.Unit, solved *fixpoint.Result) {
	if pass.Pkg.Name() == "main" && !src.Contracts {
		return
	}
	for _, r := range u.Routines {
		fn := r.Object
		if fn == nil || fn.Pkg() != pass.Pkg || !fn.Exported() || r.Builtin || slices.Contains(u.Specs, r) {
			continue
		}
		fact := summary.Of(r, u, solved)
		own, known := u.Effects[fn]
		if fact.Effects = own; !known {
			fact.Effects = effects.Unknown
		}
		if fact.Clauses != "" || !fact.Effects.IsUnknown() {
			pass.ExportObjectFact(fn, &funcFact{fact})
		}
	}
	if src.Contracts {
		specs := slices.Clone(src.Specs)
		for _, r := range u.Specs {
			specs = append(specs, unit.Spec{Func: r.Object.FullName(), Origin: pass.Pkg.Path(), Fact: summary.Of(r, u, solved)})
		}
		slices.SortStableFunc(specs, compareSpecs)
		pass.ExportPackageFact(&specsFact{specs, src.NamesCapacity})
	}
}
