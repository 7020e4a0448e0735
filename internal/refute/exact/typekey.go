package exact

// This file gives each type a key: a text that is equal for identical types, in whichever package it is made.
//
//	map[string][]*list.Element   map(string,[]*container/list.Element)
//	struct{ X int; y [2]T }      struct(X(int),example.com/p.y([2]?0))
//
// A type parameter is a question mark and its index, so instantiation is a substitution in the text.
// The punctuation that keys use cannot occur in an import path.

import (
	"encoding/hex"
	"go/types"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

const (
	noKey       = "%" // stands in the key of a type that cannot be spelled
	embeddedTag = "!" // follows the name of an embedded field
	fieldTag    = "=" // comes between a field's name and its tag, which is in hexadecimal
	maxKeyDepth = 12  // an interface may contain itself without a name
)

// term returns head(args), or head if there are none.
func term(head string, args ...string) string {
	if len(args) == 0 {
		return head
	}
	return head + "(" + strings.Join(args, ",") + ")"
}

// splitTerm undoes term.
func splitTerm(key string) (head string, args []string) {
	head, rest, ok := strings.Cut(key, "(")
	if !ok {
		return head, nil
	}
	return head, splitList(strings.TrimSuffix(rest, ")"))
}

// splitList splits a list of keys at its commas.
func splitList(list string) (keys []string) {
	depth, start := 0, 0
	for i := range len(list) {
		switch list[i] {
		case '(':
			depth++
		case ')':
			depth--
		case ',':
			if depth == 0 {
				keys, start = append(keys, list[start:i]), i+1
			}
		}
	}
	return append(keys, list[start:])
}

// parameters returns the keys of the first n type parameters.
func parameters(n int) (keys []string) {
	for i := range n {
		keys = append(keys, "?"+strconv.Itoa(i))
	}
	return keys
}

// substitute replaces the type parameters in a key, or in the name of a function's instance.
func substitute(text string, args []string) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, "?")
		if out.WriteString(before); !found {
			return out.String()
		}
		text = strings.TrimLeft(after, "0123456789")
		if i, _ := strconv.Atoi(after[:len(after)-len(text)]); i < len(args) {
			out.WriteString(args[i])
		} else {
			out.WriteString(noKey)
		}
	}
}

// namesIn calls visit for each declared type that a key mentions. It may pass a field's or method's name too.
func namesIn(key string, visit func(name string)) {
	for word := range strings.FieldsFuncSeq(key, func(r rune) bool { return strings.ContainsRune("()[]*,", r) }) {
		if strings.Contains(word, ".") {
			visit(word)
		}
	}
}

var chanHeads = [...]string{types.SendRecv: "chan", types.SendOnly: "chan<-", types.RecvOnly: "<-chan"}

func (p *Program) key(t types.Type) string { return p.keyAt(t, 0) }

func (p *Program) keys(list []types.Type) (keys []string) {
	for _, t := range list {
		keys = append(keys, p.key(t))
	}
	return keys
}

func (p *Program) keyAt(t types.Type, depth int) string {
	if key, ok := p.keyOf[t]; ok {
		return key
	}
	if depth > maxKeyDepth {
		return noKey
	}
	key := p.spell(types.Unalias(t), func(part types.Type) string { return p.keyAt(part, depth+1) })
	p.keyOf[t] = key
	return key
}

// spell returns the key of t, given a way to find those of its parts.
func (p *Program) spell(t types.Type, key func(types.Type) string) string {
	var parts []string
	switch t := t.(type) {
	case *types.Basic:
		return types.TypeString(types.Typ[types.Default(t).(*types.Basic).Kind()], nil)
	case *types.TypeParam:
		return "?" + strconv.Itoa(t.Index())
	case *types.Pointer:
		return "*" + key(t.Elem())
	case *types.Slice:
		return "[]" + key(t.Elem())
	case *types.Array:
		return "[" + strconv.FormatInt(t.Len(), 10) + "]" + key(t.Elem())
	case *types.Map:
		return term("map", key(t.Key()), key(t.Elem()))
	case *types.Chan:
		return term(chanHeads[t.Dir()], key(t.Elem()))
	case *types.Signature:
		list := func(head string, vars *types.Tuple) string {
			var keys []string
			for v := range vars.Variables() {
				keys = append(keys, key(v.Type()))
			}
			return term(head, keys...)
		}
		if t.Variadic() {
			return term("func", list("variadic", t.Params()), list("out", t.Results()))
		}
		return term("func", list("in", t.Params()), list("out", t.Results()))
	case *types.Struct:
		for i := range t.NumFields() {
			parts = append(parts, term(fieldHead(t, i), key(t.Field(i).Type())))
		}
		return term("struct", parts...)
	case *types.Interface:
		for method := range t.Methods() {
			parts = append(parts, term(method.Id(), key(method.Type())))
		}
		return term("interface", parts...)
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			parts = append(parts, key(arg))
		}
		// A type that is declared in a generic function differs between that function's instances.
		if outer := outerParameters(t.Obj()); outer > 0 && parts != nil {
			return noKey
		} else if outer > 0 {
			parts = parameters(outer)
		}
		return term(p.typeName(t.Obj()), parts...)
	}
	return noKey
}

func fieldHead(s *types.Struct, i int) string {
	head := s.Field(i).Id()
	if s.Field(i).Embedded() {
		head += embeddedTag
	}
	if tag := s.Tag(i); tag != "" {
		head += fieldTag + hex.EncodeToString([]byte(tag))
	}
	return head
}

func isLocal(obj types.Object) bool {
	return obj.Pkg() != nil && obj.Pkg().Scope().Lookup(obj.Name()) != obj
}

// outerParameters returns the number of type parameters of the function that declares obj, if one does.
func outerParameters(obj *types.TypeName) (n int) {
	if !isLocal(obj) {
		return 0
	}
	for scope := obj.Parent(); scope != nil && scope != obj.Pkg().Scope(); scope = scope.Parent() {
		for _, name := range scope.Names() {
			if other, ok := scope.Lookup(name).(*types.TypeName); ok && gotypes.IsTypeParam(other.Type()) {
				n = max(n, types.Unalias(other.Type()).(*types.TypeParam).Index()+1)
			}
		}
	}
	return n
}

// typeName returns the name under which a declared type is described to importers.
func (p *Program) typeName(obj *types.TypeName) string {
	if obj.Pkg() == nil {
		return obj.Name()
	}
	name := obj.Pkg().Path() + "." + obj.Name()
	if isLocal(obj) {
		// Types that are declared in different functions may have one name.
		for name += "#"; p.declared[name] != nil && p.declared[name] != obj; {
			name += "#"
		}
	}
	if obj.Pkg() == p.pkg.Pkg || isLocal(obj) {
		p.declared[name] = obj
	}
	return name
}
