package report

import (
	"go/token"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

// A diagnostic is an analysis.Diagnostic that no longer needs its file set.
type diagnostic struct {
	note
	category string
	unproved bool // nothing is known to fail
	related  []note
	fixes    []fix
}

// A note is some text about, or for, a part of the source.
type note struct {
	span
	text string
}

type fix struct {
	title string
	edits []note
}

func diagnostics(pkg *driver.Package, sites []*findings.Site) []diagnostic {
	type key struct {
		pos  token.Pos
		kind verdict.Kind
	}
	unknown := make(map[key]bool)
	for _, s := range sites {
		unknown[key{s.Pos, s.Kind}] = s.Status == verdict.Unknown
	}

	var list []diagnostic
	for _, d := range pkg.Diagnostics {
		kept := diagnostic{
			note:     note{spanOf(pkg, d.Pos, d.End), d.Message},
			category: d.Category,
			unproved: unknown[key{d.Pos, verdict.Kind(d.Category)}],
		}
		for _, related := range d.Related {
			if related.Pos.IsValid() {
				kept.related = append(kept.related, note{spanOf(pkg, related.Pos, related.End), related.Message})
			}
		}
		for _, suggested := range d.SuggestedFixes {
			f := fix{title: suggested.Message}
			for _, edit := range suggested.TextEdits {
				f.edits = append(f.edits, note{spanOf(pkg, edit.Pos, edit.End), string(edit.NewText)})
			}
			kept.fixes = append(kept.fixes, f)
		}
		list = append(list, kept)
	}
	return list
}
