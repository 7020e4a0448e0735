package stdlib

// This file models the functions on text that are neither pure nor plain Go.

import (
	"io"
	"regexp"
	"strings"
	"unicode"

	"github.com/go-aivet/aivet/internal/refute/interp"
)

func init() {
	defineBuilder()
	defineAppenders()
	defineRegexps()

	define("unicode/utf8", "EncodeRune", func(m *Machine, args []Value) Value {
		encoded := runeText(args[1])
		m.need(args[0].Len() >= encoded.Len(), "a panic in a library's function")
		return m.Copy(args[0], encoded)
	})
}

func runeText(r Value) Value { return interp.Text(string(interp.ToRune(r.Int())), r.Tag()) }

// defineBuilder keeps a strings.Builder's address in its first field and its bytes in the second, as the real one does.
func defineBuilder() {
	const builder = "(*strings.Builder)"
	fields := func(m *Machine, b Value) []Value {
		parts := m.Parts(b, 2)
		m.known(parts...)
		return parts
	}
	write := func(m *Machine, b, more Value) Value {
		parts := fields(m, b)
		m.need(parts[0].IsZero() || m.Equal(parts[0], b), "a strings.Builder that was copied")
		m.Write(&parts[0], b)
		m.Write(&parts[1], m.Append(parts[1], more))
		return tuple(m.Length(more), null)
	}
	define(builder, "String", func(m *Machine, args []Value) Value { return m.ToString(fields(m, args[0])[1]) })
	define(builder, "Len", func(m *Machine, args []Value) Value { return m.Length(fields(m, args[0])[1]) })
	define(builder, "Cap", func(m *Machine, args []Value) Value { return integer(cap(fields(m, args[0])[1].Cells())) })
	define(builder, "Write WriteString", func(m *Machine, args []Value) Value { return write(m, args[0], args[1]) })
	define(builder, "WriteRune", func(m *Machine, args []Value) Value { return write(m, args[0], runeText(args[1])) })
	define(builder, "WriteByte", func(m *Machine, args []Value) Value {
		write(m, args[0], interp.Slice(args[1:2], 0))
		return null
	})
	define(builder, "Grow", func(m *Machine, args []Value) Value {
		m.need(uint64(args[1].Int()) <= 1<<20, "a huge object")
		write(m, args[0], null)
		buf, n := &fields(m, args[0])[1], int(args[1].Int())
		if room := cap(buf.Cells()); room-buf.Len() < n {
			larger := m.Grown(2*room+n, 0)
			m.Write(buf, m.Append(m.Piece(larger, 0, 0, cap(larger.Cells())), *buf))
		}
		return null
	})
	define(builder, "Reset", func(m *Machine, args []Value) Value {
		m.Write(m.Deref(args[0]), null)
		return null
	})
}

// defineAppenders models the functions that append to their first argument what another returns.
func defineAppenders() {
	for name, formats := range map[string]string{
		"AppendInt": "FormatInt", "AppendUint": "FormatUint", "AppendBool": "FormatBool", "AppendFloat": "FormatFloat",
		"AppendQuote": "Quote", "AppendQuoteRune": "QuoteRune", "AppendQuoteToASCII": "QuoteToASCII",
	} {
		define("strconv", name, func(m *Machine, args []Value) Value {
			return m.Append(args[0], m.callReal("strconv."+formats, args[1:]...))
		})
	}
	define("unicode/utf8", "AppendRune", func(m *Machine, args []Value) Value { return m.Append(args[0], runeText(args[1])) })
}

func defineRegexps() {
	define("regexp", "Compile", func(m *Machine, args []Value) Value { return tuple(m.compile(args[0])) })
	define("regexp", "MustCompile", func(m *Machine, args []Value) Value {
		re, err := m.compile(args[0])
		m.need(err.IsZero(), "a panic in a library's function")
		return re
	})
	for _, name := range []string{"Match", "MatchString"} {
		define("regexp", name, func(m *Machine, args []Value) Value {
			re, err := m.compile(args[0])
			if !err.IsZero() {
				return tuple(null, err)
			}
			return tuple(m.callReal("(*regexp.Regexp)."+name, re, args[1]), null)
		})
	}
	define("(*regexp.Regexp)", "MatchReader", func(m *Machine, args []Value) Value {
		return interp.Bool(hosted[*regexp.Regexp](m, args[0]).MatchReader(runeReader{m, args[1]}))
	})
	for name, find := range map[string]func(*regexp.Regexp, io.RuneReader) []int{
		"FindReaderIndex": (*regexp.Regexp).FindReaderIndex, "FindReaderSubmatchIndex": (*regexp.Regexp).FindReaderSubmatchIndex,
	} {
		define("(*regexp.Regexp)", name, func(m *Machine, args []Value) (offsets Value) {
			for _, offset := range find(hosted[*regexp.Regexp](m, args[0]), runeReader{m, args[1]}) {
				offsets = m.Append(offsets, interp.Slice([]Value{m.Derived(integer(offset))}, 0))
			}
			return offsets
		})
	}
	define("(*regexp.Regexp)", "ReplaceAllStringFunc", func(m *Machine, args []Value) (out Value) {
		s, end := args[1], 0
		for _, match := range m.callReal("(*regexp.Regexp).FindAllStringIndex", args[0], s, integer(-1)).Cells() {
			from, to := int(match.Cells()[0].Int()), int(match.Cells()[1].Int())
			out, end = m.join(out, m.Piece(s, end, from, from), m.Apply(args[2], m.Piece(s, from, to, to))), to
		}
		return m.join(out, m.Piece(s, end, s.Len(), s.Len()))
	})
}

// A runeReader lets the real library read from the program's io.RuneReader.
type runeReader struct {
	*Machine
	reader Value
}

func (r runeReader) ReadRune() (rune, int, error) {
	result := r.Invoke(r.reader, "ReadRune")
	r.known(result.Part(0), result.Part(1))
	r.Consult(result.Part(0))
	if r.isTrue(result.Part(2)) {
		return 0, 0, io.EOF
	}
	return rune(result.Part(0).Int()), int(result.Part(1).Int()), nil
}

func (m *Machine) compile(pattern Value) (re, err Value) {
	// One that comes from the input is new in most runs.
	if pattern.Tag() != 0 || m.Initialising() {
		m.Charge(200 + 20*pattern.Len())
	}
	compiled, ok := m.patterns[pattern.Text()]
	if !ok {
		compiled, _ = regexp.Compile(pattern.Text())
		m.patterns[pattern.Text()] = compiled
	}
	if compiled == nil {
		return null, m.someError(null)
	}
	return interp.Foreign(host{compiled}), null
}

var rangeTableAliases = map[string]string{
	"Letter": "L", "Upper": "Lu", "Lower": "Ll", "Title": "Lt", "Digit": "Nd", "Number": "N",
	"Mark": "M", "Punct": "P", "Symbol": "S", "Space": "Z", "Other": "C",
}

// rangeTable returns the table that a variable of package unicode points to, or nil.
func rangeTable(variable string) *unicode.RangeTable {
	name, ok := strings.CutPrefix(variable, "unicode.")
	if !ok {
		return nil
	}
	if alias, ok := rangeTableAliases[name]; ok {
		name = alias
	}
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts, unicode.Properties} {
		if table := tables[name]; table != nil {
			return table
		}
	}
	return nil
}
