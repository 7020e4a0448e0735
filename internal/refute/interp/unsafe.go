package interp

// This file lets unsafe code look at the headers of strings and of slices of bytes.
//
// The address in a header is an unknown value that remembers its object, with n
// as the offset. So the difference of two addresses in one object is known.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// An address is the object of an unknown value that is the address of a byte.
type address struct{ within object } // a *text or an *array

func isAddress(v *Value) bool {
	_, ok := v.ref.(address)
	return ok
}

// An alias is a string and a slice that share their memory in the real program.
// Here each has its own, which is the same as long as neither changes.
type alias struct{ text, bytes Value }

func (m *Machine) aliasesAgree() bool {
	return !slices.ContainsFunc(m.aliases, func(a alias) bool {
		return !slices.EqualFunc([]byte(a.text.Text()), a.bytes.Cells(), func(b byte, cell Value) bool { return int64(b) == cell.n })
	})
}

// obscure returns an unknown value that still leads to what x does, so that it can be forgotten.
func obscure(x *Value) Value {
	switch x.ref.(type) {
	case *record:
		return Value{ref: &boxed{val: *x}, unknown: true}
	case *variable:
		return unknown
	}
	return Value{n: x.n, ref: x.ref, unknown: true}
}

func (m *Machine) reinterpret(x *Value, from, to exact.Layout) Value {
	switch {
	case to == exact.StringHeaderLayout:
		return Record(m.addressOf(x, from), m.length(x))
	case to == exact.SliceHeaderLayout:
		return Record(m.addressOf(x, from), m.length(x), m.capacity(x))
	case from == exact.BytesLayout:
		return m.share(m.ToString(*x), *x, to)
	}
	h := draftHeader{x.Part(0), x.Part(1), x.Part(1)}
	if to == exact.BytesLayout {
		h[2] = x.Part(2)
	}
	v, ok := m.fromHeader(&h, to)
	if !ok {
		m.Stop("a header that unsafe code has made")
	}
	return v
}

// A draftHeader has an address, a length and a capacity. As the object of an unknown
// value, it is a string or slice that unsafe code is putting together word by word.
type draftHeader [3]Value

func (m *Machine) setWord(x *Value, layout exact.Layout, i int, word *Value) Value {
	h := new(draftHeader)
	if draft, ok := x.ref.(*draftHeader); ok {
		*h = *draft
	} else if x.unknown {
		m.Stop("an unknown value")
	} else {
		*h = draftHeader{m.addressOf(x, layout), m.length(x), m.capacity(x)}
	}
	if h[i] = *word; layout == exact.StringLayout {
		h[2] = h[1]
	}
	// An empty one would not remember its address.
	if h[0].IsZero() || !h[1].IsZero() {
		if v, ok := m.fromHeader(h, layout); ok {
			return v
		}
	}
	return Value{ref: h, unknown: true}
}

// fromHeader returns the string or slice that a header describes, if it is valid.
func (m *Machine) fromHeader(h *draftHeader, to exact.Layout) (_ Value, ok bool) {
	data, size, room := h[0], h[1], h[2]
	if size.IsZero() && (to == exact.StringLayout || data.IsZero() && room.IsZero()) {
		return Value{}, true
	}
	at, _ := data.ref.(address)
	var whole Value
	switch within := at.within.(type) {
	case *text:
		whole = Value{n: int64(len(within.s)), ref: within}
	case *array:
		whole = Value{n: window(0, len(within.cells), len(within.cells)), ref: within}
	}
	fits := 0 <= data.n && 0 <= size.n && size.n <= room.n && room.n <= int64(whole.size())-data.n
	if whole.ref == nil || size.unknown || room.unknown || !fits {
		return Value{}, false
	}
	v := whole.cut(int(data.n), int(data.n+size.n), int(data.n+room.n))
	v.tag = data.tag
	m.setLength(&v, size, &data)
	switch _, isText := at.within.(*text); {
	case isText && to == exact.BytesLayout:
		bytes := m.ToBytes(v)
		bytes.n = window(0, bytes.size(), bytes.size())
		return m.share(v, bytes, to), size.n == room.n
	case !isText && to == exact.StringLayout:
		return m.share(m.ToString(v), v, to), true
	}
	return v, true
}

// share records an alias, and returns the side of it that has the given layout.
func (m *Machine) share(text, bytes Value, want exact.Layout) Value {
	// A run could not tell if they still agree. But the bytes of a string are not to be written to.
	if m.initialising && want == exact.StringLayout {
		return obscure(&bytes)
	}
	if m.aliases = append(m.aliases, alias{text, bytes}); want == exact.StringLayout {
		return text
	}
	return bytes
}

func (m *Machine) addressOf(x *Value, layout exact.Layout) Value {
	if x.ref == nil && layout == exact.BytesLayout {
		return Value{}
	} else if x.ref == nil && m.initialising {
		return unknown
	} else if x.ref == nil { // an empty string may or may not have one
		return [...]Value{{}, {ref: address{new(text)}, unknown: true}}[m.Vary(2)]
	}
	return Value{n: int64(x.offset()), ref: address{x.ref}, tag: x.tag, unknown: true}
}

// resolve returns the object and offset of an address, the same for both sides of an alias.
func (m *Machine) resolve(v *Value) (within object, offset int64) {
	within, offset = v.ref.(address).within, v.n
	for _, a := range m.aliases {
		if within == a.text.ref {
			return a.bytes.ref, offset + int64(a.bytes.offset()-a.text.offset())
		}
	}
	return within, offset
}

// computeAddress returns the result of an operation of which at least one operand is an address.
func (m *Machine) computeAddress(in *exact.Instr, x, y *Value) Value {
	if in.Op == exact.Add && isAddress(y) {
		x, y = y, x
	}
	keepsAddress := in.Op == exact.Convert && exact.Num(in.A).Bits() == in.Num.Bits() && exact.Num(in.A).IsInteger()
	switch isComparison := exact.Less <= in.Op && in.Op <= exact.NotEqual; {
	case !in.Op.Pure():
		m.Stop("the use of an address")
	case keepsAddress:
		return *x
	case isComparison && (x.IsZero() || y.IsZero()) && in.Num.Class() != exact.Signed:
		return m.compare(&exact.Instr{Op: in.Op, Num: lengthType}, &Value{n: Bool(!x.IsZero()).n}, &Value{n: Bool(!y.IsZero()).n})
	case in.Op == exact.Add && !y.unknown:
		return Value{n: x.n + y.n, ref: x.ref, unknown: true}
	case isAddress(x) && isAddress(y):
		a, i := m.resolve(x)
		b, j := m.resolve(y)
		if a != b { // then they are far apart, on one side or the other
			i += int64(2*m.Vary(2)-1) << (windowBits + 2)
		}
		if in.Op == exact.Sub {
			return Value{n: in.Num.Wrap(i - j)}
		} else if isComparison {
			return m.compare(&exact.Instr{Op: in.Op, Num: lengthType}, &Value{n: i}, &Value{n: j})
		}
	}
	return unknown
}
