// Package findings turns verdicts into what users see: the final status and
// message of each site, and the diagnostics that the flags select.
package findings

import (
	"cmp"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/annot"
	"github.com/go-aivet/aivet/internal/verdict"
	"github.com/go-aivet/aivet/passes/aiflow"
	"github.com/go-aivet/aivet/passes/aispec"
)

// Analyzer reports nothing itself. It has no facts, so a driver need not run it on dependencies.
var Analyzer = &analysis.Analyzer{
	Name:       "aifindings",
	Doc:        "search for failing inputs and select diagnostics",
	Requires:   []*analysis.Analyzer{aispec.Analyzer, aiflow.Analyzer},
	Run:        run,
	ResultType: reflect.TypeFor[*Result](),
}

// A Result holds the findings of one package.
type Result struct {
	// Sites has one element for each site of aiflow's result, in the same order.
	Sites []*Site

	// Diagnostics is sorted by position. Each Category is a [verdict.Kind].
	// Malformed annotations are not here: aispec reports them.
	Diagnostics []analysis.Diagnostic
}

// A Site is a verdict, completed by witness search.
type Site struct {
	*verdict.Site

	// Status is the final one: it is can-fail where there is a witness.
	Status verdict.Status

	// Witness is a Go call, valid in the site's package, that fails here.
	// Only a can-fail site has one.
	Witness string
}

func run(pass *analysis.Pass) (any, error) {
	verdicts := pass.ResultOf[aiflow.Analyzer].(*verdict.Package)
	annots := pass.ResultOf[aispec.Analyzer].(*annot.Set)
	policy := newPolicy(pass)

	result := &Result{Sites: make([]*Site, len(verdicts.Sites))}
	for i, s := range verdicts.Sites {
		result.Sites[i] = &Site{Site: s, Status: s.Status}
	}

	ignores := newIgnores(pass.Fset, annots.Ignores)
	for _, s := range result.Sites {
		if s.Status.Open() && !ignores.hide(s.Pos, s.Kind) && policy.reports(s) {
			result.Diagnostics = append(result.Diagnostics, s.diagnostic())
		}
	}
	for _, fn := range verdicts.Funcs {
		for _, call := range fn.FatalCalls {
			if !ignores.hide(call.Call.Pos(), call.Kind, verdict.Call) && policy.reportsCall(fn, call.Kind) {
				result.Diagnostics = append(result.Diagnostics, fatalCall(call))
			}
		}
	}
	result.Diagnostics = append(result.Diagnostics, ignores.unused()...)
	slices.SortStableFunc(result.Diagnostics, func(a, b analysis.Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	return result, nil
}
