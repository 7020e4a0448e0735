package cli

import (
	"flag"
	"io"
	"os"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/baseline"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

// newFlagSet returns a set that leaves the printing of errors to its caller.
func newFlagSet() *flag.FlagSet {
	fs := flag.NewFlagSet("aivet", flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	return fs
}

// A loader holds the flags that say which files make up a package, and how it is analysed.
type loader struct {
	tests    bool
	tags     string
	baseline bool
	options  options.Options
}

// newLoader defines the flags that every analysing command has.
func newLoader(fs *flag.FlagSet, testsByDefault bool) *loader {
	l := new(loader)
	l.options.Register(fs)
	fs.BoolVar(&l.tests, "test", testsByDefault, "analyse test files too")
	fs.StringVar(&l.tags, "tags", "", "comma-separated `list` of build tags")
	fs.BoolVar(&l.baseline, "baseline", true, options.BaselineUsage)
	return l
}

// accepted returns the diagnostics that are not to be shown.
func (l *loader) accepted(prog *driver.Program) (baseline.Counts, error) {
	if !l.baseline {
		return nil, nil
	}
	return readBaselines(prog)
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
	cfg := driver.Config{Tests: l.tests, Options: l.options, Cache: cache.FromEnv()}
	if l.tags != "" {
		cfg.BuildFlags = []string{"-tags=" + l.tags}
	}
	if isTerminal(os.Stderr) {
		cfg.Progress = newProgress(os.Stderr).update
	}
	return driver.Load(cfg, patterns...)
}
