package exact

// This file lays out a function: its registers, constants, blocks and contract.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A translator builds one Func.
type translator struct {
	*Program
	instance
	out       *Func
	registers map[ssa.Value]Operand
	consts    map[Const]Operand
	pos       token.Pos // of the instructions being emitted
	own       *annot.Contract
	applied   map[*annot.Line]Operand   // whether the Pre of each pred in own held on entry
	olds      map[*ast.CallExpr]Operand // the value of each old(e) in own
	exit      *exit
	order     *order
	jumps     []int // instructions whose targets are still block numbers
}

func (p *Program) newTranslator(name string, inst instance) *translator {
	t := &translator{
		Program:   p,
		instance:  inst,
		out:       &Func{Name: name, Params: len(inst.fn.Params), Consts: []Const{{}}},
		registers: map[ssa.Value]Operand{},
		consts:    map[Const]Operand{{}: Zero},
	}
	for _, param := range t.fn.Params {
		t.operand(param)
	}
	for _, free := range t.fn.FreeVars {
		t.operand(free)
	}
	if obj, ok := t.fn.Object().(*types.Func); ok && t.fn.Synthetic == "" {
		t.own = p.contract(obj)
	}
	if t.own != nil {
		t.pos = t.fn.Pos()
		t.require(t.own, t.params(), OwnDuty)
		t.saveOlds()
	}
	return t
}

func (p *Program) translate(name string, inst instance) *Func {
	t := p.newTranslator(name, inst)
	t.order = newOrder(t.fn)
	t.out.Recovers = t.fn.Synthetic != "" // a wrapper passes recover on to the method that it calls
	size := len(t.out.Code) + Size(t.fn)
	t.out.Code, t.out.pos = slices.Grow(t.out.Code, size), slices.Grow(t.out.pos, size)

	starts := make([]int32, len(t.fn.Blocks))
	for _, b := range t.fn.Blocks {
		starts[b.Index] = t.next()
		for i, instr := range b.Instrs {
			t.pos = instr.Pos()
			t.instr(instr)
			t.reorder(b, i)
		}
	}
	for _, pc := range t.jumps {
		in := &t.out.Code[pc]
		for _, target := range []*int32{&in.A, &in.B} {
			if *target < 0 {
				*target = starts[^*target]
			}
		}
	}
	return t.out
}

// Size returns the number of instructions of fn.
func Size(fn *ssa.Function) (n int) {
	for _, b := range fn.Blocks {
		n += len(b.Instrs)
	}
	return n
}

func (t *translator) params() []Operand {
	params := make([]Operand, t.out.Params)
	for i := range params {
		params[i] = Operand(i)
	}
	return params
}

func (t *translator) next() int32 { return int32(len(t.out.Code)) }

func (t *translator) emit(in Instr) {
	t.out.Code = append(t.out.Code, in)
	t.out.pos = append(t.out.pos, t.pos)
}

// effect emits an operation that has no result.
func (t *translator) effect(op Op, x, y Operand, args ...Operand) {
	t.emit(Instr{Op: op, X: x, Y: y, Args: args})
}

func (t *translator) stop() { t.temp(unmodelled) }

func (t *translator) register() Operand {
	t.out.Registers++
	return Operand(t.out.Registers - 1)
}

// temp emits in with a new register for its result.
func (t *translator) temp(in Instr) Operand {
	in.Dst = t.register()
	t.emit(in)
	return in.Dst
}

// branch emits the end of block b.
func (t *translator) branch(b *ssa.BasicBlock, cond ssa.Value) {
	if cond == nil {
		t.edge(b, 0)
		return
	}
	pc := len(t.out.Code)
	t.jumps = append(t.jumps, pc)
	t.effect(If, t.operand(cond), Zero)
	var targets [2]int32
	for i, succ := range b.Succs {
		targets[i] = ^int32(succ.Index)
		if _, ok := succ.Instrs[0].(*ssa.Phi); ok {
			targets[i] = t.next()
			t.edge(b, i)
		}
	}
	t.out.Code[pc].A, t.out.Code[pc].B = targets[0], targets[1]
}

// edge emits the jump to the i'th successor of b, which sets that block's phis.
func (t *translator) edge(b *ssa.BasicBlock, i int) {
	succ := b.Succs[i]
	pred := slices.Index(succ.Preds, b)
	var moves []Operand
	for _, instr := range succ.Instrs {
		phi, ok := instr.(*ssa.Phi)
		if !ok {
			break
		}
		moves = append(moves, t.operand(phi), t.operand(phi.Edges[pred]))
	}
	t.jumps = append(t.jumps, len(t.out.Code))
	t.emit(Instr{Op: Moves, X: Zero, Y: Zero, A: ^int32(succ.Index), Args: moves})
}

func (t *translator) operand(v ssa.Value) Operand {
	switch v := v.(type) {
	case *ssa.Const:
		return t.literal(v.Value, v.Type())
	case *ssa.Function:
		return t.constant(Const{Kind: FuncConst, Text: t.funcName(v)})
	case *ssa.Global:
		return t.global(v.Pkg.Pkg, v.Name())
	}
	r, ok := t.registers[v]
	if !ok {
		r = t.register()
		t.registers[v] = r
	}
	return r
}

func (t *translator) operands(values []ssa.Value) []Operand {
	out := make([]Operand, len(values))
	for i, v := range values {
		out[i] = t.operand(v)
	}
	return out
}

// global returns the address of a package's variable.
func (t *translator) global(pkg *types.Package, name string) Operand {
	return t.temp(Instr{Op: Global, X: t.text(pkg.Path() + "." + name), Y: Zero})
}

// fixedGlobal returns the value of a variable that can be known without running its package.
func (t *translator) fixedGlobal(v types.Object) (Operand, bool) {
	if v == nil {
		return 0, false
	}
	if s, ok := v.Type().Underlying().(*types.Struct); ok && s.NumFields() == 0 {
		return Zero, true
	}
	isError := v.Type() == types.Universe.Lookup("error").Type() && (strings.HasPrefix(v.Name(), "Err") || v.Name() == "EOF")
	if isError && Standard(v.Pkg().Path()) {
		return t.constant(Const{Kind: ErrorConst, Text: v.Pkg().Path() + "." + v.Name()}), true
	}
	return 0, false
}

func (t *translator) funcName(fn *ssa.Function) string {
	if fn.Parent() != nil {
		return t.name(fn, t.typeArgs)
	}
	origin := fn.Origin()
	if origin == nil {
		return t.name(fn, nil)
	}
	typeArgs := slices.Clone(fn.TypeArgs())
	for i, arg := range typeArgs {
		typeArgs[i] = t.resolve(arg)
	}
	return t.name(origin, typeArgs)
}

func (t *translator) constant(c Const) Operand {
	k, ok := t.consts[c]
	if !ok {
		k = ^Operand(len(t.out.Consts))
		t.consts[c] = k
		t.out.Consts = append(t.out.Consts, c)
	}
	return k
}

func (t *translator) integer(n int64) Operand { return t.constant(Const{Bits: n}) }
func (t *translator) text(s string) Operand   { return t.constant(Const{Kind: TextConst, Text: s}) }
func (t *translator) unknown() Operand        { return t.constant(Const{Kind: UnknownConst}) }

func (t *translator) literal(v constant.Value, typ types.Type) Operand {
	switch num := t.num(typ); {
	case v == nil:
		return Zero
	case num == Bool && constant.BoolVal(v):
		return t.integer(1)
	case num == Bool:
		return Zero
	case num == String && v.Kind() == constant.String:
		return t.text(constant.StringVal(v))
	case num.Class() == Signed:
		n, _ := constant.Int64Val(constant.ToInt(v))
		return t.integer(n)
	case num.Class() == Unsigned:
		n, _ := constant.Uint64Val(constant.ToInt(v))
		return t.integer(int64(n))
	case num.Class() == Float:
		f, _ := constant.Float64Val(constant.ToFloat(v))
		if num.Bits() == 32 {
			single, _ := constant.Float32Val(constant.ToFloat(v))
			f = float64(single)
		}
		return t.constant(Const{Kind: FloatConst, Bits: int64(math.Float64bits(f))})
	}
	return t.unknown()
}

// resolve returns the type that a type parameter stands for, where that is known.
func (t *translator) resolve(typ types.Type) types.Type {
	if p, ok := types.Unalias(typ).(*types.TypeParam); ok && p.Index() < len(t.typeArgs) && t.fn.TypeParams().At(p.Index()) == p {
		return t.typeArgs[p.Index()]
	}
	return typ
}

func (t *translator) core(typ types.Type) types.Type { return gotypes.Core(t.resolve(typ)) }

func (t *translator) num(typ types.Type) Num {
	if core := t.core(typ); core != nil {
		return NumOf(core, t.Sizes)
	}
	return Other
}

// dynamicType adds typ to the function's types and returns its index.
func (t *translator) dynamicType(typ types.Type) (index int32, ok bool) {
	typ = t.resolve(typ)
	if t.fn.TypeParams().Len() > 0 && (mentionsTypeParam(typ) || isLocal(typ)) {
		return 0, false
	}
	t.out.Types = append(t.out.Types, t.Type(typ))
	return int32(len(t.out.Types) - 1), true
}

// isLocal reports whether typ is declared in a function, and so differs between that function's instances.
func isLocal(typ types.Type) bool {
	named, ok := types.Unalias(typ).(*types.Named)
	return ok && named.Obj().Pkg() != nil && named.Obj().Parent() != named.Obj().Pkg().Scope()
}
