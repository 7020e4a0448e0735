package chcgen

// This file brings in what is known of functions whose code is elsewhere.

import (
	"go/types"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
	"github.com/go-aivet/aivet/internal/unit"
)

func (t *translator) factOf(obj *types.Func) *unit.Fact {
	fact, ok := t.facts[obj]
	if !ok && obj.Pkg() != t.SSA.Pkg {
		fact = t.Fact(obj)
		t.facts[obj] = fact
	}
	return fact
}

func (t *translator) builtinContract(obj *types.Func) *annot.Contract {
	c, ok := t.builtins[obj]
	if !ok {
		c = library.Contract(obj)
		t.builtins[obj] = c
	}
	return c
}

// externalEffects returns the effects of a function that are not to be taken from a body in this package.
func (t *translator) externalEffects(obj *types.Func) (effects.Summary, bool) {
	summary, known := effects.Unknown, false
	if fact := t.factOf(obj); fact != nil {
		summary, known = fact.Effects, true
	}
	if library.Of(obj).NeverReturns() {
		return effects.Summary{NoReturn: true, Recovers: summary.Recovers}, true
	}
	return summary, known
}

// promisesOf returns a routine for each built-in or //ai:spec contract of a function.
func (t *translator) promisesOf(obj *types.Func) []*routine {
	routines, ok := t.promises[obj]
	if ok {
		return routines
	}
	t.promises[obj] = nil // a contract may name its own function
	if c := t.builtinContract(obj); c != nil {
		routines = append(routines, t.contractRoutine(c, "builtin "+obj.FullName(), obj.Signature(), nil))
	}
	if len(t.importedSpecs) > 0 {
		for _, spec := range t.importedSpecs[obj.FullName()] {
			if r := t.fromFact(obj, &spec.Fact); r != nil {
				routines = append(routines, r)
			}
		}
	}
	for _, c := range t.ownSpecs[obj] {
		r := t.contractRoutine(c, "spec "+obj.FullName(), obj.Signature(), t.Verdicts.Funcs[0])
		routines, t.unit.Specs = append(routines, r), append(t.unit.Specs, &r.Routine)
	}
	t.promises[obj] = routines
	return routines
}

// imported returns the routine of another package's function, or nil.
func (t *translator) imported(obj *types.Func) *routine {
	r, ok := t.imports[obj]
	if !ok {
		r = t.fromFact(obj, t.factOf(obj))
		t.imports[obj] = r
	}
	return r
}

func (t *translator) fromFact(obj *types.Func, fact *unit.Fact) *routine {
	if fact == nil || fact.Clauses == "" {
		return nil
	}
	prog, err := chc.Parse(fact.Clauses)
	if err != nil {
		panic("the fact of " + obj.FullName() + " is malformed: " + err.Error())
	}
	r := &routine{hasTests: len(fact.Sites) > 0}
	r.Proc, r.In, r.Out, r.Object, r.Signature = prog.Procs[0], fact.In, fact.Out, obj, obj.Signature()
	copy(r.Demands[:], fact.Demands)
	first := chc.Site(len(t.unit.Checks))
	for _, site := range fact.Sites {
		t.addCheck(&unit.Check{Kind: site.Kind, Describe: func() ([]string, []unit.Name) { return site.Parts, nil }})
	}
	for _, proc := range prog.Procs {
		unit.EachSite(proc, func(site *chc.Site) { *site += first })
	}
	t.unit.Program.Procs = append(t.unit.Program.Procs, prog.Procs...)
	return r
}
