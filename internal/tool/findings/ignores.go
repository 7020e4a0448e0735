package findings

// This file applies //ai:ignore.

import (
	"fmt"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

type ignores struct {
	fset   *token.FileSet
	all    []*annot.Ignore
	byLine map[fileLine][]*annot.Ignore
	wide   []*annot.Ignore // those for a whole function
	used   map[*annot.Ignore]bool
}

type fileLine struct {
	file *token.File
	line int
}

func newIgnores(fset *token.FileSet, all []*annot.Ignore) *ignores {
	ig := &ignores{fset: fset, all: all, byLine: map[fileLine][]*annot.Ignore{}, used: map[*annot.Ignore]bool{}}
	for _, ignore := range all {
		if ignore.Func != nil {
			ig.wide = append(ig.wide, ignore)
			continue
		}
		at := fileLine{fset.File(ignore.Pos), ignore.Line}
		ig.byLine[at] = append(ig.byLine[at], ignore)
	}
	return ig
}

// hide reports whether an ignore of one of the kinds covers pos, and counts that ignore as used.
func (ig *ignores) hide(pos token.Pos, kinds ...verdict.Kind) (hidden bool) {
	if len(ig.all) == 0 {
		return false
	}
	onLine := ig.byLine[fileLine{ig.fset.File(pos), ig.fset.PositionFor(pos, false).Line}]
	for _, ignore := range slices.Concat(onLine, ig.wide) {
		applies := ignore.Func == nil || covers(ignore.Func, pos)
		if applies && slices.Contains(kinds, verdict.Kind(ignore.Kind)) {
			ig.used[ignore], hidden = true, true
		}
	}
	return hidden
}

func (ig *ignores) unused() (diagnostics []analysis.Diagnostic) {
	for _, ignore := range ig.all {
		if ig.used[ignore] {
			continue
		}
		scope := "line"
		if ignore.Func != nil {
			scope = "function"
		}
		diagnostics = append(diagnostics, analysis.Diagnostic{
			Pos:      ignore.Pos,
			End:      ignore.End,
			Category: ignore.Kind,
			Message:  fmt.Sprintf("unused //ai:ignore: its %s has no open %s site", scope, ignore.Kind),
			SuggestedFixes: []analysis.SuggestedFix{{
				Message:   "Remove the //ai:ignore",
				TextEdits: []analysis.TextEdit{{Pos: ignore.Pos, End: ignore.End}},
			}},
		})
	}
	return diagnostics
}

// hideFinding reports whether an ignore covers a finding where it stands, or at its site.
func (ig *ignores) hideFinding(x finding) bool {
	kind := verdict.Kind(x.Category)
	atCall := x.call != nil && ig.hide(x.call.Pos(), kind, verdict.Call)
	atObligation := x.obligation != nil && ig.hide(x.obligation.Pos, kind)
	return atCall || atObligation || x.site != nil && ig.hide(x.site.Pos, kind)
}
