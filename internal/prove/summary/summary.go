// Package summary writes what importers may rely on of a solved procedure.
package summary

import (
	"slices"
	"strconv"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/prove/transfer"
	"github.com/go-aivet/aivet/internal/unit"
)

// Limits on the bodies in a fact.
const (
	maxLiterals = 40 // in all of them
	maxBodies   = 4
)

// Of returns the fact of r, less its effects.
func Of(r *unit.Routine, u *unit.Unit, solved *fixpoint.Result) unit.Fact {
	if r.Proc == nil {
		return unit.Fact{}
	}
	w := &writer{unit: u, solved: solved, copies: map[*chc.Proc]*chc.Proc{}, sites: map[chc.Site]chc.Site{}}
	first := w.copy(r.Proc, false)
	if first.Summary == nil && len(first.Blocks) == 0 && len(first.Assertions) == 0 && !r.HasDemands() {
		return unit.Fact{}
	}
	fact := unit.Fact{Clauses: w.program.String(), In: r.In, Out: r.Out, Sites: w.remote, Contract: r.HasDemands() || len(first.Assertions) > 0}
	if r.HasDemands() {
		fact.Demands = r.Demands[:]
	}
	return fact
}

// A writer copies a procedure, and those that the copy calls.
type writer struct {
	unit   *unit.Unit
	solved *fixpoint.Result

	program          chc.Program
	copies           map[*chc.Proc]*chc.Proc
	bodies, literals int
	sites            map[chc.Site]chc.Site
	remote           []unit.RemoteSite
}

func (w *writer) copy(p *chc.Proc, isProperty bool) *chc.Proc {
	if c := w.copies[p]; c != nil {
		return c
	}
	// It has no names, so that renaming a variable changes no fact.
	c := &chc.Proc{Name: "p" + strconv.Itoa(len(w.copies)), NumIn: p.NumIn, NumOut: p.NumOut, Imported: true, Speedup: p.Speedup}
	w.copies[p], w.program.Procs = c, append(w.program.Procs, c)
	m := &mapper{writer: w, from: p, to: c, vars: map[chc.Var]chc.Var{}}
	for v := range chc.Var(p.NumIn + p.NumOut) {
		m.variable(v)
	}
	for status, cond := range p.Requires {
		c.Requires[status] = m.expr(cond)
	}
	for _, a := range p.Assertions {
		if a.Status != chc.Sample {
			c.Assertions = append(c.Assertions, chc.Assertion{Status: a.Status, Site: chc.NoSite, Pre: m.expr(a.Pre), Post: m.expr(a.Post)})
		}
	}
	table := w.solved.Tables[p]
	if table.General == nil || len(p.Blocks) == 0 && p.Summary == nil {
		return c
	}
	if w.takesBody(p, table, isProperty) {
		m.copyBlocks()
	}
	c.Summary = transfer.Describe(table.General.Success, c)
	return c
}

// takesBody reports whether importers gain enough from p's clauses, and counts them if so.
func (w *writer) takesBody(p *chc.Proc, table *fixpoint.Table, isProperty bool) bool {
	size, mayFail := 0, false
	for _, b := range p.Blocks {
		size += len(b.Clauses)
		b.Literals(func(*chc.Literal) { size++ })
	}
	unit.EachSite(p, func(site *chc.Site) {
		v := w.solved.Verdicts[*site]
		mayFail = mayFail || p.Imported || v != nil && v.MayFail
	})
	isPredicate := p.NumOut == 1 && p.Vars[p.NumIn].Type == chc.Bool
	limit := maxLiterals
	if isProperty {
		limit *= 4
	}
	if size == 0 || p.NumIn == 0 || w.bodies == maxBodies || w.literals+size > limit || !table.Cheap && !mayFail && !isProperty && !isPredicate {
		return false
	}
	w.bodies, w.literals = w.bodies+1, w.literals+size
	return true
}

func (w *writer) site(site chc.Site) chc.Site {
	if site == chc.NoSite {
		return site
	}
	if _, ok := w.sites[site]; !ok {
		check := w.unit.Checks[site]
		remote := unit.RemoteSite{Kind: check.Kind}
		if check.Describe != nil {
			remote.Parts, _ = check.Describe()
		}
		w.sites[site], w.remote = chc.Site(len(w.remote)), append(w.remote, remote)
	}
	return w.sites[site]
}

// A mapper copies the parts of one procedure, with only the variables that they use.
type mapper struct {
	*writer
	from, to *chc.Proc
	vars     map[chc.Var]chc.Var
}

func (m *mapper) variable(v chc.Var) chc.Var {
	if _, ok := m.vars[v]; !ok && v != chc.NoVar {
		decl := m.from.Vars[v]
		m.vars[v], decl.Name = chc.Var(len(m.to.Vars)), ""
		m.to.Vars = append(m.to.Vars, decl)
	} else if !ok {
		return v
	}
	return m.vars[v]
}

func (m *mapper) expr(e *chc.Expr) *chc.Expr {
	if e == nil || e.Op == chc.Const {
		return e
	}
	c := *e
	if c.X, c.Y = m.expr(e.X), m.expr(e.Y); e.Op == chc.Variable {
		c.Var = m.variable(e.Var)
	} else if e.Apply != nil {
		c.Apply = &chc.Application{Callee: m.copy(e.Apply.Callee, true), Args: each(e.Apply.Args, m.expr)}
	}
	return &c
}

func each[T any](list []T, f func(T) T) []T {
	list = slices.Clone(list)
	for i := range list {
		list[i] = f(list[i])
	}
	return list
}

func (m *mapper) copyBlocks() {
	literals := map[*chc.Literal]*chc.Literal{}
	literal := func(l *chc.Literal) *chc.Literal {
		if literals[l] == nil {
			literals[l] = m.literal(l)
		}
		return literals[l]
	}
	for _, b := range m.from.Blocks {
		m.to.Blocks = append(m.to.Blocks, &chc.Block{Params: each(b.Params, m.variable), Clauses: each(b.Clauses, func(c chc.Clause) chc.Clause {
			return chc.Clause{Body: each(c.Body, literal), Next: c.Next, Args: each(c.Args, m.expr)}
		})})
	}
}

func (m *mapper) literal(l *chc.Literal) *chc.Literal {
	c := &chc.Literal{Kind: l.Kind, Status: l.Status, Expr: m.expr(l.Expr), Site: chc.NoSite, Duties: chc.NoDuties}
	switch l.Kind {
	case chc.Let:
		c.Var = m.variable(l.Var)
	case chc.Test:
		// Only a site that can stop a call is of use elsewhere. Whether others are tested depends on flags.
		if l.Status == chc.Sample {
			c.Expr = chc.True
		} else {
			c.Site = m.site(l.Site)
		}
	case chc.Call, chc.Spawn:
		c.Callee, c.Args, c.Outs = m.copy(l.Callee, false), each(l.Args, m.expr), each(l.Outs, m.variable)
		c.Duties[chc.Check] = m.site(l.Duties[chc.Check])
	}
	return c
}
