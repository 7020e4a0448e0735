package interp

// This file allocates, loads, stores and compares values, and undoes a run's writes.

import "slices"

// A heap holds the memory of a run. The next run uses it again, which spares the collector.
type heap struct {
	cells   arena[Value]
	records arena[record]

	// Once a run has seen a package's variable, it may write to memory that outlives it.
	sharing bool
	journal []change
	undo    []func() // of writes to maps and channels
}

type change struct {
	cell *Value
	old  Value
}

// An arena hands out zeroed pieces of one slice, which it replaces by a larger when that is used up.
type arena[T any] struct{ used []T }

func (a *arena[T]) take(n int) []T {
	start := len(a.used)
	if start+n > cap(a.used) {
		a.used, start = make([]T, 0, 2*cap(a.used)+n+64), 0
	}
	a.used = a.used[:start+n]
	return a.used[start : start+n : start+n]
}

func (a *arena[T]) reset() {
	clear(a.used)
	a.used = a.used[:0]
}

func (h *heap) rollBack() {
	for _, c := range slices.Backward(h.journal) {
		*c.cell = c.old
	}
	for _, undo := range h.undo {
		undo()
	}
	h.sharing, h.journal, h.undo = false, h.journal[:0], h.undo[:0]
	h.cells.reset()
	h.records.reset()
}

// Alloc returns n new variables.
func (m *Machine) Alloc(n int) []Value {
	if m.Charge(1 + n/zeroedPerStep); n > maxLen {
		m.Stop("a huge object")
	}
	if m.initialising {
		return make([]Value, n)
	}
	return m.cells.take(n)
}

func (m *Machine) newRecord(cells []Value) *record {
	if m.initialising {
		return &record{cells}
	}
	r := &m.records.take(1)[0]
	r.cells = cells
	return r
}

// Read returns a copy of a variable's value.
func (m *Machine) Read(cell *Value) Value {
	r, ok := cell.ref.(*record)
	if !ok {
		return *cell
	}
	cells := m.Alloc(len(r.cells))
	copy(cells, r.cells)
	for i := range cells {
		if _, nested := cells[i].ref.(*record); nested {
			cells[i] = m.Read(&cells[i])
		}
	}
	return Value{ref: m.newRecord(cells)}
}

// Write assigns to a variable, part by part so that pointers into it stay good.
func (m *Machine) Write(cell *Value, v Value) {
	if r, ok := cell.ref.(*record); ok {
		if from, ok := v.ref.(*record); ok && len(from.cells) != len(r.cells) {
			m.Stop("a library type of another version")
		}
		m.Charge(len(r.cells) / cellsPerStep)
		for i := range r.cells {
			m.Write(&r.cells[i], v.Part(i))
		}
		return
	}
	m.overwrite(cell, m.Read(&v))
}

func (m *Machine) overwrite(cell *Value, v Value) {
	if m.sharing {
		m.journal = append(m.journal, change{cell, *cell})
	}
	*cell = v
}

// Deref returns the variable that p points to.
func (m *Machine) Deref(p Value) *Value {
	cell, ok := p.ref.(*Value)
	if !ok || p.unknown {
		m.Stop("a pointer that is nil, or to a library's object")
	}
	return cell
}

// Load returns what a pointer points to.
func (m *Machine) Load(p Value) Value { return m.Read(m.Deref(p)) }

// Parts returns the n parts of the struct or array that p points to, as variables.
func (m *Machine) Parts(p Value, n int) []Value { return m.expand(m.Deref(p), n).cells }

// SetField assigns to one of the fields of the struct that p points to.
func (m *Machine) SetField(p Value, field, of int, v Value) { m.Write(&m.Parts(p, of)[field], v) }

// expand returns the parts of a variable. One that is still zero gets them now.
func (m *Machine) expand(cell *Value, n int) *record {
	if r, ok := cell.ref.(*record); ok && len(r.cells) == n {
		return r
	}
	if !cell.IsZero() && !cell.unknown {
		m.Stop("the inside of a library's object")
	}
	r := m.newRecord(m.Alloc(n))
	if part := cell.Part(0); part != (Value{}) {
		for i := range r.cells {
			r.cells[i] = part
		}
	}
	m.overwrite(cell, Value{ref: r})
	return r
}

// Equal is Go's == for interfaces, and for other values that hold no pointer to a variable of size zero.
func (m *Machine) Equal(x, y Value) bool { return m.equal(&x, &y, false) }

// equal is Go's ==. If maybeEmpty is set, different pointers may have one address.
func (m *Machine) equal(x, y *Value, maybeEmpty bool) bool {
	if x.unknown || y.unknown {
		m.Stop("comparing an unknown value")
	}
	if x.ref == nil {
		x, y = y, x
	}
	switch a := x.ref.(type) {
	case nil:
		return x.n == y.n
	case float:
		return x.Float() == y.Float()
	case *text:
		return x.Text() == y.Text()
	case *record:
		m.Charge(len(a.cells))
		for i := range a.cells {
			if part := y.Part(i); !m.equal(&a.cells[i], &part, maybeEmpty) {
				return false
			}
		}
		return true
	case *boxed:
		b, ok := y.ref.(*boxed)
		if ok && (mayBeAlias(a.typ, b.typ) || mayBeAlias(b.typ, a.typ)) {
			m.Stop("the type of a library's error")
		}
		if !ok || a.typ != b.typ {
			return false
		}
		traits := m.traitsOf(a.typ)
		if !traits.comparable {
			m.Stop("comparing values that may not be comparable")
		}
		return m.equal(&a.val, &b.val, traits.maybeEmpty)
	case *Value:
		b, ok := y.ref.(*Value)
		if ok && a != b && maybeEmpty {
			m.Stop("comparing pointers that may or may not be equal")
		}
		return ok && (a == b || sameArray(a, b))
	case foreign:
		if _, ok := y.ref.(*record); ok {
			return m.equal(y, x, maybeEmpty)
		} else if y.ref != nil && !a.Comparable() {
			m.Stop("comparing a library's objects")
		}
	}
	return x.ref == y.ref
}

// sameArray reports whether two variables are one array, as p and (*[2]int)(p[:]) point to.
func sameArray(a, b *Value) bool {
	x, _ := a.ref.(*record)
	y, _ := b.ref.(*record)
	return x != nil && y != nil && len(x.cells) > 0 && len(y.cells) > 0 && &x.cells[0] == &y.cells[0]
}

// unchanged reports whether a variable still holds the value that was loaded from it.
func unchanged(cell *Value, old Value) bool {
	if r, ok := cell.ref.(*record); ok {
		for i := range r.cells {
			if !unchanged(&r.cells[i], old.Part(i)) {
				return false
			}
		}
		return true
	}
	if old.unknown {
		return true // nothing has relied on it
	}
	if _, isText := old.ref.(*text); isText {
		return cell.Text() == old.Text()
	}
	return cell.n == old.n && cell.ref == old.ref && cell.unknown == old.unknown
}
