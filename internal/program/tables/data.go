package tables

// This file defines what can be known of a variable.

import (
	"go/constant"
	"go/types"

	"github.com/go-aivet/aivet/internal/num"
)

// Data holds of every value at some place in a variable. A nil *Data says nothing.
type Data struct {
	Bounded bool
	Range   num.Interval // of an integer, or of the length of a string or slice
	MinLen  int64        // of a slice whose length has no other bound
	NonNil  bool
	Varies  bool // the variable may be assigned, though only such values

	Fields []*Data

	// Elem is for the elements of an array. For those of a slice, the values of a map, or the
	// target of a pointer, it is set only if they never change.
	Elem   *Data
	Sorted bool // its elements are integers, and none is less than the one before

	empty bool // it has no elements, so says anything of them
}

// Field returns what holds of field i.
func (d *Data) Field(i int) *Data {
	if d == nil || i < 0 || i >= len(d.Fields) {
		return nil
	}
	return d.Fields[i]
}

// Element returns what holds of each element.
func (d *Data) Element() *Data {
	if d == nil {
		return nil
	}
	return d.Elem
}

// Integer returns the value of an integer constant.
func Integer(v constant.Value) (num.Int, bool) {
	if v = constant.ToInt(v); v.Kind() != constant.Int {
		return num.Int{}, false
	}
	if x, ok := constant.Int64Val(v); ok {
		return num.I(x), true
	}
	x, ok := constant.Uint64Val(v)
	return num.U(x), ok
}

// Text returns what holds of a constant string.
func Text(s string) *Data {
	const maxScanned = 4096
	d := sized(int64(len(s)))
	if d.empty = s == ""; 0 < len(s) && len(s) <= maxScanned {
		lo, hi := s[0], s[0]
		for i := range len(s) {
			lo, hi = min(lo, s[i]), max(hi, s[i])
		}
		d.Elem = &Data{Bounded: true, Range: num.Interval{Lo: num.I(int64(lo)), Hi: num.I(int64(hi))}}
	}
	return d
}

func sized(n int64) *Data { return &Data{Bounded: true, Range: num.Point(num.I(n))} }

// join takes over a and b.
func join(a, b *Data) *Data {
	if a == nil || b == nil {
		return nil
	}
	a.Bounded, a.Range, a.NonNil = a.Bounded && b.Bounded, a.Range.Join(b.Range), a.NonNil && b.NonNil
	a.Sorted = a.Sorted && b.Sorted
	for i := range a.Fields {
		a.Fields[i] = join(a.Fields[i], b.Field(i))
	}
	if a.empty {
		a.Elem, a.empty = b.Elem, b.empty
	} else if !b.empty {
		a.Elem = join(a.Elem, b.Elem)
	}
	return a
}

func zero(t types.Type) *Data {
	d := sized(0)
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for field := range u.Fields() {
			d.Fields = append(d.Fields, zero(field.Type()))
		}
	case *types.Array:
		d.Elem = zero(u.Elem())
	default:
		d.empty = true
	}
	return d
}
