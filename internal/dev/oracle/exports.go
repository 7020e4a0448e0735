package oracle

// This file lists what an importer can call or assign.

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"
)

// registration returns a declaration that hands what file exports to the driver.
func (r *rewriter) registration(file *ast.File) string {
	var out strings.Builder
	add := func(expr string, fn *types.Func, hidden bool) {
		ints, texts := r.literals(r.decls[fn.Origin()])
		fmt.Fprintf(&out, "{%q, %[1]s, %t, %#v, %#v},\n", expr, hidden, ints, texts)
	}
	scope := r.pkg.Types.Scope()
	for _, name := range scope.Names() {
		obj := scope.Lookup(name)
		if obj.Pos() < file.FileStart || obj.Pos() > file.FileEnd {
			continue
		}
		typ, args := instance(obj)
		switch obj := obj.(type) {
		case *types.Func:
			if obj.Exported() && typ != nil {
				add(name+args, obj, false)
			}
		case *types.Var:
			if obj.Exported() {
				fmt.Fprintf(&out, "{Name: %q, Value: &%[1]s},\n", name)
			}
		case *types.TypeName:
			if typ == nil || obj.IsAlias() {
				continue
			}
			byValue := types.NewMethodSet(typ)
			for method := range types.NewMethodSet(types.NewPointer(typ)).Methods() {
				fn, format := method.Obj().(*types.Func), "(*%s).%s"
				if byValue.Lookup(fn.Pkg(), fn.Name()) != nil {
					format = "%s.%s"
				}
				// A method that is promoted from a library may do anything, such as unlock a free mutex.
				if fn.Exported() && fn.Pkg() != nil && r.packages[fn.Pkg()] {
					add(fmt.Sprintf(format, name+args, fn.Name()), fn, !obj.Exported())
				}
			}
		}
	}
	return fmt.Sprintf("var aivetExports%d = []aivet.Export{\n%s}\nfunc init() { aivet.Register(aivetExports%[1]d) }\n", r.lineOf(file.Package).file, &out)
}

// instance returns the type of obj, with int for any type parameters, and those type arguments as text.
// The type is nil if int will not do.
func instance(obj types.Object) (typ types.Type, args string) {
	generic, ok := obj.Type().(interface{ TypeParams() *types.TypeParamList })
	if _, isVar := obj.(*types.Var); !ok || isVar || generic.TypeParams().Len() == 0 {
		return obj.Type(), ""
	}
	n := generic.TypeParams().Len()
	typ, err := types.Instantiate(nil, obj.Type(), slices.Repeat([]types.Type{types.Typ[types.Int]}, n), true)
	if err != nil {
		return nil, ""
	}
	return typ, "[" + strings.Repeat("int, ", n-1) + "int]"
}

// literals returns the constants that fn, which may be nil, uses.
func (r *rewriter) literals(fn *ast.FuncDecl) (ints []uint64, texts []string) {
	if fn == nil {
		return nil, nil
	}
	ast.Inspect(fn, func(n ast.Node) bool {
		expr, _ := n.(ast.Expr)
		value := r.pkg.TypesInfo.Types[expr].Value
		if value == nil {
			return true
		}
		switch v := constant.Val(value).(type) {
		case string:
			texts = append(texts, v)
		case int64:
			ints = append(ints, uint64(v))
			if ' ' <= v && v <= '~' {
				texts = append(texts, string(rune(v)))
			}
		}
		return false
	})
	return ints, texts
}
