//go:build unix

// Speed compares the CPU time and the peak memory of aivet with those of the
// floor, an analyzer that only builds SSA. The tools run in turns, and each
// ratio is the median over rounds of a tool's figure to the floor's.
//
//	go run ./internal/dev/cmd/speed [-mode MODE] [-rounds N] [-edit PACKAGE] [packages]
//
// The packages default to std. The modes are:
//
//	standalone  without tests: aivet with an empty cache, with nothing changed, after an edit to one
//	            function body, and with -nil; staticcheck in the first two ways, if it is on the PATH
//	vet         under go vet, with the packages compiled, and nothing of the tool's in any cache
//	edit        under go vet, after an edit to one function body
//	test        a second "aivet test", against a second "go test" in place of the floor
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"syscall"
	"text/tabwriter"
	"time"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("speed: ")
	if len(os.Args) > 1 && os.Getenv(idleVariable) != "" {
		serveIdly(os.Args[len(os.Args)-1])
		return
	}
	mode := flag.String("mode", "standalone", "standalone, vet, edit or test")
	edited := flag.String("edit", "", "the `package` to edit (default the first)")
	rounds := flag.Int("rounds", 3, "how often to run each tool")
	flag.Parse()
	patterns := flag.Args()
	if len(patterns) == 0 {
		patterns = []string{"std"}
	}
	if err := compare(*mode, *rounds, *edited, patterns); err != nil {
		log.Fatal(err)
	}
}

func compare(mode string, rounds int, edited string, patterns []string) error {
	if rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	dir, err := os.MkdirTemp("", "aivet-speed")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	contenders, err := (&bench{dir: dir, patterns: patterns, edited: edited}).contenders(mode)
	if err != nil {
		return err
	}

	costs := make([][]cost, len(contenders))
	for round := range rounds {
		for i, c := range contenders {
			cmd, err := c.prepare()
			if err != nil {
				return err
			}
			spent, err := measure(cmd)
			if err != nil {
				return err
			}
			log.Printf("round %d: %s: %.1f CPU seconds, %.0f MiB", round+1, c.name, spent.cpu, spent.memory)
			costs[i] = append(costs[i], spent)
		}
	}

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "tool\tCPU s\tratio\telapsed s\tratio\tpeak MiB\tratio\n")
	for i, c := range contenders {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", c.name,
			summarize(costs[i], costs[0], func(c cost) float64 { return c.cpu }),
			summarize(costs[i], costs[0], func(c cost) float64 { return c.elapsed }),
			summarize(costs[i], costs[0], func(c cost) float64 { return c.memory }))
	}
	return table.Flush()
}

// A cost covers a command and all that it starts.
type cost struct {
	cpu, elapsed float64 // seconds
	memory       float64 // MiB, of the largest process
}

// diagnostics matches what a tool may print when it has run to its end.
var diagnostics = regexp.MustCompile(`\A(?:(?:# .*|\t.*|.+\.(?:go|s):\d+(?::\d+)?: .*)\n)+\z`)

func measure(cmd *exec.Cmd) (cost, error) {
	start := time.Now()
	out, err := cmd.CombinedOutput()
	if err != nil && !diagnostics.Match(out) {
		return cost{}, fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	state := cmd.ProcessState
	memory := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if runtime.GOOS == "darwin" { // which counts bytes, where others count KiB
		memory /= 1024
	}
	return cost{(state.UserTime() + state.SystemTime()).Seconds(), time.Since(start).Seconds(), memory}, nil
}

// summarize gives two cells: the median of a figure, and that of its ratio to the floor's in the same round.
func summarize(costs, floor []cost, figure func(cost) float64) string {
	var values, ratios []float64
	for i, c := range costs {
		values, ratios = append(values, figure(c)), append(ratios, figure(c)/figure(floor[i]))
	}
	return fmt.Sprintf("%.2f\t%.2f", median(values), median(ratios))
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
