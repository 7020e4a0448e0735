package instrument

// This file chooses and formats the values that a failure shows.

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A value is an operand as the user wrote it, and the code that formats it.
// With no name, the code gives a list of names and values.
type value struct{ name, code string }

const maxValues = 16

// message returns an expression for the text "a = 1, b = 2".
func message(values []value) string {
	var parts []string
	for i, v := range values {
		label := ""
		if i > 0 {
			label = ", "
		}
		if v.name != "" {
			label += v.name + " = "
		}
		parts = append(parts, strconv.Quote(label), v.code)
	}
	if parts == nil {
		return `""`
	}
	return strings.Join(parts, " + ")
}

func (p place) addValue(values []value, name, code string, t types.Type, risky bool) []value {
	shown := p.show(code, t)
	if shown == "" || len(values) >= maxValues || slices.ContainsFunc(slices.Concat(p.shown, values), func(v value) bool { return v.name == name }) {
		return values
	}
	if risky {
		shown = fmt.Sprintf("%s.Try(func() %[1]s.String { return %s })", support, shown)
	}
	return append(values, value{name, shown})
}

// addValues appends the variables, fields, elements, lengths and entry values in a part of c.
func (p place) addValues(values []value, c *annot.Cond, part *annot.Node) []value {
	var visit func(n, parent *annot.Node)
	visit = func(n, parent *annot.Node) {
		switch {
		case n == nil:
			return
		case n.Op == annot.ForAll:
			values = append(values, p.counterexample(c, n))
			return
		case n.Syntax == nil:
			for _, arg := range n.Args {
				visit(arg, parent)
			}
			return
		case isOperand(n, parent):
			code := p.code(c, n)
			values = p.addValue(values, n.Text, code, n.Type, n.Op == annot.Old || mayPanic(n))
			if parent.Op != annot.Binary || isStruct(n.Type) {
				for _, field := range p.fieldsOf(n.Type) {
					values = p.addValue(values, n.Text+"."+field.Name(), "("+code+")."+field.Name(), field.Type(), true)
				}
			}
		}
		if n.Op != annot.Old {
			for _, arg := range n.Args {
				visit(arg, n)
			}
		}
	}
	visit(part, part)
	return values
}

// isOperand reports whether n is worth showing. In p.x, p is not.
func isOperand(n, parent *annot.Node) bool {
	switch n.Op {
	case annot.Local, annot.Global, annot.Field, annot.Deref, annot.Index, annot.Lookup, annot.Len, annot.Cap:
		return parent == n || parent.Op != annot.Field
	}
	return n.Op == annot.Old
}

func isStruct(t types.Type) bool {
	_, ok := t.Underlying().(*types.Struct)
	return ok
}

// fieldsOf returns the fields that can be read through a struct or a pointer to one.
func (f *file) fieldsOf(t types.Type) []*types.Var {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	s, ok := t.Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	return slices.DeleteFunc(slices.Collect(s.Fields()), func(v *types.Var) bool { return v.Name() == "_" || !f.accessible(v) })
}

// show returns an expression for the text of code, or "" if values of type t are not shown.
func (p place) show(code string, t types.Type) string {
	call := func(fn string) string { return fmt.Sprintf("%s.%s(%s)", support, fn, code) }
	if fn := p.scalarFormat(t); fn != "" {
		return call(fn)
	}
	switch core := gotypes.Core(t).(type) {
	case *types.Slice:
		if fn := p.scalarFormat(core.Elem()); fn != "" {
			return fmt.Sprintf("%s.List(%s, %[1]s.%[3]s)", support, code, fn)
		}
		return call("Count")
	case *types.Map:
		return call("Entries")
	case *types.Pointer, *types.Chan, *types.Signature:
		if p.isPredeclared("nil", p.pos) {
			return fmt.Sprintf("%s.Nil(%s == nil)", support, code)
		}
	}
	if types.Identical(t, types.Universe.Lookup("error").Type()) {
		return call("Error")
	} else if types.IsInterface(t) {
		return call("Any")
	}
	return ""
}

// scalarFormat returns the function of rt that shows a number, boolean or string.
func (p place) scalarFormat(t types.Type) string {
	switch {
	case annot.AllAre(t, types.IsInteger):
		return "Int"
	case annot.AllAre(t, types.IsBoolean):
		return "Truth"
	case annot.AllAre(t, types.IsString):
		return "Text"
	case annot.AllAre(t, types.IsFloat) && !p.prog.Std:
		return "Float"
	case annot.AllAre(t, types.IsComplex) && !p.prog.Std:
		return "Complex"
	}
	return ""
}
