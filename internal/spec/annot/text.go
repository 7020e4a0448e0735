package annot

// This file holds positioned text, and the problems that point into it.

import (
	"fmt"
	"go/ast"
	"go/token"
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

// suggesting adds a hint and a fix if word looks like a slip for one of the candidates.
func (p *problem) suggesting(word span, candidates []string) *problem {
	if best := closest(word.text, candidates); best != "" {
		p.Message += "; did you mean " + best + "?"
		p.replacing(word, best)
	}
	return p
}

func edit(old analysis.Range, text string) analysis.TextEdit {
	return analysis.TextEdit{Pos: old.Pos(), End: old.End(), NewText: []byte(text)}
}

// closest returns the one candidate that is nearest to word, if it is near enough to be a slip.
func closest(word string, candidates []string) string {
	best, least := "", min(len(word)/3, 2)+1
	for _, c := range candidates {
		if len(c) > len(word)+2 || len(word) > len(c)+2 || c == word || c == best {
			continue
		}
		if d := distance(strings.ToLower(word), strings.ToLower(c)); d < least {
			best, least = c, d
		} else if d == least {
			best = ""
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps that turn a into b.
func distance(a, b string) int {
	var older, old []int
	for i := range len(a) + 1 {
		row := make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = old[j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				row[j] = 1 + min(older[j-2], old[j], row[j-1])
			default:
				row[j] = 1 + min(old[j-1], old[j], row[j-1])
			}
		}
		older, old = old, row
	}
	return old[len(b)]
}
