package cli

import (
	"flag"
	"io"
	"os"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aiflow"
)

// newFlagSet returns a set that leaves the printing of errors to its caller.
func newFlagSet() *flag.FlagSet {
	fs := flag.NewFlagSet("aivet", flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	return fs
}

// addAnalysisFlags defines -strict and its kin, without the prefix that drivers give an analyzer's flags.
func addAnalysisFlags(fs *flag.FlagSet) {
	aiflow.Analyzer.Flags.VisitAll(func(f *flag.Flag) { fs.Var(f.Value, f.Name, f.Usage) })
}

// A loader holds the flags that say which files make up a package, and how it is analysed.
type loader struct {
	tests   bool
	tags    string
	options options.Options
}

// newLoader defines the flags that every analysing command has.
func newLoader(fs *flag.FlagSet, testsByDefault bool) *loader {
	l := new(loader)
	l.options.Register(fs)
	fs.BoolVar(&l.tests, "test", testsByDefault, "analyse test files too")
	fs.StringVar(&l.tags, "tags", "", "comma-separated `list` of build tags")
	return l
}

// load lists the packages of the command line. None means the one in this directory.
func (l *loader) load(patterns []string) (*driver.Program, error) {
	for _, pattern := range patterns {
		if strings.HasPrefix(pattern, "-") {
			return nil, usagef("flag %s must come before the packages", pattern)
		}
	}
	if len(patterns) == 0 {
		patterns = []string{"."}
	}
	cfg := driver.Config{Tests: l.tests, Options: l.options}
	if l.tags != "" {
		cfg.BuildFlags = []string{"-tags=" + l.tags}
	}
	if isTerminal(os.Stderr) {
		cfg.Progress = newProgress(os.Stderr).update
	}
	return driver.Load(cfg, patterns...)
}
