// Package known picks, from all the facts that hold at a place, those that are worth a reader's time.
package known

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// Relevant returns the few facts that bear most on some conditions. It prefers those that speak only of what
// these mention: for i < len(a), it takes i <= len(a) before i <= n, and never 0 <= n.
func Relevant(known []verdict.Fact, needs []string) []verdict.Fact {
	const limit = 4
	goal := strings.Join(needs, " && ")
	var direct, indirect []verdict.Fact
	for _, fact := range Informative(known) {
		mentioned := 0
		for _, term := range fact.Terms {
			if goal == "" || mentions(goal, strings.TrimSuffix(term.Expr, " != nil")) {
				mentioned++
			}
		}
		if mentioned == len(fact.Terms) {
			direct = append(direct, fact)
		} else if mentioned > 0 {
			indirect = append(indirect, fact)
		}
	}
	// A direct fact may go only for other direct ones, since the limit may cut off the rest.
	direct = Essential(direct)
	indirect = slices.DeleteFunc(Essential(indirect), func(f verdict.Fact) bool { return implies(direct, f) })
	facts := append(direct, indirect...)
	return facts[:min(len(facts), limit)]
}

// About returns the informative facts that speak of an expression.
func About(facts []verdict.Fact, expr string) []verdict.Fact {
	return Essential(slices.DeleteFunc(slices.Clone(facts), func(f verdict.Fact) bool {
		return !slices.ContainsFunc(f.Terms, func(t verdict.Term) bool { return mentions(t.Expr, expr) })
	}))
}

// mentions reports whether expr stands in text, and not only as a part of a longer name: i is not in q.i or in min.
func mentions(text, expr string) bool {
	text, expr = strings.ReplaceAll(text, " ", ""), strings.ReplaceAll(expr, " ", "")
	for at := range len(text) {
		if rest, ok := strings.CutPrefix(text[at:], expr); ok {
			before, _ := utf8.DecodeLastRuneInString(text[:at])
			after, _ := utf8.DecodeRuneInString(rest)
			if before != '.' && !inName(before) && !inName(after) {
				return true
			}
		}
	}
	return false
}

func inName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// Informative returns the facts less those that go without saying, and less repetitions.
func Informative(facts []verdict.Fact) (kept []verdict.Fact) {
	seen := make(map[string]bool)
	for _, fact := range facts {
		if text := fact.String(); !seen[text] && !IsConstant(text) && !isEvident(fact) {
			seen[text], kept = true, append(kept, fact)
		}
	}
	return kept
}

// IsConstant reports whether a condition has only numbers in it, as 0 > 0 has.
func IsConstant(cond string) bool { return strings.Trim(cond, "0123456789 +-*/%()<>=!") == "" }

// isEvident reports whether a fact only restates its own expressions: len("a") == 1, or n == (n-1) + 1.
func isEvident(f verdict.Fact) bool {
	if f.Rel != verdict.Equal {
		return false
	}
	offsets := func(a, b verdict.Term) bool {
		rest, ok := strings.CutPrefix(a.Expr, b.Expr+" ")
		return ok && strings.Trim(rest, "+- 0123456789") == ""
	}
	switch t := f.Terms; len(t) {
	case 1:
		return strings.HasPrefix(t[0].Expr, `len("`)
	case 2:
		return offsets(t[0], t[1]) || offsets(t[1], t[0])
	}
	return false
}

// IsBound reports whether a fact compares one value with a constant or with another value.
func IsBound(f verdict.Fact) bool {
	scaled := func(t verdict.Term) bool { return t.Coef != 1 && t.Coef != -1 }
	return f.Rel != verdict.Congruent && len(f.Terms) <= 2 && !slices.ContainsFunc(f.Terms, scaled)
}
