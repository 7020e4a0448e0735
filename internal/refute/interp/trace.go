package interp

// This file records what a run did, for the search. Nothing here affects a run's result.

import (
	"go/token"
	"math/bits"
	"strconv"
)

// A Tag says which part of the input a value mostly comes from. Zero means none.
type Tag uint32

const (
	offsetBits      = 14
	maxOffset       = 1<<offsetBits - 1
	numeralFlag Tag = 1 << 30 // the value was parsed from the text at the offset; no Hint has this
	lengthFlag  Tag = 1 << 31
	maxTagNodes     = 1 << 16
)

// NewTag returns the tag of a node of the input, which is numbered from 1.
func NewTag(node int) Tag {
	if node >= maxTagNodes {
		return 0
	}
	return Tag(node) << offsetBits
}

// Node returns the number that NewTag was given.
func (t Tag) Node() int { return int(t&^(lengthFlag|numeralFlag)) >> offsetBits }

// Offset returns the position within a string or a slice.
func (t Tag) Offset() int { return int(t & maxOffset) }

// IsLength reports whether the value comes from the length of a piece that starts at Offset.
func (t Tag) IsLength() bool { return t&lengthFlag != 0 }

// Advance returns the tag of what lies n bytes or elements farther on.
func (t Tag) Advance(n int) Tag {
	if t == 0 || t&numeralFlag != 0 || t.Offset()+n > maxOffset {
		return 0
	}
	return t + Tag(n)
}

func (t Tag) length() Tag {
	if t == 0 {
		return 0
	}
	return t | lengthFlag
}

// sizing returns the tag of a slice whose length has tag t.
func (t Tag) sizing() Tag { return t &^ lengthFlag }

// merge picks the tag of a sum. Data is a better lead than a length.
func (t Tag) merge(u Tag) Tag {
	if t == 0 || u != 0 && !u.IsLength() {
		return u
	}
	return t
}

// A Hint is a change to the input that might make a test go the other way.
type Hint struct {
	Kind  HintKind
	Tag   Tag
	Delta int64  // of Differs: what the value is short of the other operand
	Text  string // what was looked for
	Len   int    // of the string in which it was looked for, or of what is to be replaced
	Edge  uint32 // the branch that was not taken next; AtCheck if the test was a watched check
}

// AtCheck is the Edge of a hint that comes from a watched check.
const AtCheck = ^uint32(0)

// noEdge is the edge of a test that has no branch, as in min(x, y).
const noEdge = AtCheck - 1

// HintKind says how a value was tested.
type HintKind uint8

const (
	Differs HintKind = iota
	Selects          // it was an index into a table
	Equals
	Starts
	Ends
	Contains
	Replaces // Text should take the place of Len bytes
)

// A Trace is the path of one run.
type Trace struct {
	Edges []uint32 // the branches taken, each once
	Hints []Hint
	Near  []Approach

	undirected int // Hints from this one on have no Edge yet
}

// An Approach is the nearest that a run came to failing a watched check.
type Approach struct {
	Pos   token.Pos // NoPos in another package
	Slack int64
	edge  uint32
}

type tracer struct {
	Trace
	hits     []uint8 // by edge
	numerals []numeral
}

// A numeral is an integer that a model has parsed from the input's text.
type numeral struct {
	tag   Tag
	width int
	value int64
}

const maxHints = 256

func (t *tracer) newEdges(n int) uint32 {
	first := uint32(len(t.hits))
	t.hits = append(t.hits, make([]uint8, n)...)
	return first
}

func (t *tracer) reset() {
	for _, edge := range t.Edges {
		t.hits[edge] = 0
	}
	t.Trace = Trace{Edges: t.Edges[:0], Hints: t.Hints[:0], Near: t.Near[:0]}
	t.numerals = t.numerals[:0]
}

// branch records a test, whose two edges start at the given one, and returns the edge that it took.
func (t *tracer) branch(edge uint32, taken bool) uint32 {
	if taken {
		edge++
	}
	if t.hits[edge] == 0 {
		t.Edges = append(t.Edges, edge)
	}
	if t.hits[edge] < 255 {
		t.hits[edge]++
	}
	for ; t.undirected < len(t.Hints); t.undirected++ {
		if h := &t.Hints[t.undirected]; h.Edge != AtCheck {
			h.Edge = edge ^ 1
		}
	}
	return edge
}

// Suggest adds a hint to the trace, if its tag is that of a part of the input.
func (t *tracer) Suggest(h Hint) {
	if h.Tag == 0 || h.Tag&numeralFlag != 0 {
		return
	}
	if len(t.Hints) == maxHints {
		// The end of a run says most about why it ended.
		t.Hints = append(t.Hints[:maxHints/4], t.Hints[maxHints/2:]...)
		t.undirected = max(t.undirected-maxHints/4, 0)
	}
	t.Hints = append(t.Hints, h)
}

func (t *tracer) hintPair(x, y *Value, edge uint32) {
	t.hintDelta(x.tag, y.n-x.n, edge)
	t.hintDelta(y.tag, x.n-y.n, edge)
}

func (t *tracer) hintDelta(tag Tag, delta int64, edge uint32) {
	if tag&numeralFlag == 0 {
		t.Suggest(Hint{Tag: tag, Delta: delta, Edge: edge})
	} else if n := t.numeralAt(tag); n != nil {
		for _, near := range [...]int64{0, 1, -1} {
			if delta+near != 0 {
				t.Suggest(Hint{Kind: Replaces, Tag: n.tag, Len: n.width, Text: strconv.FormatInt(n.value+delta+near, 10), Edge: edge})
			}
		}
	}
}

func (t *tracer) numeralAt(tag Tag) *numeral {
	for i := range t.numerals {
		if t.numerals[i].tag == tag&^(numeralFlag|lengthFlag) {
			return &t.numerals[i]
		}
	}
	return nil
}

// Numeral returns the integer n, which a model has parsed from the width bytes at tag.
func (m *Machine) Numeral(n int64, tag Tag, width int) Value {
	const maxNumerals = 32
	if tag == 0 || tag&(numeralFlag|lengthFlag) != 0 || len(m.numerals) == maxNumerals {
		return Value{n: n}
	}
	m.numerals = append(m.numerals, numeral{tag, width, n})
	v := Value{n: n, tag: tag | numeralFlag}
	if m.Symbolic {
		t := m.source
		t.numbers, t.contents = t.all(), leafSet{}
		t.form = m.atom(atom{SetText, tag}, lengthType, n)
		v.term = m.add(t)
	}
	return v
}

// Compared says that a model has compared two integers.
func (t *tracer) Compared(x, y Value) { t.hintNumbers(&x, &y) }

func (t *tracer) hintNumbers(x, y *Value) {
	if x.tag|y.tag != 0 {
		t.hintPair(x, y, 0)
	}
}

func (t *tracer) hintCheck(x, y *Value) { t.hintPair(x, y, AtCheck) }

// Seek says that some text was looked for in subject, a string or a slice of bytes.
func (t *tracer) Seek(kind HintKind, subject Value, sought string) {
	t.Suggest(Hint{Kind: kind, Tag: subject.Start(), Text: sought, Len: subject.size()})
}

// approachNil records that the run has come to a check that x is not nil, or has some type.
func (t *tracer) approachNil(fr *frame, x *Value) {
	if fr.watched[fr.pc] && x.IsZero() {
		t.approach(fr, 0)
	} else if fr.watched[fr.pc] {
		t.approach(fr, 1)
	}
}

// approach records the slack of the check being run, and reports whether it is watched.
func (t *tracer) approach(fr *frame, slack int64) bool {
	if !fr.watched[fr.pc] {
		return false
	}
	edge := fr.edges + 2*uint32(fr.pc)
	for i := range t.Near {
		if near := &t.Near[i]; near.edge == edge {
			near.Slack = min(near.Slack, slack)
			return true
		}
	}
	// Other packages' checks must leave room for the package's own.
	if len(t.Near) < 16 || len(t.Near) < 64 && !fr.Imported() {
		t.Near = append(t.Near, Approach{fr.Pos(fr.pc), slack, edge})
	}
	return true
}

// Coverage is what a series of runs has done.
type Coverage struct {
	seen map[uint32]uint16 // by edge: a bit for each rough count of hits, then for each slack
}

// Has reports whether some run has taken the branch.
func (c *Coverage) Has(edge uint32) bool { return c.seen[edge]&0xff != 0 }

// Add adds the machine's last run. It reports whether that took a new branch, and whether it was new in any way.
func (c *Coverage) Add(m *Machine) (newBranch, novel bool) {
	if c.seen == nil {
		c.seen = map[uint32]uint16{}
	}
	for _, edge := range m.Edges {
		old, bit := c.seen[edge], uint16(1)<<min(bits.Len8(m.hits[edge]-1), 4)
		if old&bit == 0 {
			c.seen[edge], newBranch, novel = old|bit, newBranch || old&0xff == 0, true
		}
	}
	for _, near := range m.Near {
		old, bit := c.seen[near.edge], uint16(256)<<min(bits.Len64(uint64(near.Slack)), 3)
		if old&(bit<<1-1)>>8 == 0 { // nearer than ever
			c.seen[near.edge], novel = old|bit, true
		}
	}
	return newBranch, novel
}
