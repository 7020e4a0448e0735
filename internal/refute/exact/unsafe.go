package exact

// This file translates the uses of package unsafe that look at strings and bytes:
//
//	*(*string)(unsafe.Pointer(&b))
//	(*reflect.SliceHeader)(unsafe.Pointer(&b)).Len = n
//	unsafe.String(&b[0], len(b))
//
// Any other conversion to or from unsafe.Pointer gives an unknown value.

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// load returns the instruction that reads the variable at addr.
func (t *translator) load(addr ssa.Value) Instr {
	if isEmptyGlobal(addr) {
		return unary(Move, Zero)
	}
	view := func(p ssa.Value) (Instr, bool) {
		source, from, to, ok := t.reinterpreted(p)
		if !ok {
			return Instr{}, false
		}
		return unary(Reinterpret, t.temp(unary(Load, t.operand(source)))).with(int(from), int(to)), true
	}
	if in, ok := view(addr); ok {
		return in
	}
	if field, ok := addr.(*ssa.FieldAddr); ok {
		if in, ok := view(field.X); ok {
			return unary(Field, t.temp(in)).with(field.Field, 0)
		}
	}
	return unary(Load, t.operand(addr))
}

// store emits a write to the variable at addr.
func (t *translator) store(addr ssa.Value, value Operand) {
	if field, ok := addr.(*ssa.FieldAddr); ok {
		if source, from, _, ok := t.reinterpreted(field.X); ok {
			old := t.temp(unary(Load, t.operand(source)))
			addr, value = source, t.temp(Instr{Op: SetWord, X: old, Y: value}.with(int(from), field.Field))
		}
	}
	t.effect(Store, t.operand(addr), value)
}

// reinterpreted matches p with (*To)(unsafe.Pointer(source)), where source points to a From that is as large.
func (t *translator) reinterpreted(p ssa.Value) (source ssa.Value, from, to Layout, ok bool) {
	outer, ok := p.(*ssa.Convert)
	if !ok {
		return nil, 0, 0, false
	}
	inner, ok := outer.X.(*ssa.Convert)
	if !ok || !isUnsafePointer(inner.Type()) {
		return nil, 0, 0, false
	}
	from, fromWords := t.pointeeLayout(inner.X.Type())
	to, toWords := t.pointeeLayout(outer.Type())
	bothHeaders := from >= StringHeaderLayout && to >= StringHeaderLayout
	return inner.X, from, to, from != to && !bothHeaders && 0 < toWords && toWords <= fromWords
}

// pointeeLayout returns the layout of what a pointer of type p points to, and its size.
func (t *translator) pointeeLayout(p types.Type) (_ Layout, words int) {
	pointer, ok := p.Underlying().(*types.Pointer)
	if !ok {
		return NoLayout, 0
	}
	switch u := pointer.Elem().Underlying().(type) {
	case *types.Basic:
		if u.Kind() == types.String {
			return StringLayout, 2
		}
	case *types.Slice:
		if t.isByte(u.Elem()) {
			return BytesLayout, 3
		}
	case *types.Struct:
		if isHeader(u) && u.NumFields() == 2 {
			return StringHeaderLayout, 2
		} else if isHeader(u) {
			return SliceHeaderLayout, 3
		}
	}
	return NoLayout, 0
}

func (t *translator) isByte(typ types.Type) bool { return NumOf(typ, t.Sizes) == Unsigned|1 }

func isHeader(s *types.Struct) bool {
	is := func(i int, kind types.BasicKind) bool { return s.Field(i).Type().Underlying() == types.Typ[kind] }
	n := s.NumFields()
	return (n == 2 || n == 3) && (is(0, types.Uintptr) || is(0, types.UnsafePointer)) && is(1, types.Int) && is(n-1, types.Int)
}

// unsafeCall returns a call of unsafe.String, Slice, StringData or SliceData.
func (t *translator) unsafeCall(name string, values []ssa.Value, args []Operand) Instr {
	dataOf := func(x Operand, layout Layout) Instr {
		return unary(Field, t.temp(unary(Reinterpret, x).with(int(layout), int(SliceHeaderLayout))))
	}
	if name == "StringData" {
		return dataOf(args[0], StringLayout)
	}
	if sequence, ok := values[0].Type().Underlying().(interface{ Elem() types.Type }); !ok || !t.isByte(sequence.Elem()) {
		return unmodelled
	}
	if name == "SliceData" {
		return dataOf(args[0], BytesLayout)
	}
	data := args[0]
	if element, ok := values[0].(*ssa.IndexAddr); ok { // &b[i] is the data of b[i:]
		rest := t.index(Slice, t.operand(element.X), Zero, element.X.Type(), types.Typ[types.Int])
		t.bound(&rest, 0, t.operand(element.Index), element.Index.Type())
		data = t.temp(dataOf(t.temp(rest), BytesLayout))
	}
	header := t.temp(unary(Alloc, Zero))
	for i, word := range []Operand{data, args[1], args[1]} {
		t.effect(Store, t.temp(unary(FieldAddr, header).with(i, 3)), word)
	}
	to := map[string]Layout{"String": StringLayout, "Slice": BytesLayout}[name]
	return unary(Reinterpret, t.temp(unary(Load, header))).with(int(SliceHeaderLayout), int(to))
}
