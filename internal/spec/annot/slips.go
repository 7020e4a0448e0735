package annot

// This file guesses the word that was meant. A guess is shown as a hint. It becomes a
// fix, which aivet -fix applies unseen, only if the word can mean nothing else:
// "nostrict" is near "strict", and "minLen" near "maxLen", but neither is a slip for it.

import (
	"slices"
	"strings"
	"unicode"
)

// suggestingKeyword adds a hint and a fix if word is a slip for one of the language's own words.
func (p *problem) suggestingKeyword(word span, keywords []string) *problem {
	if meant := meantKeyword(word.text, keywords); meant != "" {
		p.Message += "; did you mean " + meant + "?"
		p.replacing(word, meant)
	}
	return p
}

// meantKeyword accepts slips within a keyword and other endings, but no word that has it as a part.
func meantKeyword(word string, keywords []string) string {
	meant, word := closest(word, keywords), strings.ToLower(word)
	if meant == "" || strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return ""
	}
	if ending, ok := strings.CutPrefix(word, meant); ok && !slices.Contains([]string{"", "s", "d", "ed", meant[len(meant)-1:]}, ending) {
		return ""
	}
	if word[0] != meant[0] && !isTypingSlip(word, meant) {
		return ""
	}
	return meant
}

// suggestingName adds a hint if word is near one of the user's names, and a fix if it is a typing slip.
func (p *problem) suggestingName(word span, names []string) *problem {
	if meant := closest(word.text, names); meant != "" {
		if p.Message += "; did you mean " + meant + "?"; isTypingSlip(word.text, meant) {
			p.replacing(word, meant)
		}
	}
	return p
}

// isTypingSlip reports whether a and b differ only in case, in the order of two
// neighbouring letters, or in one letter that is missing from the inside of either.
func isTypingSlip(a, b string) bool {
	a, b = strings.ToLower(a), strings.ToLower(b)
	if len(a) < len(b) {
		a, b = b, a
	}
	i := 0
	for i < len(b) && a[i] == b[i] {
		i++
	}
	isLetter := func(c byte) bool { return 'a' <= c && c <= 'z' }
	switch {
	case i+1 >= len(a) || !isLetter(a[i]):
		return a == b
	case len(a) == len(b):
		return isLetter(b[i]) && a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
	}
	return i > 0 && a[i+1:] == b[i:]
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
