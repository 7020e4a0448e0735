package exact

// This file turns keys back into types, and answers what a run asks about them.

import (
	"encoding/hex"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/spec/library"
)

// A Type is a type that code needs at run time, such as that of the value in an
// interface. A Program has one for each key, so identical types are equal pointers.
type Type struct {
	Key string

	prog    *Program
	typ     types.Type // made when first wanted
	methods map[string]*Method
}

// Type returns the Type of t.
func (p *Program) Type(t types.Type) *Type {
	desc := p.TypeFor(p.key(t))
	if desc.typ == nil && !strings.Contains(desc.Key, "?") {
		desc.typ = t
	}
	return desc
}

// TypeFor returns the Type that has the given key, such as "*strings.Reader".
func (p *Program) TypeFor(key string) *Type {
	t := p.types[key]
	if t == nil {
		t = &Type{Key: key, prog: p}
		p.types[key] = t
	}
	return t
}

// Go returns t as go/types has it. If a declared type is in neither the
// export data nor the facts that the package sees, it is [Hidden].
func (t *Type) Go() types.Type {
	if t.typ == nil {
		t.typ = t.prog.parse(t)
	}
	return t.typ
}

// Hidden reports whether nothing is known of t but its name.
func Hidden(t types.Type) bool { return t.Underlying() == types.Typ[types.Invalid] }

func (p *Program) parse(t *Type) types.Type {
	part := func(key string) types.Type { return p.TypeFor(key).Go() }
	if elem, ok := strings.CutPrefix(t.Key, "*"); ok {
		return types.NewPointer(part(elem))
	}
	if rest, ok := strings.CutPrefix(t.Key, "["); ok {
		size, elem, _ := strings.Cut(rest, "]")
		if n, err := strconv.ParseInt(size, 10, 64); err == nil {
			return types.NewArray(part(elem), n)
		}
		return types.NewSlice(part(elem))
	}
	head, args := splitTerm(t.Key)
	switch head {
	case "map":
		return types.NewMap(part(args[0]), part(args[1]))
	case chanHeads[0], chanHeads[1], chanHeads[2]:
		return types.NewChan(types.ChanDir(slices.Index(chanHeads[:], head)), part(args[0]))
	case "func":
		return p.parseSignature(nil, t.Key)
	case "struct":
		return p.parseStruct(args)
	case "interface":
		var methods []*types.Func
		for _, method := range args {
			id, sig := splitTerm(method)
			pkg, name := p.splitName(id)
			methods = append(methods, types.NewFunc(token.NoPos, pkg, name, p.parseSignature(nil, sig[0])))
		}
		return types.NewInterfaceType(methods, nil).Complete()
	case "unsafe.Pointer":
		return types.Typ[types.UnsafePointer]
	}
	if obj := types.Universe.Lookup(head); obj != nil {
		return obj.Type()
	}
	return p.parseNamed(t, head, args)
}

func (p *Program) parseSignature(recv *types.Var, key string) *types.Signature {
	_, lists := splitTerm(key)
	tuple := func(list string) *types.Tuple {
		_, keys := splitTerm(list)
		var vars []*types.Var
		for _, key := range keys {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", p.TypeFor(key).Go()))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(recv, nil, nil, tuple(lists[0]), tuple(lists[1]), strings.HasPrefix(lists[0], "variadic"))
}

func (p *Program) parseStruct(keys []string) types.Type {
	var fields []*types.Var
	var tags []string
	for _, key := range keys {
		head, typ := splitTerm(key)
		head, hexTag, _ := strings.Cut(head, fieldTag)
		id, embedded := strings.CutSuffix(head, embeddedTag)
		pkg, name := p.splitName(id)
		tag, _ := hex.DecodeString(hexTag) // fieldHead wrote it
		fields, tags = append(fields, types.NewField(token.NoPos, pkg, name, p.TypeFor(typ[0]).Go(), embedded)), append(tags, string(tag))
	}
	return types.NewStruct(fields, tags)
}

// parseNamed finds a declared type in export data, or else builds it from its declaration.
func (p *Program) parseNamed(t *Type, head string, args []string) types.Type {
	pkg, name := p.splitName(head)
	if pkg != nil {
		if obj, ok := pkg.Scope().Lookup(name).(*types.TypeName); ok {
			if args == nil {
				return obj.Type()
			}
			var typeArgs []types.Type
			for _, arg := range args {
				typeArgs = append(typeArgs, p.TypeFor(arg).Go())
			}
			if instance, err := types.Instantiate(nil, obj.Type(), typeArgs, false); err == nil {
				return instance
			}
		}
	}
	named := types.NewNamed(types.NewTypeName(token.NoPos, pkg, strings.TrimRight(name, "#"), nil), types.Typ[types.Invalid], nil)
	t.typ, p.keyOf[named] = named, t.Key // before its parts, which may lead back to it
	decl := p.declaration(head)
	if decl == nil {
		return named
	}
	named.SetUnderlying(p.TypeFor(substitute(decl.underlying, args)).Go().Underlying())
	for _, method := range decl.methods {
		var recv types.Type = named
		if method.onPointer {
			recv = types.NewPointer(named)
		}
		sig := p.parseSignature(types.NewParam(token.NoPos, pkg, "", recv), substitute(method.signature, args))
		named.AddMethod(types.NewFunc(token.NoPos, pkg, method.name, sig))
	}
	return named
}

// splitName splits path.name. The package is nil if there is no path, and empty if it is out of sight.
func (p *Program) splitName(qualified string) (*types.Package, string) {
	dot := strings.LastIndex(qualified, ".")
	if dot < 0 {
		return nil, qualified
	}
	if p.packages == nil {
		p.packages = map[string]*types.Package{}
		p.addPackage(p.pkg.Pkg)
	}
	path := qualified[:dot]
	if p.packages[path] == nil {
		p.packages[path] = types.NewPackage(path, path[strings.LastIndex(path, "/")+1:])
	}
	return p.packages[path], qualified[dot+1:]
}

func (p *Program) addPackage(pkg *types.Package) {
	if p.packages[pkg.Path()] == nil {
		p.packages[pkg.Path()] = pkg
		for _, imported := range pkg.Imports() {
			p.addPackage(imported)
		}
	}
}

// A declaration describes a declared type by keys, in which its type parameters are free.
type declaration struct {
	underlying string
	methods    []methodDeclaration
}

type methodDeclaration struct {
	name, signature string
	onPointer       bool
}

// declaration returns that of the named type, or nil.
func (p *Program) declaration(name string) *declaration {
	obj := p.declared[name]
	if obj == nil {
		if s := p.imports.find(typeSymbol + name); s != nil {
			return decodeDeclaration(s.data)
		}
		return nil
	}
	decl := &declaration{underlying: p.key(obj.Type().Underlying())}
	for method := range obj.Type().(*types.Named).Methods() {
		_, onPointer := types.Unalias(method.Signature().Recv().Type()).(*types.Pointer)
		decl.methods = append(decl.methods, methodDeclaration{method.Name(), p.key(method.Type()), onPointer})
	}
	return decl
}

// IsInterface reports whether t is an interface type, and whether that could be decided.
func (t *Type) IsInterface() (is, decided bool) { return types.IsInterface(t.Go()), !Hidden(t.Go()) }

// Implements reports whether t implements the interface u, and whether that could be decided.
func (t *Type) Implements(u *Type) (implements, decided bool) {
	iface := u.Go().Underlying().(*types.Interface)
	if iface.Empty() {
		return true, true
	}
	if t.HasHiddenMethods() {
		missing := func(method *types.Func) bool { m := t.Method(method.Id()); return m == nil || m.guessed }
		if slices.ContainsFunc(slices.Collect(iface.Methods()), missing) {
			return false, false
		}
	}
	missing, _ := types.MissingMethod(t.Go(), iface, true)
	return missing == nil, true
}

// HasHiddenMethods reports whether t, or a type that it embeds, is hidden.
func (t *Type) HasHiddenMethods() bool {
	seen := map[types.Type]bool{}
	var hides func(types.Type) bool
	hides = func(typ types.Type) bool {
		if typ, _ = deref(typ); seen[typ] {
			return false
		}
		seen[typ] = true
		if s, ok := typ.Underlying().(*types.Struct); ok {
			return slices.ContainsFunc(slices.Collect(s.Fields()), func(f *types.Var) bool { return f.Embedded() && hides(f.Type()) })
		}
		return Hidden(typ)
	}
	return hides(t.Go())
}

func deref(t types.Type) (_ types.Type, isPointer bool) {
	if p, ok := types.Unalias(t).(*types.Pointer); ok {
		return p.Elem(), true
	}
	return t, false
}

// Comparable reports whether == on two values of type t surely does not panic for their type's sake.
func (t *Type) Comparable() bool { return types.Comparable(t.Go()) && !contains(t.Go(), Hidden) }

// HasEmptyPointer reports whether a value of type t may hold a pointer to a variable
// of size zero. Go leaves open whether two such pointers are equal.
func (t *Type) HasEmptyPointer() bool { return hasEmptyPointer(t.Go()) }

func hasEmptyPointer(t types.Type) bool {
	return contains(t, func(part types.Type) bool {
		p, ok := part.Underlying().(*types.Pointer)
		return ok && mayBeEmpty(p.Elem())
	})
}

// contains reports whether test holds of t, or of a field or an element that is stored within it.
func contains(t types.Type, test func(types.Type) bool) bool {
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for field := range u.Fields() {
			if contains(field.Type(), test) {
				return true
			}
		}
		return false
	case *types.Array:
		return contains(u.Elem(), test)
	}
	return test(t)
}

func mayBeEmpty(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for field := range u.Fields() {
			if !mayBeEmpty(field.Type()) {
				return false
			}
		}
		return true
	case *types.Array:
		return u.Len() == 0 || mayBeEmpty(u.Elem())
	}
	_, isParam := types.Unalias(t).(*types.TypeParam)
	return isParam
}

// A Method says how to call a method of the value in an interface.
type Method struct {
	// Func names the function. It is empty if Path ends at an interface, which has the method.
	Func string

	// Path leads from the value, through embedded fields, to the receiver.
	Path []Step

	// Pointer says that the value is a pointer, and OnPointer that the receiver is.
	Pointer, OnPointer bool

	guessed bool // the type is hidden, and may have no such function
}

// A Step selects an embedded field.
type Step struct {
	Field, Of int
	Pointer   bool // the field is one
}

// Method returns a method of t, or nil if it has none by that [types.Id].
func (t *Type) Method(id string) *Method {
	m, ok := t.methods[id]
	if !ok {
		if t.methods == nil {
			t.methods = map[string]*Method{}
		}
		m = t.findMethod(id)
		t.methods[id] = m
	}
	return m
}

func (t *Type) findMethod(id string) *Method {
	p := t.prog
	pkg, name := p.splitName(id)
	holder, pointer := deref(t.Go())
	m := &Method{Pointer: pointer}
	if Hidden(holder) {
		m.Func, m.OnPointer, m.guessed = methodName(p.key(holder), pointer, name), pointer, true
		return m
	}
	obj, path, _ := types.LookupFieldOrMethod(t.Go(), false, pkg, name)
	fn, ok := obj.(*types.Func)
	if !ok {
		return nil
	}
	for _, i := range path[:len(path)-1] {
		s := holder.Underlying().(*types.Struct)
		holder, pointer = deref(s.Field(i).Type())
		m.Path = append(m.Path, Step{i, s.NumFields(), pointer})
	}
	if types.IsInterface(holder) {
		return m
	}
	_, m.OnPointer = deref(fn.Signature().Recv().Type())
	m.Func = methodName(p.key(holder), m.OnPointer, name)
	if fn.Pkg() == p.pkg.Pkg {
		p.Name(fn, nil) // so that Func can find its body
	}
	return m
}

// MethodIDs returns the [types.Id] of each method of t that is not hidden.
func (t *Type) MethodIDs() (ids []string) {
	for sel := range types.NewMethodSet(t.Go()).Methods() {
		ids = append(ids, sel.Obj().Id())
	}
	return ids
}

// DeclaredParts returns a pointer to each declared type, outside the standard library, that
// t leads to by exported fields, elements and pointers. It leaves out those in seen, and adds the rest.
func (t *Type) DeclaredParts(seen map[*Type]bool) (parts []*Type) {
	var walk func(types.Type)
	walk = func(typ types.Type) {
		if named, ok := types.Unalias(typ).(*types.Named); ok {
			pointer := t.prog.Type(types.NewPointer(named))
			if seen[pointer] || named.Obj().Pkg() == nil || library.Standard(named.Obj().Pkg().Path()) {
				return
			}
			seen[pointer], parts = true, append(parts, pointer)
		}
		switch u := typ.Underlying().(type) {
		case *types.Struct:
			for field := range u.Fields() {
				if field.Exported() || field.Embedded() {
					walk(field.Type())
				}
			}
		case *types.Map:
			walk(u.Key())
			walk(u.Elem())
		case interface{ Elem() types.Type }:
			walk(u.Elem())
		}
	}
	walk(t.Go())
	return parts
}

// methodName returns the name of a method of the declared type that has the given key.
func methodName(key string, onPointer bool, name string) string {
	head, args := splitTerm(key)
	if onPointer {
		head = "*" + head
	}
	return instanceName("("+head+")."+name, args)
}
