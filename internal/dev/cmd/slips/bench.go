package main

// This file finds out which slips really panic, by running each package's own tests.
// One copy of a package holds all its slips, and a variable switches one of them on.

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/go-aivet/aivet/internal/tool/driver"
)

// A bench is a temporary directory of copies, which the go command sees through an overlay.
type bench struct {
	dir     string
	overlay map[string]string
}

const switchTest = `package %s_test

import (
	"os"
	"runtime"
	"strconv"
	"time"

	subject %q
)

func init() {
	subject.PlantedSlip, _ = strconv.Atoi(os.Getenv("PLANTED_SLIP"))
	go func() { // a slip can make a loop allocate for ever
		var stats runtime.MemStats
		for stats.HeapAlloc < 1<<30 {
			time.Sleep(200 * time.Millisecond)
			runtime.ReadMemStats(&stats)
		}
		os.Exit(1)
	}()
}
`

func newBench(pkgs []*driver.Package, planted map[*driver.Package][]*slip) (*bench, error) {
	dir, err := os.MkdirTemp("", "slips")
	if err != nil {
		return nil, err
	}
	copies := map[string][]byte{}
	for _, pkg := range pkgs {
		copies[filepath.Join(dirOf(pkg), "planted.go")] = fmt.Appendf(nil, "package %s\n\nvar PlantedSlip int\n", pkg.Name)
		copies[filepath.Join(dirOf(pkg), "planted_test.go")] = fmt.Appendf(nil, switchTest, pkg.Name, pkg.PkgPath)
		addSwitches(copies, planted[pkg])
	}
	b := &bench{dir, map[string]string{}}
	for name, content := range copies {
		b.overlay[name] = filepath.Join(dir, strconv.Itoa(len(b.overlay))+".go")
		if err := os.WriteFile(b.overlay[name], content, 0o666); err != nil {
			return nil, err
		}
	}
	data, _ := json.Marshal(struct{ Replace map[string]string }{b.overlay})
	return b, os.WriteFile(filepath.Join(dir, "overlay.json"), data, 0o666)
}

func dirOf(pkg *driver.Package) string {
	return filepath.Dir(pkg.Fset.File(pkg.Syntax[0].Pos()).Name())
}

// addSwitches rewrites the comparisons of slips, which are in order. Slip i has the number i+1.
func addSwitches(copies map[string][]byte, slips []*slip) {
	for i := len(slips) - 1; i >= 0; {
		last := slips[i]
		switched := last.original()
		for ; i >= 0 && slips[i].file == last.file && slips[i].start == last.start; i-- {
			switched = fmt.Sprintf("(PlantedSlip == %d && %s || PlantedSlip != %[1]d && %[3]s)", i+1, slips[i].with, switched)
		}
		content, ok := copies[last.file.name]
		if !ok {
			content = last.file.content
		}
		copies[last.file.name] = fmt.Appendf(nil, "%s%s%s", content[:last.start], switched, content[last.end:])
	}
}

// test records in panics where each slip makes the package's tests panic.
func (b *bench) test(pkg *driver.Package, slips []*slip, panics map[string]line) error {
	binary := filepath.Join(b.dir, "test.exe")
	build := exec.Command("go", "test", "-c", "-vet=off", "-overlay", filepath.Join(b.dir, "overlay.json"), "-o", binary, pkg.PkgPath)
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building the tests of %s: %w\n%s", pkg.PkgPath, err, out)
	}
	run := func(number int, limit time.Duration) []byte {
		ctx, cancel := context.WithTimeout(context.Background(), limit)
		defer cancel()
		cmd := exec.CommandContext(ctx, binary, "-test.short")
		cmd.Dir, cmd.Env = dirOf(pkg), append(os.Environ(), "PLANTED_SLIP="+strconv.Itoa(number))
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		_ = cmd.Run() // most slips make some test fail; only a panic matters
		return stderr.Bytes()
	}
	start := time.Now()
	if at := panicLine(run(0, 5*time.Minute), dirOf(pkg)); at.File != "" {
		return fmt.Errorf("the tests of %s panic with no slip, at %v", pkg.PkgPath, at)
	}
	limit := 3*time.Since(start) + 3*time.Second
	for i, s := range slips {
		panics[s.String()] = panicLine(run(i+1, limit), dirOf(pkg))
	}
	return nil
}

var (
	outOfRange = regexp.MustCompile(`(?m)^panic: runtime error: (index out of range|slice bounds out of range|makeslice|integer divide|negative shift)`)
	stackLine  = regexp.MustCompile(`(?m)^\t(.*\.go):(\d+)`)
)

// panicLine returns the line of the package in dir at which a failed check ended the program, if one did.
func panicLine(stderr []byte, dir string) line {
	if !outOfRange.Match(stderr) {
		return line{}
	}
	// The frames above the first panic are those of deferred calls.
	stack := stderr[max(bytes.LastIndex(stderr, []byte("\npanic(")), 0):]
	for _, m := range stackLine.FindAllSubmatch(stack, -1) {
		name := string(m[1])
		if filepath.Dir(name) == dir && !bytes.HasSuffix(m[1], []byte("_test.go")) {
			n, _ := strconv.Atoi(string(m[2]))
			return line{filepath.Base(name), n}
		}
		if filepath.Base(filepath.Dir(name)) != "runtime" {
			break
		}
	}
	return line{}
}
