package witness

// This file finds the functions and methods that an input may call.

import (
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A callee is a function or method that an input calls.
type callee struct {
	fn       *types.Func
	typeArgs []types.Type
	sig      *types.Signature
	args     *shape // of kind call
	then     *shape // of kind call: the arguments of the function that it returns, if it does
	name     string // in the program; set on first use
}

// failable reports whether the callee returns a value and an error.
func (c *callee) failable() bool { return c.sig.Results().Len() == 2 }

// An origin is a way to get a receiver, with the methods that it then offers.
type origin struct {
	*shape
	methods []*callee
}

func (o *origin) method(name string) *callee {
	if i := slices.IndexFunc(o.methods, func(c *callee) bool { return c.fn.Name() == name }); i >= 0 {
		return o.methods[i]
	}
	return nil
}

// callee describes a call of fn, or returns nil if its arguments cannot be made.
// Unless typeArgs is given, it chooses those of a generic function.
func (s *shapes) callee(fn *types.Func, typeArgs []types.Type) *callee {
	c := &callee{fn: fn, sig: fn.Signature(), typeArgs: typeArgs}
	if params := c.sig.TypeParams(); params.Len() > 0 {
		if len(typeArgs) != params.Len() {
			c.typeArgs, _ = chooseTypeArgs(c.sig, params)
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
	if c.args = s.arguments(c.sig); c.args == nil {
		return nil
	}
	c.args.callee = c
	if c.sig.Results().Len() > 0 {
		c.args.typ = c.sig.Results().At(0).Type()
		if returned, ok := c.args.typ.Underlying().(*types.Signature); ok && c.sig.Results().Len() == 1 && !returned.Variadic() {
			c.then = s.arguments(returned)
		}
	}
	return c
}

func (s *shapes) arguments(sig *types.Signature) *shape {
	args := &shape{kind: call}
	for v := range sig.Params().Variables() {
		part := s.of(v.Type())
		if part == nil {
			return nil
		}
		args.parts = append(args.parts, part)
	}
	return args
}

// constructors returns the exported functions that return t or a pointer to it, perhaps with an error.
func (s *shapes) constructors(t *types.Named) []*callee {
	return s.constructorsAmong(s.producers[t.Obj()], slices.Collect(t.TypeArgs().Types()))
}

func (s *shapes) constructorsAmong(units []*unit, typeArgs []types.Type) (found []*callee) {
	// Those that are called New come first.
	for _, isNew := range []bool{true, false} {
		for _, u := range units {
			if u.fn == nil || u.inTest || !u.fn.Exported() || strings.HasPrefix(u.fn.Name(), "New") != isNew || len(found) == maxChoices {
				continue
			}
			sig := u.fn.Signature()
			n := sig.Results().Len()
			if sig.Recv() != nil || n != 1 && (n != 2 || sig.Results().At(1).Type() != types.Universe.Lookup("error").Type()) {
				continue
			}
			if c := s.callee(u.fn, typeArgs); c != nil {
				found = append(found, c)
			}
		}
	}
	return found
}

// origins returns the ways to get a receiver of type t. If inside is set, unexported names may be used.
func (s *shapes) origins(t *types.Named, inside bool) (found []*origin) {
	if known := s.byRecv.At(t); known != nil && !inside {
		return known.([]*origin)
	}
	add := func(sh *shape) {
		if sh != nil {
			found = append(found, &origin{sh, s.methods(t, sh.typ, inside)})
		}
	}
	for _, v := range s.variables(t) {
		if types.Identical(namedOf(v.typ), t) {
			add(v)
		}
	}
	made := s.constructors(t)
	if u := s.pkg.graph.at(t.Obj().Pos()); made == nil && u != nil && !t.Obj().Exported() {
		// A function that mentions t and returns an interface may be returning a t.
		made = s.constructorsAmong(slices.DeleteFunc(slices.Clone(u.users), func(user *unit) bool {
			return user.fn == nil || user.fn.Signature().Results().Len() == 0 || !offers(user.fn.Signature().Results().At(0).Type(), t)
		}), nil)
	}
	for _, c := range made {
		if named := namedOf(c.args.typ); types.IsInterface(c.args.typ) || types.Identical(named, t) {
			add(c.args)
		}
	}
	if (t.Obj().Exported() || inside) && (s.inputs == Possible || !s.encapsulated(t)) {
		if literal := (&shape{typ: t, num: exact.NumOf(t, s.pkg.Sizes)}); s.fillLiteral(literal) {
			add(literal)
		}
	}
	if !inside {
		s.byRecv.Set(t, found)
	}
	return found
}

func offers(result types.Type, t *types.Named) bool {
	iface, ok := result.Underlying().(*types.Interface)
	return ok && !iface.Empty() && t.TypeArgs() == nil && types.Implements(types.NewPointer(t), iface)
}

// methods returns the methods of t that can be called on a value of type via.
func (s *shapes) methods(t *types.Named, via types.Type, inside bool) (found []*callee) {
	for fn := range t.Methods() {
		if iface, ok := via.Underlying().(*types.Interface); ok {
			if obj, _, _ := types.LookupFieldOrMethod(iface, false, fn.Pkg(), fn.Name()); obj == nil {
				continue
			}
		}
		if u := s.pkg.graph.at(fn.Pos()); u == nil || u.inTest || !fn.Exported() && (!inside || u.users != nil && !s.pkg.Open[fn.Origin()]) {
			continue
		}
		if c := s.callee(fn, slices.Collect(t.TypeArgs().Types())); c != nil {
			found = append(found, c)
		}
	}
	return found
}
