package aiflow_test

import (
	"testing"

	"github.com/go-aivet/aivet/internal/dev/oracle"
	"github.com/go-aivet/aivet/internal/dev/randprog"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// TestRandomPrograms is a small part of what internal/dev/cmd/randcheck does.
func TestRandomPrograms(t *testing.T) {
	dir := t.TempDir()
	if err := randprog.Write(dir, randprog.Generate(1, 100), randprog.Generate(3, 300)); err != nil {
		t.Fatal(err)
	}
	pkgs := analyze(t, dir, "-strict -nil -convert", "./...")
	failures := run(t, oracle.Config{Dir: dir, Calls: 100}, pkgs)
	var sites, provedSites int
	for _, pkg := range pkgs {
		for _, s := range pkg.Verdicts().Sites {
			if sites++; s.Status == verdict.Proved {
				provedSites++
			}
		}
	}
	if provedSites < sites/10 || len(failures) < sites/10 {
		t.Errorf("of %d sites, %d are proved and %d fail: too few to show anything", sites, provedSites, len(failures))
	}
}
