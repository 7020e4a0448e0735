package tables

// This file follows the uses of a variable, to find how much of what it leads to never changes.

import (
	"go/token"
	"go/types"
	"math"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
)

// A depth counts the pointers, slices and maps that lead from a variable to some memory. For var t []*T,
// t itself is at depth 0, its elements are at 1, and the fields of each T at 2.
type depth int

type readers struct {
	links   *linkage.Package
	seen    map[ssa.Value]depth
	changed depth // the least at which memory may be written
}

// firstChanged returns the least depth at which something other than its initialiser may write through global.
func firstChanged(links *linkage.Package, global *ssa.Global) depth {
	r := readers{links: links, seen: map[ssa.Value]depth{}, changed: math.MaxInt}
	for _, use := range links.GlobalUses[global] {
		r.visit(use, global, 0)
	}
	return r.changed
}

// follow visits the uses of v, which refers to memory at depth d, or has parts that do.
func (r *readers) follow(v ssa.Value, d depth) {
	if before, seen := r.seen[v]; seen && before <= d || d >= r.changed || !leadsToMemory(v.Type()) {
		return
	}
	r.seen[v] = d
	for _, use := range *v.Referrers() {
		r.visit(use, v, d)
	}
}

func (r *readers) visit(use ssa.Instruction, v ssa.Value, d depth) {
	if !r.onlyReads(use, v, d) {
		r.changed = min(r.changed, d)
	}
}

// onlyReads reports whether use leaves alone the memory that v refers to, and follows what it makes of v.
func (r *readers) onlyReads(use ssa.Instruction, v ssa.Value, d depth) bool {
	switch use := use.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Slice, *ssa.Phi, *ssa.Field, *ssa.Index, *ssa.ChangeType, *ssa.Extract:
		r.follow(use.(ssa.Value), d)
		return true
	case *ssa.UnOp:
		r.follow(use, d+1)
		return use.Op == token.MUL
	case *ssa.Lookup:
		r.follow(use, d+1)
		return use.Index != v // another map may hand a key on
	case *ssa.Range:
		for _, next := range *use.Referrers() {
			r.follow(next.(ssa.Value), d+1)
		}
		return true
	case *ssa.BinOp:
		return true
	case *ssa.Convert:
		return gotypes.Flat(use.Type()) // to a string
	case *ssa.Store:
		return d == 0 && use.Val != v && use.Parent() == r.links.Funcs[0] && isGlobal(effects.Root(v))
	case *ssa.Call:
		return r.onlyReadsArgument(&use.Call, v, d)
	}
	return false
}

func (r *readers) onlyReadsArgument(call *ssa.CallCommon, v ssa.Value, d depth) bool {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		if name := builtin.Name(); name != "copy" && name != "append" {
			return name == "len" || name == "cap"
		}
		r.changed = min(r.changed, d+1) // the copies of the elements go out of sight
		return call.Args[0] != v
	}
	callee := linkage.Callee(call)
	if _, own := r.links.Index(callee); own && !r.links.Opaque(callee) {
		for i, arg := range call.Args {
			if arg == v {
				r.follow(callee.Params[i], d)
			}
		}
		return true
	}
	for result := range call.Signature().Results().Variables() {
		if !gotypes.Flat(result.Type()) {
			return false // it may be a part of v, as from bytes.TrimSpace
		}
	}
	return effects.IsInert(call)
}

func isGlobal(v ssa.Value) bool {
	_, ok := v.(*ssa.Global)
	return ok
}

// leadsToMemory reports whether a value of type t may refer to memory that a Data describes.
// Nothing is said of what a function or an interface holds.
func leadsToMemory(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Tuple:
		return slices.ContainsFunc(slices.Collect(u.Variables()), func(v *types.Var) bool { return leadsToMemory(v.Type()) })
	case *types.Signature, *types.Interface:
		return gotypes.IsTypeParam(t)
	}
	return !gotypes.Flat(t)
}
