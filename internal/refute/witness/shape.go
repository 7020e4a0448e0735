package witness

// This file works out how an outside caller can make a value of each type.

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/world"
)

type kind uint8

const (
	fixed kind = iota // only the zero value can be made
	integer
	boolean
	float
	text
	bytes
	list      // parts[0] is the element
	array     // parts[0] is the element
	structure // parts are the fields that can be set
	pointer   // parts[0] is the target
	mapping   // parts are the key and the value
	function  // parts are the results
	choice    // one of parts, or nil; boxed if the type is an interface
	call      // parts are the arguments of callee
	reader    // a *strings.Reader; parts[0] is its text
	variable  // an exported variable of the package
)

// A shape describes the values that can be made of a type.
type shape struct {
	kind   kind
	typ    types.Type
	num    exact.Num
	parts  []*shape
	fields []int // of a structure: the index of each part
	callee *callee
	global *types.Var  // of a variable
	boxed  *exact.Type // typ as a dynamic type; set on first use
}

type shapes struct {
	pkg    *Package
	inputs Inputs
	byType typeutil.Map // of *shape; nil if no value can be made
	byRecv typeutil.Map // of []*origin

	// producers lists, for each type of the package, the functions and methods that return it.
	producers map[*types.TypeName][]*unit

	// ready lists, for each type of the package, the exported variables that start as a pointer to one.
	ready map[*types.TypeName][]*shape
}

func newShapes(p *Package, inputs Inputs) *shapes {
	s := &shapes{pkg: p, inputs: inputs, producers: map[*types.TypeName][]*unit{}, ready: map[*types.TypeName][]*shape{}}
	for _, u := range p.graph.units {
		if spec, ok := u.Node.(*ast.ValueSpec); ok && spec.Values != nil && !u.inTest {
			s.addVariable(p.Info.Defs[spec.Names[0]])
		}
		if u.fn == nil || u.inTest || u.fn.Signature().Results().Len() == 0 {
			continue
		}
		if named := namedOf(u.fn.Signature().Results().At(0).Type()); named != nil {
			if recv := receiverType(u.fn); recv == nil || recv.Obj() != named.Obj() {
				s.producers[named.Obj()] = append(s.producers[named.Obj()], u)
			}
		}
	}
	return s
}

func (s *shapes) addVariable(obj types.Object) {
	if v, ok := obj.(*types.Var); ok && v.Exported() {
		if _, isPointer := v.Type().(*types.Pointer); isPointer && namedOf(v.Type()) != nil {
			of := namedOf(v.Type()).Obj()
			s.ready[of] = append(s.ready[of], &shape{kind: variable, typ: v.Type(), global: v})
		}
	}
}

// variables returns a few ready-made values of t, such as base64.StdEncoding.
func (s *shapes) variables(t *types.Named) []*shape {
	all := s.ready[t.Obj()]
	return all[:min(len(all), 2)]
}

// of returns the shape of t, or nil if an outsider can make no value of it.
func (s *shapes) of(t types.Type) *shape {
	if known := s.byType.At(t); known != nil && !hasSynonym(t) {
		return known.(*shape)
	}
	sh := &shape{typ: t, num: exact.NumOf(t, s.pkg.Sizes)}
	s.byType.Set(t, sh)
	if !s.fill(sh) {
		sh.kind, sh.parts = fixed, nil // for types in a cycle with it
		s.byType.Set(t, (*shape)(nil))
		return nil
	}
	return sh
}

// hasSynonym reports whether t can be spelt in two ways, as []byte and []uint8 can. A witness follows the declaration.
func hasSynonym(t types.Type) bool {
	if elem, ok := t.(interface{ Elem() types.Type }); ok {
		return hasSynonym(elem.Elem())
	}
	b, ok := t.(*types.Basic)
	return ok && (b.Kind() == types.Byte || b.Kind() == types.Rune)
}

func (s *shapes) fill(sh *shape) bool {
	if named := namedOf(sh.typ); named != nil && s.encapsulated(named) {
		for _, v := range s.variables(named) {
			if types.Identical(v.typ, sh.typ) {
				sh.parts = append(sh.parts, v)
			}
		}
		for _, c := range s.constructors(named) {
			if !c.failable() && types.Identical(c.args.typ, sh.typ) {
				sh.parts = append(sh.parts, c.args)
			}
		}
		if sh.parts != nil {
			sh.kind = choice
			return true
		}
		if s.inputs == Intended {
			return false
		}
	}
	if !s.nameable(sh.typ) {
		return false
	}
	if c := s.importedConstructor(sh.typ); c != nil {
		sh.kind, sh.parts = choice, []*shape{c.args}
		return true
	}
	return s.fillLiteral(sh)
}

// importedConstructor returns the NewT of another package that gives t, which is *T and has no exported fields.
func (s *shapes) importedConstructor(t types.Type) *callee {
	named := namedOf(t)
	if named == nil || !slices.Contains(s.pkg.Types.Imports(), named.Obj().Pkg()) {
		return nil
	}
	st, isStruct := named.Underlying().(*types.Struct)
	fn, ok := named.Obj().Pkg().Scope().Lookup("New" + named.Obj().Name()).(*types.Func)
	if !ok || !isStruct || slices.ContainsFunc(slices.Collect(st.Fields()), (*types.Var).Exported) {
		return nil
	}
	if results := fn.Signature().Results(); results.Len() != 1 || !types.Identical(results.At(0).Type(), t) || t == types.Type(named) {
		return nil
	}
	return s.callee(fn, nil)
}

// fillLiteral describes the values that can be written down.
func (s *shapes) fillLiteral(sh *shape) bool {
	has := func(kind kind, parts ...types.Type) {
		for _, t := range parts {
			sh.parts = append(sh.parts, s.of(t))
		}
		if sh.kind = kind; slices.Contains(sh.parts, nil) {
			sh.kind, sh.parts = fixed, nil
		}
	}
	switch t := sh.typ.Underlying().(type) {
	case *types.Basic:
		sh.kind = map[exact.Num]kind{
			exact.Signed: integer, exact.Unsigned: integer, exact.Float: float, exact.String: text, exact.Bool: boolean,
		}[sh.num.Class()]
	case *types.Slice:
		if types.Identical(t.Elem(), types.Typ[types.Byte]) {
			has(bytes)
		} else {
			has(list, t.Elem())
		}
	case *types.Array:
		if has(array, t.Elem()); t.Len() > maxArray {
			sh.kind, sh.parts = fixed, nil
		}
	case *types.Pointer:
		has(pointer, t.Elem())
	case *types.Map:
		if key := exact.NumOf(t.Key(), s.pkg.Sizes); key.IsInteger() || key == exact.String {
			has(mapping, t.Key(), t.Elem())
		}
	case *types.Signature:
		var results []types.Type
		for v := range t.Results().Variables() {
			results = append(results, v.Type())
		}
		if s.nameable(t) {
			has(function, results...)
		}
	case *types.Struct:
		s.fillStruct(sh, t)
	case *types.Interface:
		sh.kind, sh.parts = choice, s.implementations(t)
	}
	return true
}

const (
	maxArray   = 64
	maxFields  = 12
	maxChoices = 4
)

func (s *shapes) fillStruct(sh *shape, t *types.Struct) {
	sh.kind = structure
	named := namedOf(sh.typ)
	private := named != nil && !named.Obj().Exported() && s.inputs == Possible // so it is being made inside the package
	for i := range t.NumFields() {
		if f := t.Field(i); (f.Exported() || private && f.Name() != "_") && len(sh.parts) < maxFields {
			if part := s.of(f.Type()); part != nil {
				sh.parts, sh.fields = append(sh.parts, part), append(sh.fields, i)
			}
		}
	}
}

// encapsulated reports whether values of t are meant to come from the package's own functions.
func (s *shapes) encapsulated(t *types.Named) bool {
	st, ok := t.Underlying().(*types.Struct)
	if !ok || t.Obj().Pkg() != s.pkg.Types {
		return false
	}
	hidden := slices.ContainsFunc(slices.Collect(st.Fields()), func(f *types.Var) bool { return !f.Exported() })
	return hidden && s.producers[t.Obj()] != nil
}

// nameable reports whether the package can write t down.
func (s *shapes) nameable(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return t.Kind() != types.UnsafePointer && t.Kind() != types.Invalid
	case *types.Named:
		obj := t.Obj()
		if obj.Pkg() != nil && obj.Pkg() != s.pkg.Types && (!obj.Exported() || strings.Contains(obj.Pkg().Path(), "vendor/")) {
			return false
		}
		return !strings.HasPrefix(obj.Name(), "_Ctype") && !slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), s.unnameable)
	case *types.Map:
		return s.nameable(t.Key()) && s.nameable(t.Elem())
	case interface{ Elem() types.Type }:
		return s.nameable(t.Elem())
	case *types.Signature:
		vars := slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables())
		return !slices.ContainsFunc(vars, func(v *types.Var) bool { return s.unnameable(v.Type()) })
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(v *types.Var) bool { return v.Pkg() != s.pkg.Types || s.unnameable(v.Type()) })
	case *types.Interface:
		return true
	}
	return false
}

func (s *shapes) unnameable(t types.Type) bool { return !s.nameable(t) }

// implementations returns the shapes of a few types that implement an interface.
func (s *shapes) implementations(iface *types.Interface) (found []*shape) {
	if iface.Empty() {
		return []*shape{s.of(types.Typ[types.Int]), s.of(types.Typ[types.String]), s.of(byteSlice)}
	}
	add := func(sh *shape) {
		if sh != nil && len(found) < maxChoices {
			found = append(found, sh)
		}
	}
	// Readers and writers come from the library, if the package imports the code.
	for _, lib := range s.pkg.Types.Imports() {
		for _, name := range map[string][]string{"strings": {"NewReader"}, "bytes": {"NewReader", "NewBuffer"}}[lib.Path()] {
			fn, ok := lib.Scope().Lookup(name).(*types.Func)
			if ok && found == nil && types.Implements(fn.Signature().Results().At(0).Type(), iface) {
				add(s.callee(fn, nil).args)
			}
		}
	}
	if found != nil {
		return found
	}
	if !iface.Empty() && world.Reader.Methods.Implements(iface) && s.pkg.Types.Scope().Lookup("strings") == nil && s.pkg.Types.Path() != "strings" {
		return []*shape{{kind: reader, typ: iface, parts: []*shape{s.of(types.Typ[types.String])}}}
	}
	scope := s.pkg.Types.Scope()
	for _, name := range scope.Names() {
		obj, ok := scope.Lookup(name).(*types.TypeName)
		if !ok || !obj.Exported() || obj.IsAlias() || types.IsInterface(obj.Type()) || len(found) == maxChoices {
			continue
		}
		named, ok := obj.Type().(*types.Named)
		if u := s.pkg.graph.at(obj.Pos()); !ok || named.TypeParams() != nil || named.NumMethods() < iface.NumMethods() || u == nil || u.inTest {
			continue
		}
		if types.Implements(named, iface) {
			add(s.of(named))
		} else if ptr := types.NewPointer(named); types.Implements(ptr, iface) {
			add(s.of(ptr))
		}
	}
	return found
}
