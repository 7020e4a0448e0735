// Precision compares the bounds checks that aivet proves with those that the compiler removes.
//
//	go run ./internal/dev/cmd/precision [flags] [packages]
//
// The packages default to std. With -nil it also compares nil checks. The method is in docs/solver.md.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/go-aivet/aivet/internal/prove/options"
)

type config struct {
	dir      string
	patterns []string
	report   string
	list     string
	sample   int
	seed     uint64
	total    bool
	options  options.Options
}

func main() {
	var cfg config
	flag.StringVar(&cfg.dir, "C", "", "find the packages from this `directory`")
	flag.StringVar(&cfg.report, "report", "", "read aivet's verdicts from this `file` of aivet report -json")
	flag.StringVar(&cfg.list, "list", "", "list these `sites` with their source: open, compiler (proved by it alone) or aivet (likewise)")
	flag.IntVar(&cfg.sample, "sample", 0, "list only `n` of them, chosen at random")
	flag.Uint64Var(&cfg.seed, "seed", 1, "seed of the sample")
	flag.BoolVar(&cfg.total, "total", false, "leave out the row of each package")
	cfg.options.Register(flag.CommandLine)
	flag.Parse()
	if cfg.patterns = flag.Args(); len(cfg.patterns) == 0 {
		cfg.patterns = []string{"std"}
	}
	out := bufio.NewWriter(os.Stdout)
	if err := errors.Join(run(out, cfg), out.Flush()); err != nil {
		fmt.Fprintln(os.Stderr, "precision:", err)
		os.Exit(1)
	}
}

func run(out *bufio.Writer, cfg config) error {
	listed, ok := lists[cfg.list]
	if !ok {
		return fmt.Errorf("unknown -list %q (want open, compiler or aivet)", cfg.list)
	}
	sites, err := findSites(cfg)
	if err != nil {
		return err
	}
	remarks, err := compile(cfg)
	if err != nil {
		return err
	}
	kept, err := checksKept(cfg, remarks)
	if err != nil {
		return err
	}
	verdicts, err := aivetVerdicts(cfg)
	if err != nil {
		return err
	}
	var chosen []*site
	for _, s := range sites {
		s.byCompiler, s.verdict = !kept[s.position], verdicts.bounds[s.position]
		if listed(s) {
			chosen = append(chosen, s)
		}
	}
	if err := writeSites(out, sample(chosen, cfg.sample, cfg.seed)); err != nil {
		return err
	}
	if err := writeTable(out, sites, cfg.total); err != nil || !cfg.options.Nil {
		return err
	}
	return writeNilTable(out, verdicts.nils, nilChecks(remarks))
}
