package instrument

// This file names types and objects at a place where they may be hidden or out of reach.

import (
	"fmt"
	"go/token"
	"go/types"
	"iter"
	"slices"
	"strings"
)

// importName returns the name under which the file can use pkg.
func (f *file) importName(pkg *types.Package) (string, error) {
	path := pkg.Path()
	parent, _, internal := strings.Cut("/"+path+"/", "/internal/")
	if pkg.Name() == "main" || strings.HasPrefix(path, "vendor/") ||
		internal && !slices.Contains(f.Pkg.Imports(), pkg) && (parent == "" || !strings.HasPrefix("/"+f.path+"/", parent+"/")) {
		return "", fmt.Errorf("package %s cannot be imported there", path)
	}
	if f.packages[path] == "" {
		f.packages[path] = f.fresh()
	}
	return f.packages[path], nil
}

// spellObject returns an expression for obj at pos.
func (f *file) spellObject(obj types.Object, pos token.Pos) (string, error) {
	switch {
	case f.lookup(obj.Name(), pos) == obj && !strings.HasPrefix(obj.Name(), "_Ctype_"):
		return obj.Name(), nil
	case obj.Pkg() == nil || obj.Pkg() == f.Pkg:
		return "", fmt.Errorf("the name %s has another meaning there", obj.Name())
	case !obj.Exported() || obj.Parent() != obj.Pkg().Scope():
		return "", fmt.Errorf("%s.%s is not exported", obj.Pkg().Name(), obj.Name())
	}
	name, err := f.importName(obj.Pkg())
	return name + "." + obj.Name(), err
}

// spell returns an expression for t at pos.
func (f *file) spell(t types.Type, pos token.Pos) (string, error) {
	s, err := f.spellDirectly(t, pos)
	if err == nil {
		return s, nil
	}
	// A parameter such as "list *list" hides a name that an alias at top level can still use.
	if s, err := f.spellDirectly(t, f.syntax.Package); err == nil {
		if f.aliases[s] == "" {
			f.aliases[s] = f.fresh()
		}
		return f.aliases[s], nil
	}
	if alias, ok := t.(*types.Alias); ok {
		return f.spell(alias.Rhs(), pos)
	}
	return "", err
}

func (f *file) spellDirectly(t types.Type, pos token.Pos) (string, error) {
	t = types.Default(t)
	for obj := range namesIn(t) {
		if _, ok := obj.(*types.TypeName); ok {
			if _, err := f.spellObject(obj, pos); err != nil {
				return "", err
			}
		} else if !f.accessible(obj) {
			return "", fmt.Errorf("%s is not exported", obj.Name())
		}
	}
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == f.Pkg {
			return ""
		}
		name, _ := f.importName(pkg) // spellObject has accepted it
		return name
	}), nil
}

// accessible reports whether the package can select a field or method.
func (f *file) accessible(member types.Object) bool {
	return member.Exported() || member.Pkg() == f.Pkg
}

// namesIn yields the type names, fields and methods that are part of t's spelling.
func namesIn(t types.Type) iter.Seq[types.Object] {
	var names []types.Object
	for todo := []types.Type{t}; len(todo) > 0; todo = todo[1:] {
		switch t := todo[0].(type) {
		case *types.Basic:
			obj := types.Universe.Lookup(t.Name())
			if t.Kind() == types.UnsafePointer {
				obj = types.Unsafe.Scope().Lookup("Pointer")
			}
			if obj != nil {
				names = append(names, obj)
			}
		case *types.TypeParam:
			names = append(names, t.Obj())
		case interface {
			Obj() *types.TypeName
			TypeArgs() *types.TypeList
		}:
			names, todo = append(names, t.Obj()), slices.AppendSeq(todo, t.TypeArgs().Types())
		case *types.Map:
			todo = append(todo, t.Key(), t.Elem())
		case interface{ Elem() types.Type }:
			todo = append(todo, t.Elem())
		case *types.Signature:
			todo = append(todo, t.Params(), t.Results())
		case *types.Tuple:
			for v := range t.Variables() {
				todo = append(todo, v.Type())
			}
		case *types.Struct:
			for field := range t.Fields() {
				names, todo = append(names, field), append(todo, field.Type())
			}
		case *types.Interface:
			for m := range t.ExplicitMethods() {
				names, todo = append(names, m), append(todo, m.Type())
			}
			todo = slices.AppendSeq(todo, t.EmbeddedTypes())
		}
	}
	return slices.Values(names)
}
