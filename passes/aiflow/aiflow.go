// Package aiflow defines an Analyzer that gives each site of a package its verdict.
package aiflow

import (
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/annot"
	"github.com/go-aivet/aivet/internal/options"
	"github.com/go-aivet/aivet/internal/probe"
	"github.com/go-aivet/aivet/internal/sites"
	"github.com/go-aivet/aivet/internal/verdict"
	"github.com/go-aivet/aivet/passes/aispec"
)

// Analyzer reports nothing itself. Its result is for aivet's reporters.
var Analyzer = &analysis.Analyzer{
	Name:       "aiflow",
	Doc:        "infer numeric facts and decide each check",
	Requires:   []*analysis.Analyzer{aispec.Analyzer},
	FactTypes:  []analysis.Fact{new(exactFact)},
	Run:        run,
	ResultType: reflect.TypeFor[*verdict.Package](),
}

func init() { options.Current.Register(&Analyzer.Flags) }

func run(pass *analysis.Pass) (any, error) {
	annots := pass.ResultOf[aispec.Analyzer].(*annot.Set)
	result := sites.Find(pass.Files, pass.TypesInfo, pass.TypesSizes)
	prepareSearch(pass, probe.Build(pass.Fset, pass.Pkg, pass.Files, pass.TypesInfo, annots.Points), annots, result)
	return result, nil
}
