package witness

// This file finds the functions and variables from which values come.

import (
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A callee is a function or method that an input calls.
type callee struct {
	fn       *types.Func // nil for a function that another call returns
	typeArgs []types.Type
	sig      *types.Signature
	args     *shape // of kind call
	name     string // in the program; set on first use

	// then is the call that can be made of the result, if that is a function or an interface with one method.
	then *shape
}

// failable reports whether the callee returns a value and an error.
func (c *callee) failable() bool { return c.sig.Results().Len() == 2 }

// callee describes a call of fn, or returns nil if its arguments cannot be made.
// Unless typeArgs is given, it chooses those of a generic function.
func (s *shapes) callee(fn *types.Func, typeArgs []types.Type) *callee {
	if c, ok := s.callees[fn]; ok {
		return c
	}
	c := &callee{fn: fn, sig: fn.Signature(), typeArgs: typeArgs}
	if params := c.sig.TypeParams(); params.Len() > 0 {
		if len(typeArgs) != params.Len() {
			c.typeArgs, _ = construct.TypeArgs(c.sig, params)
		}
		if len(c.typeArgs) == 0 {
			return nil
		}
		instance, err := types.Instantiate(nil, c.sig, c.typeArgs, true)
		if err != nil {
			return nil
		}
		c.sig = instance.(*types.Signature)
	}
	if !s.fillCall(c) {
		c = nil
	} else if c.sig.Results().Len() == 1 {
		c.then = s.callOf(c.args.typ)
	}
	if fn.Signature().TypeParams().Len() == 0 {
		s.callees[fn] = c
	}
	return c
}

func (s *shapes) fillCall(c *callee) bool {
	c.args = &shape{kind: call, callee: c}
	if c.sig.Results().Len() > 0 {
		c.args.typ = c.sig.Results().At(0).Type()
	}
	for v := range c.sig.Params().Variables() {
		c.args.parts = append(c.args.parts, s.of(v.Type()))
	}
	return !slices.Contains(c.args.parts, nil)
}

// callOf returns the shape of a call of a value of type t, or nil if there is no one way to call it.
func (s *shapes) callOf(t types.Type) *shape {
	c := new(callee)
	switch t := t.Underlying().(type) {
	case *types.Signature:
		c.sig = t
	case *types.Interface:
		if t.NumMethods() == 1 && t.Method(0).Exported() && t.Method(0).Signature().Params().Len() > 0 {
			c.fn, c.sig = t.Method(0), t.Method(0).Signature()
		}
	}
	if c.sig == nil || !s.fillCall(c) {
		return nil
	}
	return c.args
}

// producers lists those of a package, but for its tests'.
func (p *Package) producers(of *types.Package) []construct.Producer {
	found, ok := p.produced[of]
	if !ok {
		found = slices.DeleteFunc(construct.Producers(of), func(from construct.Producer) bool {
			u := p.graph.at(from.Pos())
			if _, isVar := from.Object.(*types.Var); isVar && isPlainStruct(from.Gives) {
				return true // such as image.ZR, which is only a name for a literal
			}
			return of == p.Types && (u == nil || u.inTest) || of != p.Types && from.IsMethod()
		})
		p.produced[of] = found
	}
	return found
}

// isPlainStruct reports whether t is a struct that has fields, all exported.
func isPlainStruct(t types.Type) bool {
	st, ok := t.Underlying().(*types.Struct)
	return ok && st.NumFields() > 0 && !slices.ContainsFunc(slices.Collect(st.Fields()), func(f *types.Var) bool { return !f.Exported() })
}

// needsConstructor reports whether a literal of the struct t goes past the way that its package has to make one.
func (s *shapes) needsConstructor(t *types.Named) bool {
	if t == nil {
		return false
	}
	makes := func(p construct.Producer) bool { return p.Makes(t) }
	isOpaque := t.Obj().Pkg() != s.pkg.Types && !isPlainStruct(t) && t.Underlying().(*types.Struct).NumFields() > 0
	if isOpaque || !t.Obj().Exported() || slices.ContainsFunc(s.pkg.producers(t.Obj().Pkg()), makes) {
		return true
	}
	return !isPlainStruct(t) && (slices.ContainsFunc(slices.Collect(t.Methods()), construct.IsInitialiser) || s.pkg.graph.isBuilt(t))
}

const maxChoices = 4

// makers returns the shapes of a few calls and variables whose type is t.
func (s *shapes) makers(t types.Type) []*shape {
	named := construct.Named(t)
	return s.among(named.Obj().Pkg(), named, func(p construct.Producer) bool { return p.Makes(named) },
		func(sh *shape) bool { return types.Identical(sh.typ, t) })
}

// among returns the shapes of a few producers of a package that are wanted and that fit. They are to give a t.
func (s *shapes) among(pkg *types.Package, t *types.Named, wanted func(construct.Producer) bool, fits func(*shape) bool) (found []*shape) {
	if pkg != s.pkg.Types && !(slices.Contains(s.pkg.Types.Imports(), pkg) && s.pkg.mayImport(pkg) && isRunnable(pkg)) {
		return nil
	}
	var typeArgs []types.Type
	if t != nil {
		typeArgs = slices.Collect(t.TypeArgs().Types())
	}
	limit := maxChoices
	if t != nil && strings.HasSuffix(t.Obj().Name(), "Option") {
		limit = 4 * maxChoices
	}
	for _, p := range s.pkg.producers(pkg) {
		mayName := p.Exported() || s.licence == inside && pkg == s.pkg.Types && strings.HasPrefix(p.Name(), "new")
		if len(found) == limit || p.IsMethod() && len(found) > 1 {
			break
		}
		if mayName && wanted(p) {
			if sh := s.produced(p, typeArgs); sh != nil && fits(sh) {
				found = append(found, sh)
			}
		}
	}
	return found
}

func isRunnable(pkg *types.Package) bool {
	return !library.Standard(pkg.Path()) || library.Interpreted(pkg.Path())
}

// produced returns the shape of a use of p, or nil.
func (s *shapes) produced(p construct.Producer, typeArgs []types.Type) *shape {
	fn, ok := p.Object.(*types.Func)
	if !ok {
		return &shape{kind: variable, typ: p.Gives, object: p.Object.(*types.Var)}
	}
	c := s.callee(fn, typeArgs)
	if c == nil {
		return nil
	}
	sh := *c.args
	sh.forged = !fn.Exported() // its callers may pass less than anything
	if recv := c.sig.Recv(); recv != nil {
		from := s.of(recv.Type())
		if from == nil || !construct.Named(recv.Type()).Obj().Exported() && from.kind != choice {
			return nil
		}
		sh.parts = append([]*shape{from}, sh.parts...)
	}
	return &sh
}

// implementations returns the shapes of a few values that an interface can hold.
func (s *shapes) implementations(t types.Type, iface *types.Interface) (found []*shape) {
	if iface.Empty() {
		target := &shape{kind: pointer, typ: types.NewPointer(iface), parts: []*shape{{typ: iface}}} // for a decoder to fill
		return []*shape{s.of(types.Typ[types.Int]), s.of(types.Typ[types.String]), target, s.of(types.NewSlice(types.Universe.Lookup("byte").Type()))}
	}
	named := construct.Named(t)
	implements := func(t types.Type) bool { return !isGeneric(t) && types.Implements(t, iface) }
	wanted := func(p construct.Producer) bool { return !p.IsMethod() && !p.Transforms(named) && implements(p.Gives) }
	always := func(*shape) bool { return true }
	found = s.among(s.pkg.Types, named, wanted, always)
	if named != nil && named.Obj().Pkg() != nil && named.Obj().Pkg() != s.pkg.Types {
		found = append(found, s.among(named.Obj().Pkg(), named, wanted, always)...)
	}
	scope := s.pkg.Types.Scope()
	for _, name := range scope.Names() {
		obj, ok := scope.Lookup(name).(*types.TypeName)
		if !ok || !obj.Exported() || len(found) >= maxChoices {
			continue
		}
		own, ok := obj.Type().(*types.Named)
		if u := s.pkg.graph.at(obj.Pos()); !ok || types.IsInterface(own) || own.NumMethods() < iface.NumMethods() || u == nil || u.inTest {
			continue
		}
		for _, t := range []types.Type{own, types.NewPointer(own)} {
			if !implements(t) {
				continue
			}
			if sh := s.of(t); sh != nil && sh.kind != choice { // or else it has makers
				found = append(found, sh)
			}
			break
		}
	}
	return found
}

func isGeneric(t types.Type) bool { return construct.Named(t).TypeParams().Len() > 0 }
