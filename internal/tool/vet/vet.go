// Package vet makes aivet a tool of go vet.
//
// The go command runs its tool once for each package, or unit, and caches the output.
// The key does not say whether the unit was named by the user or is only a dependency,
// so what a unit prints in one role is replayed in the other. Hence:
//
//   - A unit of the user's own code reports in both roles.
//   - Any other unit puts no diagnostic in its output.
//   - Whatever else decides the output of a unit goes into the tool's version, which the key covers.
package vet

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/build"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes"
)

// IsRequest recognises the three requests that go vet makes of its tool.
func IsRequest(args []string) bool {
	last := args[len(args)-1]
	return last == "-flags" || strings.HasPrefix(last, "-V=") || isUnit(last)
}

func isUnit(arg string) bool {
	if !strings.HasSuffix(arg, ".cfg") {
		return false
	}
	info, err := os.Stat(arg)
	return err == nil && !info.IsDir()
}

// Serve answers one request. It may exit instead of returning.
func Serve(args []string) error {
	analyzers := passes.All
	switch last := args[len(args)-1]; {
	case last == "-V=full":
		return printVersion()
	case isUnit(last):
		unit, err := readUnit(last)
		if err != nil {
			return err
		}
		if unit.VetxOnly && !isOwn(unit) {
			if c := cache.FromEnv(); c != nil {
				return factsThrough(c, unit, args)
			}
		}
		if analyzers, err = prepare(unit, args); err != nil {
			return err
		}
	}
	options.RegisterHosted(flag.CommandLine)
	os.Args = append(os.Args[:1], args...)
	unitchecker.Main(analyzers...)
	return nil
}

// prepare returns the analyzers for a unit, and rewrites its file if a dependency is to report.
func prepare(unit *unitchecker.Config, args []string) ([]*analysis.Analyzer, error) {
	// The go command keeps the edits of -fix under a key of their own, and wants none for a dependency.
	edits := slices.Contains(args, "-fix") && !slices.Contains(args, "-diff")
	switch {
	case !unit.VetxOnly && isOwn(unit):
		return passes.All, nil
	case !unit.VetxOnly:
		return reportingAside(passes.All), nil
	case !isOwn(unit) || edits || hasTestVariant(unit):
		return factsOnly(passes.All), nil
	}
	unit.VetxOnly = false
	data, err := json.Marshal(unit)
	if err != nil {
		return nil, err
	}
	return passes.All, os.WriteFile(args[len(args)-1], data, 0o666)
}

func readUnit(name string) (*unitchecker.Config, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	unit := new(unitchecker.Config)
	if err := json.Unmarshal(data, unit); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return unit, nil
}

// isOwn reports whether a unit is in neither the standard library nor a module that is only required.
func isOwn(unit *unitchecker.Config) bool {
	// The go command of Go 1.26 fills in these fields, and not yet Module.
	if unit.ModulePath != "" && unit.ModulePath != "std" && unit.ModulePath != "cmd" {
		return unit.ModuleVersion == ""
	}
	rel, err := filepath.Rel(filepath.Join(build.Default.GOROOT, "src"), unit.Dir)
	return err != nil || !filepath.IsLocal(rel)
}

// factsOnly cuts the reporters off from their requirements. They keep their
// flags, but the unitchecker no longer runs them, nor their witness search, on
// a dependency whose diagnostics it would throw away.
func factsOnly(analyzers []*analysis.Analyzer) []*analysis.Analyzer {
	needed := driver.Schedule(analyzers, false)
	analyzers = slices.Clone(analyzers)
	for i, a := range analyzers {
		if !slices.Contains(needed, a) {
			idle := *a
			idle.Requires = nil
			analyzers[i] = &idle
		}
	}
	return analyzers
}

// reportingAside makes the analyzers print their diagnostics on standard error,
// which the go command shows, but neither caches nor counts as a failure.
func reportingAside(analyzers []*analysis.Analyzer) []*analysis.Analyzer {
	for _, a := range analyzers {
		run := a.Run // the analyzers require one another by address, so a copy would not do
		a.Run = func(pass *analysis.Pass) (any, error) {
			pass.Report = func(d analysis.Diagnostic) {
				fmt.Fprintf(os.Stderr, "%s: %s\n", pass.Fset.Position(d.Pos), d.Message)
			}
			return run(pass)
		}
	}
	return analyzers
}
