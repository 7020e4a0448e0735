package library

// This file compiles the text of each contract into the program in testdata/trial,
// which calls the real function on random arguments.

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestContractsHold(t *testing.T) {
	var wrong []*spec
	for _, text := range wrongSpecs {
		wrong = append(wrong, specsOf(t, "strings", parse(text))...)
	}
	specs := slices.DeleteFunc(allSpecs(t), func(s *spec) bool { return len(s.Requires)+len(s.Ensures)+len(s.constants) == 0 })
	source := &trialWriter{imports: map[string]string{}}
	for _, s := range slices.Concat(wrong, specs) {
		source.contract(s)
	}
	for _, v := range describedVars(t) {
		source.variable(v)
	}
	outcomes := runTrials(t, source)
	for _, outcome := range outcomes[len(wrong):] {
		if !strings.HasSuffix(outcome, "\tok") {
			t.Error(outcome)
		}
	}
	for i, want := range wrongOutcomes {
		if got := outcomes[i]; !strings.Contains(got, want) {
			t.Errorf("a wrong contract got %q, want %q", got, want)
		}
	}
}

// Each of these is wrong in another way, to show that the trials notice.
var wrongSpecs = []string{
	"func Index (s, sub) (i) \n ensures i < len(s)",
	"func Repeat (s, count) (t) \n requires count >= 1",
	"func Repeat (s, count) (t) \n requires count >= -1",
	"func Count (s, sub) (n) \n ensures n < 0 => len(s) == 0",
	"func Clone (s) (t) \n ensures false",
}

var wrongOutcomes = []string{"does not ensure", "but returns", "panics within", "no call exercised", "should never return"}

// runTrials returns a line for each trial.
func runTrials(t *testing.T, source *trialWriter) []string {
	dir := t.TempDir()
	run := func(name string, args ...string) string {
		t.Helper()
		var stderr strings.Builder
		cmd := exec.Command(name, args...)
		cmd.Dir, cmd.Stderr = dir, &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
		}
		return strings.TrimSpace(string(out))
	}
	write := func(name string, data []byte) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}

	// Only a package that seems to lie in GOROOT may import the internal ones.
	home := filepath.Join(run("go", "env", "GOROOT"), "src", "contracttrial")
	if strings.HasPrefix(home, run("go", "env", "GOMODCACHE")) {
		t.Skip("the go command refuses overlays on a toolchain in the module cache")
	}
	sources, _ := filepath.Abs("testdata/trial")
	files, _ := filepath.Glob(filepath.Join(sources, "*.go"))
	replace := make(map[string]string)
	for _, file := range append(files, write("contracts.go", source.file())) {
		replace[filepath.Join(home, filepath.Base(file))] = file
	}
	overlay, _ := json.Marshal(map[string]map[string]string{"Replace": replace})
	exe := filepath.Join(dir, "trial.exe")
	run("go", "build", "-overlay", write("overlay.json", overlay), "-o", exe, "contracttrial")
	outcomes := strings.Split(run(exe), "\n")
	if len(outcomes) != source.trials {
		t.Fatalf("%d outcomes for %d contracts", len(outcomes), source.trials)
	}
	return outcomes
}
