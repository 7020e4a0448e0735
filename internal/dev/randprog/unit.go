package randprog

// This file writes a unit's types, globals and functions.

import (
	"fmt"
	"slices"
	"strings"
)

type feature uint

const (
	narrowInts feature = 1 << iota
	limits             // constants at the ends of their types
	bitOps
	structs
	pointers
	globals
	tables // fields and globals that only ever get small values, or one value
	elements
	closures
	effects // calls within expressions
	defers
	jumps
	interfaces
	generics
	iterators
	annotations
	recursion
	text
	nils     // nil values, and values in interfaces
	machines // loops of pure arithmetic
	featureEnd
)

// A unit is a few declarations that refer to one another.
type unit struct {
	id       int
	features feature
	ints     []string // the integer types in use

	// The struct type, a type with the same underlying type, and an integer type.
	record, twin, named string
	fields              []place // of record, as selectors
	globals             []place
	funcs               []*function
}

func (u *unit) has(f feature) bool { return u.features&f == f }

type function struct {
	name    string
	params  []place
	second  string // the type of the result after r, if any
	generic bool
}

var intTypes = []string{"int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "uint", "uintptr"}

// writeUnit writes a unit. It may build on one from the package lib.
func (g *generator) writeUnit(id int, imported *unit) {
	g.scope = scope{}
	g.unit = &unit{id: id, ints: []string{"int"}}
	for f := feature(1); f < featureEnd; f <<= 1 {
		if g.chance(35) {
			g.features |= f
		}
	}
	if g.has(narrowInts) {
		g.ints = append(g.ints, oneOf(g, intTypes...), oneOf(g, intTypes...))
	}
	if imported != nil {
		g.adopt(imported)
	} else {
		g.writeTypes()
	}
	g.writeGlobals()
	if g.has(iterators) {
		g.writeIterator()
	}
	for range 1 + g.rng.IntN(2) {
		g.writeFunc(oneOf(g, "set", "set", "Set"), g.mutatorBody)
	}
	for range g.rng.IntN(3) {
		g.writeFunc(oneOf(g, "help", "help", "Help"), g.helperBody)
	}
	for range 3 {
		g.writeFunc("Run", g.entryBody)
	}
}

// adopt takes over what an importer can see of a unit.
func (g *generator) adopt(lib *unit) {
	g.features = g.features&^(structs|interfaces) | lib.features&structs
	g.record, g.twin, g.named = "lib."+lib.record, "lib."+lib.twin, "lib."+lib.named
	qualify := strings.NewReplacer(lib.record, g.record)
	visible := func(places []place, prefix string) (seen []place) {
		for _, p := range places {
			seen = append(seen, place{expr: prefix + p.expr, typ: qualify.Replace(p.typ)})
		}
		return seen
	}
	hidden := func(p place) bool { return !exported(p.expr) }
	g.fields = visible(slices.DeleteFunc(slices.Clone(lib.fields), hidden), "")
	g.globals = visible(slices.DeleteFunc(slices.Clone(lib.globals), hidden), "lib.")
	for _, f := range lib.funcs {
		if exported(f.name) {
			g.funcs = append(g.funcs, &function{"lib." + f.name, visible(f.params, ""), f.second, f.generic})
		}
	}
}

func exported(name string) bool { return 'A' <= name[0] && name[0] <= 'Z' }

func (g *generator) writeTypes() {
	g.record, g.twin, g.named = fmt.Sprint("Rec", g.id), fmt.Sprint("Twin", g.id), fmt.Sprint("Num", g.id)
	g.fields = []place{{expr: "N", typ: "int"}, {expr: "B", typ: "[]int"}}
	for _, f := range []place{
		{expr: "m", typ: oneOf(g, g.ints...)}, {expr: "buf", typ: "[]int"}, {expr: "A", typ: "[4]int"},
		{expr: "P", typ: "*int"}, {expr: "Next", typ: "*" + g.record}, {expr: "In", typ: inner},
	} {
		if g.chance(20) {
			g.fields = append(g.fields, f)
		}
	}
	if g.has(tables) {
		g.fields = append(g.fields, place{expr: "k", typ: "int", tame: true}, place{expr: "tab", typ: "[]int", tame: true})
	}
	if g.has(nils) {
		g.fields = append(g.fields, oneOf(g, place{expr: "V", typ: "any"}, place{expr: "M", typ: "map[int]int"}, place{expr: "ref", typ: "*int"}))
	}
	g.line("\ntype %s struct {", g.record)
	for _, f := range g.fields {
		g.line("%s %s", f.expr, f.typ)
	}
	g.line("}\n\ntype %s %s\n\ntype %s int", g.twin, g.record, g.named)
	if g.has(structs | interfaces) {
		g.writeMethods()
	}
}

// writeMethods writes an interface and two implementations.
func (g *generator) writeMethods() {
	g.line("\ntype %s interface{ Set(x int) int }", g.setter())
	for _, recv := range []string{"*" + g.record, oneOf(g, g.record, "*"+g.twin)} {
		name := "Set"
		if recv == g.record {
			name = "Peek" // a value receiver, called directly
		}
		g.line("\nfunc (t %s) %s(x int) (r int) {", recv, name)
		g.enter(place{expr: "t", typ: recv}, place{expr: "x", typ: "int"})
		g.hideSetter = true
		g.mutatorBody()
		g.line("}")
		g.written++
		if recv == g.record {
			g.funcs = append(g.funcs, &function{name: "(" + recv + ").Peek", params: []place{{typ: recv}, {typ: "int"}}})
			g.line("\nfunc (t *%s) Set(x int) int { return x }", g.twin)
		}
	}
}

func (u *unit) setter() string { return fmt.Sprint("Setter", u.id) }

func (g *generator) writeGlobals() {
	declare := func(prefix, typ, value string, tame bool) {
		name := g.fresh(prefix)
		g.line("\nvar %s %s = %s", name, typ, value)
		g.globals = append(g.globals, place{expr: name, typ: typ, tame: tame})
	}
	if g.has(globals) {
		declare(oneOf(g, "g", "G"), "int", g.small(), false)
		declare(oneOf(g, "g", "G"), "[]int", g.sliceLiteral(), false)
		if g.has(nils) {
			declare(oneOf(g, "g", "G"), oneOf(g, "*int", "any"), "new(int)", false)
		}
		if g.has(structs) {
			declare(oneOf(g, "g", "G"), "*"+g.record, "new("+g.record+")", false)
		}
	}
	if g.has(tables) {
		declare(oneOf(g, "k", "k", "K"), "int", g.tameInt(), true)
		typ := oneOf(g, "[]int", "[4]int")
		declare(oneOf(g, "tab", "tab", "Tab"), typ, fmt.Sprintf("%s{%s, %s, 3: %s}", typ, g.tameInt(), g.tameInt(), g.tameInt()), true)
	}
}

func (u *unit) iterator() string { return fmt.Sprint("upTo", u.id) }

// writeIterator writes an iterator that may count one too far, and writes globals as it goes.
func (g *generator) writeIterator() {
	g.line("\nfunc %s(n int) func(func(int) bool) {", g.iterator())
	g.line("return func(yield func(int) bool) {")
	g.line("for i := 0; i %s n && yield(i); i++ {", oneOf(g, "<", "<", "<="))
	for _, p := range g.globals {
		if p.typ == "int" && !p.tame {
			g.line("%s = i", p.expr)
		}
	}
	g.line("}")
	g.line("}")
	g.line("}")
}

func (g *generator) parameters() []place {
	types := []string{"int", "[]int"}
	add := func(cond bool, typ string) {
		if cond {
			types = append(types, typ)
		}
	}
	add(g.chance(60), "int")
	add(g.chance(25), "[]int")
	add(g.chance(20), "bool")
	for _, typ := range g.ints[1:] {
		add(g.chance(70), typ)
	}
	add(g.has(text), oneOf(g, "string", "string", "[]byte"))
	add(g.has(structs), "*"+g.record)
	add(g.has(structs) && g.chance(50), oneOf(g, "*"+g.record, g.record))
	add(g.has(pointers), "*int")
	add(g.has(pointers) && g.chance(40), oneOf(g, "*int", "*[]int", "*[4]int"))
	add(g.has(elements) && g.chance(50), oneOf(g, "[][]int", "[][]int", "map[int]int"))
	add(g.has(nils), oneOf(g, "any", "any", "*int", "map[int]int"))
	add(g.has(limits) && g.chance(25), "[]struct{}")
	var params []place
	for i, typ := range types {
		params = append(params, place{expr: string(rune('a' + i)), typ: typ})
	}
	return params
}

func (g *generator) writeFunc(prefix string, body func()) {
	f := &function{name: g.fresh(prefix), params: g.parameters(), second: oneOf(g, "", "", "", "bool", "error")}
	typeParams := ""
	if f.generic = prefix != "Run" && g.has(generics); f.generic {
		typeParams = "[E ~int8 | ~uint8 | ~int | ~uint64]"
		f.params = append(f.params, place{expr: "elem", typ: "E"})
	}
	var params []string
	for _, p := range f.params {
		params = append(params, p.expr+" "+p.typ)
	}
	g.enter(f.params...)
	g.current = f
	g.line("")
	if g.has(annotations) {
		g.writeContract()
	}
	results := map[string]string{"": "r int", "bool": "r int, ok bool", "error": "r int, err error"}[f.second]
	g.line("func %s%s(%s) (%s) {", f.name, typeParams, strings.Join(params, ", "), results)
	body()
	g.line("}")
	g.funcs = append(g.funcs, f)
	g.written++
}

// writeContract writes a contract, true or false, over the parameters a and b that every function has.
func (g *generator) writeContract() {
	pre := func() string {
		return oneOf(g, "a >= 0", "0 <= a && a < len(b)", "0 <= a && a <= len(b)", "len(b) > 0", "a%2 == 0", "a < 4")
	}
	post := func() string {
		return oneOf(g, "r >= 0", "r >= -1", "r < len(b)", "r <= len(b)", "r <= a", "r >= a", "r != 0", "r < 4")
	}
	status := oneOf(g, "check", "check", "sample", "trust")
	switch g.rng.IntN(6) {
	case 0:
		g.line("//ai:check requires %s", pre())
	case 1:
		g.line("//ai:%s ensures %s", status, post())
	case 2:
		success := map[string]string{"": pre(), "bool": "ok", "error": "err == nil"}[g.current.second]
		g.line("//ai:%s ensures %s => %s", status, success, post())
	case 3:
		g.line("//ai:check pred %s => %s\n//ai:check pred %s => %s", pre(), post(), pre(), post())
	}
}

func (g *generator) mutatorBody() {
	g.shared = true
	for range 1 + g.rng.IntN(2) {
		g.assignment()
	}
	g.writeReturn()
}

func (g *generator) helperBody() {
	g.statements(1 + g.rng.IntN(2))
	if g.chance(60) {
		g.line("if %s {", g.inRange(g.params[0], "a", g.params[1], 0))
		g.line("return a%s", g.status(true))
		g.line("}")
		g.line("return %s%s", oneOf(g, "-1", "0", "len(b)"), g.status(g.chance(10)))
		return
	}
	g.writeReturn()
}

func (g *generator) entryBody() {
	if g.has(defers) && g.chance(70) {
		g.deferred()
	}
	g.statements(2 + g.rng.IntN(4))
	g.writeReturn()
}
