// Package gocmd runs go test, go run or go build with run-time tests compiled in.
// The instrumented files reach the go command through its -overlay flag.
package gocmd

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/instrument"
)

// Options say what to test.
type Options struct {
	Sample uint64 // the period of samples; 0 means never
	Audit  bool

	Analysis options.Options
	Cache    *cache.Cache // may be nil

	Progress func(done, total int) // of the analysis; may be nil
}

// A job is one run of the go command.
type job struct {
	Options
	*line
	dir     string // absolute
	env     goEnv
	overlay map[string]string // the user's own, by absolute name
}

func newJob(verb string, args []string, options Options) (j *job, err error) {
	j = &job{Options: options, line: parse(verb, new(flag.FlagSet), args)}
	if j.dir, err = filepath.Abs(j.value("C")); err != nil {
		return nil, err
	}
	if err := j.readEnv(); err != nil {
		return nil, err
	}
	j.inherit(j.env.GOFLAGS)
	return j, j.readOverlay()
}

// Run runs "go verb args" on this process's input and output, and returns its exit code.
func Run(verb string, args []string, options Options) (code int, err error) {
	j, err := newJob(verb, args, options)
	if err != nil {
		return 0, err
	}
	if err := j.refusal(); err != nil {
		return 0, err
	}
	if verb == "run" && len(j.packages) == 0 {
		return 0, errors.New("run needs a package, or some .go files")
	}
	build, err := j.instrument()
	if err != nil {
		return 0, err
	}
	for _, note := range build.Notes {
		fmt.Fprintln(os.Stderr, "aivet:", j.shorten(note))
	}
	status, err := j.execute(build)
	if err != nil {
		return 0, err
	}
	return status.pass(), nil
}

// execute runs the go command on the instrumented files, which last only as long as it does.
func (j *job) execute(b *Build) (status, error) {
	signals, stop := catchSignals()
	defer stop()
	scratch, err := os.MkdirTemp("", "aivet-")
	if err != nil {
		return status{}, err
	}
	defer os.RemoveAll(scratch)

	cmd := exec.Command("go", j.verb)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	if dir := j.value("C"); dir != "" {
		cmd.Args = append(cmd.Args, "-C", dir) // it must come first
	}
	replaced := []string{"C"}
	if len(b.Patches) > 0 {
		flags, err := j.flagsFor(b, scratch)
		if err != nil {
			return status{}, err
		}
		for _, s := range flags {
			cmd.Args, replaced = append(cmd.Args, "-"+s.name+"="+s.value), append(replaced, s.name)
		}
	}
	log := filepath.Join(scratch, "audit")
	if j.Audit {
		if err := os.WriteFile(log, nil, 0o666); err != nil {
			return status{}, err
		}
		cmd.Env = append(os.Environ(), instrument.LogVariable+"="+log)
		if j.verb == "test" && j.value("count") == "" {
			cmd.Args = append(cmd.Args, "-count=1") // a cached result exercises nothing
		}
	}
	cmd.Args = append(cmd.Args, j.without(func(name string) bool { return slices.Contains(replaced, name) })...)
	result, err := runPassing(cmd, signals)
	if err != nil || !j.Audit {
		return result, err
	}
	broken, err := j.summarize(os.Stderr, b, log)
	if broken && result.code == 0 {
		result.code = 1
	}
	return result, err
}

// flagsFor stores b in scratch, and returns the flags that make the go command use it.
func (j *job) flagsFor(b *Build, scratch string) ([]setting, error) {
	overlay, err := j.writeOverlay(scratch, b.Files())
	if err != nil {
		return nil, err
	}
	flags := []setting{{name: "overlay", value: overlay}}
	if j.verb == "test" {
		// Vet would judge our code, and cannot enter a package that has no directory.
		if vet := j.value("vet"); vet != "" && vet != "off" {
			fmt.Fprintln(os.Stderr, "aivet: -vet has no effect on instrumented code; run go vet")
		}
		flags = append(flags, setting{name: "vet", value: "off"})
	}
	if j.covers() {
		toolexec, err := j.prepareCover(b, scratch)
		return append(flags, setting{name: "toolexec", value: toolexec}), err
	}
	return flags, nil
}

// goEnv is what the go command says about itself.
type goEnv struct{ GOFLAGS, GOROOT, GOMODCACHE string }

func (j *job) readEnv() error {
	out, err := j.ask("env", "-json", "GOFLAGS", "GOROOT", "GOMODCACHE")
	if err != nil {
		return err
	}
	return json.Unmarshal(out, &j.env)
}

// ask returns the output of a go command.
func (j *job) ask(args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir = j.dir
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = errors.New(strings.TrimSpace(string(exit.Stderr)))
	}
	return out, err
}

// shorten makes a message's leading file name relative, if the file is below the working directory.
func (j *job) shorten(message string) string {
	return strings.TrimPrefix(message, j.dir+string(filepath.Separator))
}
