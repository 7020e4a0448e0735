package annot

// This file holds positioned text, and the problems that point into it.

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/analysis"
)

// A span is a piece of a comment.
type span struct {
	text string
	pos  token.Pos
}

func (s span) Pos() token.Pos { return s.pos }
func (s span) End() token.Pos { return s.pos + token.Pos(len(s.text)) }

func (s span) from(i int) span { return span{s.text[i:], s.pos + token.Pos(i)} }
func (s span) to(i int) span   { return span{s.text[:i], s.pos} }

// of returns the part of s that n was parsed from.
func (s span) of(n ast.Node) span { return s.to(int(n.End() - s.pos)).from(int(n.Pos() - s.pos)) }

func (s span) trim() span {
	s = s.from(len(s.text) - len(strings.TrimLeftFunc(s.text, unicode.IsSpace)))
	return span{strings.TrimRightFunc(s.text, unicode.IsSpace), s.pos}
}

// word splits s after the name that it starts with, if any.
func (s span) word() (word, rest span) { return s.cut(func(r rune) bool { return !inName(r) }) }

// field splits s at its first space.
func (s span) field() (field, rest span) { return s.cut(unicode.IsSpace) }

func (s span) cut(stop func(rune) bool) (before, after span) {
	i := strings.IndexFunc(s.text, stop)
	if i < 0 {
		i = len(s.text)
	}
	return s.to(i), s.from(i).trim()
}

func inName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// A problem is the reason why a line is dropped.
type problem analysis.Diagnostic

func problemAt(at analysis.Range, format string, args ...any) *problem {
	return &problem{Pos: at.Pos(), End: at.End(), Category: "annotation", Message: fmt.Sprintf(format, args...)}
}

// replacing adds the fix that writes text in place of old.
func (p *problem) replacing(old analysis.Range, text string) *problem {
	return p.fixedBy("Write "+strings.TrimSpace(text), edit(old, text))
}

func (p *problem) fixedBy(title string, edits ...analysis.TextEdit) *problem {
	p.SuggestedFixes = []analysis.SuggestedFix{{Message: title, TextEdits: edits}}
	return p
}

func edit(old analysis.Range, text string) analysis.TextEdit {
	return analysis.TextEdit{Pos: old.Pos(), End: old.End(), NewText: []byte(text)}
}

// edited returns s after edits, which are in order.
func (s span) edited(edits []analysis.TextEdit) span {
	for _, e := range slices.Backward(edits) {
		s.text = s.text[:e.Pos-s.pos] + string(e.NewText) + s.text[e.End-s.pos:]
	}
	return s
}
