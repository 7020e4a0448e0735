package randprog

// This file keeps track of what is in scope, and picks among it.

import (
	"slices"
	"strings"
)

const inner = "struct{ N int }"

// A place is an expression that can be assigned to.
type place struct {
	expr, typ string

	tame     bool // gets only values from 0 to 3, or four of them, but for a rare slip
	indirect bool // reached through a pointer, slice or map
}

func (p place) addressable() bool { return !strings.HasSuffix(p.expr, "[-1]") }

// A scope is saved and restored by value around each block.
type scope struct {
	params  []place
	vars    []place
	hot     []place // recently tested or written, and so picked more often
	depth   int
	loops   []string // the labels of the enclosing loops, "" where there is none
	current *function

	inLiteral  bool // return has one result
	shared     bool // prefer places that the caller can see
	hideSetter bool
}

func (g *generator) enter(params ...place) {
	g.scope = scope{params: params, vars: slices.Concat(params, g.globals, []place{{expr: "r", typ: "int"}})}
}

// nested runs write in a scope of its own.
func (g *generator) nested(write func()) {
	outer := g.scope
	g.depth++
	write()
	g.scope = outer
}

func (g *generator) heat(places ...place) {
	g.hot = slices.Concat(g.hot[max(0, len(g.hot)-3):], places)
}

// bind brings a variable that has just been declared into scope.
func (g *generator) bind(name, typ string) place {
	p := place{expr: name, typ: typ}
	g.line("_ = %s", name)
	g.vars = append(slices.Clip(g.vars), p)
	g.heat(p)
	return p
}

// parts returns p and the places that can be reached from it.
func (g *generator) parts(p place, steps int) []place {
	all := []place{p}
	add := func(expr, typ string, tame, indirect bool) {
		all = append(all, g.parts(place{expr, typ, tame, indirect || p.indirect}, steps-1)...)
	}
	switch target, isPointer := strings.CutPrefix(p.typ, "*"); {
	case steps == 0:
	case target == g.record || target == g.twin:
		for _, f := range g.fields {
			add(p.expr+"."+f.expr, f.typ, f.tame, isPointer)
		}
		if isPointer {
			all = append(all, place{"(*" + p.expr + ")", target, false, true})
		}
		if p.typ == "*"+g.record && g.has(pointers) {
			add("(*"+g.twin+")("+p.expr+").N", "int", false, true)
		}
	case isPointer:
		add("(*"+p.expr+")", target, false, true)
	case p.typ == inner:
		add(p.expr+".N", "int", false, false)
	case p.typ == "map[int]int":
		add(p.expr+"[-1]", "int", false, true)
	case p.typ == "[][]int":
		add(p.expr+oneOf(g, "[0]", "[0]", "[r&1]"), "[]int", false, true)
	case p.typ == "[4]int", p.typ == "[]int" && (g.has(elements) || p.tame):
		add(p.expr+oneOf(g, "[0]", "[0]", "[1]", "[r&1]"), "int", p.tame, p.typ == "[]int")
	}
	return all
}

// find picks a place that fits, if there is one.
func (g *generator) find(fits func(place) bool) (place, bool) {
	var all []place
	for _, v := range g.vars {
		all = append(all, g.parts(v, 2)...)
	}
	preferred := g.hot
	if g.shared {
		preferred = slices.DeleteFunc(slices.Clone(all), func(p place) bool { return !p.indirect && !slices.Contains(g.globals, p) })
	}
	if len(preferred) > 0 && (g.shared || g.chance(55)) {
		if some := filter(preferred, fits); len(some) > 0 {
			return oneOf(g, some...), true
		}
	}
	if all = filter(all, fits); len(all) == 0 {
		return place{}, false
	}
	return oneOf(g, all...), true
}

func filter(places []place, fits func(place) bool) []place {
	return slices.DeleteFunc(slices.Clone(places), func(p place) bool { return !fits(p) })
}

func (g *generator) findType(typ string) (place, bool) {
	return g.find(func(p place) bool { return p.typ == typ })
}

// writable picks a place of a type, or of any type, that may be changed at will.
func (g *generator) writable(typ string) (place, bool) {
	slip := g.chance(3)
	return g.find(func(p place) bool { return (typ == "" || p.typ == typ) && (!p.tame || slip) })
}

func isInt(typ string) bool { return typ == "int" || typ == "E" || slices.Contains(intTypes, typ) }

// anyInt picks a place of some integer type. The result r is always one.
func (g *generator) anyInt() place {
	p, _ := g.find(func(p place) bool { return isInt(p.typ) })
	return p
}

func (g *generator) plainInt() place {
	p, _ := g.findType("int")
	return p
}

// container picks something to index, making it if need be.
func (g *generator) container() place {
	p, ok := g.find(func(p place) bool { return p.typ == "string" || p.typ[0] == '[' || p.typ == "*[4]int" })
	if !ok {
		return place{expr: "([]int{1, 2, 3})", typ: "[]int"}
	}
	return p
}

func isArray(p place) bool { return strings.HasSuffix(p.typ, "[4]int") }
