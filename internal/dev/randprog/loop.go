package randprog

// This file writes loops.

// A loopForm is a head and a first statement for the body, over a
// container (1), a counter (2), a second counter (3) and some int (4).
type loopForm struct{ head, access string }

var countedLoops = []loopForm{
	{"%[2]s := 0; %[2]s < len(%[1]s); %[2]s++", "%[2]s"},
	{"%[2]s := 0; %[2]s <= len(%[1]s); %[2]s++", "%[2]s"},
	{"%[2]s := 0; %[2]s != len(%[1]s); %[2]s++", "%[2]s"},
	{"%[2]s := 0; %[2]s != len(%[1]s); %[2]s += 2", "%[2]s"},
	{"%[2]s := 1; %[2]s < len(%[1]s); %[2]s *= 2", "%[2]s-1"},
	{"%[2]s := 0; %[2]s+1 < len(%[1]s); %[2]s += 2", "%[2]s+1"},
	{"%[2]s := 0; %[2]s < len(%[1]s); %[2]s += 2", "%[2]s+1"},
	{"%[2]s := 0; %[2]s < len(%[1]s); %[2]s += %[4]s", "%[2]s"},
	{"%[2]s := 0; %[2]s < len(%[1]s); %[2]s += max(%[4]s, 1)", "%[2]s"},
	{"%[2]s := len(%[1]s) - 1; %[2]s >= 0; %[2]s--", "%[2]s"},
	{"%[2]s := len(%[1]s); %[2]s > 0; %[2]s -= 2", "%[2]s-1"},
	{"%[2]s := %[4]s; %[2]s < len(%[1]s); %[2]s++", "%[2]s"},
	{"%[2]s := 0; %[2]s < %[4]s; %[2]s++", "%[2]s"},
	{"%[2]s, %[3]s := 0, len(%[1]s)-1; %[2]s < %[3]s; %[2]s, %[3]s = %[2]s+1, %[3]s-1", "%[3]s"},
	{"%[2]s, %[3]s := 0, len(%[1]s); %[2]s < len(%[1]s); %[2]s, %[3]s = %[2]s+1, %[3]s-1", "%[3]s-1"},
	{"%[2]s, %[3]s := 0, 0; %[2]s < len(%[1]s)/2; %[2]s, %[3]s = %[2]s+1, %[3]s+2", "%[3]s+1"},
	{"%[2]s, %[3]s := 0, 1; %[2]s < len(%[1]s); %[2]s, %[3]s = %[3]s, %[2]s+%[3]s", "%[2]s"},
	{"%[2]s := range %[1]s", "%[2]s"},
	{"%[2]s := range %[1]s", "%[2]s"},
	{"%[2]s := range len(%[1]s)", "%[2]s"},
	{"%[2]s := range %[1]s[1:]", "%[2]s+1"},
	{"%[2]s := range %[4]s", "%[2]s"},
}

func (g *generator) loop() {
	choose(g, []statement{
		{10, g.countedLoop},
		{2, g.whileLoop},
		{when(g.current != nil && g.has(machines), 20), g.machineLoop},
		{when(g.has(narrowInts), 4), g.narrowLoop},
		{when(g.has(text), 4), g.runeLoop},
		{when(g.has(iterators), 8), g.iteratorLoop},
	})()
}

// writeLoop writes a loop whose body begins with first.
func (g *generator) writeLoop(head string, first func()) {
	label := ""
	if g.has(jumps) {
		label = g.fresh("L")
		g.line("%s:", label)
	}
	g.braces("for "+head, func() {
		g.loops = append(g.loops[:len(g.loops):len(g.loops)], label)
		first()
		g.statements(g.rng.IntN(3))
		if label != "" {
			g.braces("if "+g.condition(), func() { g.line("%s %s", oneOf(g, "break", "continue"), label) })
		}
	})
	g.probe(g.anyInt())
}

func (g *generator) countedLoop() {
	c, form := g.container(), oneOf(g, countedLoops...)
	args := []string{c.expr, g.fresh("i"), g.fresh("j"), g.plainInt().expr}
	if g.has(annotations) && !g.has(jumps) && g.chance(60) {
		g.line("//ai:%s invariant %s", oneOf(g, "check", "sample"), oneOf(g, args[1]+" >= 0", args[1]+" < 4", g.claim(g.anyInt())))
	}
	g.writeLoop(expand(form.head, args...), func() {
		g.heat(c)
		g.bind(args[1], "int")
		if g.chance(25) {
			g.disturbance()
		}
		g.access(c, expand(form.access, args...))
	})
}

func (g *generator) whileLoop() {
	p, _ := g.writable("int")
	if s, ok := g.writable("[]int"); ok && g.chance(50) {
		g.writeLoop("len("+s.expr+") > "+oneOf(g, "0", "1"), func() {
			g.line("%s = %[1]s[%s:]", s.expr, oneOf(g, "1", "2"))
			g.line("%s++", p.expr)
		})
		return
	}
	step := oneOf(g, [2]string{" < ", "++"}, [2]string{" > ", "--"}, [2]string{" < ", " += 3"}, [2]string{" != ", "++"}, [2]string{" > ", " /= 2"})
	g.writeLoop(p.expr+step[0]+g.operand("int", 0), func() {
		g.heat(p)
		g.line("%s%s", p.expr, step[1])
	})
}

// narrowLoop counts in a type that may wrap before the loop ends.
func (g *generator) narrowLoop() {
	i, typ := g.fresh("i"), oneOf(g, g.ints[1:]...)
	step := oneOf(g, [2]string{"<", "++"}, [2]string{"<=", "++"}, [2]string{"<", " += 3"}, [2]string{"<", " += 100"}, [2]string{">=", "--"}, [2]string{">", " -= 6"})
	head := expand("%[1]s := %[2]s(%[3]s); %[1]s %[4]s %[5]s; %[1]s%[6]s", i, typ, g.operand(typ, 0), step[0], g.operand(typ, 0), step[1])
	g.writeLoop(head, func() { g.probe(g.bind(i, typ)) })
}

func (g *generator) runeLoop() {
	s, ok := g.findType("string")
	if !ok {
		g.countedLoop()
		return
	}
	i, r := g.fresh("i"), g.fresh("c")
	g.writeLoop(i+", "+r+" := range "+s.expr, func() {
		g.bind(i, "int")
		g.probe(g.bind(r, "int32"))
		g.line("_ = %s[%s+%s:]", s.expr, i, oneOf(g, "1", "2", "utf8.RuneLen("+r+")", "len(string("+r+"))"))
	})
}

func (g *generator) iteratorLoop() {
	c, i := g.container(), g.fresh("i")
	g.writeLoop(expand("%[1]s := range %[2]s(len(%[3]s))", i, g.iterator(), c.expr), func() {
		g.bind(i, "int")
		if g.chance(50) {
			g.access(c, i)
		}
	})
}

// machineLoop moves two variables by small rules, and then tests how far they got.
func (g *generator) machineLoop() {
	x, y := g.fresh("x"), g.fresh("y")
	typ := oneOf(g, "int", oneOf(g, g.ints...))
	start := func() string {
		return oneOf(g, "0", "0", "1", "5", "20", typ+"(a)", typ+"(a&15)", typ+"(uint8(a))", typ+"(len(b))")
	}
	text := func(forms ...string) string { return expand(oneOf(g, forms...), x, y) }
	test := func() string {
		return text("%[1]s < 10", "%[1]s <= 4", "%[1]s > 0", "%[1]s != 0", "%[1]s >= 10", "%[1]s < %[2]s", "%[1]s != %[2]s", "%[2]s < 6", "%[1]s%2 == 0", "a > 2")
	}
	step := func() {
		g.line("%s", text("%[1]s++", "%[1]s++", "%[1]s--", "%[1]s += 2", "%[1]s /= 10", "%[1]s >>= 3", "%[1]s *= 2", "%[1]s -= 3"))
		g.line("%s", text("%[2]s++", "%[2]s++", "%[2]s--", "%[2]s += 2", "%[2]s = %[1]s", "%[2]s += %[1]s", "%[2]s = 0"))
	}
	measure := func() {
		value := text("%[1]s", "%[2]s", "%[2]s", "%[1]s-%[2]s", "%[1]s+%[2]s", "2*%[1]s-%[2]s", "%[2]s+1", "20-%[2]s")
		g.line("_ = (&[%d]byte{})[%s]", oneOf(g, 1, 2, 3, 4, 6, 7, 10, 11, 19, 20, 21, 22, 40), value)
	}
	g.line("var %s, %s %s = %s, %s", x, y, typ, start(), start())
	g.braces("for "+test(), func() {
		if g.chance(40) {
			g.braces("if "+test(), step)
		}
		if step(); g.chance(30) {
			measure()
		}
		if g.chance(20) {
			g.braces("if "+test(), func() { g.line("break") })
		}
	})
	g.bind(x, typ)
	g.probe(g.bind(y, typ))
	measure()
}
