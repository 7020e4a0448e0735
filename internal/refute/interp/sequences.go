package interp

// This file implements arrays, slices and strings.

import (
	"unicode/utf8"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// collection is compute for the operations on sequences and maps.
func (m *Machine) collection(fr *frame, in *exact.Instr, x, y *Value) Value {
	switch in.Op {
	case exact.Cap:
		return m.capacity(x)
	case exact.Slice:
		return m.slice(fr, in, x)
	case exact.ArrayPtr:
		return m.arrayPtr(fr, in, x)
	case exact.MakeSlice:
		return m.makeSlice(fr, in, x, y)
	case exact.Recode:
		return m.recode(exact.Recoding(in.A), x)
	case exact.Append:
		return m.Append(*x, *y)
	case exact.Copy:
		return m.Copy(*x, *y)
	case exact.Clear:
		m.clear(x)
	case exact.MakeMap:
		return m.newTable(in.Num, in.A == 1)
	case exact.Lookup:
		val, found := m.Lookup(*x, *y)
		if in.A == 1 {
			return m.pair(val, m.dependent(Bool(found), x, y))
		}
		return val
	case exact.Delete:
		m.Delete(*x, *y)
	case exact.Range:
		return m.iterate(x, in.A == 1)
	case exact.Next:
		return x.ref.(*iterator).next(m)
	default:
		m.Stop("an operation that is not modelled")
	}
	return Value{}
}

// Length returns len(x).
func (m *Machine) Length(x Value) Value { return m.length(&x) }

func (m *Machine) length(x *Value) Value {
	v := Value{n: x.n & maxLen, tag: x.tag.length(), term: x.term, unset: x.unset}
	switch ref := x.ref.(type) {
	case *table:
		v.n = int64(m.usable(ref).live)
	case *channel:
		v.n = int64(len(m.channel(x).buffer))
	}
	if v.term == inputNumber { // a nil slice
		v.term = inputLength
	} else if m.Symbolic && v.term >= firstTerm {
		v.term = m.measured(x, v.n)
	}
	return v
}

func (m *Machine) capacity(x *Value) Value {
	if c, ok := x.ref.(*channel); ok {
		return Value{n: int64(c.room)}
	}
	size := m.length(x)
	return m.plus(size, int64(x.capacity())-size.n)
}

// plus returns the int x + n.
func (m *Machine) plus(x Value, n int64) Value {
	if n == 0 {
		return x
	}
	return m.integer(&addInts, &x, &Value{n: n}, x.n+n, x.tag)
}

// Lengths are added and compared as int64s.
const lengthType = exact.Signed | 8

var (
	addInts      = exact.Instr{Op: exact.Add, Num: lengthType}
	subtractInts = exact.Instr{Op: exact.Sub, Num: lengthType}
	lessInts     = exact.Instr{Op: exact.Less, Num: lengthType}
)

func (m *Machine) index(fr *frame, in *exact.Instr, x, i *Value) Value {
	size := int64(in.A)
	if size < 0 {
		size = x.n & maxLen
	} else if in.Op == exact.IndexAddr && x.ref == nil {
		return m.fail(in, Failure{Side: exact.Nil, value: *x})
	}
	if inRange := uint64(i.n) < uint64(size); !inRange || fr.watched[fr.pc] || m.Symbolic {
		limit := Value{n: size}
		if in.A < 0 {
			limit = m.length(x)
		}
		if m.approach(fr, min(i.n, size-1-i.n)) {
			m.hintCheck(i, &limit)
			m.hintCheck(i, &Value{})
		}
		if !inRange {
			return m.fail(in, outOfRange(*i, limit, in.Num.Class() == exact.Unsigned))
		}
		m.recordCheck(fr, exact.LessEq, in.Num, &Value{}, i)
		m.recordCheck(fr, exact.Less, in.Num, i, &limit)
	}
	var cell *Value
	switch ref := x.ref.(type) {
	case *text:
		return m.element(x, int(i.n), int64(ref.s[x.offset()+int(i.n)]))
	case *array:
		if cell = &ref.cells[x.offset()+int(i.n)]; in.Op == exact.Index {
			return m.Read(cell)
		}
	default:
		if in.Op == exact.Index {
			return x.Part(int(i.n))
		}
		cell = &m.Parts(*x, int(in.A))[i.n]
	}
	if i.tag != 0 && cell.tag == 0 {
		m.Suggest(Hint{Kind: Selects, Tag: i.tag})
	}
	return Value{ref: cell}
}

// element returns n as the byte or rune at offset i of the string s.
func (m *Machine) element(s *Value, i int, n int64) Value {
	if s.tag == 0 {
		return m.dependent(Value{n: n}, s)
	}
	return Value{n: n}.input(inputByte, s.tag.Advance(i))
}

func (m *Machine) slice(fr *frame, in *exact.Instr, x *Value) Value {
	if in.A >= 0 {
		if x.ref == nil {
			return m.fail(in, Failure{Side: exact.Nil, value: *x})
		}
		x = &Value{n: window(0, int(in.A), int(in.A)), ref: (*array)(m.expand(m.Deref(*x), int(in.A)))}
	}
	size := m.length(x)
	room := size
	if _, isSlice := x.ref.(*array); isSlice {
		room = m.plus(size, int64(x.capacity())-size.n)
	}
	bounds := [4]Value{{}, size, room, room}
	for i, o := range in.Args {
		if in.B&(1<<i) != 0 {
			bounds[i] = *fr.at(o)
		}
		if bounds[i].unknown && m.holding() {
			return unknown
		} else if bounds[i].unknown {
			m.Stop("an unknown value")
		}
	}
	if m.approach(fr, sliceSlack(in.B, bounds[0].n, bounds[1].n, room.n)) {
		m.hintCheck(&bounds[0], &Value{})
		m.hintCheck(&bounds[0], &bounds[1])
		m.hintCheck(&bounds[1], &room)
	}
	for i := 2; i >= 0; i-- {
		if uint64(bounds[i].n) <= uint64(bounds[i+1].n) {
			continue
		}
		f := outOfRange(bounds[i], bounds[i+1], in.B&(8<<i) != 0)
		if f.Bound = i; f.Side == exact.Above && i < 2 && in.B&(2<<i) != 0 {
			f.Side = exact.Crossed
		}
		f.limit.unset = f.limit.unset || x.unset
		return m.fail(in, f)
	}
	v := x.cut(int(bounds[0].n), int(bounds[1].n), int(bounds[2].n))
	if m.Symbolic {
		m.recordCheck(fr, exact.LessEq, lengthType, &Value{}, &bounds[0])
		m.recordCheck(fr, exact.LessEq, lengthType, &bounds[0], &bounds[1])
		m.recordCheck(fr, exact.LessEq, lengthType, &bounds[1], &bounds[2])
		m.setLength(&v, m.arithmetic(&subtractInts, &bounds[1], &bounds[0]), x)
	}
	return v
}

// cut returns x[low:high:most], for bounds that are in range.
func (x *Value) cut(low, high, most int) Value {
	v := Value{ref: x.ref, tag: x.tag.Advance(low), unset: x.unset}
	if _, isSlice := x.ref.(*array); isSlice {
		v.n = window(x.offset()+low, high-low, most-low)
	} else if low < high {
		v.n = window(x.offset()+low, high-low, 0)
	} else {
		v.ref = nil
	}
	return v
}

// Piece returns x[low:high] of a string, or x[low:high:most] of a slice. The bounds must be in range.
func (m *Machine) Piece(x Value, low, high, most int) Value {
	v := x.cut(low, high, most)
	if !m.Symbolic || high < x.size() {
		return m.dependent(v, &x)
	}
	m.setLength(&v, m.plus(m.length(&x), int64(-low)), &x)
	return v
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
	size, want := m.length(x), Value{n: int64(in.A)}
	if m.approach(fr, size.n-want.n) {
		m.hintCheck(&size, &want)
	}
	if size.n < want.n {
		return m.fail(in, outOfRange(want, size, false))
	}
	if m.recordCheck(fr, exact.LessEq, lengthType, &want, &size); x.ref == nil {
		return Value{}
	}
	shared := Record(x.Cells()[:in.A:in.A]...)
	return Address(&shared)
}

func (m *Machine) makeSlice(fr *frame, in *exact.Instr, size, room *Value) Value {
	if m.approach(fr, size.n) {
		m.hintCheck(size, &Value{})
		m.hintCheck(size, room)
	}
	switch {
	case size.n < 0 && in.Num.Class() == exact.Signed:
		return m.fail(in, Failure{Side: exact.Below, value: *size})
	case uint64(size.n) > maxLen:
		m.Stop("a huge object")
	case room.n < 0 && exact.Num(in.A).Class() == exact.Signed:
		return m.fail(in, Failure{Side: exact.Below, value: *room, Bound: 1})
	case uint64(room.n) > maxLen:
		m.Stop("a huge object")
	case size.n > room.n:
		return m.fail(in, Failure{Side: exact.Crossed, value: *size, limit: *room})
	}
	m.recordCheck(fr, exact.LessEq, in.Num, &Value{}, size)
	m.recordCheck(fr, exact.LessEq, in.Num, size, room)
	v := m.newSlice(m.Alloc(int(room.n))[:size.n], size.tag.sizing())
	m.setLength(&v, *size)
	return v
}

func (m *Machine) newSlice(cells []Value, tag Tag) Value {
	return Value{n: window(0, len(cells), cap(cells)), ref: (*array)(m.newRecord(cells[:cap(cells)])), tag: tag}
}

// Grown returns a slice of n zeros, whose capacity Go leaves open.
func (m *Machine) Grown(n int, tag Tag) Value { return m.grown(n, 0, tag) }

func (m *Machine) grown(n, oldCap int, tag Tag) Value {
	room := max(n, 2*oldCap)
	switch m.Vary(3) {
	case 1:
		room = room*5/4 + 32
	case 2:
		room = n
	}
	return m.newSlice(m.Alloc(room)[:n], tag)
}

// Append returns append(x, more...), where more is a slice or a string.
func (m *Machine) Append(x, more Value) Value {
	had, n := x.size(), x.size()+more.size()
	if had == n {
		return x
	}
	var v Value
	if n <= x.capacity() {
		v = x.cut(0, n, x.capacity())
	} else {
		v = m.grown(n, x.capacity(), x.tag)
		m.Pay(had)
		for to, from, i := v.Cells(), x.Cells(), 0; i < had; i++ {
			to[i] = m.Read(&from[i])
		}
	}
	if m.copyTo(v.Cells()[had:], &more); had == 0 {
		v.tag = v.Cells()[0].tag
	}
	if m.Symbolic {
		a, b := m.length(&x), m.length(&more)
		m.setLength(&v, m.arithmetic(&addInts, &a, &b))
	}
	return v
}

// Copy returns copy(to, from), where from is a slice or a string.
func (m *Machine) Copy(to, from Value) Value {
	m.copyTo(to.Cells(), &from)
	if to.size() < from.size() {
		return m.length(&to).Tagged(from.tag.length())
	}
	return m.length(&from)
}

func (m *Machine) copyTo(to []Value, from *Value) {
	to = to[:min(len(to), from.size())]
	m.Pay(2 * len(to))
	if s := from.Text(); s != "" {
		for i := range to {
			m.overwrite(&to[i], m.element(from, i, int64(s[i])))
		}
		return
	}
	used := len(m.stack)
	values, cells := m.reserve(len(to)), from.Cells() // the two may overlap
	for i := range values {
		values[i] = m.Read(&cells[i])
	}
	for i, v := range values {
		m.Write(&to[i], v)
	}
	m.stack = m.stack[:used]
}

func (m *Machine) clear(x *Value) {
	if t, ok := x.ref.(*table); ok {
		m.clearTable(t)
	}
	cells := x.Cells()
	m.Pay(len(cells))
	for i := range cells {
		m.Write(&cells[i], Value{})
	}
}

// Concat returns the string x + y.
func (m *Machine) Concat(x, y Value) Value {
	v := y
	if x.ref != nil {
		if m.Charge(2 + (x.size()+y.size())/BytesPerStep); x.size()+y.size() > maxLen {
			m.Stop("a huge object")
		}
		v = Text(x.Text()+y.Text(), x.tag)
	}
	if m.Symbolic && x.term|y.term != 0 {
		a, b := m.length(&x), m.length(&y)
		m.setLength(&v, m.arithmetic(&addInts, &a, &b), &x, &y)
	}
	return v
}

// Contents returns the bytes of a slice, in a new slice that has room for one more.
func (m *Machine) Contents(x Value) []byte {
	cells := x.Cells()
	m.Pay(len(cells) / 4)
	b := make([]byte, len(cells), len(cells)+1)
	for i := range cells {
		if cells[i].unknown {
			m.Stop("an unknown byte")
		}
		b[i] = byte(cells[i].n)
	}
	return b
}

// ToString returns string(x), where x is a slice of bytes.
func (m *Machine) ToString(x Value) Value { return m.recode(exact.BytesToString, &x) }

// ToBytes returns []byte(x), where x is a string.
func (m *Machine) ToBytes(x Value) Value { return m.recode(exact.StringToBytes, &x) }

func (m *Machine) recode(how exact.Recoding, x *Value) (v Value) {
	switch how {
	case exact.RuneToString:
		return m.dependent(Text(string(ToRune(x.n)), x.tag), x)
	case exact.BytesToString:
		v = Text(string(m.Contents(*x)), x.Start())
	case exact.StringToBytes:
		v = m.Grown(x.size(), x.tag)
		m.Pay(x.size())
		for i, cells, s := 0, v.Cells(), x.Text(); i < len(s); i++ {
			cells[i] = m.element(x, i, int64(s[i]))
		}
	case exact.StringToRunes:
		v = m.Grown(utf8.RuneCountInString(x.Text()), x.tag)
		cells := v.Cells()[:0]
		for i, r := range x.Text() {
			cells = append(cells, m.element(x, i, int64(r)))
		}
	case exact.RunesToString:
		m.Pay(x.size())
		var b []byte
		for _, c := range x.Cells() {
			if c.unknown {
				return unknown
			}
			b = utf8.AppendRune(b, ToRune(c.n))
		}
		v = Text(string(b), x.Start())
	}
	if m.Symbolic {
		m.setLength(&v, m.plus(m.length(x), int64(v.size()-x.size())), x)
	}
	v.unset = x.unset
	return v
}

// Start returns the tag of the first byte of a string or a slice, which may be a buffer that the input was copied to.
func (v Value) Start() Tag {
	if cells := v.Cells(); len(cells) > 0 && cells[0].tag != 0 {
		return cells[0].tag
	}
	return v.tag
}

// ToRune returns the rune whose encoding is string(n).
func ToRune(n int64) rune {
	if n < 0 || n > utf8.MaxRune {
		return utf8.RuneError
	}
	return rune(n)
}
