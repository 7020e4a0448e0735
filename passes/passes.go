// Package passes lists aivet's analyzers, for use in any go/analysis driver.
package passes

import (
	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/passes/aiarith"
	"github.com/go-aivet/aivet/passes/aiassert"
	"github.com/go-aivet/aivet/passes/aibounds"
	"github.com/go-aivet/aivet/passes/aiconv"
	"github.com/go-aivet/aivet/passes/aifindings"
	"github.com/go-aivet/aivet/passes/aiflow"
	"github.com/go-aivet/aivet/passes/ainil"
	"github.com/go-aivet/aivet/passes/aispec"
)

// All holds every analyzer of aivet.
var All = []*analysis.Analyzer{
	aispec.Analyzer,
	aiflow.Analyzer,
	aiassert.Analyzer,
	aibounds.Analyzer,
	aiarith.Analyzer,
	aiconv.Analyzer,
	ainil.Analyzer,
	aifindings.Analyzer,
}
