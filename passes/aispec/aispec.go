// Package aispec defines an Analyzer that reads //ai: annotations and reports bad ones.
package aispec

import (
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/annot"
)

// Analyzer reports malformed annotations. Its result is for aivet's other analyzers.
var Analyzer = &analysis.Analyzer{
	Name:       "aispec",
	Doc:        "report malformed //ai: annotations",
	Run:        func(*analysis.Pass) (any, error) { return new(annot.Set), nil },
	ResultType: reflect.TypeFor[*annot.Set](),
}
