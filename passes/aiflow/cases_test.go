package aiflow_test

import (
	"go/token"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

var caseLabel = regexp.MustCompile(`// expect: (safe|bug) (\w+)`)

// TestCases holds the verdicts against the labels of the cases from public bug reports.
func TestCases(t *testing.T) {
	const dir = "../../testdata/cases"
	pkgs := analyze(t, dir, "-convert", "./...")
	total, provedLines := make(map[string]int), make(map[string]int)
	for _, pkg := range pkgs {
		for _, file := range pkg.GoFiles {
			for i, text := range readLines(t, file) {
				m := caseLabel.FindStringSubmatch(text)
				if m == nil {
					continue
				}
				label, at := m[1], token.Position{Filename: file, Line: i + 1}
				sites := sitesOnLine(pkg, at, verdict.Kind(m[2]))
				isProved := !slices.ContainsFunc(sites, func(s *verdict.Site) bool { return s.Status.Open() })
				total[label]++
				switch {
				case len(sites) == 0:
					t.Errorf("%s: no %s site", at, m[2])
				case isProved && label == "bug":
					t.Errorf("WRONG: %s: the bug is proved", at)
				case isProved:
					provedLines[label]++
				case label == "safe":
					t.Logf("%s: not proved: %s", at, strings.TrimSpace(text))
				}
			}
		}
	}
	t.Logf("proved: %d of %d safe lines, of %d bug lines none may be", provedLines["safe"], total["safe"], total["bug"])
	if total["bug"] == 0 || 100*provedLines["safe"] < 95*total["safe"] {
		t.Error("want at least 95% of the safe lines")
	}
}

func sitesOnLine(pkg *driver.Package, line token.Position, kind verdict.Kind) (sites []*verdict.Site) {
	for _, s := range pkg.Verdicts().Sites {
		if at := pkg.Fset.Position(s.Pos); at.Filename == line.Filename && at.Line == line.Line && s.Kind == kind {
			sites = append(sites, s)
		}
	}
	return sites
}
