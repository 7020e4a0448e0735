package main

import (
	"os"
	"strings"
	"testing"
)

// TestFaultsFitTheSource notices a change to a rule sooner than a run with -plant would.
func TestFaultsFitTheSource(t *testing.T) {
	for _, fault := range faults {
		source, err := os.ReadFile("../../../../" + fault.File)
		if n := strings.Count(string(source), fault.Old); err != nil || n != 1 {
			t.Errorf("%s: %s has %q %d times (%v)", fault.Name, fault.File, fault.Old, n, err)
		}
	}
}
