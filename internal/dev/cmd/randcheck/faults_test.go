package main

import "testing"

// TestFaultsFitTheSource notices a change to a rule sooner than a run with -plant would.
func TestFaultsFitTheSource(t *testing.T) {
	for _, fault := range faults {
		if _, err := fault.Apply("../../../.."); err != nil {
			t.Errorf("%s: %v", fault.Name, err)
		}
	}
}
