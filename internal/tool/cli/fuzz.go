package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/go-aivet/aivet/internal/tool/atomicfile"
	"github.com/go-aivet/aivet/internal/tool/fuzz"
	"github.com/go-aivet/aivet/internal/tool/report"
)

// A fuzzer is the fuzz command.
type fuzzer struct {
	*loader
	output         *output
	time           time.Duration
	write, verbose bool
}

func setupFuzz(fs *flag.FlagSet) func([]string) error {
	c := &fuzzer{loader: newLoader(fs, true), output: newOutput(fs)}
	fs.Lookup("test").Usage = "take inputs and fuzz functions from test files"
	fs.DurationVar(&c.time, "time", time.Minute, "the `duration` of the whole run")
	fs.BoolVar(&c.write, "w", false, "add each failure to its package as a test")
	fs.BoolVar(&c.verbose, "v", false, "name each site when it first fails")
	return c.run
}

func (c *fuzzer) run(patterns []string) error {
	if c.time <= 0 {
		return usagef("-time must be positive, such as 30s or 5m")
	}
	if err := c.output.validate(); err != nil {
		return err
	}
	cfg := fuzz.Config{UseTests: c.tests, Time: c.time}
	if c.tests = false; c.tags != "" {
		cfg.BuildFlags = []string{"-tags=" + c.tags}
	}
	prog, err := c.load(patterns)
	if err != nil {
		return err
	}
	accepted, err := c.accepted(prog)
	if err != nil {
		return err
	}
	status := &fuzzStatus{out: os.Stderr, live: isTerminal(os.Stderr), verbose: c.verbose, begun: time.Now()}
	cfg.Program, cfg.Progress, cfg.Found = prog, status.update, status.found
	session, err := fuzz.NewSession(cfg)
	if err != nil {
		return err
	}
	ctx, stop, release := interrupts()
	defer release()
	result, failure := session.Run(ctx, stop)
	status.erase()
	if ctx.Err() != nil {
		return errors.New("interrupted")
	}
	if result == nil {
		return failure
	}

	var found report.Diagnostics
	for _, f := range result.Findings {
		found = append(found, f.Diagnostic)
	}
	shown := found.Sorted().Without(accepted)
	printLeftOut(os.Stderr, result)
	if c.write {
		failure = errors.Join(failure, writeFindings(result.Findings, shown))
	}
	err = c.output.print(prog, shown, failure)
	printFuzzSummary(os.Stderr, result, len(found)-len(shown))
	return err
}

// interrupts closes stop at the first signal, so that what was found can still be confirmed, and ends ctx at the second.
func interrupts() (ctx context.Context, stop <-chan struct{}, release func()) {
	ctx, cancel := context.WithCancel(context.Background())
	signals, first := make(chan os.Signal, 2), make(chan struct{})
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if s == os.Interrupt || !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		for _, respond := range []func(){func() { close(first) }, cancel} {
			select {
			case <-signals:
				respond()
			case <-ctx.Done():
				return
			}
		}
	}()
	return ctx, first, func() { signal.Stop(signals); cancel() }
}

// A fuzzStatus keeps the counts on the last line of a terminal.
type fuzzStatus struct {
	out           io.Writer
	live, verbose bool
	begun         time.Time
}

func (s *fuzzStatus) update(n fuzz.Counts) {
	if s.live {
		fmt.Fprintf(s.out, "%saivet: fuzzing for %v: reached %d of %d open sites, %d failed", eraseLine, time.Since(s.begun).Truncate(time.Second), n.Reached, n.Open, n.Failed)
	}
}

func (s *fuzzStatus) found(at token.Position) {
	if s.verbose {
		s.erase()
		fmt.Fprintf(s.out, "aivet: after %v: a failure at %s:%d\n", time.Since(s.begun).Round(100*time.Millisecond), report.ShortName(at.Filename), at.Line)
	}
}

func (s *fuzzStatus) erase() {
	if s.live {
		fmt.Fprint(s.out, eraseLine)
	}
}

// printLeftOut gives each reason one line.
func printLeftOut(out io.Writer, result *fuzz.Result) {
	var reasons []string
	entries := map[string][]string{}
	for _, l := range result.LeftOut {
		if entries[l.Reason] == nil {
			reasons = append(reasons, l.Reason)
		}
		entries[l.Reason] = append(entries[l.Reason], l.Entry)
	}
	for _, reason := range reasons {
		fmt.Fprintf(out, "aivet: left out %s: %s\n", strings.Join(entries[reason], ", "), reason)
	}
	for _, note := range result.Notes {
		fmt.Fprintln(out, "aivet:", strings.ReplaceAll(note, "\n", "\n\t"))
	}
}

func printFuzzSummary(out io.Writer, result *fuzz.Result, accepted int) {
	fmt.Fprintf(out, "aivet: reached %d of %d open sites, %d failed", result.Reached, result.Open, result.Failed)
	for _, detail := range []struct {
		what string
		n    int
	}{
		{"in the baseline", accepted},
		{"out of every target's reach", result.Open - result.Aimed},
		{"failures that did not repeat", result.Unconfirmed},
		{"inputs that hung or used too much memory", result.Stopped},
	} {
		if detail.n > 0 {
			fmt.Fprintf(out, "; %s: %d", detail.what, detail.n)
		}
	}
	fmt.Fprintln(out)
}

// writeFindings adds the tests of the findings that are shown. A file's name is
// a hash of its input, so one that exists is the same test, which the user may have edited.
func writeFindings(all []fuzz.Finding, shown report.Diagnostics) error {
	for _, f := range all {
		isShown := slices.ContainsFunc(shown, func(d report.Diagnostic) bool { return d.Note == f.Note })
		if _, err := os.Lstat(f.FileName); err == nil || !isShown {
			continue
		}
		if err := os.MkdirAll(filepath.Dir(f.FileName), 0o777); err != nil {
			return err
		}
		if err := atomicfile.Write(f.FileName, f.File); err != nil {
			return err
		}
		fmt.Fprintln(os.Stderr, "aivet: wrote", report.ShortName(f.FileName))
	}
	return nil
}
