package gotypes

// This file finds the types that a type parameter can stand for.

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/exp/typeparams"
)

// Terms returns the underlying types of the types that t can stand for.
// It returns nil for a type parameter whose constraint lists no types.
//
// A walk through the fields of structs and the elements of arrays always ends:
// for T ~[1]T the one term is [1]U, where U is a type parameter that can stand for anything.
func Terms(t types.Type) []types.Type {
	p, ok := types.Unalias(t).(*types.TypeParam)
	if !ok {
		return []types.Type{t.Underlying()}
	}
	terms := normalTerms(p)
	for i, term := range terms {
		if holds(term, p, nil) {
			terms[i] = without(term, p)
		}
	}
	return terms
}

func normalTerms(p *types.TypeParam) []types.Type {
	terms := declaredTerms(p)
	for i, term := range terms {
		terms[i] = term.Underlying()
	}
	return terms
}

func declaredTerms(p *types.TypeParam) (declared []types.Type) {
	if p.Underlying().(*types.Interface).IsMethodSet() {
		return nil
	}
	// After an error, such as an empty type set, there are no terms, and so nothing is assumed.
	terms, _ := typeparams.NormalTerms(p)
	for _, term := range terms {
		declared = append(declared, term.Type())
	}
	return declared
}

// holds reports whether a value of type t may have one of type p within it, with no pointer between.
// The type parameters in path are being looked into already.
func holds(t types.Type, p *types.TypeParam, path []*types.TypeParam) bool {
	if q, ok := types.Unalias(t).(*types.TypeParam); ok {
		if q == p || slices.Contains(path, q) {
			return q == p
		}
		return slices.ContainsFunc(normalTerms(q), func(term types.Type) bool { return holds(term, p, append(path, q)) })
	}
	switch u := t.Underlying().(type) {
	case *types.Array:
		return holds(u.Elem(), p, path)
	case *types.Struct:
		for field := range u.Fields() {
			if holds(field.Type(), p, path) {
				return true
			}
		}
	}
	return false
}

// without returns an array or a struct like t, in which the parts that hold p can be anything.
func without(t types.Type, p *types.TypeParam) types.Type {
	if array, ok := t.(*types.Array); ok {
		return types.NewArray(anything, array.Len())
	}
	fields := slices.Collect(t.(*types.Struct).Fields())
	for i, field := range fields {
		if holds(field.Type(), p, nil) {
			fields[i] = types.NewField(field.Pos(), field.Pkg(), field.Name(), anything, false)
		}
	}
	return types.NewStruct(fields, nil)
}

var anything = types.NewTypeParam(types.NewTypeName(token.NoPos, nil, "U", nil), types.NewInterfaceType(nil, nil).Complete())
