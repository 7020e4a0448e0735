package interp

// This file models a *strings.Reader, so that any package that reads can be given some input.

import (
	"go/types"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// The fields of a strings.Reader. Its other methods may run too, as imported forms.
const (
	readerText = iota
	readerPos
	readerLastRune
	readerFields
)

var readerType = &exact.Type{Name: "*strings.Reader", Comparable: true}

// Reader returns strings.NewReader(text) in an interface.
func Reader(text Value) Value { return Box(readerType, Pointer(Record(text, Value{}, Value{n: -1}))) }

// ReaderImplements reports whether a [Reader] has a model for every method of iface.
func ReaderImplements(iface *types.Interface) bool {
	for method := range iface.Methods() {
		sig := method.Signature()
		has := func(vars *types.Tuple, want ...types.Type) bool {
			same := vars.Len() == len(want)
			for i := 0; same && i < len(want); i++ {
				same = types.Identical(vars.At(i).Type(), want[i])
			}
			return same
		}
		byteType, errorType := types.Typ[types.Byte], types.Universe.Lookup("error").Type()
		switch {
		case method.Name() == "Read" && !sig.Variadic() && has(sig.Params(), types.NewSlice(byteType)) && has(sig.Results(), types.Typ[types.Int], errorType):
		case method.Name() == "ReadByte" && has(sig.Params()) && has(sig.Results(), byteType, errorType):
		default:
			return false
		}
	}
	return !iface.Empty()
}

// read models Read, or ReadByte if there is no buffer among args.
func (m *Machine) read(args []Value) Value {
	m.known(args)
	fields := m.parts(&args[0], readerFields)
	m.known(fields)
	text, pos, want := fields[readerText], fields[readerPos].n, int64(1)
	if len(args) > 1 {
		want = length(&args[1]).n
	}
	size := length(&text)
	m.hintNumbers(&size, &Value{n: pos + want})
	if pos < size.n || len(args) == 1 {
		m.store(&fields[readerLastRune], Value{n: -1})
	}
	if pos >= size.n {
		return Record(Value{}, m.sentinel("io.EOF"))
	}
	piece := String(text.text()[pos:min(pos+want, size.n)], text.tag.advance(pos))
	m.store(&fields[readerPos], Value{n: pos + length(&piece).n})
	if len(args) == 1 {
		return Record(m.elements(&piece)[0], Value{})
	}
	return Record(Value{n: int64(m.copy(args[1].cells(), m.elements(&piece))), tag: size.tag}, Value{})
}
