package exact

// This file translates annotations into Assert instructions.

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A scope gives the registers of the variables that a condition names.
type scope map[types.Object]Operand

func (s scope) bind(vars []*types.Var, values []Operand) scope {
	for i, v := range vars[:min(len(vars), len(values))] {
		s[v] = values[i]
	}
	return s
}

func (t *translator) assert(holds Operand, pos token.Pos, what Promise, status annot.Status) {
	switch status {
	case annot.Sample:
		what |= Sampled
	case annot.Trust:
		what |= Trusted
	}
	saved := t.pos
	t.pos = pos
	t.emit(unary(Assert, holds).with(int(what), 0))
	t.pos = saved
}

func (t *translator) assertPoint(p *annot.Point, values []Operand) {
	t.assert(t.condition(p.Post, scope{}.bind(p.Vars, values)), p.Pos, Holds, p.Status)
}

// require tests the preconditions of c, which may be nil.
func (t *translator) require(c *annot.Contract, args []Operand, what Promise) {
	if c == nil {
		return
	}
	vars := scope{}.bind(c.Params, args)
	for _, status := range []annot.Status{annot.Check, annot.Trust, annot.Sample} {
		var alternatives []Operand
		for _, line := range c.Lines {
			switch {
			case line.Status != status:
			case line.Form == annot.Requires:
				t.assert(t.condition(line.Pre, vars), t.pos, what, status)
			case line.Form == annot.Pred:
				alternatives = append(alternatives, t.condition(line.Pre, vars))
			}
		}
		if len(alternatives) > 0 {
			met := Zero
			for _, alt := range alternatives {
				met = t.temp(Instr{Op: Or, Num: Unsigned | 1, X: met, Y: alt})
			}
			t.assert(met, t.pos, what, status)
		}
	}
}

// saveOlds evaluates what the function's postconditions need of its entry state.
func (t *translator) saveOlds() {
	if t.own.Builtin {
		return
	}
	t.applied, t.olds = map[*annot.Line]Operand{}, map[*ast.CallExpr]Operand{}
	vars := scope{}.bind(t.own.Params, t.params())
	for _, line := range t.own.Lines {
		if line.Form == annot.Pred {
			t.applied[line] = t.condition(line.Pre, vars)
		}
		for _, cond := range []*annot.Cond{line.Pre, line.Post} {
			if cond == nil {
				continue
			}
			for n := range ast.Preorder(cond.Expr) {
				if call, ok := n.(*ast.CallExpr); ok && cond.Intrinsic(call) == "old" {
					t.olds[call] = t.conditionPart(cond, call.Args[0], vars)
				}
			}
		}
	}
}

// An exit is the code that tests the postconditions and returns. All of a function's returns share it.
type exit struct {
	start   int32
	results []Operand
}

// leave emits a return.
func (t *translator) leave(results []Operand) {
	if t.own == nil || t.own.Builtin {
		t.effect(Return, Zero, Zero, results...)
		return
	}
	first := t.exit == nil
	if first {
		t.exit = &exit{start: t.next() + 1}
		for range results {
			t.exit.results = append(t.exit.results, t.register())
		}
	}
	var moves []Operand
	for i, result := range results {
		moves = append(moves, t.exit.results[i], result)
	}
	t.emit(Instr{Op: Moves, X: Zero, Y: Zero, A: t.exit.start, Args: moves})
	if first {
		t.ensure(t.exit.results)
		t.effect(Return, Zero, Zero, t.exit.results...)
	}
}

// ensure tests the function's postconditions.
func (t *translator) ensure(results []Operand) {
	vars := scope{}.bind(t.own.Params, t.params()).bind(t.own.Results, results)
	for _, line := range t.own.Lines {
		if line.Post == nil || line.Form == annot.Requires {
			continue
		}
		applies := t.applied[line]
		if line.Form == annot.Ensures {
			applies = t.condition(line.Pre, vars)
		}
		holds := t.shortCircuit(t.temp(unary(Not, applies)), token.LOR, func() Operand { return t.condition(line.Post, vars) })
		t.assert(holds, line.Pos, Holds, line.Status)
	}
}

func (t *translator) condition(c *annot.Cond, vars scope) Operand {
	if c == nil {
		return t.integer(1)
	}
	return t.conditionPart(c, c.Expr, vars)
}

// conditionPart evaluates e. Its instructions have no position, since they are not sites.
func (t *translator) conditionPart(c *annot.Cond, e ast.Expr, vars scope) Operand {
	saved := t.pos
	t.pos = token.NoPos
	defer func() { t.pos = saved }()
	return condTranslator{t, c, vars}.expr(e)
}

// shortCircuit returns x && y() or x || y().
func (t *translator) shortCircuit(x Operand, op token.Token, y func() Operand) Operand {
	result := t.temp(unary(Move, x))
	test := t.next()
	t.effect(If, x, Zero)
	t.emit(Instr{Op: Move, Dst: result, X: y(), Y: Zero})
	in := &t.out.Code[test]
	in.A, in.B = test+1, t.next()
	if op == token.LOR {
		in.A, in.B = in.B, in.A
	}
	return result
}

type condTranslator struct {
	*translator
	cond *annot.Cond
	vars scope
}

func (c condTranslator) typeOf(e ast.Expr) types.Type { return c.cond.Info.TypeOf(e) }

func (c condTranslator) expr(e ast.Expr) Operand {
	if tv := c.cond.Info.Types[e]; tv.Value != nil || tv.IsNil() {
		return c.literal(tv.Value, tv.Type)
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return c.expr(e.X)
	case *ast.Ident:
		return c.variable(e)
	case *ast.SelectorExpr:
		sel := c.cond.Info.Selections[e]
		if sel == nil {
			return c.variable(e.Sel)
		}
		if sel.Kind() == types.FieldVal {
			x, _ := c.fields(c.expr(e.X), sel.Recv(), sel.Index())
			return x
		}
	case *ast.StarExpr:
		return c.temp(unary(Load, c.expr(e.X)))
	case *ast.UnaryExpr:
		if e.Op != token.AND {
			return c.temp(c.unaryOp(e.Op, c.expr(e.X), c.typeOf(e.X)))
		}
	case *ast.BinaryExpr:
		return c.binaryExpr(e)
	case *ast.IndexExpr:
		return c.indexExpr(e)
	case *ast.SliceExpr:
		if _, isArray := c.core(c.typeOf(e.X)).(*types.Array); !isArray {
			in := c.index(Slice, c.expr(e.X), Zero, c.typeOf(e.X), types.Typ[types.Int])
			for i, bound := range []ast.Expr{e.Low, e.High, e.Max} {
				if bound != nil {
					c.bound(&in, i, c.expr(bound), c.typeOf(bound))
				}
			}
			return c.temp(in)
		}
	case *ast.CallExpr:
		return c.callExpr(e)
	}
	return c.unknown()
}

func (c condTranslator) variable(id *ast.Ident) Operand {
	v, ok := c.cond.Info.Uses[id].(*types.Var)
	if x, bound := c.vars[v]; bound && ok {
		return x
	}
	if !ok || v.Pkg() == nil || v.Parent() != v.Pkg().Scope() {
		return c.unknown()
	}
	if x, ok := c.fixedGlobal(v); ok {
		return x
	}
	return c.temp(unary(Load, c.global(v.Pkg(), v.Name())))
}

// fields follows a path of fields from x, and returns the last with its type.
func (c condTranslator) fields(x Operand, typ types.Type, path []int) (Operand, types.Type) {
	for _, i := range path {
		if p, ok := c.core(typ).(*types.Pointer); ok {
			x, typ = c.temp(unary(Load, c.temp(c.fieldAddr(x, typ, i)))), p.Elem()
		} else {
			x = c.temp(unary(Field, x).with(i, 0))
		}
		s, ok := c.core(typ).(*types.Struct)
		if !ok {
			return c.unknown(), typ
		}
		typ = s.Field(i).Type()
	}
	return x, typ
}

func (c condTranslator) binaryExpr(e *ast.BinaryExpr) Operand {
	x := c.expr(e.X)
	if e.Op == token.LAND || e.Op == token.LOR {
		return c.shortCircuit(x, e.Op, func() Operand { return c.expr(e.Y) })
	}
	xType, yType, y := c.typeOf(e.X), c.typeOf(e.Y), c.expr(e.Y)
	if types.IsInterface(xType) != types.IsInterface(yType) && x != Zero && y != Zero {
		x, y = c.temp(c.assign(x, xType, yType)), c.temp(c.assign(y, yType, xType))
	}
	return c.temp(c.binary(e.Op, x, y, xType, yType))
}

func (c condTranslator) indexExpr(e *ast.IndexExpr) Operand {
	x, i, typ := c.expr(e.X), c.expr(e.Index), c.typeOf(e.X)
	switch core := c.core(typ).(type) {
	case *types.Map:
		return c.temp(Instr{Op: Lookup, X: x, Y: c.temp(c.assign(i, c.typeOf(e.Index), core.Key()))})
	case *types.Pointer:
		return c.temp(unary(Load, c.temp(c.index(IndexAddr, x, i, typ, c.typeOf(e.Index)))))
	}
	return c.temp(c.index(Index, x, i, typ, c.typeOf(e.Index)))
}

func (c condTranslator) callExpr(e *ast.CallExpr) Operand {
	if old, ok := c.olds[e]; ok {
		return old
	}
	var args []Operand
	for _, arg := range e.Args {
		args = append(args, c.expr(arg))
	}
	switch name := c.cond.Intrinsic(e); name {
	case "old":
		return args[0]
	case "nat":
		return c.temp(Instr{Op: LessEq, Num: c.num(c.typeOf(e.Args[0])), X: Zero, Y: args[0]})
	case "even", "odd":
		num := c.num(c.typeOf(e.Args[0]))
		low := c.temp(Instr{Op: And, Num: num, X: args[0], Y: c.integer(1)})
		return c.temp(Instr{Op: Equal, Num: num, X: low, Y: c.integer(int64(bit(name == "odd")))})
	}
	if c.cond.Info.Types[e.Fun].IsType() {
		return c.temp(c.convert(args[0], c.typeOf(e.Args[0]), c.typeOf(e)))
	}
	switch callee := typeutil.Callee(c.cond.Info, e).(type) {
	case *types.Builtin:
		return c.temp(c.builtin(callee.Name(), args, c.typeOf(e.Args[0])))
	case *types.Func:
		return c.property(e, callee, args)
	}
	return c.unknown()
}

// property calls a function or method from a condition.
func (c condTranslator) property(e *ast.CallExpr, callee *types.Func, args []Operand) Operand {
	sig := callee.Signature()
	if sig.Variadic() || sig.Params().Len() != len(args) {
		return c.unknown()
	}
	for i, arg := range e.Args {
		if args[i] != Zero || !c.cond.Info.Types[arg].IsNil() {
			args[i] = c.temp(c.assign(args[i], c.typeOf(arg), sig.Params().At(i).Type()))
		}
	}
	if sig.Recv() != nil {
		fun, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
		sel := c.cond.Info.Selections[fun]
		if sel == nil {
			return c.unknown()
		}
		recv, typ := c.fields(c.expr(fun.X), sel.Recv(), sel.Index()[:len(sel.Index())-1])
		_, have := c.core(typ).(*types.Pointer)
		_, want := sig.Recv().Type().(*types.Pointer)
		switch {
		case types.IsInterface(typ):
			boxed := c.temp(c.assign(recv, typ, types.NewInterfaceType(nil, nil)))
			return c.temp(Instr{Op: Invoke, X: boxed, Y: c.text(callee.Id()), Args: args})
		case have && !want:
			recv = c.temp(unary(Load, recv))
		case want && !have:
			cell := c.temp(unary(Alloc, Zero)) // a copy will do, as properties have no effects
			c.effect(Store, cell, recv)
			recv = cell
		}
		args = append([]Operand{recv}, args...)
	}
	return c.temp(Instr{Op: Call, X: c.constant(Const{Kind: FuncConst, Text: c.Name(callee, nil)}), Y: Zero, Args: args})
}
