package fuzz

// This file keeps Go's fuzzer at work on one fuzz function, whatever its inputs do to the process.

import (
	"bufio"
	"bytes"

	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/tool/fuzz/harness"
)

// A campaign is the fuzzing of one function: the generated one of a package, or one of its own.
type campaign struct {
	*Session
	pkg   *packages.Package
	name  string
	plan  *plan // nil for a function of the package's own
	seeds [][]byte
	sites *siteSet

	files       overlay
	binary, dir string

	surveyed, over bool
	deaths         map[int]int // by op
	paused         map[int]time.Time
}

// remaining counts the open sites that the campaign can reach, and that have not failed yet.
func (c *campaign) remaining() int {
	if c.over {
		return 0
	}
	return c.sites.lenWithout(&c.failed)
}

const (
	corpusDir = "corpus"

	// A survey ends after a part of the time, or when it has tried each seed on each target
	// a few times, and some sequences for each method that can reach an open site.
	surveyShare    = 3
	drawsPerMethod = 2000
	drawsPerPair   = 20
	maxDraws       = 200_000
)

// fuzz runs for the given time, or until nothing remains.
func (c *campaign) fuzz(ctx context.Context, d time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, d)
	defer cancel()
	c.changed = func() {
		if c.remaining() == 0 {
			cancel()
		}
	}
	defer func() { c.changed = func() {} }()
	if c.plan != nil && !c.surveyed {
		c.surveyed = true
		if err := c.survey(ctx, d/surveyShare); err != nil {
			return err
		}
	}
	// The fuzzer minimises each input that it keeps, by default for as long as a minute.
	return c.persist(ctx, harness.Job{Mode: harness.Fuzz}, "-test.fuzzminimizetime=200x")
}

// persist runs the fuzzer, and starts it again each time that it dies.
func (c *campaign) persist(ctx context.Context, job harness.Job, flags ...string) error {
	flags = append(flags, "-test.run=^$", "-test.fuzz=^"+c.name+"$", "-test.fuzzcachedir="+corpusDir)
	for ctx.Err() == nil && !c.over {
		end, err := c.execute(ctx, job, flags...)
		if err != nil || end.err == nil && job.Mode == harness.Survey {
			return err
		}
		if err := c.recover(ctx, end); err != nil {
			return err
		}
	}
	return nil
}

// survey makes the first corpus from the seeds. See [harness.Plan.Draw].
func (c *campaign) survey(ctx context.Context, limit time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	draws := min(drawsPerPair*len(c.seeds)*len(c.plan.Targets), maxDraws)
	for _, target := range c.plan.Targets {
		draws += drawsPerMethod * len(target.Related)
	}
	job := harness.Job{Mode: harness.Survey, Inputs: c.seeds}
	if err := c.persist(ctx, job, fmt.Sprintf("-test.fuzztime=%dx", draws), "-test.fuzzminimizetime=0s"); err != nil {
		return err
	}
	return c.rewriteCorpus(func(content []byte) []byte {
		if lot, ok := harness.CorpusBytes(content); ok { // the last may be half written
			return harness.CorpusFile(c.plan.Draw(lot, c.seeds))
		}
		return nil
	})
}

// rewriteCorpus gives each file of the fuzzer's a random name and a new content, or removes it if that is nil.
func (c *campaign) rewriteCorpus(rewrite func([]byte) []byte) error {
	dir := filepath.Join(c.dir, corpusDir, c.name)
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) { // it has kept nothing
		return nil
	}
	for _, entry := range entries {
		name := filepath.Join(dir, entry.Name())
		content, readErr := os.ReadFile(name)
		err = errors.Join(err, readErr, os.Remove(name))
		if content = rewrite(content); content != nil {
			err = errors.Join(err, os.WriteFile(filepath.Join(dir, rand.Text()), content, 0o666))
		}
	}
	return err
}

func writeFile(name string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	return os.WriteFile(name, content, 0o666)
}

// An ending is how a process ended, and what its events said about that.
type ending struct {
	err     error
	output  string
	current [][]byte // the last input of each worker
	stopped bool     // by a cap

	tried   int
	entered []int
}

// execute runs the binary on a job, and handles its events as they come.
// An error is aivet's own; what becomes of the process is in the ending.
func (c *campaign) execute(ctx context.Context, job harness.Job, args ...string) (*ending, error) {
	if job.Paused = c.paused; c.plan != nil {
		job.Plan = &c.plan.Plan
	}
	if job.Mode == harness.Once || job.Mode == harness.Reduce {
		job.Paused = nil
	}
	data, err := json.Marshal(job)
	jobName, eventsName := filepath.Join(c.dir, "job.json"), filepath.Join(c.dir, harness.EventsFile)
	if err = errors.Join(err, writeFile(jobName, data), writeFile(eventsName, nil)); err != nil {
		return nil, err
	}
	events, err := os.Open(eventsName)
	if err != nil {
		return nil, err
	}
	defer events.Close()

	ctx, cancel := context.WithCancel(ctx)
	cmd := c.command(ctx, c.binary, args...)
	cmd.Dir, cmd.Env = c.dir, append(cmd.Env, harness.JobVariable+"="+jobName)
	end, done := new(ending), make(chan struct{})
	defer func() { cancel(); <-done }()
	go func() {
		defer close(done)
		if _, end.err = cmd.StdinPipe(); end.err == nil { // the harness ends when this does
			end.output, end.err = run(cmd)
		}
	}()
	reader, partial := bufio.NewReader(events), []byte(nil)
	for running := true; running; c.report() {
		select {
		case <-done:
			running = false
		case <-time.After(100 * time.Millisecond):
		}
		for {
			line, err := reader.ReadBytes('\n')
			if partial = append(partial, line...); err != nil {
				break
			}
			if err := c.handle(partial, end); err != nil {
				return nil, err
			}
			partial = nil
		}
	}
	return end, c.takeCurrent(end)
}

func (c *campaign) handle(line []byte, end *ending) error {
	var e harness.Event
	if err := json.Unmarshal(line, &e); err != nil {
		return fmt.Errorf("reading the events of %s: %w", c.pkg.PkgPath, err)
	}
	c.reached.add(e.Reached...)
	end.tried = max(end.tried, e.Tried)
	switch {
	case e.Entered != nil:
		end.entered = append(end.entered, *e.Entered)
	case e.Stopped != nil:
		end.stopped = true
		c.result.Stopped++
		c.died(e.Stopped.Op)
	case e.Failure != nil:
		c.record(c.examine(e.Failure))
	}
	return nil
}

func (c *campaign) takeCurrent(end *ending) error {
	names, _ := fs.Glob(os.DirFS(c.dir), harness.CurrentPrefix+"*") // the pattern is valid
	for _, name := range names {
		name = filepath.Join(c.dir, name)
		content, err := os.ReadFile(name)
		if err = errors.Join(err, os.Remove(name)); err != nil {
			return err
		}
		if input, ok := harness.Unframe(content); ok {
			end.current = append(end.current, input)
		}
	}
	return nil
}

var crasherName = regexp.MustCompile(`Failing input written to (\S+)`)

// recover finds out why a process ended early, and sees to it that the next one gets further.
func (c *campaign) recover(ctx context.Context, end *ending) error {
	if ctx.Err() != nil {
		return nil
	}
	if m := crasherName.FindStringSubmatch(end.output); m != nil && filepath.IsLocal(m[1]) {
		os.Remove(filepath.Join(c.dir, m[1])) // or it would be the first seed of the next process
	}
	isDeath := end.stopped || c.plan != nil || strings.Contains(end.output, "terminated unexpectedly")
	if end.err == nil || end.current == nil || !isDeath || strings.Contains(end.output, "failure while testing seed corpus") {
		c.over = true
		c.result.Notes = append(c.result.Notes, fmt.Sprintf("%s of %s ended early:\n%s", c.name, c.pkg.PkgPath, lastLines(end.output)))
		return nil
	}
	if err := c.shuffleCorpus(end.current); err != nil {
		return err
	}
	for _, input := range end.current {
		if end.stopped {
			continue
		}
		failure, op, err := c.once(ctx, input)
		if err != nil {
			return err
		}
		if op >= 0 {
			c.died(op)
		}
		c.record(failure)
	}
	return nil
}

// shuffleCorpus takes out some inputs, and renames the others. The fuzzer goes through
// them in the order of their names, and with each new process would begin at the same one.
func (c *campaign) shuffleCorpus(drop [][]byte) error {
	return c.rewriteCorpus(func(content []byte) []byte {
		if slices.ContainsFunc(drop, func(input []byte) bool {
			return bytes.Equal(content, input) || bytes.Equal(content, harness.CorpusFile(input))
		}) {
			return nil
		}
		return content
	})
}

// lastLines leaves out the fuzzer's own account of its progress.
func lastLines(output string) string {
	const maxLines = 12
	lines := slices.DeleteFunc(strings.Split(strings.TrimSpace(output), "\n"), func(line string) bool {
		return strings.HasPrefix(line, "fuzz: ") || strings.TrimSpace(line) == ""
	})
	return strings.Join(lines[max(len(lines)-maxLines, 0):], "\n")
}

// died rests an op that keeps ending the process, for longer each time, so that it does not take the others' time.
func (c *campaign) died(op int) {
	if c.deaths[op]++; c.plan != nil && (len(c.plan.Targets) > 1 || c.plan.Targets[0].Methods != nil) {
		n := time.Duration(c.deaths[op] - 1)
		c.paused[op] = time.Now().Add(n * n * 2 * time.Second)
	}
}

// once runs an input alone. If that ends the process, it returns the last op that was entered, and any failure; otherwise -1.
func (c *campaign) once(ctx context.Context, input []byte) (f *failure, op int, err error) {
	if c.plan == nil {
		output, err := c.replayOwn(ctx, input)
		return c.examine(&harness.Failure{Input: input, Trace: output}), -1, err
	}
	end, err := c.execute(ctx, harness.Job{Mode: harness.Once, Inputs: [][]byte{input}}, "-test.run=^"+workName+"$")
	if err != nil || end.err == nil || end.entered == nil {
		return nil, -1, err
	}
	steps := len(c.plan.Decode(input).Steps)
	return c.examine(&harness.Failure{Input: input, Steps: steps, Trace: end.output}), end.entered[len(end.entered)-1], nil
}

// replayOwn runs one of the package's own fuzz functions on a corpus file, with no harness, and returns the output.
func (c *campaign) replayOwn(ctx context.Context, content []byte) (string, error) {
	name := filepath.Join(c.dir, "testdata", "fuzz", c.name, "aivet")
	if err := writeFile(name, content); err != nil {
		return "", err
	}
	output := c.runTest(ctx, c.binary, c.dir, "^"+c.name+"$/^aivet$")
	return output, os.Remove(name)
}

// runTest returns the output of the tests that match a pattern, whether or not they pass.
func (s *Session) runTest(ctx context.Context, binary, dir, pattern string) string {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	cmd := s.command(ctx, binary, "-test.run="+pattern)
	cmd.Dir = dir
	output, _ := run(cmd)
	return output
}
