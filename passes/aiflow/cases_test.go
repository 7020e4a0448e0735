package aiflow_test

import (
	"fmt"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

var caseLabel = regexp.MustCompile(`// expect: (safe|bug|misuse) (\w+)`)

// TestCases holds the verdicts against the labels in testdata/cases.
func TestCases(t *testing.T) {
	wantedPercent := map[string]int{"numeric": 95, "structures": 90, "nil": 90}
	safe, provedSafe := map[string]int{}, map[string]int{}
	// The rest of reach imports much, and has its bugs shown by failing inputs in the tests of findings.
	folders := []string{"./numeric/...", "./structures/...", "./nil/...", "./faults/...", "./reach/callers-fault"}
	for _, pkg := range analyze(t, "../../testdata/cases", "-convert -nil", folders...) {
		folder := strings.Split(pkg.PkgPath, "/")[1]
		for _, fn := range pkg.Verdicts().Funcs {
			if strings.HasPrefix(fn.Reason, "internal error") {
				t.Errorf("%s: %s: %s", pkg.PkgPath, fn.Name, fn.Reason)
			}
		}
		for _, file := range pkg.GoFiles {
			for i, text := range readLines(t, file) {
				m := caseLabel.FindStringSubmatch(text)
				if m == nil {
					continue
				}
				at := token.Position{Filename: file, Line: i + 1}
				sites := sitesOnLine(pkg, at, verdict.Kind(m[2]))
				isProved := !slices.ContainsFunc(sites, func(s *verdict.Site) bool { return s.Status.Open() })
				switch {
				case len(sites) == 0:
					t.Errorf("%s: no %s site", at, m[2])
				case m[1] != "safe" && isProved:
					t.Errorf("WRONG: %s: the %s is proved", at, m[1])
				case m[1] != "safe":
				case isProved:
					safe[folder]++
					provedSafe[folder]++
				default:
					safe[folder]++
					t.Logf("%s:%d: not proved: %s", filepath.Join(pkg.PkgPath, filepath.Base(file)), at.Line, strings.TrimSpace(text))
				}
			}
		}
	}
	for folder, percent := range wantedPercent {
		checkQuoted(t, fmt.Sprintf("`%s` | %d of %d safe lines", folder, provedSafe[folder], safe[folder]))
		if safe[folder] == 0 || 100*provedSafe[folder] < percent*safe[folder] {
			t.Errorf("%s: want at least %d%% of the safe lines", folder, percent)
		}
	}
}

// checkQuoted keeps the manual's figures true.
func checkQuoted(t *testing.T, figure string) {
	t.Helper()
	const page = "../../docs/measurements.md"
	if t.Log(figure); !strings.Contains(strings.Join(readLines(t, page), " "), figure) {
		t.Errorf("%s does not say %q", page, figure)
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
