package chcgen

// This file chooses the functions in which capacities are followed through merges and calls.
// Elsewhere they would only crowd out the lengths.

import (
	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// findCapacityUsers returns the functions that set or ask for a capacity, and those
// of their callers and callees that may slice beyond a length.
func (t *translator) findCapacityUsers() map[*ssa.Function]bool {
	knows, reslices, users := map[*ssa.Function]bool{}, map[*ssa.Function]bool{}, map[*ssa.Function]bool{}
	t.eachInstruction(func(instr ssa.Instruction) {
		if fn := instr.Parent(); dealsInCapacity(instr) {
			knows[fn], users[fn] = true, true
		} else if v, ok := instr.(*ssa.Slice); ok && v.High != nil && effects.IsContainer(v.X.Type()) {
			reslices[fn] = true
		}
	})
	for i, caller := range t.links.Funcs {
		for _, j := range t.links.Callees(i) {
			if callee := t.links.Funcs[j]; knows[callee] && reslices[caller] {
				users[caller] = true
			} else if knows[caller] && reslices[callee] {
				users[callee] = true
			}
		}
	}
	return users
}

func dealsInCapacity(instr ssa.Instruction) bool {
	switch v := instr.(type) {
	case *ssa.MakeSlice:
		return v.Len != v.Cap
	case *ssa.Slice: // a make with a constant capacity
		array, ok := v.X.(*ssa.Alloc)
		length, isConst := v.High.(*ssa.Const)
		return ok && array.Comment == "makeslice" && (!isConst || length.Int64() < gotypes.Array(array.Type()).Len())
	case *ssa.Call:
		return builtinName(&v.Call) == "cap"
	}
	return false
}
