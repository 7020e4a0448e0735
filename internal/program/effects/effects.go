// Package effects finds what each instruction and function may write, and whether a function can return.
package effects

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/graph"
	"github.com/go-aivet/aivet/internal/program/linkage"
)

// A Summary describes every call of a function.
type Summary struct {
	Writes   Set  // by a call that returns, to memory that existed before it
	Recovers bool // it may stop a panic, if it is deferred
	NoReturn bool
	Receiver ReceiverUse

	NonNilResult bool // it has one result, which is never nil
}

// Unknown is the summary of any function at all.
var Unknown = Summary{Writes: Set{All: true}, Recovers: true}

// IsUnknown reports whether s says no more than Unknown.
func (s Summary) IsUnknown() bool {
	return s.Writes.All && s.Recovers && !s.NoReturn && s.Receiver == MayDereference && !s.NonNilResult
}

// A Package holds the effects of one package's code.
type Package struct {
	Faults map[*ssa.Function]string // internal errors

	pkg      *types.Package
	links    *linkage.Package
	external func(*types.Func) (Summary, bool)

	summaries map[*ssa.Function]Summary
	deferred  map[*ssa.Function]Summary // of all that a function defers
	locals    map[ssa.Value]*Local
	exposed   map[Key]bool // fields and globals whose address is taken
	shapes    map[*types.Struct]Key
	structs   map[*types.Struct]Set

	mutable     map[Key]bool // the fields that are not Sealed; found on first use
	owners      map[ssa.Value]*Owner
	fieldOwners map[Key]*Owner
	fieldValues map[Key][]ssa.Value // all that are read from, or stored in, a field
}

// Analyze finds the effects of a package. The function external gives
// the summary of a function that is not to be taken from its body here.
func Analyze(pkg *types.Package, links *linkage.Package, external func(*types.Func) (Summary, bool)) *Package {
	p := &Package{
		pkg: pkg, links: links, external: external, Faults: map[*ssa.Function]string{},
		summaries: map[*ssa.Function]Summary{}, deferred: map[*ssa.Function]Summary{}, locals: map[ssa.Value]*Local{},
		exposed: map[Key]bool{}, shapes: map[*types.Struct]Key{}, structs: map[*types.Struct]Set{},
		owners: map[ssa.Value]*Owner{}, fieldOwners: map[Key]*Owner{}, fieldValues: map[Key][]ssa.Value{},
	}
	for _, fn := range links.Funcs {
		p.findAddresses(fn)
	}
	for global, uses := range links.GlobalUses {
		v, ok := global.Object().(*types.Var)
		if ok && (links.Foreign(v.Name()) || slices.ContainsFunc(uses, func(use ssa.Instruction) bool { return takesAddress(use, global) })) {
			p.exposed[globalKey(v)] = true
		}
	}
	for _, members := range graph.Components(len(links.Funcs), links.Callees) {
		p.summarizeCycle(members)
	}
	return p
}

func (p *Package) findAddresses(fn *ssa.Function) {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			p.noteFieldValues(instr)
			switch instr := instr.(type) {
			case *ssa.Alloc:
				p.addLocal(instr)
			case *ssa.FieldAddr:
				if slices.ContainsFunc(*instr.Referrers(), func(use ssa.Instruction) bool { return takesAddress(use, instr) }) {
					p.exposed[p.fieldKey(structOf(instr), instr.Field)] = true
				}
			}
		}
	}
}

// IsTaken reports whether a field or an element, or a part of it, is used by its address other than to load or store.
func IsTaken(addr ssa.Value) bool {
	return slices.ContainsFunc(*addr.Referrers(), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			return IsTaken(use.(ssa.Value))
		}
		return takesAddress(use, addr)
	})
}

func takesAddress(use ssa.Instruction, addr ssa.Value) bool {
	switch use := use.(type) {
	case *ssa.UnOp, *ssa.FieldAddr, *ssa.IndexAddr:
		return false
	case *ssa.Store:
		return use.Val == addr
	}
	return true
}

func structOf(addr *ssa.FieldAddr) *types.Struct {
	return gotypes.Core(gotypes.Core(addr.X.Type()).(*types.Pointer).Elem()).(*types.Struct)
}

// summarizeCycle gives functions that call each other the same writes.
func (p *Package) summarizeCycle(members []int) {
	for _, i := range members {
		fn := p.links.Funcs[i]
		p.summaries[fn] = Summary{Recovers: len(members) > 1 || slices.Contains(p.links.Callees(i), i)}
	}
	var writes Set
	for _, i := range members {
		fn := p.links.Funcs[i]
		s := p.summarizeSafely(fn)
		p.summaries[fn], writes = s, writes.union(s.Writes)
	}
	for _, i := range members {
		s := p.summaries[p.links.Funcs[i]]
		s.Writes = writes
		p.summaries[p.links.Funcs[i]] = s
	}
	for _, i := range members {
		if fn := p.links.Funcs[i]; fn.Recover != nil {
			p.deferred[fn] = p.findDeferred(fn)
		}
	}
}

// summarizeSafely keeps an internal error from costing more than one function.
func (p *Package) summarizeSafely(fn *ssa.Function) (s Summary) {
	defer func() {
		if fault := recover(); fault != nil {
			s, p.Faults[fn] = Unknown, fmt.Sprint(fault)
		}
	}()
	s = p.summarize(fn)
	s.Receiver, s.NonNilResult = p.receiverUse(fn), p.returnsNonNil(fn)
	return s
}

func (p *Package) summarize(fn *ssa.Function) Summary {
	if obj, ok := fn.Object().(*types.Func); ok {
		if s, ok := p.external(obj); ok {
			return s
		}
	}
	if p.links.Opaque(fn) {
		return Summary{Writes: p.opaque(fn), Recovers: true}
	}
	p.deferred[fn] = p.findDeferred(fn)
	recovers := p.MayRecover(fn)
	s := Summary{Writes: Set{All: recovers}, NoReturn: !recovers, Recovers: callsRecover(fn)}
	for b, returns := range p.returning(fn) {
		s.NoReturn = s.NoReturn && !(b == 0 && returns)
		for _, instr := range fn.Blocks[b].Instrs {
			if returns && !s.Writes.All {
				s.Writes = s.Writes.union(p.lasting(instr))
			}
		}
	}
	if fn.Parent() == nil {
		s.Writes.Keys = slices.DeleteFunc(slices.Clone(s.Writes.Keys), func(k Key) bool { return k&localBit != 0 })
	}
	return s
}

// callsRecover reports whether fn has a recover of its own: called, deferred, or in the body of a loop over a function.
func callsRecover(fn *ssa.Function) bool {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if call, ok := instr.(ssa.CallInstruction); ok {
				if builtin, ok := call.Common().Value.(*ssa.Builtin); ok && builtin.Name() == "recover" {
					return true
				}
			}
		}
	}
	return slices.ContainsFunc(fn.AnonFuncs, func(inner *ssa.Function) bool { return linkage.IsLoopBody(inner) && callsRecover(inner) })
}

// opaque returns the writes of a function whose code is out of sight. Plain assembly writes only what it is handed.
func (p *Package) opaque(fn *ssa.Function) Set {
	if !p.links.PlainAssembly(fn) {
		return Set{All: true}
	}
	var s Summary
	for param := range fn.Signature.Params().Variables() {
		switch t := param.Type().Underlying().(type) {
		case *types.Slice:
			s.Writes = s.Writes.union(p.stored(t.Elem(), Element(t.Elem())))
			s.Writes.All = s.Writes.All || !gotypes.Flat(t.Elem())
		case *types.Pointer:
			s.Writes = s.Writes.union(p.stored(t.Elem(), Pointee(t.Elem())))
			s.Writes.All = s.Writes.All || !gotypes.Flat(t.Elem())
		default:
			s.Writes.All = s.Writes.All || !gotypes.Flat(t) || t == types.Typ[types.Uintptr]
		}
	}
	return s.Writes
}

func (p *Package) findDeferred(fn *ssa.Function) (all Summary) {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if d, ok := instr.(*ssa.Defer); ok {
				s := p.Call(&d.Call)
				all.Writes, all.Recovers = all.Writes.union(s.Writes), all.Recovers || s.Recovers
			}
		}
	}
	// The body of a loop over a function defers on behalf of the function around it.
	for _, inner := range fn.AnonFuncs {
		if linkage.IsLoopBody(inner) {
			if s := p.findDeferred(inner); s.Recovers || !s.Writes.Empty() {
				return Unknown
			}
		}
	}
	return all
}

// MayRecover reports whether fn may return after a panic.
func (p *Package) MayRecover(fn *ssa.Function) bool { return p.deferred[fn].Recovers }

// Of returns the summary of a function of any package.
func (p *Package) Of(fn *ssa.Function) Summary {
	s, ok := p.summaries[fn]
	if !ok {
		obj, declared := fn.Object().(*types.Func)
		if declared {
			s, ok = p.external(obj)
		}
		if !ok {
			s = Unknown
		}
		p.summaries[fn] = s
	}
	return s
}

// Call returns the summary of whatever call calls.
func (p *Package) Call(call *ssa.CallCommon) Summary {
	if s, ok := p.libraryCall(call); ok {
		return s
	} else if fn := linkage.Callee(call); fn != nil {
		return p.Of(fn)
	}
	builtin, ok := call.Value.(*ssa.Builtin)
	if !ok {
		return Unknown
	}
	var s Summary
	switch builtin.Name() {
	case "append", "copy", "clear", "delete":
		s.Writes = p.ElementsOf(call.Args[0].Type())
	case "recover":
		s.Recovers = true
	}
	return s
}

// ElementsOf returns what is written by stores to the elements of t, where that is a slice or a map.
func (p *Package) ElementsOf(t types.Type) (s Set) {
	for _, u := range gotypes.Terms(t) {
		if slice, ok := u.(*types.Slice); ok {
			s = s.union(p.stored(slice.Elem(), Element(slice.Elem())))
		} else if _, ok := u.(*types.Map); ok {
			s = s.union(Set{Keys: []Key{sharedMap}})
		}
	}
	return s
}

// Writes returns what instr may write and, if it is a store to a Local, which.
func (p *Package) Writes(instr ssa.Instruction) (Set, *Local) {
	if container := WrittenBy(instr); container != nil && p.OwnerOf(container) != Shared {
		return p.OwnerOf(container).written(), nil
	}
	switch instr := instr.(type) {
	case *ssa.MapUpdate:
		return Set{Keys: []Key{sharedMap}}, nil
	case *ssa.Store:
		root := Root(instr.Addr)
		if _, unsafe := root.(*ssa.Convert); unsafe {
			return Set{All: true}, nil
		}
		return p.stored(instr.Val.Type(), p.classOf(instr.Addr, instr.Val.Type())), p.Local(root)
	case *ssa.Call:
		return p.Call(&instr.Call).Writes, nil
	case *ssa.RunDefers:
		return p.deferred[instr.Parent()].Writes, nil
	case *ssa.Send, *ssa.Select:
		return Set{All: true}, nil
	case *ssa.UnOp:
		return Set{All: instr.Op == token.ARROW}, nil
	}
	return Set{}, nil
}

func (p *Package) classOf(addr ssa.Value, t types.Type) Class {
	switch addr := addr.(type) {
	case *ssa.FieldAddr:
		return p.Field(structOf(addr), addr.Field)
	case *ssa.IndexAddr:
		return Element(t)
	case *ssa.Global:
		if v, ok := addr.Object().(*types.Var); ok {
			return p.Global(v)
		}
	}
	return Pointee(t)
}

// lasting returns the writes of instr that its function's caller can see.
func (p *Package) lasting(instr ssa.Instruction) Set {
	if container := WrittenBy(instr); container != nil {
		if owner := p.OwnerOf(container); isNew(container) || owner != Shared && len(owner.Fields) == 0 {
			return Set{}
		}
	}
	if store, ok := instr.(*ssa.Store); ok {
		root := Root(store.Addr)
		if l := p.Local(root); l != nil && l.owner != store.Parent() {
			return Set{Keys: []Key{l.key}}
		} else if l != nil || isNew(root) {
			return Set{}
		}
	}
	set, _ := p.Writes(instr)
	return set
}

func isNew(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Alloc, *ssa.MakeSlice, *ssa.MakeMap:
		return true
	case *ssa.Slice:
		return isNew(Root(v.X))
	}
	return false
}
