package stdlib

// This file models package fmt's scanning, into variables of basic types.

import (
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/interp"
)

func init() {
	for _, s := range styles {
		define("fmt", "Sscan"+string(s), func(m *Machine, args []Value) Value {
			return m.scan(s, strings.NewReader(args[0].Text()), args[0], args[1:])
		})
		define("fmt", "Fscan"+string(s), func(m *Machine, args []Value) Value { return m.scanReader(s, args[0], args[1:]) })
		define("fmt", "Scan"+string(s), func(m *Machine, args []Value) Value {
			return m.scanReader(s, m.box(fileType, m.Variable("os.Stdin")), args)
		})
	}
}

// A fileReader is a reader that, like a file, cannot unread.
type fileReader struct{ io.Reader }

// scanReader scans from a stream whose text is all at hand.
func (m *Machine) scanReader(s style, reader Value, args []Value) Value {
	typ, stream := reader.Unbox()
	m.need(typ != nil && (typ.Key == fileType || typ.Key == "*strings.Reader"), "scanning a reader that is not modelled")
	scan := func(m *Machine, from []Value) Value {
		fields := m.Parts(from[0], streamFields)
		start := fields[streamPos].Int()
		rest, _ := m.take(from[0], unlimited)
		real := strings.NewReader(rest.Text())
		var source io.Reader = real
		if typ.Key == fileType {
			source = fileReader{real}
		}
		result := m.scan(s, source, rest, args)
		m.Write(&fields[streamPos], integer(start+int64(rest.Len()-real.Len())))
		m.Write(&fields[streamLastRune], integer(-1))
		return result
	}
	if typ.Key == fileType {
		scan = fileMethod("read", scan)
	}
	return scan(m, []Value{stream})
}

var scanVerb = regexp.MustCompile(`%\d*[a-zA-Z]`)

// scan has the real package scan source, which holds input. Args has the format if the style has one, and the slice of operands.
func (m *Machine) scan(s style, source io.Reader, input Value, args []Value) Value {
	m.Charge(40 + input.Len())
	operands := args[len(args)-1].Cells()
	targets := make([]any, len(operands))
	for i, operand := range operands {
		typ, p := operand.Unbox()
		m.need(typ != nil && !p.IsZero() && !strings.Contains(typ.Key, "."), "an operand that may scan itself")
		mirror := basicMirrors[m.num(pointee(typ.Go()))]
		m.need(mirror != nil && pointee(typ.Go()) != typ.Go(), "an operand that is not modelled")
		targets[i] = reflect.New(mirror).Interface()
	}
	var n int
	var err error
	example := strings.Repeat("1 ", len(targets))
	switch s {
	case formatted:
		n, err = fmt.Fscanf(source, args[0].Text(), targets...)
		example = scanVerb.ReplaceAllString(args[0].Text(), "1")
	case oneLine:
		n, err = fmt.Fscanln(source, targets...)
		example += "\n"
	default:
		n, err = fmt.Fscan(source, targets...)
	}
	if err != nil {
		m.offer(input.Tag(), input.Len(), example)
	}
	places := &placer{m, input, 0, []string{""}}
	for i, target := range targets[:n] {
		_, p := operands[i].Unbox()
		m.Write(m.Deref(p), m.Derived(places.basic(reflect.ValueOf(target).Elem())))
	}
	return tuple(integer(n), m.realError(err))
}

// A placer copies values that a real decoder has read, and guesses where in its input each stands.
type placer struct {
	*Machine
	input      Value
	from       int      // past the last value that was found
	delimiters []string // any of which comes just before a value
}

// place returns the tag of the next value whose text is s, or 0.
func (p *placer) place(s string) interp.Tag {
	for _, before := range p.delimiters {
		if at := strings.Index(p.input.Text()[p.from:], before+s); at >= 0 {
			p.from += at + len(before) + len(s)
			return p.input.Tag().Advance(p.from - len(s))
		}
	}
	return 0
}

func (p *placer) basic(r reflect.Value) Value {
	s := fmt.Sprint(r)
	switch {
	case r.Kind() == reflect.String:
		return interp.Text(s, p.place(s))
	case r.Kind() == reflect.Bool:
		return interp.Bool(r.Bool())
	case r.CanFloat():
		return interp.Float(r.Float())
	case r.CanUint():
		return p.Numeral(int64(r.Uint()), p.place(s), len(s))
	}
	return p.Numeral(r.Int(), p.place(s), len(s))
}
