//go:build unix

package main

import (
	"fmt"
	"strings"
)

// A shape is a kind of code that could make an analysis cost more than its share.
// Each has sites that can be proved, and a line marked "// bug" that can panic.
type shape struct {
	name  string
	size  int // the smaller one
	write func(w *writer, n int)
}

var shapes = []shape{
	{"branches", 500, branches},
	{"variables", 100, variables},
	{"scanner", 300, scanner},
	{"gotos", 200, gotos},
	{"nesting", 40, nesting},
	{"loops", 300, loops},
	{"straight", 1000, straight},
	{"fields", 100, fields},
	{"doubling", 100, doubling},
	{"callers", 1000, callers},
	{"cycle", 500, cycle},
	{"literals", 5000, literals},
	{"assertions", 500, assertions},
	{"contracts", 500, contracts},
	{"cases", 100, cases},
	{"cursors", 30, cursors},
	{"invariants", 30, invariants},
	{"methods", 200, methods},
	{"types", 100, types},
	{"pointers", 300, pointers},
}

type writer struct{ strings.Builder }

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

// each writes a line for each i below n. The format may use i as %[1]d, and i+1 as %[2]d.
func (w *writer) each(n int, format string) {
	for i := range n {
		w.line(format, i, i+1)
	}
}

func (s shape) source(n int) string {
	w := new(writer)
	w.line("package shape")
	s.write(w, n)
	return w.String()
}

// branches has ifs in a row, and so 2^n paths.
func branches(w *writer, n int) {
	w.line("func F(a []int, flag bool) (k int) {")
	w.each(n, "if k < len(a) && a[k] > %[1]d { k++; flag = !flag } else if flag && k > 0 { k-- }")
	w.line("return a[k] // bug\n}")
}

// variables keeps all its variables alive, and related, through one loop.
func variables(w *writer, n int) {
	w.line("func F(a []int) (sum int) {")
	w.each(n, "v%[1]d := %[1]d")
	w.line("for range a {")
	w.each(n, "if v%[1]d < len(a) { sum += a[v%[1]d]; v%[1]d++ }")
	w.line("}")
	w.each(n, "sum += a[v%[1]d] // bug")
	w.line("return sum\n}")
}

// scanner is driven by a table, with a case for each state.
func scanner(w *writer, n int) {
	w.line("var next = [...]uint16{")
	for i := range n {
		w.line("%d,", (i*7+1)%n)
	}
	w.line("}\nfunc F(s string) byte {\nstate, i := 0, 0\nfor i < len(s) {\nswitch state {")
	w.each(n, "case %[1]d: if s[i] == %[1]d%%128 { state = int(next[state]) } else if i+1 < len(s) && s[i+1] > 9 { i++ }")
	w.line("}\ni++\n}\nreturn s[i] // bug\n}")
}

// gotos is a scanner whose states are labels, so that its loops overlap.
func gotos(w *writer, n int) {
	w.line("func F(s string) byte {\ni := 0")
	for i := range n {
		w.line("s%d: if i++; i >= len(s) { goto s%d } else if s[i] == %d { goto s%d }", i, n, i%128, (i*7+1)%n)
	}
	w.line("s%d: return s[i] // bug\n}", n)
}

func nesting(w *writer, n int) {
	w.line("func F(a []int) (sum int) {\ni0 := 0")
	w.each(n, "for i%[2]d := i%[1]d; i%[2]d < len(a); i%[2]d++ { sum += a[i%[2]d]")
	w.line("sum += a[i%d+1] // bug\n%s\nreturn sum\n}", n, strings.Repeat("}", n))
}

// loops has loops in a row.
func loops(w *writer, n int) {
	w.line("func F(a []int) (k int) {")
	w.each(n, "for i := 0; i < len(a); i++ { if a[i] == %[1]d { k = i } }")
	w.line("return a[k] // bug\n}")
}

// straight is one long block.
func straight(w *writer, n int) {
	w.line("func F(a []int) {\nif len(a) < %d { return }", n)
	w.each(n, "a[%[1]d] += a[%[1]d/2]")
	w.line("a[%d]++ // bug\n}", n)
}

// fields reads many places in memory between calls that may write them.
func fields(w *writer, n int) {
	w.line("type T struct {")
	w.each(n, "b%[1]d []int; i%[1]d int")
	w.line("}")
	w.each(n, "func (t *T) step%[1]d() { t.i%[1]d++ }")
	w.line("func F(t *T) (sum int) {\nfor sum < 100 {")
	w.each(n, "if 0 <= t.i%[1]d && t.i%[1]d < len(t.b%[1]d) { sum += t.b%[1]d[t.i%[1]d]; t.step%[1]d() }")
	w.line("}\nreturn t.b0[t.i0] // bug\n}")
}

// doubling has a chain of functions that each call the next in two ways, and so 2^n contexts.
func doubling(w *writer, n int) {
	w.line("func F(a []int) int { return f0(a, 0) }")
	w.each(n, "func f%[1]d(a []int, i int) int { if i >= len(a) { return 0 }; return a[i] + f%[2]d(a, 2*i) + f%[2]d(a, 2*i+1) }")
	w.line("func f%d(a []int, i int) int { return a[i] } // bug", n)
}

// callers has one function that all the others call, each in its own way.
func callers(w *writer, n int) {
	w.line("func at(a []int, i int) int { return a[i] }")
	w.each(n, "func F%[1]d(a []int) int { if len(a) < %[2]d { return 0 }; return at(a, %[1]d) }")
	w.line("func F(a []int) int { return a[at(make([]int, 1), 0)] } // bug")
}

// cycle is one recursive group.
func cycle(w *writer, n int) {
	w.line("func F(a []int) int { return f0(a, 0) }")
	for i := range n {
		w.line("func f%d(a []int, i int) int { if i >= len(a) { return 0 }; return a[i] + f%d(a, i+1) + f%d(a[1:], i) }", i, i+1, (i+2)%n)
	}
	w.line("func f%d(a []int, i int) int { return f0(a, i) + a[i] } // bug", n)
}

func literals(w *writer, n int) {
	w.line("var table = []int{")
	w.each(n, "%[1]d,")
	w.line("}\nvar rows = []struct{ name string; cells []int }{")
	w.each(n, `{"r%[1]d", []int{%[1]d, %[2]d}},`)
	w.line("}\nfunc F(i int) int {\nlocal := []int{")
	w.each(n, "i + %[1]d,")
	w.line("}\nif i < 0 || i >= len(table) { return 0 }\nsum := local[table[i]] + len(rows[i].name)\nreturn sum + local[i+1] // bug\n}")
}

// assertions has many annotations in one function.
func assertions(w *writer, n int) {
	w.line("func F(a []int) int {\nk := 0")
	w.each(n, "if k < len(a) && a[k] > 0 { k++ }\n//ai:check k <= %[2]d && k <= len(a)")
	w.line("return a[k] // bug\n}")
}

// contracts has many functions with a contract each.
func contracts(w *writer, n int) {
	w.each(n, "//ai:requires 0 <= i && i < len(a)\n//ai:ensures 0 <= j && j <= i\nfunc F%[1]d(a []int, i int) (j int) { a[i]++; return F%[2]d(a, i/2) }\n")
	w.line("//ai:ensures j == 0\nfunc F%d(a []int, i int) (j int) { a[i]++; return 0 } // bug", n)
}

// cases has one function with many contract lines, and a case for each.
func cases(w *writer, n int) {
	w.each(n, "//ai:pred k == %[1]d => r == %[2]d")
	w.line("func next(k int) (r int) {\nswitch k {")
	w.each(n, "case %[1]d: return %[2]d")
	w.line("}\nreturn 0\n}\nfunc F(a []int) int { return a[next(0)] } // bug")
}

// cursors has one struct with many fields, and an invariant to infer for each pair.
func cursors(w *writer, n int) {
	w.line("type T struct {")
	w.each(n, "b%[1]d []int; i%[1]d int")
	w.line("}")
	w.each(n, "func (t *T) Push%[1]d() { t.b%[1]d = append(t.b%[1]d, 0) }")
	w.each(n, "func (t *T) Next%[1]d() []int { if t.i%[1]d < len(t.b%[1]d) { t.i%[1]d++ }; return t.b%[1]d[t.i%[1]d:] }")
	w.line("func (t *T) At() int { return t.b0[t.i0] } // bug")
}

// invariants has one struct with many declared invariants, each a disjunction.
func invariants(w *writer, n int) {
	w.each(n, "//ai:invariant len(b%[1]d) == 0 || 0 <= i%[1]d && i%[1]d < len(b%[1]d)")
	w.line("type T struct {")
	w.each(n, "b%[1]d []int; i%[1]d int")
	w.line("}")
	w.each(n, "func (t *T) Next%[1]d() int { if len(t.b%[1]d) == 0 { return 0 }; v := t.b%[1]d[t.i%[1]d]; t.i%[1]d /= 2; return v }")
	w.line("func (t *T) At() int { return t.b0[t.i0] } // bug")
}

// methods has one invariant to infer, and many methods that keep it, each by way of a helper.
func methods(w *writer, n int) {
	w.line("type T struct { src string; pos int }\nfunc New(s string) *T { return &T{src: s} }")
	w.line("func (t *T) peek() byte { if t.pos < len(t.src) { return t.src[t.pos] }; return 0 }")
	w.each(n, "func (t *T) Skip%[1]d() string { for t.peek() == 1+%[1]d%%255 { t.pos++ }; return t.src[t.pos:] }")
	w.line("func (t *T) At() byte { return t.src[t.pos] } // bug")
}

// types has many structs, each with invariants to infer, of which one fails.
func types(w *writer, n int) {
	w.each(n, `type T%[1]d struct { buf%[1]d []int; n%[1]d int }
func (t *T%[1]d) Add() { t.buf%[1]d = append(t.buf%[1]d, 0); t.n%[1]d++ }
func (t *T%[1]d) Rest() []int { return t.buf%[1]d[t.n%[1]d:] }
func (t *T%[1]d) At() int { return t.buf%[1]d[t.n%[1]d] } // bug`)
}

// pointers has many dereferences in one function, each behind its own test for nil.
func pointers(w *writer, n int) {
	w.line("type Node struct { next *Node; v int }\n\n//ai:option nil\nfunc F(p *Node) (sum int) {")
	w.each(n, "if p != nil { sum += p.v; if q := p.next; q != nil && q.v > %[1]d { p = q.next } }")
	w.line("return sum + p.v // bug\n}")
}
