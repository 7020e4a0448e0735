package hosttest

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var packages = flag.String("packages", "bufio compress/flate encoding/binary regexp/syntax text/template/parse",
	"the standard packages that the TestStd tests analyse; std for all")

func withPackages(args ...string) []string { return slices.Concat(args, strings.Fields(*packages)) }

// A vetRun is what go vet made of the packages, from a cache with nothing of the tool's in it.
type vetRun struct {
	Findings []string
	Facts    map[string][sha256.Size]byte // by the unit's package and files
}

func coldVet(t *testing.T, env ...string) vetRun {
	tool := filepath.Join(t.TempDir(), "aivet")
	check(t, os.WriteFile(tool, []byte(read(t, build(t, "cmd/aivet"))+rand.Text()), 0o777)) // a new hash
	out := command{env: append(env, "AIVET_CACHE=off")}.exits(t, []int{0, 1}, "go", withPackages("vet", "-work", "-vettool="+tool, "-strict")...)
	first, out, _ := strings.Cut(out, "\n")
	work := strings.TrimPrefix(first, "WORK=")
	defer os.RemoveAll(work)
	if other := regexp.MustCompile(`(?m)^(\S+:\d+(:\d+)?: .*|# .*)\n`).ReplaceAllString(out, ""); other != "" {
		t.Fatalf("go vet printed more than diagnostics:\n%s", other)
	}

	run := vetRun{findingsIn(out), make(map[string][sha256.Size]byte)}
	for _, name := range glob(t, work, "*", "vet.cfg") {
		var unit struct{ ID, VetxOutput string }
		check(t, json.Unmarshal([]byte(read(t, name)), &unit))
		// The file holds a header, the types, whose positions may name the work directory, and the facts.
		data := []byte(read(t, unit.VetxOutput))
		run.Facts[unit.ID+" "+filepath.Base(filepath.Dir(name))] = sha256.Sum256(data[12+binary.LittleEndian.Uint32(data[4:]):])
	}
	return run
}

func TestStdDriversAgree(t *testing.T) {
	first, second := coldVet(t, "GOMAXPROCS=2"), coldVet(t, "GOMAXPROCS=5")
	if diff := cmp.Diff(first, second); diff != "" {
		t.Errorf("two runs of go vet differ:\n%s", diff)
	}
	alone := findingsIn(command{}.exits(t, []int{3}, build(t, "cmd/aivet"), withPackages("-strict")...))
	if diff := cmp.Diff(first.Findings, alone); diff != "" {
		t.Errorf("(-go vet +standalone):\n%s", diff)
	}
	t.Logf("%d diagnostics, and the facts of %d units", len(alone), len(first.Facts))
}

func TestStdReportIsRepeatable(t *testing.T) {
	report := func(aivet string, env ...string) []string {
		return strings.Split(command{env: append(env, "AIVET_CACHE=off")}.must(t, aivet, withPackages("report", "-json")...), "\n")
	}
	serial := report(build(t, "cmd/aivet"), "GOMAXPROCS=1")
	if diff := cmp.Diff(serial, report(build(t, "cmd/aivet", "-race"), "GOMAXPROCS=4")); diff != "" {
		t.Errorf("(-one thread +four, under the race detector):\n%s", diff)
	}
	t.Logf("%d sites", len(serial)-1)
}

func TestStdCacheChangesNoByte(t *testing.T) {
	report := func(cache string, patterns ...string) string {
		in := command{env: []string{"AIVET_CACHE=" + cache}}
		return in.must(t, build(t, "cmd/aivet"), slices.Concat([]string{"report", "-json", "-strict"}, patterns)...)
	}
	cache, patterns := t.TempDir(), strings.Fields(*packages)
	want := report("off", patterns...)
	report(cache, "fmt", "bufio") // so that the next run has some packages from the cache, and analyses others
	for _, state := range []string{"partly filled", "full"} {
		if diff := cmp.Diff(want, report(cache, patterns...)); diff != "" {
			t.Errorf("(-no cache +a %s one):\n%s", state, diff)
		}
	}
}

func TestStdForOtherTargets(t *testing.T) {
	for _, target := range []string{"GOARCH=386", "GOOS=windows"} {
		out := command{env: []string{target}}.must(t, build(t, "cmd/aivet"), withPackages("report", "-json")...)
		if crashes := regexp.MustCompile(`.*"reason":"internal error.*`).FindAllString(out, 3); crashes != nil || !strings.Contains(out, `"proved"`) {
			t.Errorf("%s: nothing is proved, or the analysis crashed: %q", target, crashes)
		}
	}
}
