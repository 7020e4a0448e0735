package chcgen

// This file finds the methods that only packages sort and container/heap call out of sight.
//
// Less is an exported name, so whoever holds a value can call it, with any indexes. Its callers are all known only
// if no other package can get a value of its type, and the type goes into an interface only to be sorted.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/program/tables"
	"github.com/go-aivet/aivet/internal/spec/library"
)

type sorters struct {
	values   map[*ssa.Call]ssa.Value // what each call of sort or heap is given, before it is put in an interface
	confined map[*types.Func]bool    // the methods Less, Swap and Pop of those values that nothing else can reach
}

var sortingMethods = []string{"Less", "Swap", "Pop"}

func (t *translator) findSorters() sorters {
	s := sorters{map[*ssa.Call]ssa.Value{}, map[*types.Func]bool{}}
	if !slices.ContainsFunc(t.links.Funcs, func(fn *ssa.Function) bool { return fn.Name() == "Less" || fn.Name() == "Swap" }) {
		return s
	}
	exposed := map[*types.Func]bool{}
	reach := gotypes.Reach{Pkg: t.SSA.Pkg, Found: func(named *types.Named) {
		for method := range named.Methods() {
			exposed[method] = true
		}
	}}
	t.exposeAPI(&reach)
	var operands []*ssa.Value
	for _, fn := range t.links.Funcs {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				if box, ok := instr.(*ssa.MakeInterface); ok && !s.follow(box, box.X) {
					reach.From(box.X.Type())
				}
				operands = instr.Operands(operands[:0])
				for _, operand := range operands {
					if method := functionValue(instr, operand); method != nil {
						exposed[method] = true
					}
				}
			}
		}
	}
	for _, v := range s.values {
		for _, name := range sortingMethods {
			method, _ := t.methodOf(v.Type(), name)
			if t.isPlainMethod(method) && !exposed[method] && !t.links.Foreign(name) {
				s.confined[method] = true
			}
		}
	}
	return s
}

// isPlainMethod reports whether method is the package's own, and has no contract, which would be its callers' duty.
func (t *translator) isPlainMethod(method *types.Func) bool {
	return method != nil && method.Pkg() == t.SSA.Pkg && t.contracts[method] == nil
}

// exposeAPI visits the types that importers can name, and those that generic code may put in an interface.
func (t *translator) exposeAPI(reach *gotypes.Reach) {
	scope := t.SSA.Pkg.Scope()
	for _, name := range scope.Names() {
		if obj := scope.Lookup(name); obj.Exported() || t.links.Foreign(name) {
			reach.From(obj.Type())
		}
	}
	for id, instance := range t.Info.Instances {
		fn, _ := t.Info.Uses[id].(*types.Func)
		if _, callsNoMethod := library.EffectOf(fn, t.SSA.Pkg); !callsNoMethod {
			for arg := range instance.TypeArgs.Types() {
				reach.From(arg)
			}
		}
	}
}

// follow notes the calls that sort v, which the interface box holds, and reports whether box has no other use.
func (s *sorters) follow(box, v ssa.Value) bool {
	only := true
	for _, use := range *box.Referrers() {
		switch use := use.(type) {
		case *ssa.ChangeInterface:
			only = s.follow(use, v) && only
		case *ssa.Call:
			switch c := tables.Described(&use.Call).Callback; {
			case c == nil || use.Call.IsInvoke() || use.Call.Args[c.Arg] != box || slices.Contains(use.Call.Args[c.Arg+1:], box):
				only = false
			case c.Limit == library.Forwarded:
				only = s.follow(use, v) && only
			case c.Limit == library.LenMethod:
				s.values[use] = v
			default:
				only = false
			}
		default:
			only = false
		}
	}
	return only
}

// functionValue returns the function that an operand of instr names, unless instr merely calls it.
func functionValue(instr ssa.Instruction, operand *ssa.Value) *types.Func {
	fn, ok := (*operand).(*ssa.Function)
	if !ok {
		return nil
	}
	if call, ok := instr.(ssa.CallInstruction); ok && operand == &call.Common().Value && linkage.Callee(call.Common()) != nil {
		return nil
	}
	if obj, ok := fn.Object().(*types.Func); ok {
		return obj.Origin()
	}
	return nil
}

// methodOf returns a method of typ that is not an interface's, and the embedded fields that lead to its receiver.
func (t *translator) methodOf(typ types.Type, name string) (method *types.Func, path []int) {
	obj, path, _ := types.LookupFieldOrMethod(typ, false, t.SSA.Pkg, name)
	if method, ok := obj.(*types.Func); ok && !isAbstract(method) {
		return method.Origin(), path[:len(path)-1]
	}
	return nil, nil
}
