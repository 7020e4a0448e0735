package randprog

// This file writes statements other than loops and guarded accesses.

import "strings"

type statement = option[func()]

func (g *generator) statements(n int) {
	for range n {
		room := g.depth < 3
		choose(g, []statement{
			{8, g.declaration},
			{8, g.assignment},
			{5, g.callStatement},
			{3, func() { g.probe(g.anyInt()) }},
			{2, func() { g.access(g.container(), g.integer("int", 1)) }},
			{when(g.depth < 4, 16), g.guardedIndex},
			{when(room, 5), g.guardedLength},
			{when(room, 4), g.guardedSlice},
			{when(room, 7), g.guardedArithmetic},
			{when(room, 12), g.loop},
			{when(room, 5), g.branch},
			{when(room, 2), g.clamp},
			{when(room, 1), g.switchStatement},
			{when(room, 1), g.channel},
			{when(room && g.has(tables), 14), g.tableAccess},
			{when(room && g.has(nils), 14), g.guardedNil},
			{when(room && g.has(nils), 5), g.guardedType},
			{when(room && g.has(elements), 12), g.guardedElements},
			{when(room && g.has(jumps), 4), g.skip},
			{when(room && g.has(defers), 3), g.deferred},
			{when(g.has(annotations), 5), func() { g.line("//ai:%s %s", oneOf(g, "check", "check", "trust"), g.claim(g.anyInt())) }},
		})()
	}
}

func (g *generator) braces(head string, body func()) {
	g.line("%s", strings.TrimSpace(head+" {"))
	g.nested(body)
	g.line("}")
}

func (g *generator) declaration() {
	typ := choose(g, []option[string]{
		{6, oneOf(g, g.ints...)},
		{4, "[]int"},
		{1, "bool"},
		{1, "[4]int"},
		{when(g.has(text), 2), "string"},
		{when(g.has(nils), 6), oneOf(g, "any", "*int", "map[int]int")},
		{when(g.has(pointers), 6), oneOf(g, "*int", "*int", "*[]int", "*[4]int")},
		{when(g.has(structs), 5), oneOf(g, g.record, "*"+g.record, "*"+g.twin)},
		{when(g.has(closures) && g.depth < 3, 8), "func() int"},
	})
	name := g.fresh("v")
	g.line("var %s %s = %s", name, typ, g.value(typ))
	g.bind(name, typ)
}

func (g *generator) assignment() {
	p, _ := g.writable("")
	if p.typ == "func() int" {
		p = place{expr: "r", typ: "int"}
	}
	q, _ := g.writable(p.typ)
	if q.typ == "" {
		q = p
	}
	source, isSlice := g.findType("[]int")
	isSlice = isSlice && p.typ == "[]int"
	choose(g, []statement{
		{10, func() { g.line("%s = %s", p.expr, g.value(p.typ)) }},
		{1, func() { g.line("%s, %s = %[2]s, %[1]s", p.expr, q.expr) }},
		{1, func() { g.line("%s, %s = %s, %s", p.expr, q.expr, g.value(p.typ), g.value(p.typ)) }},
		{when(isInt(p.typ), 5), func() { g.line("%s%s", p.expr, oneOf(g, "++", "--")) }},
		{when(isInt(p.typ), 5), func() { g.line("%s %s= %s", p.expr, oneOf(g, "+", "+", "-", "*", "&", "|"), g.operand(p.typ, 1)) }},
		{when(isInt(p.typ), 1), func() {
			g.line("%s %s= %s", p.expr, oneOf(g, "/", "%", ">>", "<<"), oneOf(g, "2", g.integer(p.typ, 0)))
		}},
		{when(isSlice, 2), func() { g.line("r = copy(%s, %s)", p.expr, source.expr) }},
		{when(isSlice, 1), func() { g.line("_ = append(%s[:0], %s)", p.expr, g.operand("int", 0)) }},
		{when(isSlice || p.typ == "map[int]int" || p.typ == "[][]int", 2), func() { g.line("clear(%s)", p.expr) }},
	})()
	g.heat(p)
}

// callStatement calls a function, and may use its result as an index into its argument.
func (g *generator) callStatement() {
	f := g.callee()
	s, ok := g.findType("[]int")
	if f == nil || !ok || g.depth > 4 {
		g.assignment()
		return
	}
	var args []string
	if f.params[0].typ == "int" && g.chance(60) {
		args = []string{g.operand("int", 0), s.expr}
	}
	v := g.fresh("v")
	head := map[string]string{
		"":      "if %[1]s := %[2]s; %[1]s >= 0",
		"bool":  "if %[1]s, found := %[2]s; " + oneOf(g, "found", "found", "found", "!found"),
		"error": "if %[1]s, failed := %[2]s; failed " + oneOf(g, "==", "==", "==", "!=") + " nil",
	}[f.second]
	g.braces(expand(head, v, g.call(f, args)), func() {
		g.probe(g.bind(v, "int"))
		if args != nil && g.chance(60) {
			g.access(s, v)
		}
	})
}

func (g *generator) branch() {
	g.line("if %s {", g.condition())
	g.nested(func() {
		g.statements(1 + g.rng.IntN(2))
		if g.chance(25) {
			g.leave()
		}
	})
	if g.chance(40) {
		g.line("} else {")
		g.nested(func() { g.statements(1) })
	}
	g.line("}")
}

func (g *generator) clamp() {
	p, _ := g.writable("int")
	c := g.container()
	g.braces("if "+p.expr+" < 0", func() { g.line("%s = %s", p.expr, oneOf(g, "0", "0", "-"+p.expr)) })
	g.braces("if "+p.expr+oneOf(g, " > ", " >= ")+"len("+c.expr+")", func() { g.line("%s = len(%s)%s", p.expr, c.expr, oneOf(g, "", "", "-1")) })
	g.line("_ = %s[%s%s]", c.expr, p.expr, oneOf(g, ":", ":", ""))
}

func (g *generator) switchStatement() {
	g.line("switch %s {", oneOf(g, g.length(), g.anyInt().expr))
	for i, label := range []string{"case 0:", "case 1, 2:", "case 4:", "default:"} {
		g.line("%s", label)
		g.nested(func() { g.statements(1) })
		if i < 3 && g.chance(20) {
			g.line("fallthrough")
		}
	}
	g.line("}")
}

// channel assigns by way of a select statement.
func (g *generator) channel() {
	p, _ := g.writable("int")
	ch := g.fresh("ch")
	g.line("%s := make(chan int, 1)", ch)
	g.braces("if "+g.condition(), func() { g.line("%s <- %s", ch, g.operand("int", 1)) })
	g.braces("select", func() { g.line("case %s = <-%s:\ndefault:", p.expr, ch) })
}

// skip jumps over some statements, or back to them.
func (g *generator) skip() {
	label := g.fresh("L")
	jump := func() { g.braces("if "+g.condition(), func() { g.line("goto %s", label) }) }
	body := func() { g.braces("", func() { g.statements(1 + g.rng.IntN(2)) }) }
	jump()
	body()
	g.line("%s:", label)
	body()
	if g.chance(40) {
		g.assignment()
		jump()
	}
}

func (g *generator) deferred() {
	g.line("defer %s()", g.literal(func() {
		if g.chance(60) {
			g.line("%s", "_ = recover()")
		}
		g.statements(g.rng.IntN(3))
	}))
}

// leave writes a statement that does not fall through.
func (g *generator) leave() {
	switch {
	case len(g.loops) > 0 && g.chance(70):
		g.line("%s %s", oneOf(g, "break", "break", "continue"), oneOf(g, g.loops...))
	case g.chance(15):
		g.line(`panic("stop")`)
	default:
		g.writeReturn()
	}
}

func (g *generator) writeReturn() {
	g.line("return %s%s", g.operand("int", g.rng.IntN(2)), g.status(g.chance(50)))
}

// status returns the rest of a return statement.
func (g *generator) status(success bool) string {
	switch {
	case g.inLiteral || g.current == nil || g.current.second == "":
		return ""
	case g.current.second == "bool" && success:
		return ", true"
	case g.current.second == "bool":
		return ", false"
	case success:
		return ", nil"
	}
	return oneOf(g, ", &failure{}", ", (*failure)(nil)")
}
