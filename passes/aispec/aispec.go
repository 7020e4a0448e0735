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
	FactTypes:  []analysis.Fact{new(pure)},
}

// pure marks an exported function or method that has no side effect.
type pure struct{}

func (*pure) AFact()         {}
func (*pure) String() string { return "pure" }

func run(pass *analysis.Pass) (any, error) {
	set := annot.Read(&annot.Config{
		Fset: pass.Fset, Files: pass.Files, Pkg: pass.Pkg, Info: pass.TypesInfo, Sizes: pass.TypesSizes,
		Effect: findEffects(pass),
	})
	for _, problem := range set.Problems {
		pass.Report(problem)
	}
	return set, nil
}

// findEffects exports the package's facts, and returns the judge of the calls in its conditions.
func findEffects(pass *analysis.Pass) func(*types.Info, *ast.CallExpr) string {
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
	return p.Effect
}
