package gocmd

// This file analyses the packages of a build, and instruments those that the go command lets it replace.

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/instrument"
	"github.com/go-aivet/aivet/passes/aiflow"
	"github.com/go-aivet/aivet/passes/aispec"
)

// A Build is the instrumented files, and the place of their support package.
type Build struct {
	*instrument.Result
	SupportPath, SupportDir string
}

// Files returns, by absolute name, the instrumented files and those of the support package.
func (b *Build) Files() map[string][]byte {
	files := map[string][]byte{}
	for name, patch := range b.Patches {
		files[name] = patch.Apply()
	}
	for base, content := range b.Support {
		files[filepath.Join(b.SupportDir, base)] = content
	}
	return files
}

// A builder gathers what the analysis of each package adds to a build.
type builder struct {
	*job
	prog     *driver.Program
	options  instrument.Options
	wraps    func(*analysis.Pass, *verdict.Package) []instrument.Wrap // may be nil
	program  *instrument.Program
	editable map[string]bool // by import path

	mu       sync.Mutex
	notes    []string
	problems []string // malformed annotations
}

// Instrument compiles into prog the tests of every precondition and of all that is not proved, and the
// text that wraps gives for each package that can be changed. It passes each root to visit.
func Instrument(prog *driver.Program, wraps func(*analysis.Pass, *verdict.Package) []instrument.Wrap, visit func(*driver.Package)) (*Build, error) {
	j, err := newJob("build", nil, Options{})
	if err != nil {
		return nil, err
	}
	b := &builder{job: j, prog: prog, wraps: wraps, options: instrument.Options{Preconditions: true}}
	return b.build(visit)
}

func (j *job) instrument() (*Build, error) {
	patterns := j.packages
	if len(patterns) == 0 {
		patterns = []string{"."}
	}
	j.Analysis.Detail = j.Audit
	prog, err := driver.Load(driver.Config{
		Dir: j.dir, BuildFlags: j.flagsForLoading(), Tests: j.verb == "test",
		Options: j.Analysis, Cache: j.Cache, Progress: j.Progress,
	}, patterns...)
	if err != nil {
		return nil, err
	}
	b := &builder{job: j, prog: prog, options: instrument.Options{Sample: j.Sample, Audit: j.Audit}}
	key := fmt.Sprintf("%+v %q %q %q", b.options, j.dir, j.env.GOROOT, j.env.GOMODCACHE)
	return driver.Remember(prog, key, func() (*Build, error) { return b.build(func(*driver.Package) {}) })
}

func (b *builder) build(visit func(*driver.Package)) (_ *Build, err error) {
	roots, out := b.prog.Roots(), new(Build)
	if b.options.Std, err = b.chooseEditable(roots); err != nil {
		return nil, err
	}
	if out.SupportPath, out.SupportDir, err = b.placeSupport(); err != nil {
		return nil, err
	}
	b.options.Support = out.SupportPath
	b.options.KeepInlining = b.Audit && slices.ContainsFunc(roots, b.countsAllocations)
	b.program = instrument.NewProgram(b.options)
	b.prog.Fresh = func(pkg *packages.Package) bool {
		return b.editable[pkg.PkgPath] || !b.isStandard(pkg) && b.mentions(pkg.GoFiles, "//ai:")
	}
	if err := b.prog.Analyze([]*analysis.Analyzer{b.analyzer()}, visit); err != nil {
		return nil, err
	}
	if b.problems != nil {
		return nil, errors.New(strings.Join(distinct(b.problems), "\n"))
	}
	out.Result = b.program.Finish()
	out.Notes = distinct(append(out.Notes, b.notes...))
	return out, nil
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
		if in.Source = b.prog.ReadFile; b.wraps != nil {
			in.Wraps = b.wraps(pass, in.Verdicts)
		}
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
	tests := slices.DeleteFunc(slices.Clone(pkg.GoFiles), func(name string) bool { return !strings.HasSuffix(name, "_test.go") })
	return b.mentions(tests, "AllocsPerRun") || b.mentions(tests, "ReadMemStats")
}

func (b *builder) mentions(files []string, text string) bool {
	return slices.ContainsFunc(files, func(name string) bool {
		content, _ := b.prog.ReadFile(name) // the analysis reports a file that cannot be read
		return bytes.Contains(content, []byte(text))
	})
}
