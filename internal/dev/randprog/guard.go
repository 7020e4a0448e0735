package randprog

// This file writes accesses together with the tests that nearly make them safe.

import "fmt"

// inRange returns a test that is meant to show 0 <= index && index+room < len(c).
// The index is an int expression, made from the place p.
func (g *generator) inRange(p place, index string, c place, room int) string {
	g.heat(p, c)
	lower := oneOf(g, "%[1]s >= 0", "0 <= %[1]s", "%[1]s > -1", "!(%[1]s < 0)")
	upper := oneOf(g, "%[1]s < len(%[2]s)", "len(%[2]s) > %[1]s", "%[1]s <= len(%[2]s)-1", "len(%[2]s)-%[1]s > 0")
	if room > 0 {
		upper = oneOf(g, "%[1]s < len(%[2]s)-%[3]s", "len(%[2]s)-%[1]s > %[3]s", "%[1]s+%[3]s < len(%[2]s)")
	}
	test := lower + " && " + upper
	switch slip := g.rng.IntN(40); {
	case slip == 0:
		test = upper
	case slip == 1:
		test = "%[1]s >= -1 && " + upper
	case slip == 2:
		test = lower + " && %[1]s+%[3]s <= len(%[2]s)"
	case slip == 3:
		test = lower + " || " + upper
	case slip == 4:
		test = lower + " && %[1]s != len(%[2]s)"
	case slip == 5 && c.typ != "string":
		test = lower + " && %[1]s < cap(%[2]s)"
	case slip == 6:
		test = oneOf(g, "uint8(%[1]s) < uint8(len(%[2]s))", "uint32(%[1]s) < uint32(len(%[2]s))", "int8(%[1]s) >= 0 && "+upper)
	case slip == 7:
		test = lower + " && %[1]s+%[3]s <= len(%[2]s) && %[1]s+%[3]s != len(%[2]s)"
	case slip < 14:
		test = "uint(%[1]s)+%[3]s < uint(len(%[2]s))"
	}
	return expand(test, index, c.expr, fmt.Sprint(room))
}

// under writes body so that it runs only after test has held, though perhaps not just after.
func (g *generator) under(test string, body func()) {
	after := func() {
		for g.chance(40) {
			g.disturbance()
		}
		body()
	}
	switch g.rng.IntN(10) {
	case 0, 1:
		g.line("if !(%s) {", test)
		g.nested(g.leave)
		g.line("}")
		after()
		return
	case 2:
		flag := g.fresh("flag")
		g.line("%s := %s", flag, test)
		g.bind(flag, "bool")
		if g.chance(50) {
			g.disturbance()
		}
		g.line("if %s {", flag)
	case 3:
		g.line("switch {")
		g.line("case %s:", g.condition())
		if g.chance(20) {
			g.line("fallthrough")
		}
		g.line("case %s:", test)
	default:
		g.line("if %s {", test)
	}
	g.nested(after)
	g.line("}")
}

// disturbance writes something that may change what was just tested.
func (g *generator) disturbance() {
	g.nested(func() {
		choose(g, []statement{
			{6, g.assignment},
			{4, func() { g.shared = true; g.assignment() }},
			{4, func() { g.line("_ = %s", g.effect()) }},
			{2, g.callStatement},
			{when(g.depth < 5, 2), func() { g.braces("", func() { g.statements(1) }) }},
		})()
	})
}

func (g *generator) guardedIndex() {
	p, c, room := g.anyInt(), g.container(), oneOf(g, 0, 0, 0, 1, 2)
	index := convert("int", p)
	if g.chance(20) {
		index = g.integer("int", 1)
	}
	g.under(g.inRange(p, index, c, room), func() {
		if room > 0 {
			index = fmt.Sprint(index, "+", room)
		} else if index == convert("int", p) {
			index = p.expr
		}
		g.access(c, index)
	})
}

// access writes a statement that relies on 0 <= index && index < len(c).
func (g *generator) access(c place, index string) {
	store := (c.typ == "[]int" || isArray(c)) && !c.tame
	other, _ := g.writable("int")
	mirror := fmt.Sprintf("len(%s)-1-int(%s)", c.expr, index)
	choose(g, []statement{
		{8, func() { g.line("_ = %s[%s]", c.expr, index) }},
		{2, func() { g.line("r = %s", element(c, index)) }},
		{1, func() { g.line("_ = %s[%s]", c.expr, mirror) }},
		{1, func() { g.line("_ = %s[%s%s]", c.expr, index, oneOf(g, "+1", "-1", "/2", "*2", "^1", "|1")) }},
		{2, func() {
			g.line("_ = %s%s", c.expr, expand(oneOf(g, "[%[1]s:][0]", "[:%[1]s+1]", "[%[1]s+1:]", "[%[1]s:%[1]s+1]", "[1:%[1]s]"), index))
		}},
		{1, func() { g.line("_ = %s + %s", element(c, index), element(g.container(), index)) }},
		{when(store, 3), func() { g.line("%s[%s] %s %s", c.expr, index, oneOf(g, "=", "=", "+="), g.operand("int", 1)) }},
		{when(store, 1), func() { g.line("%s, %s[%s] = %s, 1", other.expr, c.expr, index, g.operand("int", 1)) }},
		{when(g.has(effects), 5), func() { g.line("_ = %s + %s", element(c, index), g.effect()) }},
		{when(g.has(effects), 2), func() { g.line("_, _ = %s, %s", g.effect(), element(c, index)) }},
		{when(g.has(effects) && store, 2), func() { g.line("%s[%s] = %s", c.expr, index, g.effect()) }},
		{when(g.has(closures), 3), func() { g.line("%s()", g.literal(func() { g.line("_ = %s[%s]", c.expr, index) })) }},
		{when(g.has(defers), 3), func() { g.line("defer %s()", g.literal(func() { g.line("_ = %s[%s]", c.expr, index) })) }},
	})()
}

func (g *generator) guardedLength() {
	c, n := g.container(), g.rng.IntN(3)
	g.heat(c)
	g.under(fmt.Sprintf("len(%s) %s %d", c.expr, oneOf(g, ">", ">", ">", ">=", "!=", "=="), n), func() {
		x := g.integer("int", 0)
		index := expand(oneOf(g, "%[3]s", "%[3]s", "len(%[1]s)-1", "len(%[1]s)-1-%[3]s", "uint(%[2]s)%uint(len(%[1]s))", "%[2]s%len(%[1]s)", "%[2]s&(len(%[1]s)-1)"),
			c.expr, x, fmt.Sprint(n))
		g.line("_ = %s[%s]", c.expr, index)
	})
}

func (g *generator) guardedSlice() {
	c, lo, hi := g.container(), g.plainInt(), g.plainInt()
	g.heat(c, lo, hi)
	form := oneOf(g,
		[2]string{"0 <= %[2]s && %[2]s <= %[3]s && %[3]s <= len(%[1]s)", "%[1]s[%[2]s:%[3]s]"},
		[2]string{"0 <= %[2]s && %[2]s < %[3]s && %[3]s <= len(%[1]s)", "%[1]s[%[2]s:%[3]s][%[3]s-%[2]s-1]"},
		[2]string{"0 <= %[2]s && %[2]s <= %[3]s && %[3]s < len(%[1]s)", "%[1]s[(%[2]s+%[3]s)/2]"},
		[2]string{"0 <= %[2]s && 0 <= %[3]s && %[3]s <= len(%[1]s)-%[2]s", "%[1]s[%[2]s:%[2]s+%[3]s]"},
		[2]string{"0 <= %[2]s && 0 <= %[3]s && %[2]s+%[3]s <= len(%[1]s)", "%[1]s[%[2]s:%[2]s+%[3]s]"},
		[2]string{"0 <= %[2]s && %[2]s < len(%[1]s)/2", "%[1]s[2*%[2]s+1]"},
		[2]string{"0 <= %[2]s && 2*%[2]s < len(%[1]s)", "%[1]s[%[2]s]"},
	)
	g.under(expand(form[0], c.expr, lo.expr, hi.expr), func() { g.line("_ = %s", expand(form[1], c.expr, lo.expr, hi.expr)) })
}

// guardedArithmetic bounds an integer, then divides, shifts, converts or indexes by what follows from it.
func (g *generator) guardedArithmetic() {
	p := g.anyInt()
	g.heat(p)
	test := fmt.Sprintf("%s %s %s", p.expr, oneOf(g, ">", ">=", ">=", "!="), g.constant(p.typ))
	if g.chance(70) {
		test = fmt.Sprintf("%s >= %s && %[1]s <= %[3]s", p.expr, oneOf(g, "0", "1", g.constant(p.typ)), oneOf(g, "3", "8", "100", g.constant(p.typ)))
	}
	g.under(test, func() {
		v := g.fresh("v")
		g.line("%s := %s", v, g.integer(p.typ, 2))
		result := g.bind(v, p.typ)
		g.probe(result)
		g.line("_ = %s", expand(oneOf(g, "7 / %[1]s", "r << %[1]s", "%[2]s(%[1]s)", "%[2]s(%[1]s)", "(&[9]int{})[%[1]s]", "(&[256]byte{})[%[1]s]",
			"make([]struct{}, int(%[1]s))", "bits.Rem32(1, 1, uint32(%[1]s))"), oneOf(g, v, p.expr), oneOf(g, intTypes...)))
	})
}

// probe writes a claim that changes neither the run nor the analysis.
func (g *generator) probe(p place) {
	if g.chance(70) {
		g.line("//ai:sample %s", g.claim(p))
	}
}

// claim returns a condition on p that cannot panic, unless p itself can.
func (g *generator) claim(p place) string {
	other, _ := g.find(func(q place) bool { return isInt(q.typ) && !q.indirect })
	if p.indirect {
		p = other
	}
	right := g.constant(p.typ)
	if s, ok := g.find(func(q place) bool { return q.typ == "[]int" && !q.indirect }); ok && p.typ == "int" && g.chance(30) {
		right = "len(" + s.expr + ")"
	} else if other.typ == p.typ && g.chance(40) {
		right = other.expr + oneOf(g, "", "", "+1", "-1", "*2")
	}
	if g.chance(12) {
		return p.expr + oneOf(g, "%2 == 0", "%3 == 0", "%4 != 1", "%2 != 0")
	}
	return p.expr + " " + oneOf(g, "<=", ">=", "<=", ">=", "<", ">", "!=", "==") + " " + right
}

// tableAccess relies on what holds of a field or global at every store.
func (g *generator) tableAccess() {
	table, ok := g.find(func(p place) bool { return p.tame && p.typ != "int" })
	index, ok2 := g.find(func(p place) bool { return p.tame && p.typ == "int" })
	switch {
	case !ok || !ok2:
		g.guardedLength()
	case g.chance(25):
		g.line("%s = %s", index.expr, g.valueFor(index))
	default:
		g.line("_ = %s", expand(oneOf(g, "%[1]s[%[2]s]", "%[1]s[3]", "%[1]s[r&3]", "(&[4]int{})[%[2]s]", "%[1]s[%[1]s[r&3]]", "12 / (%[2]s + 1)"), table.expr, index.expr))
	}
}
