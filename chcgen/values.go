package chcgen

// This file gives each SSA value its object.

import (
	"go/token"
	"go/types"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

// value returns the object of v, or nil if v is nil.
func (f *function) value(v ssa.Value) *object {
	o, ok := f.objects[v]
	if ok || v == nil {
		return o
	}
	switch v := v.(type) {
	case *ssa.Const:
		return f.literal(v.Value, v.Type())
	case *ssa.Global:
		o = nonNil(v.Type(), f.entry)
		if global, ok := v.Object().(*types.Var); ok {
			o.target = f.globalPlace(global)
		}
	case *ssa.Function:
		o = nonNil(v.Type(), f.entry)
	case ssa.Instruction:
		at := f.pointOf(v)
		if o = f.computed(v.(ssa.Value), at); o == nil {
			o = &object{typ: v.(ssa.Value).Type(), at: at}
		}
	default:
		o = &object{typ: v.Type(), at: f.entry}
	}
	if f.objects[v] = o; o.source == nil {
		o.source = v
	}
	return o
}

// integer returns the term of an integer or a boolean, or nil if its type does not fix its size.
func (f *function) integer(v ssa.Value) *term { return f.part(f.value(v), unit.Value) }

// computed returns the result of an instruction, or nil if nothing is known of it.
func (f *function) computed(v ssa.Value, at point) *object {
	switch v := v.(type) {
	case *ssa.Phi:
		edge := func(i int) *object { return f.value(v.Edges[i]) }
		o := f.merged(v.Type(), v.Comment, at.block, edge)
		if o.local = f.effects.Local(v); o.local != nil {
			o.edge = edge
		}
		return o
	case *ssa.BinOp:
		return f.lazily(v, at, func() *term { return f.binary(v.Op, v.Type(), f.value(v.X), f.value(v.Y), at) })
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return f.loaded(v, at)
		} else if v.Op != token.ARROW {
			return f.lazily(v, at, func() *term { return f.unary(v.Op, v.Type(), f.integer(v.X), at) })
		}
	case *ssa.Convert:
		return f.conversion(v.Type(), f.value(v.X), at)
	case *ssa.MultiConvert:
		return f.conversion(v.Type(), f.value(v.X), at)
	case *ssa.ChangeType:
		if gotypes.Core(v.Type()) != nil && gotypes.Core(v.X.Type()) != nil {
			return f.value(v.X)
		}
		return f.conversion(v.Type(), f.value(v.X), at)
	case *ssa.ChangeInterface:
		return f.value(v.X)
	case *ssa.MakeInterface:
		if !types.IsInterface(v.X.Type()) { // a type parameter may stand for an interface
			o := nonNil(v.Type(), at)
			o.derive = func(unit.Part) *term { return f.typeNumber(v.X.Type()) }
			return o
		}
	case *ssa.TypeAssert:
		if f.tracksNil {
			return f.asserted(v, at)
		}
	case *ssa.MakeClosure, *ssa.MakeChan:
		return nonNil(v.Type(), at)
	case *ssa.MakeMap:
		o := nonNil(v.Type(), at)
		o.made, o.contents = true, f.noContents
		return o
	case *ssa.Lookup:
		return f.lookedUp(v, at)
	case *ssa.Extract:
		return f.field(f.value(v.Tuple), v.Index)
	case *ssa.Field:
		return f.field(f.value(v.X), v.Field)
	case *ssa.Index:
		return f.element(f.value(v.X), f.integer(v.Index), f.worldAt(at), at)
	case *ssa.Slice:
		o := f.sliced(v.Type(), f.value(v.X), f.limits(v, at), f.checkedAt(v), at)
		if array, ok := v.X.(*ssa.Alloc); ok && effects.IsSliceLiteral(array) {
			o.contents = f.literalContents(f.value(array), at)
		} else if ok && array.Comment == "makeslice" {
			o.made, o.zeroed, o.contents = true, true, f.zeroContents
		}
		return o
	case *ssa.MakeSlice:
		o := nonNil(v.Type(), at)
		o.unchecked, o.made, o.zeroed, o.contents = !f.checkedAt(v), true, true, f.zeroContents
		o.derive = func(p unit.Part) *term {
			n := f.integer(v.Len)
			if p == unit.Cap {
				n = f.integer(v.Cap)
			}
			if o.unchecked {
				return n
			}
			return f.asLength(n, v.Type(), at)
		}
		return o
	case *ssa.Next:
		if v.IsString {
			return f.nextRune(v, at)
		}
		return f.nextEntry(v, at)
	case *ssa.Call:
		if builtin, ok := v.Call.Value.(*ssa.Builtin); ok {
			return f.builtin(builtin.Name(), v.Type(), len(v.Call.Args), func(i int) *object { return f.value(v.Call.Args[i]) }, at)
		}
	default:
		return f.address(v, at)
	}
	return nil
}

func (f *function) lazily(v ssa.Value, at point, value func() *term) *object {
	return &object{typ: v.Type(), at: at, derive: func(p unit.Part) *term {
		if op, ok := v.(*ssa.BinOp); ok && p == unit.Len {
			return f.totalLength(v.Type(), f.value(op.X), f.value(op.Y), at)
		}
		return value()
	}}
}

func (f *function) address(v ssa.Value, at point) *object {
	o := nonNil(v.Type(), at)
	switch v := v.(type) {
	case *ssa.Alloc:
		o.alloc, o.local, o.name = v, f.effects.Local(v), v.Comment
	case *ssa.FieldAddr:
		o.target = f.fieldPlace(f.pointee(f.value(v.X)), v.Field)
		o.wild = o.target == nil
	case *ssa.IndexAddr:
		o.target = f.elementPlace(f.value(v.X), f.integer(v.Index), at)
		o.wild = o.target == nil
	default:
		return nil
	}
	return o
}

// limits returns the low, high and max of a slice expression, or nil where it has none.
func (f *function) limits(v *ssa.Slice, at point) (limits [3]*term) {
	for i, limit := range [...]ssa.Value{v.Low, v.High, v.Max} {
		if limit != nil {
			limits[i] = f.index(f.value(limit), at)
		}
	}
	return limits
}

// nextRune follows the position of a loop over a string, as go/ssa keeps it in no variable.
func (f *function) nextRune(v *ssa.Next, at point) *object {
	length, b := f.part(f.value(v.Iter.(*ssa.Range).X), unit.Len), at.block
	if length == nil || b.loopEnd == 0 && len(b.preds) != 1 {
		return nil
	}
	typ, _ := f.lengthType(types.Typ[types.String], unit.Len)
	position, next := newLeaf(typ, point{b, -1}), newLeaf(typ, at)
	position.name = "position"
	next.fact = and(f.compare(chc.Lt, position, next), f.compare(chc.Le, next, length))
	start := f.pointOf(v.Iter.(*ssa.Range)).block
	position.edge = func(i int) *term {
		if b.preds[i] == start {
			return f.number(0)
		} else if b.dominates(b.preds[i]) {
			return next
		}
		return nil
	}
	if start == b { // a loop that never repeats has no block of its own
		position = f.number(0)
	}
	char := f.within(chc.Type{Bits: 32, Signed: true}, num.Interval{Hi: num.I(utf8.MaxRune)}, at)
	return &object{typ: v.Type(), at: at, fields: []*object{
		scalar(types.Typ[types.Bool], f.compare(chc.Lt, position, length), at),
		scalar(types.Typ[types.Int], position, at),
		scalar(types.Typ[types.Rune], char, at),
	}}
}
