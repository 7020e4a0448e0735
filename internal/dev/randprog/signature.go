package randprog

// This file gives the body of a sketched function the signature that its names imply.

import (
	"regexp"
	"slices"
	"strings"
)

var (
	sketchParams = []place{
		{expr: "o", typ: "*@"}, {expr: "n", typ: "int"}, {expr: "k", typ: "int"}, {expr: "flag", typ: "bool"},
		{expr: "b", typ: "[]int"}, {expr: "c", typ: "[]int"}, {expr: "w", typ: "*int"}, {expr: "m", typ: "map[int]int"},
		{expr: "v", typ: "E"}, {expr: "es", typ: "[]E"}, {expr: "s", typ: "string"}, {expr: "x", typ: "any"},
		{expr: "p", typ: "*Node#"}, {expr: "q", typ: "*Node#"}, {expr: "f", typ: "func()"}, {expr: "h", typ: "Hook#"},
	}
	sketchResults = []place{
		{expr: "r", typ: "int"}, {expr: "made", typ: "*@"}, {expr: "dup", typ: "@"}, {expr: "leaf", typ: "*Node#"},
		{expr: "out", typ: "[]int"}, {expr: "ptr", typ: "*int"}, {expr: "table", typ: "map[int]int"},
		{expr: "box", typ: "any"}, {expr: "fn", typ: "func()"},
	}
)

// A routine is a function that is made from a sketch.
type routine struct {
	name     string
	contract []string
	body     []string
}

var identifier = regexp.MustCompile(`\.?\w+#?`)

// mentioned returns the identifiers in some lines. Selectors keep their dot.
func mentioned(lines ...string) []string {
	return identifier.FindAllString(strings.Join(lines, "\n"), -1)
}

func (r *routine) mentions(name string) bool { return slices.Contains(mentioned(r.body...), name) }

func (r *routine) among(vocabulary []place) []place {
	names := mentioned(slices.Concat(r.contract, r.body)...)
	return filter(vocabulary, func(p place) bool { return slices.Contains(names, p.expr) })
}

func (r *routine) isMethod() bool { return r.mentions("t") }

// call returns a call of r from a body in which its parameters' names mean the same.
func (r *routine) call() string {
	var args []string
	for _, p := range r.among(sketchParams) {
		args = append(args, p.expr)
	}
	callee := r.name + "@args"
	if r.isMethod() {
		callee = "t." + r.name
	}
	return callee + "(" + strings.Join(args, ", ") + ")"
}

func (g *generator) writeRoutine(r *routine) {
	list := func(vocabulary []place) string {
		var fields []string
		for _, p := range r.among(vocabulary) {
			fields = append(fields, p.expr+" "+p.typ)
		}
		return strings.Join(fields, ", ")
	}
	head := r.name + "@params"
	if r.isMethod() {
		head = "(t *@) " + r.name
	}
	g.line("")
	g.lines(r.contract)
	g.line("func %s(%s) (%s) {", head, list(sketchParams), list(sketchResults))
	g.lines(r.body)
	g.line("return")
	g.line("}")
	g.written++
}
