package driver_test

import (
	"go/ast"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

type docFact struct{ Text string }

func (*docFact) AFact() {}

// newEcho returns an analyzer that repeats a function's doc comment at each
// use, and a count of the packages that it has run on.
func newEcho() ([]*analysis.Analyzer, *atomic.Int32) {
	runs := new(atomic.Int32)
	return []*analysis.Analyzer{{
		Name:      "echo",
		Doc:       "repeat doc comments",
		FactTypes: []analysis.Fact{new(docFact)},
		Run: func(pass *analysis.Pass) (any, error) {
			runs.Add(1)
			for _, file := range pass.Files {
				for _, decl := range file.Decls {
					if fn, ok := decl.(*ast.FuncDecl); ok && fn.Doc != nil {
						pass.ExportObjectFact(pass.TypesInfo.Defs[fn.Name], &docFact{strings.TrimSpace(fn.Doc.Text())})
					}
				}
			}
			for id, obj := range pass.TypesInfo.Uses {
				if fact := new(docFact); pass.ImportObjectFact(obj, fact) {
					pass.Report(analysis.Diagnostic{Pos: id.Pos(), Message: fact.Text, Related: []analysis.RelatedInformation{{Pos: obj.Pos()}}})
				}
			}
			if pass.Pkg.Name() == "top" {
				var seen []string
				for _, fact := range pass.AllObjectFacts() {
					seen = append(seen, fact.Object.Name())
				}
				slices.Sort(seen)
				pass.Reportf(pass.Files[0].Package, "sees %v", seen)
			}
			return nil, nil
		},
	}}, runs
}

const chain = `
-- low/low.go --
package low

type T int

// low method
func (T) M() {}

// low function
func Low() {}
-- mid/mid.go --
package mid

import "example.com/m/low"

// mid function
func Mid() low.T { return hidden() }

// unexported
func hidden() low.T { return 0 }
-- top/top.go --
package top

import "example.com/m/mid"

func _() { mid.Mid().M() }
`

func messages(pkg *driver.Package) []string {
	var list []string
	for _, d := range pkg.Diagnostics {
		list = append(list, d.Message)
	}
	return list
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFactsTravelAsUnderVet(t *testing.T) {
	echo, _ := newEcho()
	pkgs, err := driver.Run(driver.Config{Dir: testmod.Write(t, chain)}, echo, "./top")
	if err != nil || len(pkgs) != 1 {
		t.Fatalf("got %d packages and error %v", len(pkgs), err)
	}
	expect(t, messages(pkgs[0]), "sees [M Mid]", "mid function", "low method")
}

func TestEditsRedoOnlyWhatTheyAffect(t *testing.T) {
	dir := testmod.Write(t, chain)
	echo, runs := newEcho()
	prog, err := driver.Load(driver.Config{Dir: dir}, "./top")
	if err != nil {
		t.Fatal(err)
	}
	var top *driver.Package
	analyze := func(wantRuns int32) {
		t.Helper()
		runs.Store(0)
		if err := prog.Analyze(echo, func(pkg *driver.Package) { top = pkg }); err != nil || runs.Load() != wantRuns {
			t.Fatalf("analysed %d packages, with error %v; want %d", runs.Load(), err, wantRuns)
		}
	}
	analyze(3)

	again, err := prog.Reanalyze(top, echo, map[string][]byte{
		filepath.Join(dir, "top", "top.go"): []byte(`package top; import "example.com/m/mid"; var _ = mid.Mid`),
	})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, messages(again), "sees [M Mid]", "mid function")

	prog.Edit(map[string][]byte{
		filepath.Join(dir, "mid", "mid.go"): []byte("package mid; import \"example.com/m/low\"\n// edited\nfunc Mid() low.T { return 0 }"),
	})
	analyze(2)
	expect(t, messages(top), "sees [M Mid]", "edited", "low method")
	analyze(1)
}

func TestEachFileIsInOneRoot(t *testing.T) {
	dir := testmod.Write(t, chain+`-- low/low_test.go --
package low
-- mid/mid_test.go --
package mid_test
`)
	prog, err := driver.Load(driver.Config{Dir: dir, Tests: true}, "./...")
	if err != nil {
		t.Fatal(err)
	}
	var files []string
	for _, pkg := range prog.Roots() {
		for _, name := range pkg.GoFiles {
			files = append(files, filepath.Base(name))
		}
	}
	slices.Sort(files)
	expect(t, files, "low.go", "low_test.go", "mid.go", "mid_test.go", "top.go")
}

func TestBrokenPackageCostsOnlyItsImporters(t *testing.T) {
	dir := testmod.Write(t, chain+`-- mid/broken.go --
package mid

var _, _ = first, second
`)
	echo, _ := newEcho()
	pkgs, err := driver.Run(driver.Config{Dir: dir}, echo, "./...")
	if want := filepath.Join(dir, "mid", "broken.go") + ":3:12: undefined: first"; err == nil || err.Error() != want {
		t.Errorf("got error %v, want %s", err, want)
	}
	if len(pkgs) != 1 || pkgs[0].Name != "low" {
		t.Errorf("got packages %v, want low alone", pkgs)
	}
}
