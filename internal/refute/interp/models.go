package interp

// This file models the standard functions that have effects, or that cannot be called natively.

import (
	"cmp"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

type model = func(m *Machine, args []Value) Value

// builtin returns the model or native function of that name, or nil.
func builtin(name string) model {
	if n, ok := natives[name]; ok {
		return func(m *Machine, args []Value) Value { return m.callNative(name, n, args) }
	}
	pkg, fn := strings.Trim(packageOf(name), "(*)"), name[strings.LastIndex(name, ".")+1:]
	switch {
	case pkg == "strings.Builder":
		return builderModel(fn)
	case pkg == "sync.Mutex" || pkg == "sync.RWMutex" || pkg == "sync.Once":
		return syncModel(fn)
	case pkg == "sync.Pool":
		return poolModel(fn)
	case pkg == "sync" && strings.HasPrefix(fn, "Once"):
		return (*Machine).onceFunc
	case strings.HasPrefix(pkg, "sync/atomic"):
		return atomicModel(strings.TrimPrefix(pkg, "sync/atomic."), fn)
	case pkg == "fmt" || pkg == "log":
		return printModel(pkg, fn)
	}
	return otherModel(name)
}

func otherModel(name string) model {
	switch name {
	case "errors.New":
		return func(_ *Machine, args []Value) Value { return Value{ref: &opaqueError{message: args[0], fresh: true}} }
	case "(*strings.Reader).Read", "(*strings.Reader).ReadByte":
		return (*Machine).read
	case "errors.Is":
		return (*Machine).errorsIs
	case "regexp.MustCompile":
		return (*Machine).mustCompile
	case "sort.Ints", "sort.Strings", "slices.Sort":
		return func(m *Machine, args []Value) Value { return m.sort(&args[0], name == "sort.Ints") }
	case "sort.Slice", "sort.SliceStable":
		return (*Machine).sortSlice
	case "unicode/utf8.AppendRune":
		return appender(func(args []Value) string { return string(toRune(args[1].n)) })
	case "strconv.AppendInt":
		return appender(func(args []Value) string { return strconv.FormatInt(args[1].n, int(args[2].n)) })
	case "unicode/utf8.EncodeRune":
		return (*Machine).encodeRune
	case "internal/bytealg.MakeNoZero":
		return func(m *Machine, args []Value) Value {
			if args[0].unknown || uint64(args[0].n) > 1<<20 {
				m.stop()
			}
			return Slice(m.grown(int(args[0].n), 0), 0)
		}
	case "time.Now", "math/rand.Int", "math/rand.Uint32", "math/rand.Uint64", "math/rand.Int63", "math/rand.Float64",
		"math/rand/v2.Int", "math/rand/v2.Uint32", "math/rand/v2.Uint64", "math/rand/v2.Float64":
		return func(*Machine, []Value) Value { return unknown }
	}
	return nil
}

func (m *Machine) known(args []Value) {
	if slices.ContainsFunc(args, func(v Value) bool { return v.unknown }) {
		m.stop()
	}
}

// appender models a function that appends some text to its first argument.
func appender(format func(args []Value) string) model {
	return func(m *Machine, args []Value) Value {
		if m.known(args); len(args) == 3 && (args[2].n < 2 || args[2].n > 36) {
			m.stop()
		}
		more := String(format(args), 0)
		return m.append(&args[0], m.elements(&more))
	}
}

func (m *Machine) encodeRune(args []Value) Value {
	m.known(args)
	encoded := Bytes(string(toRune(args[1].n)), 0, 0)
	if len(args[0].cells()) < len(encoded.cells()) {
		m.stop()
	}
	return Value{n: int64(m.copy(args[0].cells(), encoded.cells()))}
}

func (m *Machine) errorsIs(args []Value) Value {
	if m.equal(&args[0], &args[1]) {
		return boolean(true)
	}
	if err, ok := args[0].ref.(*opaqueError); args[0].ref != nil && (!ok || !err.fresh || err.message.unknown) {
		m.stop() // it may wrap the target
	}
	return boolean(false)
}

func (m *Machine) mustCompile(args []Value) Value {
	pattern := args[0].text()
	if m.known(args); args[0].tag != 0 {
		m.stop() // a pattern made from the input would be compiled anew in every run
	}
	re, ok := m.patterns[pattern]
	if !ok {
		m.charge(500 + 20*len(pattern))
		re, _ = regexp.Compile(pattern)
		m.patterns[pattern] = re
	}
	if re == nil {
		m.stop()
	}
	return Value{ref: &host{reflect.ValueOf(re)}}
}

// sort sorts integers or strings. Unless signed is set, the integers' type is not known.
func (m *Machine) sort(x *Value, signed bool) Value {
	m.known([]Value{*x})
	m.charge(8 * len(x.cells()))
	sorted := slices.Clone(x.cells())
	for _, v := range sorted {
		if v.unknown || v.ref == (float{}) || v.n < 0 && !signed {
			m.stop()
		}
	}
	slices.SortStableFunc(sorted, func(a, b Value) int { return cmp.Or(cmp.Compare(a.n, b.n), cmp.Compare(a.text(), b.text())) })
	m.copy(x.cells(), sorted)
	return Value{}
}

// sortSlice sorts a slice that is short enough for package sort to use insertion sort too.
func (m *Machine) sortSlice(args []Value) Value {
	box, ok := args[0].ref.(*boxed)
	if !ok || box.val.unknown || len(box.val.cells()) > 12 {
		m.stop()
	}
	cells := box.val.cells()
	for i := range cells {
		for j := i; j > 0; j-- {
			less := m.Apply(args[1], Value{n: int64(j)}, Value{n: int64(j - 1)})
			if m.known([]Value{less}); less.n == 0 {
				break
			}
			m.copy(cells[j-1:j+1], []Value{cells[j], cells[j-1]})
		}
	}
	return Value{}
}

// builderModel keeps a strings.Builder's address in its first field, as the real one does, and a string in its second.
func builderModel(method string) model {
	return func(m *Machine, args []Value) Value {
		fields := m.parts(&args[0], 2)
		m.known(args)
		m.known(fields)
		var more Value
		switch method {
		case "String":
			return fields[1]
		case "Len":
			return length(&fields[1])
		case "Reset":
			m.store(m.deref(&args[0]), Value{})
			return Value{}
		case "WriteString":
			more = args[1]
		case "Write":
			more = String(string(m.bytes(&args[1])), args[1].tag)
		case "WriteByte":
			more = String(string([]byte{byte(args[1].n)}), args[1].tag)
		case "WriteRune":
			more = String(string(utf8.AppendRune(nil, rune(args[1].n))), args[1].tag)
		default:
			if method != "Grow" || uint64(args[1].n) > 1<<20 {
				m.stop()
			}
		}
		if fields[0].ref != nil && fields[0].ref != args[0].ref {
			m.stop() // it was copied
		}
		m.store(&fields[0], args[0])
		m.store(&fields[1], m.concat(&fields[1], &more))
		if method == "WriteByte" || method == "Grow" {
			return Value{}
		}
		return Record(length(&more), Value{})
	}
}

// printModel formats what it can. Output goes nowhere.
func printModel(pkg, name string) model {
	return func(m *Machine, args []Value) Value {
		switch {
		case name == "Print" || name == "Printf" || name == "Println":
			m.format(name, args)
			return unknown
		case pkg == "log":
		case name == "Sprint" || name == "Sprintf" || name == "Sprintln":
			return m.format(name, args)
		case name == "Errorf":
			m.format(name, args)
			return Value{ref: &opaqueError{message: unknown, fresh: true}}
		case name == "Fprint" || name == "Fprintf" || name == "Fprintln":
			s := m.format(name, args[1:])
			m.known([]Value{s})
			return m.Invoke(args[0], "Write", m.newBytes(s.text(), 0))
		}
		m.stop()
		return unknown
	}
}

// format returns what a function of package fmt would print, if all its operands are of basic types.
func (m *Machine) format(name string, args []Value) Value {
	m.known(args[len(args)-1:])
	var operands []any
	plain := !args[0].unknown && !strings.Contains(args[0].text(), "*") && name != "Errorf"
	for _, arg := range args[len(args)-1].cells() {
		box, ok := arg.ref.(*boxed)
		if arg.unknown || ok && m.formatsItself(box.typ) {
			m.stop()
		}
		if !ok || box.val.unknown || box.typ.Name != "int" && box.typ.Name != "string" {
			plain = false
		} else if box.typ.Name == "int" {
			operands = append(operands, int(box.val.n))
		} else {
			operands = append(operands, box.val.text())
		}
	}
	if !plain || args[0].tag != 0 {
		return unknown
	}
	var s string
	switch {
	case strings.HasSuffix(name, "f"):
		s = fmt.Sprintf(args[0].text(), operands...)
	case strings.HasSuffix(name, "ln"):
		s = fmt.Sprintln(operands...)
	default:
		s = fmt.Sprint(operands...)
	}
	m.charge(20 + len(s)/bytesPerStep)
	return String(s, 0)
}

// formatsItself reports whether fmt would call a method of this package to print a value of type t.
func (m *Machine) formatsItself(t *exact.Type) bool {
	if t.Plain != exact.Other {
		return false
	}
	m.charge(20)
	return slices.ContainsFunc([]string{"Error", "String", "Format", "GoString"}, func(method string) bool {
		return m.prog.Defines(m.prog.Method(t, method))
	})
}
