package randprog

// This file writes statements that rely on a value not being nil, on its dynamic type, or on a range of elements.

import "strings"

func canBeNil(typ string) bool {
	return strings.HasPrefix(typ, "*") || strings.HasPrefix(typ, "map") || strings.HasPrefix(typ, "func") || typ == "any"
}

func (g *generator) guardedNil() {
	p, ok := g.find(func(p place) bool { return canBeNil(p.typ) })
	if !ok {
		g.declaration()
		return
	}
	g.heat(p)
	test, use := oneOf(g, "%[1]s != nil", "%[1]s != nil", "nil != %[1]s", "!(%[1]s == nil)", "(%[1]s != nil || r > 2)"), "_ = *%[1]s"
	switch p.typ {
	case "any":
		test = oneOf(g, test, "func() bool { _, is := %[1]s.(int); return is }()", "%[1]s == any(r)")
		use = "_ = %[1]s.(" + oneOf(g, "int", "int", "any") + ")"
	case "map[int]int":
		test, use = oneOf(g, test, "len(%[1]s) > 0"), "%[1]s[-1] = 1"
	case "func() int":
		use = "_ = %[1]s()"
	}
	g.under(expand(test, p.expr), func() { g.line("%s", expand(use, p.expr)) })
}

// guardedType asserts what a type switch has found.
func (g *generator) guardedType() {
	p, ok := g.findType("any")
	if !ok {
		g.declaration()
		return
	}
	g.heat(p)
	typ := oneOf(g, "int", "*int", "[]int", g.named)
	g.line("switch %s.(type) {", p.expr)
	g.line("case %s%s:", typ, oneOf(g, "", "", "", ", nil", ", bool"))
	g.nested(func() {
		for g.chance(50) {
			g.disturbance()
		}
		name := g.fresh("v")
		g.line("%s := %s.(%s)", name, p.expr, typ)
		if typ == g.named {
			g.line("_ = %s", name)
		} else {
			g.bind(name, typ)
		}
	})
	g.line("}")
}

// guardedElements brings the elements of a slice into the range of a container, and then indexes by them.
func (g *generator) guardedElements() {
	list, ok := g.writable("[]int")
	c, i := g.container(), g.fresh("i")
	if !ok || g.chance(40) {
		name := g.fresh("v")
		g.line("%s := make([]int, %s)", name, oneOf(g, "len("+c.expr+")&7", "min(len("+c.expr+"), 9)", g.size()))
		list = g.bind(name, "[]int")
	}
	g.heat(list, c)
	item := list.expr + "[" + i + "]"
	g.braces("for "+i+" := range "+list.expr, func() {
		if g.chance(50) {
			g.line("%s = %s", item, oneOf(g, i, i, "0", "len("+c.expr+")-1-"+i))
		} else {
			g.braces("if !("+g.inRange(list, item, c, 0)+")", g.leave)
		}
		if g.chance(20) {
			g.disturbance()
		}
	})
	for g.chance(50) {
		g.disturbance()
	}
	g.braces("for _, "+i+" := range "+list.expr, func() { g.access(c, i) })
}
