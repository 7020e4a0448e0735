package stdlib

// This file models package encoding/json.
//
// The real package judges the syntax. What a valid message does to a variable is
// worked out here, so that each value can be traced to its place in the message.
// At each place, hints suggest what else the sender could have put there.

import (
	"encoding/base64"
	"encoding/json"
	"go/types"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

// The fields that a json.Decoder has here.
const (
	decoderSource = iota // the reader, until it has been read
	decoderRest          // the text that is left
	decoderEnd           // the error that ended the reading
	decoderStrict
	decoderNumbers
	decoderFields
)

func init() {
	const pkg, decoder, encoder = "encoding/json", "(*encoding/json.Decoder)", "(*encoding/json.Encoder)"
	define(pkg, "Unmarshal", func(m *Machine, args []Value) Value {
		d := &jsonDecoder{Machine: m, message: m.ToString(args[0])}
		return d.unmarshal(args[1], json.Valid([]byte(d.message.Text())))
	})
	define(pkg, "NewDecoder", func(_ *Machine, args []Value) Value { return newObject(args[0], null, null, null, null) })
	for name, field := range map[string]int{"DisallowUnknownFields": decoderStrict, "UseNumber": decoderNumbers} {
		define(decoder, name, func(m *Machine, args []Value) Value {
			m.SetField(args[0], field, decoderFields, interp.Bool(true))
			return null
		})
	}
	define(decoder, "Decode", (*Machine).decodeNext)
	define("(*encoding/json.RawMessage)", "UnmarshalJSON", func(m *Machine, args []Value) Value {
		old := m.state(args[0])
		m.Write(old, m.Append(m.Piece(*old, 0, 0, cap(old.Cells())), args[1]))
		return null
	})
	define("(encoding/json.Number)", "String", func(_ *Machine, args []Value) Value { return args[0] })
	define("(encoding/json.Number)", "Int64", func(m *Machine, args []Value) Value {
		return m.callReal("strconv.ParseInt", args[0], integer(10), integer(64))
	})
	define("(encoding/json.Number)", "Float64", func(m *Machine, args []Value) Value { return m.callReal("strconv.ParseFloat", args[0], integer(64)) })

	// Encoding gives an unknown text, which can be written to a stand-in.
	define(pkg, "Marshal MarshalIndent", func(m *Machine, args []Value) Value {
		m.checkEncodable(anyType, args[0], 0)
		return tuple(interp.Unknown(), null)
	})
	define(pkg, "NewEncoder", func(_ *Machine, args []Value) Value { return newObject(args[0]) })
	define(encoder, "SetIndent SetEscapeHTML", doNothing)
	define(encoder, "Encode", func(m *Machine, args []Value) Value {
		m.checkEncodable(anyType, args[1], 0)
		return m.writeText(m.Parts(args[0], 1)[0], interp.Unknown()).Part(1)
	})
}

// checkEncodable stops the run unless encoding v succeeds, and calls nothing of the user's.
func (m *Machine) checkEncodable(t types.Type, v Value, depth int) {
	const maxDepth = 20
	m.Charge(4)
	if !types.IsInterface(t) {
		typ := m.Program().Type(types.NewPointer(pointee(t)))
		if typ.Key == "*time.Time" && pointee(t) == t {
			m.need(uint(m.timeOf(v).Year()) <= 9999, "a time that JSON refuses")
			return
		}
		m.need(depth < maxDepth && !m.has(typ, "MarshalJSON() ([]byte, error)") && !m.has(typ, "MarshalText() ([]byte, error)"), "a value that encodes itself")
	}
	if num := m.num(t); num != exact.Other && num.Class() != exact.Float {
		return
	}
	m.known(v)
	switch u := t.Underlying().(type) {
	case *types.Basic:
		m.need(u.Info()&types.IsFloat != 0 && !math.IsNaN(v.Float()-v.Float()), "a value that JSON refuses")
	case *types.Interface:
		if typ, inner := v.Unbox(); typ != nil {
			m.checkEncodable(typ.Go(), inner, depth+1)
		}
	case *types.Pointer:
		if !v.IsZero() {
			m.checkEncodable(u.Elem(), m.Load(v), depth+1)
		}
	case *types.Struct:
		for i := range u.NumFields() {
			if u.Field(i).Exported() || u.Field(i).Embedded() {
				m.need(!strings.Contains(u.Tag(i), "omitzero"), "a value that may have an IsZero method")
				m.checkEncodable(u.Field(i).Type(), v.Part(i), depth+1)
			}
		}
	case *types.Slice:
		for _, elem := range v.Cells() {
			m.checkEncodable(u.Elem(), elem, depth+1)
		}
	case *types.Array:
		for i := range int(u.Len()) {
			m.checkEncodable(u.Elem(), v.Part(i), depth+1)
		}
	case *types.Map:
		m.need(m.num(u.Key()) == exact.String || m.num(u.Key()).IsInteger(), "a value that JSON refuses")
		for key, val := range m.Entries(v) {
			m.checkEncodable(u.Key(), key, depth+1)
			m.checkEncodable(u.Elem(), val, depth+1)
		}
	default:
		m.Stop("a value that JSON refuses")
	}
}

// decodeNext is (*json.Decoder).Decode. The real one reads ahead too, which is why it must have its reader to itself.
func (m *Machine) decodeNext(args []Value) Value {
	fields := m.Parts(args[0], decoderFields)
	m.known(fields...)
	if fields[decoderEnd].IsZero() {
		content, err := m.readToEnd(fields[decoderSource])
		// The real one reads this much at first. Of a longer text it might leave some to another reader.
		const readAhead = 512
		m.need(content.Len() <= readAhead, "a long message")
		m.Write(&fields[decoderRest], content)
		m.Write(&fields[decoderEnd], err)
	}
	rest := fields[decoderRest]
	d := &jsonDecoder{Machine: m, message: rest, strict: !fields[decoderStrict].IsZero(), numbers: !fields[decoderNumbers].IsZero()}
	real := json.NewDecoder(strings.NewReader(rest.Text()))
	err := real.Decode(new(json.RawMessage))
	atEnd := err == io.EOF || err == io.ErrUnexpectedEOF
	if !m.Equal(fields[decoderEnd], m.sentinel("io.EOF")) {
		// It needs to see what follows a number, a string or a word.
		m.need(atEnd || err != nil || strings.ContainsAny(rest.Text()[real.InputOffset()-1:][:1], "]}"), "a reader that fails")
		if atEnd {
			return fields[decoderEnd]
		}
	}
	if err == nil {
		end := int(real.InputOffset())
		d.message = m.Piece(rest, 0, end, end)
		m.Write(&fields[decoderRest], m.Piece(rest, end, rest.Len(), rest.Len()))
	}
	if result := d.unmarshal(args[1], err == nil); !atEnd {
		return result
	}
	return m.realError(err)
}

// A jsonDecoder stores one message in a variable.
type jsonDecoder struct {
	*Machine
	message         Value
	strict, numbers bool
	err             Value // the first; decoding goes on after a value of the wrong type
	fatal           bool  // but not after one from a method of the user's
}

func (d *jsonDecoder) unmarshal(target Value, valid bool) (err Value) {
	d.Consult(d.message)
	d.Charge(40 + d.message.Len())
	typ, p := target.Unbox()
	if typ == nil || pointee(typ.Go()) == typ.Go() || p.IsZero() {
		return d.someError(null)
	}
	t := pointee(typ.Go())
	if !valid {
		d.offer(d.message.Tag(), d.message.Len(), d.exampleJSON(t, 0), d.exampleJSON(t, 1), d.exampleJSON(t, 4), "null")
		return d.someError(null)
	}
	d.store(parseJSON(d.message.Text(), 0), t, d.Deref(p))
	return d.err
}

func (d *jsonDecoder) raw(n jsonNode) string { return d.message.Text()[n.from:n.to] }

func (d *jsonDecoder) piece(from, to int) Value { return d.Piece(d.message, from, to, to) }

func (d *jsonDecoder) str(n jsonNode) Value {
	return d.decoded(d.piece(n.from+1, n.to-1), unquoteJSON(d.raw(n)))
}

// instead suggests other texts for n.
func (d *jsonDecoder) instead(n jsonNode, texts ...string) {
	d.offer(d.message.Tag().Advance(n.from), n.to-n.from, slices.DeleteFunc(texts, func(s string) bool { return s == d.raw(n) })...)
}

// another suggests one more part for an array or an object.
func (d *jsonDecoder) another(n jsonNode, part string) {
	if len(n.parts) > 0 {
		part = "," + part
	}
	d.offer(d.message.Tag().Advance(n.to-1), 0, part)
}

func (d *jsonDecoder) mismatch(n jsonNode, t types.Type) {
	if d.instead(n, d.exampleJSON(t, 1)); d.err.IsZero() {
		d.err = d.someError(null)
	}
}

func (d *jsonDecoder) set(cell *Value, v Value) { d.Write(cell, d.Derived(v)) }

// store decodes n into a variable of type t.
func (d *jsonDecoder) store(n jsonNode, t types.Type, cell *Value) {
	d.Charge(8)
	d.known(*cell)
	d.need(!exact.Hidden(t), "a hidden type")
	if d.fatal || d.byMethod(n, t, cell) {
		return
	}
	u, kind := t.Underlying(), d.raw(n)[0]
	switch u.(type) {
	case *types.Pointer, *types.Map, *types.Slice, *types.Interface:
		if held, _ := cell.Unbox(); held != nil {
			d.need(pointee(held.Go()) == held.Go(), "decoding through an interface")
		}
		if d.instead(n, "null"); kind == 'n' {
			d.instead(n, d.exampleJSON(t, 0))
			d.set(cell, null)
		}
	}
	if kind == 'n' {
		return
	}
	switch u := u.(type) {
	case *types.Pointer:
		if cell.IsZero() {
			d.set(cell, interp.Pointer(d.Derived(null)))
		}
		d.store(n, u.Elem(), d.Deref(*cell))
	case *types.Interface:
		if !u.Empty() {
			d.mismatch(n, t)
			return
		}
		d.set(cell, d.dynamic(n))
	case *types.Basic:
		d.storeBasic(n, t, cell)
	default:
		d.storeComposite(n, t, cell)
	}
}

// byMethod decodes n by a method of the variable's, if there is one.
func (d *jsonDecoder) byMethod(n jsonNode, t types.Type, cell *Value) bool {
	if _, named := types.Unalias(t).(*types.Named); !named || types.IsInterface(t) || pointee(t) != t {
		return false
	}
	typ, self := d.Program().Type(types.NewPointer(t)), interp.Address(cell)
	var err Value
	switch kind := d.raw(n)[0]; {
	case d.has(typ, "UnmarshalJSON([]byte) error"):
		d.instead(n, "null", `""`, `"a"`, "1", "[]", "{}")
		err = d.Invoke(interp.Box(typ, self), "UnmarshalJSON", d.ToBytes(d.piece(n.from, n.to)))
	case kind == 'n' || !d.has(typ, "UnmarshalText([]byte) error"):
		return false
	case kind == '"':
		err = d.Invoke(interp.Box(typ, self), "UnmarshalText", d.ToBytes(d.str(n)))
	default:
		d.mismatch(n, stringType)
	}
	if d.isTrue(err) {
		d.err, d.fatal = err, true
	}
	return true
}

func (d *jsonDecoder) storeBasic(n jsonNode, t types.Type, cell *Value) {
	raw, num := d.raw(n), d.num(t)
	d.need(d.Program().Type(t).Key != "encoding/json.Number" || raw[0] != '"', "a number in quotes")
	var v Value
	var err error
	switch isNumber := !strings.Contains(`"tf[{`, raw[:1]); {
	case num == exact.String && raw[0] == '"':
		v = d.str(n)
	case num == exact.Bool && (raw == "true" || raw == "false"):
		d.instead(n, "true", "false")
		v = interp.Bool(raw == "true")
	case isNumber && d.Program().Type(t).Key == "encoding/json.Number":
		v = d.piece(n.from, n.to)
	case isNumber && num.Class() == exact.Float:
		var f float64
		f, err = strconv.ParseFloat(raw, num.Bits())
		d.instead(n, "0", "-1", "1000")
		v = interp.Float(f)
	case isNumber && num.Class() == exact.Signed:
		var i int64
		i, err = strconv.ParseInt(raw, 10, num.Bits())
		v = d.Numeral(i, d.message.Tag().Advance(n.from), len(raw))
	case isNumber && num.Class() == exact.Unsigned:
		var i uint64
		i, err = strconv.ParseUint(raw, 10, num.Bits())
		v = d.Numeral(int64(i), d.message.Tag().Advance(n.from), len(raw))
	default:
		err = strconv.ErrSyntax
	}
	if err != nil {
		d.mismatch(n, t)
		return
	}
	d.set(cell, v)
}

func (d *jsonDecoder) storeComposite(n jsonNode, t types.Type, cell *Value) {
	kind := d.raw(n)[0]
	switch u := t.Underlying().(type) {
	case *types.Struct:
		if kind == '{' {
			d.storeStruct(n, u, cell)
			return
		}
	case *types.Map:
		if kind == '{' {
			d.storeMap(n, u, cell)
			return
		}
	case *types.Array:
		if kind == '[' {
			for i, elems := 0, d.Parts(interp.Address(cell), int(u.Len())); i < len(elems); i++ {
				if i < len(n.parts) {
					d.store(n.parts[i], u.Elem(), &elems[i])
				} else {
					d.set(&elems[i], null)
				}
			}
			return
		}
	case *types.Slice:
		if kind == '[' {
			d.storeSlice(n, u, cell)
			return
		}
		if kind == '"' && d.isByte(u.Elem()) {
			if data, err := base64.StdEncoding.DecodeString(d.str(n).Text()); err == nil {
				d.instead(n, `""`)
				d.set(cell, d.ToBytes(d.Derived(text(string(data)))))
				return
			}
		}
	}
	d.mismatch(n, t)
}

func (d *jsonDecoder) storeSlice(n jsonNode, t *types.Slice, cell *Value) {
	d.need(cap(cell.Cells()) == 0, "decoding over a slice's old elements")
	d.instead(n, "[]")
	d.another(n, d.exampleJSON(t.Elem(), 0))
	v := interp.Slice([]Value{}, 0)
	if len(n.parts) > 0 {
		v = d.Grown(len(n.parts), 0)
	}
	d.set(cell, v)
	for i, part := range n.parts {
		d.set(&v.Cells()[i], null)
		d.store(part, t.Elem(), &v.Cells()[i])
	}
	d.need(!d.fatal, "a slice that is half decoded")
}

func (d *jsonDecoder) storeMap(n jsonNode, t *types.Map, cell *Value) {
	keyType := d.Program().Type(types.NewPointer(t.Key()))
	isPlain := d.num(t.Key()) == exact.String || d.num(t.Key()).IsInteger()
	d.need(isPlain && !d.has(keyType, "UnmarshalText([]byte) error"), "a key that decodes itself")
	if cell.IsZero() {
		d.set(cell, d.Map(t.Key(), 0))
	}
	d.instead(n, "{}")
	for pair := range slices.Chunk(n.parts, 2) {
		val, key := d.Derived(null), d.str(pair[0])
		if d.store(pair[1], t.Elem(), &val); d.fatal {
			return
		}
		if num := d.num(t.Key()); num.IsInteger() {
			i, err := strconv.ParseInt(key.Text(), 10, 64)
			d.need(err == nil && num.Wrap(i) == i && key.Text() == strconv.FormatInt(i, 10) && i >= 0, "a key that is no plain number")
			key = d.Derived(integer(i))
		}
		d.Update(*cell, key, val)
	}
	d.OnMiss(*cell, func(key Value) {
		name := key.Text()
		if d.num(t.Key()).IsInteger() {
			name = strconv.FormatInt(key.Int(), 10)
		}
		d.another(n, strconv.Quote(name)+":"+d.exampleJSON(t.Elem(), 0))
	})
}

func (d *jsonDecoder) storeStruct(n jsonNode, t *types.Struct, cell *Value) {
	fields := d.jsonFields(t)
	given := make([]bool, len(fields))
	for pair := range slices.Chunk(n.parts, 2) {
		key := d.str(pair[0]).Text()
		i := slices.IndexFunc(fields, func(f jsonField) bool { return f.name == key })
		if i < 0 {
			i = slices.IndexFunc(fields, func(f jsonField) bool { return strings.EqualFold(f.name, key) })
		}
		if i < 0 && d.strict && d.err.IsZero() {
			d.err = d.someError(null)
		} else if i >= 0 && !d.fatal {
			d.need(!fields[i].quoted, "a number in quotes")
			given[i] = true
			d.store(pair[1], fields[i].typ, d.fieldAt(t, cell, fields[i].path))
		}
	}
	d.instead(n, "{}")
	for i, f := range fields {
		if given[i] || f.quoted {
			continue
		}
		d.another(n, strconv.Quote(f.name)+":"+d.exampleJSON(f.typ, 0))
		// That it is still zero is the sender's doing.
		if left := &d.Parts(interp.Address(cell), t.NumFields())[f.path[0]]; left.IsZero() {
			d.set(left, null)
		}
	}
}

// fieldAt returns a field of the struct in cell. It fills in the embedded pointers on the way.
func (d *jsonDecoder) fieldAt(t *types.Struct, cell *Value, path []int) *Value {
	field, typ := &d.Parts(interp.Address(cell), t.NumFields())[path[0]], t.Field(path[0]).Type()
	if len(path) == 1 {
		return field
	}
	if pointee(typ) != typ {
		if field.IsZero() {
			d.set(field, interp.Pointer(null))
		}
		field = d.Deref(*field)
	}
	return d.fieldAt(pointee(typ).Underlying().(*types.Struct), field, path[1:])
}

// dynamic returns n as an interface.
func (d *jsonDecoder) dynamic(n jsonNode) Value {
	d.instead(n, "1", `"a"`, "true", "[]", "{}")
	key := "float64"
	switch kind := d.raw(n)[0]; {
	case kind == '{':
		key = "map(string,interface)"
	case kind == '[':
		key = "[]interface"
	case kind == '"':
		key = "string"
	case kind == 't' || kind == 'f':
		key = "bool"
	case d.numbers:
		return d.box("encoding/json.Number", d.piece(n.from, n.to))
	default:
		_, err := strconv.ParseFloat(d.raw(n), 64)
		d.need(err == nil, "a number that is out of range")
	}
	typ, v := d.Program().TypeFor(key), new(Value)
	d.store(n, typ.Go(), v)
	return interp.Box(typ, *v)
}
