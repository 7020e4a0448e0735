// Package library holds aivet's contracts for the standard library.
// Their format is described in contracts/README.md.
package library

import (
	"embed"
	"errors"
	"fmt"
	"go/types"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

//go:embed contracts
var contractFiles embed.FS

// Contract returns the built-in contract of a function, method or interface method, or nil.
// It is quick for a function that has none, and safe for concurrent use.
//
// Each call type-checks the contract anew, since a cache here would keep
// the types of finished packages alive.
func Contract(fn *types.Func) *annot.Contract {
	if fn.Pkg() == nil {
		return nil
	}
	load, ok := specFiles()[fn.Pkg().Path()]
	if !ok {
		return nil
	}
	fn = fn.Origin()
	spec, ok := load().byName[specName(fn)]
	if !ok {
		return nil
	}
	// A line that does not fit this version of Go is dropped. Check reports it to the tests.
	c, _ := spec.Check(fn)
	return c
}

// Packages returns the import paths that have built-in contracts, sorted.
func Packages() []string { return slices.Sorted(maps.Keys(specFiles())) }

// Check returns the built-in contracts of pkg, sorted by name, and all that is wrong with them.
func Check(pkg *types.Package) ([]*annot.Contract, error) {
	load, ok := specFiles()[pkg.Path()]
	if !ok {
		return nil, nil
	}
	file := load()
	var contracts []*annot.Contract
	errs := []error{file.err}
	for _, name := range slices.Sorted(maps.Keys(file.byName)) {
		fn, err := file.byName[name].Resolve(pkg)
		if err == nil {
			var c *annot.Contract
			if c, err = file.byName[name].Check(fn); c != nil {
				contracts = append(contracts, c)
			}
		}
		errs = append(errs, err)
	}
	return contracts, errors.Join(errs...)
}

// specName returns Func or T.Method.
func specName(fn *types.Func) string {
	recv := fn.Signature().Recv()
	if recv == nil {
		return fn.Name()
	}
	t := types.Unalias(recv.Type())
	if p, ok := t.(*types.Pointer); ok {
		t = types.Unalias(p.Elem())
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj().Name() + "." + fn.Name()
	}
	return ""
}

// A specFile holds the text of one package's specs.
type specFile struct {
	byName map[string]annot.Builtin
	err    error
}

// specFiles maps an import path to a function that splits its file on first use.
var specFiles = sync.OnceValue(func() map[string]func() specFile {
	files := map[string]func() specFile{}
	names, _ := fs.Glob(contractFiles, "contracts/*.spec") // the pattern is valid
	for _, name := range names {
		data, _ := contractFiles.ReadFile(name) // the file is embedded
		first, rest, _ := strings.Cut(string(data), "\n")
		path := strings.TrimSpace(strings.TrimPrefix(first, "package "))
		files[path] = sync.OnceValue(func() specFile { return splitSpecs(rest) })
	}
	return files
})

func splitSpecs(text string) specFile {
	file := specFile{byName: map[string]annot.Builtin{}}
	current := ""
	for line := range strings.Lines(text) {
		var err error
		switch line = strings.TrimSpace(line); {
		case strings.HasPrefix(line, "//ai:spec "):
			if current, err = (annot.Builtin{line}).Name(); file.byName[current] != nil {
				err = fmt.Errorf("%s: a second spec for %s", line, current)
			} else if err == nil {
				file.byName[current] = annot.Builtin{line}
			}
		case strings.HasPrefix(line, "//ai:") && current != "":
			file.byName[current] = append(file.byName[current], line)
		case strings.HasPrefix(line, "//ai:") || line != "" && !strings.HasPrefix(line, "//"):
			err = fmt.Errorf("%s: not part of a spec", line)
		}
		file.err = errors.Join(file.err, err)
	}
	return file
}
