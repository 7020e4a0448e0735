// Crosscheck asks z3 for a second opinion on the solver. It has z3 try to refute the sites
// that the solver proves, and to prove those that it leaves open.
//
//	go run ./internal/dev/cmd/crosscheck [flags] packages
//
// Both see the same clauses, so this tests the solver and the domains, and not the translation.
// It fails if a proof is refuted.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/dev/chctest"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aiflow"
)

type config struct {
	dir      string
	patterns []string
	sample   int
	seed     uint64
	effort   int
	options  options.Options
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("crosscheck: ")
	var cfg config
	flag.StringVar(&cfg.dir, "C", "", "find the packages from this `directory`")
	flag.IntVar(&cfg.sample, "sample", 0, "ask only `n` questions about proofs, and n about open sites")
	flag.Uint64Var(&cfg.seed, "seed", 1, "seed of the sample")
	flag.IntVar(&cfg.effort, "effort", 1_000_000, "z3's resource `limit` for one question")
	cfg.options.Register(flag.CommandLine)
	flag.Parse()
	cfg.patterns = flag.Args()
	if !chctest.HasZ3() {
		log.Fatal("z3 is not on the PATH")
	}
	questions, err := gather(cfg)
	if err == nil {
		_, err = examine(os.Stdout, cfg, questions)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// gather analyses the packages, and returns a sample of the questions about them.
func gather(cfg config) ([]question, error) {
	cfg.options.Strict = true // so that every open site gets the solver's best effort
	prog, err := driver.Load(driver.Config{Dir: cfg.dir, Options: cfg.options}, cfg.patterns...)
	if err != nil {
		return nil, err
	}
	prog.Options.KeepClauses = true
	var all []question
	err = prog.Analyze([]*analysis.Analyzer{aiflow.Analyzer}, func(pkg *driver.Package) {
		all = append(all, questionsAbout(pkg.PkgPath, pkg.Verdicts().Clauses)...)
	})
	slices.SortStableFunc(all, func(a, b question) int { return strings.Compare(a.pkg, b.pkg) })
	rand.New(rand.NewPCG(cfg.seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	asked := map[bool]int{}
	return slices.DeleteFunc(all, func(q question) bool {
		asked[q.proved]++
		return cfg.sample > 0 && asked[q.proved] > cfg.sample
	}), err
}

// A tally counts sites, by whether the solver proves them and by z3's answer.
type tally map[bool]map[chctest.Answer]int

func examine(out io.Writer, cfg config, questions []question) (tally, error) {
	counts := tally{false: {}, true: {}}
	for _, q := range questions {
		answer, err := chctest.Z3(q.script(cfg.options.Ideal), cfg.effort)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", q, err)
		}
		counts[q.proved][answer] += len(q.sites)
		if q.proved && answer == chctest.Unsafe {
			fmt.Fprintf(out, "REFUTED: %s\n", q)
		} else if !q.proved && answer == chctest.Safe {
			fmt.Fprintf(out, "open, but z3 proves it: %s\n", q)
		}
	}
	for _, proved := range []bool{true, false} {
		n := counts[proved]
		fmt.Fprintf(out, "%s sites: z3 proves %d, finds a failing run for %d, and gives up on %d\n",
			map[bool]verdict.Status{true: verdict.Proved, false: "open"}[proved], n[chctest.Safe], n[chctest.Unsafe], n[chctest.Unknown])
	}
	if counts[true][chctest.Unsafe] > 0 {
		return counts, errors.New("z3 refutes a proof")
	}
	return counts, nil
}
