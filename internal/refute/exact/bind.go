package exact

// This file fits instructions to the types of their operands. In a generic
// function that waits until it is instantiated, which an importer can do too.

import (
	"go/types"
	"slices"
	"strings"
)

// An unbound instruction has an operand whose type is a type parameter.
type unbound struct {
	pc   int32
	x, y int32 // in Func.Types: the arguments for bind
}

// lengthOfInstance is the A of an operation on a type parameter that may stand for arrays of several lengths.
const lengthOfInstance = -2

// bind completes an instruction, given the types of its operands, or for a Convert those of its
// operand and result. If it needs x at run time, it asks for its index in the function's Types.
func (p *Program) bind(in Instr, x, y types.Type, index func() (int32, bool)) Instr {
	if Hidden(x) || Hidden(y) {
		return in.stopped()
	}
	in.Num = NumOf(x, p.Sizes)
	switch in.Op {
	case Convert:
		return p.bindConversion(in, x, y, index)
	case Equal, NotEqual, MakeMap:
		in.A = int32(bit(in.Num == Other && hasEmptyPointer(x)))
		if isComplex(x) {
			return in.stopped()
		}
		return in
	case Index, IndexAddr, Len:
		if in.A == lengthOfInstance {
			n, ok := arrayLen(y)
			if in.A, in.B = int32(n), int32(bit(n >= 0)); !ok {
				return in.stopped()
			}
		}
	case Shl, Shr, MakeSlice:
		in.A = int32(NumOf(y, p.Sizes))
	}
	if in.Num == Other {
		return in.stopped()
	}
	return in
}

func (in Instr) stopped() Instr { return Instr{Op: Stop, Dst: in.Dst, X: Zero, Y: Zero} }

func (p *Program) bindConversion(in Instr, from, to types.Type, index func() (int32, bool)) Instr {
	src, dst := in.Num, NumOf(to, p.Sizes)
	elem := func(t types.Type) Num {
		if s, ok := t.Underlying().(*types.Slice); ok {
			return NumOf(s.Elem(), p.Sizes)
		}
		return Other
	}
	as := func(op Op, a int32) Instr {
		in.Op, in.A = op, a
		return in
	}
	const byteNum, runeNum = Unsigned | 1, Signed | 4
	switch {
	case types.IsInterface(to) && !types.IsInterface(from):
		if i, ok := index(); ok {
			return as(Box, i)
		}
		return in.stopped()
	case isUnsafePointer(from) != isUnsafePointer(to):
		return as(Obscure, 0)
	case src.Bits() > 0 && dst.Bits() > 0 && src != dst:
		return as(Convert, int32(dst))
	case dst == String && src.IsInteger():
		return as(Recode, int32(RuneToString))
	case dst == String && elem(from) == byteNum:
		return as(Recode, int32(BytesToString))
	case dst == String && elem(from) == runeNum:
		return as(Recode, int32(RunesToString))
	case src == String && elem(to) == byteNum:
		return as(Recode, int32(StringToBytes))
	case src == String && elem(to) == runeNum:
		return as(Recode, int32(StringToRunes))
	case src != dst, isComplex(to), isSlice(from) != isSlice(to) && !types.IsInterface(to):
		return in.stopped()
	}
	return as(Move, 0)
}

func isUnsafePointer(t types.Type) bool { return t.Underlying() == types.Typ[types.UnsafePointer] }

func isComplex(t types.Type) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Info()&types.IsComplex != 0
}

func isSlice(t types.Type) bool {
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

// instantiate returns an instance of a generic function, or nil.
func (p *Program) instantiate(generic *Func, name string, typeArgs []string) *Func {
	if strings.Contains(name, noKey) {
		return nil
	}
	f := *generic
	f.Name, f.unbound = name, nil
	f.Code, f.Consts, f.Types = slices.Clone(f.Code), slices.Clone(f.Consts), slices.Clone(f.Types)
	for i, c := range f.Consts {
		if c.Kind == FuncConst {
			f.Consts[i].Text = substitute(c.Text, typeArgs)
		}
	}
	for i, t := range f.Types {
		if f.Types[i] = p.TypeFor(substitute(t.Key, typeArgs)); strings.Contains(f.Types[i].Key, noKey) {
			return nil
		}
	}
	for _, u := range generic.unbound {
		f.Code[u.pc] = p.bind(f.Code[u.pc], f.Types[u.x].Go(), f.Types[u.y].Go(), func() (int32, bool) { return u.x, true })
	}
	return &f
}

// Generic reports whether f needs type arguments before it can run.
func (f *Func) Generic() bool {
	return f.unbound != nil || slices.ContainsFunc(f.Types, func(t *Type) bool { return strings.Contains(t.Key, "?") })
}
