package interp

// This file implements arrays, slices and strings.

import (
	"unicode/utf8"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// collection is compute for the operations on sequences and maps.
func (m *Machine) collection(fr *frame, in *exact.Instr, x, y *Value) Value {
	switch in.Op {
	case exact.Len:
		return length(x)
	case exact.Cap:
		return Value{n: int64(cap(x.cells())), tag: x.tag.length()}
	case exact.Index, exact.IndexAddr:
		return m.index(fr, in, x, y)
	case exact.Slice:
		return m.slice(fr, in, x)
	case exact.ArrayPtr:
		return m.arrayPtr(fr, in, x)
	case exact.MakeSlice:
		return m.makeSlice(fr, in, x, y)
	case exact.Recode:
		return m.recode(in, x)
	case exact.Append:
		return m.append(x, m.elements(y))
	case exact.Copy:
		return Value{n: int64(m.copy(x.cells(), m.elements(y))), tag: y.tag.length()}
	case exact.Clear:
		m.clear(x)
	case exact.MakeMap:
		return m.newTable(in.Num)
	case exact.Lookup:
		return m.lookup(x, y, in.A == 1)
	case exact.Delete:
		m.delete(x, y)
	case exact.Range:
		return m.iterate(x, in.A == 1)
	case exact.Next:
		return x.ref.(*iterator).next(m)
	default:
		m.stop()
	}
	return Value{}
}

func length(x *Value) Value {
	n := 0
	switch ref := x.ref.(type) {
	case text:
		n = len(ref)
	case *slice:
		n = len(ref.cells)
	case *table:
		n = len(ref.entries)
	}
	return Value{n: int64(n), tag: x.tag.length()}
}

func (m *Machine) index(fr *frame, in *exact.Instr, x, i *Value) Value {
	size := length(x)
	var cells []Value
	switch {
	case in.A < 0:
		cells = x.cells()
	case in.Op == exact.IndexAddr:
		cells = m.parts(x, in.A)
		fallthrough
	default:
		size = Value{n: int64(in.A)}
	}
	if m.approach(fr, min(i.n, size.n-1-i.n)) {
		m.hintCheck(i, &size)
		m.hintCheck(i, &Value{})
	}
	if uint64(i.n) >= uint64(size.n) {
		return m.fail(in, outOfRange(i.n, size.n, in.Num.Class() == exact.Unsigned))
	}
	switch s, isText := x.ref.(text); {
	case isText:
		return Value{n: int64(s[i.n]), tag: x.tag.advance(i.n)}
	case in.Op == exact.IndexAddr:
		if cell := &cells[i.n]; i.tag != 0 && cell.tag == 0 {
			m.hint(Hint{Kind: Selects, Tag: i.tag})
		}
		return Value{ref: &cells[i.n]}
	case in.A < 0:
		return m.load(&cells[i.n])
	}
	return x.Part(int(i.n))
}

func outOfRange(value, limit int64, unsigned bool) Failure {
	f := Failure{Side: exact.Above, Value: value, Limit: limit, Unsigned: unsigned}
	if value < 0 && !unsigned {
		f.Side = exact.Below
	}
	return f
}

func (m *Machine) slice(fr *frame, in *exact.Instr, x *Value) Value {
	s, cells := x.text(), x.cells()
	if in.A >= 0 {
		cells = m.parts(x, in.A)
	}
	tag := x.tag.length()
	room := Value{n: int64(len(s) + cap(cells)), tag: tag}
	bounds := [4]Value{{}, {n: int64(len(s) + len(cells)), tag: tag}, room, room}
	for i, o := range in.Args {
		if in.B&(1<<i) != 0 {
			bounds[i] = *fr.at(o)
		}
		if bounds[i].unknown && m.holding() {
			return unknown
		} else if bounds[i].unknown {
			m.stop()
		}
	}
	low, high, most := bounds[0].n, bounds[1].n, bounds[2].n
	if m.approach(fr, sliceSlack(in.B, low, high, room.n)) {
		m.hintCheck(&bounds[0], &Value{})
		m.hintCheck(&bounds[0], &bounds[1])
		m.hintCheck(&bounds[1], &room)
	}
	for i := 2; i >= 0; i-- {
		if uint64(bounds[i].n) <= uint64(bounds[i+1].n) {
			continue
		}
		f := outOfRange(bounds[i].n, bounds[i+1].n, in.B&(8<<i) != 0)
		if f.Bound = i; f.Side == exact.Above && i < 2 && in.B&(2<<i) != 0 {
			f.Side = exact.Crossed
		}
		return m.fail(in, f)
	}
	if cells == nil {
		return String(s[low:high], x.tag.advance(low))
	}
	return Slice(cells[low:high:most], x.tag.advance(low))
}

// sliceSlack returns how near a slice expression is to failing.
func sliceSlack(present int32, low, high, room int64) int64 {
	slack := high - low
	if present&1 != 0 {
		slack = min(slack, low)
	}
	if present&2 != 0 {
		slack = min(slack, room-high)
	}
	return slack
}

func (m *Machine) arrayPtr(fr *frame, in *exact.Instr, x *Value) Value {
	size := length(x)
	if m.approach(fr, size.n-int64(in.A)) {
		m.hintCheck(&size, &Value{n: int64(in.A)})
	}
	if size.n < int64(in.A) {
		return m.fail(in, outOfRange(int64(in.A), size.n, false))
	}
	if x.ref == nil {
		return Value{}
	}
	array := Record(x.cells()[:in.A:in.A]...) // shares the elements
	return Value{ref: &array}
}

func (m *Machine) makeSlice(fr *frame, in *exact.Instr, size, room *Value) Value {
	if m.approach(fr, size.n) {
		m.hintCheck(size, &Value{})
		m.hintCheck(size, room)
	}
	const huge = 1 << 24 // past any budget
	switch {
	case size.n < 0 && in.Num.Class() == exact.Signed:
		return m.fail(in, Failure{Side: exact.Below, Value: size.n})
	case uint64(size.n) > huge:
		m.stop()
	case room.n < 0 && exact.Num(in.A).Class() == exact.Signed:
		return m.fail(in, Failure{Side: exact.Below, Value: room.n, Bound: 1})
	case uint64(room.n) > huge:
		m.stop()
	case size.n > room.n:
		return m.fail(in, Failure{Side: exact.Crossed, Value: size.n, Limit: room.n})
	}
	return Slice(m.alloc(int(room.n))[:size.n], size.tag.sizing())
}

// elements returns the elements of a slice or a string.
func (m *Machine) elements(x *Value) []Value {
	if s, ok := x.ref.(text); ok {
		m.Pay(len(s))
		bytes := Bytes(string(s), 0, x.tag)
		return bytes.cells()
	}
	return x.cells()
}

// grown returns n new cells, with the spare capacity of the machine's policy.
func (m *Machine) grown(n, oldCap int) []Value {
	room := n
	switch m.Growth {
	case Doubling:
		room = max(n, 2*oldCap)
	case Roomy:
		room = max(n, 2*oldCap)*5/4 + 32
	}
	return m.alloc(room)[:n]
}

func (m *Machine) append(x *Value, more []Value) Value {
	if len(more) == 0 {
		return *x
	}
	cells := x.cells()
	n, tag := len(cells), x.tag
	if n+len(more) <= cap(cells) {
		cells = cells[:n+len(more)]
	} else {
		old := cells
		cells = m.grown(n+len(more), cap(old))
		for i := range old {
			cells[i] = m.load(&old[i])
		}
	}
	m.copy(cells[n:], more)
	if n == 0 {
		tag = more[0].tag
	}
	return Slice(cells, tag)
}

func (m *Machine) copy(to, from []Value) int {
	n := min(len(to), len(from))
	m.Pay(2 * n)
	used := len(m.stack)
	values := m.reserve(n) // the two may overlap
	for i := range values {
		values[i] = m.load(&from[i])
	}
	for i, v := range values {
		m.store(&to[i], v)
	}
	m.stack = m.stack[:used]
	return n
}

func (m *Machine) clear(x *Value) {
	if t, ok := x.ref.(*table); ok {
		m.write(t)
		t.entries = nil
		clear(t.index)
	}
	m.Pay(len(x.cells()))
	for i := range x.cells() {
		m.store(&x.cells()[i], Value{})
	}
}

// bytes returns the contents of a slice of bytes.
func (m *Machine) bytes(x *Value) []byte {
	cells := x.cells()
	m.Pay(len(cells) / 4)
	b := make([]byte, len(cells), len(cells)+1)
	for i := range cells {
		if cells[i].unknown {
			m.stop()
		}
		b[i] = byte(cells[i].n)
	}
	return b
}

// newBytes returns a slice of bytes whose capacity Go leaves open.
func (m *Machine) newBytes(s string, tag Tag) Value {
	cells := m.grown(len(s), 0)
	for i := range cells {
		cells[i] = Value{n: int64(s[i]), tag: tag.advance(int64(i))}
	}
	return Slice(cells, tag)
}

func (m *Machine) recode(in *exact.Instr, x *Value) Value {
	switch exact.Recoding(in.A) {
	case exact.RuneToString:
		return String(string(toRune(x.n)), x.tag)
	case exact.BytesToString:
		return String(string(m.bytes(x)), x.tag)
	case exact.StringToBytes:
		return m.newBytes(x.text(), x.tag)
	case exact.StringToRunes:
		cells := m.grown(utf8.RuneCountInString(x.text()), 0)[:0]
		for i, r := range x.text() {
			cells = append(cells, Value{n: int64(r), tag: x.tag.advance(int64(i))})
		}
		return Slice(cells, x.tag)
	}
	m.Pay(len(x.cells()))
	var b []byte
	for _, c := range x.cells() {
		if c.unknown {
			return unknown
		}
		b = utf8.AppendRune(b, rune(c.n))
	}
	return String(string(b), x.tag)
}

func toRune(n int64) rune {
	if n < 0 || n > utf8.MaxRune {
		return utf8.RuneError
	}
	return rune(n)
}
