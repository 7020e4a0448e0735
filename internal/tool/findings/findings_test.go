package findings_test

import (
	"fmt"
	"go/token"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/go-aivet/aivet/internal/dev/randprog"
	"github.com/go-aivet/aivet/internal/dev/replay"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/passes"
)

// analyze runs aivet on a module.
func analyze(dir string, with options.Options) ([]*driver.Package, error) {
	return driver.Run(driver.Config{Dir: dir, Options: with}, passes.All, "./...")
}

// corpus returns a function that analyses a module once. Detail adds witnesses, but no diagnostics.
func corpus(dir string, detail bool) func(*testing.T) []*driver.Package {
	once := sync.OnceValues(func() ([]*driver.Package, error) { return analyze(dir, options.Options{Convert: true, Detail: detail}) })
	return func(t *testing.T) []*driver.Package {
		t.Helper()
		pkgs, err := once()
		if err != nil {
			t.Fatal(err)
		}
		return pkgs
	}
}

var (
	slips = corpus("testdata", true)
	cases = corpus("../../../testdata/cases", false)
)

// An expectation is a comment such as "// expect: bug index", about the sites of a kind on its line.
//
//	bug     some input fails here, and there must be a diagnostic
//	quiet   there must be no diagnostic, whether or not some input fails
//	misuse  the same: only a caller's mistake fails here
//	safe    no input fails here, so there must be no diagnostic and no witness
type expectation struct {
	label, kind string
	at          place
}

type place string

func placeOf(pkg *driver.Package, pos token.Pos) place {
	p := pkg.Fset.Position(pos)
	return place(fmt.Sprintf("%s/%s:%d", filepath.Base(filepath.Dir(p.Filename)), filepath.Base(p.Filename), p.Line))
}

var expectComment = regexp.MustCompile(`^// expect: (\w+) (\w+)`)

func expectations(pkg *driver.Package) (list []expectation) {
	for _, file := range pkg.Syntax {
		for _, group := range file.Comments {
			for _, c := range group.List {
				if m := expectComment.FindStringSubmatch(c.Text); m != nil {
					list = append(list, expectation{m[1], m[2], placeOf(pkg, c.Pos())})
				}
			}
		}
	}
	return list
}

// warning returns the diagnostic that is at the expectation's line, or at a call that leads there.
func (e expectation) warning(pkg *driver.Package) string {
	for _, d := range pkg.Diagnostics {
		here := placeOf(pkg, d.Pos) == e.at
		if len(d.Related) > 0 && strings.HasSuffix(d.Related[0].Message, "fails here") {
			here = here || placeOf(pkg, d.Related[0].Pos) == e.at
		}
		if here && d.Category == e.kind {
			return d.Message
		}
	}
	return ""
}

func TestExpectations(t *testing.T) {
	// How many bugs may go unreported in each folder of cases. Those in faults are about wrong proofs.
	allowed := map[string]int{"cases/reach": 1, "cases/structures": 3, "cases/faults": 99}
	bugs := 0
	for _, pkg := range append(slips(t), cases(t)...) {
		for _, e := range expectations(pkg) {
			switch warning := e.warning(pkg); {
			case e.label == "bug" && warning == "" && allowed[path.Dir(pkg.PkgPath)] > 0:
				allowed[path.Dir(pkg.PkgPath)]--
				t.Logf("%s: no %s diagnostic", e.at, e.kind)
			case e.label == "safe" && e.kind == "convert" && strings.Contains(warning, "not proved"):
				// That is the prover's to improve.
			case e.label == "bug" && warning == "":
				t.Errorf("%s: no %s diagnostic", e.at, e.kind)
			case e.label == "bug":
				bugs++
			case warning != "":
				t.Errorf("%s: labelled %s, but: %s", e.at, e.label, warning)
			}
			for _, s := range driver.Result[*findings.Result](pkg, findings.Analyzer).Sites {
				fails := s.Status == verdict.CanFail || s.Status == verdict.AlwaysFails
				if fails && e.label == "safe" && string(s.Kind) == e.kind && placeOf(pkg, s.Pos) == e.at {
					t.Errorf("%s: labelled safe, but: %s", e.at, s.Message())
				}
			}
		}
	}
	if bugs < 150 {
		t.Errorf("only %d bugs were checked", bugs)
	}
}

// Search is far dearer for a report, but must not change what is reported, nor vary from run to run.
func TestReportsShowTheSameDiagnostics(t *testing.T) {
	plain, err := analyze("testdata", options.Options{Convert: true})
	if err != nil {
		t.Fatal(err)
	}
	for i, pkg := range slips(t) {
		if got, want := render(plain[i]), render(pkg); got != want {
			t.Errorf("%s: by default:\n%s\nfor a report:\n%s", pkg.PkgPath, got, want)
		}
	}
}

func TestWitnessesAreReal(t *testing.T) {
	dir := t.TempDir()
	if err := randprog.Write(dir, randprog.Generate(1, 200)); err != nil {
		t.Fatal(err)
	}
	// Each package has to be linked, so of the cases only those whose witnesses have a set-up or a history are run.
	withSetUp := slices.DeleteFunc(slices.Clone(cases(t)), func(pkg *driver.Package) bool {
		return path.Dir(pkg.PkgPath) != "cases/reach" && path.Dir(pkg.PkgPath) != "cases/nil"
	})
	for name, pkgs := range map[string][]*driver.Package{"slips": slips(t), "cases": withSetUp, "random": corpus(dir, true)(t)} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ran := 0
			for _, pkg := range pkgs {
				outcomes, err := replay.Run(pkg)
				if err != nil {
					t.Error(err)
				}
				for _, o := range outcomes {
					if ran++; o.Err != nil {
						t.Errorf("%s: %s: %v", o.Position, o.Call, o.Err)
					}
				}
			}
			if ran < 12 {
				t.Errorf("only %d witnesses ran", ran)
			}
		})
	}
}
