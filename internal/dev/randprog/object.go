package randprog

// This file assembles a unit from a sketch: a type with its methods, or some independent functions.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// An object is a unit that is made from a sketch.
type object struct {
	*generator
	sketch  sketch
	id      int
	generic bool
	locked  bool // its exported methods hold a lock

	fields   []string
	exported string     // the one field that importers can assign, if any
	api      []*routine // exported
}

// anyHazards break the invariant of most types, or let a caller do so. FIELD is one of the type's fields.
var anyHazards = []string{
	"«t.FIELD = o.FIELD¦t.FIELD, o.FIELD = o.FIELD, t.FIELD¦t.FIELD = new(@).FIELD¦(*@twin)(t).FIELD = o.FIELD»",
	"«box = &t.FIELD¦fn = func() { t.FIELD = o.FIELD }¦defer func() { t.FIELD = o.FIELD }()»",
	"made = «&@{FIELD: t.FIELD}¦(*@)(&@twin{FIELD: t.FIELD})»",
	"dup = «@{FIELD: t.FIELD}¦@(@twin{FIELD: t.FIELD})»",
	"dup = *t\ndup.FIELD = o.FIELD",
	"all := «[]@{*t}¦[1]@{*t}¦map[int]*@{0: t}¦[]*@{t}»\nall[0].FIELD = o.FIELD\n«box = all¦t.FIELD = all[0].FIELD»",
	"for _, t.FIELD = range append(slicesOf#(t.FIELD), o.FIELD) {\n}",
}

// anyMoves are harmless to an invariant that holds of the zero value and does not speak of elements.
var anyMoves = []string{
	"«*t = *o¦*t, *o = *o, *t¦dup = *t¦made = t¦*t = @{}¦made = new(@)¦*t = @(@twin(*o))»",
	"all := «make([]@, 1)¦new([1]@)¦map[int]@{}¦[]@{*t}[:1]»\n*t = all[0]",
	"all := []@{*t}\n«clear(all)¦all = append(all, make([]@, 2)...)[1:]¦all[0], _ = x.(@)¦copy(all, []@{*o})»\nmade = &all[0]",
}

// writeObject writes a type that nearly keeps an invariant, and code that relies on it.
func (g *generator) writeObject(id int) *object {
	o := &object{generator: g, sketch: oneOf(g, g.types...), id: id, generic: g.chance(25), locked: g.library && g.chance(30)}
	o.writeType()
	var routines []*routine
	add := func(prefix string, count int, pieces []string) {
		for i := 0; i < count && len(pieces) > 0; i++ {
			routines = append(routines, o.newRoutine(prefix, oneOf(g, pieces...)))
		}
	}
	add("New", 1+g.rng.IntN(2), o.sketch.pieces["new"])
	add("Do", 2+g.rng.IntN(3), o.sketch.pieces["moves"])
	add("Do", when(g.chance(25), 1), anyMoves)
	add("Use", 2+g.rng.IntN(2), o.sketch.pieces["uses"])
	// One fault at a time leaves the most to be proved.
	var faulty *routine
	spoil := o.slip
	switch fault := g.rng.IntN(10); {
	case fault < 2:
		add("Do", 1, o.sketch.pieces["hazards"])
	case fault < 3:
		add("Do", 1, anyHazards)
	case fault < 6:
		faulty = oneOf(g, routines...)
	case fault < 8:
		add("Do", 1, slices.DeleteFunc(slices.Clone(o.sketch.pieces["moves"]), func(piece string) bool { return !twoStores.MatchString(piece) }))
		faulty, spoil = routines[len(routines)-1], o.interrupt
	}
	for _, r := range slices.Backward(routines) { // so that a move can be interrupted by a use
		if r == faulty {
			spoil(r)
		}
		o.publish(r)
	}
	if g.chance(40) {
		o.writeClient()
	}
	o.finish()
	return o
}

// writeFunctions writes some functions that have no type in common.
func (g *generator) writeFunctions(id int) {
	var options []option[sketch]
	for _, s := range g.idioms {
		options = append(options, option[sketch]{8 + len(s.pieces["uses"]), s})
	}
	o := &object{generator: g, sketch: choose(g, options), id: id, generic: g.chance(15)}
	count := min(6, len(o.sketch.pieces["uses"]))
	if slices.ContainsFunc(o.sketch.pieces["declare"], func(piece string) bool { return strings.Contains(piece, "//ai:invariant") }) {
		count = 2 // one that may break the invariant voids the proofs of the rest
	}
	for range count {
		r := o.newRoutine("Run", oneOf(g, o.sketch.pieces["uses"]...))
		if g.chance(25) {
			o.slip(r)
		}
		o.publish(r)
	}
	o.finish()
}

func (o *object) writeType() {
	fields := o.resolve(o.sketch.pieces["fields"][0])
	for _, line := range fields {
		names := strings.Fields(strings.ReplaceAll(line, ", ", ","))[0]
		o.fields = append(o.fields, strings.Split(names, ",")...)
	}
	if o.chance(6) {
		o.exported = oneOf(o.generator, o.fields...)
	}
	o.line("")
	if o.chance(60) {
		status := oneOf(o.generator, "", "", "check ", "check ", "sample ")
		for _, cond := range o.resolve(o.sketch.pieces["invariants"][0]) {
			o.line("//ai:%sinvariant %s", status, cond)
		}
	}
	o.line("type Obj#@params struct {")
	o.lines(fields)
	o.line("id# bool") // structs of one shape would share what is inferred
	o.line("}")
}

var (
	contractLine = regexp.MustCompile(`^//ai:(requires|ensures) `)
	twoStores    = regexp.MustCompile(`(?m)^t\.\w.*\nt\.\w`)
	costlyImport = regexp.MustCompile(`\b(sort|heap)\.`)
)

func (o *object) newRoutine(prefix, piece string) *routine {
	if len(o.fields) > 0 {
		piece = strings.ReplaceAll(piece, "FIELD", oneOf(o.generator, o.fields...))
	}
	r := &routine{name: o.fresh(prefix), body: o.resolve(piece)}
	for len(r.body) > 0 && contractLine.MatchString(r.body[0]) {
		r.contract, r.body = append(r.contract, r.body[0]), r.body[1:]
	}
	if !o.library && slices.ContainsFunc(r.body, costlyImport.MatchString) {
		r.body = nil
	}
	return r
}

// publish writes an exported function, perhaps as a wrapper round a helper.
func (o *object) publish(r *routine) {
	for o.chance(20) {
		o.restate(r)
	}
	if o.chance(15) && r.contract == nil {
		helper := &routine{name: o.fresh("body"), body: r.body}
		o.writeRoutine(helper)
		r.body = []string{assignResults(helper) + helper.call()}
	}
	if o.locked && r.isMethod() {
		r.body = slices.Insert(r.body, 0, "mu#.Lock()", "defer mu#.Unlock()")
	}
	o.writeRoutine(r)
	o.api = append(o.api, r)
}

func assignResults(r *routine) string {
	var names []string
	for _, p := range r.among(sketchResults) {
		names = append(names, p.expr)
	}
	if names == nil {
		return ""
	}
	return strings.Join(names, ", ") + " = "
}

// afterCall says what a caller may do with each result, as if it could trust it.
var afterCall = map[string]string{
	"r":     "_ = «1 << r¦10 / (r + 1)¦(&[9]int{})[r]»",
	"made":  "«t = made¦o = made¦if made != nil { t = made }»",
	"dup":   "«*t = dup¦t = &dup¦o = &dup»",
	"leaf":  "_ = leaf.Val",
	"out":   "for i := range out { out[i] = n }",
	"ptr":   "*ptr = n",
	"table": "table[0] = n",
	"box":   "«_ = box.(int)¦if all, found := box.([]int); found { clear(all) }¦if at, found := box.(*int); found { *at = n }»",
	"fn":    "«fn()¦defer fn()¦f = fn»",
}

// writeClient writes a function that makes a value and calls its methods in some order.
func (o *object) writeClient() {
	body := o.resolve("«u := new(@)¦var zero @\nu := &zero¦outer := new(struct{ @ })\nu := &outer.Obj#¦u := &make([]@, 2)[n&1]¦u := o»")
	calls := []*routine{o.api[len(o.api)-1]} // a constructor
	for range 2 + o.rng.IntN(3) {
		calls = append(calls, oneOf(o.generator, o.api...))
	}
	for _, r := range calls[o.rng.IntN(2):] {
		call := assignResults(r) + r.call()
		if o.chance(20) {
			call = "func() { defer shield#(); " + call + " }()"
		}
		body = append(body, call)
		for _, result := range r.among(sketchResults) {
			body = append(body, o.resolve(afterCall[result.expr])...)
		}
		if o.chance(20) {
			body = append(body, o.resolve("«{ clone := *t; o = &clone }¦*o = *t¦t, o = o, t¦f = func() { *t = *o }»")...)
		}
	}
	for i, line := range body {
		body[i] = receiver.ReplaceAllString(line, "u")
	}
	o.writeRoutine(&routine{name: o.fresh("Client"), body: body})
}

var (
	receiver    = regexp.MustCompile(`\bt\b`)
	elementType = regexp.MustCompile(`\bE\b`)
)

// writeImporter writes clients of an object of the package lib.
func (g *generator) writeImporter(lib *object, id int) {
	o := &object{generator: g, id: id, generic: lib.generic, api: lib.api}
	for range 2 {
		o.writeClient()
	}
	g.line("\ntype Outer#@params struct{ %s@ }", oneOf(g, "", "", "*"))
	text := strings.NewReplacer(
		"@args", "@args", "@params", "@params", "@", fmt.Sprintf("lib.Obj%d@args", lib.id),
		"Obj#", fmt.Sprint("Obj", lib.id), "Node#", fmt.Sprint("lib.Node", lib.id), "Hook#", fmt.Sprint("lib.Hook", lib.id),
	).Replace(g.out.String())
	for _, r := range lib.api {
		text = strings.ReplaceAll(text, r.name+"@args", "lib."+r.name+"@args")
	}
	g.out.Reset()
	g.out.WriteString(text)
	o.finish()
}

// finish adds the declarations that the unit needs, and fills in what the sketch's symbols stand for.
func (o *object) finish() {
	if strings.Contains(o.out.String(), "@twin") {
		o.line("\ntype twin#@params @")
	}
	o.writeDeclarations(slices.Concat(commonSketch.pieces["declare"], o.sketch.pieces["declare"]))
	text, params, args := o.out.String(), "[E any]", "[E]"
	if !o.generic {
		text, params, args = elementType.ReplaceAllString(text, "int"), "", ""
	}
	if o.exported != "" {
		text = regexp.MustCompile(`\b`+o.exported+`\b`).ReplaceAllString(text, "X"+o.exported)
	}
	text = strings.NewReplacer("@params", params, "@args", args, "@twin", "twin#"+args, "@", "Obj#"+args).Replace(text)
	o.out.Reset()
	o.out.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(o.id)))
}
