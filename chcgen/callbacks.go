package chcgen

// This file knows which indexes package sort passes to a function literal.

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/unit"
)

// A callback is a closure that only one call uses, with arguments from 0 to below a limit.
type callback struct {
	call  *ssa.Call
	count ssa.Value // the limit, or else...
	slice ssa.Value // ...the slice of that length whose elements the call swaps
}

func callbackOf(fn *ssa.Function) (c callback, ok bool) {
	if fn.Parent() == nil || len(*fn.Referrers()) != 1 {
		return c, false
	}
	closure, ok := (*fn.Referrers())[0].(*ssa.MakeClosure)
	if !ok || len(*closure.Referrers()) != 1 {
		return c, false
	}
	if c.call, ok = (*closure.Referrers())[0].(*ssa.Call); !ok {
		return c, false
	}
	callee := linkage.Callee(&c.call.Call)
	if callee == nil || callee.Object() == nil || callee.Object().Pkg().Path() != "sort" || callee.Signature.Recv() != nil {
		return c, false
	}
	switch first := c.call.Call.Args[0]; callee.Name() {
	case "Search", "Find":
		c.count = first
	case "Slice", "SliceStable", "SliceIsSorted":
		if boxed, ok := first.(*ssa.MakeInterface); ok {
			if _, ok := gotypes.Core(boxed.X.Type()).(*types.Slice); ok {
				c.slice = boxed.X
			}
		}
	}
	return c, c.count != nil || c.slice != nil
}

// callbackIn returns the function of the callback that instr uses, or nil.
func callbackIn(instr ssa.Instruction) *ssa.Function {
	if call, ok := instr.(*ssa.Call); ok && len(call.Call.Args) == 2 {
		if closure, ok := call.Call.Args[1].(*ssa.MakeClosure); ok {
			if _, ok := callbackOf(closure.Fn.(*ssa.Function)); ok {
				return closure.Fn.(*ssa.Function)
			}
		}
	}
	return nil
}

// limitParameters gives a callback its limit as one more parameter, and returns what that implies of the others.
func (f *function) limitParameters() *contractTerms {
	slot := &unit.Slot{Root: unit.Param, Index: len(f.own.params)}
	limit := f.part(&object{typ: types.Typ[types.Int], at: f.entry, name: "limit", slot: slot}, unit.Value)
	var inRange []*term
	for _, param := range f.own.params {
		i := f.part(param, unit.Value)
		inRange = append(inRange, f.compare(chc.Le, f.number(0), i), f.compare(chc.Lt, i, limit))
	}
	f.claimAll(inRange)
	ct := new(contractTerms)
	ct.requires[chc.Trust] = inRange
	return ct
}

// fillCallback passes a callback its limit, and what neither it nor its caller changes.
func (f *function) fillCallback(s *step, fn *ssa.Function) {
	c, _ := callbackOf(fn)
	closure := c.call.Call.Args[1].(*ssa.MakeClosure)
	writes := []*write{{set: f.effects.Of(fn).Writes}}
	limit := f.value(c.count)
	if c.slice != nil {
		limit = scalar(types.Typ[types.Int], f.length(f.value(c.slice), unit.Len, s.at), s.at)
		writes = append(writes, &write{set: f.effects.ElementsOf(c.slice.Type())})
	}
	r := roots{home: f.SSA.Pkg, params: append(make([]*object, len(fn.Params)), limit)}
	r.free = f.appendRoots(nil, closure.Bindings, s.call.callee, unit.Free)
	w := f.worldDespite(writes, s.at)
	for _, slot := range s.call.callee.In {
		s.call.args = append(s.call.args, f.resolve(slot, &r, w, s.at))
	}
}
