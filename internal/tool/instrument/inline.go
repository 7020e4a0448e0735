package instrument

// This file spares the functions whose tests would make a program allocate more.
//
// What a small function allocates and returns stays on its caller's stack if
// the function is inlined, and tests make it too big for that.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// inlinableNodes is above the size, in syntax nodes, of what the compiler inlines.
const inlinableNodes = 160

// needsInlining reports whether decl may be inlined, and may hand its caller something that it allocates.
func (f *file) needsInlining(decl *ast.FuncDecl) bool {
	fn, _ := f.TypesInfo.Defs[decl.Name].(*types.Func)
	if !f.prog.KeepInlining || decl.Body == nil || fn == nil ||
		!slices.ContainsFunc(slices.Collect(fn.Signature().Results().Variables()), func(v *types.Var) bool { return refers(v.Type()) }) {
		return false
	}
	nodes, allocates := 0, false
	ast.Inspect(decl.Body, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil:
			return true
		case *ast.FuncLit:
			allocates = true
			return false
		case *ast.CompositeLit:
			allocates = true
		case *ast.UnaryExpr:
			allocates = allocates || n.Op == token.AND
		case *ast.CallExpr:
			allocates = allocates || refers(f.TypesInfo.TypeOf(n))
		}
		nodes++
		return nodes <= inlinableNodes
	})
	return allocates && nodes <= inlinableNodes
}

// refers reports whether a value of type t can point to memory. Errors are not counted: they escape in any case.
func refers(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return u.Info()&types.IsString != 0
	case *types.Array:
		return refers(u.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(u.Fields()), func(v *types.Var) bool { return refers(v.Type()) })
	case *types.Tuple:
		return slices.ContainsFunc(slices.Collect(u.Variables()), func(v *types.Var) bool { return refers(v.Type()) })
	}
	return t != types.Universe.Lookup("error").Type()
}
