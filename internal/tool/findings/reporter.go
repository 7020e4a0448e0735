package findings

// This file defines the analyzers that hand the diagnostics to a host.

import (
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/passes/aiflow"
	"github.com/go-aivet/aivet/passes/aispec"
)

// Internal is the category of a diagnostic about aivet itself, and not about the user's code.
const Internal = "internal"

const manual = "https://pkg.go.dev/github.com/go-aivet/aivet/passes/"

// Analyzer has no facts, so a driver need not run it on dependencies.
var Analyzer = &analysis.Analyzer{
	Name: "aifindings",
	Doc: `search for failing inputs, select the diagnostics, and report aivet's own errors

For each site that aiflow left open, this analyzer looks for an input that fails
there. It then applies the flags, //ai:option, //ai:ignore and aivet.baseline,
and leaves what remains to the analyzer of the site's kind.

It reports only what went wrong in aivet: an internal error, after which the
sites of one function are not proved, and a baseline that cannot be read.`,
	URL:        manual + "aifindings",
	Requires:   []*analysis.Analyzer{options.Analyzer, aispec.Analyzer, aiflow.Analyzer},
	ResultType: reflect.TypeFor[*Result](),
	Run: func(pass *analysis.Pass) (any, error) {
		result, err := run(pass)
		if err == nil {
			report(pass, result.(*Result), Internal)
		}
		return result, err
	},
}

// NewReporter returns an analyzer that reports the diagnostics of the given kinds.
// Its help is the part of docFile, the text of a doc.go, that follows "name: ".
func NewReporter(name, docFile string, kinds ...verdict.Kind) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:     name,
		Doc:      helpText(name, docFile),
		URL:      manual + name,
		Requires: []*analysis.Analyzer{Analyzer},
		Run: func(pass *analysis.Pass) (any, error) {
			report(pass, pass.ResultOf[Analyzer].(*Result), kinds...)
			return nil, nil
		},
	}
}

func report(pass *analysis.Pass, result *Result, kinds ...verdict.Kind) {
	for _, d := range result.Diagnostics {
		if slices.Contains(kinds, verdict.Kind(d.Category)) {
			d.URL = pass.Analyzer.URL + "#hdr-Analyzer_" + pass.Analyzer.Name
			pass.Report(d.Diagnostic)
		}
	}
}

func helpText(name, docFile string) string {
	_, comment, _ := strings.Cut(docFile, "// "+name+": ")
	comment, _, _ = strings.Cut(comment, "\npackage ")
	return strings.NewReplacer("\r", "", "\n// ", "\n", "\n//", "\n").Replace(comment)
}
