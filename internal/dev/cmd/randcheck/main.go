// Randcheck analyses random programs, runs them, and lists the verdicts that a run contradicts.
//
//	go run ./internal/dev/cmd/randcheck [-funcs N] [-goarch ARCH [-exec PROGRAM]] [-seed S]
//	go run ./internal/dev/cmd/randcheck -dir MODULE
//	go run ./internal/dev/cmd/randcheck -plant -funcs N
//
// It exits with status 3 if a verdict is wrong, and keeps the programs that show it.
// With -plant it puts unsound rules into the analysis, one at a time, and fails if one goes unnoticed.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/go-aivet/aivet/internal/dev/oracle"
	"github.com/go-aivet/aivet/internal/dev/randprog"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

const (
	funcsPerProgram = 100
	funcsPerBatch   = 500
	exitWrong       = 3
)

func main() {
	var cfg oracle.Config
	funcs := flag.Int("funcs", 1000, "least `number` of functions to generate")
	flag.StringVar(&cfg.GOARCH, "goarch", "", "`architecture` to analyse for and run on")
	flag.StringVar(&cfg.Exec, "exec", "", "run the binaries with this `program`, such as qemu-i386")
	flag.StringVar(&cfg.Dir, "dir", "", "check the module in this `directory` instead")
	flag.Uint64Var(&cfg.Seed, "seed", 1, "seed of the first program")
	flag.IntVar(&cfg.Calls, "calls", 200, "`number` of calls of each exported function")
	planted := flag.Bool("plant", false, "check that each of some unsound rules is caught")
	t := &tally{out: os.Stdout}
	flag.BoolVar(&t.failFast, "failfast", false, "stop after the first batch that has a wrong verdict")
	cfg.Options.Register(flag.CommandLine)
	flag.Parse()
	cfg.Options.Convert = true

	var err error
	switch {
	case *planted:
		err = checkPlanted(t.out, *funcs, cfg.Seed)
	case cfg.Dir != "":
		err = errors.Join(t.check(cfg), t.write())
	default:
		err = errors.Join(t.checkRandom(cfg, *funcs), t.write())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "randcheck:", err)
		os.Exit(1)
	}
	if t.wrong > 0 {
		os.Exit(exitWrong)
	}
}

type tally struct {
	out          io.Writer
	failFast     bool
	funcs, wrong int
	rows         [len(statuses)]struct{ sites, passed, failed int }
	gaveUp       int // sites that are unknown for a stated reason
}

var statuses = [...]verdict.Status{verdict.Proved, verdict.Unreachable, verdict.AlwaysFails, verdict.Unknown}

func (t *tally) checkRandom(cfg oracle.Config, funcs int) error {
	for seed := cfg.Seed; t.funcs < funcs; {
		var batch []randprog.Program
		for end := min(funcs, t.funcs+funcsPerBatch); t.funcs < end; seed++ {
			p := randprog.Generate(seed, funcsPerProgram)
			batch, t.funcs = append(batch, p), t.funcs+p.Funcs
		}
		var err error
		if cfg.Dir, err = os.MkdirTemp("", "randcheck"); err != nil {
			return err
		}
		if err := randprog.Write(cfg.Dir, batch...); err != nil {
			return err
		}
		before := t.wrong
		if err := t.check(cfg); err != nil {
			return fmt.Errorf("in %s: %w", cfg.Dir, err)
		}
		if t.wrong == before {
			os.RemoveAll(cfg.Dir)
		} else if t.failFast {
			break
		}
	}
	return nil
}

func (t *tally) check(cfg oracle.Config) error {
	sites, err := oracle.Check(cfg, "./...")
	for _, s := range sites {
		if s.Wrong() {
			t.wrong++
			fmt.Fprintln(t.out, s)
		}
		if s.Reason != "" {
			t.gaveUp++
		}
		if strings.Contains(s.Reason, "internal error") {
			fmt.Fprintln(t.out, s, "because of an", s.Reason)
		}
		for i, status := range statuses {
			if row := &t.rows[i]; s.Status == status && s.Note == "" {
				row.sites++
				row.passed += count(s.Passed)
				row.failed += count(s.FailedOn != "")
			}
		}
	}
	return err
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (t *tally) write() error {
	w := tabwriter.NewWriter(t.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "status\tsites\tseen to pass\tseen to fail")
	for i, row := range t.rows {
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\n", statuses[i], row.sites, row.passed, row.failed)
	}
	fmt.Fprintf(w, "%d random functions, %d sites given up on, %d wrong verdicts\n", t.funcs, t.gaveUp, t.wrong)
	return w.Flush()
}
