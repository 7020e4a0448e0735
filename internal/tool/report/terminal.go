package report

// This file prints diagnostics for a person at a terminal:
//
//	sum.go:6:11: index i can be 0 when len(a) is 0: Sum(nil) panics
//	  6 |         sum += a[i]
//	    |                 ^^^
//	  5 |     for i := 0; i <= len(a); i++ {
//	    |                 ----------- the cause is here
//	    = fix: Change i <= len(a) to i < len(a)

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A style is the parameters of an ANSI escape sequence.
type style string

const (
	bold   style = "1"
	red    style = "1;31"
	yellow style = "1;33"
	blue   style = "1;34"
)

type terminal struct {
	bytes.Buffer
	sources sources
	colour  bool
	digits  int // of the line numbers in the margin
}

// WriteTerminal prints each diagnostic with its source line, and marks under the place.
func (list Diagnostics) WriteTerminal(w io.Writer, read ReadFile, colour bool) error {
	t := &terminal{sources: newSources(read), colour: colour}
	for i, d := range list {
		if i > 0 {
			t.WriteByte('\n')
		}
		t.diagnostic(d)
	}
	_, err := t.WriteTo(w)
	return err
}

func (t *terminal) paint(s style, text string) string {
	if !t.colour {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

func (t *terminal) diagnostic(d Diagnostic) {
	last := d.Start.Line
	for _, related := range d.Related {
		last = max(last, related.Start.Line)
	}
	t.digits = len(strconv.Itoa(last))
	mark := red
	if d.Unproved {
		mark = yellow
	}

	fmt.Fprintf(t, "%s %s\n", t.paint(mark, short(d.From)+":"), t.paint(bold, d.Message))
	t.excerpt(d.Span, mark, "^", "")
	file := d.Start.File
	for _, related := range d.Related {
		if related.Span == d.Span {
			t.row("", "=", related.Message)
			continue
		}
		if related.Start.File != file {
			file = related.Start.File
			t.row("", ":", short(related.From))
		}
		t.excerpt(related.Span, blue, "-", related.Message)
	}
	for _, fix := range d.Fixes {
		t.row("", "=", "fix: "+fix.Title)
	}
}

func (t *terminal) row(number, bar, text string) {
	fmt.Fprintf(t, "  %s %s\n", t.paint(blue, fmt.Sprintf("%*s %s", t.digits, number, bar)), text)
}

// excerpt prints the first line of a span, and a row of marks with a label under it.
func (t *terminal) excerpt(at Span, s style, mark, label string) {
	line := t.sources.line(at.Start)
	from, to := min(at.Start.Col-1, len(line)), len(line)
	if at.End.Line == at.Start.Line {
		to = max(from, min(at.End.Col-1, to))
	}
	before, marked, after := printable(line[:from]), printable(line[from:to]), printable(line[to:])

	const reach = 100 // a generated line may be of any length
	if runes := []rune(before); len(runes) > reach {
		before = "…" + string(runes[len(runes)-reach:])
	}
	if runes := []rune(marked); len(runes) > reach {
		marked, after = string(runes[:reach]), "…"
	} else if runes := []rune(after); len(runes) > reach {
		after = string(runes[:reach]) + "…"
	}
	t.row(strconv.Itoa(at.Start.Line), "|", before+marked+after)
	marks := strings.TrimSpace(strings.Repeat(mark, max(cells(marked), 1)) + " " + label)
	t.row("", "|", strings.Repeat(" ", cells(before))+t.paint(s, marks))
}

// printable expands tabs, and keeps source text from sending the terminal commands.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, strings.NewReplacer("\t", "    ", byteOrderMark, "").Replace(text))
}

// cells returns how many columns of a terminal text takes.
func cells(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
