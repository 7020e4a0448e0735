package interp

// This file carries values into and out of native functions.

import (
	"reflect"
	"regexp"
	"regexp/syntax"
	"strings"
)

// A nativeCall is one call of a native function.
type nativeCall struct {
	*Machine
	subject Value  // the first string or slice of bytes, of which results may be pieces
	buffer  []byte // the copy of a subject that is a slice
	found   int    // where in a subject that is a string the last piece ended
	sized   bool
}

func (m *Machine) callNative(name string, n native, args []Value) Value {
	typ := n.fn.Type()
	if typ.NumIn() != len(args) {
		m.stop()
	}
	m.charge(12)
	c := &nativeCall{Machine: m}
	in := make([]reflect.Value, len(args))
	for i := range args {
		in[i] = c.export(&args[i], typ.In(i))
	}
	c.limit(name, args)
	c.suggest(name, n.test, args, in)

	var out []reflect.Value
	func() {
		defer func() {
			if recover() != nil {
				m.stop() // a stated precondition has been tested already
			}
		}()
		if typ.IsVariadic() {
			out = n.fn.CallSlice(in)
		} else {
			out = n.fn.Call(in)
		}
	}()
	results := make([]Value, len(out))
	for i, r := range out {
		results[i] = c.restore(r)
	}
	if len(args) > 0 && strings.HasPrefix(name, "unicode") && out[0].Kind() == reflect.Int32 {
		results[0].tag = args[0].tag // a rune
	}
	if len(results) == 1 {
		return results[0]
	}
	return Record(results...)
}

// limit stops a call whose cost or result does not follow from the size of its arguments.
func (c *nativeCall) limit(name string, args []Value) {
	size := func(i int) int { return int(length(&args[i]).n) }
	switch _, base, _ := strings.Cut(name, "."); base {
	case "Repeat":
		if args[1].n > 1<<20 {
			c.stop()
		}
		c.charge(int(max(args[1].n, 0)) * size(0) / bytesPerStep)
	case "Replace", "ReplaceAll":
		c.charge(size(0) * size(2) / bytesPerStep)
	case "Join":
		if len(args) == 2 {
			c.charge(size(0) * size(1) / bytesPerStep)
		}
	case "ParseInt", "ParseUint":
		if args[2].n == 0 && c.intBits != 64 {
			c.stop()
		}
	}
	if strings.HasPrefix(name, "(*regexp") {
		c.charge(20 + 4*size(1))
	}
}

// suggest tells the search what the function looks for.
func (c *nativeCall) suggest(name string, test HintKind, args []Value, in []reflect.Value) {
	if re, ok := reflect.TypeAssert[*regexp.Regexp](in[0]); ok {
		if c.subject.tag != 0 {
			c.hintText(Equals, &c.subject, c.example(re))
		}
		return
	}
	switch {
	case strings.HasPrefix(name, "unicode.") && args[0].tag != 0:
		c.hint(Hint{Kind: Selects, Tag: args[0].tag})
	case strings.HasPrefix(name, "(*encoding/base64."):
		c.hintText(Equals, &args[1], "AAAA")
	case test == Differs:
	case strings.HasPrefix(name, "strconv."):
		c.hintText(Equals, &args[0], "1")
		c.hintText(Equals, &args[0], "-1")
		c.hintText(Equals, &args[0], "0")
		c.hintText(Equals, &args[0], "4294967295")
	case strings.HasPrefix(name, "encoding/hex."):
		c.hintText(Equals, &args[0], "00")
	case len(args) == 1:
		c.hintText(test, &args[0], " ")
	default:
		c.hintText(test, &args[0], asText(in[1]))
		if test == Equals {
			c.hintText(test, &args[1], asText(in[0]))
		} else if in[1].CanInt() || in[1].CanUint() {
			// A character is looked up in a set.
			if set := asText(in[0]); set != "" {
				c.hintNumbers(&args[1], &Value{n: int64(set[0])})
			}
		}
	}
}

func asText(v reflect.Value) string {
	switch v.Kind() {
	case reflect.String:
		return v.String()
	case reflect.Slice:
		return string(v.Bytes())
	case reflect.Uint8:
		return string([]byte{byte(v.Uint())})
	}
	return string(rune(v.Int()))
}

// example returns a short text that is likely to match re.
func (m *Machine) example(re *regexp.Regexp) string {
	s, ok := m.examples[re]
	if !ok {
		if tree, err := syntax.Parse(re.String(), syntax.Perl); err == nil {
			s = shortestMatch(tree)
		}
		m.examples[re] = s
	}
	return s
}

func shortestMatch(re *syntax.Regexp) string {
	switch re.Op {
	case syntax.OpLiteral:
		return string(re.Rune)
	case syntax.OpCharClass:
		for i := 0; i < len(re.Rune); i += 2 {
			if re.Rune[i+1] >= '0' {
				return string(max(re.Rune[i], '0'))
			}
		}
		return " "
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return "a"
	case syntax.OpCapture, syntax.OpPlus, syntax.OpAlternate:
		return shortestMatch(re.Sub[0])
	case syntax.OpRepeat:
		return strings.Repeat(shortestMatch(re.Sub[0]), re.Min)
	case syntax.OpConcat:
		var s strings.Builder
		for _, sub := range re.Sub {
			s.WriteString(shortestMatch(sub))
		}
		return s.String()
	}
	return ""
}

func (c *nativeCall) export(v *Value, typ reflect.Type) reflect.Value {
	if v.unknown {
		c.stop()
	}
	out := reflect.New(typ).Elem()
	switch {
	case typ.Kind() == reflect.String:
		c.charge(len(v.text()) / bytesPerStep)
		c.choose(v, nil)
		out.SetString(v.text())
	case out.CanInt():
		if out.SetInt(v.n); out.Int() != v.n {
			c.stop() // int is narrower here than on the target
		}
	case out.CanUint():
		if out.SetUint(uint64(v.n)); out.Uint() != uint64(v.n) {
			c.stop()
		}
	case out.CanFloat():
		out.SetFloat(v.float())
	case typ.Kind() == reflect.Bool:
		out.SetBool(v.n != 0)
	case typ == reflect.TypeFor[[]byte]():
		var b []byte
		if v.ref != nil {
			b = c.bytes(v)
		}
		c.choose(v, b)
		out.SetBytes(b)
	case typ.Kind() == reflect.Slice:
		c.charge(4 * len(v.cells()))
		for i := range v.cells() {
			out = reflect.Append(out, c.export(&v.cells()[i], typ.Elem()))
		}
	default:
		h, ok := v.ref.(*host)
		if !ok {
			c.stop()
		}
		out = h.Value
	}
	return out
}

func (c *nativeCall) choose(v *Value, buffer []byte) {
	if !c.sized {
		c.subject, c.buffer, c.sized = *v, buffer, true
	}
}

func (c *nativeCall) restore(r reflect.Value) Value {
	switch {
	case r.Kind() == reflect.String:
		return c.restoreString(r.String())
	case r.CanInt():
		if r.Kind() == reflect.Int && c.intBits == 32 && int64(int32(r.Int())) != r.Int() {
			c.stop()
		}
		return Value{n: r.Int()}
	case r.CanUint():
		return Value{n: int64(r.Uint())}
	case r.CanFloat():
		return Float(r.Float())
	case r.Kind() == reflect.Bool:
		return boolean(r.Bool())
	case r.IsNil():
		return Value{}
	case r.Type() == reflect.TypeFor[[]byte]():
		return c.restoreBytes(r)
	case r.Kind() == reflect.Slice:
		cells := c.grown(r.Len(), 0)
		for i := range cells {
			cells[i] = c.restore(r.Index(i))
		}
		return Slice(cells, 0)
	}
	return Value{ref: &opaqueError{message: unknown}}
}

func (c *nativeCall) restoreString(s string) Value {
	c.charge(1 + len(s)/bytesPerStep)
	tag := c.subject.tag
	if i := strings.Index(c.subject.text()[c.found:], s); tag != 0 && i >= 0 {
		if s == "" && c.found > 0 {
			i = min(1, len(c.subject.text())-c.found) // past a separator
		}
		tag = tag.advance(int64(c.found + i))
		c.found += i + len(s)
	}
	return String(s, tag)
}

// restoreBytes keeps a result that is a piece of the subject an alias of it.
func (c *nativeCall) restoreBytes(r reflect.Value) Value {
	if r.Cap() == 0 {
		return Slice([]Value{}, c.subject.tag)
	}
	start := r.Pointer() - reflect.ValueOf(c.buffer).Pointer()
	if c.buffer == nil || start >= uintptr(cap(c.buffer)) {
		return c.newBytes(string(r.Bytes()), c.subject.tag)
	}
	cells, from := c.subject.cells(), int(start)
	room := from + r.Cap()
	if room == cap(c.buffer) {
		room = cap(cells) // the copy's one spare byte stands for all of the subject's
	}
	return Slice(cells[from:from+r.Len():room], c.subject.tag.advance(int64(from)))
}
