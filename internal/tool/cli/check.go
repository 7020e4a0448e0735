package cli

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/pprof"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/diff"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/report"
	"github.com/go-aivet/aivet/passes"
)

// A check is the default command, which prints diagnostics.
type check struct {
	*loader
	output     *output
	fix, diff  bool
	cpuProfile string
	chosen     map[*analysis.Analyzer]*bool
	flags      *flag.FlagSet
}

func setupCheck(fs *flag.FlagSet) func([]string) error {
	c := &check{loader: newLoader(fs, true), output: newOutput(fs), chosen: make(map[*analysis.Analyzer]*bool), flags: fs}
	fs.BoolVar(&c.fix, "fix", false, "apply the suggested fixes")
	fs.BoolVar(&c.diff, "diff", false, "with -fix, print the changes instead of making them")
	fs.StringVar(&c.cpuProfile, "cpuprofile", "", "write a CPU profile to `file`")
	for _, a := range passes.All {
		c.chosen[a] = fs.Bool(a.Name, false, "") // the help lists these apart
	}
	return c.run
}

func (c *check) run(patterns []string) error {
	if c.diff && !c.fix {
		return usagef("-diff needs -fix")
	}
	if err := c.output.validate(); err != nil {
		return err
	}
	prog, err := c.load(patterns)
	if err != nil {
		return err
	}
	accepted, err := c.accepted(prog)
	if err != nil {
		return err
	}
	if c.cpuProfile != "" {
		stop, err := startProfile(c.cpuProfile)
		if err != nil {
			return err
		}
		defer stop()
	}

	found, failure := report.Check(prog, c.analyzers())
	found = found.Without(accepted)
	switch {
	case !c.fix:
		return c.output.print(prog, found, failure)
	case failure != nil: // no edits to code that does not compile
		return failure
	}
	return errors.Join(sayInternalErrors(prog, found), c.applyFixes(prog, found))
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

func (c *check) applyFixes(prog *driver.Program, found report.Diagnostics) error {
	changes, skipped, err := found.ApplyFixes(prog.ReadAnalysed)
	for _, change := range changes {
		if c.diff {
			fmt.Print(diff.Unified(shortName(change.File), string(change.Before), string(change.After)))
		} else {
			err = errors.Join(err, replaceUnchanged(change.File, change.Before, change.After))
		}
	}
	if skipped > 0 {
		err = errors.Join(err, fmt.Errorf("fixes that overlap others were left out (%d); run the command again", skipped))
	}
	return err
}

func startProfile(name string) (stop func(), err error) {
	f, err := os.Create(name)
	if err != nil {
		return nil, err
	}
	return func() { pprof.StopCPUProfile(); f.Close() }, pprof.StartCPUProfile(f)
}
