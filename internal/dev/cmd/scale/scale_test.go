//go:build unix

package main

import (
	"path/filepath"
	"testing"
)

// TestShapes checks the verdicts at a small size, and leaves the cost to the command.
func TestShapes(t *testing.T) {
	dir := t.TempDir()
	if err := build(dir, "cmd/aivet"); err != nil {
		t.Fatal(err)
	}
	for _, s := range shapes {
		module, source := filepath.Join(dir, s.name), s.source(min(s.size/2, 50))
		if err := writeModule(module, source, 1); err != nil {
			t.Fatal(err)
		}
		hasTooManyVariables := s.name == "variables" // even at this size, and its open sites must say so
		if got, err := count(module, filepath.Join(dir, "aivet"), source); err != nil || got.proved == 0 || (got.limited > 0) != hasTooManyVariables {
			t.Errorf("%s: sites are %+v, and the error is %v", s.name, got, err)
		}
	}
}
