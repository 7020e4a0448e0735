// Package gotypes answers questions about Go types, type parameters included.
package gotypes

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"
)

// Core returns the one underlying type that t can stand for, or nil if there are several.
func Core(t types.Type) types.Type {
	u := t.Underlying()
	if _, ok := u.(*types.Interface); !ok {
		return u
	}
	terms := Terms(t)
	if len(terms) == 0 {
		return nil
	}
	for _, other := range terms[1:] {
		if !types.Identical(terms[0], other) {
			return nil
		}
	}
	return terms[0]
}

// IsTypeParam reports whether t is a type parameter.
func IsTypeParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

// MayBe reports whether t can stand for a basic type with one of the given properties.
func MayBe(t types.Type, info types.BasicInfo) bool {
	for _, u := range Terms(t) {
		if b, ok := u.(*types.Basic); ok && b.Info()&info != 0 {
			return true
		}
	}
	return false
}

// Array returns the array type that t is or points to, or nil.
func Array(t types.Type) *types.Array {
	u := Core(t)
	if p, ok := u.(*types.Pointer); ok {
		u = Core(p.Elem())
	}
	a, _ := u.(*types.Array)
	return a
}

// Flat reports whether a value of type t gives no access to memory that can be written.
func Flat(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return u.Kind() != types.UnsafePointer
	case *types.Array:
		return Flat(u.Elem())
	case *types.Struct:
		for field := range u.Fields() {
			if !Flat(field.Type()) {
				return false
			}
		}
		return true
	}
	return false
}

// AsksLayout reports whether call is of unsafe.Sizeof, Alignof or Offsetof, which need only their operand's type.
func AsksLayout(info *types.Info, call *ast.CallExpr) bool {
	if !info.Types[call.Fun].IsBuiltin() {
		return false
	}
	name := typeutil.Callee(info, call).Name()
	return name == "Sizeof" || name == "Alignof" || name == "Offsetof"
}
