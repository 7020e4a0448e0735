package aiflow_test

import (
	"fmt"
	"strings"
	"testing"
)

// TestInvariantLoops counts the loops whose every site is proved. TestVerdicts checks their twins.
func TestInvariantLoops(t *testing.T) {
	isProved := make(map[string]bool)
	for _, s := range analyze(t, "testdata", "", "./loops")[0].Verdicts().Sites {
		if s.Kind.IsNil() {
			continue
		}
		soFar, seen := isProved[s.Func.Name]
		isProved[s.Func.Name] = !s.Status.Open() && (soFar || !seen)
	}
	loops, provedLoops := 0, 0
	for name, ok := range isProved {
		if strings.HasSuffix(name, "Twin") {
			continue
		}
		if _, hasTwin := isProved[name+"Twin"]; !hasTwin {
			t.Errorf("%s has no twin", name)
		}
		if loops++; ok {
			provedLoops++
		}
	}
	checkQuoted(t, fmt.Sprintf("%d of %d loops", provedLoops, loops))
	if loops != 40 || provedLoops < 36 {
		t.Error("want at least 36 of 40")
	}
}
