package fixpoint_test

// This file is the paper's guided algorithm, as plain as it is there: one state
// at a time, blocks solved like any other predicate, and every entry solved
// again until none changes. It shares only the domains with the real solver.

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// A predicate is a block. That of the entry block is the procedure's own.
type predicate struct {
	*chc.Proc
	block int
}

// args returns the variables of a call pattern. A success pattern has the outputs after them.
func (g predicate) args() (vars []chc.Var) {
	for v := range chc.Var(g.NumIn) {
		vars = append(vars, v)
	}
	for i := 0; g.block > 0 && i < len(g.Blocks[g.block].Params); i++ {
		if v := g.Blocks[g.block].Params[i]; int(v) >= g.NumIn {
			vars = append(vars, v)
		}
	}
	return vars
}

type triple struct {
	predicate
	call, success domains.State
	updates       int
}

type reference struct {
	fixpoint.Options
	table    []*triple                      // the paper's A
	verdicts map[chc.Site]*fixpoint.Verdict // what its E says
	changes  bool
}

// solvePlainly is Solve, for a program with no property and no summary.
func solvePlainly(prog *chc.Program, opts fixpoint.Options) *fixpoint.Result {
	r := &reference{Options: opts}
	for _, p := range prog.Procs {
		if g := (predicate{Proc: p}); p.Open {
			r.solve(g, r.applyCall(g, r.frame(g, false).state))
		}
	}
	for r.changes = true; r.changes; {
		r.changes, r.verdicts = false, map[chc.Site]*fixpoint.Verdict{}
		for _, t := range slices.Clone(r.table) {
			r.update(t)
		}
	}
	result := &fixpoint.Result{Tables: map[*chc.Proc]*fixpoint.Table{}, Verdicts: r.verdicts}
	for _, p := range prog.Procs {
		result.Tables[p] = new(fixpoint.Table)
	}
	for _, t := range r.table {
		if table := result.Tables[t.Proc]; t.block == 0 {
			table.Contexts = append(table.Contexts, &fixpoint.Entry{Call: t.call, Success: []domains.State{t.success}})
		}
	}
	return result
}

func (r *reference) update(t *triple) {
	clauses := []chc.Clause{{Next: chc.Return, Args: make([]*chc.Expr, t.NumOut)}}
	if len(t.Blocks) > 0 {
		clauses = t.Blocks[t.block].Clauses
	}
	success := bottom(t.success)
	for _, c := range clauses {
		f := r.frame(t.predicate, true)
		head := firstSlots(len(t.args()) + t.NumOut)
		f.state.Extend(t.call, head[:len(t.args())])
		r.solveBody(f, c, head[len(t.args()):])
		success.Join(f.state.Project(head))
	}
	r.testSuccess(t.predicate, success)
	if r.applySuccess(t, success.Clone()).Leq(t.success) {
		return
	}
	const joins, widenings = 3, 20
	grown := t.success.Clone()
	switch t.updates++; {
	case t.updates <= joins:
		grown.Join(success)
	case t.updates <= widenings:
		grown.Widen(success, nil)
	case t.updates > widenings+1:
		return // it is already all that the assertions allow
	default:
		grown = r.frame(t.predicate, true).state
	}
	t.success, r.changes = r.applySuccess(t, grown.Clone()), true
}

func (r *reference) solveBody(f *frame, c chc.Clause, outputs []num.Var) {
	for _, l := range c.Body {
		switch l.Kind {
		case chc.Assume:
			f.assume(l.Expr)
		case chc.Let:
			f.assign(f.slot(l.Var), l.Expr)
		case chc.Test:
			if r.test(f, l.Site, l.Expr); l.Status != chc.Sample {
				f.assume(l.Expr)
			}
		default:
			r.solveCall(f, l)
		}
	}
	switch c.Next {
	case chc.Fail:
		f.state = bottom(f.state)
	case chc.Return:
		for i, e := range c.Args {
			f.assign(outputs[i], e)
		}
	default:
		args := firstSlots(f.NumIn)
		for i, v := range f.Blocks[c.Next].Params {
			if int(v) >= f.NumIn {
				args = append(args, f.temp(f.Vars[v].Type, c.Args[i]))
			}
		}
		g := predicate{f.Proc, c.Next}
		f.state.Extend(r.solve(g, r.generalize(g, f.state.Project(args))), append(args, outputs...))
	}
}

func (r *reference) solveCall(f *frame, l *chc.Literal) {
	g := predicate{Proc: l.Callee}
	var args []num.Var
	for i, e := range l.Args {
		args = append(args, f.temp(g.Vars[i].Type, e))
	}
	call := f.state.Project(args)
	for status, cond := range g.Requires {
		r.test(r.frameOf(g, call), l.Duties[status], cond)
	}
	success := r.solve(g, r.applyCall(g, r.generalize(g, call)))
	for i, v := range l.Outs {
		if v == chc.NoVar {
			args = append(args, f.temp(g.Vars[g.NumIn+i].Type, nil))
		} else {
			args = append(args, f.slot(v))
		}
	}
	if l.Kind == chc.Call {
		f.state.Extend(success, args)
	}
}

// generalize keeps a few call patterns of a predicate as they are, and then widens.
func (r *reference) generalize(g predicate, call domains.State) domains.State {
	const exact, widenings = 3, 20
	var known []domains.State
	for _, t := range r.table {
		if t.predicate == g {
			known = append(known, t.call)
		}
	}
	switch i := slices.IndexFunc(known, call.Leq); {
	case len(known) < exact || call.IsBottom():
		return call
	case i >= 0:
		return known[i].Clone()
	case len(known) > widenings:
		return r.frame(g, false).state
	}
	wide := known[len(known)-1].Clone()
	wide.Widen(call, nil)
	return wide.Clone()
}

// solve looks a call pattern up, and enters it if it is new.
func (r *reference) solve(g predicate, call domains.State) domains.State {
	for _, t := range r.table {
		if t.predicate == g && call.Leq(t.call) && t.call.Leq(call) {
			return t.success
		}
	}
	none := bottom(r.frame(g, true).state)
	if !call.IsBottom() {
		r.table, r.changes = append(r.table, &triple{predicate: g, call: call, success: none}), true
	}
	return none
}

func (r *reference) applyCall(g predicate, call domains.State) domains.State {
	f := r.frameOf(g, call)
	if (r.Speedup || g.Speedup) && !call.IsBottom() && (g.Requires[chc.Check] != nil || g.Requires[chc.Trust] != nil) {
		f = r.frame(g, false)
	}
	f.assume(g.Requires[chc.Check])
	f.assume(g.Requires[chc.Trust])
	return f.state
}

func (r *reference) applySuccess(t *triple, success domains.State) domains.State {
	var posts []*chc.Expr
	for _, a := range t.Assertions {
		if t.block == 0 && a.Status != chc.Sample && !r.frameOf(t.predicate, t.call).possible(a.Pre, false) {
			posts = append(posts, a.Post)
		}
	}
	f := r.frame(t.predicate, true)
	if len(posts) == 0 || !r.Speedup && !t.Speedup {
		f.state = success
	}
	for _, post := range posts {
		f.assume(post)
	}
	return f.state
}

func (r *reference) testSuccess(g predicate, success domains.State) {
	for i := 0; g.block == 0 && i < len(g.Assertions); i++ {
		f, a := r.frame(g, true), g.Assertions[i]
		f.state = success.Clone()
		f.assume(a.Pre)
		r.test(f, a.Site, a.Post)
	}
}

func (r *reference) test(f *frame, site chc.Site, cond *chc.Expr) {
	if site == chc.NoSite || f.state.IsBottom() {
		return
	}
	if r.verdicts[site] == nil {
		r.verdicts[site] = &fixpoint.Verdict{Unproved: 1<<64 - 1}
	}
	v := r.verdicts[site]
	v.MayPass, v.MayFail = v.MayPass || f.possible(cond, true), v.MayFail || f.possible(cond, false)
}

// A frame is a state over the variables of one clause or condition.
type frame struct {
	*chc.Proc
	scope transfer.Scope
	state domains.State
}

// frame returns the top of g's call patterns, or of its success patterns.
func (r *reference) frame(g predicate, success bool) *frame {
	f := &frame{Proc: g.Proc, scope: transfer.Scope{Ideal: r.Ideal}, state: r.Domain.Top()}
	for _, v := range g.args() {
		f.slot(v)
	}
	for i := 0; success && i < g.NumOut; i++ {
		f.slot(chc.Var(g.NumIn + i))
	}
	return f
}

func (r *reference) frameOf(g predicate, call domains.State) *frame {
	f := r.frame(g, false)
	f.state = call.Clone()
	return f
}

func (f *frame) slot(v chc.Var) num.Var {
	slot, ok := f.scope.Lookup(v)
	if !ok {
		slot = f.temp(f.Vars[v].Type, nil)
		f.scope.Bind(v, slot)
	}
	return slot
}

func (f *frame) temp(t chc.Type, e *chc.Expr) num.Var {
	slot := f.scope.New([]domains.State{f.state}, t)
	f.assign(slot, e)
	return slot
}

// apply replaces the state with the join of what op makes of it. A nil expression changes nothing.
func (f *frame) apply(e *chc.Expr, op func([]domains.State) []domains.State) {
	if e == nil {
		return
	}
	e.Walk(func(e *chc.Expr) {
		if e.Op == chc.Variable {
			f.slot(e.Var)
		}
	})
	before := f.state
	if f.state = bottom(before); !before.IsBottom() {
		for _, s := range op([]domains.State{before}) {
			f.state.Join(s)
		}
	}
}

func (f *frame) assume(cond *chc.Expr) {
	f.apply(cond, func(states []domains.State) []domains.State { return f.scope.Assume(states, cond, true) })
}

func (f *frame) assign(slot num.Var, e *chc.Expr) {
	f.apply(e, func(states []domains.State) []domains.State { return f.scope.Assign(states, slot, e) })
}

// possible takes a nil condition to be true.
func (f *frame) possible(cond *chc.Expr, truth bool) bool {
	if cond == nil {
		return truth
	}
	return f.scope.Possible(f.state, cond, truth)
}

func bottom(like domains.State) domains.State {
	s := like.Clone()
	s.Assume(domains.Constraint{Form: num.Constant(num.I(1))})
	return s
}

func firstSlots(n int) (slots []num.Var) {
	for i := range n {
		slots = append(slots, num.Var(i))
	}
	return slots
}
