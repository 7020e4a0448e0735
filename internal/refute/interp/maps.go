package interp

// This file implements maps, and ranging over maps and strings.

import (
	"go/types"
	"iter"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A table is a map.
type table struct {
	entries []entry // in the order of their making; deleted ones stay, for iterators
	live    int

	simple     bool              // the keys are integers or strings
	index      map[simpleKey]int // of the live entries, once a simple table is large
	maybeEmpty bool              // of the keys: see Machine.equal

	shared bool // it was made by initialisation, and this run has not yet saved it
	lost   bool // something that was not modelled may have written to it

	missing func(key Value) // see Machine.OnMiss
}

type entry struct {
	key, val Value
	deleted  bool
}

type simpleKey struct {
	n int64
	s string
}

func simpleKeyOf(v *Value) simpleKey {
	if v.ref != nil {
		return simpleKey{s: v.Text()}
	}
	return simpleKey{n: v.n}
}

const (
	maxUnindexed   = 8
	maxKeysHinted  = 24
	mapOrdersTried = 6 // which are all the orders of three entries
)

// Map returns a map with the given keys and values, in turn. With a tag it is a node of the input.
func (m *Machine) Map(key types.Type, tag Tag, pairs ...Value) Value {
	num := exact.NumOf(key, m.prog.Sizes)
	t := m.newTable(num, num == exact.Other && m.prog.Type(key).HasEmptyPointer())
	for i := 0; i < len(pairs); i += 2 {
		m.Update(t, pairs[i], pairs[i+1])
	}
	return t.input(inputLength, tag)
}

// OnMiss makes a map call hint when the code looks for a key that it lacks.
func (m *Machine) OnMiss(x Value, hint func(key Value)) {
	if t, ok := x.ref.(*table); ok && !m.initialising && !t.shared {
		t.missing = hint
	}
}

func (m *Machine) newTable(key exact.Num, maybeEmpty bool) Value {
	m.Charge(4)
	return Value{ref: &table{simple: key.IsInteger() || key == exact.String, maybeEmpty: maybeEmpty, shared: m.initialising}}
}

// table returns the map x, which may be nil.
func (m *Machine) table(x *Value) *table {
	if x.unknown {
		m.Stop("an unknown map")
	}
	if t, ok := x.ref.(*table); ok {
		return m.usable(t)
	}
	return nil
}

func (m *Machine) usable(t *table) *table {
	if t.lost {
		m.Stop("a map that initialisation may have changed")
	}
	return t
}

// find returns the index of key's entry, or -1.
func (m *Machine) find(t *table, key *Value) int {
	if key.unknown {
		m.Stop("an unknown key")
	}
	if t == nil || !t.simple {
		m.equal(key, key, false) // stops where Go would panic
	}
	if t == nil {
		return -1
	}
	if t.index != nil {
		m.Charge(2)
		if i, ok := t.index[simpleKeyOf(key)]; ok {
			return i
		}
		return -1
	}
	m.Charge(1 + len(t.entries)/2)
	for i := range t.entries {
		if e := &t.entries[i]; !e.deleted && m.equal(&e.key, key, t.maybeEmpty) {
			return i
		}
	}
	return -1
}

// prepareWrite saves a map that outlives the run.
func (m *Machine) prepareWrite(t *table) {
	if t.shared && !m.initialising {
		m.Pay(len(t.entries))
		saved := *t
		m.undo = append(m.undo, func() { *t = saved })
		t.entries, t.index, t.shared = slices.Clone(t.entries), maps.Clone(t.index), false
	}
}

// Lookup returns x[key], and whether it is there.
func (m *Machine) Lookup(x, key Value) (val Value, found bool) {
	t := m.table(&x)
	i := m.find(t, &key)
	if t != nil && t.simple {
		m.hintKeys(t, &key, i >= 0)
	}
	if i >= 0 {
		return t.entries[i].val, true
	}
	if m.Symbolic {
		val.term = m.missed(&x, &key)
	}
	val.unset = x.unset
	return val, false
}

// hintKeys suggests that the input should name other entries.
func (m *Machine) hintKeys(t *table, key *Value, found bool) {
	if !found && t.missing != nil {
		t.missing(*key)
	}
	limit := maxKeysHinted
	if found || key.tag == 0 {
		limit = 4
	}
	for i := range t.entries[:min(len(t.entries), limit)] {
		if other := &t.entries[i].key; other.ref == nil && key.ref == nil {
			m.hintNumbers(key, other)
		} else if key.tag != 0 {
			m.Seek(Equals, *key, other.Text())
		} else if !found {
			m.Seek(Equals, *other, key.Text())
		}
	}
}

// Update assigns val to x[key].
func (m *Machine) Update(x, key, val Value) {
	t := m.table(&x)
	if t == nil {
		m.Stop("a library's write to a nil map")
	}
	i := m.find(t, &key)
	if m.prepareWrite(t); i >= 0 {
		t.entries[i].key, t.entries[i].val = key, val // -0.0 takes the place of 0.0
		return
	}
	m.Charge(4)
	t.entries = append(t.entries, entry{key: key, val: val})
	t.live++
	if t.index != nil {
		t.index[simpleKeyOf(&key)] = len(t.entries) - 1
	} else if t.simple && len(t.entries) > maxUnindexed {
		t.index = map[simpleKey]int{}
		for i := range t.entries {
			if !t.entries[i].deleted {
				t.index[simpleKeyOf(&t.entries[i].key)] = i
			}
		}
	}
}

// Delete deletes x[key].
func (m *Machine) Delete(x, key Value) {
	t := m.table(&x)
	if i := m.find(t, &key); i >= 0 {
		m.prepareWrite(t)
		t.entries[i].deleted = true
		t.live--
		delete(t.index, simpleKeyOf(&key))
	}
}

func (m *Machine) clearTable(t *table) {
	m.prepareWrite(m.usable(t))
	m.Pay(len(t.entries))
	for i := range t.entries {
		t.entries[i].deleted = true
	}
	t.live = 0
	clear(t.index)
}

// Entries yields the keys and values of a map, in the order in which they were added.
// It is for a model whose result does not depend on that.
func (m *Machine) Entries(x Value) iter.Seq2[Value, Value] {
	return func(yield func(Value, Value) bool) {
		if t := m.table(&x); t != nil {
			m.Pay(len(t.entries))
			for _, e := range t.entries {
				if !e.deleted && !yield(e.key, e.val) {
					return
				}
			}
		}
	}
}

// Keys returns the keys of a map in an order that a range might have.
func (m *Machine) Keys(x Value) (keys []Value) {
	it := m.iterate(&x, false).ref.(*iterator)
	for step := it.next(m); step.Part(0).n != 0; step = it.next(m) {
		keys = append(keys, step.Part(1))
	}
	return keys
}

// An iterator is the state of a range over a string or a map.
type iterator struct {
	over Value
	pos  int

	// A range over a map goes round the entries that were there at its start.
	entries, first int
	backward       bool
}

func (m *Machine) iterate(x *Value, isString bool) Value {
	it := &iterator{over: *x}
	if isString {
		return Value{ref: it}
	}
	if t := m.table(x); t != nil {
		if it.entries = len(t.entries); t.live > 1 {
			order := m.Vary(mapOrdersTried)
			it.first, it.backward = order/2*it.entries/(mapOrdersTried/2), order%2 == 1
		}
	}
	return Value{ref: it}
}

// next returns whether there is an element, its key and its value.
func (it *iterator) next(m *Machine) Value {
	step := m.Alloc(3)
	if t := m.table(&it.over); t != nil {
		if e := it.nextEntry(m, t); e != nil {
			step[0], step[1], step[2] = Bool(true), e.key, e.val
		}
		step[0] = m.dependent(step[0], &it.over)
		return Value{ref: m.newRecord(step)}
	}
	at, size := Value{n: int64(it.pos)}, m.length(&it.over)
	if step[0] = m.compare(&lessInts, &at, &size); at.n < size.n {
		r, width := utf8.DecodeRuneInString(it.over.Text()[it.pos:])
		step[1], step[2] = at, m.element(&it.over, it.pos, int64(r))
		it.pos += width
	}
	return Value{ref: m.newRecord(step)}
}

func (it *iterator) nextEntry(m *Machine, t *table) *entry {
	for it.pos < len(t.entries) {
		m.Charge(1)
		i := it.pos
		switch it.pos++; {
		case i >= it.entries:
			// An entry that was added on the way may or may not be met.
			if m.Vary(2) == 0 {
				return nil
			}
		case it.backward:
			i = (it.first + it.entries - 1 - i) % it.entries
		default:
			i = (it.first + i) % it.entries
		}
		if !t.entries[i].deleted {
			return &t.entries[i]
		}
	}
	return nil
}

// CloneMap returns a copy of a map that is not nil.
func (m *Machine) CloneMap(x Value) Value {
	t := *m.table(&x)
	m.Pay(len(t.entries))
	t.entries, t.index, t.shared = slices.Clone(t.entries), maps.Clone(t.index), m.initialising
	x.ref = &t
	return x
}
