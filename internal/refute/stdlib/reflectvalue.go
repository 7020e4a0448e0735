package stdlib

// This file models reflect.Value.

import (
	"go/types"
	"math"
	"reflect"
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// An rvalue is the object of a valid reflect.Value.
type rvalue struct {
	typ   types.Type
	cell  *Value // the variable, if it is addressable
	value Value  // or else

	// It was reached through an unexported field, or is an unexported embedded one, whose exported fields are free.
	private, embedded bool
}

func (r *rvalue) Holds() []Value {
	if r.cell != nil {
		return []Value{interp.Address(r.cell)}
	}
	return []Value{r.value}
}

func (*rvalue) Comparable() bool { return false }

func (r *rvalue) readOnly() bool { return r.private || r.embedded }

func reflected(t types.Type, v Value) Value { return interp.Foreign(&rvalue{typ: t, value: v}) }

// part returns a reflect.Value for a part of r, which is in cell if that is not nil.
func (r *rvalue) part(t types.Type, cell *Value, v Value) Value {
	return interp.Foreign(&rvalue{typ: t, cell: cell, value: v, private: r.readOnly()})
}

func (m *Machine) rvalue(v Value) *rvalue {
	r, ok := v.Object().(*rvalue)
	m.need(ok, misuse)
	return r
}

// current returns r's value, which must be known.
func (m *Machine) current(r *rvalue) Value {
	v := r.value
	if r.cell != nil {
		v = m.Read(r.cell)
	}
	m.known(v)
	return v
}

// ofKind returns the value of r, which must be of one of the kinds.
func (m *Machine) ofKind(r *rvalue, kinds ...reflect.Kind) Value {
	m.need(slices.Contains(kinds, m.kindOf(r.typ)), misuse)
	return m.current(r)
}

// ofClass returns the value of r, which must be of that class of basic types.
func (m *Machine) ofClass(r *rvalue, class exact.Num) Value {
	m.need(m.num(r.typ).Class() == class, misuse)
	return m.current(r)
}

// as returns the value in a reflect.Value, as it is when assigned to a variable of type t.
func (m *Machine) as(t types.Type, v Value) Value {
	r := m.rvalue(v)
	m.need(!r.readOnly() && m.assignable(r.typ, t), misuse)
	if types.IsInterface(t) && !types.IsInterface(r.typ) {
		return interp.Box(m.Program().Type(r.typ), m.current(r))
	}
	return m.current(r)
}

func (m *Machine) assign(r *rvalue, v Value) Value {
	m.need(r.cell != nil && !r.readOnly(), misuse)
	m.Write(r.cell, v)
	return null
}

func (m *Machine) valueOf(v Value) Value {
	if typ, inner := v.Unbox(); typ != nil {
		return reflected(m.visible(typ), inner)
	}
	return null
}

func valueMethod(names string, f func(m *Machine, r *rvalue, args []Value) Value) {
	define("(reflect.Value)", names, func(m *Machine, args []Value) Value { return f(m, m.rvalue(args[0]), args[1:]) })
}

func init() {
	defineValueMakers()
	defineValueQueries()
	defineScalars()
	defineParts()
	defineMaps()
}

func defineValueMakers() {
	define("reflect", "ValueOf", func(m *Machine, args []Value) Value { return m.valueOf(args[0]) })
	define("reflect", "Zero", func(m *Machine, args []Value) Value { return reflected(m.typeIn(args[0]).Go(), null) })
	define("reflect", "New", func(m *Machine, args []Value) Value {
		return reflected(types.NewPointer(m.typeIn(args[0]).Go()), interp.Pointer(null))
	})
	define("reflect", "Indirect", func(m *Machine, args []Value) Value {
		if args[0].IsZero() || m.kindOf(m.rvalue(args[0]).typ) != reflect.Pointer {
			return args[0]
		}
		return m.elem(m.rvalue(args[0]), nil)
	})
	define("reflect", "MakeSlice", func(m *Machine, args []Value) Value {
		t, size, room := m.typeIn(args[0]).Go(), args[1].Int(), args[2].Int()
		m.need(m.kindOf(t) == reflect.Slice && 0 <= size && size <= room && room < math.MaxInt32, misuse)
		return reflected(t, interp.Slice(m.Alloc(int(room))[:size], 0))
	})
	define("reflect", "MakeMap MakeMapWithSize", func(m *Machine, args []Value) Value {
		t := m.typeIn(args[0]).Go()
		return reflected(t, m.Map(under[*types.Map](m, t).Key(), 0))
	})
	define("reflect", "Append", func(m *Machine, args []Value) Value {
		r := m.rvalue(args[0])
		var more []Value
		for _, v := range args[1].Cells() {
			more = append(more, m.as(m.elemOf(r.typ), v))
		}
		return reflected(r.typ, m.Append(m.as(under[*types.Slice](m, r.typ), args[0]), interp.Slice(more, 0)))
	})
	define("reflect", "AppendSlice", func(m *Machine, args []Value) Value {
		t := m.rvalue(args[0]).typ
		plain := under[*types.Slice](m, t)
		return reflected(t, m.Append(m.as(plain, args[0]), m.as(plain, args[1])))
	})
	define("reflect", "Copy", func(m *Machine, args []Value) Value {
		plain := under[*types.Slice](m, m.rvalue(args[0]).typ)
		return m.Copy(m.as(plain, args[0]), m.as(plain, args[1]))
	})
	define("reflect", "Swapper", func(m *Machine, args []Value) Value {
		list := m.ofKind(m.rvalue(m.valueOf(args[0])), reflect.Slice)
		return interp.Func(func(args []Value) Value {
			m.known(args...)
			cells, i, j := list.Cells(), uint64(args[0].Int()), uint64(args[1].Int())
			m.need(max(i, j) < uint64(len(cells)), misuse)
			x, y := m.Read(&cells[i]), m.Read(&cells[j])
			m.Write(&cells[i], y)
			m.Write(&cells[j], x)
			return null
		}, list)
	})
	define("reflect", "DeepEqual", func(m *Machine, args []Value) Value { return interp.Bool(m.deepEqual(anyType, args[0], args[1], 0)) })
}

func defineValueQueries() {
	define("(reflect.Value)", "IsValid", func(_ *Machine, args []Value) Value { return interp.Bool(!args[0].IsZero()) })
	orInvalid := func(name string, f func(*Machine, *rvalue) Value) {
		define("(reflect.Value)", name, func(m *Machine, args []Value) Value {
			if args[0].IsZero() {
				return null
			}
			return f(m, m.rvalue(args[0]))
		})
	}
	orInvalid("Kind", func(m *Machine, r *rvalue) Value { return integer(int(m.kindOf(r.typ))) })
	orInvalid("CanAddr", func(_ *Machine, r *rvalue) Value { return interp.Bool(r.cell != nil) })
	orInvalid("CanSet", func(_ *Machine, r *rvalue) Value { return interp.Bool(r.cell != nil && !r.readOnly()) })

	valueMethod("Type", func(m *Machine, r *rvalue, _ []Value) Value { return m.typeValue(r.typ) })
	valueMethod("NumMethod", func(m *Machine, r *rvalue, _ []Value) Value { return m.numMethod(r.typ) })
	valueMethod("CanInterface", func(_ *Machine, r *rvalue, _ []Value) Value { return interp.Bool(!r.readOnly()) })
	valueMethod("Interface", func(m *Machine, r *rvalue, _ []Value) Value { return m.as(anyType, interp.Foreign(r)) })
	valueMethod("IsNil", func(m *Machine, r *rvalue, _ []Value) Value {
		return interp.Bool(m.ofKind(r, reflect.Chan, reflect.Func, reflect.Interface, reflect.Map, reflect.Pointer, reflect.Slice).IsZero())
	})
	valueMethod("IsZero", func(m *Machine, r *rvalue, _ []Value) Value {
		return interp.Bool(m.deepEqual(r.typ, m.current(r), null, 0))
	})
	valueMethod("Len", func(m *Machine, r *rvalue, _ []Value) Value {
		if array, ok := r.typ.Underlying().(*types.Array); ok {
			return integer(array.Len())
		}
		return m.Length(m.ofKind(r, reflect.Map, reflect.Slice, reflect.String))
	})
	valueMethod("Cap", func(m *Machine, r *rvalue, _ []Value) Value {
		if array, ok := r.typ.Underlying().(*types.Array); ok {
			return integer(array.Len())
		}
		return integer(cap(m.ofKind(r, reflect.Slice).Cells()))
	})
	valueMethod("NumField", func(m *Machine, r *rvalue, _ []Value) Value {
		return integer(under[*types.Struct](m, r.typ).NumFields())
	})
	valueMethod("Set", func(m *Machine, r *rvalue, args []Value) Value { return m.assign(r, m.as(r.typ, args[0])) })
	valueMethod("SetZero", func(m *Machine, r *rvalue, _ []Value) Value { return m.assign(r, null) })
	valueMethod("Convert", (*Machine).convert)
}

func defineScalars() {
	for name, class := range map[string]exact.Num{"Bool": exact.Bool, "Int": exact.Signed, "Uint": exact.Unsigned, "Float": exact.Float, "String": exact.String} {
		narrowed := func(m *Machine, r *rvalue, v Value) Value {
			num := m.num(r.typ)
			if m.need(num.Class() == class, misuse); num.Bits() == 0 || num.IsInteger() && num.Wrap(v.Int()) == v.Int() {
				return v
			}
			return interp.ConvertNumber(v, class|8, num)
		}
		valueMethod(name, func(m *Machine, r *rvalue, _ []Value) Value {
			if class == exact.String && m.num(r.typ) != class {
				return interp.Unknown()
			}
			return m.ofClass(r, class)
		})
		valueMethod("Set"+name, func(m *Machine, r *rvalue, args []Value) Value { return m.assign(r, narrowed(m, r, args[0])) })
		valueMethod("Can"+name, func(m *Machine, r *rvalue, _ []Value) Value { return interp.Bool(m.num(r.typ).Class() == class) })
		valueMethod("Overflow"+name, func(m *Machine, r *rvalue, args []Value) Value {
			if size := math.Abs(args[0].Float()); m.num(r.typ).Class() == exact.Float {
				return interp.Bool(m.num(r.typ).Bits() == 32 && math.MaxFloat32 < size && size <= math.MaxFloat64)
			}
			return interp.Bool(narrowed(m, r, args[0]).Int() != args[0].Int())
		})
	}
	valueMethod("Bytes", func(m *Machine, r *rvalue, _ []Value) Value {
		m.need(m.isByte(m.elemOf(r.typ)), misuse)
		return m.ofKind(r, reflect.Slice)
	})
	valueMethod("SetBytes", func(m *Machine, r *rvalue, args []Value) Value {
		m.need(m.isByte(under[*types.Slice](m, r.typ).Elem()), misuse)
		return m.assign(r, args[0])
	})
}

func (m *Machine) convert(r *rvalue, args []Value) Value {
	to := m.typeIn(args[0]).Go()
	from, num, v := m.num(r.typ), m.num(to), m.current(r)
	switch {
	case types.IsInterface(to):
		v = m.as(to, interp.Foreign(r))
	case types.Identical(r.typ.Underlying(), to.Underlying()):
	case from.Bits() > 0 && num.Bits() > 0:
		v = interp.ConvertNumber(v, from, num)
	case from == exact.String && m.isByte(under[*types.Slice](m, to).Elem()):
		v = m.ToBytes(v)
	case num == exact.String && m.isByte(under[*types.Slice](m, r.typ).Elem()):
		v = m.ToString(v)
	default:
		m.Stop("a conversion by package reflect")
	}
	return r.part(to, nil, v)
}

func defineParts() {
	valueMethod("Elem", (*Machine).elem)
	valueMethod("Addr", func(m *Machine, r *rvalue, _ []Value) Value {
		m.need(r.cell != nil, misuse)
		return interp.Foreign(&rvalue{types.NewPointer(r.typ), nil, interp.Address(r.cell), r.private, r.embedded})
	})
	valueMethod("Field", func(m *Machine, r *rvalue, args []Value) Value { return m.field(r, args[0].Int()) })
	valueMethod("FieldByName", func(m *Machine, r *rvalue, args []Value) Value {
		if path := m.fieldPath(r.typ, args[0]); path != nil {
			return m.field(r, int64(path[0]))
		}
		return null
	})
	valueMethod("FieldByIndex", func(m *Machine, r *rvalue, args []Value) Value {
		m.known(args[0].Cells()...)
		for depth, i := range args[0].Cells() {
			if depth > 0 && m.kindOf(r.typ) == reflect.Pointer {
				r = m.rvalue(m.elem(r, nil))
			}
			r = m.rvalue(m.field(r, i.Int()))
		}
		return interp.Foreign(r)
	})
	valueMethod("Index", func(m *Machine, r *rvalue, args []Value) Value {
		i, elem := args[0].Int(), m.elemOf(r.typ)
		if array, ok := r.typ.Underlying().(*types.Array); ok {
			m.need(uint64(i) < uint64(array.Len()), misuse)
			cell, v := m.partOf(r, int(i), int(array.Len()))
			return r.part(elem, cell, v)
		}
		cells := m.ofKind(r, reflect.Slice).Cells()
		m.need(uint64(i) < uint64(len(cells)), misuse)
		return r.part(elem, &cells[i], null)
	})
	cut := func(m *Machine, r *rvalue, low, high int64) Value {
		v := m.ofKind(r, reflect.Slice)
		m.need(0 <= low && low <= high && high <= int64(cap(v.Cells())), misuse)
		return interp.Slice(v.Cells()[low:high], 0)
	}
	valueMethod("Slice", func(m *Machine, r *rvalue, args []Value) Value {
		m.need(!m.current(r).IsZero(), "a slice of a nil slice")
		return r.part(r.typ, nil, cut(m, r, args[0].Int(), args[1].Int()))
	})
	valueMethod("SetLen", func(m *Machine, r *rvalue, args []Value) Value {
		if v := cut(m, r, 0, args[0].Int()); !m.current(r).IsZero() {
			return m.assign(r, v)
		}
		return m.assign(r, null)
	})
}

func (m *Machine) elem(r *rvalue, _ []Value) Value {
	v := m.ofKind(r, reflect.Pointer, reflect.Interface)
	if v.IsZero() {
		return null
	}
	if typ, inner := v.Unbox(); typ != nil {
		return r.part(m.visible(typ), nil, inner)
	}
	return interp.Foreign(&rvalue{m.elemOf(r.typ), m.Deref(v), null, r.private, r.embedded})
}

// partOf returns one of the n parts of a struct or an array: its variable if r is addressable, or else its value.
func (m *Machine) partOf(r *rvalue, i, n int) (*Value, Value) {
	if r.cell != nil {
		return &m.Parts(interp.Address(r.cell), n)[i], null
	}
	return nil, r.value.Part(i)
}

func (m *Machine) field(r *rvalue, i int64) Value {
	s := under[*types.Struct](m, r.typ)
	m.need(uint64(i) < uint64(s.NumFields()), misuse)
	f := s.Field(int(i))
	// A model keeps its own state in the private fields of a library's struct.
	m.need(f.Exported() || !library.Standard(f.Pkg().Path()), "the inside of a library's object")
	cell, v := m.partOf(r, int(i), s.NumFields())
	return interp.Foreign(&rvalue{f.Type(), cell, v, r.private || !f.Exported() && !f.Embedded(), !f.Exported() && f.Embedded()})
}

func defineMaps() {
	keyOf := func(m *Machine, r *rvalue, key Value) Value { return m.as(under[*types.Map](m, r.typ).Key(), key) }
	lookUp := func(m *Machine, r *rvalue, key Value) Value {
		if v, found := m.Lookup(m.current(r), key); found {
			return r.part(m.elemOf(r.typ), nil, v)
		}
		return null
	}
	valueMethod("MapIndex", func(m *Machine, r *rvalue, args []Value) Value { return lookUp(m, r, keyOf(m, r, args[0])) })
	valueMethod("SetMapIndex", func(m *Machine, r *rvalue, args []Value) Value {
		m.need(!r.readOnly(), misuse)
		if key := keyOf(m, r, args[0]); args[1].IsZero() {
			m.Delete(m.current(r), key)
		} else {
			m.Update(m.current(r), key, m.as(m.elemOf(r.typ), args[1]))
		}
		return null
	})
	keys := func(m *Machine, r *rvalue, _ []Value) Value {
		list := []Value{}
		for _, key := range m.Keys(m.ofKind(r, reflect.Map)) {
			list = append(list, r.part(under[*types.Map](m, r.typ).Key(), nil, key))
		}
		return interp.Slice(slices.Clip(list), 0)
	}
	valueMethod("MapKeys", keys)

	// A MapIter points to the map, its keys, and how many of those it has come to.
	const iterator = "(*reflect.MapIter)"
	valueMethod("MapRange", func(m *Machine, r *rvalue, _ []Value) Value {
		return newObject(interp.Foreign(r), keys(m, r, nil), null)
	})
	define(iterator, "Next", func(m *Machine, args []Value) Value {
		it := m.Parts(args[0], 3)
		m.need(m.Length(m.current(m.rvalue(it[0]))).Int() == int64(it[1].Len()), "a map that changes under a MapIter")
		m.count(&it[2], 1)
		return interp.Bool(it[2].Int() <= int64(it[1].Len()))
	})
	key := func(m *Machine, args []Value) Value {
		it := m.Parts(args[0], 3)
		m.need(0 < it[2].Int() && it[2].Int() <= int64(it[1].Len()), misuse)
		return it[1].Cells()[it[2].Int()-1]
	}
	define(iterator, "Key", key)
	define(iterator, "Value", func(m *Machine, args []Value) Value {
		return lookUp(m, m.rvalue(m.Parts(args[0], 3)[0]), m.current(m.rvalue(key(m, args))))
	})
}

func (m *Machine) deepEqual(t types.Type, x, y Value, depth int) bool {
	const maxDepth = 30 // a cycle ends there
	m.Charge(4)
	m.known(x, y)
	m.need(depth < maxDepth, "deep recursion")
	all := func(n int, equal func(i int) bool) bool {
		for i := range n {
			if !equal(i) {
				return false
			}
		}
		return true
	}
	switch u := t.Underlying().(type) {
	case *types.Struct:
		return all(u.NumFields(), func(i int) bool { return m.deepEqual(u.Field(i).Type(), x.Part(i), y.Part(i), depth+1) })
	case *types.Array:
		return all(int(u.Len()), func(i int) bool { return m.deepEqual(u.Elem(), x.Part(i), y.Part(i), depth+1) })
	case *types.Basic, *types.Chan:
		isNaN := m.num(t).Class() == exact.Float && math.IsNaN(x.Float())
		m.need(!isNaN && !exact.Hidden(t), "a value that may not equal itself")
		return m.Equal(x, y)
	}
	if x.IsZero() || y.IsZero() {
		return x.IsZero() && y.IsZero()
	}
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		return m.Equal(x, y) || m.deepEqual(u.Elem(), m.Load(x), m.Load(y), depth+1)
	case *types.Interface:
		xType, xInner := x.Unbox()
		yType, yInner := y.Unbox()
		return xType == yType && m.deepEqual(m.visible(xType), xInner, yInner, depth+1)
	case *types.Slice:
		return x.Len() == y.Len() && all(x.Len(), func(i int) bool { return m.deepEqual(u.Elem(), x.Cells()[i], y.Cells()[i], depth+1) })
	case *types.Map:
		for key, val := range m.Entries(x) {
			if other, found := m.Lookup(y, key); !found || !m.deepEqual(u.Elem(), val, other, depth+1) {
				return false
			}
		}
		return m.Length(x).Int() == m.Length(y).Int()
	}
	m.Stop("comparing functions")
	return false
}
