package exact

// This file translates single SSA instructions.

import (
	"go/token"
	"go/types"
	"math"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

func (t *translator) instr(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Phi, *ssa.DebugRef:
	case *ssa.Call:
		t.call(instr.Common(), t.operand(instr), false)
	case *ssa.Defer:
		if instr.DeferStack != nil {
			t.stop()
		}
		t.call(instr.Common(), t.register(), true)
	case ssa.Value:
		in := t.value(instr)
		in.Dst = t.operand(instr)
		t.emit(in)
	case *ssa.Store:
		t.effect(Store, t.operand(instr.Addr), t.operand(instr.Val))
	case *ssa.MapUpdate:
		t.effect(Update, t.operand(instr.Map), t.operand(instr.Key), t.operand(instr.Value))
	case *ssa.If:
		t.branch(instr.Block(), instr.Cond)
	case *ssa.Jump:
		t.branch(instr.Block(), nil)
	case *ssa.RunDefers:
		t.effect(RunDefers, Zero, Zero)
	case *ssa.Return:
		t.leave(t.operands(instr.Results))
	case *ssa.Panic:
		t.effect(Panic, Zero, Zero)
	default:
		t.stop()
	}
}

var unmodelled = Instr{Op: Stop, X: Zero, Y: Zero}

func unary(op Op, x Operand) Instr { return Instr{Op: op, X: x, Y: Zero} }

func (in Instr) with(a, b int) Instr {
	in.A, in.B = int32(a), int32(b)
	return in
}

// value returns the instruction that computes v, without its destination.
func (t *translator) value(v ssa.Value) Instr {
	switch v := v.(type) {
	case *ssa.BinOp:
		return t.binary(v.Op, t.operand(v.X), t.operand(v.Y), v.X.Type(), v.Y.Type())
	case *ssa.UnOp:
		if g, ok := v.X.(*ssa.Global); ok {
			if fixed, ok := t.fixedGlobal(g.Object()); ok {
				return unary(Move, fixed)
			}
		}
		return t.unaryOp(v.Op, t.operand(v.X), v.X.Type())
	case *ssa.Convert:
		return t.convert(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.MultiConvert:
		return t.convert(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.ChangeType:
		return t.assign(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.ChangeInterface:
		return t.assign(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.MakeInterface:
		return t.assign(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.TypeAssert:
		if typ, ok := t.dynamicType(v.AssertedType); ok {
			return unary(TypeAssert, t.operand(v.X)).with(int(typ), bit(v.CommaOk))
		}
	case *ssa.Extract:
		return unary(Field, t.operand(v.Tuple)).with(v.Index, 0)
	case *ssa.Field:
		return unary(Field, t.operand(v.X)).with(v.Field, 0)
	case *ssa.FieldAddr:
		return t.fieldAddr(t.operand(v.X), v.X.Type(), v.Field)
	case *ssa.Alloc:
		return unary(Alloc, Zero)
	case *ssa.MakeClosure:
		return Instr{Op: Closure, X: t.operand(v.Fn), Y: Zero, Args: t.operands(v.Bindings)}
	default:
		return t.collection(v)
	}
	return unmodelled
}

// collection is value for the operations on arrays, slices, strings and maps.
func (t *translator) collection(v ssa.Value) Instr {
	switch v := v.(type) {
	case *ssa.Index:
		return t.index(Index, t.operand(v.X), t.operand(v.Index), v.X.Type(), v.Index.Type())
	case *ssa.IndexAddr:
		return t.index(IndexAddr, t.operand(v.X), t.operand(v.Index), v.X.Type(), v.Index.Type())
	case *ssa.Slice:
		in := t.index(Slice, t.operand(v.X), Zero, v.X.Type(), types.Typ[types.Int])
		for i, bound := range []ssa.Value{v.Low, v.High, v.Max} {
			if bound != nil {
				t.bound(&in, i, t.operand(bound), bound.Type())
			}
		}
		return in
	case *ssa.SliceToArrayPointer:
		if refs := *v.Referrers(); !t.pos.IsValid() && len(refs) > 0 {
			t.pos = refs[0].Pos() // the load of a conversion to an array
		}
		if n, ok := t.arrayLen(v.Type()); ok && n >= 0 {
			return unary(ArrayPtr, t.operand(v.X)).with(n, 0)
		}
	case *ssa.MakeSlice:
		return Instr{Op: MakeSlice, Num: t.num(v.Len.Type()), X: t.operand(v.Len), Y: t.operand(v.Cap), A: int32(t.num(v.Cap.Type()))}
	case *ssa.MakeMap:
		if m, ok := t.core(v.Type()).(*types.Map); ok {
			return Instr{Op: MakeMap, Num: t.num(m.Key()), X: Zero, Y: Zero}
		}
	case *ssa.Lookup:
		return Instr{Op: Lookup, X: t.operand(v.X), Y: t.operand(v.Index), A: int32(bit(v.CommaOk))}
	case *ssa.Range:
		return unary(Range, t.operand(v.X)).with(bit(t.num(v.X.Type()) == String), 0)
	case *ssa.Next:
		return unary(Next, t.operand(v.Iter))
	}
	return unmodelled
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

var binaryOps = map[token.Token]Op{
	token.ADD: Add, token.SUB: Sub, token.MUL: Mul, token.QUO: Div, token.REM: Rem,
	token.AND: And, token.OR: Or, token.XOR: Xor, token.AND_NOT: AndNot, token.SHL: Shl, token.SHR: Shr,
	token.LSS: Less, token.LEQ: LessEq, token.GTR: Less, token.GEQ: LessEq, token.EQL: Equal, token.NEQ: NotEqual,
}

func (t *translator) binary(tok token.Token, x, y Operand, xType, yType types.Type) Instr {
	in := Instr{Op: binaryOps[tok], Num: t.num(xType), X: x, Y: y, A: int32(t.num(yType))}
	if tok == token.GTR || tok == token.GEQ {
		in.X, in.Y = y, x
	}
	if in.Num == Other && in.Op != Equal && in.Op != NotEqual {
		return unmodelled
	}
	return in
}

func (t *translator) unaryOp(tok token.Token, x Operand, typ types.Type) Instr {
	num := t.num(typ)
	switch {
	case tok == token.MUL:
		return unary(Load, x)
	case num == Other:
	case tok == token.NOT:
		return unary(Not, x)
	case tok == token.SUB:
		return Instr{Op: Neg, Num: num, X: x, Y: Zero}
	case tok == token.XOR:
		return Instr{Op: Xor, Num: num, X: x, Y: t.integer(num.Wrap(-1))}
	case tok == token.ADD:
		return unary(Move, x)
	}
	return unmodelled
}

// assign converts x in a way that keeps its value, though it may put it in an interface.
func (t *translator) assign(x Operand, from, to types.Type) Instr {
	from, to = t.resolve(from), t.resolve(to)
	fromParam, toParam := gotypes.IsTypeParam(from), gotypes.IsTypeParam(to)
	if toParam || !types.IsInterface(to) || types.IsInterface(from) && !fromParam {
		return unary(Move, x)
	}
	if typ, ok := t.dynamicType(from); ok {
		return unary(Box, x).with(int(typ), 0)
	}
	return unmodelled
}

func (t *translator) convert(x Operand, from, to types.Type) Instr {
	src, dst := t.num(from), t.num(to)
	elem := func(typ types.Type) Num {
		if s, ok := t.core(typ).(*types.Slice); ok {
			return t.num(s.Elem())
		}
		return Other
	}
	recode := func(r Recoding) Instr { return Instr{Op: Recode, Num: src, X: x, Y: Zero, A: int32(r)} }
	const byteNum, runeNum = Unsigned | 1, Signed | 4
	switch {
	case src != Other && src == dst, t.core(from) != nil && t.core(to) != nil && types.Identical(t.core(from), t.core(to)):
		return unary(Move, x)
	case src.Bits() > 0 && dst.Bits() > 0:
		return Instr{Op: Convert, Num: src, X: x, Y: Zero, A: int32(dst)}
	case dst == String && src.IsInteger():
		return recode(RuneToString)
	case dst == String && elem(from) == byteNum:
		return recode(BytesToString)
	case dst == String && elem(from) == runeNum:
		return recode(RunesToString)
	case src == String && elem(to) == byteNum:
		return recode(StringToBytes)
	case src == String && elem(to) == runeNum:
		return recode(StringToRunes)
	}
	return unmodelled
}

func (t *translator) fieldAddr(x Operand, pointer types.Type, field int) Instr {
	if p, ok := t.core(pointer).(*types.Pointer); ok {
		if s, ok := t.core(p.Elem()).(*types.Struct); ok {
			return unary(FieldAddr, x).with(field, s.NumFields())
		}
	}
	return unmodelled
}

// arrayLen returns the length of the array that typ is or points to, or -1 for any other type.
func (t *translator) arrayLen(typ types.Type) (n int, ok bool) {
	typ = t.resolve(typ)
	if a := gotypes.Array(typ); a != nil {
		return int(a.Len()), a.Len() <= math.MaxInt32
	}
	terms := gotypes.Terms(typ)
	for _, term := range terms {
		switch term.(type) {
		case *types.Array, *types.Pointer:
			return 0, false
		}
	}
	return -1, terms != nil
}

func (t *translator) index(op Op, x, i Operand, xType, iType types.Type) Instr {
	n, ok := t.arrayLen(xType)
	if !ok || !t.num(iType).IsInteger() {
		return unmodelled
	}
	return Instr{Op: op, Num: t.num(iType), X: x, Y: i, A: int32(n)}
}

// bound gives a Slice its i'th bound.
func (t *translator) bound(slice *Instr, i int, x Operand, typ types.Type) {
	if slice.Args == nil {
		slice.Args = []Operand{Zero, Zero, Zero}
	}
	slice.Args[i] = x
	slice.B |= int32(1|bit(t.num(typ).Class() == Unsigned)<<3) << i
}

func (t *translator) call(c *ssa.CallCommon, dst Operand, deferred bool) {
	args := t.operands(c.Args)
	in := Instr{Op: Call, Y: Zero, Args: args}
	switch callee := c.Value.(type) {
	case *ssa.Builtin:
		if deferred {
			t.stop()
		}
		in = t.builtinCall(callee.Name(), c.Args, args)
		deferred = false
	case *ssa.Function:
		if callee.Synthetic == "package initializer" || callee.Name() == "init" && callee.Signature.Recv() == nil {
			return // of an import, whose variables are unknown anyway
		}
		in.X = t.operand(callee)
		if obj, ok := callee.Object().(*types.Func); ok && (obj.Pkg() != t.pkg.Pkg || callee.Blocks == nil) && !deferred {
			t.require(t.contract(obj), args, Duty)
		}
	default:
		in.X = t.operand(callee)
		if c.IsInvoke() {
			if !deferred {
				t.require(t.contract(c.Method), append([]Operand{in.X}, args...), Duty)
			}
			in.Op, in.Y = Invoke, t.text(c.Method.Id())
			in.X = t.temp(t.assign(in.X, callee.Type(), types.NewInterfaceType(nil, nil)))
		}
	}
	if deferred {
		t.effect(Defer, Zero, Zero)
	}
	in.Dst = dst
	t.emit(in)
}

func (t *translator) builtinCall(name string, values []ssa.Value, args []Operand) Instr {
	switch name {
	case "println", "print":
		if point := t.points[t.pos]; point != nil {
			t.assertPoint(point, args)
		}
		return unary(Move, Zero)
	case "recover":
		t.out.Recovers = true
		return unary(Move, Zero) // a run ends at its first panic, so there is none to recover
	case "ssa:wrapnilchk":
		return unary(CheckNonNil, args[0])
	}
	if len(args) == 0 {
		return unmodelled
	}
	return t.builtin(name, args, values[0].Type())
}

// builtin returns a call of a built-in function, whose first argument has type typ.
func (t *translator) builtin(name string, args []Operand, typ types.Type) Instr {
	switch name {
	case "len", "cap":
		if n, ok := t.arrayLen(typ); !ok {
			return unmodelled
		} else if n >= 0 {
			return unary(Move, t.integer(int64(n)))
		}
		if name == "cap" {
			return unary(Cap, args[0])
		}
		return unary(Len, args[0])
	case "min", "max":
		in := unary(Move, args[0])
		for _, y := range args[1:] {
			in = Instr{Op: [...]Op{Min, Max}[bit(name == "max")], Num: t.num(typ), X: t.temp(in), Y: y}
		}
		return in
	case "append":
		return Instr{Op: Append, X: args[0], Y: append(args, Zero)[1]}
	case "copy":
		return Instr{Op: Copy, X: args[0], Y: args[1]}
	case "delete":
		return Instr{Op: Delete, X: args[0], Y: args[1]}
	case "clear":
		return unary(Clear, args[0])
	}
	return unmodelled
}
