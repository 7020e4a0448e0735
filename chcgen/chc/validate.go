package chc

import (
	"errors"
	"fmt"
	"slices"
)

// Validate returns an error if the program is not well formed.
func (p *Program) Validate() error {
	declared := make(map[*Proc]bool, len(p.Procs))
	for _, proc := range p.Procs {
		declared[proc] = true
	}
	for _, proc := range p.Procs {
		v := &validator{proc: proc, declared: declared}
		if v.procedure(); v.err != nil {
			return fmt.Errorf("procedure %s: %w", proc.Name, v.err)
		}
	}
	return nil
}

// A validator keeps the first fault that it finds.
type validator struct {
	proc     *Proc
	declared map[*Proc]bool
	err      error
}

func (v *validator) require(ok bool, fault string) bool {
	if !ok && v.err == nil {
		v.err = errors.New(fault)
	}
	return ok
}

func (v *validator) procedure() {
	p := v.proc
	if !v.require(p.NumIn >= 0 && p.NumOut >= 0 && p.NumIn+p.NumOut <= len(p.Vars), "inputs or outputs are not declared") {
		return
	}
	for _, d := range p.Vars {
		v.require(1 <= d.Type.Bits && d.Type.Bits <= 64, "a variable has no type")
	}
	for _, cond := range p.Requires {
		v.precondition(cond)
	}
	for _, a := range p.Assertions {
		v.require(a.Status < NumStatuses, "a status is of no known kind")
		v.precondition(a.Pre)
		v.expr(a.Post, true)
	}
	if p.Summary != nil {
		v.expr(p.Summary, true)
	}
	for i, b := range p.Blocks {
		v.require(len(b.Clauses) > 0, "a block has no clause")
		for j, x := range b.Params {
			v.require(v.variable(x) && !slices.Contains(b.Params[:j], x), "a block repeats a parameter")
			v.require(i > 0 || int(x) < p.NumIn, "a parameter of the entry block is not an input")
		}
	}
	for i := 0; i < len(p.Blocks) && v.err == nil; i++ {
		for _, c := range p.Blocks[i].Clauses {
			if v.clause(p.Blocks[i], c); v.err != nil {
				v.err = fmt.Errorf("b%d: %w", i, v.err)
				break
			}
		}
	}
}

func (v *validator) precondition(cond *Expr) {
	if cond != nil {
		v.expr(cond, true)
		cond.Walk(func(e *Expr) {
			v.require(e.Op != Variable || !v.isOutput(e.Var), "a precondition uses an output")
		})
	}
}

func (v *validator) isOutput(x Var) bool {
	return v.proc.NumIn <= int(x) && int(x) < v.proc.NumIn+v.proc.NumOut
}

func (v *validator) variable(x Var) bool {
	return v.require(0 <= x && int(x) < len(v.proc.Vars), "a variable is not declared")
}

func (v *validator) clause(b *Block, c Clause) {
	p := v.proc
	bound := map[Var]bool{}
	for _, x := range b.Params {
		bound[x] = true
	}
	for _, l := range c.Body {
		v.literal(l, bound)
	}
	switch {
	case c.Next == Fail:
		v.args(c.Args, nil)
	case c.Next == Return:
		v.args(c.Args, p.Vars[p.NumIn:][:p.NumOut])
	case v.require(0 < c.Next && c.Next < len(p.Blocks), "a clause goes to the entry block or to none"):
		var decls []Decl
		for i, x := range p.Blocks[c.Next].Params {
			decls = append(decls, p.Vars[x])
			if int(x) < p.NumIn && i < len(c.Args) && c.Args[i] != nil {
				v.require(c.Args[i].Op == Variable && c.Args[i].Var == x, "an input is passed another value")
			}
		}
		v.args(c.Args, decls)
	}
}

func (v *validator) literal(l *Literal, bound map[Var]bool) {
	l.Exprs(func(e *Expr) {
		e.Walk(func(e *Expr) {
			if e.Op == Variable {
				bound[e.Var] = true
			}
		})
	})
	switch l.Kind {
	case Assume, Test:
		v.require(l.Status < NumStatuses, "a status is of no known kind")
		v.expr(l.Expr, true)
		for _, e := range l.Args {
			v.expr(e, e != nil && e.Type == Bool)
		}
	case Let:
		if v.variable(l.Var) {
			v.require(!bound[l.Var] && int(l.Var) >= v.proc.NumIn, "a variable is assigned after it is bound")
			v.expr(l.Expr, v.proc.Vars[l.Var].Type == Bool)
			bound[l.Var] = true
		}
	case Call, Spawn:
		if v.call(l.Callee, l.Args) {
			v.outs(l, bound)
		}
	default:
		v.require(false, "a literal is of no known kind")
	}
}

func (v *validator) call(callee *Proc, args []*Expr) bool {
	if !v.require(callee != nil, "a call has no callee") ||
		!v.require(v.declared[callee] && callee.NumIn+callee.NumOut <= len(callee.Vars), "procedure "+callee.Name+" is not declared") {
		return false
	}
	v.args(args, callee.Vars[:callee.NumIn])
	return true
}

func (v *validator) outs(l *Literal, bound map[Var]bool) {
	if l.Kind == Spawn {
		v.require(len(l.Outs) == 0, "a spawn has outputs")
		return
	}
	if !v.require(len(l.Outs) == l.Callee.NumOut, "a call has the wrong number of outputs") {
		return
	}
	for i, x := range l.Outs {
		if x != NoVar && v.variable(x) {
			v.require((v.proc.Vars[x].Type == Bool) == (l.Callee.Vars[l.Callee.NumIn+i].Type == Bool), "an output is of the wrong type")
			bound[x] = true
		}
	}
}

func (v *validator) args(args []*Expr, params []Decl) {
	if v.require(len(args) == len(params), "wrong number of arguments") {
		for i, e := range args {
			if e != nil {
				v.expr(e, params[i].Type == Bool)
			}
		}
	}
}

func (v *validator) expr(e *Expr, isBool bool) {
	if !v.require(e != nil, "an operand is missing") || !v.require((e.Type == Bool) == isBool, "a condition and an integer are confused") {
		return
	}
	switch {
	case e.Op == Const:
	case e.Op == Variable:
		v.require(v.variable(e.Var) && v.proc.Vars[e.Var].Type == e.Type, "a variable is used at another type")
	case e.Op == Property:
		if v.require(e.Apply != nil, "a property has no callee") && v.call(e.Apply.Callee, e.Apply.Args) {
			c := e.Apply.Callee
			v.require(c.NumOut > 0 && (c.Vars[c.NumIn].Type == Bool) == isBool && e.Type != Exact, "a property is of the wrong type")
		}
	case e.Op == Convert || e.Op == Not:
		v.require(isBool == (e.Op == Not) && e.Type != Exact, "a conversion or negation is of the wrong type")
		v.expr(e.X, isBool)
	case v.require(e.Op < numOps && isBool != e.Op.IsArithmetic(), "an operation is of the wrong type"):
		v.require(e.Type != Exact || e.Op <= Mul, "only +, - and * can be exact")
		v.expr(e.X, e.Op >= And)
		v.expr(e.Y, e.Op >= And)
	}
}
