package randprog

// This file writes expressions. An integer expression is never a constant
// unless its function says so, which keeps overflow out of the compiler's sight.

import (
	"fmt"
	"strconv"
	"strings"
)

type expression = option[func() string]

func (g *generator) small() string { return strconv.Itoa(oneOf(g, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 7, 8)) }

func (g *generator) tameInt() string {
	if g.chance(4) {
		return oneOf(g, "4", "-1")
	}
	return strconv.Itoa(g.rng.IntN(4))
}

func unsigned(typ string) bool { return typ[0] == 'u' }

// constant returns a constant that fits typ on every target.
func (g *generator) constant(typ string) string {
	width, err := strconv.Atoi(strings.TrimLeft(typ, "uint"))
	switch {
	case typ == "E":
		return oneOf(g, g.small(), g.small(), "100", "127")
	case !g.has(limits) || g.chance(55):
		if !unsigned(typ) && g.chance(15) {
			return oneOf(g, "-1", "-1", "-2", "-4")
		}
		return g.small()
	case typ == "int":
		return oneOf(g, "MaxInt", "MinInt", "(MaxInt - 1)", "(MaxInt/2 + 1)", "127", "255", "256", "65535", "2147483647")
	case err != nil:
		return oneOf(g, "^"+typ+"(0)", "(^"+typ+"(0)>>1 + 1)", "255", "4294967295")
	case unsigned(typ):
		return strconv.FormatUint(oneOf[uint64](g, 1<<width-1, 1<<width-2, 1<<(width-1), 1<<(width-1)-1, 200), 10)
	}
	return strconv.FormatInt(oneOf[int64](g, 1<<(width-1)-1, -1<<(width-1), 1<<(width-2), -1<<(width-1)+1, 100), 10)
}

func (g *generator) nonzero(typ string) string {
	if c := g.constant(typ); c != "0" {
		return c
	}
	return "3"
}

func convert(typ string, p place) string {
	if p.typ == typ {
		return p.expr
	}
	return typ + "(" + p.expr + ")"
}

// operand returns an integer expression or a constant.
func (g *generator) operand(typ string, depth int) string {
	if g.chance(50) {
		return g.constant(typ)
	}
	return g.integer(typ, depth)
}

func (g *generator) integer(typ string, depth int) string {
	x := func() string { return g.integer(typ, depth-1) }
	binary := func(op string, y func() string) func() string {
		return func() string { return "(" + x() + " " + op + " " + y() + ")" }
	}
	y := func() string { return g.operand(typ, depth-1) }
	divisor := func() string { return oneOf(g, g.nonzero(typ), g.nonzero(typ), g.nonzero(typ), g.integer(typ, 0)) }
	count := func() string {
		return oneOf(g, "1", "1", "2", "3", "7", "31", "63", g.anyInt().expr, "("+g.anyInt().expr+" & 7)")
	}
	fromInt := func(e func() string) func() string {
		return func() string { return convert(typ, place{expr: e(), typ: "int"}) }
	}
	deep := depth > 0
	return choose(g, []expression{
		{16, func() string { return g.leaf(typ) }},
		{4, fromInt(g.length)},
		{when(deep, 14), binary(oneOf(g, "+", "-"), y)},
		{when(deep, 2), func() string { return "(" + g.constant(typ) + " - " + x() + ")" }},
		{when(deep, 3), binary("*", y)},
		{when(deep, 5), binary(oneOf(g, "/", "%"), divisor)},
		{when(deep, 3), func() string { return oneOf(g, "min(", "max(") + x() + ", " + y() + ")" }},
		{when(deep, 1), func() string { return oneOf(g, "(-", "(^") + x() + ")" }},
		{when(deep && g.has(bitOps), 10), binary(oneOf(g, "&", "&", "|", "^", "&^"), y)},
		{when(deep && g.has(bitOps), 8), binary(oneOf(g, "<<", ">>"), count)},
		{when(deep && g.has(bitOps), 1), fromInt(g.bitCount)},
		{when(deep && g.has(narrowInts), 8), func() string { return typ + "(" + g.integer(oneOf(g, g.ints...), depth-1) + ")" }},
		{when(deep, 1), fromInt(func() string { return element(g.container(), g.integer("int", 0)) })},
		{when(deep && g.has(effects), 5), fromInt(g.effect)},
	})()
}

func (g *generator) leaf(typ string) string {
	if p, ok := g.findType(typ); ok && g.chance(85) {
		return p.expr
	}
	return convert(typ, g.anyInt())
}

func (g *generator) length() string {
	switch c := g.container(); {
	case isArray(c):
		return g.plainInt().expr // the length would be a constant
	case c.typ != "string" && g.chance(12):
		return "cap(" + c.expr + ")"
	default:
		return "len(" + c.expr + ")"
	}
}

func (g *generator) bitCount() string {
	return fmt.Sprintf("bits.%s8(%s)", oneOf(g, "Len", "TrailingZeros", "OnesCount"), g.integer("uint8", 0))
}

// element returns an int that depends on c[index].
func element(c place, index string) string {
	switch e := c.expr + "[" + index + "]"; c.typ {
	case "[][]int":
		return "len(" + e + ")"
	case "[]struct{}":
		return "len(append([]struct{}{}, " + e + "))"
	case "string", "[]byte":
		return "int(" + e + ")"
	default:
		return e
	}
}

// effect returns an int expression that may write to memory.
func (g *generator) effect() string {
	if g.depth > 5 {
		return g.plainInt().expr
	}
	if f, ok := g.findType("func() int"); ok && g.chance(60) {
		return f.expr + "()"
	}
	if g.has(structs|interfaces) && !g.hideSetter && g.chance(40) {
		return g.value(g.setter()) + ".Set(" + g.operand("int", 0) + ")"
	}
	if f := g.callee(); f != nil && f.second == "" && g.chance(70) {
		return g.call(f, nil)
	}
	return g.literal(g.assignment) + "()"
}

// literal returns a function literal of type func() int.
func (g *generator) literal(body func()) string {
	return g.capture(func() {
		g.nested(func() {
			g.inLiteral, g.loops = true, nil
			g.line("func() int {")
			body()
			g.writeReturn()
			g.line("}")
		})
	})
}

func (g *generator) callee() *function {
	switch {
	case g.has(recursion) && g.current != nil && g.chance(30):
		return g.current
	case len(g.funcs) == 0:
		return nil
	}
	return g.funcs[g.rng.IntN(1+g.rng.IntN(len(g.funcs)))] // the small ones come first
}

// call returns a call of f, with the given leading arguments.
func (g *generator) call(f *function, args []string) string {
	g.nested(func() {
		for _, p := range f.params[len(args):] {
			switch {
			case p.typ == "E":
				args = append(args, g.integer(oneOf(g, "int8", "uint8", "int", "uint64"), 0))
			case len(args) == 0 && f == g.current:
				args = append(args, oneOf(g, "a-1", "a-1", "a+1", "a/2"))
			default:
				args = append(args, g.value(p.typ))
			}
		}
	})
	return f.name + "(" + strings.Join(args, ", ") + ")"
}

func (g *generator) comparison() string {
	p := g.anyInt()
	g.heat(p)
	x := p.expr
	if g.chance(25) {
		x = g.integer(p.typ, 1)
	}
	return x + " " + oneOf(g, "<", "<=", ">", ">=", "==", "!=") + " " + g.operand(p.typ, g.rng.IntN(2))
}

func (g *generator) condition() string {
	if p, ok := g.findType("bool"); ok && g.chance(40) {
		return oneOf(g, "", "!") + p.expr
	}
	return choose(g, []expression{
		{10, g.comparison},
		{4, func() string { return "(" + g.comparison() + oneOf(g, " && ", " || ") + g.comparison() + ")" }},
		{1, func() string { return "!(" + g.comparison() + ")" }},
		{1, func() string {
			return g.anyInt().expr + oneOf(g, "%2 == 0", "%2 == 1", "%3 != 0", "&1 == 0", "%4 == 2")
		}},
		{2, func() string { return g.length() + oneOf(g, " > ", " == ", " != ", " >= ") + g.small() }},
	})()
}
