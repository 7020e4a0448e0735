package interp

// This file defines values.

import (
	"math"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Value is any Go value. The zero Value is the zero value of every type.
// One that a run has made is of no use after that run.
type Value struct {
	// n is an integer, extended to 64 bits as its type says; a boolean; a float64's
	// bits; or the window that a string or slice has on its object.
	n   int64
	ref object

	tag  Tag
	term termID

	unknown bool // the run stops if the value matters
	unset   bool // it is the zero of a package's variable that nothing has assigned
}

// An object is the part of a value that is not a number.
type object interface{ isObject() }

type (
	float   struct{}                // marks a float, for comparisons
	text    struct{ s string }      // the bytes that some strings share; an empty string has none
	record  struct{ cells []Value } // a struct, array or tuple; copied when loaded or stored
	array   record                  // the elements that some slices share
	closure struct {
		*routine
		free []Value
	}
	boxed struct { // a non-nil interface
		typ *exact.Type
		val Value
	}
	foreign struct{ Object }
)

func (*Value) isObject()       {}
func (float) isObject()        {}
func (*text) isObject()        {}
func (*record) isObject()      {}
func (*array) isObject()       {}
func (*closure) isObject()     {}
func (*boxed) isObject()       {}
func (foreign) isObject()      {}
func (*table) isObject()       {}
func (*iterator) isObject()    {}
func (*channel) isObject()     {}
func (*draftHeader) isObject() {}
func (address) isObject()      {}
func (*variable) isObject()    {}

// An Object is a value that only a [Library] can look into. It never changes, and must be comparable.
type Object interface {
	// Holds returns the values that the object leads to.
	Holds() []Value

	// Comparable reports whether == on two such objects is the same as on the real ones.
	Comparable() bool
}

// Unknown returns a value of which nothing is known.
func Unknown() Value { return unknown }

var unknown = Value{unknown: true}

// A window has three fields of this many bits: length, offset and capacity.
const (
	windowBits = 21
	maxLen     = 1<<windowBits - 1
)

func window(offset, length, capacity int) int64 {
	return int64(length) | int64(offset)<<windowBits | int64(capacity)<<(2*windowBits)
}

func (v *Value) size() int     { return int(v.n & maxLen) }
func (v *Value) offset() int   { return int(v.n >> windowBits & maxLen) }
func (v *Value) capacity() int { return int(v.n >> (2 * windowBits)) }

// Int returns an integer, which must be in the range of its type.
// With a tag it is a node of the input; Int(0, tag) also serves as a nil.
func Int(n int64, tag Tag) Value { return Value{n: n}.input(inputNumber, tag) }

// input marks v as a part of the input, if it has a tag.
func (v Value) input(what termID, tag Tag) Value {
	if tag != 0 {
		v.tag, v.term = tag, what
	}
	return v
}

// Bool returns a boolean.
func Bool(b bool) Value {
	if b {
		return Value{n: 1}
	}
	return Value{}
}

// Float returns a floating-point number, which its type must be able to hold.
func Float(f float64) Value { return Value{n: int64(math.Float64bits(f)), ref: float{}} }

// String returns a string. With a tag it is a whole node of the input.
func String(s string, tag Tag) Value { return Text(s, tag).input(inputLength, tag) }

// Text returns a string that is made from the input at tag, and may differ from it.
func Text(s string, tag Tag) Value {
	switch {
	case s == "":
		return Value{tag: tag}
	case len(s) > maxLen:
		return unknown
	}
	return Value{n: int64(len(s)), ref: &text{s}, tag: tag}
}

// Bytes returns a slice of bytes with the given spare capacity.
func Bytes(s string, spare int, tag Tag) Value {
	return Slice(fillBytes(make([]Value, len(s), len(s)+spare), s, tag), tag)
}

func fillBytes(cells []Value, s string, tag Tag) []Value {
	for i := range cells {
		cells[i] = Value{n: int64(s[i])}.input(inputByte, tag.Advance(i))
	}
	return cells
}

// Slice returns a slice that is not nil. With a tag it is a whole node of the input.
func Slice(elems []Value, tag Tag) Value {
	if cap(elems) > maxLen {
		return unknown
	}
	return Value{n: window(0, len(elems), cap(elems)), ref: &array{elems[:cap(elems)]}}.input(inputLength, tag)
}

// Record returns a struct, an array or a tuple.
func Record(parts ...Value) Value { return Value{ref: &record{parts}} }

// Pointer returns a pointer to a new variable.
func Pointer(to Value) Value {
	to = to.clone()
	return Value{ref: &to}
}

// Address returns a pointer to cell.
func Address(cell *Value) Value { return Value{ref: cell} }

// Box returns an interface that holds v.
func Box(typ *exact.Type, v Value) Value { return Value{ref: &boxed{typ, v}} }

// Foreign returns a value that stands for obj.
func Foreign(obj Object) Value { return Value{ref: foreign{obj}} }

// Func returns a function value that calls model, which may change what the given values lead to.
func Func(model Model, holds ...Value) Value {
	return Value{ref: &closure{&routine{model: model, linked: true}, holds}}
}

// Constant returns a function that ignores its arguments.
func Constant(results ...Value) Value {
	return Func(func([]Value) Value {
		if len(results) == 1 {
			return results[0].clone()
		}
		return Record(results...).clone()
	})
}

// IsUnknown reports whether nothing is known of v.
func (v Value) IsUnknown() bool { return v.unknown }

// IsZero reports whether v is known to be 0, false, "" or nil.
func (v Value) IsZero() bool { return v.n == 0 && v.ref == nil && !v.unknown }

// Tag returns the part of the input that v mostly comes from.
func (v Value) Tag() Tag { return v.tag }

// Tagged returns v with another tag.
func (v Value) Tagged(tag Tag) Value {
	if v.tag = tag; v.term < firstTerm {
		v.term = 0
	}
	return v
}

// Int returns an integer's value, which for a large uint64 is negative.
func (v Value) Int() int64 { return v.n }

// Float returns a floating-point number's value.
func (v Value) Float() float64 { return math.Float64frombits(uint64(v.n)) }

// Text returns a string's value.
func (v Value) Text() string {
	if t, ok := v.ref.(*text); ok {
		return t.s[v.offset():][:v.size()]
	}
	return ""
}

// Cells returns a slice's elements, as variables.
func (v Value) Cells() []Value {
	if a, ok := v.ref.(*array); ok {
		return a.cells[v.offset():][:v.size():v.capacity()]
	}
	return nil
}

// Len returns the length of a string or a slice.
func (v Value) Len() int { return v.size() }

// Unbox returns the type and value in an interface. The type is nil if the interface is, or is unknown.
func (v Value) Unbox() (*exact.Type, Value) {
	if box, ok := v.ref.(*boxed); ok && !v.unknown {
		return box.typ, box.val
	}
	return nil, Value{}
}

// Object returns what v stands for, if it was made by [Foreign], or else nil.
func (v Value) Object() Object {
	if f, ok := v.ref.(foreign); ok && !v.unknown {
		return f.Object
	}
	return nil
}

// Part returns a part of a struct, array or tuple.
func (v Value) Part(i int) Value {
	if r, ok := v.ref.(*record); ok && !v.unknown {
		return r.cells[i]
	}
	if !v.IsZero() {
		return unknown // a model keeps its own state there
	}
	return v
}

func (v Value) clone() Value {
	if r, ok := v.ref.(*record); ok {
		cells := make([]Value, len(r.cells))
		for i, c := range r.cells {
			cells[i] = c.clone()
		}
		v.ref = &record{cells}
	}
	return v
}
