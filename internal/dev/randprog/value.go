package randprog

// This file writes expressions of the types other than integers.

import (
	"fmt"
	"strings"
)

// value returns an expression of any type that a place can have.
func (g *generator) value(typ string) string {
	if isInt(typ) {
		return g.operand(typ, g.rng.IntN(3)-g.depth/4)
	}
	if p, ok := g.findType(typ); ok && (!p.tame || g.chance(10)) && g.chance(55) {
		return p.expr
	}
	if g.has(nils) && canBeNil(typ) && g.chance(30) {
		return "(" + typ + ")(nil)"
	}
	switch typ {
	case "any":
		return "any(" + g.value(oneOf(g, "int", "int", "*int", "[]int")) + ")"
	case "bool":
		return oneOf(g, "true", "false", g.condition(), g.condition())
	case "[]int":
		return g.intSlice()
	case "string":
		return g.stringValue()
	case "[]byte":
		return "[]byte(" + g.stringValue() + ")"
	case "[][]int":
		return "[][]int{" + g.value("[]int") + ", " + g.sliceLiteral() + "}"
	case "[]struct{}":
		return "make([]struct{}, " + oneOf(g, "MaxInt", "MaxInt-1", "3", g.integer("int", 0)) + ")"
	case "[4]int":
		return oneOf(g, "[4]int{}", "[4]int{1, "+g.operand("int", 0)+"}", "[4]int("+g.value("[]int")+")")
	case "map[int]int":
		return "map[int]int{-1: " + g.operand("int", 0) + "}"
	case inner:
		return inner + "{" + g.operand("int", 0) + "}"
	case "func() int":
		return g.literal(func() { g.statements(1 + g.rng.IntN(2)) })
	case g.record:
		return g.recordLiteral()
	case g.twin:
		return g.twin + "(" + g.value(g.record) + ")"
	case "*" + g.twin:
		return "(" + typ + ")(" + g.value("*"+g.record) + ")"
	case g.setter():
		return typ + "(" + g.value(oneOf(g, "*"+g.record, "*"+g.twin)) + ")"
	}
	return g.pointerTo(typ[1:])
}

func (g *generator) pointerTo(typ string) string {
	p, ok := g.writable(typ)
	switch {
	case ok && p.addressable() && typ == "int" && g.chance(20):
		return "(*int)((*" + g.named + ")(&" + p.expr + "))"
	case ok && p.addressable() && g.chance(75):
		return "(&" + p.expr + ")"
	case typ == g.record:
		return "(&" + g.recordLiteral() + ")"
	case typ == "[4]int" && g.chance(50):
		return "(*[4]int)(" + g.value("[]int") + ")"
	}
	return "new(" + typ + ")"
}

func (g *generator) recordLiteral() string {
	var fields []string
	g.nested(func() {
		for _, f := range g.fields {
			if f.tame && g.chance(95) || g.depth < 6 && g.chance(60) {
				fields = append(fields, f.expr+": "+g.valueFor(f))
			}
		}
	})
	return "(" + g.record + "{" + strings.Join(fields, ", ") + "})"
}

// valueFor returns a value that suits p.
func (g *generator) valueFor(p place) string {
	switch {
	case p.tame && p.typ == "int":
		return oneOf(g, g.tameInt(), g.tameInt(), g.tameInt(), g.integer("int", 0)+" & 3", "("+g.plainInt().expr+" + 1) % 4")
	case p.tame && p.typ == "[]int":
		return oneOf(g, "make([]int, 4)", "[]int{0, 1, 2, "+g.tameInt()+"}")
	}
	return g.value(p.typ)
}

func (g *generator) sliceLiteral() string {
	elems := make([]string, g.rng.IntN(6))
	for i := range elems {
		elems[i] = g.small()
	}
	return "[]int{" + strings.Join(elems, ", ") + "}"
}

func (g *generator) intSlice() string {
	s, ok := g.writable("[]int")
	array, haveArray := g.writable("[4]int")
	return choose(g, []expression{
		{3, func() string { return "(" + g.sliceLiteral() + ")" }},
		{1, func() string { return "[]int(nil)" }},
		{3, func() string { return "make([]int, " + g.size() + oneOf(g, "", "", ", "+g.size()+"+8") + ")" }},
		{when(ok, 7), func() string { return s.expr + g.bounds(s) }},
		{when(ok, 4), func() string {
			return "append(" + s.expr + ", " + oneOf(g, g.operand("int", 0), g.sliceLiteral()+"...") + ")"
		}},
		{when(ok, 1), func() string { return "append(" + s.expr + "[:0], " + g.operand("int", 0) + ")" }},
		{when(haveArray, 5), func() string { return array.expr + oneOf(g, "[:]", "[1:]", "[:2]") }},
	})()
}

// size returns a length that is never large, but may be negative.
func (g *generator) size() string {
	x := g.integer("int", 0)
	return oneOf(g, g.small(), x+"%8", x+"&7", "min("+x+", 9)", "int(uint8("+x+"))")
}

func (g *generator) bounds(s place) string {
	i := g.integer("int", 0)
	forms := []string{"[1:]", "[:0]", "[:len(%[1]s)-1]", "[len(%[1]s)/2:]", "[%[2]s:]", "[:%[2]s]", "[:min(len(%[1]s), 2)]"}
	if s.typ != "string" {
		// With no limit, reslicing and appending in turn would grow a slice exponentially.
		forms = append(forms, "[:min(cap(%[1]s), 300)]", "[:len(%[1]s):len(%[1]s)]")
	}
	return expand(oneOf(g, forms...), s.expr, i)
}

func (g *generator) stringValue() string {
	literal := oneOf(g, `""`, `"a"`, `"héé"`, `"\xffab"`, `"abcde"`)
	if s, ok := g.findType("string"); ok {
		return oneOf(g, s.expr+g.bounds(s), "("+s.expr+` + "x")`, "string(rune("+g.anyInt().expr+"))", "string([]rune("+s.expr+"))", literal)
	}
	return literal
}

// expand replaces %[1]s, %[2]s and so on. Unlike Sprintf, it lets a form leave some out.
func expand(form string, args ...string) string {
	var pairs []string
	for i, arg := range args {
		pairs = append(pairs, fmt.Sprintf("%%[%d]s", i+1), arg)
	}
	return strings.NewReplacer(pairs...).Replace(form)
}
