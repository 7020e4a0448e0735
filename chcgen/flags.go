package chcgen

// This file remembers where a boolean's value is certain, since a branch or a check has tested it.
// That spares the solver most dereferences, and the states that it would keep apart for them.

import "github.com/go-aivet/aivet/chcgen/chc"

// A certainty is the value of a flag at all the points that one dominates.
type certainty struct {
	from  point
	value bool
}

// settle notes that cond, which may be nil, holds from a point on.
func settle(cond *term, from point) {
	value := true
	if cond != nil && cond.op == chc.Not {
		cond, value = cond.x, false
	}
	switch {
	case cond == nil:
	case cond.op == chc.And && value:
		settle(cond.x, from)
		settle(cond.y, from)
	case cond.leaf != nil && cond.typ == chc.Bool:
		cond.certain = append(cond.certain, certainty{from, value})
	}
}

// settled returns t, or a constant if t is a flag whose value is certain at a point.
func settled(t *term, at point) *term {
	const maxTried = 16
	if t == nil || t.leaf == nil {
		return t
	}
	for i, c := range t.certain {
		if isTried := i == 0 || i >= len(t.certain)-maxTried; isTried && c.from.dominates(at) {
			return truth(c.value)
		}
	}
	return t
}
