package instrument

// This file edits the text of a file without moving any line.

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// A text is a source file and the edits to be made to it.
type text struct {
	src    []byte
	offset func(token.Pos) int
	edits  []edit
}

// An edit replaces src[start:end]. Edits at one offset are ordered by phase, rank and order.
type edit struct {
	start, end int
	phase      phase
	rank       int
	order      int
	text       string
}

type phase uint8

const (
	closing phase = iota
	inserting
	opening
	replacing
)

// insert adds text at pos, after earlier insertions there.
func (t *text) insert(pos token.Pos, s string) {
	at := t.offset(pos)
	t.edits = append(t.edits, edit{at, at, inserting, 0, 0, s})
}

// wrap surrounds a range. Ranges nest, and of two equal ones the earlier is outside.
func (t *text) wrap(from, to token.Pos, before, after string) {
	start, end := t.offset(from), t.offset(to)
	t.edits = append(t.edits, edit{start, start, opening, -end, 0, before}, edit{end, end, closing, -start, -len(t.edits), after})
}

// replace puts s, and the line breaks of the old text, in place of a range that has no other edit.
func (t *text) replace(from, to token.Pos, s string) {
	start, end := t.offset(from), t.offset(to)
	breaks := strings.Repeat("\n", bytes.Count(t.src[start:end], []byte("\n")))
	t.edits = append(t.edits, edit{start, end, replacing, 0, 0, s + breaks})
}

// original returns the text of n before any edit.
func (t *text) original(n ast.Node) string { return string(t.src[t.offset(n.Pos()):t.offset(n.End())]) }

// patch returns the edits in order.
func (t *text) patch() *Patch {
	slices.SortStableFunc(t.edits, func(a, b edit) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.phase, b.phase), cmp.Compare(a.rank, b.rank), cmp.Compare(a.order, b.order))
	})
	p := &Patch{Source: t.src}
	for _, e := range t.edits {
		p.Edits = append(p.Edits, Edit{e.start, e.end, e.text, e.phase == closing})
	}
	return p
}
