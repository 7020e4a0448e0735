package report

// This file holds diagnostics as plain data, which can be cached, filtered and printed without their package.

import (
	"cmp"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/baseline"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

// A Diagnostic is an [analysis.Diagnostic] that no longer needs its file set.
type Diagnostic struct {
	Note
	PackageID string
	Analyzer  string
	Category  string
	Related   []Note
	Fixes     []Fix

	Entry    baseline.Entry // zero if no baseline can accept it
	Unproved bool           // nothing is known to fail
	Test     string         // a Go test file that shows the failure
}

// A Note is a message about a part of the source.
type Note struct {
	Span
	From, To token.Position // the span as go vet prints it, which follows //line comments
	Message  string
}

// A Fix has at least one edit.
type Fix struct {
	Title string
	Edits []Edit
}

// An Edit replaces a span, which runs between the byte offsets From and To.
type Edit struct {
	Span
	From, To int
	Text     string
}

// NewDiagnostic converts a diagnostic of the named analyzer about pkg.
func NewDiagnostic(pkg *driver.Package, analyzer string, d analysis.Diagnostic) Diagnostic {
	out := Diagnostic{Note: newNote(pkg, d.Pos, d.End, d.Message), PackageID: pkg.ID, Analyzer: analyzer, Category: d.Category}
	for _, related := range d.Related {
		if related.Pos.IsValid() {
			out.Related = append(out.Related, newNote(pkg, related.Pos, related.End, related.Message))
		}
	}
	for _, suggested := range d.SuggestedFixes {
		if fix, ok := newFix(pkg, suggested); ok {
			out.Fixes = append(out.Fixes, fix)
		}
	}
	return out
}

func newNote(pkg *driver.Package, pos, end token.Pos, message string) Note {
	return Note{spanOf(pkg, pos, end), pkg.Fset.Position(pos), pkg.Fset.Position(max(pos, end)), message}
}

// newFix refuses a fix to what cgo has generated, whose offsets mean nothing in the user's file.
func newFix(pkg *driver.Package, suggested analysis.SuggestedFix) (fix Fix, ok bool) {
	fix.Title = suggested.Message
	for _, edit := range suggested.TextEdits {
		file := pkg.Fset.File(edit.Pos)
		if !slices.Contains(pkg.GoFiles, file.Name()) {
			return fix, false
		}
		end := max(edit.Pos, edit.End)
		fix.Edits = append(fix.Edits, Edit{spanOf(pkg, edit.Pos, end), file.Offset(edit.Pos), file.Offset(end), string(edit.NewText)})
	}
	return fix, len(fix.Edits) > 0
}

// Diagnostics is a list of diagnostics.
type Diagnostics []Diagnostic

// Check analyses prog, and returns the diagnostics of the analyzers and any internal errors, sorted.
// If some packages do not compile, it returns those of the others.
func Check(prog *driver.Program, analyzers []*analysis.Analyzer) (Diagnostics, error) {
	if !slices.Contains(analyzers, findings.Analyzer) {
		analyzers = append(slices.Clip(analyzers), findings.Analyzer)
	}
	lists, err := driver.Collect(prog, analyzers, diagnosticsOf)
	return slices.Concat(lists...).Sorted(), err
}

func diagnosticsOf(pkg *driver.Package) (list Diagnostics) {
	type key struct {
		pos     token.Pos
		message string
	}
	details := make(map[key]findings.Diagnostic)
	for _, d := range driver.Result[*findings.Result](pkg, findings.Analyzer).Diagnostics {
		details[key{d.Pos, d.Message}] = d
	}
	for _, d := range pkg.Diagnostics {
		out, detail := NewDiagnostic(pkg, d.Analyzer.Name, d.Diagnostic), details[key{d.Pos, d.Message}]
		out.Entry, out.Unproved, out.Test = detail.Entry, detail.Unproved, detail.Test
		list = append(list, out)
	}
	return list
}

// Sorted returns the list in the order of the printed positions.
func (list Diagnostics) Sorted() Diagnostics {
	return slices.SortedStableFunc(slices.Values(list), func(a, b Diagnostic) int {
		return cmp.Or(driver.ComparePositions(a.From, b.From), cmp.Compare(a.PackageID, b.PackageID))
	})
}

// Without returns the diagnostics that a baseline does not accept.
func (list Diagnostics) Without(accepted baseline.Counts) (kept Diagnostics) {
	entries := make([]baseline.Entry, len(list))
	for i, d := range list {
		entries[i] = d.Entry
	}
	for i, twins := range accepted.Surplus(entries) {
		d := list[i]
		for _, twin := range twins {
			note := list[twin].Note
			note.Message = baseline.TwinNote
			d.Related = append(slices.Clip(d.Related), note)
		}
		kept = append(kept, d)
	}
	return kept
}

// Internal returns the diagnostics about aivet's own errors.
func (list Diagnostics) Internal() Diagnostics {
	return slices.DeleteFunc(slices.Clone(list), func(d Diagnostic) bool {
		return d.Category != findings.Internal && !strings.HasPrefix(d.Message, "internal error")
	})
}
