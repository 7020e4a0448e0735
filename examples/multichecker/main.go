// Multichecker shows a team's own vet tool, with aivet's analyzers beside others.
//
// A driver prefixes an analyzer's flags with its name: -strict is -aiflow.strict here.
package main

import (
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/multichecker"
	"golang.org/x/tools/go/analysis/passes/assign"
	"golang.org/x/tools/go/analysis/passes/nilness"

	"github.com/go-aivet/aivet/passes"
)

func main() {
	others := []*analysis.Analyzer{assign.Analyzer, nilness.Analyzer}
	multichecker.Main(slices.Concat(passes.All, others)...)
}
