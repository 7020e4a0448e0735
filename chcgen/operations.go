package chcgen

// This file gives Go's operators and built-in functions their meaning, for code and for conditions alike.

import (
	"go/token"
	"go/types"
	"unicode/utf8"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

var operations = map[token.Token]chc.Op{
	token.ADD: chc.Add, token.SUB: chc.Sub, token.MUL: chc.Mul, token.QUO: chc.Quo, token.REM: chc.Rem,
	token.AND: chc.BitAnd, token.OR: chc.BitOr, token.XOR: chc.BitXor, token.AND_NOT: chc.BitClear,
	token.SHL: chc.Shl, token.SHR: chc.Shr,
	token.EQL: chc.Eq, token.NEQ: chc.Ne, token.LSS: chc.Lt, token.LEQ: chc.Le, token.GTR: chc.Gt, token.GEQ: chc.Ge,
}

// binary returns an integer or boolean result of type typ, or nil if it is unknown.
func (f *function) binary(tok token.Token, typ types.Type, x, y *object, at point) *term {
	op, a, b := operations[tok], f.part(x, unit.Value), f.part(y, unit.Value)
	switch {
	case op.IsArithmetic():
		if t, ok := f.partType(typ, unit.Value); ok {
			return f.arith(op, t, a, b, at)
		}
	case a != nil && b != nil && a.typ != chc.Bool:
		return f.compare(op, a, b)
	case op == chc.Eq:
		return f.equal(x, y, at)
	case op == chc.Ne:
		return not(f.equal(x, y, at))
	}
	return nil
}

// equal returns x == y, for operands that are not integers.
func (f *function) equal(x, y *object, at point) *term {
	if a, b := f.part(x, unit.Value), f.part(y, unit.Value); a != nil && b != nil {
		return sameTruth(a, b, at)
	}
	if a, b := f.part(x, unit.NonNil), f.part(y, unit.NonNil); a != nil && b != nil {
		if a == falseTerm {
			x, a, b = y, b, a
		}
		if b != falseTerm {
			return newLeaf(chc.Bool, at)
		}
		if length := f.part(x, unit.Len); length != nil && a.leaf != nil && length.at.block != nil && length.at.dominates(a.at) {
			a.implies[0] = f.compare(chc.Eq, length, f.number(0))
		}
		return not(a)
	}
	same := newLeaf(chc.Bool, at)
	if a, b := f.part(x, unit.Len), f.part(y, unit.Len); a != nil && b != nil {
		sameLength := f.compare(chc.Eq, a, b)
		if sameLength == falseTerm || a == f.number(0) || b == f.number(0) {
			return sameLength
		}
		same.implies[1], same.fact = sameLength, or(not(same), sameLength)
	}
	return same
}

func (f *function) unary(tok token.Token, typ types.Type, x *term, at point) *term {
	t, ok := f.partType(typ, unit.Value)
	switch {
	case !ok || x == nil:
		return nil
	case tok == token.NOT:
		return not(x)
	case tok == token.ADD:
		return x
	case tok == token.SUB:
		return f.arith(chc.Sub, t, f.number(0), x, at)
	case t.Signed:
		return f.arith(chc.Sub, t, f.number(-1), x, at)
	}
	return f.arith(chc.Sub, t, f.constant(rangeOf(t).Hi), x, at)
}

// totalLength returns the length of x and y joined, as a value of type typ.
func (f *function) totalLength(typ types.Type, x, y *object, at point) *term {
	length, _ := f.partType(typ, unit.Len)
	if a, b := f.part(x, unit.Len), f.part(y, unit.Len); a != nil && b != nil {
		return f.fitting(chc.Add, length, a, b, at)
	}
	return nil
}

// conversion returns typ(x).
func (f *function) conversion(typ types.Type, x *object, at point) *object {
	from, _ := gotypes.Core(x.typ).(*types.Basic)
	o := &object{typ: typ, at: at, wild: from != nil && from.Kind() == types.UnsafePointer}
	if from != nil && from.Info()&types.IsString != 0 && gotypes.Core(typ) != nil && !holdsBytes(typ) {
		o.contents = f.runeContents
	}
	o.derive = func(p unit.Part) *term {
		t, _ := f.partType(typ, p)
		switch length := f.part(x, unit.Len); {
		case p == unit.Value && t != chc.Bool:
			return f.convert(t, f.part(x, unit.Value), at)
		case p == unit.Value:
			return f.part(x, unit.Value)
		case p == unit.NonNil && isAnyPointer(typ) && isAnyPointer(x.typ):
			return f.part(x, p)
		case p != unit.Len:
		case length == nil && from != nil && from.Info()&types.IsInteger != 0:
			return f.within(t, num.Interval{Lo: num.I(1), Hi: num.I(utf8.UTFMax)}, at)
		case length != nil && holdsBytes(x.typ) && holdsBytes(typ):
			return length
		case length != nil && from != nil && gotypes.Core(typ) != nil && !holdsBytes(typ): // to []rune
			runes := newLeaf(t, at)
			runes.fact = and(f.compare(chc.Le, runes, length), or(f.compare(chc.Eq, length, f.number(0)), f.compare(chc.Lt, f.number(0), runes)))
			return runes
		}
		return nil
	}
	return o
}

func isAnyPointer(t types.Type) bool { return pointerElem(t) != nil || isUnsafePointer(t) }

// holdsBytes reports whether t, which has a length, is certainly a string or a slice of bytes.
func holdsBytes(t types.Type) bool {
	for _, u := range gotypes.Terms(t) {
		if slice, ok := u.(*types.Slice); ok && !types.Identical(slice.Elem().Underlying(), types.Typ[types.Byte]) {
			return false
		}
	}
	return true
}

// index returns the term of an integer of any type.
func (f *function) index(o *object, at point) *term {
	if t := f.part(o, unit.Value); t != nil {
		return t
	}
	return newLeaf(chc.Type{Bits: 64, Signed: true}, at)
}

// length returns len(x) or cap(x). The capacity of a string is its length.
func (f *function) length(x *object, p unit.Part, at point) *term {
	if array := gotypes.Array(x.typ); array != nil {
		return f.number(array.Len())
	}
	if t := f.part(x, p); t != nil {
		return t
	}
	if t := f.part(x, unit.Len); t != nil { // for a slice among strings, a bound that is too low
		if gotypes.Core(x.typ) != nil {
			return t
		}
		capacity := newLeaf(f.natural(), at)
		capacity.fact = f.compare(chc.Le, t, capacity)
		return capacity
	}
	return newLeaf(f.natural(), at)
}

// sliced returns x[low:high:max]. If checked, its bounds are known to be in order from here on.
func (f *function) sliced(typ types.Type, x *object, limits [3]*term, checked bool, at point) *object {
	return &object{typ: typ, at: at, unchecked: !checked || x.unchecked, contents: f.slicedContents(x, limits[1], at), derive: func(p unit.Part) *term {
		if p == unit.NonNil {
			return nil
		}
		low, high := limits[0], limits[p]
		if high == nil {
			high = f.length(x, p, at)
		}
		if low == nil {
			return high
		}
		wrap := f.word
		if high.op == chc.Add && !high.exact {
			wrap = high.typ
		}
		if d := f.cancel(wrap, high, low); d != nil && !f.Plain() && checked {
			return f.asLength(d, typ, at)
		} else if d != nil && !f.Plain() {
			return d
		}
		if length, _ := f.partType(typ, p); checked {
			return f.fitting(chc.Sub, length, high, low, at)
		}
		return f.arith(chc.Sub, f.word, high, low, at)
	}}
}

// asLength returns n, which has been found fit to be the length of a typ.
func (f *function) asLength(n *term, typ types.Type, at point) *term {
	length, ok := f.partType(typ, unit.Len)
	if n == nil || !ok || n.isConst() || n.bounds.Hi.Leq(rangeOf(length).Hi.Times(1<<8)) {
		return n
	}
	return f.shared(chc.Sub, length, n, f.number(0), rangeOf(length), true, at)
}

// builtin returns the result of a built-in function with n arguments, or nil if it is unknown.
func (f *function) builtin(name string, typ types.Type, n int, arg func(int) *object, at point) *object {
	switch name {
	case "len":
		return scalar(typ, f.length(arg(0), unit.Len, at), at)
	case "cap":
		return scalar(typ, f.length(arg(0), unit.Cap, at), at)
	case "copy":
		return scalar(typ, f.arith(chc.Min, f.word, f.length(arg(0), unit.Len, at), f.length(arg(1), unit.Len, at), at), at)
	case "min", "max":
		t, ok := f.partType(typ, unit.Value)
		if !ok {
			return nil
		}
		op, result := chc.Min, f.part(arg(0), unit.Value)
		if name == "max" {
			op = chc.Max
		}
		for i := 1; i < n; i++ {
			result = f.arith(op, t, result, f.part(arg(i), unit.Value), at)
		}
		return scalar(typ, result, at)
	case "append":
		contents := f.joinedContents(func() *object { return arg(0) }, func() *object { return arg(n - 1) }, at)
		return &object{typ: typ, at: at, contents: contents, derive: func(p unit.Part) *term {
			if p != unit.Len || n != 2 {
				return nil
			}
			return f.totalLength(typ, arg(0), arg(1), at)
		}}
	case "Slice", "String": // of package unsafe
		o := &object{typ: typ, at: at, wild: true}
		if o.parts[unit.Len] = f.part(arg(1), unit.Value); name == "Slice" {
			o.parts[unit.Cap] = o.parts[unit.Len]
		}
		return o
	}
	return nil
}
