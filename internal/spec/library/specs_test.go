package library_test

// This file reads the contracts as text, so that their tests do not rest on the loader.

import (
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"
)

// A spec is one //ai:spec block.
type spec struct {
	path, receiver, name string
	params, results      []string
	requires, ensures    []string
	fn                   *types.Func
}

// local returns F or T.M.
func (s *spec) local() string { return strings.TrimPrefix(s.receiver+"."+s.name, ".") }

func (s *spec) String() string { return s.path + "." + s.local() }

var specHeader = regexp.MustCompile(`^//ai:spec (?:\(\*?\w+\.(\w+)\)|\w+)\.(\w+)\(([^)]*)\)(?: \(([^)]*)\))?$`)

func parseSpecs(text string) (specs []*spec, err error) {
	first, rest, _ := strings.Cut(text, "\n")
	names := func(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }
	var last *spec
	for line := range strings.Lines(rest) {
		line = strings.TrimSpace(line)
		if m := specHeader.FindStringSubmatch(line); m != nil {
			last = &spec{path: strings.TrimPrefix(first, "package "), receiver: m[1], name: m[2], params: names(m[3]), results: names(m[4])}
			specs = append(specs, last)
		} else if cond, ok := strings.CutPrefix(line, "//ai:check requires "); ok && last != nil {
			last.requires = append(last.requires, cond)
		} else if cond, ok := strings.CutPrefix(line, "//ai:trust ensures "); ok && last != nil {
			last.ensures = append(last.ensures, cond)
		} else if line != "" && !strings.HasPrefix(line, "// ") {
			return nil, fmt.Errorf("no test understands the line %q", line)
		}
	}
	return specs, nil
}

// resolve finds the function of each spec.
func resolve(specs []*spec) error {
	var paths []string
	for _, s := range specs {
		paths = append(paths, s.path)
	}
	pkgs, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, paths...)
	if err != nil {
		return err
	}
	byPath := make(map[string]*types.Package)
	for _, p := range pkgs {
		byPath[p.PkgPath] = p.Types
	}
	for _, s := range specs {
		pkg := byPath[s.path]
		obj := pkg.Scope().Lookup(s.name)
		if recv := pkg.Scope().Lookup(s.receiver); recv != nil {
			obj, _, _ = types.LookupFieldOrMethod(recv.Type(), true, pkg, s.name)
		}
		if s.fn, _ = obj.(*types.Func); s.fn == nil {
			return fmt.Errorf("%s does not exist", s)
		}
	}
	return nil
}

var loadSpecs = sync.OnceValues(func() (all []*spec, err error) {
	files, _ := filepath.Glob("contracts/*.spec")
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		specs, err := parseSpecs(string(text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		all = append(all, specs...)
	}
	return all, resolve(all)
})

func allSpecs(t *testing.T) []*spec {
	t.Helper()
	specs, err := loadSpecs()
	if err != nil || len(specs) == 0 {
		t.Fatalf("read %d contracts: %v", len(specs), err)
	}
	return specs
}
