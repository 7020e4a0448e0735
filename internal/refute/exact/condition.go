package exact

// This file translates the conditions of annotations.

import (
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A scope gives the registers of the variables that a condition names.
type scope map[*types.Var]Operand

func (s scope) bind(vars []*types.Var, values []Operand) scope {
	for i, v := range vars[:min(len(vars), len(values))] {
		s[v] = values[i]
	}
	return s
}

func (t *translator) condition(c *annot.Cond, vars scope) Operand {
	if c == nil {
		return t.integer(1)
	}
	return t.evaluate(c.Tree, vars)
}

// evaluate emits the code of n. Its instructions have no position, since they are not sites.
func (t *translator) evaluate(n *annot.Node, vars scope) Operand {
	saved := t.pos
	t.pos = token.NoPos
	defer func() { t.pos = saved }()
	return evaluator{t, vars}.node(n)
}

// shortCircuit returns x && y() or x || y().
func (t *translator) shortCircuit(x Operand, op annot.Op, y func() Operand) Operand {
	result := t.temp(unary(Move, x))
	test := t.next()
	t.emit(conditionIf(x))
	t.emit(Instr{Op: Move, Dst: result, X: y(), Y: Zero})
	in := &t.out.Code[test]
	in.A, in.B = test+1, t.next()
	if op == annot.Or {
		in.A, in.B = in.B, in.A
	}
	return result
}

func conditionIf(x Operand) Instr { return Instr{Op: If, Num: Bool, X: x, Y: Zero} }

type evaluator struct {
	*translator
	vars scope
}

func (e evaluator) node(n *annot.Node) Operand {
	switch n.Op {
	case annot.Const:
		return e.literal(n.Value, n.Type)
	case annot.Nil:
		return Zero
	case annot.Local:
		if x, bound := e.vars[n.Var]; bound {
			return x
		}
	case annot.Global:
		return e.temp(unary(Load, e.address(n)))
	case annot.Address:
		return e.address(n.Args[0])
	case annot.Old:
		if old, ok := e.olds[n]; ok {
			return old
		}
	case annot.And, annot.Or:
		return e.shortCircuit(e.node(n.Args[0]), n.Op, func() Operand { return e.node(n.Args[1]) })
	case annot.Field:
		if isAddressable(n) { // which saves a copy of the struct
			return e.temp(unary(Load, e.address(n)))
		}
		return e.temp(unary(Field, e.node(n.Args[0])).with(n.Index, 0))
	case annot.ForAll:
		return e.forAll(n)
	case annot.Opaque:
		if e.inLibraryContract {
			return e.integer(1) // the function itself will show whether it panics
		}
	default:
		return e.temp(e.operation(n))
	}
	return e.unknown()
}

// operation returns the instruction for a node that evaluates all its operands, in order.
func (e evaluator) operation(n *annot.Node) Instr {
	args := make([]Operand, len(n.Args))
	for i, arg := range n.Args {
		if arg != nil {
			args[i] = e.node(arg)
		}
	}
	if n.Op == annot.Call {
		return Instr{Op: Call, X: e.function(e.Name(n.Func, n.TypeArgs)), Y: Zero, Args: args}
	}
	x, xType := args[0], n.Args[0].Type
	switch n.Op {
	case annot.Deref:
		return unary(Load, x)
	case annot.Index:
		return e.index(Index, x, args[1], xType, n.Args[1].Type)
	case annot.Lookup:
		return Instr{Op: Lookup, X: x, Y: args[1]}
	case annot.Slice:
		in := e.index(Slice, x, Zero, xType, types.Typ[types.Int])
		for i, bound := range n.Args[1:] {
			if bound != nil {
				e.bound(&in, i, args[1+i], bound.Type)
			}
		}
		return in
	case annot.Not:
		return unary(Not, x)
	case annot.Unary:
		return e.unaryOp(n.Token, x, xType)
	case annot.Binary:
		return e.binary(n.Token, x, args[1], xType, n.Args[1].Type)
	case annot.Convert:
		return e.convert(x, xType, n.Type)
	case annot.Invoke:
		return Instr{Op: Invoke, X: e.boxed(x, xType), Y: e.text(n.Func.Id()), Args: args[1:]}
	}
	return e.builtin(builtinNames[n.Op], args, xType)
}

var builtinNames = map[annot.Op]string{annot.Len: "len", annot.Cap: "cap", annot.Min: "min", annot.Max: "max"}

// isAddressable reports whether n is a variable that the run has in memory.
func isAddressable(n *annot.Node) bool {
	switch n.Op {
	case annot.Global, annot.Deref:
		return true
	case annot.Field:
		return isAddressable(n.Args[0])
	case annot.Index:
		return isSlice(n.Args[0].Type)
	}
	return false
}

func (e evaluator) address(n *annot.Node) Operand {
	switch {
	case !isAddressable(n):
		cell := e.temp(unary(Alloc, Zero)) // a copy will do, as conditions have no effects
		e.effect(Store, cell, e.node(n))
		return cell
	case n.Op == annot.Global:
		return e.global(n.Var.Pkg(), n.Var.Name(), n.Type)
	case n.Op == annot.Deref:
		return e.node(n.Args[0])
	case n.Op == annot.Field:
		return e.temp(e.fieldAddr(e.address(n.Args[0]), types.NewPointer(n.Args[0].Type), n.Index))
	}
	return e.temp(e.index(IndexAddr, e.node(n.Args[0]), e.node(n.Args[1]), n.Args[0].Type, n.Args[1].Type))
}

// forAll emits a loop that ends at the first element of which the condition is false.
func (e evaluator) forAll(n *annot.Node) Operand {
	over, typ := e.node(n.Args[0]), n.Args[0].Type
	result := e.temp(unary(Move, e.integer(1)))
	intType := types.Typ[types.Int]
	var more, key Operand
	var elem func() Instr
	var top int32
	counted := false
	switch _, isMap := gotypes.Core(typ).(*types.Map); {
	case isMap || gotypes.MayBe(typ, types.IsString):
		iterator := e.temp(unary(Range, over).with(bit(!isMap), 0))
		top = e.next()
		step := e.temp(unary(Next, iterator))
		more, key = e.temp(unary(Field, step)), e.temp(unary(Field, step).with(1, 0))
		elem = func() Instr { return unary(Field, step).with(2, 0) }
	default:
		limit, keyType := over, typ
		if !gotypes.MayBe(typ, types.IsInteger) {
			limit, keyType = e.temp(e.builtin("len", []Operand{over}, typ)), intType
		}
		key, counted = e.temp(unary(Move, Zero)), true
		top = e.next()
		more = e.temp(e.binary(token.LSS, key, limit, keyType, keyType))
		elem = func() Instr { return e.index(Index, over, key, typ, intType) }
	}

	enter := e.next()
	e.emit(conditionIf(more))
	if n.Key != nil {
		e.vars[n.Key] = key
	}
	if n.Elem != nil {
		e.vars[n.Elem] = e.temp(elem())
	}
	e.emit(Instr{Op: Move, Dst: result, X: e.node(n.Args[1]), Y: Zero})
	if counted {
		e.emit(Instr{Op: Add, Num: Signed | 8, Dst: key, X: key, Y: e.integer(1)})
	}
	e.emit(conditionIf(result).with(int(top), int(e.next())+1))
	e.out.Code[enter].A, e.out.Code[enter].B = enter+1, e.next()
	return result
}
