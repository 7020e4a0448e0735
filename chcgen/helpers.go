package chcgen

// This file lets a function whose callers are all known break a declared invariant.
//
// At first every function must keep it. Where the test fails at the return from such a helper, or at a call of one,
// the package is translated again with leeway for that helper (unit.Source.Leeway). Its callers then answer for the
// values that they pass it, and the fields that the invariant reads become its inputs and outputs.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

func (t *translator) leewayOf(fn *ssa.Function, fam *family) unit.Leeway {
	if fn == nil || len(t.Leeway) == 0 || fn.Pkg != t.SSA {
		return unit.Never
	}
	return t.Leeway[unit.Helper{Func: fn.Pos(), Type: fam.declarer}]
}

// isHelper reports whether every call of fn is in sight, and is waited for.
func (t *translator) isHelper(fn *ssa.Function) bool {
	if _, own := t.links.Index(fn); !own || fn.Parent() != nil {
		return false
	}
	if t.spawned == nil {
		t.spawned = map[*ssa.Function]bool{}
		t.eachInstruction(func(instr ssa.Instruction) {
			if call, ok := instr.(ssa.CallInstruction); ok && call.Value() == nil {
				t.spawned[linkage.Callee(call.Common())] = true
			}
		})
	}
	obj, _ := fn.Object().(*types.Func)
	calledByLibrary := t.sorters.confined[obj]
	return !t.isOpen(fn) && !calledByLibrary && t.links.Called(fn) && !t.spawned[fn] && !t.effects.MayRecover(fn)
}

// passed returns the values with declared invariants that fn's parameters point to, as they are found from args.
func (t *translator) passed(fn *ssa.Function, args []ssa.Value) (list []subject) {
	for i, param := range fn.Params {
		for _, c := range t.componentsOf(pointerElem(param.Type())) {
			if c.family.isDeclared() && !c.family.scalar && !c.inArray {
				list = append(list, subject{t.addressOf(args[i]).then(c.path), c.family})
			}
		}
	}
	return list
}

// received returns what the function's own parameters point to, if it has at least the given leeway.
func (f *function) received(least unit.Leeway) []subject {
	if !f.Annots.HasInvariants() {
		return nil
	}
	params := make([]ssa.Value, len(f.fn.Params))
	for i, param := range f.fn.Params {
		params[i] = param
	}
	return slices.DeleteFunc(f.passed(f.fn, params), func(s subject) bool { return f.leewayOf(f.fn, s.family) < least })
}

func (f *function) brokenOnEntry() []subject { return f.received(unit.Throughout) }

func (f *function) mayLeaveBroken(s subject) bool {
	return len(f.Leeway) > 0 && slices.Contains(f.received(unit.OnReturn), s)
}

func (f *function) mayEnterBroken(callee *ssa.Function, call *ssa.Call, s subject) bool {
	return f.leewayOf(callee, s.family) == unit.Throughout && slices.Contains(f.passed(callee, call.Call.Args), s)
}

// changesByHelper returns what a call leaves to its caller to answer for.
func (f *function) changesByHelper(call *ssa.Call) (list []change) {
	callee := linkage.Callee(&call.Call)
	if len(f.Leeway) == 0 || callee == nil || callee.Pkg != f.SSA {
		return nil
	}
	for _, s := range f.passed(callee, call.Call.Args) {
		if f.leewayOf(callee, s.family) != unit.Never {
			list = append(list, change{subject: s, breaks: allMembers})
		}
	}
	return list
}

// claimFields makes inputs and outputs of the fields that the function's callers answer for. It reports whether there are any.
func (f *function) claimFields() bool {
	subjects := f.received(unit.OnReturn)
	if len(subjects) == 0 {
		return false
	}
	exit := f.exitWorld()
	for _, s := range subjects {
		p := f.pointee(f.value(s.root))
		for _, char := range s.path {
			p = f.fieldPlace(p, unit.Step(char).Index())
		}
		for _, w := range [...]world{f.worldAt(f.entry), exit} {
			r := &reader{function: f, vars: map[*types.Var]*object{s.family.self: w(p)}, world: w, at: f.entry}
			for _, inv := range s.family.members {
				terms, _ := r.conjuncts(inv.cond)
				f.claimAll(terms)
			}
		}
	}
	f.forget()
	return true
}

// helperAt returns the function whose leeway would excuse s from its invariants at an instruction.
func (f *function) helperAt(instr ssa.Instruction, s subject) (unit.Helper, unit.Leeway) {
	switch instr := instr.(type) {
	case *ssa.Return:
		if f.isHelper(f.fn) && slices.Contains(f.received(unit.Never), s) {
			return unit.Helper{Func: f.fn.Pos(), Type: s.family.declarer}, unit.OnReturn
		}
	case *ssa.Call:
		if callee := linkage.Callee(&instr.Call); callee != nil && f.isHelper(callee) && slices.Contains(f.passed(callee, instr.Call.Args), s) {
			return unit.Helper{Func: callee.Pos(), Type: s.family.declarer}, unit.Throughout
		}
	}
	return unit.Helper{}, unit.Never
}

// mayRead reports whether a call may look at a value that has fam's invariants.
func (t *translator) mayRead(call *ssa.CallCommon, fam *family) bool {
	fn := linkage.Callee(call)
	if fn == nil {
		return true
	}
	first, own := t.links.Index(fn)
	if !own { // it may call back, generic code can copy anything, and another package's type may be known to more than this one
		return slices.ContainsFunc(call.Args, mayBeCode) || fn.TypeParams().Len() > 0 || fam.declarer.Pkg() != t.SSA.Pkg
	}
	key := reading{fn, fam}
	if _, ok := t.readings[key]; !ok {
		t.readings[key] = slices.ContainsFunc(t.reachedFrom(first), func(fn *ssa.Function) bool { return t.touches(fn, fam) })
	}
	return t.readings[key]
}

func mayBeCode(v ssa.Value) bool {
	_, isFunc := gotypes.Core(v.Type()).(*types.Signature)
	return isFunc || types.IsInterface(v.Type())
}

type reading struct {
	fn     *ssa.Function
	family *family
}

func (t *translator) touches(fn *ssa.Function, fam *family) bool {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if call, ok := instr.(ssa.CallInstruction); ok && builtinName(call.Common()) == "" {
				if callee := linkage.Callee(call.Common()); (callee == nil || callee.Pkg != t.SSA) && t.mayRead(call.Common(), fam) {
					return true
				}
			}
			for _, operand := range instr.Operands(nil) {
				if v := *operand; v != nil && (t.contains(v.Type(), fam) || t.contains(elementType(v.Type()), fam)) {
					return true
				}
			}
		}
	}
	return false
}

// reachedFrom returns links.Funcs[first] and all that it may call by name, or make a closure of.
func (t *translator) reachedFrom(first int) []*ssa.Function {
	reached, seen := []*ssa.Function{t.links.Funcs[first]}, map[*ssa.Function]bool{t.links.Funcs[first]: true}
	for n := 0; n < len(reached); n++ {
		next := slices.Clone(reached[n].AnonFuncs)
		i, _ := t.links.Index(reached[n])
		for _, callee := range t.links.Callees(i) {
			next = append(next, t.links.Funcs[callee])
		}
		for _, fn := range next {
			if !seen[fn] {
				seen[fn], reached = true, append(reached, fn)
			}
		}
	}
	return reached
}

// findInvariantTesters returns the functions whose clauses a condition may apply to a value whose invariants are in doubt.
// If they assumed those, an invariant that names one of them would prove itself.
func (t *translator) findInvariantTesters() map[*ssa.Function]bool {
	testers := map[*ssa.Function]bool{}
	var visit func(n *annot.Node) bool
	visit = func(n *annot.Node) bool {
		if t.isInlined(n) {
			n.Body.Inspect(visit)
		} else if n.Func != nil && n.Func.Pkg() == t.SSA.Pkg {
			if i, own := t.links.Index(t.SSA.Prog.FuncValue(n.Func)); own {
				for _, fn := range t.reachedFrom(i) {
					testers[fn] = true
				}
			}
		}
		return true
	}
	for line := range t.Annots.Lines() {
		for cond := range line.Conds() {
			cond.Tree.Inspect(visit)
		}
	}
	return testers
}
