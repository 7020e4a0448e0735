package library

// This file pairs each description with the function that it is about.

import (
	"cmp"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"
)

// A spec is the description of one function.
type spec struct {
	*Func
	path, receiver, name string
	fn                   *types.Func
}

func (s *spec) String() string { return s.path + "." + localName(s.fn) }

var loadPackages = sync.OnceValues(func() (map[string]*types.Package, error) {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, slices.Collect(maps.Keys(stdlib()))...)
	byPath := map[string]*types.Package{}
	for _, pkg := range pkgs {
		byPath[pkg.PkgPath] = pkg.Types
	}
	return byPath, err
})

func typesOf(t *testing.T, path string) *types.Package {
	t.Helper()
	pkgs, err := loadPackages()
	if err != nil {
		t.Fatal(err)
	}
	return pkgs[path]
}

// embeddedIn gives an exported type that has the methods of an unexported one.
var embeddedIn = map[string]string{"net.conn": "UDPConn"}

// lookUp returns the function F or the method T.M, or nil.
func lookUp(pkg *types.Package, name string) *types.Func {
	first, method, isMethod := strings.Cut(name, ".")
	obj := pkg.Scope().Lookup(cmp.Or(embeddedIn[pkg.Path()+"."+first], first))
	if isMethod && obj != nil {
		obj, _, _ = types.LookupFieldOrMethod(obj.Type(), !types.IsInterface(obj.Type()), pkg, method)
	}
	fn, _ := obj.(*types.Func)
	return fn
}

// specsOf returns the functions that a package describes by name. Export data lacks the unexported ones.
func specsOf(t *testing.T, path string, described *stdPackage) (specs []*spec) {
	t.Helper()
	if described.err != nil {
		t.Errorf("%s: %v", path, described.err)
	}
	for _, name := range slices.Sorted(maps.Keys(described.funcs)) {
		if isPattern(name) || !token.IsExported(name[strings.Index(name, ".")+1:]) {
			continue
		}
		fn := lookUp(typesOf(t, path), name)
		if fn == nil || localName(fn) != name {
			t.Errorf("%s does not declare %s", path, name)
			continue
		}
		receiver := strings.TrimSuffix(strings.TrimSuffix(name, fn.Name()), ".")
		specs = append(specs, &spec{described.funcs[name], path, receiver, fn.Name(), fn})
	}
	return specs
}

func allSpecs(t *testing.T) (specs []*spec) {
	t.Helper()
	for _, path := range slices.Sorted(maps.Keys(stdlib())) {
		specs = append(specs, specsOf(t, path, stdlib()[path]())...)
	}
	return specs
}

func describedVars(t *testing.T) (vars []*types.Var) {
	t.Helper()
	for _, path := range slices.Sorted(maps.Keys(stdlib())) {
		scope, unused := typesOf(t, path).Scope(), maps.Clone(stdlib()[path]().vars)
		for _, name := range scope.Names() {
			if v, ok := scope.Lookup(name).(*types.Var); ok && VarOf(v) != nil {
				vars = append(vars, v)
				maps.DeleteFunc(unused, func(pattern string, _ *Var) bool { return matches(pattern, name) })
			}
		}
		for name := range unused {
			t.Errorf("%s has no variable %s", path, name)
		}
	}
	return vars
}
