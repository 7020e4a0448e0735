package smt

// This file follows the literals of a clause, and writes a rule for each thing that they lead to.

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/chcgen/chc"
)

// A rule is the body of a Horn clause, which grows as a path is followed.
type rule struct {
	*writer
	proc *chc.Proc

	quantified, premises, constraints []string

	scope *chc.Proc // whose variables the expressions use: proc, or a callee in its contract
	bound map[chc.Var]string
	guard string // holds if && and || let the expression at hand be evaluated
}

func (w *writer) newRule(p *chc.Proc) *rule {
	r := &rule{writer: w, proc: p, scope: p, bound: map[chc.Var]string{}, guard: "true"}
	r.inputs()
	return r
}

func (r *rule) fork() *rule {
	f := *r
	f.quantified, f.premises, f.constraints = slices.Clip(r.quantified), slices.Clip(r.premises), slices.Clip(r.constraints)
	f.bound = maps.Clone(r.bound)
	return &f
}

// fresh returns a new variable with any value of type t.
func (r *rule) fresh(name string, t chc.Type) string {
	v := fmt.Sprintf("|%s~%d|", symbol(name), len(r.quantified))
	r.quantified = append(r.quantified, list(v, sortOf(t)))
	if t != chc.Bool && t != chc.Exact {
		r.assume(fits(v, t))
	}
	return v
}

// named returns a variable that equals term, which is taken to be of type t.
func (r *rule) named(term string, t chc.Type) string {
	v := r.fresh("", t)
	r.assume(list("=", v, term))
	return v
}

func (r *rule) variable(v chc.Var) string {
	if _, ok := r.bound[v]; !ok {
		r.bound[v] = r.fresh(r.scope.Vars[v].Name, r.scope.Vars[v].Type)
	}
	return r.bound[v]
}

func (r *rule) variables(vars []chc.Var) (terms []string) {
	for _, v := range vars {
		terms = append(terms, r.variable(v))
	}
	return terms
}

func (r *rule) first(n int) (terms []string) {
	for v := range chc.Var(n) {
		terms = append(terms, r.variable(v))
	}
	return terms
}

func (r *rule) inputs() []string  { return r.first(r.proc.NumIn) }
func (r *rule) formals() []string { return r.first(r.proc.NumIn + r.proc.NumOut) }

// within evaluates a condition of p's contract, where p's first variables have the given values.
func (r *rule) within(p *chc.Proc, values []string, condition func() string) string {
	scope, bound := r.scope, r.bound
	r.scope, r.bound = p, map[chc.Var]string{}
	for v, value := range values {
		r.bound[chc.Var(v)] = value
	}
	holds := condition()
	r.scope, r.bound = scope, bound
	return holds
}

func (r *rule) assume(cond string) { r.constraints = append(r.constraints, cond) }

func apply(pred predicate, args []string) string {
	if len(args) == 0 {
		return pred.name
	}
	return list(pred.name, args...)
}

// premise adds a predicate, whose arguments are variables, to the body.
func (r *rule) premise(pred predicate, args []string) {
	r.premises = append(r.premises, apply(pred, args))
}

// conclude writes the rule that the body and the conditions imply pred. The body stays as it is.
func (r *rule) conclude(pred predicate, args []string, conditions ...string) {
	f := r.fork()
	args = slices.Clone(args)
	for i, arg := range args {
		if slices.Contains(args[:i], arg) { // the format wants distinct variables
			args[i] = f.named(arg, pred.types[i])
		}
	}
	if len(f.quantified) == 0 {
		f.fresh("unused", chc.Bool)
	}
	body := slices.Concat(f.premises, f.constraints, conditions, []string{"true"})
	fmt.Fprintf(&r.rules, "(assert (forall (%s)\n  (=> %s\n      %s)))\n", strings.Join(f.quantified, " "), list("and", body...), apply(pred, args))
}

// ask makes it a failure if a site's condition is false here.
func (r *rule) ask(site chc.Site, holds string) {
	if site != chc.NoSite && !r.proc.Imported && (r.Asks == nil || r.Asks(site)) {
		fmt.Fprintf(&r.rules, "; site #%d\n", site)
		r.conclude(predicate{name: failure}, nil, list("not", holds))
	}
}

// stopUnless goes on only where a condition holds. Elsewhere the procedure panics.
func (r *rule) stopUnless(holds string) {
	if r.watched[r.proc] {
		r.conclude(r.predicate(r.proc, "stop", nil), r.inputs(), list("not", holds))
	}
	r.assume(holds)
}

func (r *rule) test(site chc.Site, status chc.Status, holds string) {
	if r.ask(site, holds); status != chc.Sample {
		r.stopUnless(holds)
	}
}

func (r *rule) meetRequires(p *chc.Proc, args []string, duties [chc.NumStatuses]chc.Site) {
	for _, status := range [...]chc.Status{chc.Trust, chc.Check, chc.Sample} {
		if cond := p.Requires[status]; cond != nil {
			r.test(duties[status], status, r.within(p, args, func() string { return r.value(cond) }))
		}
	}
}

func (r *rule) literals(literals []*chc.Literal) {
	for _, l := range literals {
		switch l.Kind {
		case chc.Assume:
			r.assume(r.value(l.Expr))
		case chc.Let:
			value := r.value(l.Expr)
			r.assume(list("=", r.variable(l.Var), value))
		case chc.Test:
			r.test(l.Site, l.Status, r.value(l.Expr))
		case chc.Call:
			r.await(l, r.call(l))
		case chc.Spawn:
			args := r.arguments(l.Args, l.Callee.Vars)
			r.conclude(r.predicate(l.Callee, "call", nil), args)
			later := r.fork() // its precondition is tested too late to stop the caller
			later.meetRequires(l.Callee, args, l.Duties)
		}
	}
}

// arguments returns a variable for each of exprs, of the type that params gives it.
func (r *rule) arguments(exprs []*chc.Expr, params []chc.Decl) (args []string) {
	for i, e := range exprs {
		switch t := params[i].Type; {
		case e == nil:
			args = append(args, r.fresh("", t))
		case e.Op == chc.Variable && e.Type == t:
			args = append(args, r.variable(e.Var))
		default:
			args = append(args, r.named(r.value(e), t))
		}
	}
	return args
}

// call enters l's callee, and returns the arguments.
func (r *rule) call(l *chc.Literal) []string {
	args := r.arguments(l.Args, l.Callee.Vars)
	r.meetRequires(l.Callee, args, l.Duties)
	r.conclude(r.predicate(l.Callee, "call", nil), args)
	if r.watched[r.proc] {
		panics := r.fork()
		panics.premise(r.predicate(l.Callee, "stop", nil), args)
		panics.stopUnless("false")
	}
	return args
}

func (r *rule) await(l *chc.Literal, args []string) {
	for i, v := range l.Outs {
		result := r.fresh("", outputs(l.Callee)[i].Type)
		if args = append(args, result); v != chc.NoVar {
			r.assume(list("=", r.variable(v), result))
		}
	}
	r.premise(r.predicate(l.Callee, "ret", outputs(l.Callee)), args)
}

// jump writes the rule for the end of a clause.
func (r *rule) jump(c chc.Clause) {
	p := r.proc
	switch c.Next {
	case chc.Fail:
		r.stopUnless("false")
	case chc.Return:
		results := r.arguments(c.Args, outputs(p))
		r.conclude(r.predicate(p, "exit", outputs(p)), append(r.inputs(), results...))
	default:
		args := r.inputs()
		for i, v := range p.Blocks[c.Next].Params {
			if int(v) >= p.NumIn {
				args = append(args, r.arguments(c.Args[i:i+1], p.Vars[v:])...)
			}
		}
		next, _ := r.block(p, c.Next)
		r.conclude(next, args)
	}
}
