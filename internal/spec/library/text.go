package library

// This file says what a search in a string finds, given what earlier tests have found in it.

import (
	"fmt"
	"slices"
	"strings"
)

// A Search is what a function makes of the places where its second argument occurs in its first.
type Search uint8

const (
	NoSearch    Search = iota
	Tests              // whether there is one, where the function [Seek]s: strings.HasPrefix
	FindsIndex         // strings.LastIndex
	FindsPieces        // strings.Split
	Counts             // strings.Count
)

// A Text is what is known of the contents of a string.
type Text struct {
	prefix, suffix string
	pieces         []string
}

// Add notes that the string has a piece in it, at the place that seek says.
func (t *Text) Add(piece string, seek Seek) {
	if t.pieces = append(t.pieces, piece); seek == SeeksPrefix && len(piece) > len(t.prefix) {
		t.prefix = piece
	} else if seek == SeeksSuffix && len(piece) > len(t.suffix) {
		t.suffix = piece
	}
}

// Searching returns the description of the calls of f that look for needle in t, or nil if it says no more than f.
func (f *Func) Searching(t *Text, needle string) *Func {
	facts := f.searchFacts(t, needle)
	if len(facts) == 0 {
		return nil
	}
	sharper := *f
	sharper.Ensures = slices.Concat(f.Ensures, facts)
	return &sharper
}

func (f *Func) searchFacts(t *Text, needle string) (facts []string) {
	if needle == "" {
		return nil
	}
	count := 0
	for _, piece := range t.pieces {
		count = max(count, strings.Count(piece, needle))
	}
	text, result := f.Params[0], f.Results[0]
	addIf := func(informative bool, format string, args ...any) {
		if informative {
			facts = append(facts, fmt.Sprintf(format, args...))
		}
	}
	switch {
	case f.Search == FindsIndex: // after "[", the first "]" is not at 0
		first := firstFit(t.prefix, needle)
		addIf(count > 0, "%s >= 0", result)
		addIf(first > 0, "%s >= 0 => %[1]s >= %d", result, first)
	case f.Search == FindsPieces && len(f.Params) == 2:
		addIf(count > 0, "len(%s) >= %d", result, count+1)
	case f.Search == FindsPieces:
		addIf(count > 0, "%[1]s < 0 || %[1]s > %[2]d => len(%[3]s) > %[2]d", f.Params[2], count, result)
		addIf(count > 0, "0 <= %[1]s && %[1]s <= %[2]d => len(%[3]s) == %[1]s", f.Params[2], count, result)
	case f.Search == Counts:
		addIf(count > 0, "%s >= %d", result, count)
	case f.Seeks == SeeksSuffix: // "(" and ")" cannot overlap, but two quotes can
		addIf(t.prefix != "", "%s => len(%s) >= %d", result, text, shortestWith(t.prefix, needle))
	case f.Seeks == SeeksPrefix:
		addIf(t.suffix != "", "%s => len(%s) >= %d", result, text, shortestWith(needle, t.suffix))
	}
	return facts
}

// firstFit returns the least index at which needle can occur in a string that starts with prefix.
func firstFit(prefix, needle string) int {
	i := 0
	for !strings.HasPrefix(prefix[i:], needle) && !strings.HasPrefix(needle, prefix[i:]) {
		i++
	}
	return i
}

// shortestWith returns the least length of a string that has a prefix and a suffix.
func shortestWith(prefix, suffix string) int {
	overlap := min(len(prefix), len(suffix))
	for !strings.HasSuffix(prefix, suffix[:overlap]) {
		overlap--
	}
	return len(prefix) + len(suffix) - overlap
}
