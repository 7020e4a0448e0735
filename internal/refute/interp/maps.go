package interp

// This file implements maps, and ranging over maps and strings.

import (
	"slices"
	"unicode/utf8"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A table is a map.
type table struct {
	entries []entry
	index   map[simpleKey]int // of entries, if the keys are integers or strings
	shared  bool              // it was made by the package's initialisation, and so outlives a run
	lost    bool              // something that was not modelled may have written to it
	writes  int
}

type entry struct{ key, val Value }

type simpleKey struct {
	n int64
	s string
}

// Map returns a map with the given keys and values, in turn, during a run.
func (m *Machine) Map(key exact.Num, pairs ...Value) Value {
	t := m.newTable(key)
	for i := 0; i < len(pairs); i += 2 {
		m.update(&t, &pairs[i], pairs[i+1])
	}
	return t
}

func (m *Machine) newTable(key exact.Num) Value {
	m.charge(4)
	t := &table{shared: m.initialising}
	if key.IsInteger() || key == exact.String {
		t.index = map[simpleKey]int{}
	}
	return Value{ref: t}
}

// find returns the index of key's entry, or -1.
func (m *Machine) find(t *table, key *Value) int {
	if key.unknown || t.lost {
		m.stop()
	}
	if t.index == nil {
		m.equal(key, key) // stops where Go would panic
		m.charge(len(t.entries))
		return slices.IndexFunc(t.entries, func(e entry) bool { return m.equal(&e.key, key) })
	}
	m.charge(2)
	if i, ok := t.index[simpleKey{key.n, key.text()}]; ok {
		return i
	}
	return -1
}

func (m *Machine) write(t *table) {
	if t.shared && !m.initialising {
		m.stop() // the write could not be undone
	}
	t.writes++
}

func (m *Machine) lookup(x, key *Value, commaOK bool) Value {
	var val Value
	found := false
	if t, ok := x.ref.(*table); ok {
		if i := m.find(t, key); i >= 0 {
			val, found = t.entries[i].val, true
		}
		for _, e := range t.entries[:min(len(t.entries), 4)] {
			if e.key.text() != "" {
				m.hintText(Equals, key, e.key.text())
			} else if t.index != nil {
				m.hintNumbers(key, &e.key)
			}
		}
	} else if _, isBox := key.ref.(*boxed); isBox {
		m.equal(key, key)
	}
	if commaOK {
		return Record(val, boolean(found))
	}
	return val
}

func (m *Machine) update(x, key *Value, val Value) {
	t, ok := x.ref.(*table)
	if !ok {
		m.stop()
	}
	m.write(t)
	if i := m.find(t, key); i >= 0 {
		t.entries[i].val = val
		return
	}
	m.charge(4)
	if t.index != nil {
		t.index[simpleKey{key.n, key.text()}] = len(t.entries)
	}
	t.entries = append(t.entries, entry{*key, val})
}

func (m *Machine) delete(x, key *Value) {
	t, ok := x.ref.(*table)
	if !ok {
		return
	}
	m.write(t)
	i, last := m.find(t, key), len(t.entries)-1
	if i < 0 {
		return
	}
	moved := t.entries[last]
	t.entries[i] = moved
	t.entries = t.entries[:last]
	if t.index != nil {
		t.index[simpleKey{moved.key.n, moved.key.text()}] = i
		delete(t.index, simpleKey{key.n, key.text()})
	}
}

// An iterator is the state of a range over a string or a map.
type iterator struct {
	over   Value
	pos    int
	writes int // of the map, at the start
}

func (m *Machine) iterate(x *Value, isString bool) Value {
	it := &iterator{over: *x}
	if t, ok := x.ref.(*table); ok && !isString {
		// The order is random.
		if t.lost || len(t.entries) > 1 {
			m.stop()
		}
		it.writes = t.writes
	}
	return Value{ref: it}
}

// next returns whether there is an element, its key and its value.
func (it *iterator) next(m *Machine) Value {
	m.charge(2)
	if t, ok := it.over.ref.(*table); ok {
		if t.writes != it.writes && len(t.entries) > 1 {
			m.stop() // an entry that was added may or may not be met
		}
		if it.pos++; it.pos > len(t.entries) {
			return Value{}
		}
		return Record(boolean(true), t.entries[0].key, t.entries[0].val)
	}
	at, size := Value{n: int64(it.pos)}, length(&it.over)
	m.hintNumbers(&at, &size)
	if at.n == size.n {
		return Value{}
	}
	r, width := utf8.DecodeRuneInString(it.over.text()[it.pos:])
	it.pos += width
	return Record(boolean(true), at, Value{n: int64(r), tag: it.over.tag.advance(at.n)})
}
