package fuzz

import (
	"fmt"
	"go/token"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

// facts saves the tests from each analysing the standard library.
var facts *cache.Cache

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "aivet-test-")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	facts = cache.Open(dir)
	m.Run()
}

// enter makes a module of an archive in testdata the current directory, and loads its packages.
func enter(t *testing.T, archive string, replacements ...string) Config {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", archive))
	if err != nil {
		t.Fatal(err)
	}
	_, files, _ := strings.Cut(string(content), "\n")
	t.Chdir(testmod.Write(t, strings.NewReplacer(replacements...).Replace(files)))
	prog, err := driver.Load(driver.Config{Cache: facts}, "./...")
	if err != nil {
		t.Fatal(err)
	}
	return Config{Program: prog, UseTests: true, Progress: func(Counts) {}, Found: func(token.Position) {}}
}

// markedLines returns those that end in "// fails", as file:line.
func markedLines(t *testing.T, names ...string) (lines []string) {
	for _, name := range names {
		content, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(string(content), "\n") {
			if strings.HasSuffix(line, "// fails") {
				lines = append(lines, fmt.Sprintf("%s:%d", name, i+1))
			}
		}
	}
	return lines
}

func listFiles(t *testing.T, dir string) []string {
	names, err := fs.Glob(os.DirFS(dir), "*")
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func TestRun(t *testing.T) {
	canary, temp := filepath.Join(t.TempDir(), "canary"), t.TempDir()
	if err := os.WriteFile(canary, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	cfg := enter(t, "slips.txtar", "CANARY", strconv.Quote(canary))
	t.Setenv("TMPDIR", temp)
	want, before := markedLines(t, "key.go", "p.go"), listFiles(t, ".")

	// The run ends when it has done all that is asked of it, however slow the machine.
	stop := make(chan struct{})
	finish := sync.OnceFunc(func() { close(stop) })
	cfg.Time, cfg.Progress = 4*time.Minute, func(n Counts) {
		if n.Failed >= len(want) && n.Stopped > 0 {
			finish()
		}
	}
	s, err := NewSession(cfg)
	if err != nil {
		t.Fatal(err)
	}
	result, err := s.Run(t.Context(), stop)
	if err != nil {
		t.Fatal(err)
	}

	var got []string
	messages := map[string]bool{}
	for _, f := range result.Findings {
		got, messages[f.Message] = append(got, fmt.Sprintf("%s:%d", filepath.Base(f.From.Filename), f.From.Line)), true
		t.Log(f.Message)
	}
	slices.Sort(got)
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), got); diff != "" {
		t.Errorf("lines reported (-want +got):\n%s", diff)
	}
	for _, message := range []string{
		`text[1]: index out of range [1] with length 1: p.Decode([]byte("#"), new(struct{N int})) panics`,
		`text[5]: index out of range [5] with length 5: p.Last("last:") panics`,
	} {
		if !messages[message] {
			t.Errorf("no finding has the message %s", message)
		}
	}
	if result.Stopped == 0 {
		t.Error("no input hung")
	}
	if diff := cmp.Diff([]LeftOut{{"p.Clean", "os.Remove changes files (in p.remove)"}}, result.LeftOut); diff != "" {
		t.Errorf("left out (-want +got):\n%s", diff)
	}
	if _, err := os.Stat(canary); err != nil {
		t.Errorf("the function that deletes a file was called: %v", err)
	}
	if left, now := listFiles(t, temp), listFiles(t, "."); left != nil || !slices.Equal(before, now) {
		t.Errorf("the run left %q among the temporary files, and %q in the module", left, now)
	}
}

// TestHazards runs none of the code.
func TestHazards(t *testing.T) {
	s, err := NewSession(enter(t, "hazards.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	p, leftOut, err := makePlan(s.src, s.table, s.src.plain["example.com/m"])
	if err != nil {
		t.Fatal(err)
	}
	var called []string
	for _, o := range p.usedOps {
		if o.fn != nil {
			called = append(called, o.fn.Name())
		}
	}
	slices.Sort(called)
	if diff := cmp.Diff([]string{"SafeParse", "SafeRead", "SafeTable"}, called); diff != "" {
		t.Errorf("called (-want +got):\n%s", diff)
	}
	for _, want := range []LeftOut{
		{"p.Process", "os.StartProcess starts a process (in p.Process)"},
		{"(*p.Doc).Save", "os.Remove changes files (in p.remove)"},
		{"(*p.Conn).Send", "no safe way is known to make a *p.Conn"},
	} {
		if !slices.Contains(leftOut, want) {
			t.Errorf("%q is not among %q", want, leftOut)
		}
	}

	p, leftOut, err = makePlan(s.src, s.table, s.src.plain["example.com/m/hot"])
	want := []LeftOut{{"package example.com/m/hot", "during initialisation, os.Mkdir changes files (in hot.init$1)"}}
	if p != nil || err != nil || !slices.Equal(leftOut, want) {
		t.Errorf("got a plan: %t, left out %q, error %v; want only %q", p != nil, leftOut, err, want)
	}
}
