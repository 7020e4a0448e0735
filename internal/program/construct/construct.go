// Package construct says how an importer comes by the values of a type, and what it owes a function that it calls.
// The witness search and the fuzzer both build their arguments by these rules.
package construct

import (
	"cmp"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// ErrorType is the predeclared error.
var ErrorType = types.Universe.Lookup("error").Type()

// A Producer is a function, method or variable that gives a value of a named type, or a pointer to one.
type Producer struct {
	types.Object
	Gives types.Type
}

// Producers lists those of a package, exported or not. The likeliest come first: NewT, then
// variables, other functions and methods. A function may return an error after the value.
func Producers(pkg *types.Package) (found []Producer) {
	add := func(obj types.Object, gives types.Type) {
		if Named(gives) != nil {
			found = append(found, Producer{obj, gives})
		}
	}
	addFunc := func(fn *types.Func) {
		results := fn.Signature().Results()
		if results.Len() == 1 || results.Len() == 2 && results.At(1).Type() == ErrorType {
			add(fn, results.At(0).Type())
		}
	}
	for _, name := range pkg.Scope().Names() {
		switch obj := pkg.Scope().Lookup(name).(type) {
		case *types.Func:
			addFunc(obj)
		case *types.Var:
			add(obj, obj.Type())
		case *types.TypeName:
			if named, ok := obj.Type().(*types.Named); ok && named.TypeParams() == nil {
				for method := range named.Methods() {
					addFunc(method)
				}
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Producer) int { return cmp.Compare(a.rank(), b.rank()) })
	return found
}

func (p Producer) rank() int {
	switch _, isFunc := p.Object.(*types.Func); {
	case !isFunc:
		return 1
	case p.IsMethod():
		return 3
	case strings.HasPrefix(strings.ToLower(p.Name()), "new"):
		return 0
	}
	return 2
}

// IsMethod reports whether p needs a receiver.
func (p Producer) IsMethod() bool {
	fn, ok := p.Object.(*types.Func)
	return ok && fn.Signature().Recv() != nil
}

// Makes reports whether p gives a t or a *t, and does not need one to start from, as Clone does.
func (p Producer) Makes(t *types.Named) bool {
	return SameOrigin(Named(p.Gives), t) && !p.Transforms(t)
}

// Transforms reports whether p takes a t or a *t.
func (p Producer) Transforms(t *types.Named) bool {
	fn, ok := p.Object.(*types.Func)
	if !ok {
		return false
	}
	vars := slices.Collect(fn.Signature().Params().Variables())
	if recv := fn.Signature().Recv(); recv != nil {
		vars = append(vars, recv)
	}
	return slices.ContainsFunc(vars, func(v *types.Var) bool { return SameOrigin(Named(v.Type()), t) })
}

// Named returns the named type that t is or points to, or nil.
func Named(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// SameOrigin reports whether a and b are one type, or instances of one.
func SameOrigin(a, b *types.Named) bool { return a != nil && b != nil && a.Obj() == b.Obj() }

// IsInitialiser reports whether a method seems to be what makes a zero value usable.
func IsInitialiser(fn *types.Func) bool {
	return strings.HasPrefix(fn.Name(), "Init") || fn.Name() == "Reset" && fn.Signature().Params().Len() > 0
}

// typeArgs are tried in turn for each type parameter.
var typeArgs = []types.Type{
	types.Typ[types.Int], types.Typ[types.String], types.NewSlice(types.Typ[types.Int]), types.NewSlice(types.Universe.Lookup("byte").Type()),
	types.Typ[types.Uint], types.Typ[types.Float64], types.Typ[types.Uint8], types.Typ[types.Int64], types.Typ[types.Int32],
}

// TypeArgs returns arguments that satisfy the constraints of a generic type or signature.
func TypeArgs(generic types.Type, params *types.TypeParamList) ([]types.Type, bool) {
	const maxParams = 3
	if params.Len() == 0 || params.Len() > maxParams {
		return nil, params.Len() == 0
	}
	args := make([]types.Type, params.Len())
	var choose func(i int) bool
	choose = func(i int) bool {
		if i == len(args) {
			_, err := types.Instantiate(nil, generic, slices.Clone(args), true)
			return err == nil
		}
		return slices.ContainsFunc(typeArgs, func(t types.Type) bool {
			args[i] = t
			return choose(i + 1)
		})
	}
	return args, choose(0)
}

// Instance returns some instance of a type that may be generic, or nil.
func Instance(t types.Type, params *types.TypeParamList) types.Type {
	args, ok := TypeArgs(t, params)
	if !ok {
		return nil
	}
	if args != nil {
		t, _ = types.Instantiate(nil, t, args, false)
	}
	return t
}

// Rejects reports whether a function can turn its input down, with an error or a bool.
func Rejects(sig *types.Signature) bool {
	if sig.Results().Len() == 0 {
		return false
	}
	last := sig.Results().At(sig.Results().Len() - 1).Type()
	return types.Identical(last, types.Typ[types.Bool]) || types.IsInterface(last) && types.AssignableTo(last, ErrorType)
}

var (
	demands  = regexp.MustCompile(`(?i)\b(panics?|must|assumes?|assumed|requires|undefined)\b`)
	promises = regexp.MustCompile(`(?i)(\bnot|n't|\bnever|\bwithout|\binstead of)\s+(\w+\s+)?panic\w*`)
)

// StatesPrecondition reports whether a doc comment demands something of callers: "It panics if n < 0", "b must not be empty".
func StatesPrecondition(doc string) bool {
	return demands.MatchString(promises.ReplaceAllString(doc, ""))
}
