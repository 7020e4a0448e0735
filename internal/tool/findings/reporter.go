package findings

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// NewReporter returns an analyzer that reports the diagnostics of the given kinds.
// Its help is the part of docFile, the text of a doc.go, that follows "name: ".
func NewReporter(name, docFile string, kinds ...verdict.Kind) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:     name,
		Doc:      helpText(name, docFile),
		Requires: []*analysis.Analyzer{Analyzer},
		Run: func(pass *analysis.Pass) (any, error) {
			for _, d := range pass.ResultOf[Analyzer].(*Result).Diagnostics {
				if slices.Contains(kinds, verdict.Kind(d.Category)) {
					pass.Report(d)
				}
			}
			return nil, nil
		},
	}
}

func helpText(name, docFile string) string {
	_, comment, _ := strings.Cut(docFile, "// "+name+": ")
	comment, _, _ = strings.Cut(comment, "\npackage ")
	return strings.NewReplacer("\r", "", "\n// ", "\n", "\n//", "\n").Replace(comment)
}
