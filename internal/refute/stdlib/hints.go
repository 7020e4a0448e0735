package stdlib

// This file tells the search what native functions look for in their input.

import (
	"regexp"
	"regexp/syntax"
	"strings"
	"time"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/spec/library"
)

var hintKinds = map[library.Seek]interp.HintKind{
	library.SeeksInside: interp.Contains, library.SeeksPrefix: interp.Starts, library.SeeksSuffix: interp.Ends, library.SeeksWhole: interp.Equals,
}

// accepted has texts that a function which parses its first argument accepts.
var accepted = map[string][]string{
	"Atoi":          {"1", "-1", "0", "4294967295"},
	"ParseInt":      {"1", "-1", "0", "4294967295"},
	"ParseUint":     {"1", "0", "4294967295"},
	"ParseFloat":    {"1", "-1", "0", "0.5"},
	"ParseBool":     {"true", "false"},
	"ParseDuration": {"1s", "0", "-1s"},
	"DecodeString":  {"00"},
	"Unquote":       {`"a"`, `""`},
}

func (c *nativeCall) suggest(args []Value) {
	if len(args) == 0 {
		return
	}
	kind, seeks := hintKinds[c.seeks]
	switch texts := accepted[c.base]; {
	case c.pkg == "regexp" && len(args) > 1:
		if args[1].Start() != 0 {
			c.Seek(interp.Equals, args[1], c.example(hosted[*regexp.Regexp](c.Machine, args[0])))
		}
	case c.pkg == "unicode":
		c.Suggest(interp.Hint{Kind: interp.Selects, Tag: args[len(args)-1].Tag()})
	case c.base == "ParseInLocation":
		c.Seek(interp.Equals, args[1], time.Unix(1e9, 0).UTC().Format(args[0].Text()))
	case texts != nil:
		for _, s := range texts {
			c.Seek(interp.Equals, args[0], s)
		}
	case !seeks:
	case len(args) == 1:
		c.Seek(kind, args[0], " ")
	case c.isCharacter(1):
		c.Seek(kind, args[0], c.character(args[1].Int()))
		if set := args[0].Text(); set != "" { // a character of the input is looked up in a set
			c.Compared(args[1], integer(int(set[0])))
		}
	default:
		if args[0].Start() != 0 {
			c.Seek(kind, args[0], c.textOf(args[1]))
		}
		if kind == interp.Equals && args[1].Start() != 0 {
			c.Seek(kind, args[1], c.textOf(args[0]))
		}
	}
}

func (c *nativeCall) isCharacter(arg int) bool {
	name := c.fn.Type().In(arg).Name()
	return name == "uint8" || name == "int32"
}

func (c *nativeCall) character(n int64) string {
	if c.fn.Type().In(1).Name() == "uint8" {
		return string([]byte{byte(n)})
	}
	return string(interp.ToRune(n))
}

// textOf returns the contents of a string or a slice of bytes.
func (m *Machine) textOf(v Value) string {
	if m.known(v); len(v.Cells()) > 0 {
		return string(m.Contents(v))
	}
	return v.Text()
}

// offer suggests that n bytes at tag be replaced by each of some texts, whatever the code does next.
func (m *Machine) offer(tag interp.Tag, n int, texts ...string) {
	for _, s := range texts {
		m.Suggest(interp.Hint{Kind: interp.Replaces, Tag: tag, Len: n, Text: s, Edge: interp.AtCheck})
	}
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
