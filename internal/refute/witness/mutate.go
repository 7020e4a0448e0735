package witness

// This file changes inputs: as a hint suggests, or at random.

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

const (
	maxText  = 1<<16 + 64 // enough to overflow a uint16
	maxList  = 300        // and a uint8
	maxCalls = 5
)

func filler(k kind, n int) string {
	if k == text {
		return strings.Repeat("a", n)
	}
	return strings.Repeat("\x00", n)
}

func (n *node) length() int { return len(n.s) + len(n.kids) }

// resize adds elements to a sequence at a position, or if by is negative removes those from there on.
func (n *node) resize(at int, by int64) bool {
	size := n.length()
	limit := maxText
	if n.kind == list {
		limit = maxList
	} else if n.kind != text && n.kind != bytes {
		return false
	}
	if by == 0 || by < -int64(size) || by > int64(limit-size) {
		return false
	}
	n.set = true
	at = min(at, size+min(int(by), 0))
	switch {
	case n.kind == list && by < 0:
		n.kids = slices.Delete(n.kids, at, at-int(by))
	case n.kind == list:
		added := make([]*node, by)
		for i := range added {
			added[i] = newNode(n.parts[0], 0, 2)
		}
		n.kids = slices.Insert(n.kids, at, added...)
	case by < 0:
		n.s = n.s[:at] + n.s[at-int(by):]
	default:
		n.s = n.s[:at] + filler(n.kind, int(by)) + n.s[at:]
	}
	return true
}

// splice replaces up to count bytes from a position on.
func (n *node) splice(at, count int, with string) bool {
	if n.kind != text && n.kind != bytes || len(n.s)+len(with) > maxText {
		return false
	}
	at = min(at, len(n.s))
	n.s, n.set = n.s[:at]+with+n.s[min(at+count, len(n.s)):], true
	return true
}

// tableProbes are tried where a character selects from a table or a class.
const tableProbes = "0A \x80_"

// variants returns the number of ways to follow a hint.
func variants(h interp.Hint) int {
	switch h.Kind {
	case interp.Differs:
		if h.Tag.IsLength() {
			return 6
		}
		return 5
	case interp.Selects:
		return len(tableProbes)
	case interp.Contains:
		return 4
	}
	return 2
}

// follow changes n in one of the ways that h suggests, and reports whether it could.
func (n *node) follow(h interp.Hint, variant int) bool {
	at := h.Tag.Offset()
	switch h.Kind {
	case interp.Differs:
		// The last variants allow for a value that was subtracted, or a piece that is not at the end.
		delta := [...]int64{h.Delta, h.Delta + 1, h.Delta - 1, -h.Delta, -h.Delta + 1, h.Delta}[variant]
		switch {
		case n.kind == integer:
			n.n = n.num.Wrap(n.n + delta)
			return delta != 0
		case h.Tag.IsLength() && variant == 5:
			return n.resize(at, delta)
		case h.Tag.IsLength():
			return n.resize(math.MaxInt, delta)
		}
		return at < len(n.s) && delta != 0 && n.splice(at, 1, string([]byte{n.s[at] + byte(delta)}))
	case interp.Selects:
		return !h.Tag.IsLength() && n.splice(at, 1, tableProbes[variant:variant+1])
	case interp.Equals:
		return n.splice(at, h.Len*(1-variant), h.Text)
	case interp.Starts:
		return n.splice(at, min(h.Len, len(h.Text))*variant, h.Text)
	case interp.Ends:
		if variant == 1 {
			return n.splice(at, h.Len, h.Text)
		}
		return n.splice(at+h.Len, 0, h.Text)
	}
	if variant == 3 {
		end := min(at+h.Len, len(n.s))
		return at < end && h.Text != "" && n.splice(at, h.Len, strings.ReplaceAll(n.s[at:end], h.Text, ""))
	}
	return n.splice(at+[...]int{h.Len, 0, h.Len / 2}[variant], 0, h.Text)
}

// stretch makes integers as large as they can be, so that their sums wrap.
func stretch(n *node) {
	if n.kind == integer {
		if n.n = n.num.Wrap(-1); n.num.Class() == exact.Signed {
			n.n = 1<<(n.num.Bits()-1) - 1
		}
	}
}

// loosen gives slices a capacity that is not their length.
func loosen(n *node) {
	if n.kind == bytes || n.kind == list {
		n.set, n.spare = true, true
	}
}

// A mutator makes random changes, with material that the code has mentioned.
type mutator struct {
	*rand.Rand
	numbers []int64
	words   []string
}

func newMutator() *mutator {
	return &mutator{
		Rand:    rand.New(rand.NewPCG(1, 2)),
		numbers: []int64{0, 1, -1, 2, 3, 8, 127, 128, 255, 256, math.MaxInt32, math.MaxInt64, math.MinInt64},
		words:   []string{"a", "0", "1", " ", "\x00", "\xff", "\x80", "é"},
	}
}

const maxMaterial = 96

func (m *mutator) addNumber(n int64) {
	if len(m.numbers) < maxMaterial && !slices.Contains(m.numbers, n) {
		m.numbers = append(m.numbers, n)
	}
}

func (m *mutator) addWord(s string) {
	if s != "" && len(s) <= 32 && len(m.words) < maxMaterial && !slices.Contains(m.words, s) {
		m.words = append(m.words, s)
	}
}

func pick[T any](m *mutator, from []T) T { return from[m.IntN(len(from))] }

// change makes one random change to an input.
func (m *mutator) change(in *input, p *plan) {
	if in.origin != nil && m.IntN(3) == 0 {
		m.changeCalls(in, p)
		return
	}
	nodes := slices.DeleteFunc(in.nodes(nil), func(n *node) bool {
		return n.kind == fixed || n.kind == call || n.kind == variable || n.kind == reader || n.kind == structure || n.kind == array
	})
	if len(nodes) > 0 {
		m.changeNode(pick(m, nodes), nodes)
	}
}

func (m *mutator) changeCalls(in *input, p *plan) {
	at := m.IntN(len(in.calls))
	switch before := len(in.calls) - 1; {
	case before > 0 && (before == maxCalls || m.IntN(4) == 0):
		at = min(at, before-1)
		in.calls = slices.Delete(in.calls, at, at+1)
	case m.IntN(3) == 0:
		in.calls = slices.Insert(in.calls, at, in.calls[at].clone())
	default:
		in.calls = slices.Insert(in.calls, at, newNode(pick(m, p.preparers(in.origin)).args, m.IntN(3), 0))
	}
}

func (m *mutator) changeNode(n *node, all []*node) {
	if (n.kind == bytes || n.kind == list) && m.IntN(16) == 0 {
		n.set, n.spare = true, !n.spare
		return
	}
	switch n.kind {
	case integer, float:
		switch other := pick(m, all); m.IntN(4) {
		case 0:
			n.n += int64(m.IntN(5) - 2)
		case 1:
			n.n = int64(other.length()) + other.n + int64(m.IntN(3)-1)
		default:
			n.n = pick(m, m.numbers) + int64(m.IntN(5)-2)/2
		}
		if n.kind == float {
			n.n = int64(int16(n.n)) // which a float32 can hold
		} else {
			n.n = n.num.Wrap(n.n)
		}
	case boolean:
		n.n ^= 1
	case text, bytes:
		m.changeText(n, pick(m, all))
	case list:
		if at := m.IntN(len(n.kids) + 1); at < len(n.kids) && len(n.kids) < maxList && m.IntN(3) == 0 {
			n.kids = slices.Insert(n.kids, at, n.kids[at].clone())
		} else {
			n.resize(at, pick(m, []int64{-1, 1, 1, 2}))
		}
	case mapping:
		n.set, n.kids = true, []*node{newNode(n.parts[0], m.IntN(3), 2), newNode(n.parts[1], m.IntN(3), 2)}
	default:
		*n = *newNode(n.shape, m.IntN(maxChoices+1), 2)
	}
}

func (m *mutator) changeText(n, other *node) {
	at := m.IntN(len(n.s) + 1)
	switch m.IntN(10) {
	case 0:
		n.s = n.s[:at]
	case 1:
		n.splice(at, 1+m.IntN(2), "")
	case 2:
		n.splice(at, 0, n.s[m.IntN(at+1):at])
	case 3:
		n.splice(at, 0, other.s[:min(len(other.s), 64)])
	case 4:
		n.splice(at, 1, string([]byte{byte(pick(m, m.numbers))}))
	case 5:
		n.splice(at, 1, pick(m, m.words))
	case 6:
		n.splice(len(n.s), 0, pick(m, m.words))
	case 7:
		n.splice(at, 0, strings.Repeat(pick(m, m.words), 2<<m.IntN(4)))
	default:
		n.splice(at, 0, pick(m, m.words))
	}
}
