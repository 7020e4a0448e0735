// Package oracle tests verdicts by running the code that they are about.
//
// It builds a copy of the packages that reports each site where it fails or gets
// past, and calls their exported functions on random arguments. The copy keeps
// the compiler's order of evaluation: a panic is traced to its site by line
// directives, and the calls that are added stand between statements.
package oracle

import (
	"bytes"
	"embed"
	"encoding/json"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/dev/oracle/trace"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aiflow"
)

// A Site is a verdict, and what running the code showed.
type Site struct {
	Pos    token.Position
	Kind   verdict.Kind
	Status verdict.Status
	Reason string
	OfType bool // it is the invariant of a type

	// Note is set if this is another kind of promise, checked in the same way:
	// a fact that is said to be known, or a call that is said to be fatal.
	Note string

	FailedOn string // the first call that failed here, if any
	Passed   bool   // a call was seen to get past; not every one is

	dereference // of a nil site
}

// Wrong reports whether a run contradicts the verdict.
// A type's invariant stands for many places, so it may hold of one value and always fail for another.
func (s *Site) Wrong() bool {
	return s.FailedOn != "" && !s.Status.Open() ||
		s.Passed && (s.Status == verdict.Unreachable || s.Status == verdict.AlwaysFails) && !s.OfType
}

func (s *Site) String() string {
	text := fmt.Sprintf("%s: %s is %s", s.Pos, strings.TrimSpace(string(s.Kind)+" "+s.Note), s.Status)
	switch {
	case s.FailedOn != "" && s.Status != verdict.AlwaysFails:
		return text + ", and fails in " + s.FailedOn
	case s.Passed:
		return text + ", and execution gets past it"
	}
	return text
}

// Config says what to run.
type Config struct {
	Dir     string          // the root of a module
	GOARCH  string          // empty means the go command's default
	Exec    string          // if set, the program that runs the binary, such as an emulator
	Options options.Options // of the analysis
	Cache   *cache.Cache    // of the analysis; may be nil
	Seed    uint64
	Calls   int // of each exported function

	// Optimize compiles as go build does, which takes longer.
	Optimize bool
}

func (c Config) env() []string {
	if c.GOARCH == "" {
		return os.Environ()
	}
	return append(os.Environ(), "GOARCH="+c.GOARCH)
}

// Check analyses and runs the packages that the patterns match.
func Check(cfg Config, patterns ...string) ([]*Site, error) {
	pkgs, err := driver.Run(driver.Config{Dir: cfg.Dir, Env: cfg.env(), Options: cfg.Options, Cache: cfg.Cache}, []*analysis.Analyzer{aiflow.Analyzer}, patterns...)
	if err != nil {
		return nil, err
	}
	return Run(cfg, pkgs)
}

//go:embed trace/*.go
var traceSource embed.FS

// Run runs packages that have been analysed by aiflow.
func Run(cfg Config, pkgs []*driver.Package) ([]*Site, error) {
	module := pkgs[0].Module
	prog := &program{
		tracePath: module.Path + "/aivettrace", files: map[string][]byte{}, packages: map[*types.Package]bool{},
		byLine: map[line][]*Site{}, fileNumbers: map[*token.File]int{}, invariants: map[*types.TypeName]bool{},
	}
	if err := prog.instrument(pkgs); err != nil {
		return nil, err
	}
	main := fmt.Sprintf("package main\nimport trace %q\n", prog.tracePath)
	for _, pkg := range pkgs {
		main += fmt.Sprintf("import _ %q\n", pkg.PkgPath)
	}
	mainDir := filepath.Join(module.Dir, "aivetmain")
	prog.files[filepath.Join(mainDir, "main.go")] = fmt.Appendf(nil, "%sfunc main() { trace.Main(%d, %d) }\n", main, cfg.Seed, cfg.Calls)
	entries, _ := traceSource.ReadDir("trace")
	for _, e := range entries {
		prog.files[filepath.Join(module.Dir, "aivettrace", e.Name())], _ = traceSource.ReadFile("trace/" + e.Name())
	}
	output, err := buildAndRun(cfg, prog.files, module.Path, mainDir)
	if err != nil {
		return nil, err
	}
	for text := range strings.Lines(string(output)) {
		var e trace.Event
		var calls string
		if _, err := fmt.Sscanf(text, trace.EventFormat, &e.What, &e.File, &e.At, &e.Excused, &e.Callers[0], &e.Callers[1], &e.Callers[2], &calls); err == nil {
			prog.record(e, calls)
		}
	}
	return prog.sites, nil
}

func (p *program) record(e trace.Event, calls string) {
	var failed []*Site
	switch e.What {
	case trace.Pass:
		p.sites[e.At-1].Passed = true
	case trace.Passage:
		for _, n := range p.passages[e.At] {
			p.sites[n-1].Passed = true
		}
	case trace.Failure:
		failed = p.sites[e.At-1 : e.At]
	default:
		failed = p.blame(e)
	}
	for _, site := range failed {
		if site.FailedOn == "" && (site.Status.Open() || !e.Excused) {
			site.FailedOn = calls
		}
	}
}

// buildAndRun builds a main package with files laid over the disk, and returns what it prints.
func buildAndRun(cfg Config, files map[string][]byte, module, mainDir string) ([]byte, error) {
	tmp, err := os.MkdirTemp("", "oracle")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(tmp)
	replace := make(map[string]string)
	for name, text := range files {
		replace[name] = filepath.Join(tmp, fmt.Sprint(len(replace), ".go"))
		if err := os.WriteFile(replace[name], text, 0o666); err != nil {
			return nil, err
		}
	}
	overlay, _ := json.Marshal(map[string]map[string]string{"Replace": replace})
	overlayFile, exe := filepath.Join(tmp, "overlay.json"), filepath.Join(tmp, "main.exe")
	if err := os.WriteFile(overlayFile, overlay, 0o666); err != nil {
		return nil, err
	}
	gcflags := "-gcflags=" + module + "/...=-dwarf=false -c=1"
	if !cfg.Optimize {
		gcflags += " -N -l"
	}
	if _, err := cfg.output("go", "build", gcflags, "-gcflags="+module+"/aivettrace=", "-ldflags=-s -w", "-overlay", overlayFile, "-o", exe, mainDir); err != nil {
		return nil, err
	}
	if cfg.Exec != "" {
		return cfg.output(cfg.Exec, exe)
	}
	return cfg.output(exe)
}

func (c Config) output(name string, args ...string) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = c.Dir, append(c.env(), "GOGC=400"), &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%.3000s", cmd, err, &stderr)
	}
	return out, nil
}
