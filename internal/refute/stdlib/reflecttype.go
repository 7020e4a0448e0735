package stdlib

// This file models reflect.Type.

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

const rtypeKey = "*reflect.rtype"

// An rtype is the object in a reflect.Type.
type rtype struct{ *exact.Type }

func (rtype) Holds() []Value   { return nil }
func (rtype) Comparable() bool { return true }

func (m *Machine) typeValue(t types.Type) Value {
	return m.box(rtypeKey, interp.Foreign(rtype{m.Program().Type(t)}))
}

// typeIn returns the type that a reflect.Type stands for.
func (m *Machine) typeIn(v Value) *exact.Type {
	_, inner := v.Unbox()
	t, ok := inner.Object().(rtype)
	m.need(ok, "a reflect.Type that is nil, or that no model made")
	return t.Type
}

var basicKinds = map[types.BasicKind]reflect.Kind{
	types.Bool: reflect.Bool, types.String: reflect.String, types.UnsafePointer: reflect.UnsafePointer,
	types.Int: reflect.Int, types.Int8: reflect.Int8, types.Int16: reflect.Int16, types.Int32: reflect.Int32, types.Int64: reflect.Int64,
	types.Uint: reflect.Uint, types.Uint8: reflect.Uint8, types.Uint16: reflect.Uint16, types.Uint32: reflect.Uint32, types.Uint64: reflect.Uint64,
	types.Uintptr: reflect.Uintptr, types.Float32: reflect.Float32, types.Float64: reflect.Float64,
	types.Complex64: reflect.Complex64, types.Complex128: reflect.Complex128,
}

func (m *Machine) kindOf(t types.Type) reflect.Kind {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		m.need(!exact.Hidden(t), "a hidden type")
		return basicKinds[u.Kind()]
	case *types.Array:
		return reflect.Array
	case *types.Chan:
		return reflect.Chan
	case *types.Signature:
		return reflect.Func
	case *types.Interface:
		return reflect.Interface
	case *types.Map:
		return reflect.Map
	case *types.Pointer:
		return reflect.Pointer
	case *types.Slice:
		return reflect.Slice
	}
	return reflect.Struct
}

// misuse is why a run stops where package reflect would panic.
const misuse = "a panic in package reflect"

// under returns the underlying type of t, which must be a T.
func under[T any](m *Machine, t types.Type) T {
	u, ok := t.Underlying().(T)
	m.need(ok, misuse)
	return u
}

func (m *Machine) elemOf(t types.Type) types.Type {
	return under[interface{ Elem() types.Type }](m, t).Elem()
}

func init() {
	define("reflect", "TypeOf", func(m *Machine, args []Value) Value {
		if typ, _ := args[0].Unbox(); typ != nil {
			return m.typeValue(m.visible(typ))
		}
		return null
	})
	genericModels["reflect.TypeFor"] = func(m *Machine, t *exact.Type, _ []Value) Value { return m.typeValue(t.Go()) }
	define("reflect", "PtrTo PointerTo", func(m *Machine, args []Value) Value { return m.typeValue(types.NewPointer(m.typeIn(args[0]).Go())) })
	define("reflect", "SliceOf", func(m *Machine, args []Value) Value { return m.typeValue(types.NewSlice(m.typeIn(args[0]).Go())) })
	define("(reflect.Kind)", "String", func(_ *Machine, args []Value) Value { return text(reflect.Kind(args[0].Int()).String()) })
	define("(reflect.StructTag)", "Get", func(_ *Machine, args []Value) Value {
		return text(reflect.StructTag(args[0].Text()).Get(args[1].Text()))
	})
	define("(reflect.StructTag)", "Lookup", func(_ *Machine, args []Value) Value {
		value, ok := reflect.StructTag(args[0].Text()).Lookup(args[1].Text())
		return tuple(text(value), interp.Bool(ok))
	})
	define("(reflect.StructField)", "IsExported", func(m *Machine, args []Value) Value {
		return interp.Bool(m.structAt(fieldType, interp.Pointer(args[0])).get("PkgPath").IsZero())
	})
	methodSets[rtypeKey] = []string{"String() string"}
	defineTypeMethods()
}

// visible returns a dynamic type whose values are as go/types describes them.
func (m *Machine) visible(t *exact.Type) types.Type {
	m.need(t.Key != unknownError, "the type of a library's error")
	return t.Go()
}

func defineTypeMethods() {
	method := func(name string, f func(m *Machine, t types.Type, args []Value) Value) {
		define("("+rtypeKey+")", name, func(m *Machine, args []Value) Value {
			t, ok := args[0].Object().(rtype)
			m.need(ok, "a reflect.Type that no model made")
			return f(m, t.Go(), args[1:])
		})
	}
	method("Kind", func(m *Machine, t types.Type, _ []Value) Value { return integer(int(m.kindOf(t))) })
	method("Elem", func(m *Machine, t types.Type, _ []Value) Value { return m.typeValue(m.elemOf(t)) })
	method("Key", func(m *Machine, t types.Type, _ []Value) Value { return m.typeValue(under[*types.Map](m, t).Key()) })
	method("Len", func(m *Machine, t types.Type, _ []Value) Value { return integer(under[*types.Array](m, t).Len()) })
	method("NumField", func(m *Machine, t types.Type, _ []Value) Value {
		return integer(under[*types.Struct](m, t).NumFields())
	})
	method("Comparable", func(m *Machine, t types.Type, _ []Value) Value {
		m.need(m.Program().Type(t).Comparable() == types.Comparable(t), "a hidden type")
		return interp.Bool(types.Comparable(t))
	})
	method("Bits", func(m *Machine, t types.Type, _ []Value) Value {
		m.need(m.num(t).Bits() > 0, misuse)
		return integer(m.num(t).Bits())
	})
	method("NumMethod", func(m *Machine, t types.Type, _ []Value) Value { return m.numMethod(t) })
	method("Name", func(m *Machine, t types.Type, _ []Value) Value { return m.typeName(t, false) })
	method("String", func(m *Machine, t types.Type, _ []Value) Value { return m.typeName(t, true) })
	method("PkgPath", func(_ *Machine, t types.Type, _ []Value) Value {
		if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
			return pathOfPackage(named.Obj().Pkg())
		}
		return null
	})
	method("Field", func(m *Machine, t types.Type, args []Value) Value {
		s := under[*types.Struct](m, t)
		m.need(uint64(args[0].Int()) < uint64(s.NumFields()), misuse)
		return m.structField(s, []int{int(args[0].Int())})
	})
	method("FieldByName", func(m *Machine, t types.Type, args []Value) Value {
		if path := m.fieldPath(t, args[0]); path != nil {
			return tuple(m.structField(t.Underlying().(*types.Struct), path), interp.Bool(true))
		}
		return null
	})
	method("Implements", func(m *Machine, t types.Type, args []Value) Value {
		u := m.typeIn(args[0])
		m.need(types.IsInterface(u.Go()), misuse)
		return interp.Bool(m.Is(m.Program().Type(t), u))
	})
	method("AssignableTo", func(m *Machine, t types.Type, args []Value) Value {
		return interp.Bool(m.assignable(t, m.typeIn(args[0]).Go()))
	})
	method("ConvertibleTo", func(m *Machine, t types.Type, args []Value) Value {
		to := m.typeIn(args[0]).Go()
		m.need(m.kindOf(t) != reflect.UnsafePointer && m.kindOf(to) != reflect.UnsafePointer, "an unsafe pointer")
		return interp.Bool(m.assignable(t, to) || !types.IsInterface(to) && types.ConvertibleTo(t, to))
	})
}

func (m *Machine) assignable(t, to types.Type) bool {
	if m.kindOf(to) == reflect.Interface {
		return m.Is(m.Program().Type(t), m.Program().Type(to))
	}
	return m.kindOf(t) == m.kindOf(to) && types.AssignableTo(t, to)
}

func (m *Machine) numMethod(t types.Type) Value {
	typ := m.Program().Type(t)
	m.need(!typ.HasHiddenMethods(), "a hidden type")
	ids := typ.MethodIDs()
	if !types.IsInterface(t) {
		ids = slices.DeleteFunc(ids, func(id string) bool { return strings.Contains(id, ".") })
	}
	return integer(len(ids))
}

// pathOfPackage returns the path that reflection gives, which for a command is "main" unless it is being tested.
func pathOfPackage(pkg *types.Package) Value {
	if pkg.Name() == "main" {
		return interp.Unknown()
	}
	return text(pkg.Path())
}

// typeName is the Name or the String of a type. It is unknown where reflection has a spelling of its own.
func (m *Machine) typeName(t types.Type, qualified bool) Value {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		if t.Kind() != types.UnsafePointer {
			return text(types.Typ[t.Kind()].Name())
		}
	case *types.Named:
		if strings.Contains(m.Program().Type(t).Key, "(") || qualified && t.Obj().Pkg() != nil && !t.Obj().Pos().IsValid() {
			break
		} else if qualified && t.Obj().Pkg() != nil {
			return text(t.Obj().Pkg().Name() + "." + t.Obj().Name())
		}
		return text(t.Obj().Name())
	default:
		if !qualified {
			return null
		} else if p, ok := t.(*types.Pointer); ok {
			return m.join(text("*"), m.typeName(p.Elem(), true))
		} else if s, ok := t.(*types.Slice); ok {
			return m.join(text("[]"), m.typeName(s.Elem(), true))
		}
	}
	return interp.Unknown()
}

// fieldPath returns the indexes that lead to the named field of a struct, or nil.
func (m *Machine) fieldPath(t types.Type, name Value) []int {
	s := under[*types.Struct](m, t)
	m.need(!m.Program().Type(s).HasHiddenMethods(), "a hidden type")
	for i := range s.NumFields() {
		if m.Seek(interp.Equals, name, s.Field(i).Name()); s.Field(i).Name() == name.Text() {
			return []int{i}
		}
	}
	m.need(!slices.ContainsFunc(slices.Collect(s.Fields()), (*types.Var).Embedded), "a field that may be promoted")
	return nil
}

const fieldType = "reflect.StructField"

func (m *Machine) structField(s *types.Struct, path []int) Value {
	field, pkgPath := s.Field(path[0]), null
	if !field.Exported() {
		pkgPath = text(field.Pkg().Path())
	}
	m.Charge(20)
	return m.Load(m.newStruct(fieldType, map[string]Value{
		"Name": text(field.Name()), "PkgPath": pkgPath, "Type": m.typeValue(field.Type()), "Tag": text(s.Tag(path[0])),
		"Offset": interp.Unknown(), "Index": interp.Slice([]Value{integer(path[0])}, 0), "Anonymous": interp.Bool(field.Embedded()),
	}))
}
