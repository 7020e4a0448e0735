package exact

// This file lays out a function: its registers, constants, blocks and contract.

import (
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/sites"
)

// A translator builds one Func.
type translator struct {
	*Program
	body
	out       *Func
	registers map[ssa.Value]Operand
	consts    map[Const]Operand
	pos       token.Pos // of the instructions being emitted
	order     *order
	jumps     []int // instructions whose targets are still block numbers
	promises
	filler

	inLibraryContract bool // the condition being translated is a built-in one
}

func (p *Program) newTranslator(name string, b body) *translator {
	t := &translator{
		Program:   p,
		body:      b,
		out:       &Func{Name: name, Params: len(b.fn.Params), Consts: []Const{{}}, pos: []token.Pos{}},
		registers: map[ssa.Value]Operand{},
		consts:    map[Const]Operand{{}: Zero},
	}
	for _, param := range t.fn.Params {
		t.operand(param)
	}
	for _, free := range t.fn.FreeVars {
		t.operand(free)
	}
	t.enter()
	return t
}

func (p *Program) translate(name string, b body) *Func {
	t := p.newTranslator(name, b)
	t.order = newOrder(t.fn)
	t.out.Recovers = isWrapper(t.fn) // a wrapper passes recover on to the method that it calls
	size := len(t.out.Code) + Size(t.fn)
	t.out.Code, t.out.pos = slices.Grow(t.out.Code, size), slices.Grow(t.out.pos, size)

	starts := make([]int32, len(t.fn.Blocks))
	for _, b := range t.fn.Blocks {
		starts[b.Index] = t.next()
		if b.Index == 1 && name == InitOf(p.pkg.Pkg.Path()) { // block 0 tests whether it has run
			t.forgetSetOutside()
		}
		for i, instr := range b.Instrs {
			if t.pos = instr.Pos(); !t.pos.IsValid() && mayMeetNil(instr) {
				t.pos = sites.Anchor(instr)
			}
			t.instr(instr)
			t.reorder(b, i)
		}
		t.endFill()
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

// mayMeetNil reports whether instr panics if some operand is nil.
func mayMeetNil(instr ssa.Instruction) bool {
	operand, _ := sites.Operand(instr)
	return operand != nil && !sites.NeverNil(operand)
}

// forgetSetOutside makes unknown the variables that are not zero when initialisation starts.
func (t *translator) forgetSetOutside() {
	for _, name := range slices.Sorted(maps.Keys(t.pkg.Members)) {
		if v := t.pkg.Var(name); v != nil && v.Object() != nil && t.SetOutside(v.Object()) {
			t.effect(Store, t.operand(v), t.unknown())
		}
	}
}

// isWrapper reports whether fn was made for a method value or a method expression.
func isWrapper(fn *ssa.Function) bool {
	return strings.HasSuffix(fn.Name(), "$bound") || strings.HasSuffix(fn.Name(), "$thunk")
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

// typed fits in to the types x and y: see bind. The result must be the next instruction to be emitted.
func (t *translator) typed(in Instr, x, y types.Type) Instr {
	if !gotypes.IsTypeParam(x) && !gotypes.IsTypeParam(y) {
		return t.bind(in, x, y, func() (int32, bool) { return t.dynamicType(x) })
	}
	return t.typedLater(in, x, y)
}

// typedLater is typed for an instruction that must wait until the function is instantiated.
func (t *translator) typedLater(in Instr, x, y types.Type) Instr {
	xIndex, xOK := t.dynamicType(x)
	yIndex, yOK := t.dynamicType(y)
	if !xOK || !yOK {
		return unmodelled
	}
	t.out.unbound = append(t.out.unbound, unbound{t.next(), xIndex, yIndex})
	return in
}

// dynamicType adds typ to the function's types and returns its index.
func (t *translator) dynamicType(typ types.Type) (index int32, ok bool) {
	desc := t.Type(typ)
	if strings.Contains(desc.Key, noKey) {
		return 0, false
	}
	i := slices.Index(t.out.Types, desc)
	if i < 0 {
		i, t.out.Types = len(t.out.Types), append(t.out.Types, desc)
	}
	return int32(i), true
}

// branch emits the end of block b.
func (t *translator) branch(b *ssa.BasicBlock, cond ssa.Value) {
	if cond == nil {
		t.edge(b, 0)
		return
	}
	test := t.operand(cond)
	pc := len(t.out.Code)
	t.jumps = append(t.jumps, pc)
	t.effect(If, test, Zero)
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

// operand returns the operand that holds v. It may emit instructions to compute it.
func (t *translator) operand(v ssa.Value) Operand {
	switch v := v.(type) {
	case *ssa.Const:
		return t.literal(v.Value, v.Type())
	case *ssa.Function:
		return t.function(t.funcName(v))
	case *ssa.Global:
		return t.global(v.Pkg.Pkg, v.Name(), v.Type().(*types.Pointer).Elem())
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
func (t *translator) global(pkg *types.Package, name string, typ types.Type) Operand {
	isError := typ == types.Universe.Lookup("error").Type()
	return t.temp(unary(Global, t.text(pkg.Path()+"."+name)).with(bit(isError), 0))
}

// isEmptyGlobal reports whether addr is a variable that has but one value, as binary.BigEndian does.
func isEmptyGlobal(addr ssa.Value) bool {
	g, ok := addr.(*ssa.Global)
	return ok && mayBeEmpty(g.Type().(*types.Pointer).Elem())
}

func (t *translator) funcName(fn *ssa.Function) string {
	switch {
	case isWrapper(fn):
		// It may mention this function's type parameters, so it counts as a part of it.
		name := t.out.Name + "$" + fn.Name() + strconv.Itoa(len(t.out.Code))
		t.bodies[name] = body{fn, t.typeParams}
		return instanceName(name, parameters(t.typeParams))
	case fn.Parent() != nil:
		return instanceName(t.name(fn), parameters(t.typeParams))
	case fn.Origin() != nil:
		return instanceName(t.name(fn.Origin()), t.keys(fn.TypeArgs()))
	}
	// A generic function that calls itself at its own parameters may be its own callee.
	return instanceName(t.name(fn), parameters(fn.TypeParams().Len()))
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
func (t *translator) function(name string) Operand {
	return t.constant(Const{Kind: FuncConst, Text: name})
}
func (t *translator) unknown() Operand { return t.constant(Const{Kind: UnknownConst}) }

func (t *translator) literal(v constant.Value, typ types.Type) Operand {
	if v == nil {
		return Zero
	}
	if gotypes.IsTypeParam(typ) {
		wide := widestType(v)
		return t.temp(t.convert(t.literal(v, wide), wide, typ))
	}
	switch num := NumOf(typ, t.Sizes); {
	case num == Bool:
		return t.integer(int64(bit(constant.BoolVal(v))))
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

// widestType returns a type that can hold v.
func widestType(v constant.Value) types.Type {
	switch v.Kind() {
	case constant.Bool:
		return types.Typ[types.Bool]
	case constant.String:
		return types.Typ[types.String]
	case constant.Complex:
		return types.Typ[types.Complex128]
	case constant.Int:
		if _, exact := constant.Int64Val(v); exact {
			return types.Typ[types.Int64]
		} else if _, exact := constant.Uint64Val(v); exact {
			return types.Typ[types.Uint64]
		}
	}
	return types.Typ[types.Float64]
}
