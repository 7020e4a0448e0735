package stdlib

// This file models package fmt's printing.
//
// The real package reads the format. Each operand that is not of a basic type is
// given to it as a Formatter, which walks the value as fmt would, and so calls the
// same Error and String methods in the same order.

import (
	"cmp"
	"fmt"
	"go/types"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A style is the way in which a function of package fmt lays out its operands. It is the end of that function's name.
type style string

const (
	spaced    style = ""
	formatted style = "f"
	oneLine   style = "ln"
)

var styles = []style{spaced, formatted, oneLine}

func init() {
	for _, s := range styles {
		defineLenient("fmt", "Sprint"+string(s), func(m *Machine, args []Value) Value { return m.sprint(s, args) })
		defineLenient("fmt", "Fprint"+string(s), func(m *Machine, args []Value) Value { return m.writeText(args[0], m.sprint(s, args[1:])) })
		defineLenient("fmt", "Print"+string(s), func(m *Machine, args []Value) Value {
			return m.writeText(m.box(fileType, m.Variable("os.Stdout")), m.sprint(s, args))
		})
		define("fmt", "Append"+string(s), func(m *Machine, args []Value) Value {
			more := m.sprint(s, args[1:])
			m.known(more)
			return m.Append(args[0], more)
		})
	}
	defineLenient("fmt", "Errorf", (*Machine).errorf)
}

// writeText writes a string, which may be unknown, to an io.Writer.
func (m *Machine) writeText(w, s Value) Value {
	if !s.IsUnknown() {
		s = m.ToBytes(s)
	}
	return m.Invoke(w, "Write", s)
}

// A printer is one call of a function of package fmt.
type printer struct {
	*Machine
	hasWidths, wraps bool // the format has * or %w
	inexact          bool // the text is not known
	unwind           any  // what ended the run inside fmt, which would recover from it
}

// sprint returns what fmt prints for args: the format if the style has one, and the slice of operands.
func (m *Machine) sprint(s style, args []Value) Value {
	p := &printer{Machine: m}
	if s == formatted {
		return p.result(fmt.Sprintf(p.format(args[0]), p.operands(args[1])...))
	}
	operands := p.operands(args[0])
	if s == oneLine {
		return p.result(fmt.Sprintln(operands...))
	}
	// Sprint puts a space between two operands unless one is a string.
	var out []byte
	wasString := true
	for i, operand := range operands {
		typ, _ := args[0].Cells()[i].Unbox()
		isString := typ != nil && exact.NumOf(typ.Go(), m.Program().Sizes) == exact.String
		if !isString && !wasString {
			out = append(out, ' ')
		}
		out, wasString = fmt.Append(out, operand), isString
	}
	return p.result(string(out))
}

func (m *Machine) errorf(args []Value) Value {
	p := &printer{Machine: m}
	err := fmt.Errorf(p.format(args[0]), p.operands(args[1])...)
	message := p.result(err.Error())
	value := func(wrapped error) Value {
		o, ok := wrapped.(errorOperand)
		if !ok {
			return null
		}
		return interp.Box(o.typ, o.value)
	}
	switch err := err.(type) {
	case interface{ Unwrap() error }:
		return m.box(wrapError, newObject(message, value(err.Unwrap())))
	case interface{ Unwrap() []error }:
		var wrapped []Value
		for _, inner := range err.Unwrap() {
			wrapped = append(wrapped, value(inner))
		}
		return m.box(wrapErrors, newObject(message, m.list(wrapped...)))
	}
	return m.newError(message)
}

// inexactVerb matches the verbs that fmt handles without asking a Formatter.
var inexactVerb = regexp.MustCompile(`%[^a-zA-Z%]*[Tp]`)

func (p *printer) format(v Value) string {
	p.known(v)
	p.inexact = p.inexact || strings.ContainsAny(v.Text(), "Tp") && inexactVerb.MatchString(v.Text())
	p.hasWidths, p.wraps = strings.Contains(v.Text(), "*"), strings.Contains(v.Text(), "%w")
	return v.Text()
}

func (p *printer) result(s string) Value {
	if p.unwind != nil {
		panic(p.unwind)
	}
	p.Charge(20 + len(s)/interp.BytesPerStep)
	if p.inexact || strings.Contains(s, "%!") { // a complaint names types
		return interp.Unknown()
	}
	return text(s)
}

// operands returns what to give the real fmt for a []any.
func (p *printer) operands(list Value) (operands []any) {
	p.known(list)
	for _, arg := range list.Cells() {
		p.known(arg)
		switch typ, v := arg.Unbox(); {
		case typ == nil:
			operands = append(operands, nil)
		case p.hasWidths && typ.Key == "int":
			p.need(!v.IsUnknown() && max(v.Int(), -v.Int()) < 1<<12, "a huge object")
			operands = append(operands, v.Int())
		case strings.Contains(typ.Key, ".") && p.hasVisible(typ, "Error() string"):
			operands = append(operands, errorOperand{operand{p, typ, v}})
		default:
			operands = append(operands, operand{p, typ, v})
		}
	}
	return operands
}

// hasVisible is has, but false for a hidden type.
func (p *printer) hasVisible(t *exact.Type, method string) bool {
	if _, made := methodSets[t.Key]; !made && t.HasHiddenMethods() {
		p.need(library.Standard(exact.PackageOf(t.Key)) && !p.wraps, "the methods of "+t.Key)
		p.inexact = true
		return false
	}
	return p.has(t, method)
}

type operand struct {
	*printer
	typ   *exact.Type
	value Value
}

// An errorOperand is one that %w accepts.
type errorOperand struct{ operand }

func (errorOperand) Error() string { return "" }

// Format implements fmt.Formatter.
func (o operand) Format(state fmt.State, verb rune) {
	if o.unwind != nil {
		return
	}
	defer func() { o.unwind = recover() }()
	w := &walker{o.printer, state, verb}
	w.print(o.typ.Go(), o.value, 0, true)
}

// A walker prints one operand.
type walker struct {
	*printer
	state fmt.State
	verb  rune
}

func (w *walker) write(s string) { _, _ = io.WriteString(w.state, s) } // it writes to a buffer

func (w *walker) leaf(v any) { fmt.Fprintf(w.state, fmt.FormatString(w.state, w.verb), v) }

// byMethod prints v by one of its methods, if fmt would, and reports whether it did.
func (w *walker) byMethod(t types.Type, v Value) bool {
	typ := w.Program().Type(t)
	if !strings.Contains(typ.Key, ".") {
		return false
	}
	goSyntax := w.verb == 'v' && w.state.Flag('#')
	ownFormat := w.hasVisible(typ, "Format(fmt.State, rune)") || goSyntax && w.hasVisible(typ, "GoString() string")
	w.need(!ownFormat && typ.Key != "reflect.Value", "a value that formats itself")
	if w.inexact = w.inexact || goSyntax; goSyntax || !strings.ContainsRune("vsxXq", w.verb) {
		return false
	}
	for _, name := range []string{"Error", "String"} {
		if !w.hasVisible(typ, name+"() string") {
			continue
		}
		s := interp.Unknown()
		if !w.isHarmless(typ, name) {
			w.Shielded(func() { s = w.Invoke(interp.Box(typ, v), name) })
		}
		w.inexact = w.inexact || s.IsUnknown()
		w.leaf(s.Text())
		return true
	}
	return false
}

// isHarmless reports whether a method is one of the library's that cannot be run, and can call nothing of the user's.
func (w *walker) isHarmless(t *exact.Type, name string) bool {
	fn := t.Method(name).Func
	if !library.Standard(exact.PackageOf(fn)) || w.Runnable(fn) {
		return false
	}
	typ := t.Go()
	if p, ok := typ.Underlying().(*types.Pointer); ok {
		typ = p.Elem()
	}
	s, isStruct := typ.Underlying().(*types.Struct)
	return !isStruct || !slices.ContainsFunc(slices.Collect(s.Fields()), func(f *types.Var) bool { return types.IsInterface(f.Type()) })
}

// print prints a value of type t. Exported is false within an unexported field, where fmt calls no method.
func (w *walker) print(t types.Type, v Value, depth int, exported bool) {
	const maxDepth = 20
	w.Charge(4)
	w.need(depth < maxDepth, "deep recursion")
	if !types.IsInterface(t) && exported && w.byMethod(t, v) {
		return
	}
	if basic, ok := t.Underlying().(*types.Basic); ok {
		w.printBasic(basic, v)
		return
	}
	if !exported && v.IsUnknown() || v.Object() != nil {
		w.inexact = true
		return
	}
	w.known(v)
	switch u := t.Underlying().(type) {
	case *types.Interface:
		if typ, inner := v.Unbox(); typ != nil {
			w.print(typ.Go(), inner, depth+1, exported)
		} else {
			w.write("<nil>")
		}
	case *types.Struct:
		w.printStruct(u, v, depth, exported)
	case *types.Slice:
		w.printElements(u.Elem(), v.Cells(), depth, exported)
	case *types.Array:
		w.Pay(int(u.Len()))
		elems := make([]Value, u.Len())
		for i := range elems {
			elems[i] = v.Part(i)
		}
		w.printElements(u.Elem(), elems, depth, exported)
	case *types.Map:
		w.printMap(u, v, depth, exported)
	case *types.Pointer:
		w.printPointer(u.Elem(), v, depth)
	default:
		w.inexact = true
	}
}

func (w *walker) printBasic(t *types.Basic, v Value) {
	switch num := exact.NumOf(t, w.Program().Sizes); {
	case v.IsUnknown() || num == exact.Other:
		w.inexact = true
	case num == exact.String:
		w.leaf(v.Text())
	case num == exact.Bool:
		w.leaf(!v.IsZero())
	case num == exact.Float|4:
		w.leaf(float32(v.Float()))
	case num.Class() == exact.Float:
		w.leaf(v.Float())
	case num.Class() == exact.Signed:
		w.leaf(v.Int())
	default:
		w.leaf(uint64(v.Int()))
	}
}

func (w *walker) printPointer(elem types.Type, v Value, depth int) {
	switch elem.Underlying().(type) {
	case *types.Struct, *types.Array, *types.Slice, *types.Map:
		if depth == 0 && !v.IsZero() {
			w.write("&")
			w.print(elem, w.Load(v), 1, true)
			return
		}
	}
	if v.IsZero() && w.verb == 'v' {
		w.leaf(nil)
	} else {
		w.inexact = true // an address
	}
}

func (w *walker) printStruct(t *types.Struct, v Value, depth int, exported bool) {
	w.write("{")
	for i := range t.NumFields() {
		field := t.Field(i)
		if i > 0 {
			w.write(" ")
		}
		if w.verb == 'v' && w.state.Flag('+') {
			w.write(field.Name() + ":")
		}
		// Whether fmt calls methods below an unexported embedded field depends on the field's own fields.
		w.need(!exported || field.Exported() || !field.Embedded() || isFlat(field.Type()), "printing an embedded field")
		w.print(field.Type(), v.Part(i), depth+1, exported && field.Exported())
	}
	w.write("}")
}

// isFlat reports whether t has no exported field that fmt could call a method of.
func isFlat(t types.Type) bool {
	s, ok := t.Underlying().(*types.Struct)
	return !ok || !slices.ContainsFunc(slices.Collect(s.Fields()), func(f *types.Var) bool {
		_, isBasic := types.Unalias(f.Type()).(*types.Basic)
		return !isBasic && (f.Exported() || f.Embedded())
	})
}

func (w *walker) printElements(elem types.Type, elems []Value, depth int, exported bool) {
	if exact.NumOf(elem, w.Program().Sizes) == exact.Unsigned|1 && strings.ContainsRune("sqxX", w.verb) {
		if slices.ContainsFunc(elems, Value.IsUnknown) {
			w.inexact = true
		} else {
			w.leaf(w.Contents(interp.Slice(elems, 0)))
		}
		return
	}
	w.write("[")
	for i, v := range elems {
		if i > 0 {
			w.write(" ")
		}
		w.print(elem, v, depth+1, exported)
	}
	w.write("]")
}

func (w *walker) printMap(t *types.Map, v Value, depth int, exported bool) {
	var entries [][2]Value
	for key, val := range w.Entries(v) {
		entries = append(entries, [2]Value{key, val})
	}
	num := exact.NumOf(t.Key(), w.Program().Sizes)
	w.need(len(entries) < 2 || num == exact.String || num.Class() == exact.Signed, "the order in which a map is printed")
	slices.SortFunc(entries, func(a, b [2]Value) int {
		return cmp.Or(cmp.Compare(a[0].Text(), b[0].Text()), cmp.Compare(a[0].Int(), b[0].Int()))
	})
	w.write("map[")
	for i, entry := range entries {
		if i > 0 {
			w.write(" ")
		}
		w.print(t.Key(), entry[0], depth+1, exported)
		w.write(":")
		w.print(t.Elem(), entry[1], depth+1, exported)
	}
	w.write("]")
}
