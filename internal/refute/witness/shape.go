package witness

// This file works out how a value of each type can be made.

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/program/construct"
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
	list       // parts[0] is the element
	array      // parts[0] is the element
	structure  // a literal, whose fields each plan chooses
	pointer    // parts[0] is the target
	mapping    // parts are the key and the value
	function   // parts are the results
	choice     // one of parts, or nil; boxed if the type is an interface
	call       // parts are the arguments of callee, after its receiver if it makes a value
	standIn    // a value of the library that leads outside; parts are its texts
	variable   // a variable of this package or another
	assignment // of parts[0] to a field of the receiver
	answer     // the text that the outside world gives for a question
)

// A shape describes the values that can be made of a type.
type shape struct {
	kind    kind
	typ     types.Type
	num     exact.Num
	parts   []*shape
	callee  *callee
	object  *types.Var // of a variable or an assignment
	standIn *world.StandIn
	forged  bool // the package means such values to be made in another way
	unset   bool // of a field that a literal cannot name
}

// A licence says which ways of making values are allowed.
type licence uint8

const (
	intended licence = iota // a type that has a constructor comes from there, if that can be called
	possible                // or from a literal of its exported fields
	inside                  // unexported names can be used too
	licences
)

type shapes struct {
	pkg     *Package
	licence licence
	byType  typeutil.Map // of *shape; nil if no value can be made
	callees map[*types.Func]*callee
	unset   typeutil.Map // of *shape, of kind fixed
}

// of returns the shape of t, or nil if no value of it can be made.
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
	sh.parts = s.standIns(sh.typ)
	if iface, ok := sh.typ.Underlying().(*types.Interface); ok && sh.parts == nil {
		sh.kind = choice // already, for types in a cycle with it
		sh.parts = s.implementations(sh.typ, iface)
	}
	if sh.parts != nil || sh.kind == choice {
		sh.kind = choice
		return true
	}
	if named := construct.Named(sh.typ); named != nil && isConstructed(named) {
		sh.kind = choice
		if sh.parts = s.makers(sh.typ); sh.parts != nil {
			if literal := s.literal(sh.typ); literal != nil && s.licence != intended {
				sh.parts = append(sh.parts, literal)
			}
			return true
		}
	}
	return s.fillLiteral(sh)
}

// isConstructed reports whether t is of a sort that functions make: a struct, or a function such as an option.
func isConstructed(t *types.Named) bool {
	switch t.Underlying().(type) {
	case *types.Struct, *types.Signature:
		return true
	}
	return false
}

// standIns returns the shapes of the library's values that can serve as a t.
func (s *shapes) standIns(t types.Type) (found []*shape) {
	if named := construct.Named(t); named != nil && named.Obj().Pkg() == s.pkg.Types && !types.IsInterface(named) {
		return nil // the package's own code makes it
	}
	for _, in := range world.StandInsFor(t) {
		texts := slices.Repeat([]*shape{s.of(types.Typ[types.String])}, len(in.Texts))
		found = append(found, &shape{kind: standIn, typ: t, standIn: in, parts: texts})
	}
	return found
}

// literal returns the shape of the values of t that can be written down, or nil.
func (s *shapes) literal(t types.Type) *shape {
	if sh := (&shape{typ: t, num: exact.NumOf(t, s.pkg.Sizes)}); s.fillLiteral(sh) {
		return sh
	}
	return nil
}

const maxArray = 64

var basicKinds = map[exact.Num]kind{
	exact.Signed: integer, exact.Unsigned: integer, exact.Float: float, exact.String: text, exact.Bool: boolean,
}

func (s *shapes) fillLiteral(sh *shape) bool {
	if !s.nameable(sh.typ) {
		return false
	}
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
		sh.kind = basicKinds[sh.num.Class()]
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
		if _, isStruct := t.Elem().Underlying().(*types.Struct); isStruct {
			sh.kind, sh.parts = pointer, []*shape{s.literal(t.Elem())}
		} else {
			has(pointer, t.Elem())
		}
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
		sh.kind, sh.forged = structure, s.needsConstructor(construct.Named(sh.typ))
	}
	return true
}

// field returns the shape of a field in a literal of sh, or nil if it is left out.
// One that cannot be set in a forged literal has a shape all the same, so that its zero can be traced.
func (s *shapes) field(sh *shape, f *types.Var) (part *shape) {
	mayName := f.Exported() || s.licence == inside && f.Pkg() == s.pkg.Types && f.Name() != "_"
	if mayName {
		part = s.of(f.Type())
	}
	if part != nil && part.kind == fixed && !s.nameable(f.Type()) {
		part = nil
	}
	if part == nil && sh.forged {
		if part, _ = s.unset.At(f.Type()).(*shape); part == nil {
			part = &shape{typ: f.Type(), unset: true}
			s.unset.Set(f.Type(), part)
		}
	}
	return part
}

// nameable reports whether the package can write t down.
func (s *shapes) nameable(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return t.Kind() != types.UnsafePointer && t.Kind() != types.Invalid
	case *types.Named:
		obj := t.Obj()
		if obj.Pkg() != nil && (obj.Parent() != obj.Pkg().Scope() || obj.Pkg() != s.pkg.Types && !(obj.Exported() && s.pkg.mayImport(obj.Pkg()))) {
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

// mayImport reports whether a test of the package can import other under its own name.
func (p *Package) mayImport(other *types.Package) bool {
	hidden := strings.Contains(other.Path(), "internal") && !slices.Contains(p.Types.Imports(), other)
	return !hidden && !strings.Contains(other.Path(), "vendor/") && p.Types.Scope().Lookup(other.Name()) == nil
}
