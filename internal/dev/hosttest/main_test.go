package hosttest

import (
	"bytes"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// root is the top of the repository, and bin is where the programs are built.
var root, bin string

func TestMain(m *testing.M) {
	var err error
	if root, err = filepath.Abs("../../.."); err != nil {
		log.Fatal(err)
	}
	if bin, err = os.MkdirTemp("", "aivet-hosts"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(bin)
	os.Setenv("AIVET_CACHE", filepath.Join(bin, "aivet-cache"))
	m.Run()
}

// build returns the program whose source is in the given directory of the repository.
func build(t testing.TB, dir string, flags ...string) string {
	t.Helper()
	program := filepath.Join(bin, strings.Join(flags, "")+filepath.Base(dir))
	if _, err := os.Stat(program); err != nil {
		command{dir: filepath.Join(root, dir)}.must(t, "go", slices.Concat([]string{"build", "-o", program}, flags)...)
	}
	return program
}

// A command is where, and with which extra variables, to run a program.
type command struct {
	dir string
	env []string
}

func (c command) prepare(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = c.dir
	cmd.Env = append(cmd.Environ(), c.env...)
	return cmd
}

// exits runs a program that must exit with one of the given codes, and returns all that it printed.
func (c command) exits(t testing.TB, codes []int, program string, args ...string) string {
	t.Helper()
	cmd := c.prepare(program, args...)
	out, err := cmd.CombinedOutput()
	if !slices.Contains(codes, cmd.ProcessState.ExitCode()) {
		t.Fatalf("%s: got %v, want an exit code in %v\n%s", cmd, err, codes, out)
	}
	return string(out)
}

// must runs a program that must succeed, and returns its standard output.
func (c command) must(t testing.TB, program string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := c.prepare(program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &stderr)
	}
	return string(out)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(data)
}

func glob(t testing.TB, pattern ...string) []string {
	t.Helper()
	names, err := filepath.Glob(filepath.Join(pattern...))
	check(t, err)
	return names
}

func goroot(t testing.TB) string { return strings.TrimSpace(command{}.must(t, "go", "env", "GOROOT")) }
