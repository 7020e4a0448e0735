package report

// This file prints diagnostics as go vet does.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/token"
	"io"
)

// WriteText prints a line for each diagnostic, and an indented one for each related position.
// Unless context is negative it adds their source, with that many lines around it.
func (list Diagnostics) WriteText(w io.Writer, read ReadFile, context int) error {
	var out bytes.Buffer
	src := newSources(read)
	write := func(note Note, indent string) {
		fmt.Fprintf(&out, "%s: %s%s\n", short(note.From), indent, note.Message)
		if context < 0 {
			return
		}
		lines := src.lines(note.From.Filename)
		for n := max(note.From.Line-context, 1); n <= min(note.To.Line+context, len(lines)); n++ {
			fmt.Fprintf(&out, "%d\t%s\n", n, lines[n-1])
		}
	}
	for _, d := range list {
		write(d.Note, "")
		for _, related := range d.Related {
			write(related, "\t")
		}
	}
	_, err := out.WriteTo(w)
	return err
}

func short(at token.Position) string {
	at.Filename = ShortName(at.Filename)
	return at.String()
}

// These types are go vet's JSON format, with the key "test" added.
type (
	vetDiagnostic struct {
		Category string `json:"category,omitempty"`
		vetNote
		Fixes   []vetFix  `json:"suggested_fixes,omitempty"`
		Related []vetNote `json:"related,omitempty"`
		Test    string    `json:"test,omitempty"`
	}
	vetNote struct {
		Posn    string `json:"posn"`
		End     string `json:"end"`
		Message string `json:"message"`
	}
	vetFix struct {
		Message string    `json:"message"`
		Edits   []vetEdit `json:"edits"`
	}
	vetEdit struct {
		Filename string `json:"filename"`
		Start    int    `json:"start"`
		End      int    `json:"end"`
		New      string `json:"new"`
	}
)

// WriteJSON prints the diagnostics by package and analyzer.
func (list Diagnostics) WriteJSON(w io.Writer) error {
	tree := make(map[string]map[string][]vetDiagnostic)
	for _, d := range list {
		out := vetDiagnostic{Category: d.Category, vetNote: d.vet(), Test: d.Test}
		for _, related := range d.Related {
			out.Related = append(out.Related, related.vet())
		}
		for _, fix := range d.Fixes {
			var edits []vetEdit
			for _, edit := range fix.Edits {
				edits = append(edits, vetEdit{edit.Start.File, edit.From, edit.To, edit.Text})
			}
			out.Fixes = append(out.Fixes, vetFix{fix.Title, edits})
		}
		if tree[d.PackageID] == nil {
			tree[d.PackageID] = make(map[string][]vetDiagnostic)
		}
		tree[d.PackageID][d.Analyzer] = append(tree[d.PackageID][d.Analyzer], out)
	}
	enc := json.NewEncoder(w)
	enc.SetIndent("", "\t")
	return enc.Encode(tree)
}

func (n Note) vet() vetNote { return vetNote{n.From.String(), n.To.String(), n.Message} }
