package effects

// This file finds the slices and maps whose elements nothing else can reach.
//
// In general any two slices of one type may share an array, and an element whose type is a
// type parameter may be anything at all. Neither is so of this buf, if the rest of the package is like it:
//
//	q.buf = make([]T, n) // it gets only new arrays,
//	q.buf[i] = v         // and lets out neither them nor an element's address

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
)

// An Owner is some values and private fields that share their arrays, or their maps, only with each other.
type Owner struct {
	key    Key
	Fields []Key             // their Locations; none if the values are one function's own
	Writes []ssa.Instruction // all that change an element, unless Lent

	// Lent is set if a generic function borrows one of the arrays as a parameter. Its elements may then change like
	// any others. But no pointer leads into it, so a store to an element still overwrites no other variable.
	Lent bool
}

// Shared stands for all the slices and maps that have no Owner.
var Shared = new(Owner)

// Keys for writes to elements, besides those of their classes.
var (
	anyOwned  = Key(3).with("owned")
	sharedMap = Key(3).with("map")
)

// In reports whether code that writes s may change an element of o, which is not Shared.
func (o *Owner) In(s Set) bool { return s.All && len(o.Fields) > 0 || s.has(o.key) }

// HasOwned reports whether s has the elements of some Owner.
func (s Set) HasOwned() bool { return s.has(anyOwned) }

func (o *Owner) written() Set { return Set{Keys: []Key{min(o.key, anyOwned), max(o.key, anyOwned)}} }

// MapValue is the class of the values in maps, whatever their types.
var MapValue = Class{own: sharedMap, kind: sharedMap}

// IsContainer reports whether t is a slice or a map.
func IsContainer(t types.Type) bool {
	switch gotypes.Core(t).(type) {
	case *types.Slice, *types.Map:
		return true
	}
	return false
}

// WrittenBy returns the slice or the map whose elements instr may change, or nil.
func WrittenBy(instr ssa.Instruction) (container ssa.Value) {
	switch instr := instr.(type) {
	case *ssa.Store:
		container = Root(instr.Addr)
	case *ssa.MapUpdate:
		container = instr.Map
	case *ssa.Call:
		if builtin, ok := instr.Call.Value.(*ssa.Builtin); ok && slices.Contains([]string{"append", "copy", "clear", "delete"}, builtin.Name()) {
			container = instr.Call.Args[0]
		}
	}
	if container == nil || !IsContainer(container.Type()) {
		return nil
	}
	return container
}

// OwnerOf returns the Owner of a slice or a map.
func (p *Package) OwnerOf(v ssa.Value) *Owner {
	if o := p.owners[v]; o != nil {
		return o
	} else if _, computed := v.(ssa.Instruction); !computed {
		return Shared
	}
	s := &ownerSearch{Package: p, owner: new(Owner)}
	return s.finish(s.add(v))
}

// FieldOwner returns the Owner of a field's slices or maps. It is nil if only another package can tell.
func (p *Package) FieldOwner(of *types.Struct, i int) *Owner {
	if field := of.Field(i); !field.Exported() && field.Pkg() != p.pkg {
		return nil
	} else if o := p.fieldOwners[p.fieldKey(of, i)]; o != nil {
		return o
	}
	s := &ownerSearch{Package: p, owner: new(Owner)}
	return s.finish(s.addField(of, i))
}

// An ownerSearch gathers all that may share with some value. Its methods report whether nothing has been let out.
type ownerSearch struct {
	*Package
	owner    *Owner
	values   []ssa.Value
	returned bool
}

func (s *ownerSearch) finish(ok bool) *Owner {
	o := s.owner
	for i := 0; ok && i < len(s.values); i++ {
		ok = s.addSources(s.values[i]) && !slices.ContainsFunc(*s.values[i].Referrers(), func(use ssa.Instruction) bool { return !s.addUse(use, s.values[i]) })
	}
	// What a function makes and returns is shared only once that function is done with it.
	if !ok || s.returned && len(o.Fields) > 0 || o.Lent && len(o.Fields) == 0 {
		for _, v := range s.values {
			s.owners[v] = Shared
		}
		for _, field := range o.Fields {
			s.fieldOwners[field] = Shared
		}
		return Shared
	}
	if o.key = localBit | localBit>>1 | Key(len(s.owners)); len(o.Fields) > 0 {
		o.key = slices.Min(o.Fields).with("elements")
	}
	return o
}

func (s *ownerSearch) add(v ssa.Value) bool {
	if _, isNil := v.(*ssa.Const); isNil {
		return true
	} else if _, computed := v.(ssa.Instruction); !computed || !IsContainer(v.Type()) {
		return false
	}
	if s.owners[v] == nil {
		s.owners[v], s.values = s.owner, append(s.values, v)
	}
	return s.owners[v] == s.owner
}

func (s *ownerSearch) addField(of *types.Struct, i int) bool {
	class := s.Field(of, i)
	if !class.Private() || s.links.HasForeignData() {
		return false
	} else if o := s.fieldOwners[class.own]; o != nil {
		return o == s.owner
	}
	s.fieldOwners[class.own], s.owner.Fields = s.owner, append(s.owner.Fields, class.own)
	return !slices.ContainsFunc(s.fieldValues[class.own], func(v ssa.Value) bool { return !s.add(v) })
}

// addSources adds what v may have come from.
func (s *ownerSearch) addSources(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.MakeSlice, *ssa.MakeMap:
		return true
	case *ssa.Slice:
		if array, ok := v.X.(*ssa.Alloc); ok {
			return IsSliceLiteral(array) || array.Comment == "makeslice"
		}
		return s.add(v.X)
	case *ssa.ChangeType:
		return s.add(v.X)
	case *ssa.Phi:
		return !slices.ContainsFunc(v.Edges, func(edge ssa.Value) bool { return !s.add(edge) })
	case *ssa.Convert: // of a string
		return gotypes.MayBe(v.X.Type(), types.IsString) && gotypes.Core(v.X.Type()) != nil
	case *ssa.Call:
		builtin, ok := v.Call.Value.(*ssa.Builtin)
		return ok && builtin.Name() == "append" && s.add(v.Call.Args[0])
	case *ssa.Field:
		return s.addField(gotypes.Core(v.X.Type()).(*types.Struct), v.Field)
	case *ssa.UnOp:
		field, ok := v.X.(*ssa.FieldAddr)
		return ok && v.Op == token.MUL && s.addField(structOf(field), field.Field)
	}
	return false
}

// IsSliceLiteral reports whether array holds the elements of a slice literal, or the last arguments of a call.
// They are all stored before it is sliced.
func IsSliceLiteral(array *ssa.Alloc) bool {
	return array.Comment == "slicelit" || array.Comment == "varargs"
}

// addUse adds what v may go on to be.
func (s *ownerSearch) addUse(use ssa.Instruction, v ssa.Value) bool {
	if WrittenBy(use) == v {
		s.owner.Writes = append(s.owner.Writes, use)
	}
	switch use := use.(type) {
	case *ssa.IndexAddr:
		s.addStores(use)
		return !IsTaken(use)
	case *ssa.Slice, *ssa.Phi, *ssa.ChangeType:
		return s.add(use.(ssa.Value))
	case *ssa.Lookup:
		return use.Index != v
	case *ssa.MapUpdate:
		return use.Key != v && use.Value != v
	case *ssa.Range, *ssa.BinOp:
		return true
	case *ssa.Convert: // to a string
		return gotypes.Flat(use.Type())
	case *ssa.Return:
		s.returned = true
		return true
	case *ssa.Store:
		field, ok := use.Addr.(*ssa.FieldAddr)
		return ok && s.addField(structOf(field), field.Field)
	case *ssa.Call:
		builtin, ok := use.Call.Value.(*ssa.Builtin)
		if !ok {
			s.owner.Lent = true
			return s.onlyBorrows(&use.Call, v, map[ssa.Value]bool{})
		} else if builtin.Name() == "append" && use.Call.Args[0] == v {
			return s.add(use)
		}
		return slices.Contains(containerBuiltins, builtin.Name())
	}
	return false
}

var containerBuiltins = []string{"len", "cap", "append", "copy", "clear", "delete", "println"}

// onlyBorrows reports whether call keeps neither the slice v nor an element's address. The callee must take it as
// a slice of a type parameter, since what it knows of such elements lasts only until the next write of any kind.
func (s *ownerSearch) onlyBorrows(call *ssa.CallCommon, v ssa.Value, seen map[ssa.Value]bool) bool {
	callee := linkage.Callee(call)
	if callee == nil || len(callee.Blocks) == 0 || s.links.Opaque(callee) {
		return false
	}
	for i, arg := range call.Args {
		slice, _ := gotypes.Core(callee.Params[i].Type()).(*types.Slice)
		if arg == v && (slice == nil || kindOf(slice.Elem()) != 0 || !s.staysLocal(callee.Params[i], seen)) {
			return false
		}
	}
	return true
}

func (s *ownerSearch) staysLocal(v ssa.Value, seen map[ssa.Value]bool) bool {
	if seen[v] {
		return true
	}
	seen[v] = true
	return !slices.ContainsFunc(*v.Referrers(), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.IndexAddr:
			return IsTaken(use)
		case *ssa.Slice, *ssa.Phi:
			return !s.staysLocal(use.(ssa.Value), seen)
		case *ssa.BinOp:
			return false
		case *ssa.Call:
			builtin, ok := use.Call.Value.(*ssa.Builtin)
			if !ok {
				return !s.onlyBorrows(&use.Call, v, seen)
			} else if builtin.Name() == "append" && use.Call.Args[0] == v {
				return !s.staysLocal(use, seen)
			}
			return !slices.Contains(containerBuiltins, builtin.Name())
		}
		return true
	})
}

func (s *ownerSearch) addStores(addr ssa.Value) {
	for _, use := range *addr.Referrers() {
		switch use := use.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			s.addStores(use.(ssa.Value))
		case *ssa.Store:
			s.owner.Writes = append(s.owner.Writes, use)
		}
	}
}

// noteFieldValues records the values that an instruction reads from, or stores in, a field that may hold a slice or a map.
func (p *Package) noteFieldValues(instr ssa.Instruction) {
	mayHold := func(t types.Type) bool { return IsContainer(t) || gotypes.IsTypeParam(t) }
	note := func(of *types.Struct, i int, v ssa.Value) {
		if !of.Field(i).Exported() && mayHold(v.Type()) {
			p.fieldValues[p.fieldKey(of, i)] = append(p.fieldValues[p.fieldKey(of, i)], v)
		}
	}
	switch instr := instr.(type) {
	case *ssa.Field:
		note(gotypes.Core(instr.X.Type()).(*types.Struct), instr.Field, instr)
	case *ssa.UnOp:
		if field, ok := instr.X.(*ssa.FieldAddr); ok {
			note(structOf(field), field.Field, instr)
		}
	case *ssa.Store:
		if field, ok := instr.Addr.(*ssa.FieldAddr); ok {
			note(structOf(field), field.Field, instr.Val)
		}
	}
}
