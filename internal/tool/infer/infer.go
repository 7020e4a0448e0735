// Package infer proposes contracts: invariants of types and preconditions that prove open
// sites, and postconditions of exported functions.
//
// It guesses from what the analysis says is needed and known, and believes no
// guess until it has analysed the source again with that guess written in. All
// the functions of a package are tried side by side, one guess each at a time.
package infer

import (
	"cmp"
	"go/format"
	"maps"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aiflow"
)

var analyzers = []*analysis.Analyzer{aiflow.Analyzer}

// Contracts returns, by name, the new content of each file that gains a contract.
// The content of the roots' files is taken from sources.
//
// It stops only when the new content suggests no more, so a second run finds nothing.
func Contracts(prog *driver.Program, sources map[string][]byte) (map[string][]byte, error) {
	prog.Options.Detail = true // for the success patterns
	sources, edited := maps.Clone(sources), make(map[string][]byte)
	for {
		maps.Copy(sources, edited)
		prog.Edit(sources)
		drafts, err := draftAll(prog, sources)
		if err != nil {
			return nil, err
		}
		if err := checkCallers(prog, sources, drafts); err != nil {
			return nil, err
		}
		files := renderAll(drafts)
		if len(files) == 0 {
			return edited, nil
		}
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if edited[name], err = format.Source(files[name]); err != nil {
				return nil, err
			}
		}
	}
}

// draftAll proposes contracts for each root, from that package alone.
func draftAll(prog *driver.Program, sources map[string][]byte) ([]*draft, error) {
	var drafts []*draft
	var failure error
	err := prog.Analyze(analyzers, func(pkg *driver.Package) {
		d := newDraft(prog, pkg, sources)
		drafts, failure = append(drafts, d), cmp.Or(failure, d.propose())
	})
	return drafts, cmp.Or(err, failure)
}

func (d *draft) propose() error {
	for _, step := range []func() error{d.growInvariants, d.growPreconditions, d.settle, d.markNecessary, d.addPostconditions} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// renderAll returns the files that have new annotations.
func renderAll(drafts []*draft) map[string][]byte {
	files := make(map[string][]byte)
	for _, d := range drafts {
		maps.Copy(files, d.render((*function).contract, pack, false))
	}
	return files
}
