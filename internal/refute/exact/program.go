package exact

// This file names functions and types, and translates each function when it is first wanted.

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A Program finds the exact forms of one package's functions and of those it imports.
type Program struct {
	Sizes types.Sizes

	// SetOutside reports whether a variable may get its value from outside Go code.
	// Only running needs it.
	SetOutside func(types.Object) bool

	pkg       *ssa.Package
	imports   Imports
	contracts map[*types.Func]*annot.Contract
	points    map[token.Pos]*annot.Point
	instances map[string]instance
	forms     map[string]*Func
}

// An instance is a function with types for its type parameters.
type instance struct {
	fn       *ssa.Function
	typeArgs []types.Type
}

// NewProgram returns the program of pkg, which has a probe at each point of annots.
func NewProgram(pkg *ssa.Package, sizes types.Sizes, annots *annot.Set, imports Imports) *Program {
	p := &Program{
		Sizes:     sizes,
		pkg:       pkg,
		imports:   imports,
		contracts: map[*types.Func]*annot.Contract{},
		points:    map[token.Pos]*annot.Point{},
		instances: map[string]instance{},
		forms:     map[string]*Func{},
	}
	for _, c := range annots.Specs {
		p.contracts[c.Func] = c
	}
	for _, c := range annots.Contracts {
		p.contracts[c.Func] = c
	}
	for _, point := range annots.Points {
		p.points[point.Pos] = point
	}
	return p
}

// Name returns the name under which Func finds fn, with the given types for its type parameters.
func (p *Program) Name(fn *types.Func, typeArgs []types.Type) string {
	if local := p.pkg.Prog.FuncValue(fn.Origin()); local != nil {
		return p.name(local, typeArgs)
	}
	return fn.Origin().FullName()
}

func (p *Program) name(fn *ssa.Function, typeArgs []types.Type) string {
	var name string
	if obj, ok := fn.Object().(*types.Func); ok && (fn.Blocks == nil || fn.Synthetic == "") && obj.Name() != "init" {
		name = obj.Origin().FullName()
	} else {
		name = fn.String()
	}
	if fn.Blocks == nil {
		return name
	}
	for _, t := range typeArgs {
		name += "[" + t.String() + "]"
	}
	// Types declared in different functions may print alike.
	for {
		other, taken := p.instances[name]
		if !taken || other.fn == fn && identical(other.typeArgs, typeArgs) {
			break
		}
		name += "'"
	}
	p.instances[name] = instance{fn, typeArgs}
	return name
}

func identical(a, b []types.Type) bool {
	for i := range a {
		if !types.Identical(a[i], b[i]) {
			return false
		}
	}
	return true
}

// Func returns the function of that name, or nil if it has no exact form.
func (p *Program) Func(name string) *Func {
	form, ok := p.forms[name]
	if !ok {
		if inst, ok := p.instances[name]; ok {
			form = p.translate(name, inst)
		} else {
			form = p.imports.find(name)
		}
		p.forms[name] = form
	}
	return form
}

// Defines reports whether name is that of a function whose body is in this package.
func (p *Program) Defines(name string) bool { return p.instances[name].fn != nil }

// Init returns the name of the function that initialises the package.
func (p *Program) Init() string { return p.name(p.pkg.Func("init"), nil) }

// IntBits returns the size of int.
func (p *Program) IntBits() int { return NumOf(types.Typ[types.Int], p.Sizes).Bits() }

// StartsZero reports whether a run may take the named variable to be zero
// until it is assigned. If initialisation has not touched it, a table or a
// pointer is no use as it is: something else is meant to set it first.
func (p *Program) StartsZero(name string, initialising bool) bool {
	short, local := strings.CutPrefix(name, p.pkg.Pkg.Path()+".")
	v := p.pkg.Var(short)
	if !local || v == nil {
		return false
	}
	if v.Object() == nil {
		return true // the guard of init
	}
	if p.SetOutside(v.Object()) {
		return false
	}
	switch t := v.Object().Type().Underlying().(type) {
	case *types.Basic:
		return initialising || t.Kind() != types.String
	case *types.Struct, *types.Array:
		return true
	}
	return initialising
}

// Method returns the name of a method of t, or "" if it cannot be found.
// An unexported method is given as its package's path, a dot and its name.
func (p *Program) Method(t *Type, method string) string {
	if t.typ == nil {
		return "(" + t.Name + ")." + method
	}
	for sel := range p.pkg.Prog.MethodSets.MethodSet(t.typ).Methods() {
		if sel.Obj().Id() != method {
			continue
		}
		if fn := p.pkg.Prog.MethodValue(sel); fn != nil {
			if origin := fn.Origin(); origin != nil {
				return p.name(origin, fn.TypeArgs())
			}
			return p.name(fn, nil)
		}
	}
	return ""
}

// Type describes t, which must not mention a type parameter.
func (p *Program) Type(t types.Type) Type {
	desc := Type{Name: typeName(t), Comparable: types.Comparable(t), Interface: types.IsInterface(t), typ: t}
	if named, ok := types.Unalias(t).(*types.Named); !ok || named.NumMethods() == 0 {
		desc.Plain = NumOf(t, p.Sizes)
	}
	return desc
}

func typeName(t types.Type) string {
	prefixed := func(prefix string, elem types.Type) string {
		if name := typeName(elem); name != "" {
			return prefix + name
		}
		return ""
	}
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].Name()
	case *types.Pointer:
		return prefixed("*", t.Elem())
	case *types.Slice:
		return prefixed("[]", t.Elem())
	case *types.Named:
		if obj := t.Obj(); t.TypeArgs() == nil && obj.Pkg() != nil && obj.Pkg().Scope().Lookup(obj.Name()) == obj {
			return obj.Pkg().Path() + "." + obj.Name()
		}
	}
	return ""
}

// mentionsTypeParam reports whether t may be built from a type parameter.
func mentionsTypeParam(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return false
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			if mentionsTypeParam(arg) {
				return true
			}
		}
		return false
	case *types.Map:
		return mentionsTypeParam(t.Key()) || mentionsTypeParam(t.Elem())
	case interface{ Elem() types.Type }:
		return mentionsTypeParam(t.Elem())
	case *types.Interface:
		return !t.Empty()
	}
	return true
}

// contract returns what is promised about fn by this package or by the standard library.
func (p *Program) contract(fn *types.Func) *annot.Contract {
	if c := p.contracts[fn.Origin()]; c != nil {
		return c
	}
	return library.Contract(fn.Origin())
}

// Standard reports whether path lies in one of the standard library's trees.
func Standard(path string) bool {
	top, _, _ := strings.Cut(path, "/")
	return slices.Contains(standardTrees, top)
}

var standardTrees = strings.Fields(`archive bufio bytes cmp compress container context crypto database debug embed encoding
	errors expvar flag fmt go hash html image index internal io iter log maps math mime net os path plugin reflect regexp
	runtime slices sort strconv strings sync syscall testing text time unicode unique vendor weak`)

// Types returns the program's own package.
func (p *Program) Types() *types.Package { return p.pkg.Pkg }

// SameLine reports whether two positions are on one line.
func (p *Program) SameLine(a, b token.Pos) bool {
	fset := p.pkg.Prog.Fset
	return fset.PositionFor(a, false).Line == fset.PositionFor(b, false).Line
}
