// Package smt writes clauses as an SMT-LIB script in the HORN logic, in the format
// of the CHC competition, which Spacer (z3), Eldarica and Golem read.
//
// The script is sat if no site can fail, and unsat if some run of the clauses fails
// at one. It is exact: integers wrap, and nothing is approximated. A procedure P has
// these predicates, each of which starts with P's inputs:
//
//	P.call   it is called so
//	P.bN     control reaches block N, with these parameters
//	P.exit   its body returns these outputs
//	P.ret    and they meet its assertions
//	P.stop   it panics (only where a condition needs that)
//	P.value  what a condition sees: its first output, or anything if it panics
//
// The package shares no arithmetic with the solver, so that it can give a second opinion.
package smt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// A Problem asks whether a site can fail in some procedures or their callees.
type Problem struct {
	Roots []Root
	Ideal bool // a run ends where signed arithmetic overflows

	// Asks reports whether a site is in question. Nil stands for all.
	// A site of an imported procedure never is.
	Asks func(chc.Site) bool
}

// A Root is a procedure that is called from outside.
type Root struct {
	Proc  *chc.Proc
	Calls *chc.Expr // holds of its inputs; nil means true
}

// RootOf returns p with the calls that its table covers.
func RootOf(p *chc.Proc, table *fixpoint.Table) Root {
	if p.Open || table.Reason != "" {
		return Root{Proc: p}
	}
	var calls []domains.State
	for _, e := range table.Contexts {
		calls = append(calls, e.Call)
	}
	return Root{p, transfer.Describe(calls, p)}
}

// failure is the predicate that holds if some site fails.
const failure = "site_fails"

// Script returns the problem as text.
func (p Problem) Script() string {
	w := &writer{Problem: p, names: map[*chc.Proc]string{}, declared: map[string]bool{}, watched: map[*chc.Proc]bool{}}
	for _, root := range p.Roots {
		w.add(root.Proc)
	}
	for _, proc := range w.procs {
		proc.Properties(w.watch)
	}
	for _, root := range p.Roots {
		r := w.newRule(root.Proc)
		if root.Calls != nil {
			r.assume(r.value(root.Calls))
		}
		r.conclude(w.predicate(root.Proc, "call", nil), r.inputs())
	}
	for _, proc := range w.procs {
		w.procedure(proc)
	}
	return fmt.Sprintf("(set-logic HORN)\n(declare-fun %s () Bool)\n%s%s(assert (forall ((unused Bool)) (=> (and %[1]s) false)))\n(check-sat)\n(exit)\n",
		failure, &w.declarations, &w.rules)
}

type writer struct {
	Problem
	procs    []*chc.Proc
	names    map[*chc.Proc]string
	watched  map[*chc.Proc]bool // those whose panics a condition may meet
	declared map[string]bool

	declarations, rules strings.Builder
}

// add gives p and its callees names that are distinct, and fit between bars.
func (w *writer) add(p *chc.Proc) {
	if _, ok := w.names[p]; !ok {
		w.names[p] = fmt.Sprintf("%s~%d", symbol(p.Name), len(w.procs))
		w.procs = append(w.procs, p)
		p.Callees(w.add)
	}
}

func symbol(name string) string {
	return strings.Map(func(c rune) rune {
		if c <= ' ' || c > '~' || strings.ContainsRune(`|\;"`, c) {
			return '_'
		}
		return c
	}, name)
}

func (w *writer) watch(p *chc.Proc) {
	if !w.watched[p] {
		w.watched[p] = true
		p.Callees(w.watch)
	}
}

// A predicate is a declared name, and the types of its arguments.
type predicate struct {
	name  string
	types []chc.Type
}

// predicate returns one of p's, over its inputs and then more.
func (w *writer) predicate(p *chc.Proc, role string, more []chc.Decl) predicate {
	pred := predicate{name: "|" + w.names[p] + "." + role + "|"}
	var sorts []string
	for _, d := range slices.Concat(p.Vars[:p.NumIn], more) {
		pred.types, sorts = append(pred.types, d.Type), append(sorts, sortOf(d.Type))
	}
	if !w.declared[pred.name] {
		w.declared[pred.name] = true
		fmt.Fprintf(&w.declarations, "(declare-fun %s (%s) Bool)\n", pred.name, strings.Join(sorts, " "))
	}
	return pred
}

func outputs(p *chc.Proc) []chc.Decl { return p.Vars[p.NumIn:][:p.NumOut] }

// block returns the predicate of a block, and its parameters that are not inputs.
func (w *writer) block(p *chc.Proc, index int) (predicate, []chc.Var) {
	own := slices.DeleteFunc(slices.Clone(p.Blocks[index].Params), func(v chc.Var) bool { return int(v) < p.NumIn })
	var decls []chc.Decl
	for _, v := range own {
		decls = append(decls, p.Vars[v])
	}
	return w.predicate(p, fmt.Sprint("b", index), decls), own
}

func (w *writer) procedure(p *chc.Proc) {
	r := w.newRule(p)
	r.premise(w.predicate(p, "call", nil), r.inputs())
	r.meetRequires(p, r.inputs(), chc.NoDuties)
	if len(p.Blocks) == 0 {
		r.conclude(w.predicate(p, "exit", outputs(p)), r.formals())
	} else {
		entry, _ := w.block(p, 0)
		r.conclude(entry, r.inputs())
	}
	for i, b := range p.Blocks {
		r := w.newRule(p)
		pred, own := w.block(p, i)
		r.premise(pred, append(r.inputs(), r.variables(own)...))
		shared := b.Shared()
		r.literals(b.Clauses[0].Body[:shared])
		for _, c := range b.Clauses {
			path := r.fork()
			path.literals(c.Body[shared:])
			path.jump(c)
		}
	}
	w.assertions(p)
}

// assertions leads from p's exit to its return. The trusted ones hold when the others are tested.
func (w *writer) assertions(p *chc.Proc) {
	r := w.newRule(p)
	all := r.formals()
	r.premise(w.predicate(p, "exit", outputs(p)), all)
	for _, stage := range [][]chc.Status{{chc.Trust}, {chc.Check, chc.Sample}} {
		var assumed []string
		for _, a := range p.Assertions {
			if !slices.Contains(stage, a.Status) {
				continue
			}
			holds := r.within(p, all, func() string { return r.implication(a.Pre, a.Post) })
			if r.ask(a.Site, holds); a.Status != chc.Sample {
				assumed = append(assumed, holds)
			}
		}
		for _, holds := range assumed {
			r.stopUnless(holds)
		}
	}
	if p.Summary != nil {
		r.assume(r.within(p, all, func() string { return r.value(p.Summary) }))
	}
	r.conclude(w.predicate(p, "ret", outputs(p)), all)
	if w.watched[p] && p.NumOut > 0 {
		value := w.predicate(p, "value", outputs(p)[:1])
		r.conclude(value, all[:p.NumIn+1])
		r = w.newRule(p)
		r.premise(w.predicate(p, "stop", nil), r.inputs())
		r.conclude(value, r.formals()[:p.NumIn+1])
	}
}
