package fuzz

// This file spells types and packages as an external test of the package would.

import (
	"fmt"
	"go/scanner"
	"go/token"
	"go/types"
	"go/version"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A namer gives each package a name of its own.
type namer struct {
	*source
	home  *packages.Package
	names map[string]string // by import path
	scope *types.Package    // where those names are declared
}

func newNamer(src *source, home *packages.Package) *namer {
	n := &namer{source: src, home: home, names: map[string]string{}, scope: types.NewPackage(home.PkgPath+"_test", home.Name+"_test")}
	n.qualifier(home.Types)
	return n
}

// reserved matches the variables and imports of generated code.
var reserved = regexp.MustCompile(`^([arv]\d+|t|f|main|init|testing|time)$`)

func (n *namer) qualifier(pkg *types.Package) string {
	if name, ok := n.names[pkg.Path()]; ok {
		return name
	}
	name := pkg.Name()
	isOwnName := pkg.Path() == "testing" || pkg.Path() == "time"
	for !isOwnName && (reserved.MatchString(name) || n.scope.Scope().Lookup(name) != nil || types.Universe.Lookup(name) != nil) {
		name += "pkg"
	}
	n.names[pkg.Path()] = name
	if plain := n.plain[pkg.Path()]; plain != nil {
		n.scope.Scope().Insert(types.NewPkgName(token.NoPos, n.scope, name, plain.Types))
	}
	return name
}

// canName reports whether a package-level object can be used.
func (n *namer) canName(obj types.Object) bool {
	pkg := obj.Pkg()
	return pkg == nil || obj.Exported() && obj.Parent() == pkg.Scope() && !n.inTest(obj.Pos()) && n.canImport(pkg.Path())
}

func (n *namer) canImport(path string) bool {
	if n.plain[path] == nil || strings.HasPrefix(path, "vendor/") {
		return false
	}
	i := strings.LastIndex("/"+path+"/", "/internal/")
	return i < 0 || i > 0 && strings.HasPrefix(n.home.PkgPath+"/", path[:i])
}

func (n *namer) object(obj types.Object) string {
	if obj.Pkg() == nil {
		return obj.Name()
	}
	return n.qualifier(obj.Pkg()) + "." + obj.Name()
}

// nameable returns a type that can be spelled and has the structure of t, or nil.
// With expand, a type that a test declares gives way to its definition.
func (n *namer) nameable(t types.Type, expand bool, depth int) types.Type {
	const maxDepth = 8
	ok := depth < maxDepth
	part := func(t types.Type) types.Type {
		if ok {
			if named := n.nameable(t, expand, depth+1); named != nil {
				return named
			}
		}
		ok = false
		return t
	}
	tuple := func(vars *types.Tuple) *types.Tuple {
		var unnamed []*types.Var
		for v := range vars.Variables() {
			unnamed = append(unnamed, types.NewParam(token.NoPos, nil, "", part(v.Type())))
		}
		return types.NewTuple(unnamed...)
	}
	switch u := types.Unalias(t).(type) {
	case *types.Basic:
		t, ok = u, ok && u.Kind() != types.UnsafePointer && u.Kind() != types.Invalid
	case *types.Named:
		if expand && n.inTest(u.Obj().Pos()) {
			t = part(u.Underlying())
			break
		}
		t, ok = u, ok && n.canName(u.Obj())
		for arg := range u.TypeArgs().Types() {
			part(arg)
		}
	case *types.Pointer:
		t = types.NewPointer(part(u.Elem()))
	case *types.Slice:
		t = types.NewSlice(part(u.Elem()))
	case *types.Array:
		t = types.NewArray(part(u.Elem()), u.Len())
	case *types.Chan:
		t = types.NewChan(u.Dir(), part(u.Elem()))
	case *types.Map:
		t = types.NewMap(part(u.Key()), part(u.Elem()))
	case *types.Signature:
		t = types.NewSignatureType(nil, nil, nil, tuple(u.Params()), tuple(u.Results()), u.Variadic())
	case *types.Struct:
		var fields []*types.Var
		var tags []string
		for i := range u.NumFields() {
			f := u.Field(i)
			typ := part(f.Type())
			ok = ok && (f.Exported() || expand)
			fields = append(fields, types.NewField(token.NoPos, f.Pkg(), f.Name(), typ, f.Embedded() && typ == f.Type()))
			tags = append(tags, u.Tag(i))
		}
		t = types.NewStruct(fields, tags)
	case *types.Interface:
		t = u
		for method := range u.Methods() {
			ok = ok && method.Exported()
			part(method.Signature())
		}
	default:
		ok = false
	}
	if !ok {
		return nil
	}
	return t
}

var anyWord = regexp.MustCompile(`\bany\b`)

// typeName returns "" for a type that cannot be spelled.
func (n *namer) typeName(t types.Type) string { return n.spellType(n.nameable(t, false, 0)) }

func (n *namer) spellType(t types.Type) string {
	if t == nil {
		return ""
	}
	name := types.TypeString(t, n.qualifier)
	if version.Compare(n.goVersion(), "go1.18") < 0 {
		name = anyWord.ReplaceAllString(name, "interface{}")
	}
	return name
}

func (n *namer) goVersion() string {
	if n.home.Module.GoVersion == "" {
		return "go1.16"
	}
	return "go" + n.home.Module.GoVersion
}

// importsOf returns the paths of the packages that some code names.
func (n *namer) importsOf(code string) []string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	paths := map[string]bool{}
	before, last, name := token.ILLEGAL, token.ILLEGAL, ""
	for last != token.EOF {
		_, tok, text := s.Scan()
		if pkg, ok := n.scope.Scope().Lookup(name).(*types.PkgName); ok && before != token.PERIOD && tok == token.PERIOD {
			paths[pkg.Imported().Path()] = true
		}
		before, last, name = last, tok, text
	}
	return slices.Sorted(maps.Keys(paths))
}

// file returns an external test file with some declarations, and the standard imports that are given.
func (n *namer) file(decls string, standard ...string) string {
	var groups [2][]string
	for _, path := range slices.Compact(slices.Sorted(slices.Values(append(n.importsOf(decls), standard...)))) {
		spec, pkg := fmt.Sprintf("\t%q\n", path), n.plain[path]
		if name := n.names[path]; name != "" && name != pkg.Name {
			spec = "\t" + name + " " + spec[1:]
		}
		if pkg == nil || isStandard(pkg) {
			groups[0] = append(groups[0], spec)
		} else {
			groups[1] = append(groups[1], spec)
		}
	}
	return fmt.Sprintf("package %s\n\nimport (\n%s\n%s)\n\n%s", n.scope.Name(), strings.Join(groups[0], ""), strings.Join(groups[1], ""), decls)
}

var standardName = regexp.MustCompile(`[a-z/]+\.[A-Z]`)

// qualify replaces each import path in code, such as that of math/big.Int, by the package's name.
func (n *namer) qualify(code string) (_ string, ok bool) {
	ok = true
	code = standardName.ReplaceAllStringFunc(code, func(match string) string {
		path, initial, _ := strings.Cut(match, ".")
		if ok = ok && n.plain[path] != nil; !ok {
			return ""
		}
		return n.qualifier(n.plain[path].Types) + "." + initial
	})
	return code, ok
}
