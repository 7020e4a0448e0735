package stdlib

// This file models the decoding of XML. The real package decodes into a type
// that is built to mirror the variable's, and the result is copied over.

import (
	"encoding/xml"
	"go/types"
	"reflect"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

func init() {
	define("encoding/xml", "Unmarshal", func(m *Machine, args []Value) Value { return m.unmarshalXML(m.ToString(args[0]), args[1]) })

	// A Decoder points to its reader, until that has been read. It decodes one message.
	define("encoding/xml", "NewDecoder", func(_ *Machine, args []Value) Value { return newObject(args[0]) })
	define("(*encoding/xml.Decoder)", "Decode", func(m *Machine, args []Value) Value {
		source := &m.Parts(args[0], 1)[0]
		message := m.drain(*source)
		m.need(message.Len() <= 4096, "a long message") // the size of the real one's buffer
		m.Write(source, null)
		return m.unmarshalXML(message, args[1])
	})
}

func (m *Machine) unmarshalXML(message, target Value) Value {
	typ, p := target.Unbox()
	m.need(typ != nil && pointee(typ.Go()) != typ.Go(), "a bad target for XML")
	t := pointee(typ.Go())
	m.need(m.deepEqual(t, m.Load(p), null, 0), "decoding XML over old values")
	m.Consult(message)
	m.Charge(2000 + 10*message.Len())

	mirror := m.mirror(t, 0)
	for _, depth := range []int{0, 1, 2, 4} {
		m.offer(message.Tag(), message.Len(), exampleXML(mirror, depth))
	}
	decoded := reflect.New(mirror)
	err := xml.Unmarshal([]byte(message.Text()), decoded.Interface())
	c := &placer{m, message, 0, []string{">", `="`}}
	m.Write(m.Deref(p), c.copy(t, decoded.Elem()))
	return m.realError(err)
}

// mirror returns a real type that XML treats as it does t.
func (m *Machine) mirror(t types.Type, depth int) reflect.Type {
	const maxDepth = 8 // which a recursive type reaches
	if mirror := m.mirrors[t]; mirror != nil {
		return mirror
	}
	m.need(depth < maxDepth, "a recursive type in XML")
	if self := m.Program().Type(types.NewPointer(t)); self.Key == "*encoding/xml.Name" {
		return reflect.TypeFor[xml.Name]()
	} else if pointee(t) == t {
		for _, method := range []string{"UnmarshalXML", "UnmarshalXMLAttr", "UnmarshalText"} {
			m.need(self.Method(method) == nil, "a value that decodes itself")
		}
	}
	var mirror reflect.Type
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		mirror = reflect.PointerTo(m.mirror(u.Elem(), depth+1))
	case *types.Slice:
		mirror = reflect.SliceOf(m.mirror(u.Elem(), depth+1))
	case *types.Struct:
		var fields []reflect.StructField
		for i := range u.NumFields() {
			m.need(!u.Field(i).Embedded(), "an embedded field in XML")
			if isMirrored(u, i) {
				fields = append(fields, reflect.StructField{Name: u.Field(i).Name(), Type: m.mirror(u.Field(i).Type(), depth+1), Tag: reflect.StructTag(u.Tag(i))})
			}
		}
		mirror = reflect.StructOf(fields)
	default:
		mirror = basicMirrors[m.num(t)]
		m.need(mirror != nil, "a type that is not modelled in XML")
	}
	m.mirrors[t] = mirror
	return mirror
}

func isMirrored(s *types.Struct, i int) bool {
	return s.Field(i).Exported() && reflect.StructTag(s.Tag(i)).Get("xml") != "-"
}

var basicMirrors = map[exact.Num]reflect.Type{
	exact.String: reflect.TypeFor[string](), exact.Bool: reflect.TypeFor[bool](),
	exact.Float | 4: reflect.TypeFor[float32](), exact.Float | 8: reflect.TypeFor[float64](),
	exact.Signed | 1: reflect.TypeFor[int8](), exact.Signed | 2: reflect.TypeFor[int16](),
	exact.Signed | 4: reflect.TypeFor[int32](), exact.Signed | 8: reflect.TypeFor[int64](),
	exact.Unsigned | 1: reflect.TypeFor[uint8](), exact.Unsigned | 2: reflect.TypeFor[uint16](),
	exact.Unsigned | 4: reflect.TypeFor[uint32](), exact.Unsigned | 8: reflect.TypeFor[uint64](),
}

// exampleXML returns a message for a type, whose pointers and slices are filled in to the given depth.
func exampleXML(t reflect.Type, depth int) string {
	example := reflect.New(t).Elem()
	fillExample(example, depth)
	var out strings.Builder
	var err error
	if t.Kind() == reflect.Struct && hasOwnName(t) {
		err = xml.NewEncoder(&out).Encode(example.Interface())
	} else {
		err = xml.NewEncoder(&out).EncodeElement(example.Interface(), xml.StartElement{Name: xml.Name{Local: "a"}})
	}
	if err != nil {
		return "<a></a>"
	}
	return out.String()
}

func hasOwnName(t reflect.Type) bool {
	field, _ := t.FieldByName("XMLName")
	return field.Tag.Get("xml") != ""
}

func fillExample(v reflect.Value, depth int) {
	switch {
	case v.Type() == reflect.TypeFor[xml.Name]():
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fillExample(v.Field(i), depth)
		}
	case v.Kind() == reflect.String:
		v.SetString("a")
	case v.CanInt():
		v.SetInt(1)
	case v.CanUint():
		v.SetUint('1') // which may be a byte of text
	case depth == 0:
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fillExample(v.Elem(), depth-1)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fillExample(v.Index(0), depth-1)
	}
}

// copy returns the value of type t that r mirrors.
func (p *placer) copy(t types.Type, r reflect.Value) Value {
	p.Charge(4)
	var v Value
	switch u := t.Underlying().(type) {
	case *types.Struct:
		fields, next := make([]Value, u.NumFields()), 0
		for i := range fields {
			if isMirrored(u, i) {
				fields[i] = p.copy(u.Field(i).Type(), r.Field(next))
				next++
			}
		}
		return interp.Record(fields...)
	case *types.Pointer:
		if !r.IsNil() {
			v = interp.Pointer(p.copy(u.Elem(), r.Elem()))
		}
	case *types.Slice:
		if !r.IsNil() {
			v = p.Grown(r.Len(), 0)
			for i, cells := 0, v.Cells(); i < len(cells); i++ {
				cells[i] = p.copy(u.Elem(), r.Index(i))
			}
		}
	default:
		v = p.basic(r)
	}
	return p.Derived(v)
}
