package instrument

// This file chooses and formats the values that a failure shows.

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A value is an operand as the user wrote it, and the code that formats it.
type value struct{ name, code string }

const maxValues = 16

// message returns an expression for the text "a = 1, b = 2".
func message(values []value) string {
	var parts []string
	for i, v := range values {
		label := v.name + " = "
		if i > 0 {
			label = ", " + label
		}
		parts = append(parts, strconv.Quote(label), v.code)
	}
	if parts == nil {
		return `""`
	}
	return strings.Join(parts, " + ")
}

// addValues appends c's variables, fields, elements, lengths and entry values.
func (p place) addValues(values []value, c *annot.Cond) []value {
	add := func(name, code string, t types.Type, risky bool) {
		shown := p.show(code, t)
		if shown == "" || len(values) == maxValues || slices.ContainsFunc(values, func(v value) bool { return v.name == name }) {
			return
		}
		if risky {
			shown = fmt.Sprintf("%s.Try(func() %[1]s.String { return %s })", support, shown)
		}
		values = append(values, value{name, shown})
	}
	ast.PreorderStack(c.Expr, nil, func(n ast.Node, stack []ast.Node) bool {
		e, ok := n.(ast.Expr)
		if !ok || !c.Info.Types[e].IsValue() || c.Info.Types[e].Value != nil {
			return false
		}
		var parent ast.Node
		if len(stack) > 0 {
			parent = stack[len(stack)-1]
		}
		call, _ := e.(*ast.CallExpr)
		isOld := c.Intrinsic(call) == "old"
		if !isOld && !isOperand(c, e, parent) {
			return true
		}
		name, code, t := source(c, e), p.code(c, e), c.Info.TypeOf(e)
		add(name, code, t, isOld || mayPanic(c, e))
		if _, compared := parent.(*ast.BinaryExpr); !compared || isStruct(t) {
			for _, field := range p.fieldsOf(t) {
				add(name+"."+field.Name(), "("+code+")."+field.Name(), field.Type(), true)
			}
		}
		return !isOld
	})
	return values
}

// isOperand reports whether e is worth showing. In p.x, p is not.
func isOperand(c *annot.Cond, e ast.Expr, parent ast.Node) bool {
	if sel, ok := parent.(*ast.SelectorExpr); ok && c.Info.Selections[sel] != nil && c.Info.Selections[sel].Kind() == types.FieldVal {
		return false
	}
	switch e := e.(type) {
	case *ast.SelectorExpr:
		_, isVar := c.Info.Uses[e.Sel].(*types.Var)
		return isVar
	case *ast.Ident:
		_, isVar := c.Info.Uses[e].(*types.Var)
		return isVar
	case *ast.IndexExpr:
		_, isFunc := c.Info.TypeOf(e).(*types.Signature)
		return !isFunc
	case *ast.StarExpr:
		return true
	case *ast.CallExpr:
		id, ok := e.Fun.(*ast.Ident)
		return ok && c.Info.Types[id].IsBuiltin() && (id.Name == "len" || id.Name == "cap")
	}
	return false
}

func isStruct(t types.Type) bool {
	_, ok := t.Underlying().(*types.Struct)
	return ok
}

// fieldsOf returns the fields that can be read through a struct or a pointer to one.
func (p place) fieldsOf(t types.Type) []*types.Var {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	s, ok := t.Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	return slices.DeleteFunc(slices.Collect(s.Fields()), func(v *types.Var) bool { return v.Name() == "_" || !p.accessible(v) })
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
