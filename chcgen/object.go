package chcgen

// This file represents Go values, each by a few integers that are worked out only if they are needed.

import (
	"go/constant"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/tables"
	"github.com/go-aivet/aivet/internal/unit"
)

// An object is a Go value. It stays the same from each time that control passes its point until the next.
type object struct {
	typ  types.Type
	at   point
	name string

	parts  [unit.NumParts]*term
	derive func(unit.Part) *term // may be nil, or return nil, for a part that is unknown
	fields []*object             // of a struct or a tuple
	member func(int) *object     // likewise

	slot      *unit.Slot // where a caller finds it; its Part is not used
	onExit    bool
	data      *tables.Data
	unchecked bool           // it is a slice whose bounds may turn out to be wrong
	text      constant.Value // of a constant string

	// Of a slice or a map:
	source     ssa.Value            // the first that it was found to be, if any
	holder     fieldRef             // a field that it was found in, if any
	contents   func(*place) *object // the extremes of its elements when it comes to be, if not nil
	made       bool                 // its array or map is new
	zeroed     bool                 // it is the result of making a slice
	summarised bool                 // a condition names its extremes

	typeTests []typeTest // of an interface

	// Of a pointer:
	target  *place
	local   *effects.Local
	alloc   *ssa.Alloc // if it points to a new variable
	secrecy secrecy
	wild    bool                   // it may point to memory of any type
	edge    func(pred int) *object // of the pointer to a loop's variable, which is new on each round

	// Of a struct or an array that is still to be read:
	origin *place
	world  world
}

// part returns one of o's integers, or nil if o's type has no such part.
func (m *memory) part(o *object, p unit.Part) *term {
	if o == nil {
		return nil
	}
	if o.parts[p] != nil {
		return o.parts[p]
	}
	typ, ok := m.partType(o.typ, p)
	if !ok {
		return nil
	}
	if o.derive != nil {
		o.parts[p] = o.derive(p)
	}
	if o.parts[p] == nil {
		o.parts[p] = m.unknownPart(o, p, typ)
	}
	return o.parts[p]
}

func (m *memory) unknownPart(o *object, p unit.Part, typ chc.Type) *term {
	switch {
	case o.data == nil:
	case o.data.Bounded && typ != chc.Bool && (p == unit.Value || p == unit.Len):
		return m.within(typ, o.data.Range, o.at)
	case o.data.NonNil && p == unit.NonNil:
		return trueTerm
	}
	t := newLeaf(typ, o.at)
	t.name, t.part = o.name, p
	if o.slot != nil && (p != unit.Cap || m.tracksCap) {
		slot := *o.slot
		slot.Part = p
		t.slot, t.onExit = &slot, o.onExit
	}
	if p == unit.Len && o.data != nil && o.data.MinLen > 0 {
		t.fact = condition(chc.Le, m.number(o.data.MinLen), t)
	}
	if p == unit.Cap {
		t.fact = condition(chc.Le, m.part(o, unit.Len), t)
	}
	return t
}

// partType returns the type of a part of the values of t, if they have it.
func (t *translator) partType(typ types.Type, p unit.Part) (chc.Type, bool) {
	if p == unit.Len || p == unit.Cap {
		return t.lengthType(typ, p)
	} else if p == unit.Dynamic {
		return chc.Type{Bits: 32}, types.IsInterface(typ) && !gotypes.IsTypeParam(typ)
	}
	switch u := gotypes.Core(typ).(type) {
	case *types.Interface:
		return chc.Bool, p == unit.NonNil
	case *types.Basic:
		if p == unit.NonNil {
			return chc.Bool, u.Kind() == types.UnsafePointer || u.Kind() == types.UntypedNil
		} else if u.Info()&types.IsInteger == 0 {
			return chc.Bool, u.Info()&types.IsBoolean != 0
		} else if u.Info()&types.IsUntyped != 0 {
			return chc.Type{Bits: 64, Signed: true}, true
		}
		return chc.Type{Bits: uint8(8 * t.Sizes.Sizeof(u)), Signed: u.Info()&types.IsUnsigned == 0}, true
	case *types.Pointer, *types.Slice, *types.Map, *types.Chan, *types.Signature:
		return chc.Bool, p == unit.NonNil
	}
	return chc.Bool, false
}

// lengthType uses the assumption that no object is larger than 2^48 bytes.
func (t *translator) lengthType(typ types.Type, p unit.Part) (chc.Type, bool) {
	length, terms := chc.Type{Bits: min(49, t.word.Bits-1)}, gotypes.Terms(typ)
	for _, u := range terms {
		if slice, ok := u.(*types.Slice); ok {
			if mayBeEmpty(slice.Elem()) {
				length = t.natural()
			}
		} else if p == unit.Cap || !gotypes.MayBe(u, types.IsString) {
			return length, false
		}
	}
	return length, len(terms) > 0
}

// natural is the type of an int that is not negative.
func (t *translator) natural() chc.Type { return chc.Type{Bits: t.word.Bits - 1} }

// mayBeEmpty reports whether a value of type t may take no memory.
func mayBeEmpty(t types.Type) bool {
	terms, generic := gotypes.Terms(t), gotypes.IsTypeParam(t)
	for _, u := range terms {
		switch u := u.(type) {
		case *types.Array:
			if generic || u.Len() == 0 || mayBeEmpty(u.Elem()) {
				return true
			}
		case *types.Struct:
			empty := true
			for i := 0; empty && !generic && i < u.NumFields(); i++ {
				empty = mayBeEmpty(u.Field(i).Type())
			}
			if empty {
				return true
			}
		}
	}
	return terms == nil
}

func pointerElem(t types.Type) types.Type {
	if p, ok := gotypes.Core(t).(*types.Pointer); ok {
		return p.Elem()
	}
	return nil
}

// memberOf returns field i of a struct or a tuple, and how many there are.
func memberOf(t types.Type, i int) (*types.Var, int) {
	switch u := gotypes.Core(t).(type) {
	case *types.Struct:
		if i < u.NumFields() {
			return u.Field(i), u.NumFields()
		}
	case *types.Tuple:
		return u.At(i), u.Len()
	}
	return nil, 0
}

// field returns a field of a struct or a tuple, or nil if o is neither.
func (m *memory) field(o *object, i int) *object {
	if o == nil {
		return nil
	}
	v, n := memberOf(o.typ, i)
	if v == nil {
		return nil
	}
	const maxRemembered = 64 // a world remembers what it reads anyway
	if o.origin != nil && n > maxRemembered {
		return o.world(m.fieldPlace(o.origin, i))
	}
	if o.fields == nil {
		o.fields = make([]*object, n)
	}
	if o.fields[i] == nil && o.origin != nil {
		o.fields[i] = o.world(m.fieldPlace(o.origin, i))
	} else if o.fields[i] == nil && o.member != nil {
		o.fields[i] = o.member(i)
	}
	if o.fields[i] == nil {
		o.fields[i] = &object{
			typ: v.Type(), at: o.at, name: v.Name(), data: o.data.Field(i),
			slot: extend(o.slot, unit.FieldStep(i)), onExit: o.onExit,
		}
	}
	if s, ok := gotypes.Core(o.typ).(*types.Struct); ok && o.fields[i].holder.owner == nil {
		o.fields[i].holder = fieldRef{s, i}
	}
	return o.fields[i]
}

// scalar returns an integer or a boolean.
func scalar(typ types.Type, value *term, at point) *object {
	o := &object{typ: typ, at: at}
	o.parts[unit.Value] = value
	return o
}

func nonNil(typ types.Type, at point) *object {
	o := &object{typ: typ, at: at}
	o.parts[unit.NonNil] = trueTerm
	return o
}

func (m *memory) zero(typ types.Type) *object {
	return &object{
		typ: typ, at: m.entry, contents: m.noContents,
		derive: func(p unit.Part) *term {
			if t, _ := m.partType(typ, p); t == chc.Bool {
				return falseTerm
			}
			return m.number(0)
		},
		member: func(i int) *object {
			v, _ := memberOf(typ, i)
			return m.zero(v.Type())
		},
	}
}

// literal returns a constant, which is the zero value if v is nil.
func (m *memory) literal(v constant.Value, typ types.Type) *object {
	if v == nil {
		return m.zero(typ)
	}
	o := &object{typ: typ, at: m.entry}
	switch valueType, ok := m.partType(typ, unit.Value); {
	case v.Kind() == constant.String && gotypes.MayBe(typ, types.IsString):
		o.parts[unit.Len], o.text = m.number(int64(len(constant.StringVal(v)))), v
	case ok && valueType == chc.Bool:
		o.parts[unit.Value] = truth(constant.BoolVal(v))
	case ok:
		if x, ok := tables.Integer(v); ok {
			o.parts[unit.Value] = m.constant(x)
		}
	}
	return o
}

// merged returns the value that is edge(i) on entering b from its i'th predecessor.
func (m *memory) merged(typ types.Type, name string, b *block, edge func(int) *object) *object {
	o := &object{typ: typ, at: point{b, -1}, name: name}
	o.derive = func(p unit.Part) *term {
		if p == unit.Cap && !m.tracksCap {
			return nil
		}
		partType, _ := m.partType(typ, p)
		phi := m.unknownPart(o, p, partType)
		phi.edge = func(i int) *term { return m.part(edge(i), p) }
		return phi
	}
	o.contents = m.mergedContents(b, edge)
	o.member = func(field int) *object {
		v, _ := memberOf(typ, field)
		return m.merged(v.Type(), v.Name(), b, func(i int) *object { return m.field(edge(i), field) })
	}
	return o
}
