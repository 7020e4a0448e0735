package witness

// This file changes an input as a hint or a solution suggests.

import (
	"math"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

const (
	maxText  = 1<<16 + 64 // enough to overflow a uint16
	maxList  = 300        // and a uint8
	maxCalls = 12
)

func (p *plan) filler(k kind, n int) string {
	if k == bytes && !p.textual {
		return strings.Repeat("\x00", n)
	}
	return strings.Repeat("a", n)
}

func (n *node) length() int { return len(n.s) + len(n.kids) }

// resize adds elements to a sequence at a position, or if by is negative removes those from there on.
func (p *plan) resize(n *node, at int, by int64) bool {
	size := n.length()
	limit := maxText
	if n.kind == list {
		limit = maxList
	} else if !n.isText() {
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
			added[i] = p.newNode(n.parts[0], 0, 2)
		}
		n.kids = slices.Insert(n.kids, at, added...)
	case by < 0:
		n.s = n.s[:at] + n.s[at-int(by):]
	default:
		n.s = n.s[:at] + p.filler(n.kind, int(by)) + n.s[at:]
	}
	return true
}

// splice replaces up to count bytes from a position on.
func (n *node) splice(at, count int, with string) bool {
	if !n.isText() || len(n.s)+len(with) > maxText {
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
	case interp.Replaces:
		return 1
	}
	return 2
}

// follow changes n in one of the ways that h suggests, and reports whether it could.
func (p *plan) follow(n *node, h interp.Hint, variant int) bool {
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
			return p.resize(n, at, delta)
		case h.Tag.IsLength():
			return p.resize(n, math.MaxInt, delta)
		}
		return at < len(n.s) && delta != 0 && n.splice(at, 1, string([]byte{n.s[at] + byte(delta)}))
	case interp.Selects:
		return !h.Tag.IsLength() && n.splice(at, 1, tableProbes[variant:variant+1])
	case interp.Equals, interp.Replaces:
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

// apply makes an edit of a solution, and reports whether it could.
func (p *plan) apply(n *node, e interp.Edit) bool {
	at := e.Tag.Offset()
	switch e.Kind {
	case interp.SetNumber:
		if n.kind == integer {
			n.n = n.num.Wrap(e.N)
		} else if n.kind == boolean {
			n.n = e.N & 1
		}
		return n.kind == integer || n.kind == boolean
	case interp.SetByte:
		p.resize(n, math.MaxInt, int64(max(at+1-len(n.s), 0)))
		return n.splice(at, 1, string([]byte{byte(e.N)}))
	case interp.SetLength:
		return e.N == int64(n.length()) || p.resize(n, math.MaxInt, e.N-int64(n.length()))
	}
	return n.splice(at, e.Len, e.Text)
}

// damage returns edits that make a number large, cut a text short, drop or spoil one of its bytes,
// or make its bytes and runes differ.
func damage(n *node) (edits []interp.Edit) {
	const window = 12
	if n.kind == integer && n.num.Bits() >= 32 {
		return []interp.Edit{{Kind: interp.SetNumber, Tag: interp.NewTag(n.id), N: 1 << 30}}
	}
	replace := func(at, count int, with string) {
		if at >= 0 && at < len(n.s) && at < maxExampleSize {
			edits = append(edits, interp.Edit{Kind: interp.SetText, Tag: interp.NewTag(n.id) + interp.Tag(at), Len: count, Text: with})
		}
	}
	for back := 1; back <= window; back++ {
		replace(len(n.s)-back, back, "")
	}
	for _, at := range []int{1, 2, len(n.s) - 1} {
		replace(at, len(n.s), " ") // what skips spaces may then have nothing left
	}
	replace(0, 0, "世界")
	for at := range min(len(n.s), window) {
		if replace(at, 1, ""); n.s[at] == 0 {
			replace(at, 1, "\xff") // a length or a count, maybe
		}
	}
	return edits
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
