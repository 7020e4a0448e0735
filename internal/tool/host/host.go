// Package host fits aivet's analyzers to the programs that cache their results: go vet, gopls and golangci-lint.
//
// None of them knows that aivet.baseline is an input. So each is given a stamp
// of the baselines, in some place that its cache keys do cover.
package host

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/baseline"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/passes"
)

// A Module is the module of a directory, or another of its workspace.
type Module struct{ Path, Dir string }

// MainModules lists the modules that the go command would work on in dir.
func MainModules(dir string) (modules []Module) {
	cmd := exec.Command("go", "list", "-m", "-f", "{{.Path}} {{.Dir}}")
	cmd.Dir = dir
	out, _ := cmd.Output() // if it fails, the host cannot load packages either, and says why
	for line := range strings.Lines(string(out)) {
		if path, dir, _ := strings.Cut(strings.TrimRight(line, "\r\n"), " "); dir != "" {
			modules = append(modules, Module{path, dir})
		}
	}
	return modules
}

// Stamp covers the paths of the modules and their baselines. It is the same in every checkout.
func Stamp(modules []Module) cache.Hash {
	var parts []string
	for _, m := range modules {
		content, err := os.ReadFile(filepath.Join(m.Dir, baseline.FileName))
		parts = append(parts, m.Path, string(content), fmt.Sprint(err == nil, os.IsNotExist(err)))
	}
	return cache.Sum(parts...)
}

// Analyzers returns aivet's analyzers for gopls or golangci-lint.
//
// Both key their results on the names of the analyzers, so one more has the stamp in its name.
// It has no facts, so a new baseline leaves the results for dependencies valid.
// It also repeats internal errors on standard error, where a host's log is kept.
func Analyzers(stamp string) []*analysis.Analyzer {
	return append(slices.Clone(passes.All), &analysis.Analyzer{
		Name:     "aistamp_" + stamp,
		Doc:      "make the host's cache follow aivet.baseline, and log internal errors",
		Requires: []*analysis.Analyzer{findings.Analyzer},
		Run: func(pass *analysis.Pass) (any, error) {
			for _, d := range pass.ResultOf[findings.Analyzer].(*findings.Result).Diagnostics {
				if d.Category == findings.Internal {
					fmt.Fprintf(os.Stderr, "aivet: %s: %s\n", pass.Fset.Position(d.Pos), d.Message)
				}
			}
			return nil, nil
		},
	})
}
