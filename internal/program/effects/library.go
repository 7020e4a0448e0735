package effects

// This file knows of calls in the standard library that write less than their code suggests.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// onlyAllocates reports whether fn is one of those by which strings.Builder and bytes.Buffer grow.
// One has no body, and the other recovers from running out of memory.
func onlyAllocates(fn *ssa.Function) bool {
	path := fn.Pkg.Pkg.Path()
	return path == "internal/bytealg" && fn.Name() == "MakeNoZero" || path == "bytes" && fn.Name() == "growSlice"
}

// formatsPlainValues reports whether call makes a string or an error of values that have no methods.
func formatsPlainValues(callee *ssa.Function, call *ssa.CallCommon) bool {
	obj := callee.Object()
	if obj == nil || obj.Pkg().Path() != "fmt" || !slices.Contains([]string{"Errorf", "Sprintf", "Sprint", "Sprintln"}, obj.Name()) {
		return false
	}
	switch values := call.Args[len(call.Args)-1].(type) {
	case *ssa.Const:
		return true
	case *ssa.Slice:
		array, ok := values.X.(*ssa.Alloc)
		return ok && array.Comment == "varargs" && !slices.ContainsFunc(*array.Referrers(), storesRichValue)
	}
	return false
}

func storesRichValue(use ssa.Instruction) bool {
	element, ok := use.(*ssa.IndexAddr)
	return ok && slices.ContainsFunc(*element.Referrers(), func(use ssa.Instruction) bool {
		store, ok := use.(*ssa.Store)
		if !ok {
			return true
		}
		boxed, ok := store.Val.(*ssa.MakeInterface)
		return !ok || !isPlain(boxed.X.Type())
	})
}

func isPlain(t types.Type) bool {
	t = types.Unalias(t)
	if slice, ok := t.(*types.Slice); ok {
		return isPlain(slice.Elem())
	}
	named, isNamed := t.(*types.Named)
	_, basic := t.Underlying().(*types.Basic)
	return basic && (!isNamed || named.NumMethods() == 0)
}
