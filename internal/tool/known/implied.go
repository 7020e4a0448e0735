package known

// This file says each fact once.

import (
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// Essential drops each bound that follows from one or two of the others:
//
//	1 <= j && j < len(s)  ⇒  2 <= len(s)
func Essential(facts []verdict.Fact) []verdict.Fact {
	facts = Informative(facts)
	for i := 0; i < len(facts); {
		if others := slices.Delete(slices.Clone(facts), i, i+1); implies(others, facts[i]) {
			facts = others
		} else {
			i++
		}
	}
	return facts
}

// implies reports whether the bound goal is no stronger than one of the facts, or than the sum of two.
func implies(facts []verdict.Fact, goal verdict.Fact) bool {
	var atoms num.Atoms[string]
	want, ok := formOf(goal, &atoms)
	if !ok || goal.Rel != verdict.AtMost {
		return false
	}
	known := []num.Linear{{}} // each is at most 0
	for _, fact := range facts {
		switch form, ok := formOf(fact, &atoms); {
		case ok && fact.Rel == verdict.AtMost:
			known = append(known, form)
		case ok && fact.Rel == verdict.Equal:
			known = append(known, form, form.Neg())
		}
	}
	for i, atom := range atoms {
		if strings.HasPrefix(atom, "len(") && strings.Index(atom, ")") == len(atom)-1 {
			known = append(known, num.Variable(num.Var(i)).Neg())
		}
	}
	for i, a := range known {
		for _, b := range known[:i] {
			if sum, ok := a.Add(b); ok && sum.SameTerms(&want) && want.Const.Leq(sum.Const) {
				return true
			}
		}
	}
	return false
}

// formOf returns the left side of a fact less its right.
func formOf(fact verdict.Fact, atoms *num.Atoms[string]) (num.Linear, bool) {
	form, ok := num.Constant(num.I(fact.Const.Int64()).Neg()), fact.Const.IsInt64()
	for _, term := range fact.Terms {
		atom, named := atoms.Form(term.Expr)
		scaled, fits := atom.Times(num.I(term.Coef))
		sum, added := form.Add(scaled)
		form, ok = sum, ok && named && fits && added
	}
	return form, ok
}

// Change says how the facts at a statement differ from those at an earlier one.
func Change(before, now []verdict.Fact) string {
	among := func(facts []verdict.Fact, fact verdict.Fact) bool {
		return slices.ContainsFunc(facts, func(other verdict.Fact) bool { return other.String() == fact.String() })
	}
	before, shown := Essential(before), Essential(now)
	gained := slices.DeleteFunc(shown, func(fact verdict.Fact) bool { return among(before, fact) })
	lost := slices.DeleteFunc(before, func(fact verdict.Fact) bool { return among(now, fact) || implies(now, fact) })
	var parts []string
	if len(gained) > 0 {
		parts = append(parts, verdict.Join(gained))
	}
	if len(lost) > 0 {
		parts = append(parts, "no longer "+verdict.Join(lost))
	}
	return strings.Join(parts, "; ")
}
