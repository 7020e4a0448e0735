//go:build unix

// Scale shows how aivet's cost grows with the code. It generates awkward shapes
// at one size and at ten times it. For the larger it prints the CPU time that
// aivet adds to the floor's and the time in its own passes, how many times that
// of the smaller each is, the peak memory, and what became of the sites.
//
//	go run ./internal/dev/cmd/scale [-rounds N] [-keep DIR] [shape...]
//
// It fails if a site that can panic is proved.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

const factor = 10

var (
	rounds = flag.Int("rounds", 3, "how often to run each tool; the quickest run counts")
	keep   = flag.String("keep", "", "leave the tools and the generated code in this `directory`")
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("scale: ")
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(names []string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if *rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	dir, err := filepath.Abs(*keep)
	if *keep == "" {
		dir, err = os.MkdirTemp("", "aivet-scale")
		defer os.RemoveAll(dir)
	}
	if err != nil {
		return err
	}
	if err := build(dir, "internal/dev/cmd/speed/floor", "cmd/aivet"); err != nil {
		return err
	}
	fmt.Printf("%-11s %6s %8s %8s %6s %6s %6s %9s %9s %6s %6s %7s\n", "shape", "size", "floor s", "added s", "growth", "own s", "growth", "floor MiB", "aivet MiB", "sites", "proved", "limited")
	for _, s := range chosen {
		// Ten copies of the small one take long enough to be timed.
		small, err1 := measure(dir, s, s.size, factor)
		large, err2 := measure(dir, s, factor*s.size, 1)
		if err := errors.Join(err1, err2); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		fmt.Printf("%-11s %6d %8.2f %8.2f %6.1f %6.2f %6.1f %9.0f %9.0f %6d %6d %7d\n", s.name, factor*s.size, large.floor, large.added,
			large.added/(small.added/factor), large.own, large.own/(small.own/factor), large.memory[0], large.memory[1], large.sites, large.proved, large.limited)
	}
	return nil
}

func choose(names []string) (chosen []shape, _ error) {
	for _, name := range names {
		i := slices.IndexFunc(shapes, func(s shape) bool { return s.name == name })
		if i < 0 {
			return nil, fmt.Errorf("unknown shape %q", name)
		}
		chosen = append(chosen, shapes[i])
	}
	if chosen == nil {
		return shapes, nil
	}
	return chosen, nil
}

func build(dir string, commands ...string) error {
	cmd := exec.Command("go", "build", "-o", dir+string(filepath.Separator))
	for _, c := range commands {
		cmd.Args = append(cmd.Args, "github.com/go-aivet/aivet/"+c)
	}
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return nil
}

type result struct {
	floor, added, own float64    // CPU seconds
	memory            [2]float64 // MiB, of the floor and of aivet
	tally
}

// A tally counts sites. One is limited if its function was past a limit.
type tally struct{ sites, proved, limited int }

func measure(dir string, s shape, n, copies int) (r result, err error) {
	module, source := filepath.Join(dir, fmt.Sprint(s.name, n)), s.source(n)
	if err := writeModule(module, source, copies); err != nil {
		return r, err
	}
	least := [2]float64{math.Inf(1), math.Inf(1)}
	for range *rounds {
		for i, tool := range []string{"floor", "aivet"} {
			_, state, err := execute(module, filepath.Join(dir, tool), "-test=false", "./...")
			if err != nil {
				return r, err
			}
			least[i] = min(least[i], (state.UserTime() + state.SystemTime()).Seconds())
			r.memory[i] = max(r.memory[i], peakMiB(state))
		}
	}
	r.floor, r.added = least[0], least[1]-least[0]
	if r.own, err = ownSeconds(module, filepath.Join(dir, "aivet"), *rounds); err != nil {
		return r, err
	}
	r.tally, err = count(module, filepath.Join(dir, "aivet"), source)
	return r, err
}

// writeModule makes a module with several copies of a package, the first at its root.
func writeModule(dir, source string, copies int) (err error) {
	for i := range copies {
		pkg := dir
		if i > 0 {
			pkg = filepath.Join(dir, fmt.Sprint("copy", i))
		}
		err = errors.Join(err, os.MkdirAll(pkg, 0o777), os.WriteFile(filepath.Join(pkg, "shape.go"), []byte(source), 0o666))
	}
	return errors.Join(err, os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module example.com/shape\n\ngo 1.26\n"), 0o666))
}

func execute(dir, tool string, args ...string) ([]byte, *os.ProcessState, error) {
	const foundDiagnostics = 3
	var stderr bytes.Buffer
	cmd := exec.Command(tool, args...)
	cmd.Dir, cmd.Stderr, cmd.Env = dir, &stderr, append(os.Environ(), "AIVET_CACHE=off")
	out, err := cmd.Output()
	if err != nil && cmd.ProcessState.ExitCode() != foundDiagnostics {
		return nil, nil, fmt.Errorf("%s: %w\n%.2000s", cmd, err, &stderr)
	}
	return out, cmd.ProcessState, nil
}

func peakMiB(state *os.ProcessState) float64 {
	size := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if runtime.GOOS == "darwin" { // which counts bytes, where others count KiB
		size /= 1024
	}
	return size
}

// count reads aivet's report, and checks that each line marked as a bug has a site that is left open.
func count(module, aivet, source string) (t tally, _ error) {
	out, _, err := execute(module, aivet, "report", "-json", ".")
	if err != nil {
		return t, err
	}
	open := map[int]bool{}
	for text := range bytes.Lines(out) {
		var site struct {
			Line           int
			Status, Reason string
		}
		if err := json.Unmarshal(text, &site); err != nil {
			return t, err
		}
		switch t.sites++; {
		case strings.Contains(site.Reason, "internal error"):
			return t, fmt.Errorf("line %d: %s", site.Line, site.Reason)
		case site.Status == "proved" || site.Status == "unreachable":
			t.proved++
			continue
		case site.Reason != "":
			t.limited++
		}
		open[site.Line] = true
	}
	for i, line := range strings.Split(source, "\n") {
		if strings.HasSuffix(line, "// bug") && !open[i+1] {
			return t, fmt.Errorf("line %d is proved, but can panic: %s", i+1, line)
		}
	}
	return t, nil
}
