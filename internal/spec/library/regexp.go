package library

// This file says what a match of a constant regular expression looks like.

import (
	"fmt"
	"regexp/syntax"
)

// A matchForm is the way in which a method of Regexp returns a match.
type matchForm uint8

const (
	noMatch      matchForm = iota
	matchFlag              // MatchString
	matchOffsets           // FindStringIndex
	groupTexts             // FindStringSubmatch
	groupOffsets           // FindStringSubmatchIndex
)

// maxGroups bounds the groups that a contract speaks of, the whole match included: each costs the solver two variables.
const maxGroups = 5

func compile(pattern string, flags syntax.Flags) *Object {
	re, err := syntax.Parse(pattern, flags)
	if err != nil {
		return nil
	}
	return &Object{constants: map[string]int{"NumSubexp()": re.MaxCap()}, pattern: re}
}

// A group describes the text that a capturing group, or the whole pattern, matches.
type group struct {
	certain bool // it takes part in every match
	least   int  // bytes, if it takes part
}

// groupsOf returns the whole match, and then each group by its number.
func groupsOf(re *syntax.Regexp) []group {
	groups := make([]group, re.MaxCap()+1)
	groups[0] = group{true, measure(re, true, groups)}
	return groups
}

// measure returns the least length of a match of re, and describes the groups in it. If certain, every match has one of re.
func measure(re *syntax.Regexp, certain bool, groups []group) (least int) {
	switch re.Op {
	case syntax.OpLiteral:
		return len(re.Rune) // not their bytes: U+FFFD matches one bad byte, and (?i)\x{212A} matches k
	case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return 1
	case syntax.OpCapture:
		groups[re.Cap] = group{certain, measure(re.Sub[0], certain, groups)}
		return groups[re.Cap].least
	case syntax.OpPlus:
		return measure(re.Sub[0], certain, groups)
	case syntax.OpStar, syntax.OpQuest, syntax.OpRepeat: // Min is 0 for the first two
		return re.Min * measure(re.Sub[0], certain && re.Min > 0, groups)
	case syntax.OpConcat:
		for _, sub := range re.Sub {
			least += measure(sub, certain, groups)
		}
	case syntax.OpAlternate:
		for i, sub := range re.Sub {
			if n := measure(sub, false, groups); i == 0 || n < least {
				least = n
			}
		}
	}
	return least
}

// matchFacts returns the postconditions of f, a method of Regexp, that follow from the pattern.
func (f *Func) matchFacts(re *syntax.Regexp) (facts []string) {
	if f.match == noMatch {
		return nil
	}
	groups, text, result := groupsOf(re), f.Params[1], f.Results[0]
	found := result + " != nil"
	if f.match == matchFlag {
		found = result
	}
	add := func(format string, args ...any) { facts = append(facts, found+" => "+fmt.Sprintf(format, args...)) }
	add("len(%s) >= %d", text, groups[0].least)
	if f.match == matchOffsets {
		groups = groups[:1]
	}
	for i, g := range groups[:min(len(groups), maxGroups)] {
		start, end := fmt.Sprintf("%s[%d]", result, 2*i), fmt.Sprintf("%s[%d]", result, 2*i+1)
		switch {
		case f.match == matchFlag:
		case f.match == groupTexts:
			if g.certain && g.least > 0 {
				add("len(%s[%d]) >= %d", result, i, g.least)
			}
		case i == 0:
			add("%s <= %s-%d", start, end, g.least)
		case g.certain:
			add("%[1]s[0] <= %[2]s && %[2]s <= %[3]s && %[3]s <= %[1]s[1] && %[2]s <= %[3]s-%[4]d", result, start, end, g.least)
		default: // both are -1 if it takes no part
			add("-1 <= %[2]s && %[2]s <= %[3]s && %[3]s <= %[1]s[1]", result, start, end)
		}
	}
	return facts
}
