package interp

// This file records which parts of the input each value of a symbolic run depends on.

import (
	"go/token"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/refute/linear"
)

// An Origin says where the operands of a failed check come from.
type Origin struct {
	// Value and Limit list the parts of the input that went into each operand. If the check
	// is for nil or for a type, Value is the pointer, map or interface. If it is an
	// assertion, Value has both sides of the comparison that was false.
	Value, Limit []Leaf

	// Via names the library function whose result went into an operand, or is "map lookup"
	// for the zero that a missing key gives. ViaPos is the place in the package that led there.
	Via    string
	ViaPos token.Pos

	Wrapped bool // some arithmetic or conversion on the way overflowed
}

// A Leaf is one aspect of a node of the input.
type Leaf struct {
	Node   int
	Aspect Aspect
	Tested Tested
}

// An Aspect is what a value takes from a node.
type Aspect uint8

const (
	Number  Aspect = iota // or whether it is nil
	Length                // of a string, a slice or a map
	Content               // the bytes of a text, or anything that a library makes of them
)

// Tested says what the code's branches have done with a leaf. Checks that passed do not count.
type Tested uint8

const (
	Capped  Tested = 1 << iota // it was found to be at most something
	Floored                    // or at least
	Equated                    // it went into == or !=, or some other test
)

// A leafSet has a bit for each of a run's leaves.
type leafSet [2]uint64

const maxLeaves = 128

func (s leafSet) or(t leafSet) leafSet { return leafSet{s[0] | t[0], s[1] | t[1]} }

func (s leafSet) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// A termID is an index in symbols.terms, from firstTerm on. A value that has none is a constant.
type termID uint16

const (
	// These values are the part of the input that their tag names.
	inputNumber termID = 1 + iota
	inputByte
	inputLength // or a string, slice or map that has that length

	firstTerm
)

// A term says how a value depends on the input.
type term struct {
	// numbers has what went into a number or a length, and contents what went into a string's bytes.
	// In a comparison they have what went into the smaller side and the larger.
	numbers, contents leafSet

	// form equals the number or the length. In a comparison, form rel 0 is true.
	// It is a constant, and says nothing, where the dependence is not linear.
	form      num.Linear
	rel       linear.Relation
	isTest    bool
	isWrapped bool
	via       uint8 // in symbols.vias, from 1
}

func (t *term) all() leafSet { return t.numbers.or(t.contents) }

// absorb makes t depend on all that u does.
func (t *term) absorb(u *term) {
	t.numbers = t.numbers.or(u.all())
	t.inherit(u)
}

func (t *term) inherit(u *term) {
	if t.isWrapped = t.isWrapped || u.isWrapped; t.via == 0 {
		t.via = u.via
	}
}

type via struct {
	name string
	pos  token.Pos
}

// symbols is what a symbolic run records.
type symbols struct {
	terms  []term
	leaves []Leaf
	vias   []via
	source term // of the results of the model that is running
	path
}

func (s *symbols) reset() {
	*s = symbols{terms: s.terms[:0], leaves: s.leaves[:0], vias: s.vias[:0], path: s.path.emptied()}
}

func (m *Machine) add(t term) termID {
	if len(m.terms) > math.MaxUint16-int(firstTerm) {
		m.Stop(outOfSteps)
	}
	m.terms = append(m.terms, t)
	return firstTerm + termID(len(m.terms)-1)
}

func (s *symbols) newVia(name string, pos token.Pos) uint8 {
	i := slices.Index(s.vias, via{name, pos})
	if i < 0 && len(s.vias) < math.MaxUint8 {
		i, s.vias = len(s.vias), append(s.vias, via{name, pos})
	}
	return uint8(i + 1)
}

func (m *Machine) leaf(tag Tag, aspect Aspect) (set leafSet) {
	if tag == 0 {
		return set
	}
	node := tag.Node()
	i := slices.IndexFunc(m.leaves, func(l Leaf) bool { return l.Node == node && l.Aspect == aspect })
	if i < 0 {
		if i = len(m.leaves); i == maxLeaves {
			m.Stop("too large an input")
		}
		m.leaves = append(m.leaves, Leaf{Node: node, Aspect: aspect})
	}
	set[i/64] = 1 << (i % 64)
	return set
}

// sources returns the term of v, without its form.
func (m *Machine) sources(v *Value) (t term) {
	switch v.term {
	case 0:
	case inputNumber:
		t.numbers = m.leaf(v.tag, Number)
	case inputByte:
		t.numbers = m.leaf(v.tag, Content)
	case inputLength:
		t.numbers = m.leaf(v.tag, Length)
		if _, isText := v.ref.(*text); isText || v.IsZero() && !v.tag.IsLength() {
			t.contents = m.leaf(v.tag, Content)
		}
	default:
		t = m.terms[v.term-firstTerm]
	}
	return t
}

// maxGathered bounds the elements or fields that are looked at for their sources.
const maxGathered = 64

// gather makes t depend on v, and on its elements or fields.
func (m *Machine) gather(t *term, v *Value) {
	if v.term != 0 {
		u := m.sources(v)
		t.absorb(&u)
	}
	parts := v.Cells()
	switch ref := v.ref.(type) {
	case *record:
		parts = ref.cells
	case *boxed:
		m.gather(t, &ref.val)
	}
	var last Value
	for _, part := range parts[:min(len(parts), maxGathered)] {
		sameLeaf := part.term == inputByte && last.term == inputByte && part.tag.Node() == last.tag.Node()
		if last = part; part.term != 0 && !sameLeaf {
			u := m.sources(&part)
			t.absorb(&u)
		}
	}
}

// dependent returns v as a value that depends on the others, in no linear way.
func (m *Machine) dependent(v Value, on ...*Value) Value {
	if !m.Symbolic {
		return v
	}
	var t term
	for _, other := range on {
		m.gather(&t, other)
	}
	if t != (term{}) {
		v.term = m.add(t)
	}
	return v
}

// setLength makes the length of a string or slice depend on the input as size does, and its bytes as those of some others.
func (m *Machine) setLength(v *Value, size Value, contents ...*Value) {
	if !m.Symbolic {
		return
	}
	var t, bytes term
	if size.term != 0 {
		t = m.termOf(&size, lengthType)
	}
	if _, isSlice := v.ref.(*array); !isSlice { // whose elements have their own terms
		for _, other := range contents {
			if _, isSlice := other.ref.(*array); isSlice {
				m.gather(&bytes, other)
			} else if u := m.sources(other); u.contents != (leafSet{}) {
				bytes.numbers = bytes.numbers.or(u.contents)
			} else {
				bytes.numbers = bytes.numbers.or(u.numbers)
			}
		}
	}
	if t.contents, v.term = bytes.numbers, 0; t != (term{}) {
		v.term = m.add(t)
	}
}

// measured returns the term of the length of x.
func (m *Machine) measured(x *Value, n int64) termID {
	t := m.terms[x.term-firstTerm]
	if t.contents == (leafSet{}) {
		return x.term
	}
	t.contents = leafSet{}
	return m.add(t)
}

// missed returns the term of the zero that a map gives for a key that it lacks.
func (m *Machine) missed(table, key *Value) termID {
	t := term{via: m.newVia("map lookup", m.place())}
	m.gather(&t, table)
	m.gather(&t, key)
	return m.add(t)
}

// Consult says that the results of the running model depend on some values, as they do on its arguments.
func (m *Machine) Consult(values ...Value) {
	if !m.Symbolic {
		return
	}
	for i := range values {
		m.gather(&m.source, &values[i])
	}
	// Whatever a library makes of a text depends on its content.
	for i := range m.source.numbers.members() {
		if l := m.leaves[i]; l.Aspect == Length && slices.ContainsFunc(m.leaves, func(k Leaf) bool { return k.Node == l.Node && k.Aspect == Content }) {
			m.source.numbers[i/64] &^= 1 << (i % 64)
			m.source.numbers = m.source.numbers.or(m.leaf(NewTag(l.Node), Content))
		}
	}
}

// Derived returns v as a value that the running model has made. Its results are marked so without this.
func (m *Machine) Derived(v Value) Value {
	if !m.Symbolic {
		return v
	}
	if r, ok := v.ref.(*record); ok {
		parts := m.Alloc(len(r.cells))
		for i, part := range r.cells {
			parts[i] = m.Derived(part)
		}
		return Value{ref: m.newRecord(parts)}
	}
	t := m.source
	if v.term != 0 {
		t = m.termOf(&v, lengthType)
		if t.via == 0 {
			t.via = m.source.via
		}
	}
	v.term = m.add(t)
	return v
}

// Origin says where the operands of a failure of the last run come from. That run must have been symbolic.
func (m *Machine) Origin(f *Failure) Origin {
	value, limit := m.sources(&f.value), m.sources(&f.limit)
	list := func(set leafSet) (leaves []Leaf) {
		for i := range set.members() {
			leaves = append(leaves, m.leaves[i])
		}
		return leaves
	}
	origin := Origin{Value: list(value.all()), Limit: list(limit.all())}
	if value.inherit(&limit); value.via != 0 {
		origin.Via, origin.ViaPos = m.vias[value.via-1].name, m.vias[value.via-1].pos
	}
	origin.Wrapped = value.isWrapped
	return origin
}

// Tested reports whether any branch of the last run, which must have been symbolic, depended on a node.
func (m *Machine) Tested(node int) bool {
	return slices.ContainsFunc(m.leaves, func(l Leaf) bool { return l.Node == node && l.Tested != 0 })
}

func (s *symbols) markTested(set leafSet, how Tested) {
	for i := range set.members() {
		s.leaves[i].Tested |= how
	}
}
