package effects

// This file finds the fields that only constructors write, and which therefore no call can change.
//
// It is not enough that the package stores to a private field only in new values. Whoever has a
// pointer to the struct can write *p = *q, so its type must be out of other packages' reach too.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A sealing gathers the fields that may change in a value that is in use.
type sealing struct {
	*Package
	overwritten, reached map[types.Type]bool
}

func (p *Package) findMutableFields() {
	s := &sealing{p, map[types.Type]bool{}, map[types.Type]bool{}}
	for _, name := range p.pkg.Scope().Names() {
		if obj := p.pkg.Scope().Lookup(name); obj.Exported() && p.pkg.Name() != "main" || p.links.Foreign(name) {
			s.reach(obj.Type())
		}
	}
	for arg := range p.links.TypeArguments() {
		s.reach(arg)
	}
	for _, fn := range p.links.Funcs {
		if p.links.Opaque(fn) {
			s.reach(fn.Signature)
		}
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				s.visit(instr)
			}
		}
	}
}

func (s *sealing) visit(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Store:
		field, isField := instr.Addr.(*ssa.FieldAddr)
		_, isBasic := instr.Val.Type().(*types.Basic)
		if !isField && isBasic || isInitialising(instr) {
			break
		}
		if s.overwrite(instr.Val.Type()); isField {
			s.mutable[s.fieldKey(structOf(field), field.Field)] = true
		}
	case ssa.CallInstruction:
		if _, isBuiltin := instr.Common().Value.(*ssa.Builtin); isBuiltin && len(instr.Common().Args) > 0 {
			if slice, ok := gotypes.Core(instr.Common().Args[0].Type()).(*types.Slice); ok {
				s.overwrite(slice.Elem())
			}
		}
	case *ssa.MakeInterface: // a decoder may be handed it, and reset it
		if iface, ok := instr.Type().Underlying().(*types.Interface); ok && iface.NumMethods() == 0 {
			s.reach(instr.X.Type())
		}
	case *ssa.Convert:
		if instr.Type().Underlying() == types.Typ[types.UnsafePointer] || instr.X.Type().Underlying() == types.Typ[types.UnsafePointer] {
			s.reach(instr.Type())
			s.reach(instr.X.Type())
		}
	}
}

// isInitialising reports whether a store is to a new variable of which nothing else can know yet.
func isInitialising(store *ssa.Store) bool {
	const maxUses = 64
	alloc, ok := Root(store.Addr).(*ssa.Alloc)
	if !ok || !alloc.Heap {
		return ok
	} else if len(*alloc.Referrers()) > maxUses {
		return false
	}
	return !slices.ContainsFunc(*alloc.Referrers(), func(use ssa.Instruction) bool {
		part, isPart := use.(*ssa.FieldAddr)
		escapes := isPart && IsTaken(part) || takesAddress(use, alloc)
		_, isElement := use.(*ssa.IndexAddr)
		return (escapes || isElement && IsTaken(use.(ssa.Value))) && mayPrecede(use, store, alloc.Block())
	})
}

// overwrite notes that a value of type t may be assigned as a whole.
func (s *sealing) overwrite(t types.Type) {
	switch u := gotypes.Core(t).(type) {
	case *types.Array:
		s.overwrite(u.Elem())
	case *types.Struct:
		for i := 0; i < u.NumFields() && !s.overwritten[u]; i++ {
			s.mutable[s.fieldKey(u, i)] = true
			s.overwrite(u.Field(i).Type())
		}
		s.overwritten[u] = true
	}
}

// reach notes that code which is out of sight may have a value of type t, and all that it can get from one.
func (s *sealing) reach(t types.Type) {
	if t = types.Unalias(t); s.reached[t] {
		return
	}
	s.reached[t] = true
	switch t := t.(type) {
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			s.reach(arg)
		}
		if t.Obj().Pkg() != s.pkg {
			break
		}
		for method := range t.Origin().Methods() {
			if method.Exported() {
				s.reach(method.Type())
			}
		}
		s.reach(t.Origin().Underlying())
	case *types.Struct:
		s.overwrite(t)
		for field := range t.Fields() {
			if field.Exported() || field.Embedded() {
				s.reach(field.Type())
			}
		}
	case *types.Interface:
		for method := range t.Methods() {
			s.reach(method.Type())
		}
		for embedded := range t.EmbeddedTypes() {
			s.reach(embedded)
		}
	case *types.Union:
		for term := range t.Terms() {
			s.reach(term.Type())
		}
	case *types.TypeParam:
		s.reach(t.Constraint())
	case *types.Signature:
		for _, v := range slices.Concat(slices.Collect(t.Params().Variables()), slices.Collect(t.Results().Variables())) {
			s.reach(v.Type())
		}
	case *types.Map:
		s.reach(t.Key())
		s.reach(t.Elem())
	case interface{ Elem() types.Type }:
		s.reach(t.Elem())
	}
}

// Sealed reports whether c is that of a field that no call can change in a value that existed before it.
func (p *Package) Sealed(c Class) bool {
	if !c.isField || !c.Private() || p.links.HasForeignData() {
		return false
	}
	if p.mutable == nil {
		p.mutable = map[Key]bool{}
		p.findMutableFields()
	}
	return !p.mutable[c.own]
}
