package interp

// This file defines values, and how they are copied, stored and compared.

import (
	"math"
	"reflect"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Value is any Go value. The zero Value is the zero value of every type.
type Value struct {
	n       int64 // an integer, extended to 64 bits as its type says; a boolean; a float64's bits
	ref     object
	tag     Tag
	unknown bool // nothing is known of it; the run stops if that matters
}

// An object is the part of a value that is not a number.
type object interface{ isObject() }

type (
	float   struct{}                // marks a float, for comparisons
	text    string                  // never empty
	record  struct{ cells []Value } // a struct, array or tuple; copied when loaded or stored
	slice   struct{ cells []Value }
	closure struct {
		*routine
		free []Value
	}
	boxed struct { // a non-nil interface
		typ *exact.Type
		val Value
	}
	opaqueError struct { // an error whose dynamic type is out of sight
		message  Value
		sentinel string // the variable that holds it, if any
		fresh    bool   // it was made during the run, and wraps nothing
	}
	host struct{ reflect.Value } // an immutable object of the real library
)

func (*Value) isObject()       {}
func (float) isObject()        {}
func (text) isObject()         {}
func (*record) isObject()      {}
func (*slice) isObject()       {}
func (*closure) isObject()     {}
func (*boxed) isObject()       {}
func (*opaqueError) isObject() {}
func (*host) isObject()        {}
func (*table) isObject()       {}
func (*iterator) isObject()    {}

var unknown = Value{unknown: true}

// Int returns an integer, which must be in the range of its type.
func Int(n int64, tag Tag) Value { return Value{n: n, tag: tag} }

// Float returns a floating-point number, which its type must be able to hold.
func Float(f float64) Value { return Value{n: int64(math.Float64bits(f)), ref: float{}} }

// String returns a string.
func String(s string, tag Tag) Value {
	if s == "" {
		return Value{tag: tag}
	}
	return Value{ref: text(s), tag: tag}
}

// Bytes returns a slice of bytes with the given spare capacity.
func Bytes(s string, spare int, tag Tag) Value {
	cells := make([]Value, len(s), len(s)+spare)
	for i := range cells {
		cells[i] = Value{n: int64(s[i]), tag: tag.advance(int64(i))}
	}
	return Slice(cells, tag)
}

// Slice returns a slice that is not nil.
func Slice(elems []Value, tag Tag) Value { return Value{ref: &slice{elems}, tag: tag} }

// Record returns a struct or an array.
func Record(parts ...Value) Value { return Value{ref: &record{parts}} }

// Pointer returns a pointer to a new variable.
func Pointer(to Value) Value {
	to = to.clone()
	return Value{ref: &to}
}

// Box returns an interface that holds v.
func Box(typ *exact.Type, v Value) Value { return Value{ref: &boxed{typ, v}} }

// Constant returns a function that ignores its arguments.
func Constant(results ...Value) Value {
	return Value{ref: &closure{routine: &routine{builtin: func(*Machine, []Value) Value {
		if len(results) == 1 {
			return results[0].clone()
		}
		return Record(results...).clone()
	}}}}
}

// IsZero reports whether an integer, boolean, pointer or interface is known to be zero.
func (v Value) IsZero() bool { return v.n == 0 && v.ref == nil && !v.unknown }

// Part returns a part of a struct, array or tuple.
func (v Value) Part(i int) Value {
	if r, ok := v.ref.(*record); ok {
		return r.cells[i]
	}
	return Value{unknown: v.unknown}
}

func boolean(b bool) Value {
	if b {
		return Value{n: 1}
	}
	return Value{}
}

func (v *Value) float() float64 { return math.Float64frombits(uint64(v.n)) }

func (v *Value) text() string {
	s, _ := v.ref.(text)
	return string(s)
}

func (v *Value) cells() []Value {
	if s, ok := v.ref.(*slice); ok {
		return s.cells
	}
	return nil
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

// load returns a copy of a variable's value.
func (m *Machine) load(cell *Value) Value {
	if r, ok := cell.ref.(*record); ok {
		cells := m.alloc(len(r.cells))
		for i := range cells {
			cells[i] = m.load(&r.cells[i])
		}
		return Value{ref: &record{cells}}
	}
	return *cell
}

// store assigns to a variable, part by part so that pointers into it stay good.
func (m *Machine) store(cell *Value, v Value) {
	if r, ok := cell.ref.(*record); ok {
		m.charge(len(r.cells) / cellsPerStep)
		for i := range r.cells {
			m.store(&r.cells[i], v.Part(i))
		}
		return
	}
	if m.sharing {
		m.journal = append(m.journal, change{cell, *cell})
	}
	*cell = m.load(&v)
}

// deref returns the variable that p points to.
func (m *Machine) deref(p *Value) *Value {
	cell, ok := p.ref.(*Value)
	if !ok {
		m.stop()
	}
	return cell
}

// parts returns the n parts of the struct or array that p points to.
func (m *Machine) parts(p *Value, n int32) []Value {
	cell := m.deref(p)
	if r, ok := cell.ref.(*record); ok && len(r.cells) == int(n) {
		return r.cells
	}
	if cell.ref != nil {
		m.stop()
	}
	cells := m.alloc(int(n))
	if cell.unknown {
		for i := range cells {
			cells[i] = unknown
		}
	}
	*cell = Value{ref: &record{cells}}
	return cells
}

// equal is Go's ==.
func (m *Machine) equal(x, y *Value) bool {
	if x.unknown || y.unknown {
		m.stop()
	}
	if x.ref == nil {
		x, y = y, x
	}
	switch a := x.ref.(type) {
	case nil:
		return x.n == y.n
	case float:
		return x.float() == y.float()
	case *record:
		m.charge(len(a.cells))
		for i := range a.cells {
			if part := y.Part(i); !m.equal(&a.cells[i], &part) {
				return false
			}
		}
		return true
	case *boxed:
		return m.equalBoxes(a, y)
	case *opaqueError:
		return m.equalErrors(a, y)
	}
	return x.ref == y.ref
}

func (m *Machine) equalBoxes(a *boxed, y *Value) bool {
	switch b := y.ref.(type) {
	case *boxed:
		identical, decided := a.typ.Identical(b.typ)
		if !decided || identical && !a.typ.Comparable {
			m.stop()
		}
		return identical && m.equal(&a.val, &b.val)
	case *opaqueError:
		return m.equalErrors(b, &Value{ref: a})
	}
	return false
}

func (m *Machine) equalErrors(a *opaqueError, y *Value) bool {
	b, ok := y.ref.(*opaqueError)
	switch {
	case y.ref == nil:
		return false
	case a == b:
		return true
	case a.fresh || ok && b.fresh:
		return false
	case isForeign(a, y):
		return false
	case !ok || a.sentinel == "" || b.sentinel == "" || !distinct(packageOf(a.sentinel), packageOf(b.sentinel)):
		m.stop() // one package may give a name to another's error
	}
	return false
}

// distinct reports whether two error variables of these packages, which may be one package, are sure to differ.
func distinct(a, b string) bool { return a == b || makesOwnErrors(a) && makesOwnErrors(b) }

// makesOwnErrors reports whether each error variable of a standard package comes from its own call of errors.New.
func makesOwnErrors(pkg string) bool {
	return pkg == "io" || pkg == "bufio" || pkg == "bytes" || pkg == "strconv" || strings.HasPrefix(pkg, "encoding/")
}

// isForeign reports whether y has a type that the error variable a cannot have.
func isForeign(a *opaqueError, y *Value) bool {
	box, ok := y.ref.(*boxed)
	return ok && makesOwnErrors(packageOf(a.sentinel)) && box.typ.Name != "*errors.errorString"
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
	return cell.n == old.n && cell.ref == old.ref && cell.unknown == old.unknown
}
