// Package fuzz aims Go's fuzzer at the sites that the analysis leaves open.
//
// For each package it lists the calls that an importer could make (ops.go, shapes.go, examples.go),
// keeps those that are safe and reach an open site (graph.go, targets.go), and compiles them with
// package harness into a test binary, through an overlay. A campaign runs that under Go's fuzzer.
// Each panic is matched with its site (trace.go) and judged (blame.go). At the end the smallest
// input of each site is printed as a Go test, which must fail there too.
package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/token"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/internal/tool/gocmd"
	"github.com/go-aivet/aivet/internal/tool/instrument"
	"github.com/go-aivet/aivet/internal/tool/report"
)

// A Config describes a run in the current directory.
type Config struct {
	Program    *driver.Program // loaded without tests
	BuildFlags []string
	UseTests   bool // take values, seeds and fuzz functions from test files

	// Time is for the whole run, but fuzzing gets half of it however long the builds take.
	Time time.Duration

	// Progress is called several times a second while the fuzzer runs, and
	// Found when a site first fails. Neither may be nil.
	Progress func(Counts)
	Found    func(token.Position)
}

// Counts say how far a run has come.
type Counts struct {
	Open    int // sites
	Aimed   int // some target may reach them
	Reached int
	Failed  int // of any site, open or not

	Stopped int // inputs that hung or used too much memory
}

// A Result is what a run found.
type Result struct {
	Counts
	Findings []Finding
	LeftOut  []LeftOut
	Notes    []string

	Unconfirmed int // failures that did not happen again in a new process
}

// A Finding is a failure that has been confirmed.
type Finding struct {
	report.Diagnostic

	// A test file or a corpus file that shows it, if it is added to the module.
	FileName string
	File     []byte
}

// LeftOut says why an entry is not called.
type LeftOut struct{ Entry, Reason string }

// nearMisses returns, by package, the texts on which the static search came to an open site.
// It solves for magic numbers and checksums, which the fuzzer would have to guess.
func nearMisses(prog *driver.Program) (map[string][]string, error) {
	type texts struct {
		Path string
		List []string
	}
	all, err := driver.Collect(prog, []*analysis.Analyzer{findings.Analyzer}, func(pkg *driver.Package) texts {
		return texts{pkg.PkgPath, driver.Result[*findings.Result](pkg, findings.Analyzer).NearMisses}
	})
	byPath := map[string][]string{}
	for _, t := range all {
		byPath[t.Path] = t.List
	}
	return byPath, err
}

// A Session is a run whose packages have been analysed.
type Session struct {
	Config
	begun   time.Time
	scratch string

	build        *gocmd.Build
	instrumented overlay
	table        *siteTable
	src          *source
	judge        *judge
	nearMisses   map[string][]string

	campaigns              []*campaign
	aimed, reached, failed siteSet
	failures               map[*site]*failure
	changed                func() // called when a site first fails
	result                 Result
}

// NewSession does the part of the work that runs no code and writes no file.
func NewSession(cfg Config) (*Session, error) {
	s := &Session{Config: cfg, begun: time.Now(), failures: map[*site]*failure{}, changed: func() {}}
	return s, s.analyse()
}

// Run fuzzes until the time is up or stop is closed, and then confirms what it has found.
// If ctx ends, it returns at once. It leaves no process or file behind.
// Along with an error it returns what it has found in the packages that the error did not affect.
func (s *Session) Run(ctx context.Context, stop <-chan struct{}) (_ *Result, err error) {
	if s.scratch, err = os.MkdirTemp("", "aivet-fuzz-"); err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(s.scratch)) }()

	fuzzing, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		select {
		case <-stop:
			cancel()
		case <-fuzzing.Done():
		}
	}()
	var errs []error
	for _, pkg := range s.table.pkgs {
		if err := s.prepare(fuzzing, pkg.PkgPath); fuzzing.Err() == nil {
			errs = append(errs, err)
		}
	}
	errs = append(errs, s.share(fuzzing, max(s.Time-time.Since(s.begun), s.Time/2)))
	for _, c := range s.campaigns {
		errs = append(errs, c.shrink(ctx))
	}
	for _, c := range s.campaigns {
		errs = append(errs, c.confirm(ctx))
	}
	s.result.Counts = s.counts()
	s.result.Failed = len(s.result.Findings)
	return &s.result, errors.Join(errs...)
}

// analyse gets the verdicts, the instrumented files and the source.
func (s *Session) analyse() (err error) {
	var paths []string
	for _, pkg := range s.Program.Roots() {
		if len(pkg.Errors) == 0 && (pkg.Module == nil || !pkg.Module.Main) {
			return fmt.Errorf("cannot fuzz %s: it is not a package of the main module", pkg.PkgPath)
		}
		paths = append(paths, pkg.PkgPath)
	}
	var pkgs []*driver.Package
	s.build, err = gocmd.Instrument(s.Program, func(pass *analysis.Pass, verdicts *verdict.Package) []instrument.Wrap {
		if !slices.Contains(paths, pass.Pkg.Path()) {
			return nil
		}
		return gauges(pass.Pkg, pass.TypesInfo, verdicts)
	}, func(pkg *driver.Package) { pkgs = append(pkgs, pkg) })
	if err != nil {
		return err
	}
	if s.nearMisses, err = nearMisses(s.Program); err != nil {
		return err
	}
	s.table = newSiteTable(pkgs)
	s.instrumented = instrumented(s.build, s.table)

	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return fmt.Errorf("go env: %w", err)
	}
	cfg := packages.Config{BuildFlags: s.BuildFlags, Tests: s.UseTests}
	if s.src, err = loadSource(cfg, strings.TrimSpace(string(goroot)), s.Program.ReadFile, slices.Concat(paths, standardPackages)); err != nil {
		return err
	}
	s.judge = newJudge(s.src, s.table)
	return nil
}

func (s *Session) newCampaign(pkg *packages.Package, name string, files overlay) *campaign {
	return &campaign{Session: s, pkg: pkg, name: name, files: files, deaths: map[int]int{}, paused: map[int]time.Time{}}
}

// prepare adds the campaigns of a package, ready to run.
func (s *Session) prepare(ctx context.Context, path string) error {
	pkg := s.src.plain[path]
	if pkg == nil {
		return fmt.Errorf("cannot fuzz %s: it or a dependency does not compile", path)
	}
	if ctx.Err() != nil || s.table.open.len() == 0 {
		return nil
	}
	p, leftOut, err := makePlan(s.src, s.table, pkg)
	if s.result.LeftOut = append(s.result.LeftOut, leftOut...); p != nil {
		c, seeds := s.newCampaign(pkg, fuzzName, s.instrumented.withoutTests(pkg)), gatherSeeds(s.src, pkg, s.nearMisses[path])
		c.plan, c.sites, c.seeds = p, &p.sites, seeds.texts.list
		p.Words, p.Numbers = seeds.words.list, seeds.numbers
		c.files.addTargets(p, s.build.SupportPath)
		err = s.launch(ctx, c)
	}
	own, ownErr := s.ownCampaigns(pkg)
	return errors.Join(err, ownErr, s.launch(ctx, own...))
}

// launch builds the binary of some campaigns that share their files.
func (s *Session) launch(ctx context.Context, list ...*campaign) error {
	if len(list) == 0 {
		return nil
	}
	pkg, files := list[0].pkg, list[0].files
	files.attach(pkg, s.build.SupportPath, 2*len(s.table.gauged))
	binary, err := s.compile(ctx, pkg, files, s.coverageFlags(pkg)...)
	if err != nil {
		return err
	}
	for _, c := range list {
		if c.dir, err = os.MkdirTemp(s.scratch, "work"); err == nil && c.plan == nil {
			err = c.copyTestdata()
		}
		if err != nil {
			return err
		}
		c.binary, s.campaigns = binary, append(s.campaigns, c)
		s.aimed.addAll(c.sites)
	}
	return nil
}

// share runs the campaigns in turn, each for its share of the open sites that have not failed.
// The smallest go first, so that the time which they do not need passes to the others.
func (s *Session) share(ctx context.Context, budget time.Duration) error {
	const leastTurn = time.Second / 2 // a process needs about that long to do any good
	ctx, cancel := context.WithTimeout(ctx, budget)
	defer cancel()
	deadline, _ := ctx.Deadline()
	var round []*campaign
	for ctx.Err() == nil {
		if len(round) == 0 {
			round = slices.SortedStableFunc(slices.Values(s.campaigns), func(a, b *campaign) int { return cmp.Compare(a.remaining(), b.remaining()) })
		}
		round = slices.DeleteFunc(round, func(c *campaign) bool { return c.remaining() == 0 })
		total := 0
		for _, c := range round {
			total += c.remaining()
		}
		if total > 0 {
			turn := time.Until(deadline) / time.Duration(total) * time.Duration(round[0].remaining())
			if err := round[0].fuzz(ctx, max(turn, leastTurn)); err != nil {
				return err
			}
			round = round[1:]
		} else if !slices.ContainsFunc(s.campaigns, func(c *campaign) bool { return c.remaining() > 0 }) {
			break
		}
	}
	return nil
}

func (s *Session) counts() Counts {
	open := s.table.open.len()
	return Counts{Open: open, Aimed: s.aimed.len(), Reached: open - s.table.open.lenWithout(&s.reached), Failed: len(s.failures), Stopped: s.result.Stopped}
}

func (s *Session) report() { s.Progress(s.counts()) }
