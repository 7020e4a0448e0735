// Floor is the yardstick for aivet's speed: a standard multichecker whose one
// analyzer asks for SSA and has a fact type, so that it visits dependencies
// too, and then does no work of its own.
package main

import (
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/multichecker"
	"golang.org/x/tools/go/analysis/passes/buildssa"
)

type unusedFact struct{}

func (*unusedFact) AFact() {}

var analyzer = &analysis.Analyzer{
	Name:      "floor",
	Doc:       "build SSA for every package, and report nothing",
	Run:       func(*analysis.Pass) (any, error) { return nil, nil },
	Requires:  []*analysis.Analyzer{buildssa.Analyzer},
	FactTypes: []analysis.Fact{(*unusedFact)(nil)},
}

func main() { multichecker.Main(analyzer) }
