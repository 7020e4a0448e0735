package effects

// This file applies what package library says of calls in the standard library,
// many of which write less than their code suggests.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// describedEffect returns the effect of a call from package caller, if it is known.
func describedEffect(call *ssa.CallCommon, caller *types.Package) (library.Effect, bool) {
	callee := linkage.Callee(call)
	if callee == nil {
		return library.Effect{}, false
	}
	obj, _ := callee.Object().(*types.Func)
	effect, known := library.EffectOf(obj, caller)
	return effect, known && (!effect.Formats || arePlain(call.Args[len(call.Args)-1]))
}

// IsInert reports whether call is of a standard function that changes nothing and calls no code of the user's, even if it panics.
func IsInert(call *ssa.CallCommon) bool {
	effect, known := describedEffect(call, nil)
	return known && len(effect.Writes)+len(effect.Calls) == 0
}

// libraryCall returns the summary of a call whose effect is described.
func (p *Package) libraryCall(call *ssa.CallCommon) (s Summary, known bool) {
	effect, known := describedEffect(call, p.pkg)
	if !known {
		return s, false
	}
	for _, i := range effect.Writes {
		s.Writes = s.Writes.union(p.through(call.Args[i]))
	}
	for _, i := range effect.Calls {
		s.Writes = s.Writes.union(p.writesOfValue(call.Args[i]))
	}
	return s, true
}

// through returns what is written by stores to the elements of a slice, or to the target of a pointer.
func (p *Package) through(arg ssa.Value) Set {
	if boxed, ok := arg.(*ssa.MakeInterface); ok {
		arg = boxed.X
	}
	switch t := gotypes.Core(arg.Type()).(type) {
	case *types.Slice:
		return p.ElementsOf(t)
	case *types.Pointer:
		return p.stored(t.Elem(), Pointee(t.Elem()))
	}
	return Set{All: true}
}

// writesOfValue returns what a call of a function value may write.
func (p *Package) writesOfValue(v ssa.Value) Set {
	if fn := linkage.Callee(&ssa.CallCommon{Value: v}); fn != nil {
		return p.Of(fn).Writes
	}
	return Set{All: true}
}

// arePlain reports whether the values of a ...any are known, and have no methods for fmt to call.
func arePlain(values ssa.Value) bool {
	switch values := values.(type) {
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

func onlyAllocates(fn *ssa.Function) bool {
	path := fn.Pkg.Pkg.Path()
	return path == "internal/bytealg" && fn.Name() == "MakeNoZero" || path == "bytes" && fn.Name() == "growSlice"
}

func formatsPlainValues(_ *ssa.Function, call *ssa.CallCommon) bool { return IsInert(call) }
