package report

// This file applies suggested fixes.

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"maps"
	"slices"
)

// A Change is the content of a file before and after its fixes.
type Change struct {
	File          string
	Before, After []byte
}

// ApplyFixes works out the effect of each diagnostic's first fix, by file name. It leaves
// generated files alone, and counts the fixes that it skips because they overlap an earlier one.
func (list Diagnostics) ApplyFixes(read ReadFile) (changes []Change, skipped int, err error) {
	edits := make(map[string][]Edit)
	for _, d := range list {
		if len(d.Fixes) == 0 {
			continue
		}
		file := d.Fixes[0].Edits[0].Start.File // no fix of ours spans files
		if merged, ok := merge(edits[file], d.Fixes[0].Edits); ok {
			edits[file] = merged
		} else {
			skipped++
		}
	}
	for _, file := range slices.Sorted(maps.Keys(edits)) {
		before, err := read(file)
		if err != nil {
			return nil, 0, err
		}
		if isGenerated(before) {
			continue
		}
		after, err := apply(before, edits[file])
		if err != nil {
			return nil, 0, fmt.Errorf("%s: cannot apply the fixes: %w", file, err)
		}
		changes = append(changes, Change{file, before, after})
	}
	return changes, skipped, nil
}

// merge adds all the edits of a fix, or none. One that is there already, as when a guard serves two sites, is no conflict.
func merge(edits, fix []Edit) ([]Edit, bool) {
	for _, edit := range fix {
		overlaps := func(other Edit) bool { return edit.From == other.From || edit.From < other.To && other.From < edit.To }
		switch {
		case slices.Contains(edits, edit):
		case slices.ContainsFunc(edits, overlaps):
			return nil, false
		default:
			edits = append(slices.Clip(edits), edit)
		}
	}
	return edits, true
}

// apply returns src with the edits made, as gofmt would print it, but with its own line ends.
func apply(src []byte, edits []Edit) ([]byte, error) {
	var out []byte
	done := 0
	for _, edit := range slices.SortedFunc(slices.Values(edits), func(a, b Edit) int { return cmp.Compare(a.From, b.From) }) {
		if edit.To > len(src) {
			return nil, fmt.Errorf("the file has changed")
		}
		out, done = append(append(out, src[done:edit.From]...), edit.Text...), edit.To
	}
	out, err := format.Source(append(out, src[done:]...))
	if bytes.Contains(src, []byte("\r\n")) {
		out = bytes.ReplaceAll(out, []byte("\n"), []byte("\r\n"))
	}
	return out, err
}

func isGenerated(src []byte) bool {
	file, err := parser.ParseFile(token.NewFileSet(), "", src, parser.PackageClauseOnly|parser.ParseComments)
	return err == nil && ast.IsGenerated(file)
}
