package aiflow_test

import (
	"flag"
	"go/token"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/dev/oracle"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aiflow"
	"github.com/go-aivet/aivet/passes/aispec"
)

// dependencies keeps the facts of the standard library from one test to the next.
var dependencies *cache.Cache

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "aiflow-test")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	dependencies = cache.Open(dir)
	m.Run()
}

// analyze runs aiflow for amd64. The flags may include -goarch.
func analyze(t *testing.T, dir, flags string, patterns ...string) []*driver.Package {
	t.Helper()
	var opts options.Options
	set := flag.NewFlagSet("", flag.ContinueOnError)
	opts.Register(set)
	goarch := set.String("goarch", "amd64", "")
	if err := set.Parse(strings.Fields(flags)); err != nil {
		t.Fatal(err)
	}
	opts.Strict = true // so that every open site gets the solver's full effort
	cfg := driver.Config{Dir: dir, Env: append(os.Environ(), "GOARCH="+*goarch), Options: opts, Cache: dependencies}
	pkgs, err := driver.Run(cfg, []*analysis.Analyzer{aiflow.Analyzer}, patterns...)
	if err != nil {
		t.Fatal(err)
	}
	return pkgs
}

// flagsOf returns what follows "// Flags:" in the files under dir.
func flagsOf(t *testing.T, dir string) (flags string) {
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".go") {
			for _, line := range readLines(t, path) {
				if rest, ok := strings.CutPrefix(line, "// Flags: "); ok {
					flags = rest
				}
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return flags
}

func TestVerdicts(t *testing.T) {
	entries, err := os.ReadDir("testdata")
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		if e.IsDir() {
			t.Run(e.Name(), func(t *testing.T) { checkDirectory(t, e.Name()) })
		}
	}
}

func checkDirectory(t *testing.T, dir string) {
	flags := flagsOf(t, filepath.Join("testdata", dir))
	pkgs := analyze(t, "testdata", flags, "./"+dir+"/...")
	var sites []marked
	for _, pkg := range pkgs {
		for _, problem := range driver.Result[*annot.Set](pkg, aispec.Analyzer).Problems {
			t.Errorf("%s: %s", pkg.Fset.Position(problem.Pos), problem.Message)
		}
		sites = append(sites, readMarkers(t, pkg, strings.Contains(flags, "-convert"))...)
	}
	for _, s := range sites {
		switch {
		case s.Reason != "":
			t.Errorf("%s: %s", s, s.Reason)
		case s.marker.allows(s.Status):
		case s.marker == fails || s.marker == open || s.marker != alwaysFails && s.Status == verdict.AlwaysFails:
			t.Errorf("WRONG: %s", s)
		default:
			t.Error(s)
		}
	}
	if !*update && slices.ContainsFunc(sites, func(s marked) bool { return s.marker == fails }) {
		confirm(t, run(t, oracle.Config{Dir: "testdata", Calls: 2000}, pkgs), sites)
	}
}

// A siteKey tells apart the two sites of p[i], where p points to an array.
type siteKey struct {
	at   token.Position
	kind verdict.Kind
}

// confirm compares the failures of a run with the markers.
func confirm(t *testing.T, failures map[siteKey]string, sites []marked) {
	for _, s := range sites {
		switch call := failures[siteKey{s.at, s.Kind}]; {
		case s.marker == fails && call == "":
			t.Errorf("%s, but no run fails there", s)
		case s.marker == todo && call != "", s.marker == proved && call != "":
			t.Errorf("%s, but %s fails there", s, call)
		}
	}
}

// run reports each verdict that a run contradicts. It returns a failing call for each site that has one.
func run(t *testing.T, cfg oracle.Config, pkgs []*driver.Package) map[siteKey]string {
	t.Helper()
	if runtime.GOARCH != "amd64" {
		t.Skip("the verdicts are for amd64, so the code is not run")
	}
	outcomes, err := oracle.Run(cfg, pkgs)
	if err != nil {
		t.Fatal(err)
	}
	failures := make(map[siteKey]string)
	for _, s := range outcomes {
		if s.Wrong() {
			t.Errorf("WRONG: %s", s)
		}
		if s.Note == "" && s.FailedOn != "" {
			failures[siteKey{s.Pos, s.Kind}] = s.FailedOn
		}
	}
	return failures
}
