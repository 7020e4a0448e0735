package gocmd_test

// These tests run the real go command. Under go test -race, so do the programs that they build.

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/goproxytest"
	"github.com/rogpeppe/go-internal/gotooltest"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/go-aivet/aivet/internal/tool/cli"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"aivet": func() { os.Exit(cli.Main(os.Args[1:])) }})
}

func goflags() string {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return "-buildvcs=false -race"
	}
	return "-buildvcs=false"
}

func TestScripts(t *testing.T) {
	t.Parallel()
	proxy, err := goproxytest.NewServer("testdata/proxy", "")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(proxy.Close)
	params := testscript.Params{Dir: "testdata/script", Setup: func(env *testscript.Env) error {
		env.Vars = append(env.Vars, "GOFLAGS="+goflags(), "GOPROXY="+proxy.URL, "GONOSUMDB=*")
		return nil
	}}
	if err := gotooltest.Setup(&params); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, params)
}

// run returns all that a command prints. The command must succeed.
func run(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOFLAGS="+goflags())
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, out)
	}
	return string(out)
}

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// respelled returns a copy of the module in dir, with each Go file changed.
func respelled(t *testing.T, dir string, respell func(string) string) string {
	copied := t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	names, _ := filepath.Glob(filepath.Join(copied, "*", "*.go"))
	for _, name := range names {
		if err := os.WriteFile(name, []byte(respell(read(t, name))), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return copied
}

const forms = "testdata/forms"

func TestForms(t *testing.T) {
	t.Parallel()
	plain := run(t, forms, "go", "run", "./keep")
	windows := respelled(t, forms, func(s string) string { return "\ufeff" + strings.ReplaceAll(s, "\n", "\r\n") })
	for _, dir := range []string{forms, windows} {
		bin := t.TempDir()
		notes := run(t, dir, "aivet", "build", "-o", bin, "./...")
		if strings.Count(notes, "\n") != 1 || !strings.Contains(notes, "calls Small, which leads back to it") {
			t.Errorf("want one note, about Small; got:\n%s", notes)
		}
		if diff := cmp.Diff(plain, run(t, dir, filepath.Join(bin, "keep"))); diff != "" {
			t.Errorf("%s: the output changed (-plain +tested):\n%s", dir, diff)
		}
		got, golden := run(t, dir, filepath.Join(bin, "breach")), filepath.Join(forms, "breach", "want.txt")
		if *update {
			if err := os.WriteFile(golden, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if diff := cmp.Diff(read(t, golden), got); diff != "" {
			t.Errorf("%s: failures (-want +got):\n%s", dir, diff)
		}
	}
}

// TestFailuresQuoteTheirLines keeps -update from accepting a wrong position, or a breach that passes.
func TestFailuresQuoteTheirLines(t *testing.T) {
	failure := regexp.MustCompile(`^aivet: (\w+\.go):(\d+): (//ai:.*?) (or //ai:|failed: .* = |panicked \()`)
	for line := range strings.Lines(read(t, forms+"/breach/want.txt")) {
		if strings.HasPrefix(line, "a trust is not tested") {
			continue
		}
		m := failure.FindStringSubmatch(line)
		if m == nil {
			t.Fatalf("not a failure: %s", line)
		}
		number, _ := strconv.Atoi(m[2])
		if source := strings.Split(read(t, forms+"/lib/"+m[1]), "\n")[number-1]; !strings.HasSuffix(source, m[3]) {
			t.Errorf("%sthat line is %s", line, source)
		}
	}
}

// TestAuditKeepsBehaviour has every proved operation and inferred fact of these programs tested.
func TestAuditKeepsBehaviour(t *testing.T) {
	t.Parallel()
	for _, dir := range []string{forms + "/keep", forms + "/operations"} {
		var output, summary string
		for line := range strings.Lines(run(t, dir, "aivet", "run", "-audit", ".")) {
			if strings.HasPrefix(line, "aivet: ") {
				summary = line
			} else {
				output += line
			}
		}
		if diff := cmp.Diff(run(t, dir, "go", "run", "."), output); diff != "" {
			t.Errorf("%s: the output changed (-plain +audited):\n%s", dir, diff)
		}
		if !regexp.MustCompile(`audit: [1-9]\d* promises compiled in, \d+ exercised, 0 broken`).MatchString(summary) {
			t.Errorf("%s: the summary is %s", dir, summary)
		}
	}
}
