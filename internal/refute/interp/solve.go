package interp

// This file finds inputs that follow the path of the last run for a while, and then leave it.

import (
	"cmp"
	"go/token"
	"slices"
	"strconv"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/linear"
)

// A Solution is a change to the last run's input that is likely to make it take an edge, or fail a check.
type Solution struct {
	Edge  uint32 // or AtCheck
	Edits []Edit // to be made in this order
}

// An Edit changes the node of the input that its Tag names.
type Edit struct {
	Kind EditKind
	Tag  Tag
	N    int64
	Len  int
	Text string
}

// An EditKind says what an Edit changes.
type EditKind uint8

const (
	SetNumber EditKind = iota // to N
	SetByte                   // at the tag's offset, to N
	SetLength                 // to N
	SetText                   // of Len bytes from the tag's offset, to Text
)

const (
	maxSolvedLength = 1 << 11
	triesPerPlace   = 3 // a loop meets one branch many times
)

// Solve returns solutions for the edges that the last run, which must have been symbolic, did not
// take, and for the watched checks that it passed. Want chooses among them: it is given an
// edge and NoPos, or AtCheck and a position. Solve goes from the end of the path to its start,
// until it has spent the given steps.
func (m *Machine) Solve(steps int, want func(edge uint32, check token.Pos) bool) (found []Solution, spent int) {
	type place struct {
		edge  uint32
		check token.Pos
	}
	tries := map[place]int{}
	for i, c := range slices.Backward(m.conditions) {
		at := place{c.other, c.check}
		if spent >= steps {
			break
		}
		limit := triesPerPlace
		if c.other == AtCheck {
			limit *= 2 // it has several conditions
		}
		if c.other == noEdge || tries[at] >= limit || !want(c.other, c.check) {
			continue
		}
		tries[at]++
		edits, work := m.flip(i)
		isNew := !slices.ContainsFunc(found, func(s Solution) bool { return slices.Equal(s.Edits, edits) })
		if spent += work; edits != nil && isNew {
			found = append(found, Solution{c.other, edits})
		}
	}
	return found, spent
}

// flip returns edits that make the i'th condition false.
func (m *Machine) flip(i int) (edits []Edit, steps int) {
	start := make([]num.Int, len(m.domains))
	for v, d := range m.domains {
		start[v] = d.value
	}
	// A loop over a slice fixes its length, though a longer loop would come here too. So if the
	// whole path cannot be kept, the condition alone is worth a try.
	for _, keepPath := range []bool{true, false} {
		constraints, vars := m.related(i, keepPath)
		steps += i / 4
		for _, keepSigns := range []bool{true, false} {
			bounds, matters := m.bounds(vars, keepSigns)
			if keepSigns && !matters {
				continue
			}
			values, work := linear.Solve(append(bounds, constraints...), start)
			if steps += work; values != nil {
				return m.edits(values), steps
			}
		}
	}
	return nil, steps
}

// related returns the negation of the i'th condition, with the earlier
// ones that share atoms with it, directly or not, and those atoms.
func (m *Machine) related(i int, keepPath bool) (constraints []linear.Constraint, vars []num.Var) {
	var seen [256]bool
	add := func(c linear.Constraint) {
		constraints = append(constraints, c)
		for _, v := range c.Form.Vars[:c.Form.N] {
			if !seen[v] {
				seen[v], vars = true, append(vars, v)
			}
		}
	}
	add(m.conditions[i].Negated())
	taken := make([]bool, i)
	for known := 0; known < len(vars); {
		known = len(vars)
		for j := range taken {
			c := &m.conditions[j]
			if !taken[j] && (keepPath || c.defines) && slices.ContainsFunc(c.Form.Vars[:c.Form.N], func(v num.Var) bool { return seen[v] }) {
				taken[j] = true
				add(c.Constraint)
			}
		}
	}
	return constraints, vars
}

// bounds returns the ranges of some atoms. If keepSigns is set, numbers
// that are not negative stay so; it reports whether there are any.
func (m *Machine) bounds(vars []num.Var, keepSigns bool) (constraints []linear.Constraint, matters bool) {
	for _, v := range vars {
		d := m.domains[v]
		var low, high num.Int
		switch kind := m.atoms[v].kind; {
		case kind == quotient:
			continue
		case kind == SetLength:
			high = num.Max(d.value, num.I(maxSolvedLength))
		case d.typ == exact.Bool:
			high = num.I(1)
		case d.typ.Class() == exact.Unsigned:
			high = num.Pow2(uint(d.typ.Bits())).Plus(-1)
		default:
			high = num.Pow2(uint(d.typ.Bits() - 1)).Plus(-1)
			if keepSigns && !d.value.Negative() {
				matters = true
			} else {
				low = high.Neg().Plus(-1)
			}
		}
		x := num.Variable(v)
		constraints = append(constraints, linear.Constraint{Form: x.Plus(low.Neg())}, linear.Constraint{Form: x.Neg().Plus(high)})
	}
	return constraints, matters
}

func (m *Machine) edits(values []num.Int) (edits []Edit) {
	for v, value := range values {
		a := m.atoms[v]
		if a.kind == quotient || value == m.domains[v].value {
			continue
		}
		e := Edit{Kind: a.kind, Tag: a.tag, N: int64(value.Bits())}
		if a.kind == SetText {
			e.Len, e.Text = m.numeralAt(a.tag).width, strconv.FormatInt(e.N, 10)
		}
		edits = append(edits, e)
	}
	// Replacing a text moves what follows it, so the last goes first.
	slices.SortFunc(edits, func(a, b Edit) int { return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(b.Tag, a.Tag)) })
	return edits
}
