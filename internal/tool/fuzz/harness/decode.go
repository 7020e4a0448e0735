//go:build go1.22

package harness

// This file gives every input a meaning.
//
// An input is some choices, and then texts, each after a separator:
//
//	target maker count… ‖ text ‖ text
//
// The fuzzer's changes so fall mostly within a text, and leave the call as it is.
// Past the end of the input, a choice is 0 and a text is empty.

import (
	"bytes"
	"unicode/utf8"
)

// The special bytes are ones that UTF-8 does not use.
const (
	separator = 0xF7
	firstWord = 0xF8 // up to quote: with the next byte, the index of one of Plan.Words
	quote     = 0xFE // the next byte, with its top bit set, stands for itself

	choiceBase = separator // a choice among more takes two bytes

	// MaxWords is the number of words that an input can name.
	MaxWords = (quote - firstWord) * choiceBase
)

// maxDepth is that of nested values, past which the simplest way is taken.
const maxDepth = 3

// lengths are those of lists.
var lengths = []int{0, 1, 1, 1, 2, 2, 3, 4, 8}

// A Program is a decoded input.
type Program struct {
	Target int
	First  *Value
	Steps  []*Value // method calls on the result of First

	marks []cursor // where each step starts in the input, and where the last ends
}

// A Value is an argument, or a call.
type Value struct {
	Shape  int
	Number int64 // of an Enum, the index of the constant
	Text   []byte

	Op    int      // of a Made value or a call
	Args  []*Value // of the op, where nil is the program's object; or the elements; or a callback's results
	Inner *Value   // a method call that a callback makes on the program's object
}

// A cursor counts the choices and the texts that have been used.
type cursor struct{ choice, text int }

// pieces is an input, split at its separators.
type pieces struct {
	choices []byte
	texts   [][]byte
}

func split(input []byte) pieces {
	all := bytes.Split(input, []byte{separator})
	return pieces{all[0], all[1:]}
}

func (p pieces) join() []byte {
	return bytes.Join(append([][]byte{p.choices}, p.texts...), []byte{separator})
}

type decoder struct {
	*Plan
	pieces
	at      cursor
	methods []int // that a callback may call

	// If invent is set, it makes the choices, which are added to the input.
	invent func(n int) int
}

// Decode returns the program that input stands for.
func (p *Plan) Decode(input []byte) *Program {
	d := &decoder{Plan: p, pieces: split(input)}
	prog := &Program{Target: d.choose(len(p.Targets))}
	target := &p.Targets[prog.Target]
	prog.First = d.call(target.Makers[d.choose(len(target.Makers))], false, 0)
	prog.marks = append(prog.marks, d.at)
	d.methods = target.Methods
	for len(prog.Steps) < target.Steps && (prog.Steps == nil || d.at.choice < len(d.choices)) {
		prog.Steps = append(prog.Steps, d.step(0))
		prog.marks = append(prog.marks, d.at)
	}
	return prog
}

func (p *Program) end() cursor { return p.marks[len(p.marks)-1] }

// choose returns a number below n.
func (d *decoder) choose(n int) int {
	if d.invent != nil {
		d.choices = appendChoice(d.choices, d.invent(n), n)
	}
	x := 0
	for span := 1; span < n && d.at.choice < len(d.choices); span *= choiceBase {
		x += span * int(d.choices[d.at.choice])
		d.at.choice++
	}
	return x % n //ai:ignore divide a plan that the fuzz command writes offers at least one of each choice
}

func appendChoice(choices []byte, x, n int) []byte {
	for span := 1; span < n; span *= choiceBase {
		choices = append(choices, byte(x/span%choiceBase))
	}
	return choices
}

func (d *decoder) step(depth int) *Value {
	return d.call(d.methods[d.choose(len(d.methods))], true, depth)
}

func (d *decoder) call(op int, onObject bool, depth int) *Value {
	params := d.Ops[op].Params
	v := &Value{Op: op, Args: make([]*Value, len(params))}
	for i, shape := range params {
		if i > 0 || !onObject {
			v.Args[i] = d.value(shape, depth+1)
		}
	}
	return v
}

func (d *decoder) value(shape, depth int) *Value {
	s, v := &d.Shapes[shape], new(Value)
	shallow := depth <= maxDepth
	switch s.Kind {
	case Made:
		maker := s.Makers[0]
		if shallow {
			maker = s.Makers[d.choose(len(s.Makers))]
		}
		v = d.call(maker, false, depth)
	case Bool:
		v.Number = int64(d.choose(2))
	case Count:
		v.Number = d.count()
	case Bits:
		v.Number = d.bits(s.Size)
	case Rune:
		v.Number = d.rune()
	case Text:
		v.Text = d.text()
	case Enum:
		v.Number = int64(d.choose(len(s.Constants)))
	case List:
		if shallow && len(s.Elems) > 0 {
			for n := lengths[d.choose(len(lengths))]; n > 0; n-- {
				v.Args = append(v.Args, d.value(s.Elems[0], depth))
			}
		}
	case Callback:
		for _, result := range s.Elems {
			v.Args = append(v.Args, d.value(result, depth+1))
		}
		if depth == 1 && len(d.methods) > 0 && d.choose(3) == 2 {
			v.Inner = d.step(depth)
		}
	}
	v.Shape = shape
	return v
}

// count is mostly tiny, since a position or a size is then likely to fit the other arguments.
func (d *decoder) count() int64 {
	switch x := d.choose(200); {
	case x < 120:
		return int64(x % 5)
	case x < 184 || len(d.Numbers) == 0:
		return int64(x - 120)
	}
	return d.Numbers[d.choose(len(d.Numbers))]
}

func (d *decoder) bits(size int) int64 {
	if d.choose(2) == 0 {
		return d.count() & (1<<(8*size) - 1)
	}
	var x int64
	for range 2 * size {
		x = x<<4 | int64(d.choose(16))
	}
	return x
}

func (d *decoder) rune() int64 {
	x := d.choose(utf8.RuneSelf + len(wideRunes))
	if x < utf8.RuneSelf {
		return int64(x)
	}
	return int64(wideRunes[x-utf8.RuneSelf])
}

// wideRunes take two, three and four bytes, or no room on a screen.
var wideRunes = []rune("é世😀\u0301")

func (d *decoder) text() []byte {
	if d.at.text++; d.at.text > len(d.texts) {
		return nil
	}
	return d.unescape(d.texts[d.at.text-1])
}

func (p *Plan) unescape(coded []byte) []byte {
	text := make([]byte, 0, len(coded))
	for i := 0; i < len(coded); i++ {
		switch b := coded[i]; {
		case b < firstWord || b > quote || i+1 == len(coded):
			text = append(text, b)
		case b == quote:
			i++
			text = append(text, coded[i]|0x80)
		case len(p.Words) > 0:
			i++
			text = append(text, p.Words[(int(b-firstWord)*choiceBase+int(coded[i]))%len(p.Words)]...)
		}
	}
	return text
}

func escape(text []byte) []byte {
	coded := make([]byte, 0, len(text))
	for _, b := range text {
		if separator <= b && b <= quote {
			coded = append(coded, quote, b&^0x80)
		} else {
			coded = append(coded, b)
		}
	}
	return coded
}
