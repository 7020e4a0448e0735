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

// OnlyReadsReceiver reports whether call is of a standard method on the pointer v, which neither changes what v points to nor keeps it.
func OnlyReadsReceiver(call *ssa.CallCommon, v ssa.Value) bool {
	effect, known := describedEffect(call, nil)
	if !known || call.Signature().Recv() == nil || slices.Contains(effect.Writes, 0) || slices.Contains(call.Args[1:], v) {
		return false
	}
	for result := range call.Signature().Results().Variables() {
		if types.Identical(result.Type(), v.Type()) {
			return false
		}
	}
	return true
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
	operands, ok := OperandTypes(values)
	return ok && !slices.ContainsFunc(operands, func(t types.Type) bool { return t == nil || !isPlain(t) })
}

// OperandTypes returns the dynamic types of the values of a ...any that are written out at a call, with nil for each that is not known.
func OperandTypes(values ssa.Value) (operands []types.Type, ok bool) {
	if _, none := values.(*ssa.Const); none {
		return nil, true
	}
	slice, ok := values.(*ssa.Slice)
	if !ok {
		return nil, false
	}
	array, ok := slice.X.(*ssa.Alloc)
	if !ok || array.Comment != "varargs" {
		return nil, false
	}
	operands = make([]types.Type, gotypes.Array(array.Type()).Len())
	for _, use := range *array.Referrers() {
		if element, ok := use.(*ssa.IndexAddr); ok { // go/ssa stores to each, once
			if boxed, ok := (*element.Referrers())[0].(*ssa.Store).Val.(*ssa.MakeInterface); ok {
				operands[element.Index.(*ssa.Const).Int64()] = boxed.X.Type()
			}
		}
	}
	return operands, true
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
