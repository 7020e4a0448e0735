// Randcheck analyses random programs, runs them, and lists the verdicts that a run contradicts.
//
//	go run ./internal/dev/cmd/randcheck [-funcs N] [-goarch ARCH [-exec PROGRAM]] [-seed S] [-units REGEXP]
//	go run ./internal/dev/cmd/randcheck -dir MODULE
//	go run ./internal/dev/cmd/randcheck -plant . -funcs N
//
// It exits with status 3 if a verdict is wrong, and keeps the programs that show it.
// With -plant it puts unsound rules into the analysis, one at a time, and fails if one goes unnoticed.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/go-aivet/aivet/internal/dev/oracle"
	"github.com/go-aivet/aivet/internal/dev/randprog"
	"github.com/go-aivet/aivet/internal/tool/cache"
)

const (
	funcsPerProgram = 250
	funcsPerBatch   = 4000
	optimizedShare  = 10 // one batch in so many is compiled with optimisation
	defaultShare    = 4  // and one in so many is analysed without -strict and -nil
	exitWrong       = 3
)

func main() {
	var cfg oracle.Config
	funcs := flag.Int("funcs", 1000, "least `number` of functions to generate")
	flag.StringVar(&cfg.GOARCH, "goarch", "", "`architecture` to analyse for and run on")
	flag.StringVar(&cfg.Exec, "exec", "", "run the binaries with this `program`, such as qemu-i386")
	flag.StringVar(&cfg.Dir, "dir", "", "check the module in this `directory` instead")
	flag.Uint64Var(&cfg.Seed, "seed", 1, "seed of the first program")
	flag.IntVar(&cfg.Calls, "calls", 120, "`number` of calls of each exported function")
	flag.BoolVar(&cfg.Optimize, "optimize", false, "compile all the programs with optimisation, not just a tenth")
	units := flag.String("units", "", "write only the units whose names match this `regexp`: a sketch's, or free")
	planted := flag.String("plant", "", "check that each unsound rule whose name matches this `regexp` is caught")
	t := &tally{out: os.Stdout, rows: map[string]*row{}}
	flag.BoolVar(&t.failFast, "failfast", false, "stop after the first batch that has a wrong verdict")
	cfg.Options.Register(flag.CommandLine)
	flag.Parse()
	debug.SetGCPercent(400)
	cfg.Options.Convert = true

	var err error
	switch {
	case *planted != "":
		err = checkPlanted(t.out, *planted, *funcs, cfg.Seed)
	case cfg.Dir != "":
		cfg.Options.Strict, cfg.Options.Nil = true, true
		err = errors.Join(t.check(cfg), t.write())
	default:
		err = errors.Join(t.checkRandom(cfg, *units, *funcs), t.write())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "randcheck:", err)
		os.Exit(1)
	}
	if t.wrong > 0 {
		os.Exit(exitWrong)
	}
}

func (t *tally) checkRandom(cfg oracle.Config, units string, funcs int) error {
	mix, err := randprog.MixOf(units)
	if err != nil {
		return fmt.Errorf("-units: %w", err)
	}
	// The batches share what is known of the standard library.
	cacheDir, err := os.MkdirTemp("", "randcache")
	if err != nil {
		return err
	}
	defer os.RemoveAll(cacheDir)
	cfg.Cache = cache.Open(cacheDir)

	seed, optimize := cfg.Seed, cfg.Optimize
	for n := 1; t.funcs < funcs; n++ {
		// Batches are large to share the cost of linking. They start small if one wrong verdict will do.
		size := funcsPerBatch
		if t.failFast {
			size = min(size, n*funcsPerProgram)
		}
		var batch []randprog.Program
		for end := min(funcs, t.funcs+size); t.funcs < end; seed++ {
			p := mix.Generate(seed, funcsPerProgram)
			batch, t.funcs = append(batch, p), t.funcs+p.Funcs
		}
		cfg.Optimize = optimize || n%optimizedShare == 0
		// The analysis tries hardest at the sites that it is to list. The other batches take its usual way.
		cfg.Options.Strict, cfg.Options.Nil = n%defaultShare != 0, n%defaultShare != 0
		if err := t.checkBatch(cfg, batch); err != nil {
			return err
		}
		if t.failFast && t.wrong > 0 {
			break
		}
	}
	return nil
}

// checkBatch keeps the programs only if they show a fault.
func (t *tally) checkBatch(cfg oracle.Config, batch []randprog.Program) (err error) {
	if cfg.Dir, err = os.MkdirTemp("", "randcheck"); err != nil {
		return err
	}
	if err := randprog.Write(cfg.Dir, batch...); err != nil {
		return err
	}
	before := t.wrong + t.crashed
	if err := t.check(cfg); err != nil {
		return fmt.Errorf("in %s: %w", cfg.Dir, err)
	}
	if t.wrong+t.crashed > before {
		return nil
	}
	return os.RemoveAll(cfg.Dir)
}

func (t *tally) check(cfg oracle.Config) error {
	sites, err := oracle.Check(cfg, "./...")
	for _, s := range sites {
		t.add(s)
	}
	return err
}
