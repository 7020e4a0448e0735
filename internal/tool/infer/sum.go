package infer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// A sum is a linear combination of Go expressions, plus a constant.
// As a condition it says that its value is at most 0.
type sum struct {
	terms    []term // sorted by expr, and none is zero
	constant int64
}

type term struct {
	coef int64
	expr string
}

// largest bounds the numbers in a sum. A larger one comes from the range of a
// type, which no reader wants in a contract, and products of two cannot overflow.
const largest = 1 << 30

func (t term) isLength() bool {
	return strings.HasPrefix(t.expr, "len(") || strings.HasPrefix(t.expr, "cap(")
}

// sumOf returns the left side of a numeric equation or inequality, less its right side.
func sumOf(fact verdict.Fact) (sum, bool) {
	if fact.Rel != verdict.AtMost && fact.Rel != verdict.Equal || !fact.Const.IsInt64() {
		return sum{}, false
	}
	s := sum{constant: -fact.Const.Int64()}
	for _, t := range fact.Terms {
		if t.Bool {
			return sum{}, false
		}
		s = s.plus(t.Coef, sum{terms: []term{{1, t.Expr}}})
	}
	return s, s.isSmall()
}

// inequalities returns the sums that the facts show to be at most 0.
func inequalities(facts []verdict.Fact) []sum {
	var sums []sum
	for _, fact := range facts {
		if s, ok := sumOf(fact); ok {
			sums = append(sums, s)
			if fact.Rel == verdict.Equal {
				sums = append(sums, s.times(-1))
			}
		}
	}
	return sums
}

func (s sum) isZero() bool { return s.constant == 0 && len(s.terms) == 0 }

func (s sum) isSmall() bool {
	large := func(n int64) bool { return n < -largest || n > largest }
	return !large(s.constant) && !slices.ContainsFunc(s.terms, func(t term) bool { return large(t.coef) })
}

// plus returns s + k*other.
func (s sum) plus(k int64, other sum) sum {
	terms := slices.Clone(s.terms)
	for _, t := range other.terms {
		i, found := slices.BinarySearchFunc(terms, t.expr, func(t term, expr string) int { return cmp.Compare(t.expr, expr) })
		if !found {
			terms = slices.Insert(terms, i, term{0, t.expr})
		}
		terms[i].coef += k * t.coef
	}
	return sum{slices.DeleteFunc(terms, func(t term) bool { return t.coef == 0 }), s.constant + k*other.constant}
}

func (s sum) times(k int64) sum { return sum{}.plus(k, s) }

func (s sum) coef(expr string) int64 {
	if i := slices.IndexFunc(s.terms, func(t term) bool { return t.expr == expr }); i >= 0 {
		return s.terms[i].coef
	}
	return 0
}

// isTrivial reports whether s <= 0 follows from lengths not being negative.
func (s sum) isTrivial() bool {
	return s.constant <= 0 && !slices.ContainsFunc(s.terms, func(t term) bool { return t.coef > 0 || !t.isLength() })
}

// isAbsurd reports whether s <= 0 needs some length to be 0 or less.
func (s sum) isAbsurd() bool {
	return s.constant >= 0 && !s.isTrivial() && !slices.ContainsFunc(s.terms, func(t term) bool { return t.coef < 0 || !t.isLength() })
}

// format writes s op 0, where op is <= or ==. It leaves one term on the left
// and subtracts the rest, since n <= len(b)-off cannot overflow as off+n can.
func (s sum) format(op string) string {
	var left, right, subtracted []string
	for _, t := range s.terms {
		text := t.expr
		if k := max(t.coef, -t.coef); k != 1 {
			text = fmt.Sprintf("%d*%s", k, text)
		}
		if t.coef < 0 {
			right = append(right, text)
		} else {
			left = append(left, text)
		}
	}
	bound := -s.constant
	switch {
	case len(left) == 0 && op == "<=" && bound == 0:
		return "0 <= " + strings.Join(right, "+")
	case len(left) == 0 && op == "<=" && bound == -1:
		return strings.Join(right, "+") + " > 0"
	case len(left) == 0:
		return fmt.Sprintf("%s %s %d", strings.Join(right, "+"), strings.Replace(op, "<", ">", 1), -bound)
	case len(right) == 0:
		return fmt.Sprintf("%s %s %d", strings.Join(left, "+"), op, bound)
	case op == "<=" && bound == -1:
		op, bound = "<", 0
	}
	left, subtracted = left[:1], left[1:]
	text := left[0] + " " + op + " " + strings.Join(append([]string{strings.Join(right, "+")}, subtracted...), "-")
	if bound != 0 {
		text += fmt.Sprintf("%+d", bound)
	}
	return text
}
