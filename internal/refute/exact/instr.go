package exact

// This file translates single SSA instructions.

import (
	"go/token"
	"go/types"
	"math"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/library"
)

func (t *translator) instr(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Phi, *ssa.DebugRef:
	case *ssa.Call:
		t.call(instr.Common(), t.operand(instr), Call)
	case *ssa.Defer:
		if instr.DeferStack != nil {
			t.stop()
		}
		t.call(instr.Common(), t.register(), Defer)
	case *ssa.Go:
		t.call(instr.Common(), t.register(), Go)
	case ssa.Value:
		if !t.isFolded(instr) {
			in := t.value(instr)
			in.Dst = t.operand(instr)
			t.emit(in)
		}
	case *ssa.Store:
		if t.isFolded(instr.Addr) {
			t.fill(instr)
		} else {
			t.store(instr.Addr, t.operand(instr.Val))
		}
	case *ssa.MapUpdate:
		t.effect(Update, t.operand(instr.Map), t.operand(instr.Key), t.operand(instr.Value))
	case *ssa.Send:
		t.effect(Send, t.operand(instr.Chan), t.operand(instr.X))
	case *ssa.If:
		t.branch(instr.Block(), instr.Cond)
	case *ssa.Jump:
		t.branch(instr.Block(), nil)
	case *ssa.RunDefers:
		t.effect(RunDefers, Zero, Zero)
	case *ssa.Return:
		t.leave(t.operands(instr.Results))
	case *ssa.Panic:
		t.effect(Panic, t.operand(instr.X), Zero)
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
		switch v.Op {
		case token.MUL:
			return t.load(v.X)
		case token.ARROW:
			return unary(Receive, t.operand(v.X)).with(bit(v.CommaOk), 0)
		}
		return t.unaryOp(v.Op, t.operand(v.X), v.X.Type())
	case *ssa.Convert:
		return t.convert(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.MultiConvert:
		return t.convert(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.ChangeType:
		if !types.IsInterface(v.Type()) { // as a type parameter is too
			return unary(Move, t.operand(v.X))
		}
		return t.convert(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.ChangeInterface:
		return t.convert(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.MakeInterface:
		return t.convert(t.operand(v.X), v.X.Type(), v.Type())
	case *ssa.TypeAssert:
		if typ, ok := t.dynamicType(v.AssertedType); ok {
			return unary(TypeAssert, t.boxed(t.operand(v.X), v.X.Type())).with(int(typ), bit(v.CommaOk))
		}
	case *ssa.Extract:
		return unary(Field, t.operand(v.Tuple)).with(v.Index, 0)
	case *ssa.Field:
		return unary(Field, t.operand(v.X)).with(v.Field, 0)
	case *ssa.FieldAddr:
		if _, _, _, ok := t.reinterpreted(v.X); ok {
			return unary(Obscure, t.operand(v.X))
		}
		return t.fieldAddr(t.operand(v.X), v.X.Type(), v.Field)
	case *ssa.Alloc:
		return unary(Alloc, Zero)
	case *ssa.MakeClosure:
		return Instr{Op: Closure, X: t.operand(v.Fn), Y: Zero, Args: t.operands(v.Bindings)}
	case *ssa.MakeChan:
		return unary(MakeChan, t.operand(v.Size))
	case *ssa.Select:
		return t.selection(v)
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
		if n, ok := arrayLen(v.Type()); ok && n >= 0 {
			return unary(ArrayPtr, t.operand(v.X)).with(n, 0)
		}
	case *ssa.MakeSlice:
		return t.typed(Instr{Op: MakeSlice, X: t.operand(v.Len), Y: t.operand(v.Cap)}, v.Len.Type(), v.Cap.Type())
	case *ssa.MakeMap:
		if m, ok := gotypes.Core(v.Type()).(*types.Map); ok {
			return t.typed(unary(MakeMap, Zero), m.Key(), m.Key())
		}
	case *ssa.Lookup:
		return Instr{Op: Lookup, X: t.operand(v.X), Y: t.operand(v.Index), A: int32(bit(v.CommaOk))}
	case *ssa.Range:
		return unary(Range, t.operand(v.X)).with(bit(gotypes.MayBe(v.X.Type(), types.IsString)), 0)
	case *ssa.Next:
		return unary(Next, t.operand(v.Iter))
	}
	return unmodelled
}

func (t *translator) selection(v *ssa.Select) Instr {
	const maxCases = 31 // for the bits of A
	if len(v.States) > maxCases {
		return unmodelled
	}
	in := unary(Select, Zero).with(0, bit(v.Blocking))
	for i, state := range v.States {
		sent := Zero
		if state.Dir == types.SendOnly {
			in.A, sent = in.A|1<<i, t.operand(state.Send)
		}
		in.Args = append(in.Args, t.operand(state.Chan), sent)
	}
	return in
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
	if tok == token.GTR || tok == token.GEQ {
		x, y = y, x
	}
	return t.typed(Instr{Op: binaryOps[tok], X: x, Y: y}, xType, yType)
}

func (t *translator) unaryOp(tok token.Token, x Operand, typ types.Type) Instr {
	switch tok {
	case token.NOT:
		return unary(Not, x)
	case token.SUB:
		return t.typed(unary(Neg, x), typ, typ)
	case token.XOR:
		return t.binary(token.XOR, x, t.integer(-1), typ, typ)
	}
	return unary(Move, x)
}

func (t *translator) convert(x Operand, from, to types.Type) Instr {
	return t.typed(unary(Convert, x), from, to)
}

// boxed returns x as an interface. That takes an instruction only if its type is a type parameter.
func (t *translator) boxed(x Operand, typ types.Type) Operand {
	if !gotypes.IsTypeParam(typ) {
		return x
	}
	return t.temp(t.convert(x, typ, types.Universe.Lookup("any").Type()))
}

func (t *translator) fieldAddr(x Operand, pointer types.Type, field int) Instr {
	if p, ok := gotypes.Core(pointer).(*types.Pointer); ok {
		if s, ok := gotypes.Core(p.Elem()).(*types.Struct); ok && s.Field(field).Name() == "_" {
			return unary(Alloc, Zero) // what a literal gives a blank field is thrown away, so == can compare it
		} else if ok {
			return unary(FieldAddr, x).with(field, s.NumFields())
		}
	}
	return unmodelled
}

// arrayLen returns the length of the array that typ is or points to, or -1 for any other type.
func arrayLen(typ types.Type) (n int, ok bool) {
	if a := gotypes.Array(typ); a != nil {
		return int(a.Len()), a.Len() <= math.MaxInt32
	}
	if _, isPointer := deref(typ); isPointer {
		return 0, false // to a type parameter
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
	n, ok := arrayLen(xType)
	if !ok && op == Slice {
		return unmodelled
	} else if !ok {
		return t.typedLater(Instr{Op: op, X: x, Y: i, A: lengthOfInstance}, iType, xType)
	}
	return t.typed(Instr{Op: op, X: x, Y: i, A: int32(n)}, iType, iType)
}

// bound gives a Slice its i'th bound.
func (t *translator) bound(slice *Instr, i int, x Operand, typ types.Type) {
	if slice.Args == nil {
		slice.Args = []Operand{Zero, Zero, Zero}
	}
	slice.Args[i] = x
	slice.B |= int32(1|bit(NumOf(typ, t.Sizes).Class() == Unsigned)<<3) << i
}

// call emits a call. When says whether it is made at once (Call), or by a Defer or Go statement.
func (t *translator) call(c *ssa.CallCommon, dst Operand, when Op) {
	args := t.operands(c.Args)
	in := Instr{Op: Call, Y: Zero, Args: args}
	switch callee := c.Value.(type) {
	case *ssa.Builtin:
		if callee.Name() == "close" {
			in.X = t.function(CloseFunc)
			break
		}
		if when != Call {
			t.stop()
		}
		in, when = t.builtinCall(callee.Name(), c.Args, args), Call
	case *ssa.Function:
		if isStandardInit(callee) {
			return // it runs when one of its variables is first used
		}
		in.X = t.operand(callee)
		if obj, ok := callee.Object().(*types.Func); ok && (obj.Pkg() != t.pkg.Pkg || callee.Blocks == nil) && when == Call {
			t.require(t.contract(obj), args, Duty)
		}
	default:
		in.X = t.operand(callee)
		if c.IsInvoke() {
			if when == Call {
				t.require(t.contract(c.Method), append([]Operand{in.X}, args...), Duty)
			}
			in.Op, in.X, in.Y = Invoke, t.boxed(in.X, callee.Type()), t.text(c.Method.Id())
		}
	}
	if when != Call {
		t.effect(when, Zero, Zero)
	}
	in.Dst = dst
	t.emit(in)
}

func isStandardInit(fn *ssa.Function) bool {
	return fn.Pkg != nil && fn == fn.Pkg.Func("init") && library.Standard(fn.Pkg.Pkg.Path())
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
	case "String", "Slice", "StringData", "SliceData":
		return t.unsafeCall(name, values, args)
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
		if n, ok := arrayLen(typ); !ok && name == "len" {
			return t.typedLater(unary(Len, args[0]).with(lengthOfInstance, 0), types.Typ[types.Int], typ)
		} else if !ok {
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
			in = t.typed(Instr{Op: [...]Op{Min, Max}[bit(name == "max")], X: t.temp(in), Y: y}, typ, typ)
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
