package chcgen

// This file finds, for a message, the call or store at which a value that a check needs was forgotten:
//
//	if q.n < len(q.buf) {
//		notify()     // may change q.n
//		q.buf[q.n] = x
//	}

import (
	"slices"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// A loss is the unknown value that a write leaves in a place which had been read or set before.
type loss struct {
	verdict.Loss
	value *object
	place *place
	write *write
}

// forgotten returns what a write that cannot be followed leaves in p.
func (m *memory) forgotten(p *place, w *write) *object {
	o := opaque(p, w.at)
	if w.pos.IsValid() && p.name != "" && p.index == nil {
		m.losses = append(m.losses, loss{verdict.Loss{Pos: w.pos, Name: p.name}, o, p, w})
	}
	return o
}

// hadValue reports whether the function had looked at the place before the write. If not, nothing was known to lose.
func (l loss) hadValue() bool {
	h := l.place.history
	earlier := h.after[:slices.Index(h.writes, l.write)]
	return l.place.initial != nil || slices.ContainsFunc(earlier, func(o *object) bool { return o != nil })
}

// lossIn returns the first loss among the values that t is computed from or merges, or nil.
func (m *memory) lossIn(t *term, seen map[*term]bool) *verdict.Loss {
	const effort = 100
	if t == nil || seen[t] || len(seen) > effort {
		return nil
	}
	seen[t] = true
	parts := []*term{t.x, t.y}
	if t.leaf != nil {
		for _, l := range m.losses {
			if slices.Contains(l.value.parts[:], t) && l.hadValue() {
				return &l.Loss
			}
		}
		parts = t.args
	}
	for _, part := range parts {
		if found := m.lossIn(part, seen); found != nil {
			return found
		}
	}
	return nil
}

// lossFinder returns a check's Lost. Owners gives the need of each conjunct.
func (m *memory) lossFinder(needs []*term, owners []int) func(unproved uint64) *verdict.Loss {
	if len(m.losses) == 0 {
		return nil
	}
	return func(unproved uint64) *verdict.Loss {
		for i, owner := range owners {
			if unproved&(1<<min(i, 63)) == 0 {
				continue
			}
			if found := m.lossIn(needs[owner], map[*term]bool{}); found != nil {
				return found
			}
		}
		return nil
	}
}
