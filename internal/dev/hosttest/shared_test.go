package hosttest

import (
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// TestWorkersShareResultsThroughGOCACHEPROG has each worker start with empty caches of its own, as a new machine does.
func TestWorkersShareResultsThroughGOCACHEPROG(t *testing.T) {
	dir, aivet := example(t), build(t, "cmd/aivet")
	shared := "GOCACHEPROG=" + build(t, "internal/dev/hosttest/testdata/cacheprog") + " " + t.TempDir()
	worker := func(pattern string) (findings []string, analysed int) {
		in := command{dir, []string{shared, "GOCACHE=" + t.TempDir(), "AIVET_CACHE=" + t.TempDir()}}
		out := in.exits(t, []int{0, 1}, "go", "vet", "-x", "-vettool="+aivet, pattern)
		return findingsIn(out), len(regexp.MustCompile(`(?m)aivet .*vet\.cfg$`).FindAllString(out, -1))
	}
	_, first := worker("./pool")
	want, second := worker("./app")
	got, third := worker("./...")
	if first != 1 || second != 1 || third != 0 {
		t.Errorf("the workers analysed %d, %d and %d packages, want 1, 1 and 0", first, second, third)
	}
	if diff := cmp.Diff(want, got); diff != "" || len(got) != 4 {
		t.Errorf("got %q (-analysed +replayed):\n%s", got, diff)
	}
}
