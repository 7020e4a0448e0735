package gotypes

// This file finds which of a package's types other code can get hold of.

import "go/types"

// A Reach visits the named types of one package whose values can be had from a value of some other type:
// as its fields and elements, through the parameters and results of its methods, and so on.
type Reach struct {
	Pkg        *types.Package
	Unexported bool               // go through unexported fields and methods too
	Found      func(*types.Named) // is called with each type, never an instance, perhaps more than once

	seen map[types.Type]bool
}

// From visits what can be reached from t, apart from what earlier calls have visited.
func (r *Reach) From(t types.Type) {
	if t = types.Unalias(t); r.seen[t] {
		return
	} else if r.seen == nil {
		r.seen = map[types.Type]bool{}
	}
	r.seen[t] = true
	switch t := t.(type) {
	case *types.Named:
		r.fromNamed(t)
	case *types.TypeParam:
		for _, term := range declaredTerms(t) {
			r.From(term)
		}
	case *types.Struct:
		for field := range t.Fields() {
			if r.Unexported || field.Exported() || field.Embedded() {
				r.From(field.Type())
			}
		}
	case *types.Signature:
		r.From(t.Params())
		r.From(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			r.From(v.Type())
		}
	case *types.Interface:
		for method := range t.Methods() {
			r.From(method.Type())
		}
	case *types.Map:
		r.From(t.Key())
		r.From(t.Elem())
	case interface{ Elem() types.Type }:
		r.From(t.Elem())
	}
}

func (r *Reach) fromNamed(t *types.Named) {
	for arg := range t.TypeArgs().Types() {
		r.From(arg)
	}
	if t = t.Origin(); t.Obj().Pkg() != r.Pkg {
		return // it cannot mention an importer's types
	}
	r.Found(t)
	r.From(t.Underlying())
	for method := range t.Methods() {
		if r.Unexported || method.Exported() {
			r.From(method.Type())
		}
	}
}
