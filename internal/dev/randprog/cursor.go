package randprog

// This file writes types whose methods keep, or nearly keep, 0 <= lo <= hi <= len(data).

import (
	"fmt"
	"strings"
)

// Each move is right in its first form, and slightly wrong in the others. The
// receiver is t, o is of the same type, n is an int and b is a []int.
var cursorMoves = [][]string{
	{"t.data, t.lo, t.hi = b, 0, len(b)", "t.data, t.hi = b, len(b)", "t.data, t.lo, t.hi = b, 0, cap(b)", "t.data, t.lo, o.hi = b, 0, len(b)"},
	{"*t = @{data: b, hi: len(b)}", "*t = @{data: b, hi: len(b), lo: t.lo}", "*t = @{hi: len(b)}"},
	{"if t.lo < t.hi {\nt.lo++\n}", "if t.lo <= t.hi {\nt.lo++\n}", "if o.lo < t.hi {\nt.lo++\n}", "if t.lo < t.hi {\nt.lo++\no.lo++\n}"},
	{"if t.lo > 0 {\nt.lo--\n}", "if t.lo >= 0 {\nt.lo--\n}", "if t.hi > 0 {\nt.hi--\n}", "if t.lo > 0 {\nt.lo--\ndefer func() { t.lo-- }()\n}"},
	{"if n >= 0 && n <= t.hi-t.lo {\nt.lo += n\n}", "if n >= 0 && t.lo+n <= t.hi {\nt.lo += n\n}", "if n <= t.hi-t.lo {\nt.lo += n\n}"},
	{"t.data = append(t.data, n)\nt.hi++", "t.data = append(t.data[:t.lo], n)\nt.hi++", "t.hi++\nt.data = append(t.data, b[0])"},
	{"t.lo = 0\nt.hi = 0\nt.data = nil", "t.data = nil\nt.hi = 0 / n\nt.lo = 0", "t.lo = 0\nt.data = nil\n_ = b[0]\nt.hi = 0"},
	{"t.data = t.data[:t.hi]", "t.data = t.data[t.lo:]", "t.data = o.data"},
	{"*t = *o", "t.lo = o.lo", "t.hi, o.hi = o.hi, t.hi", "p := &t.lo\n*p = n"},
	{"for t.lo < t.hi && t.data[t.lo] != n {\nt.lo++\n}", "for t.lo < t.hi && t.data[t.lo] != n {\nt.lo += 2\n}", "for t.lo = range b {\n}"},
	{"t.slot = (t.slot + 1) % 4", "t.slot = (t.slot + n) % 4", "t.slot = (t.slot + 1) % 5", "t.slot++"},
	{"if t.slot++; t.slot >= 4 {\nt.slot = 0\n}", "t.slot = n & 4"},
}

var cursorUses = []string{
	"_ = t.data[t.lo:t.hi]", "_ = t.data[t.lo:]", "_ = t.data[t.hi:]", "_ = o.data[t.lo:]", "_ = t.data[t.lo]", "_ = (&[4]int{})[t.slot]",
	"if t.lo < t.hi {\n_ = t.data[t.lo]\n}", "if t.lo > 0 {\n_ = t.data[t.lo-1]\n}", "copied := *t\n_ = copied.data[copied.hi:]",
}

func (g *generator) writeCursor() {
	// The last field gives it a shape of its own.
	name := fmt.Sprint("Cursor", g.id)
	g.line("\ntype %s struct {\n\tlo, hi, slot int\n\tdata []int\n\tid%d bool\n}", name, g.id)
	method := func(parts ...string) {
		g.line("\nfunc (t *%s) %s(o *%[1]s, n int, b []int) {", name, g.fresh("Do"))
		for _, part := range parts {
			g.braces("", func() {
				for line := range strings.SplitSeq(strings.ReplaceAll(part, "@", name), "\n") {
					g.line("%s", line)
				}
			})
		}
		g.line("}")
		g.written++
	}
	move := func(forms []string) string {
		if g.chance(15) {
			return oneOf(g, forms...)
		}
		return forms[0]
	}
	method(move(cursorMoves[0]))
	for range 2 {
		method(move(oneOf(g, cursorMoves...)), move(oneOf(g, cursorMoves...)))
	}
	method(oneOf(g, cursorUses...), oneOf(g, cursorUses...), oneOf(g, cursorUses...))
}
