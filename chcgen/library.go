package chcgen

// This file gives a call of the library a sharper contract, where its pattern, format, text, hash or cipher is known.

import (
	"fmt"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/program/tables"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// sharpened returns the routines of a call, with the built-in contract replaced if more is known of this call.
func (t *translator) sharpened(routines []*routine, instr ssa.CallInstruction) []*routine {
	call := instr.Common()
	described := tables.Described(call)
	obj := call.Method
	if !described.Printf && described.Search == library.NoSearch && !described.DependsOnObject() {
		return routines
	} else if obj == nil {
		obj = linkage.Callee(call).Object().(*types.Func)
	}
	if described = t.describeCall(described, instr); described == nil {
		return routines
	}
	key := fmt.Sprint(obj.FullName(), described.Requires, described.Ensures)
	r, ok := t.sharperContracts[key]
	if !ok {
		if c := described.Contract(obj); c != nil {
			name := fmt.Sprintf("builtin %s %d", obj.FullName(), len(t.sharperContracts)+1)
			r = t.contractRoutine(c, name, obj.Signature(), nil)
		}
		t.sharperContracts[key] = r
	}
	if r == nil {
		return routines
	}
	others := slices.DeleteFunc(slices.Clone(routines), func(r *routine) bool { return r.Builtin })
	return append([]*routine{r}, others...)
}

// describeCall returns nil if it can say no more than described.
func (t *translator) describeCall(described *library.Func, instr ssa.CallInstruction) *library.Func {
	call := instr.Common()
	if described.Search != library.NoSearch {
		return describeSearch(described, instr)
	}
	if described.Printf {
		// Most results are only passed on, and a contract for each would cost more than it proves.
		format, ok := tables.ConstantText(call.Args[0])
		if !ok || instr.Value() == nil || !slices.ContainsFunc(*instr.Value().Referrers(), needsLength) {
			return nil
		}
		operands, _ := effects.OperandTypes(call.Args[1])
		return described.Printing(format, operands)
	}
	subject := call.Value
	if !call.IsInvoke() {
		subject = call.Args[0]
	}
	if object := t.tables.Object(subject); object != nil {
		return described.On(object)
	}
	return nil
}

func needsLength(use ssa.Instruction) bool {
	switch use.(type) {
	case *ssa.Slice, *ssa.Index, *ssa.Convert, *ssa.Phi:
		return true
	}
	return false
}
