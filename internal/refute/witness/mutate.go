package witness

// This file changes an input at random.

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// A mutator makes random changes, with material that the code has mentioned.
type mutator struct {
	*rand.Rand
	*plan
	anyNumbers bool
	numbers    []int64
	words      []string
	texts      []string // of inputs that did something new
	scratch    []*node
}

func newMutator(p *plan) *mutator {
	m := &mutator{
		Rand:       rand.New(rand.NewPCG(1, 2)),
		plan:       p,
		anyNumbers: slices.ContainsFunc(p.goals, func(g goal) bool { return g.AnyNumbers }),
		numbers:    []int64{0, 1, 2, 3, 8, 127, 128, 255, 256},
		words:      []string{"a", "0", "1", " ", "\n", "\x00", "\xff", "\x80", "é", "世"},
	}
	if m.anyNumbers {
		m.numbers = append(m.numbers, -1, math.MaxInt32, math.MaxInt64, math.MinInt64)
	}
	m.gather()
	return m
}

const maxMaterial = 96

func (m *mutator) addNumber(n int64) {
	if len(m.numbers) < maxMaterial && (n >= 0 || m.anyNumbers) {
		m.numbers = appendNew(m.numbers, n)
	}
}

func (m *mutator) addWord(s string) {
	if s != "" && len(s) <= 32 && len(m.words) < maxMaterial {
		m.words = appendNew(m.words, s)
	}
}

func pick[T any](m *mutator, from []T) T { return from[m.IntN(len(from))] }

// change makes one random change to an input.
func (m *mutator) change(in *input) {
	if in.from != nil && m.access == Public && m.IntN(3) == 0 && (len(in.from.steps) > 1 || in.from.steps[0].weight > 0) {
		m.changeCalls(in)
		return
	}
	spareReceiver := m.access != Public && m.takesData && m.IntN(4) > 0
	m.scratch = slices.DeleteFunc(in.nodes(m.scratch), func(n *node) bool {
		switch n.kind {
		case fixed, call, variable, standIn, structure, array, assignment:
			return true
		}
		// Little can be concluded from a failure that depends on a receiver that is only assumed.
		return spareReceiver && n.id < in.calls[0].id
	})
	if len(m.scratch) == 0 {
		return
	}
	// Text holds the most possibilities, so it gets a second chance.
	n := pick(m, m.scratch)
	if !n.isText() {
		n = pick(m, m.scratch)
	}
	m.changeNode(n, in)
}

func (m *mutator) newStep(in *input) *node {
	steps := in.from.steps
	n := m.newNode(steps[min(m.IntN(len(steps)), m.IntN(len(steps)+2))].shape, m.IntN(3), 0)
	for _, arg := range n.kids {
		if arg.isText() && m.IntN(2) == 0 {
			arg.splice(0, maxText, pick(m, m.words)+pick(m, m.words))
		}
	}
	return n
}

func (m *mutator) changeCalls(in *input) {
	at := m.IntN(len(in.calls))
	switch before := len(in.calls) - 1; {
	case before > 0 && (before >= maxCalls || m.IntN(4) == 0):
		at = min(at, before-1)
		in.calls = slices.Delete(in.calls, at, at+1)
	case m.IntN(3) == 0:
		in.calls = slices.Insert(in.calls, at, in.calls[at].clone())
	case m.IntN(3) == 0 && 2*len(in.calls)-at <= maxCalls:
		in.calls = append(in.calls, cloneAll(in.calls[at:])...) // round again
	case m.IntN(2) == 0:
		in.calls = slices.Insert(in.calls, before, m.newStep(in))
	default:
		in.calls = slices.Insert(in.calls, at, m.newStep(in))
	}
}

func (m *mutator) changeNode(n *node, in *input) {
	if (n.kind == bytes || n.kind == list) && m.IntN(16) == 0 {
		n.set, n.spare = true, !n.spare
		return
	}
	switch n.kind {
	case integer, float:
		m.changeNumber(n, pick(m, m.scratch))
	case boolean:
		n.n ^= 1
	case answer:
		if n.n = 0; m.IntN(8) == 0 {
			n.n = int64(pick(m, n.question.Kind.States()))
			return
		}
		fallthrough
	case text, bytes:
		m.changeText(n, pick(m, m.scratch))
	case list:
		if at := m.IntN(len(n.kids) + 1); at < len(n.kids) && len(n.kids) < maxList && m.IntN(3) == 0 {
			n.kids = slices.Insert(n.kids, at, n.kids[at].clone())
		} else {
			m.resize(n, at, pick(m, []int64{-1, 1, 1, 2}))
		}
	case mapping:
		n.set, n.kids = true, []*node{m.newNode(n.parts[0], m.IntN(3), 2), m.newNode(n.parts[1], m.IntN(3), 2)}
	case function:
		if n.set && in.from != nil && m.access == Public && m.IntN(4) > 0 {
			n.next = m.newStep(in) // it calls back in
			return
		}
		fallthrough
	default:
		*n = *m.newNode(n.shape, m.IntN(2*max(len(n.parts), 2)+1)-1, 2)
	}
}

func (m *mutator) changeNumber(n, other *node) {
	switch way := m.IntN(16); {
	case way < 6:
		n.n += int64(m.IntN(5) - 2)
	case way == 6:
		n.n = 1 << m.IntN(31)
	case way < 11:
		n.n = int64(other.length()) + other.n + int64(m.IntN(3)-1)
	default:
		n.n = pick(m, m.numbers) + int64(m.IntN(5)-2)/2
	}
	if !m.anyNumbers {
		n.n = max(n.n, 0)
	}
	if n.kind == float {
		n.n = int64(int16(n.n)) // which a float32 can hold
	} else {
		n.n = n.num.Wrap(n.n)
	}
}

func (m *mutator) changeText(n, other *node) {
	at := m.IntN(len(n.s) + 1)
	switch m.IntN(14) {
	case 0, 1:
		n.s = n.s[:at]
	case 2:
		n.splice(at, 1+m.IntN(2), "")
	case 3:
		n.splice(at, 0, n.s[m.IntN(at+1):at])
	case 4:
		n.splice(at, 0, other.s[:min(len(other.s), 64)])
	case 5:
		n.splice(at, 1, string([]byte{byte(pick(m, m.numbers))}))
	case 6:
		n.splice(at, 1, pick(m, m.words))
	case 7, 8:
		n.splice(len(n.s), 0, pick(m, m.words))
	case 9:
		n.splice(at, len(n.s), pick(m, m.words))
	case 10:
		n.splice(at, 0, strings.Repeat(pick(m, m.words), 2<<m.IntN(4)))
	case 11:
		if len(m.texts) > 0 {
			s := pick(m, m.texts)
			n.splice(at, len(n.s), s[m.IntN(len(s)):])
		}
	default:
		n.splice(at, 0, pick(m, m.words))
	}
}
