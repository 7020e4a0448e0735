// Package aispec defines an Analyzer that reads //ai: annotations and reports bad ones.
//
// # Analyzer aispec
//
// aispec: report malformed //ai: annotations
//
// An annotation that has a syntax error, a type error or a side effect, or that
// stands in the wrong place, is dropped, and the rest of the code is analysed
// without it. This analyzer reports each such line, and comments that miss being
// an annotation by a slip:
//
//	// ai:requires n > 0	(a space)
//	//ai:requires n = 0	(= for ==)
package aispec

import (
	"go/ast"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/program/purity"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// Analyzer reports malformed annotations. Its result is for aivet's other analyzers.
var Analyzer = &analysis.Analyzer{
	Name: "aispec",
	Doc: `report malformed //ai: annotations

An annotation with a syntax error, a type error or a side effect, or in the
wrong place, is dropped. So is a near miss such as "// ai:check".`,
	URL:        "https://pkg.go.dev/github.com/go-aivet/aivet/passes/aispec",
	Run:        run,
	ResultType: reflect.TypeFor[*annot.Set](),
	FactTypes:  []analysis.Fact{new(pure), new(invariants)},
}

// pure marks an exported function or method that has no side effect.
type pure struct{}

func (*pure) AFact()         {}
func (*pure) String() string { return "pure" }

// invariants holds those of a package's types. It repeats its imports', since go vet shows only the facts of direct imports.
type invariants struct{ Types []annot.ExportedInvariant }

func (*invariants) AFact()         {}
func (*invariants) String() string { return "invariants" }

func run(pass *analysis.Pass) (any, error) {
	effects := findEffects(pass)
	set := annot.Read(&annot.Config{
		Fset: pass.Fset, Files: pass.Files, Pkg: pass.Pkg, Info: pass.TypesInfo, Sizes: pass.TypesSizes,
		Effect: effects.Effect, Reads: effects.Reads,
	})
	for _, problem := range set.Problems {
		pass.Report(problem)
	}
	for _, imported := range pass.Pkg.Imports() {
		var fact invariants
		if pass.ImportPackageFact(imported, &fact) {
			set.Import(fact.Types)
		}
	}
	if set.HasInvariants() {
		pass.ExportPackageFact(&invariants{set.Export()})
	}
	return set, nil
}

// findEffects exports the package's facts, and returns the judge of the calls in its conditions.
func findEffects(pass *analysis.Pass) *purity.Package {
	p := purity.Analyze(pass.Pkg, pass.Files, pass.TypesInfo, func(fn *types.Func) bool {
		return pass.ImportObjectFact(fn, new(pure))
	})
	for _, file := range pass.Files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				if fn, ok := pass.TypesInfo.Defs[decl.Name].(*types.Func); ok && p.Exports(fn) {
					pass.ExportObjectFact(fn, new(pure))
				}
			}
		}
	}
	return p
}
