package chcgen

// This file states the conditions of nil, nilmap and type sites, and follows the dynamic types of interfaces.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/unit"
)

// nilTestOf returns the test of instr's operand, still without its terms, or nil.
func (f *function) nilTestOf(instr ssa.Instruction, at point) *test {
	if !f.routine.Func.Options.Nil {
		return nil
	}
	d := f.nilDemandOf(instr)
	if d.operand == nil || d.isEvident() {
		return nil
	}
	id, ok := f.anchors[anchor{f.nilAnchor(instr, d), d.kind}]
	if !ok {
		return nil
	}
	t := &test{id: id, site: f.unit.Checks[id].Site, demand: d}
	if !d.stops {
		t.status, f.unit.Checks[id].Survivable = chc.Sample, true
	}
	if t.waived = f.isCallersDuty(d.operand); t.waived {
		// The first dereference is a step all the same, since the receiver is known not to be nil only after it.
		f.unit.Checks[id].Evident, f.unit.Checks[id].Site.Waived = true, true
		if !d.stops || slices.ContainsFunc(f.receiverUses, func(p point) bool { return p.dominates(at) }) {
			return nil
		}
		f.receiverUses = append(f.receiverUses, at)
	}
	return t
}

func (f *function) fillNilTest(t *test, instr ssa.Instruction, at point) {
	o := f.value(t.demand.operand)
	need := f.part(o, unit.NonNil)
	if t.demand.kind == verdict.Type {
		need = f.holdsType(o, instr.(*ssa.TypeAssert).AssertedType, at)
	}
	if need == nil { // a type parameter
		need = newLeaf(chc.Bool, at)
	}
	if t.shows = need; t.waived {
		return
	}
	if call, ok := instr.(*ssa.Call); ok && !t.demand.stops {
		if _, use := f.effects.Receiver(&call.Call); use == effects.Dereferences {
			settle(need, point{at.block, at.index + 1})
		}
	}
	describe := f.describeNil
	t.needs = []*term{settled(need, at)}
	t.texts = func() ([]string, []unit.Name) { return []string{describe(t.id)}, nil }
}

// A typeTest is the outcome of asking whether an interface holds a type.
type typeTest struct {
	typ types.Type
	ok  *term
}

// holdsType returns whether o.(typ) succeeds.
func (f *function) holdsType(o *object, typ types.Type, at point) *term {
	for _, earlier := range o.typeTests {
		if types.Identical(earlier.typ, typ) && settled(earlier.ok, at) == trueTerm {
			return trueTerm
		}
	}
	if iface, ok := typ.Underlying().(*types.Interface); ok && isFixed(typ) && types.Implements(o.typ, iface) {
		return f.part(o, unit.NonNil)
	}
	if dynamic, number := f.part(o, unit.Dynamic), f.typeNumber(typ); dynamic != nil && number != nil {
		return f.compare(chc.Eq, dynamic, number)
	}
	return nil
}

// asserted returns the result of a type assertion.
func (f *function) asserted(v *ssa.TypeAssert, at point) *object {
	x, ok := f.value(v.X), trueTerm
	if v.CommaOk {
		ok = newLeaf(chc.Bool, at)
		if ok.implies[1] = f.part(x, unit.NonNil); ok.implies[1] != nil {
			if holds := f.holdsType(x, v.AssertedType, at); holds != nil {
				ok.implies = [2]*term{not(holds), and(ok.implies[1], holds)}
			}
		}
		x.typeTests = append(x.typeTests, typeTest{v.AssertedType, ok})
	}
	value := &object{typ: v.AssertedType, at: at}
	if _, isParam := types.Unalias(v.AssertedType).(*types.TypeParam); !isParam && types.IsInterface(v.AssertedType) {
		value.parts[unit.NonNil] = ok
	}
	if !v.CommaOk {
		return value
	}
	return &object{typ: v.Type(), at: at, fields: []*object{value, scalar(types.Typ[types.Bool], ok, at)}}
}

// typeNumber returns the constant that stands for a dynamic type throughout the package, or nil if t has none.
// A nil interface has 0.
func (f *function) typeNumber(t types.Type) *term {
	if types.IsInterface(t) || !isFixed(t) {
		return nil
	}
	n, ok := f.typeNumbers.At(t).(int)
	if !ok {
		n = f.typeNumbers.Len() + 1
		f.typeNumbers.Set(t, n)
	}
	return f.number(int64(n))
}

// isFixed reports whether t is certain to be the same type in every instance of every generic function.
func isFixed(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return true
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			if !isFixed(arg) {
				return false
			}
		}
		return t.Obj().Pkg() == nil || t.Obj().Parent() == t.Obj().Pkg().Scope()
	case *types.Interface:
		return t.NumMethods() == 0
	case *types.Map:
		return isFixed(t.Key()) && isFixed(t.Elem())
	case interface{ Elem() types.Type }:
		return isFixed(t.Elem())
	}
	return false
}
