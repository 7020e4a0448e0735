package interp

// This file finds methods, and tests dynamic types.

import (
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// typeTraits holds what has been found out about a dynamic type.
type typeTraits struct {
	comparable bool
	maybeEmpty bool // different pointers may be equal: see exact.Type.HasEmptyPointer, and UnknownType
	implements map[*exact.Type]bool
}

func (m *Machine) traitsOf(t *exact.Type) *typeTraits {
	traits := m.traits[t]
	if traits == nil {
		_, made := m.library.Implements(t, m.prog.TypeFor("interface"))
		traits = &typeTraits{made || t.Comparable(), t.HasEmptyPointer() || t.Key == UnknownType, map[*exact.Type]bool{}}
		m.traits[t] = traits
	}
	return traits
}

// method returns a method of the value in an interface, and its receiver.
func (m *Machine) method(recv Value, id string) (*routine, Value) {
	name := Text(id, 0)
	return m.cachedMethod(recv, &name, new(cache))
}

func (m *Machine) cachedMethod(recv Value, id *Value, c *cache) (*routine, Value) {
	typ, v := recv.Unbox()
	if typ == nil {
		m.Stop("calling a method of an interface that is nil or unknown")
	}
	if c.typ != typ {
		method := typ.Method(id.Text())
		if method == nil {
			m.Stop("method " + id.Text() + " of " + typ.Key)
		}
		c.typ, c.method, c.callee = typ, method, m.routine(method.Func)
	}
	isPointer := c.method.Pointer
	for _, step := range c.method.Path {
		switch {
		case !isPointer:
			v, isPointer = v.Part(step.Field), step.Pointer
		case step.Pointer:
			v = m.Parts(v, step.Of)[step.Field]
		default:
			v = Address(&m.Parts(v, step.Of)[step.Field])
		}
	}
	if isPointer && !c.method.OnPointer {
		v = m.Load(v)
	}
	if c.method.Func == "" {
		return m.cachedMethod(v, id, new(cache))
	}
	return c.callee, v
}

// Is reports whether an interface that holds a t would pass an assertion to u.
func (m *Machine) Is(t, u *exact.Type) bool {
	if t == u {
		return true
	}
	isInterface, decided := u.IsInterface()
	if !decided {
		m.Stop("the hidden type " + u.Key)
	}
	mayFit := isInterface || library.Standard(exact.PackageOf(u.Key))
	if t.Key == UnknownType && mayFit && u.Key != "interface" && u.Key != "error" {
		m.Stop("the type of a library's error")
	}
	if !isInterface {
		return false
	}
	known := m.traitsOf(t).implements
	implements, decided := known[u]
	if !decided {
		implements, decided = m.library.Implements(t, u)
	}
	if !decided {
		implements, decided = t.Implements(u)
	}
	if !decided {
		m.Stop("the methods of " + t.Key)
	}
	known[u] = implements
	return implements
}

// UnknownType is the key of the type in an error whose dynamic type is out of sight.
const UnknownType = "*unknown.error"

// mayBeAlias reports whether t is the UnknownType, and may really be u: a type of the library's whose values are equal without being the same.
func mayBeAlias(t, u *exact.Type) bool {
	return t.Key == UnknownType && !strings.HasPrefix(u.Key, "*") && library.Standard(exact.PackageOf(u.Key))
}

func (m *Machine) typeAssert(fr *frame, in *exact.Instr, x *Value) Value {
	to, commaOK := fr.Types[in.A], in.B == 1
	typ, result := x.Unbox()
	c := fr.cache(fr.pc)
	if c.typ != typ {
		c.holds = typ != nil && m.Is(typ, to)
		c.typ = typ
	}
	if !c.holds {
		result = m.dependent(Value{}, x)
	} else if typ != to {
		result = *x
	}
	if commaOK {
		return m.pair(result, m.dependent(Bool(c.holds), x))
	}
	if m.approachNil(fr, x); !c.holds {
		return m.fail(in, Failure{Side: exact.WrongType, value: *x})
	}
	return result
}

func (m *Machine) pair(x, y Value) Value {
	cells := m.Alloc(2)
	cells[0], cells[1] = x, y
	return Value{ref: m.newRecord(cells)}
}
