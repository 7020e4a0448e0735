package effects

// This file sorts memory locations into classes, so that two in different classes are never the same.

import (
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A Key names a class of locations in every package. It is a hash, so a clash only merges two classes.
type Key uint32

// localBit marks the keys of local variables, which mean nothing in other packages.
const localBit Key = 1 << 31

func (k Key) with(s string) Key {
	for i := range len(s) {
		k = (k ^ Key(s[i])) * 16777619
	}
	return (k*31 + 7) &^ localBit
}

func (k Key) plus(n int) Key { return (k*16777619 + Key(n) + 1) &^ localBit }

// A Set holds the classes that some code may write.
type Set struct {
	All  bool  // it may also synchronise, and so see what others wrote
	Keys []Key // sorted
}

// maxKeys bounds the size of a Set. A larger one becomes All.
const maxKeys = 96

// Empty reports whether s holds nothing.
func (s Set) Empty() bool { return !s.All && len(s.Keys) == 0 }

func (s Set) has(k Key) bool {
	_, found := slices.BinarySearch(s.Keys, k)
	return found
}

func (s Set) union(t Set) Set {
	switch {
	case s.All || t.Empty():
		return s
	case t.All || s.Empty():
		return t
	case !slices.ContainsFunc(t.Keys, func(k Key) bool { return !s.has(k) }):
		return s
	}
	keys := slices.Concat(s.Keys, t.Keys)
	slices.Sort(keys)
	if keys = slices.Compact(keys); len(keys) > maxKeys {
		return Set{All: true}
	}
	return Set{Keys: keys}
}

// A Class holds locations of one kind that is neither a struct nor an array.
type Class struct {
	own  Key // 0 for whatever a pointer points to
	kind Key // 0 for a type parameter, which may be anything

	// exposed is set if a pointer to such a location may exist.
	exposed bool
	isField bool
}

// Pointee returns the class of *p, where p is a *t of unknown origin.
func Pointee(t types.Type) Class { return Class{kind: kindOf(t), exposed: true} }

// Element returns the class of the elements, of type t, of arrays and slices.
func Element(t types.Type) Class {
	kind := kindOf(t)
	return Class{own: kind.with("[]"), kind: kind, exposed: true}
}

// Field returns the class of a field. Pointers to structs of one shape can be
// converted to each other, so those share their classes.
func (p *Package) Field(s *types.Struct, i int) Class {
	field, own := s.Field(i), p.fieldKey(s, i)
	promotes := field.Embedded() // a call of a promoted method takes its address, in code that is out of sight
	return Class{own, kindOf(field.Type()), field.Exported() || field.Pkg() != p.pkg || p.exposed[own] || promotes, true}
}

// Location returns what c has in common with the class of the same field in each instance of a generic struct.
func (c Class) Location() Key { return c.own }

// Private reports whether only stores that name the location, or copy all that it lies in, can change it.
func (c Class) Private() bool { return !c.exposed && c.kind != 0 }

// Global returns the class of a package-level variable.
func (p *Package) Global(v *types.Var) Class {
	own := globalKey(v)
	return Class{own, kindOf(v.Type()), v.Exported() || v.Pkg() != p.pkg || p.exposed[own], false}
}

func globalKey(v *types.Var) Key { return Key(1).with(v.Pkg().Path()).with(v.Name()) }

func (p *Package) fieldKey(s *types.Struct, i int) Key {
	shape, ok := p.shapes[s]
	if !ok {
		for field := range s.Fields() {
			if field.Embedded() {
				shape = shape.with("embedded")
			}
			if shape = shape.with(field.Name()); !field.Exported() && field.Pkg() != nil {
				shape = shape.with(field.Pkg().Path())
			}
		}
		p.shapes[s] = shape
	}
	return shape.plus(i)
}

func kindOf(t types.Type) Key {
	n := 0
	switch u := gotypes.Core(t).(type) {
	case nil:
		if gotypes.IsTypeParam(t) {
			return 0
		}
	case *types.Basic:
		n = 10 + int(u.Kind())
	case *types.Slice:
		n = 1
	case *types.Pointer:
		n = 2
	case *types.Interface:
	default:
		n = 3
	}
	return Key(2).plus(n)
}

// Every write to a location that a pointer may reach is also filed under
// direct, and every write through a pointer under indirect.
func (c Class) direct() Key   { return c.kind.with("direct") }
func (c Class) indirect() Key { return c.kind.with("*") }

// In reports whether code that writes s may change a location of class c.
func (c Class) In(s Set) bool {
	switch {
	case s.All || c.kind == 0:
		return !s.Empty()
	case c.own == 0:
		return s.has(c.indirect()) || s.has(c.direct())
	}
	return s.has(c.own) || c.exposed && s.has(c.indirect())
}

// stored returns what a store writes, given the type of its value and, unless that has parts, its class.
func (p *Package) stored(t types.Type, c Class) Set {
	switch u := gotypes.Core(t).(type) {
	case *types.Struct:
		set, ok := p.structs[u]
		for i := 0; !ok && i < u.NumFields(); i++ {
			set = set.union(p.stored(u.Field(i).Type(), p.Field(u, i)))
		}
		p.structs[u] = set
		return set
	case *types.Array:
		return p.stored(u.Elem(), Element(u.Elem()))
	}
	switch {
	case c.kind == 0:
		return Set{All: true}
	case c.own == 0:
		return Set{Keys: []Key{c.indirect()}}
	case c.exposed:
		return Set{Keys: []Key{min(c.own, c.direct()), max(c.own, c.direct())}}
	}
	return Set{Keys: []Key{c.own}}
}
