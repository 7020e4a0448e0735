package cli

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes"
)

// calledByVet recognises the three requests that go vet makes of its tool.
func calledByVet(args []string) bool {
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

// vet serves one request of go vet. It returns only on an error.
func vet(args []string) error {
	analyzers := passes.All
	if name := args[len(args)-1]; isUnit(name) {
		unit, err := readUnit(name)
		if err != nil {
			return err
		}
		switch {
		case unit.VetxOnly && sharesKeyWithRoot(unit) && !slices.Contains(args, "-fix"):
			unit.VetxOnly = false
			if err := writeUnit(name, unit); err != nil {
				return err
			}
		case unit.VetxOnly:
			analyzers = factsOnly(analyzers)
		}
	}
	addAnalysisFlags(flag.CommandLine)
	os.Args = append(os.Args[:1], args...)
	unitchecker.Main(analyzers...)
	return nil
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

func writeUnit(name string, unit *unitchecker.Config) error {
	data, err := json.Marshal(unit)
	if err != nil {
		return err
	}
	return os.WriteFile(name, data, 0o666)
}

// sharesKeyWithRoot reports whether a later "go vet" of one of the user's own
// packages would be answered from the cache entry of this unit.
//
// The go command leaves VetxOnly out of its cache key, so a package that was
// first seen as a dependency would pass in silence ever after. Such a unit must
// report. But a package with internal tests is vetted along with them, under
// another key, and reporting here too would print each finding twice.
func sharesKeyWithRoot(unit *unitchecker.Config) bool {
	return inMainModule(unit) && !omitsInternalTests(unit)
}

func inMainModule(unit *unitchecker.Config) bool {
	// The go command of Go 1.26 fills in these fields, and not yet Module.
	return unit.ModulePath != "" && unit.ModuleVersion == ""
}

func omitsInternalTests(unit *unitchecker.Config) bool {
	entries, _ := os.ReadDir(unit.Dir) // if in doubt, report
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(unit.Dir, entry.Name())
		if !strings.HasSuffix(name, "_test.go") || name[0] == '_' || name[0] == '.' ||
			slices.Contains(unit.GoFiles, path) || slices.Contains(unit.IgnoredFiles, path) {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly)
		if err == nil && !strings.HasSuffix(file.Name.Name, "_test") {
			return true
		}
	}
	return false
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
