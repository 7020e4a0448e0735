package stdlib

// This file takes JSON apart, and makes examples of it for a type.

import (
	"encoding/json"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A jsonNode is a value in a valid message.
type jsonNode struct {
	from, to int        // its bytes
	parts    []jsonNode // of an array; of an object, its keys and values in turn
}

// parseJSON returns the value that starts at or after s[from].
func parseJSON(s string, from int) jsonNode {
	const separators = " \t\r\n,:"
	skip := func(at int) int { return len(s) - len(strings.TrimLeft(s[at:], separators)) }
	n := jsonNode{from: skip(from)}
	switch n.to = n.from + 1; s[n.from] {
	case '{', '[':
		for n.to = skip(n.to); s[n.to] != '}' && s[n.to] != ']'; n.to = skip(n.parts[len(n.parts)-1].to) {
			n.parts = append(n.parts, parseJSON(s, n.to))
		}
		n.to++
	case '"':
		for ; s[n.to] != '"'; n.to++ {
			if s[n.to] == '\\' {
				n.to++
			}
		}
		n.to++
	default:
		n.to = n.from + strings.IndexAny(s[n.from:]+" ", separators+"]}")
	}
	return n
}

func unquoteJSON(quoted string) (s string) {
	if !strings.ContainsFunc(quoted, func(r rune) bool { return r == '\\' || r > unicode.MaxASCII }) {
		return quoted[1 : len(quoted)-1]
	}
	_ = json.Unmarshal([]byte(quoted), &s) // it is valid
	return s
}

// A jsonField is a field of a struct that a key can name.
type jsonField struct {
	name   string
	path   []int // through embedded structs
	typ    types.Type
	quoted bool // it has the option "string"
}

// jsonFields returns the fields of s in order. It stops the run where two that are equally deep have one name.
func (m *Machine) jsonFields(s *types.Struct) []jsonField {
	if fields, ok := m.layouts[s]; ok {
		return fields
	}
	all := m.collectFields(s, nil)
	var fields []jsonField
	for i, f := range all {
		hidden := false
		for j, other := range all {
			if i != j && other.name == f.name {
				m.need(len(other.path) != len(f.path), "fields with one name in JSON")
				hidden = hidden || len(other.path) < len(f.path)
			}
		}
		if !hidden {
			fields = append(fields, f)
		}
	}
	m.layouts[s] = fields
	return fields
}

func (m *Machine) collectFields(s *types.Struct, path []int) (fields []jsonField) {
	const maxEmbedding = 5
	m.need(len(path) < maxEmbedding, "deep recursion")
	for i := range s.NumFields() {
		field, tag := s.Field(i), reflect.StructTag(s.Tag(i)).Get("json")
		name, options, _ := strings.Cut(tag, ",")
		m.need(!strings.ContainsAny(name, `"'\`+"`") && !exact.Hidden(pointee(field.Type())), "a field that JSON may treat specially")
		embedded, isStruct := pointee(field.Type()).Underlying().(*types.Struct)
		at := append(slices.Clip(path), i)
		switch {
		case tag == "-":
		case field.Embedded() && isStruct && name == "":
			m.need(field.Exported() || pointee(field.Type()) == field.Type(), "a field that JSON cannot set")
			fields = append(fields, m.collectFields(embedded, at)...)
		case field.Exported():
			if name == "" {
				name = field.Name()
			}
			fields = append(fields, jsonField{name, at, field.Type(), slices.Contains(strings.Split(options, ","), "string")})
		default:
			m.need(!field.Embedded() || !isStruct, "a field that JSON may treat specially")
		}
	}
	return fields
}

// pointee returns what t points to, or t if it is no pointer.
func pointee(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

// exampleJSON returns a value for type t, whose parts are filled in to the given depth.
func (m *Machine) exampleJSON(t types.Type, depth int) string {
	m.Charge(2)
	if t = pointee(t); m.Program().Type(t).Key == "time.Time" {
		return `"2001-02-03T04:05:06Z"`
	}
	within := func(open string, elem types.Type, close string) string {
		if depth == 0 {
			return open[:1] + close
		}
		return open + m.exampleJSON(elem, depth-1) + close
	}
	switch u := t.Underlying().(type) {
	case *types.Struct:
		var members []string
		for _, f := range m.jsonFields(u) {
			if depth > 0 && !f.quoted {
				members = append(members, strconv.Quote(f.name)+":"+m.exampleJSON(f.typ, depth-1))
			}
		}
		return "{" + strings.Join(members, ",") + "}"
	case *types.Map:
		return within(`{"1":`, u.Elem(), "}")
	case *types.Array:
		return within("[", u.Elem(), "]")
	case *types.Slice:
		if m.isByte(u.Elem()) {
			return `"AAAA"`
		}
		return within("[", u.Elem(), "]")
	case *types.Basic:
		if u.Info()&types.IsString != 0 {
			return `"a"`
		} else if u.Info()&types.IsBoolean != 0 {
			return "true"
		}
	}
	return "1"
}

func (m *Machine) num(t types.Type) exact.Num { return exact.NumOf(t, m.Program().Sizes) }

func (m *Machine) isByte(t types.Type) bool { return m.num(t) == exact.Unsigned|1 }
