package chcgen

// This file tests declared invariants where a value comes to be other than by a store to a field,
// and those of named integers wherever one leaves a local variable.

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

func (r *regions) obligeMakers(at point) {
	if !r.Annots.HasInvariants() {
		return
	}
	instr := at.block.instrs[at.index]
	for _, operand := range instr.Operands(nil) {
		if *operand != nil {
			r.obligeOperand(*operand, at)
			r.obligeUse(*operand, at)
		}
	}
	r.forbidCopies(instr)
	switch v := instr.(type) {
	case *ssa.Alloc:
		r.obligeArray(v, at)
	case *ssa.FieldAddr:
		r.forbidPointerToField(v)
	case *ssa.MakeSlice:
		r.obligeZero(elementType(v.Type()), at, func() *term { return r.isZero(r.integer(v.Len)) })
	case *ssa.Slice:
		r.obligeReslicing(v, at)
	case *ssa.Lookup:
		r.obligeZero(v.Type(), at, nil) // with a flag it is a tuple, which obligeUse sees to
	case *ssa.UnOp:
		if v.Op == token.ARROW {
			r.obligeZero(v.Type(), at, nil)
		}
	case *ssa.Select:
		for _, state := range v.States {
			if state.Dir == types.RecvOnly {
				r.obligeZero(elementType(state.Chan.Type()), at, nil)
			}
		}
	case *ssa.ChangeType, *ssa.Convert, *ssa.MultiConvert:
		r.obligeConversion(v.(ssa.Value), (*instr.Operands(nil)[0]).Type(), at)
	case ssa.CallInstruction:
		if call := v.Common(); builtinName(call) == "clear" && !isMap(call.Args[0].Type()) {
			r.obligeZero(elementType(call.Args[0].Type()), at, nil)
		}
	}
	if at == (point{r.entry.block, 0}) {
		r.obligeFunction(instr)
	}
}

// obligeFunction adds the obligations that belong to no one instruction.
func (r *regions) obligeFunction(first ssa.Instruction) {
	if r.fn == r.links.Funcs[0] {
		r.obligeGlobalsAndInstances()
	}
	for i, param := range r.fn.Params {
		isReceiver := i == 0 && r.fn.Signature.Recv() != nil // a call through an interface copies it, out of sight
		if isReceiver || isUsedTwice(param) {
			r.forbidCopiesOf(param.Type(), first)
		}
	}
	for result := range r.fn.Signature.Results().Variables() {
		if fam := r.declaredFamily(result.Type()); fam != nil && fam.scalar && r.effects.MayRecover(r.fn) {
			r.forbid(component{typ: result.Type(), family: fam}, fam.zeroless, r.positionOf(first), "a recovered panic may return zero")
		}
	}
}

// oblige tests some of a component's invariants just before an instruction.
func (r *regions) oblige(c component, set members, at point, side side, self func() *object, excuse func() *term) {
	instr := at.block.instrs[at.index]
	for inv := range c.family.each(set) {
		use := &invariantUse{invariant: inv, family: c.family, self: self, excuse: excuse}
		t := &test{id: r.addObligation(r.placeOf(inv, c, instr)), status: chc.Sample, invariant: use}
		r.added = append(r.added, &step{at: at, side: side, test: t})
	}
}

// obligeZero tests the zero value of a type.
func (r *regions) obligeZero(typ types.Type, at point, excuse func() *term) {
	for _, c := range r.componentsOf(typ) {
		r.oblige(c, c.family.zeroless, at, before, func() *object { return r.zero(c.typ) }, excuse)
	}
}

func (f *function) isZero(n *term) *term {
	if n == nil {
		return falseTerm
	}
	return f.compare(chc.Eq, n, f.number(0))
}

// obligeOperand tests a named integer that is handed on, and a struct that is written as T{}.
func (r *regions) obligeOperand(v ssa.Value, at point) {
	instr := at.block.instrs[at.index]
	store, isStore := instr.(*ssa.Store)
	if _, isZero := v.(*ssa.Const); isZero && isAggregate(v.Type()) {
		if _, compares := instr.(*ssa.BinOp); isStore {
			r.obligeArraysIn(v.Type(), at)
		} else if !compares {
			r.obligeZero(v.Type(), at, nil)
		}
		return
	}
	fam := r.declaredFamily(v.Type())
	if fam == nil || !fam.scalar {
		return
	}
	switch instr := instr.(type) {
	case ssa.CallInstruction:
		if _, isProbe := r.points[instr.Pos()]; isProbe || builtinName(instr.Common()) != "" {
			return
		}
	case *ssa.Store:
		if r.isPlainVariable(store.Addr) {
			return
		}
	case *ssa.Return, *ssa.MakeInterface, *ssa.Send, *ssa.Select, *ssa.MapUpdate, *ssa.MakeClosure:
	default:
		return
	}
	r.oblige(component{typ: v.Type(), family: fam}, allMembers, at, before, func() *object { return r.value(v) }, nil)
}

// obligeArray tests the zeros in a new array, unless a literal is about to replace them all.
func (r *regions) obligeArray(alloc *ssa.Alloc, at point) {
	array, isArray := gotypes.Core(pointerElem(alloc.Type())).(*types.Array)
	isLiteral := effects.IsSliceLiteral(alloc)
	if isArray && (isLiteral && r.storesEachElement(alloc, array) || alloc.Comment == "makeslice" && isSlicedToNothing(alloc)) {
		return
	}
	r.obligeArraysIn(pointerElem(alloc.Type()), at)
}

// storesEachElement reports whether a literal assigns every element of its array as a whole.
func (r *regions) storesEachElement(alloc *ssa.Alloc, array *types.Array) bool {
	stored := int64(0)
	for _, use := range *alloc.Referrers() {
		if element, ok := use.(*ssa.IndexAddr); ok && len(*element.Referrers()) == 1 {
			if _, ok := (*element.Referrers())[0].(*ssa.Store); ok {
				stored++
			}
		}
	}
	return stored == array.Len()
}

// isSlicedToNothing reports whether alloc is the array of a make([]T, 0, N).
func isSlicedToNothing(alloc *ssa.Alloc) bool {
	slice, _ := (*alloc.Referrers())[0].(*ssa.Slice)
	if slice == nil {
		return false
	}
	length, ok := slice.High.(*ssa.Const)
	return ok && length.Int64() == 0
}

func (r *regions) obligeArraysIn(typ types.Type, at point) {
	for _, c := range r.componentsOf(typ) {
		if c.inArray {
			r.oblige(c, c.family.zeroless, at, before, func() *object { return r.zero(c.typ) }, nil)
		}
	}
}

// obligeReslicing allows for the zeros between a slice's length and its capacity.
func (r *regions) obligeReslicing(v *ssa.Slice, at point) {
	if _, isSlice := gotypes.Core(v.X.Type()).(*types.Slice); isSlice && v.High != nil {
		r.obligeZero(elementType(v.Type()), at, func() *term {
			return r.compare(chc.Le, r.index(r.value(v.High), at), r.length(r.value(v.X), unit.Len, at))
		})
	}
}

// obligeUse tests the zero that v may be, if it came with a flag that is not known to be true.
func (r *regions) obligeUse(v ssa.Value, at point) {
	value, ok := v.(*ssa.Extract)
	if !ok || value.Index != 0 {
		return
	}
	switch value.Tuple.(type) {
	case *ssa.Lookup, *ssa.TypeAssert, *ssa.UnOp:
		r.obligeZero(v.Type(), at, func() *term { return settled(r.part(r.field(r.value(value.Tuple), 1), unit.Value), at) })
	}
}

func (r *regions) obligeConversion(v ssa.Value, from types.Type, at point) {
	instr := v.(ssa.Instruction)
	if fam := r.declaredFamily(v.Type()); fam != nil && !fam.scalar && fam != r.declaredFamily(from) {
		r.oblige(component{typ: v.Type(), family: fam}, allMembers, at, after, func() *object { return r.value(v) }, nil)
	}
	forbid := func(typ types.Type, cause string) {
		if fam := r.declaredFamily(typ); fam != nil {
			r.forbid(component{typ: typ, family: fam}, allMembers, r.positionOf(instr), cause)
		}
	}
	for _, target := range gotypes.Terms(v.Type()) {
		for _, source := range gotypes.Terms(from) {
			if a, b := pointerElem(target), pointerElem(source); a != nil && b != nil && r.declaredFamily(a) != r.declaredFamily(b) {
				forbid(a, "a pointer to another type is converted to it")
				forbid(b, "a pointer to it is converted to another type")
			} else if gotypes.MayBe(source, types.IsString) {
				forbid(elementType(target), "a string is converted to a slice of it")
			}
		}
	}
}

// forbidPointerToField allows for stores through a pointer, which do not show what they write to.
func (r *regions) forbidPointerToField(v *ssa.FieldAddr) {
	typ := pointerElem(v.X.Type())
	if fam := r.declaredFamily(typ); fam != nil && effects.IsTaken(v) {
		field, _ := memberOf(typ, v.Field)
		r.forbid(component{typ: typ, family: fam}, fam.reading(v.Field), r.positionOf(v), "the address of "+field.Name()+" is taken")
	}
}

// obligeGlobalsAndInstances allows for variables with no initialiser, and for generic code, which can make any value of its type arguments.
func (r *regions) obligeGlobalsAndInstances() {
	for _, name := range r.SSA.Pkg.Scope().Names() {
		if global, ok := r.SSA.Members[name].(*ssa.Global); ok && r.isUsedAsZero(global) {
			for _, c := range r.componentsOf(pointerElem(global.Type())) {
				r.forbid(c, c.family.zeroless, global.Pos(), name+" may be used as the zero value")
			}
		}
	}
	for _, instance := range r.instances() {
		for _, c := range r.componentsOf(instance.arg) {
			if instance.computes && c.family.isDeclared() {
				r.forbid(c, allMembers, instance.pos, "generic code can compute or convert any value of it")
			} else {
				r.forbid(c, c.family.zeroless, instance.pos, "generic code can make its zero value")
				r.forbid(c, c.family.uncopyable(), instance.pos, "generic code can copy it, and the copy shares its elements")
			}
		}
	}
}

func (r *regions) isUsedAsZero(global *ssa.Global) bool {
	uses := r.links.GlobalUses[global]
	isInitialised := slices.ContainsFunc(uses, func(use ssa.Instruction) bool {
		return use.Parent() == r.fn && storesWithin(use, global)
	})
	return (!isInitialised || r.tables.IsLate(global)) && (len(uses) > 0 || token.IsExported(global.Name()))
}

// storesWithin reports whether instr stores at an address, or leads to a store in a part of it.
func storesWithin(instr ssa.Instruction, addr ssa.Value) bool {
	switch instr := instr.(type) {
	case *ssa.Store:
		return instr.Addr == addr
	case *ssa.FieldAddr:
		return slices.ContainsFunc(*instr.Referrers(), func(use ssa.Instruction) bool { return storesWithin(use, instr) })
	}
	return false
}

// A typeArgument is one with which the package instantiates generic code.
type typeArgument struct {
	pos      token.Pos
	arg      types.Type
	computes bool // the constraint lists types, and so allows operators and conversions
}

func (t *translator) instances() (list []typeArgument) {
	for id, instance := range t.Info.Instances {
		obj := t.Info.Uses[id]
		if obj == nil {
			continue
		}
		generic, ok := obj.Type().(interface{ TypeParams() *types.TypeParamList })
		for i := 0; ok && i < min(generic.TypeParams().Len(), instance.TypeArgs.Len()); i++ {
			list = append(list, typeArgument{id.Pos(), instance.TypeArgs.At(i), gotypes.Terms(generic.TypeParams().At(i)) != nil})
		}
	}
	slices.SortStableFunc(list, func(a, b typeArgument) int { return int(a.pos - b.pos) })
	return list
}

// assumeOfResult assumes the invariants of a named integer that comes from elsewhere.
func (r *regions) assumeOfResult(at point) {
	switch v := at.block.instrs[at.index].(type) {
	case *ssa.Call:
		if builtinName(&v.Call) == "" {
			r.assumeOfNumber(v, at)
		}
	case *ssa.Extract, *ssa.Field, *ssa.Index, *ssa.Lookup, *ssa.TypeAssert:
		r.assumeOfNumber(v.(ssa.Value), at)
	case *ssa.UnOp:
		if fam := r.declaredFamily(v.Type()); v.Op == token.ARROW {
			r.assumeOfNumber(v, at)
		} else if v.Op == token.MUL && fam != nil && fam.scalar && !r.isPlainVariable(v.X) {
			r.assume(subject{r.addressOf(v.X), fam}, allMembers, at, after)
		}
	}
}

func (r *regions) assumeOfNumber(v ssa.Value, at point) {
	if fam := r.declaredFamily(v.Type()); fam != nil && fam.scalar {
		r.assumeOf(fam, allMembers, at, after, func() *object { return r.value(v) })
	}
}
