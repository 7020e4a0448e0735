package stdlib

// This file calls pure functions of the standard library for real.

import (
	"reflect"
	"strings"
	"time"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A host is an object of the real library that never changes, such as a *regexp.Regexp or a time.Time.
type host struct{ object any }

func (host) Holds() []Value { return nil }

// Comparable is true of a pointer. Two times may differ in a reading of the monotonic clock.
func (h host) Comparable() bool { return reflect.TypeOf(h.object).Kind() == reflect.Pointer }

// hosted returns the real object that v stands for. It stops the run if there is none of that type.
func hosted[T any](m *Machine, v Value) T {
	h, _ := v.Object().(host)
	object, ok := h.object.(T)
	m.need(ok, "a library's object that no model made")
	return object
}

// native returns a model that calls the real function of that name, or nil.
func (m *Machine) native(name string) interp.Model {
	fn, ok := library.Native(name)
	if !ok {
		return nil
	}
	n := newNative(name, fn)
	return func(args []Value) Value { return m.callNative(n, args) }
}

// callReal calls the native function of that name from a model.
func (m *Machine) callReal(name string, args ...Value) Value {
	fn, ok := library.Native(name)
	m.need(ok, name)
	return m.callNative(newNative(name, fn), args)
}

// A native is a real function, with what its name says of it.
type native struct {
	fn        reflect.Value
	pkg, base string // "regexp" and "Match" for (*regexp.Regexp).Match
	seeks     library.Seek
}

func newNative(name string, fn reflect.Value) *native {
	pkg, _, _ := strings.Cut(strings.TrimLeft(name, "(*"), ".")
	return &native{fn, pkg, name[strings.LastIndex(name, ".")+1:], library.Named(name).Seeks}
}

// A nativeCall is one call of a native function.
type nativeCall struct {
	*Machine
	*native
	subject Value         // the first string or slice of bytes, of which results may be pieces
	real    reflect.Value // what the function is given for it
	last    int           // where in the subject the last piece ended
}

func (m *Machine) callNative(n *native, args []Value) Value {
	typ := n.fn.Type()
	m.need(typ.NumIn() == len(args), "a library function of another version")
	m.known(args...)
	c := &nativeCall{Machine: m, native: n}
	c.suggest(args)
	if result, ok := c.callDirectly(args); ok {
		return result
	}
	m.Charge(12)
	in := make([]reflect.Value, len(args))
	for i, arg := range args {
		in[i] = c.export(arg, typ.In(i))
	}
	c.limit(args)
	out := c.invoke(in)
	m.need(out != nil, "a panic in a library's function") // a stated precondition has been tested already
	results := make([]Value, len(out))
	for i, r := range out {
		results[i] = c.restore(r)
	}
	c.trace(args, results)
	if len(results) == 1 {
		return results[0]
	}
	return tuple(results...)
}

// callDirectly calls a function of one of the commonest types, which is much faster without reflection.
func (c *nativeCall) callDirectly(args []Value) (result Value, ok bool) {
	scan := func() {
		c.Charge(args[0].Len() / interp.BytesPerStep)
	}
	switch fn := c.fn.Interface().(type) {
	case func(string, string) bool:
		scan()
		return interp.Bool(fn(args[0].Text(), args[1].Text())), true
	case func(string, string) int:
		scan()
		return integer(fn(args[0].Text(), args[1].Text())), true
	case func(string, byte) int:
		scan()
		return integer(fn(args[0].Text(), byte(args[1].Int()))), true
	case func(rune) bool:
		return interp.Bool(fn(rune(args[0].Int()))), true
	case func(string) (rune, int):
		r, size := fn(args[0].Text())
		at := args[0].Tag()
		if strings.Contains(c.base, "Last") {
			at = at.Advance(args[0].Len() - size)
		}
		return tuple(integer(r).Tagged(at), integer(size)), true
	}
	return null, false
}

// invoke returns nil if the function panics.
func (c *nativeCall) invoke(in []reflect.Value) (out []reflect.Value) {
	defer func() { _ = recover() }()
	if c.fn.Type().IsVariadic() {
		return c.fn.CallSlice(in)
	}
	return c.fn.Call(in)
}

// limit stops a call whose cost or result does not follow from the size of its arguments.
func (c *nativeCall) limit(args []Value) {
	switch {
	case c.pkg == "regexp" && len(args) > 1:
		c.Charge(20 + 4*args[1].Len())
	case c.pkg == "time":
		c.Charge(10)
	case c.base == "Repeat":
		c.need(args[1].Int() <= 1<<20, "a huge object")
		c.Charge(int(max(args[1].Int(), 0)) * args[0].Len() / interp.BytesPerStep)
	case strings.HasPrefix(c.base, "Replace") && len(args) > 2:
		c.Charge(args[0].Len() * args[2].Len() / interp.BytesPerStep)
	case c.base == "Join" && len(args) == 2:
		c.Charge(args[0].Len() * args[1].Len() / interp.BytesPerStep)
	case c.base == "FormatFloat":
		c.need(args[2].Int() <= 1<<10, "a huge object")
	case c.base == "ParseInt" || c.base == "ParseUint":
		c.need(args[2].Int() != 0 || c.Program().IntBits() == reflect.TypeFor[int]().Bits(), "the size of int")
	}
}

// trace says which part of the input a number that the function returns comes from.
func (c *nativeCall) trace(args, results []Value) {
	switch {
	case c.base == "Atoi" || c.base == "ParseInt" || c.base == "ParseUint":
		if decimal := len(args) == 1 || args[1].Int() == 10 || args[1].Int() == 0; decimal && results[1].IsZero() {
			results[0] = c.Numeral(results[0].Int(), args[0].Tag(), args[0].Len())
		}
	case c.base == "DecodeRune" && c.pkg == "unicode/utf8":
		results[0] = results[0].Tagged(args[0].Start())
	case c.pkg == "unicode" && c.fn.Type().Out(0).Kind() == reflect.Int32:
		results[0] = results[0].Tagged(args[len(args)-1].Tag())
	}
}

func (c *nativeCall) export(v Value, typ reflect.Type) reflect.Value {
	c.known(v)
	if h, ok := v.Object().(host); ok {
		c.need(reflect.TypeOf(h.object) == typ, "a library's object of another type")
		if h.object == localZone {
			return reflect.ValueOf(c.clock().start.Location())
		}
		return reflect.ValueOf(h.object)
	}
	out := reflect.New(typ).Elem()
	switch {
	case typ.Kind() == reflect.String:
		c.Charge(v.Len() / interp.BytesPerStep)
		out.SetString(v.Text())
		c.choose(v, out)
	case out.CanInt():
		out.SetInt(v.Int())
		c.need(out.Int() == v.Int(), "the size of int")
	case out.CanUint():
		out.SetUint(uint64(v.Int()))
		c.need(out.Uint() == uint64(v.Int()), "the size of int")
	case out.CanFloat():
		out.SetFloat(v.Float())
	case typ.Kind() == reflect.Bool:
		out.SetBool(!v.IsZero())
	case typ == reflect.TypeFor[[]byte]():
		if !v.IsZero() {
			out.SetBytes(c.Contents(v))
		}
		c.choose(v, out)
	case v.IsZero():
	case typ.Kind() == reflect.Slice:
		c.Charge(4 * v.Len())
		for _, elem := range v.Cells() {
			out = reflect.Append(out, c.export(elem, typ.Elem()))
		}
	case typ.Kind() == reflect.Pointer: // to a unicode.RangeTable of the user's
		return c.export(c.Load(v), typ.Elem()).Addr()
	default:
		c.need(typ.Kind() == reflect.Struct, "an argument that a native function cannot be given")
		for i := range typ.NumField() {
			c.need(out.Field(i).CanSet(), "an argument that a native function cannot be given")
			out.Field(i).Set(c.export(v.Part(i), typ.Field(i).Type))
		}
	}
	return out
}

func (c *nativeCall) choose(v Value, real reflect.Value) {
	if !c.real.IsValid() {
		c.subject, c.real = v, real
	}
}

// restore returns a result of the function as a Value.
func (c *nativeCall) restore(r reflect.Value) Value {
	switch {
	case r.Kind() == reflect.String:
		return c.restoreString(r)
	case r.CanInt():
		narrow := r.Kind() == reflect.Int && c.Program().IntBits() == 32
		c.need(!narrow || int64(int32(r.Int())) == r.Int(), "the size of int")
		return integer(r.Int())
	case r.CanUint():
		return integer(int64(r.Uint()))
	case r.CanFloat():
		return interp.Float(r.Float())
	case r.Kind() == reflect.Bool:
		return interp.Bool(r.Bool())
	case r.IsZero():
		return null
	case r.Type() == reflect.TypeFor[[]byte]():
		return c.restoreBytes(r)
	case r.Kind() == reflect.Slice || r.Kind() == reflect.Array:
		v := c.Grown(r.Len(), 0)
		for i, cells := 0, v.Cells(); i < len(cells); i++ {
			cells[i] = c.Derived(c.restore(r.Index(i)))
		}
		if r.Kind() == reflect.Array {
			return interp.Record(v.Cells()...)
		}
		return v
	}
	switch object := r.Interface().(type) {
	case error:
		return c.realError(object)
	case time.Time:
		return c.timeValue(object)
	}
	return interp.Foreign(host{r.Interface()})
}

// offsetIn returns where r starts in the memory of the subject, if it is a piece of it.
func (c *nativeCall) offsetIn(r reflect.Value, room int) (offset int, ok bool) {
	if r.Kind() != c.real.Kind() {
		return 0, false
	}
	at := r.Pointer() - c.real.Pointer()
	return int(at), at < uintptr(room)
}

func (c *nativeCall) restoreString(r reflect.Value) Value {
	c.Charge(1 + r.Len()/interp.BytesPerStep)
	if from, ok := c.offsetIn(r, c.subject.Len()); ok && r.Len() > 0 {
		c.last = from + r.Len()
		return c.Piece(c.subject, from, c.last, c.last)
	}
	tag := c.subject.Start()
	if r.Len() == 0 && c.last > 0 { // it lies past a separator
		c.last = min(c.last+1, c.subject.Len())
		tag = tag.Advance(c.last)
	}
	return interp.Text(r.String(), tag)
}

// restoreBytes keeps a result that is a piece of the subject an alias of it.
func (c *nativeCall) restoreBytes(r reflect.Value) Value {
	if r.Cap() == 0 {
		return interp.Slice([]Value{}, 0).Tagged(c.subject.Start())
	}
	from, ok := c.offsetIn(r, c.subject.Len()+1)
	if !ok {
		return c.ToBytes(interp.Text(string(r.Bytes()), c.subject.Start()))
	}
	room := from + r.Cap()
	if room > c.subject.Len() {
		room = cap(c.subject.Cells()) // the copy's one spare byte stands for all of the subject's
	}
	return c.Piece(c.subject, from, from+r.Len(), room)
}
