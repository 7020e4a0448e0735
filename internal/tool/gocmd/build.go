package gocmd

// This file analyses the packages of a build, and instruments those that the go command lets it replace.

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/refute"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/instrument"
	"github.com/go-aivet/aivet/passes/aiflow"
	"github.com/go-aivet/aivet/passes/aispec"
)

// A build is the instrumented files, and the place of their support package.
type build struct {
	*instrument.Result
	supportDir string
}

// A builder gathers what the analysis of each package adds to a build.
type builder struct {
	*job
	program  *instrument.Program
	files    map[string][]byte // from the user's overlay
	editable map[string]bool   // by import path

	mu       sync.Mutex
	notes    []string
	problems []string // malformed annotations
}

func (j *job) instrument() (*build, error) {
	files, err := j.overlaid()
	if err != nil {
		return nil, err
	}
	patterns := j.packages
	if len(patterns) == 0 {
		patterns = []string{"."}
	}
	prog, err := driver.Load(driver.Config{
		Dir: j.dir, BuildFlags: j.flagsForLoading(), Tests: j.verb == "test", Overlay: files, Progress: j.Progress,
		Options: j.Analysis,
	}, patterns...)
	if err != nil {
		return nil, err
	}
	b := &builder{job: j, files: files}
	roots := prog.Roots()
	std, err := b.chooseEditable(roots)
	if err != nil {
		return nil, err
	}
	supportPath, supportDir, err := j.placeSupport()
	if err != nil {
		return nil, err
	}
	b.program = instrument.NewProgram(instrument.Options{
		Sample: j.Sample, Audit: j.Audit, Support: supportPath, Std: std,
		KeepInlining: j.Audit && slices.ContainsFunc(roots, b.countsAllocations),
	})
	prog.Options.Detail = j.Audit
	if err := prog.Analyze([]*analysis.Analyzer{b.analyzer()}, func(*driver.Package) {}); err != nil {
		return nil, err
	}
	if b.problems != nil {
		return nil, errors.New(strings.Join(distinct(b.problems), "\n"))
	}
	result := b.program.Finish()
	result.Notes = distinct(append(result.Notes, b.notes...))
	return &build{result, supportDir}, nil
}

func distinct(lines []string) []string { return slices.Compact(slices.Sorted(slices.Values(lines))) }

// everywhere is a fact that nobody exports. An analyzer that declares one is run on dependencies too.
type everywhere struct{}

func (*everywhere) AFact() {}

func (b *builder) analyzer() *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:      "instrument",
		Doc:       "add run-time tests",
		Requires:  []*analysis.Analyzer{aispec.Analyzer, aiflow.Analyzer},
		FactTypes: []analysis.Fact{new(everywhere)},
		Run:       func(pass *analysis.Pass) (any, error) { return nil, b.add(pass) },
	}
}

func (b *builder) add(pass *analysis.Pass) error {
	in := instrument.Input{
		Pass:        pass,
		Annotations: pass.ResultOf[aispec.Analyzer].(*annot.Set),
		Verdicts:    pass.ResultOf[aiflow.Analyzer].(*refute.Subject).Verdicts,
	}
	if b.editable[pass.Pkg.Path()] {
		in.Source = b.source
	}
	b.mu.Lock()
	for _, problem := range in.Annotations.Problems {
		pos := pass.Fset.Position(problem.Pos)
		if in.Source != nil && !slices.Contains(strings.Split(filepath.ToSlash(b.shorten(pos.Filename)), "/"), "vendor") {
			b.problems = append(b.problems, b.shorten(fmt.Sprintf("%v: %s", pos, problem.Message)))
		} else { // the user cannot mend it
			b.notes = append(b.notes, fmt.Sprintf("%s:%d: a malformed annotation is not tested: %s", pos.Filename, pos.Line, problem.Message))
		}
	}
	b.mu.Unlock()
	return b.program.Add(in)
}

func (b *builder) source(name string) ([]byte, error) {
	if content, ok := b.files[name]; ok {
		return content, nil
	}
	return os.ReadFile(name)
}

// chooseEditable picks the packages to instrument, and reports whether a standard one is among them.
// The standard library has no annotations, so it is instrumented only where an audit names it.
func (b *builder) chooseEditable(roots []*packages.Package) (std bool, err error) {
	b.editable = map[string]bool{}
	for pkg := range packages.Postorder(roots) {
		b.editable[pkg.PkgPath] = !within(pkg.Dir, b.env.GOMODCACHE) && !b.isStandard(pkg)
	}
	var needed []string
	if b.Audit && slices.ContainsFunc(roots, b.isStandard) {
		out, err := b.ask(slices.Concat([]string{"list", "-deps"}, b.flagsForLoading(), instrument.SupportImports)...)
		if err != nil {
			return false, err
		}
		needed = strings.Fields(string(out))
	}
	for _, pkg := range roots {
		switch {
		case !b.Audit:
		case within(pkg.Dir, b.env.GOMODCACHE):
			b.notes = append(b.notes, pkg.PkgPath+" is not audited: the go command replaces no file in the module cache")
		case slices.Contains(needed, pkg.PkgPath):
			b.notes = append(b.notes, pkg.PkgPath+" is not audited: the audit's own code uses it")
		case b.isStandard(pkg):
			b.editable[pkg.PkgPath], std = true, true
		}
	}
	return std, nil
}

func (j *job) isStandard(pkg *packages.Package) bool {
	return within(pkg.Dir, filepath.Join(j.env.GOROOT, "src"))
}

func within(path, dir string) bool {
	rel, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(rel)
}

// placeSupport returns an import path that every package of the build can use without a requirement, and its directory.
func (j *job) placeSupport() (path, dir string, err error) {
	const name = "aivetrt"
	if !within(j.env.GOROOT, j.env.GOMODCACHE) {
		return name, filepath.Join(j.env.GOROOT, "src", name), nil
	}
	// Nothing can be added to a toolchain that the go command downloaded.
	out, err := j.ask(slices.Concat([]string{"list", "-m", "-f", "{{.Path}} {{.Dir}}"}, j.flagsForLoading())...)
	first, _, _ := strings.Cut(string(out), "\n")
	if path, dir, _ = strings.Cut(first, " "); err == nil && dir == "" {
		err = errors.New("with a toolchain in the module cache, run-time tests need a go.mod")
	}
	return path + "/" + name, filepath.Join(dir, name), err
}

// countsAllocations reports whether a package has a test that would notice a function that is no longer inlined.
func (b *builder) countsAllocations(pkg *packages.Package) bool {
	return slices.ContainsFunc(pkg.GoFiles, func(name string) bool {
		if !strings.HasSuffix(name, "_test.go") {
			return false
		}
		content, _ := b.source(name) // the analysis reports a file that cannot be read
		return bytes.Contains(content, []byte("AllocsPerRun")) || bytes.Contains(content, []byte("ReadMemStats"))
	})
}
