package cli

import (
	"cmp"
	"errors"
	"flag"
	"go/token"
	"os"
	"runtime/pprof"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/analysis/multichecker"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes"
)

// A check is the default command, which prints diagnostics.
type check struct {
	*loader
	json, fix, diff bool
	context         int
	cpuProfile      string
	chosen          map[*analysis.Analyzer]*bool
	flags           *flag.FlagSet
}

func setupCheck(fs *flag.FlagSet) func([]string) error {
	c := &check{loader: newLoader(fs, true), chosen: make(map[*analysis.Analyzer]*bool), flags: fs}
	fs.BoolVar(&c.json, "json", false, "print diagnostics as JSON, and exit 0 if there are some")
	fs.BoolVar(&c.fix, "fix", false, "apply the suggested fixes")
	fs.BoolVar(&c.diff, "diff", false, "with -fix, print the changes instead of making them")
	fs.IntVar(&c.context, "c", -1, "show each diagnostic's line, and `n` lines around it")
	fs.StringVar(&c.cpuProfile, "cpuprofile", "", "write a CPU profile to `file`")
	for _, a := range passes.All {
		c.chosen[a] = fs.Bool(a.Name, false, "") // the help lists these apart
	}
	return c.run
}

func (c *check) run(patterns []string) (err error) {
	if c.diff && !c.fix {
		return usagef("-diff needs -fix")
	}
	prog, err := c.load(patterns)
	if err != nil {
		return err
	}
	if c.fix {
		return c.applyFixes(prog, patterns)
	}
	if c.cpuProfile != "" {
		stop, err := startProfile(c.cpuProfile)
		if err != nil {
			return err
		}
		defer stop()
	}

	var found []finding
	failure := prog.Analyze(c.analyzers(), func(pkg *driver.Package) {
		owner := &packages.Package{ID: pkg.ID, Fset: prog.Fset} // lets go of the syntax
		for _, d := range pkg.Diagnostics {
			found = append(found, finding{d, owner, prog.Fset.Position(d.Pos)})
		}
	})
	slices.SortStableFunc(found, func(a, b finding) int {
		return cmp.Or(driver.ComparePositions(a.position, b.position), cmp.Compare(a.pkg.ID, b.pkg.ID))
	})
	if c.json {
		return errors.Join(failure, byAnalyzer(found).PrintJSON(os.Stdout))
	}
	if err := errors.Join(failure, inOrder(found).PrintText(os.Stderr, c.context)); err != nil {
		return err
	}
	if len(found) > 0 {
		return exitCode(exitFindings)
	}
	return nil
}

// analyzers applies go vet's rule: those turned on, or else all but those turned off.
func (c *check) analyzers() []*analysis.Analyzer {
	given := make(map[string]bool)
	c.flags.Visit(func(f *flag.Flag) { given[f.Name] = true })
	var on, unnamed []*analysis.Analyzer
	for _, a := range passes.All {
		if *c.chosen[a] {
			on = append(on, a)
		} else if !given[a.Name] {
			unnamed = append(unnamed, a)
		}
	}
	if on != nil {
		return on
	}
	return unnamed
}

// applyFixes hands over to the multichecker, which knows how to merge edits, and does not return.
func (c *check) applyFixes(prog *driver.Program, patterns []string) error {
	if err := prog.Analyze(nil, func(*driver.Package) {}); err != nil { // no edits to code that does not compile
		return err
	}
	if c.tags != "" { // the multichecker accepts -tags, but ignores it
		if err := os.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" -tags="+c.tags); err != nil {
			return err
		}
	}
	if len(patterns) == 0 {
		os.Args = append(os.Args, ".")
	}
	addAnalysisFlags(flag.CommandLine)
	multichecker.Main(passes.All...)
	return nil
}

func startProfile(name string) (stop func(), err error) {
	f, err := os.Create(name)
	if err != nil {
		return nil, err
	}
	return func() { pprof.StopCPUProfile(); f.Close() }, pprof.StartCPUProfile(f)
}

type finding struct {
	driver.Diagnostic
	pkg      *packages.Package
	position token.Position
}

func (f finding) action() *checker.Action {
	return &checker.Action{
		Analyzer:    f.Analyzer,
		Package:     f.pkg,
		IsRoot:      true,
		Diagnostics: []analysis.Diagnostic{f.Diagnostic.Diagnostic},
	}
}

// inOrder gives the findings to the standard printer so that it keeps their order.
func inOrder(found []finding) *checker.Graph {
	graph := new(checker.Graph)
	for _, f := range found {
		graph.Roots = append(graph.Roots, f.action())
	}
	return graph
}

// byAnalyzer groups the findings as the standard JSON does.
func byAnalyzer(found []finding) *checker.Graph {
	type group struct {
		pkg      *packages.Package
		analyzer *analysis.Analyzer
	}
	graph, actions := new(checker.Graph), make(map[group]*checker.Action)
	for _, f := range found {
		key := group{f.pkg, f.Analyzer}
		if act := actions[key]; act != nil {
			act.Diagnostics = append(act.Diagnostics, f.Diagnostic.Diagnostic)
			continue
		}
		actions[key] = f.action()
		graph.Roots = append(graph.Roots, actions[key])
	}
	return graph
}
