package main

// This file lists the unsound rules that -plant puts into the analysis.

import "github.com/go-aivet/aivet/internal/dev/plant"

type fault struct {
	units string // those that bear on the rule; drawing on all would take many times as long
	plant.Fault
}

var faults = []fault{
	{"free", plant.Fault{
		Name: "arithmetic: a remainder is never negative",
		File: "internal/prove/transfer/rules.go",
		Old:  "num.Interval{Lo: size.Neg(), Hi: size}",
		New:  "num.Interval{Hi: size}",
	}},
	{"free|arithmetic", plant.Fault{
		Name: "arithmetic: signed results never wrap",
		File: "internal/prove/transfer/wrap.go",
		Old:  "if sc.Ideal && t.Signed {\n\t\twithin(",
		New:  "if t.Signed {\n\t\twithin(",
	}},
	{"free", plant.Fault{
		Name: "memory: a store through a pointer changes no field or element",
		File: "internal/program/effects/class.go",
		Old:  " || c.exposed && s.has(c.indirect())",
	}},
	{"free", plant.Fault{
		Name: "memory: a captured variable keeps its value",
		File: "internal/program/effects/locals.go",
		Old:  "return !l.reassigned",
		New:  "return true",
	}},
	{"free", plant.Fault{
		Name: "memory: loads happen in go/ssa's order",
		File: "chcgen/memory.go",
		Old:  "if len(overtakers) == 0 {",
		New:  "if len(overtakers) >= 0 {",
	}},
	{"recovery", plant.Fault{
		Name: "recovery: a recover that is itself deferred stops no panic",
		File: "internal/program/effects/effects.go",
		Old:  `ok && builtin.Name() == "recover" {`,
		New:  `ok && builtin.Name() == "recover" && call.Value() != nil {`,
	}},
	{"recovery", plant.Fault{
		Name: "recovery: a function that is not translated stops no panic",
		File: "internal/program/effects/effects.go",
		Old:  "Summary{Writes: p.opaque(fn), Recovers: true}",
		New:  "Summary{Writes: p.opaque(fn)}",
	}},
	{"startup", plant.Fault{
		Name: "initialisation: no interface's method runs before a table is filled",
		File: "internal/program/tables/early.go",
		Old:  "s.exposed.From(instr.X.Type())",
		New:  "_ = instr",
	}},
	{"startup", plant.Fault{
		Name: "initialisation: no other package calls back",
		File: "internal/program/tables/early.go",
		Old:  " || slices.ContainsFunc(call.Args, mayHoldOwnValue):",
		New:  ":",
	}},
	{"slot", plant.Fault{
		Name: "invariants: a store comes after the checks of its statement",
		File: "chcgen/regions.go",
		Old:  "r.guardEarlyStore(c.subject, untested, at)",
	}},
	{"recovery", plant.Fault{
		Name: "invariants: an embedded field is like any other of its name",
		File: "chcgen/invariants.go",
		Old:  "b.WriteByte('+')",
	}},
	{"stack|parallel", plant.Fault{
		Name: "invariants: no check fails in the middle of an update",
		File: "chcgen/regions.go",
		Old:  "r.guardCheck(at)",
	}},
	{"cursor|stack|parallel", plant.Fault{
		Name: "invariants: a callback does not see a declared one broken",
		File: "chcgen/subjects.go",
		Old:  "if f.mayEnterBroken(callee, instr, s) {",
		New:  "if callee == nil || f.mayEnterBroken(callee, instr, s) {",
	}},
	{"elements", plant.Fault{
		Name: "elements: a slice has nothing beyond its length",
		File: "chcgen/extremes_initial.go",
		Old:  "if high != nil {",
		New:  "if false {",
	}},
	{"marks", plant.Fault{
		Name: "elements: a field still owns an array that it has returned",
		File: "internal/program/effects/owners.go",
		Old:  "s.returned = true",
	}},
	{"elements", plant.Fault{
		Name: "elements: a store replaces all of them",
		File: "chcgen/extremes.go",
		Old:  "[]*term{before(), value()}",
		New:  "[]*term{value()}",
	}},
	{"registry|nils", plant.Fault{
		Name: "nil: a lookup always finds its key",
		File: "chcgen/elements.go",
		Old:  "case t.typ == chc.Bool:\n\t\t\treturn not(t)",
		New:  "case t.typ == chc.Bool:\n\t\t\treturn falseTerm",
	}},
	{"nils", plant.Fault{
		Name: "nil: an assertion holds once it has been tried",
		File: "chcgen/nil.go",
		Old:  " && settled(earlier.ok, at) == trueTerm",
	}},
	{"nils", plant.Fault{
		Name: "nil: a method dereferences its receiver on every path",
		File: "chcgen/nil.go",
		Old:  "use == effects.Dereferences {",
		New:  "use == effects.Dereferences || use == effects.MayDereference {",
	}},
}
