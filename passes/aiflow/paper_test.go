package aiflow_test

import (
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aiassert"
)

func TestSpeedupCutsSteps(t *testing.T) {
	steps := func(flags string) int {
		return analyze(t, "testdata", flags, "./speedup")[0].Verdicts().Steps
	}
	refined, replaced := steps(""), steps("-speedup")
	t.Logf("%d steps, and %d under -speedup", refined, replaced)
	if replaced >= refined {
		t.Error("-speedup saves nothing")
	}
}

func TestContradictedTrustIsReported(t *testing.T) {
	pkgs, err := driver.Run(driver.Config{Dir: "testdata"}, []*analysis.Analyzer{aiassert.Analyzer}, "./contradiction")
	if err != nil {
		t.Fatal(err)
	}
	pkg, reported := pkgs[0], make(map[int]bool)
	for _, d := range pkg.Diagnostics {
		reported[pkg.Fset.Position(d.Pos).Line] = true
	}
	for _, s := range readMarkers(t, pkg, false) {
		if want := s.marker == alwaysFails; reported[s.at.Line] != want {
			t.Errorf("%s; reported: %t, want %t", s, !want, want)
		}
	}
}
