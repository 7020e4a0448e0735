package vet

// This file works out the tool's version, and relies on what that covers.

import (
	"fmt"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/host"
)

// printVersion gives the go command a hash of the executable, of which modules are
// the user's own, of their baselines, and of which of their packages have internal tests.
func printVersion() error {
	executable, err := cache.Build()
	if err != nil {
		return err
	}
	modules := host.MainModules("")
	parts := []string{executable.String(), host.Stamp(modules).String()}
	for _, m := range modules {
		parts = append(parts, testedPackages(m)...)
	}
	_, err = fmt.Printf("aivet version devel buildID=%s\n", cache.Sum(parts...))
	return err
}

// hasTestVariant reports whether go vet, given this package by name, would run on another unit: the one
// that includes its internal tests. To report in both would print each finding twice.
//
// Once the last such test is deleted this unit is the one to report, though its own key is
// unchanged. So the answer may be yes only for a package that the version covers.
func hasTestVariant(unit *unitchecker.Config) bool {
	importPath, _, _ := strings.Cut(unit.ImportPath, " ")
	below, inModule := strings.CutPrefix(importPath, unit.ModulePath)
	if unit.ModulePath == "" || !inModule || slices.ContainsFunc(strings.Split(below, "/"), isPassedOver) {
		return false
	}
	return slices.ContainsFunc(internalTests(unit.Dir), func(name string) bool {
		return !slices.Contains(unit.GoFiles, name) && !slices.Contains(unit.IgnoredFiles, name)
	})
}

// testedPackages returns the import paths of a module's packages that have internal tests.
func testedPackages(m host.Module) (paths []string) {
	fs.WalkDir(os.DirFS(m.Dir), ".", func(rel string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return nil // the go command cannot read it either
		}
		dir := filepath.Join(m.Dir, rel)
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); rel != "." && (err == nil || isPassedOver(entry.Name())) {
			return fs.SkipDir
		}
		if len(internalTests(dir)) > 0 {
			paths = append(paths, path.Join(m.Path, rel))
		}
		return nil
	})
	return paths
}

// isPassedOver reports whether a directory is of a kind that seldom holds packages of the module, and may be vast.
func isPassedOver(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") || name == "testdata" || name == "vendor" || name == "node_modules"
}

// internalTests lists the test files in dir that need no build tag, and belong to the package itself.
func internalTests(dir string) (names []string) {
	entries, _ := os.ReadDir(dir) // with none, the unit reports
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), "_test.go") {
			continue
		}
		if match, _ := build.Default.MatchFile(dir, entry.Name()); !match {
			continue
		}
		name := filepath.Join(dir, entry.Name())
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.PackageClauseOnly)
		if err == nil && !strings.HasSuffix(file.Name.Name, "_test") {
			names = append(names, name)
		}
	}
	return names
}
