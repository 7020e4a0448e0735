package fixpoint

// This file fills the table: it solves a procedure for a call pattern, within a budget.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/graph"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// Limits. A step is one literal, or one edge, in one state.
const (
	baseBudget       = 20000  // steps for one entry...
	budgetPerLiteral = 60     // ...and for each literal and clause of its procedure
	costlyBudget     = 5000   // within which it solves anew a callee that costs more than cheapCost
	thoroughBudget   = 20000  // more, at thorough effort
	splitsBudget     = 200000 // for solving one procedure again under the preconditions of its assertions

	cheapCost    = 150 // of a procedure that is solved anew for each call
	thoroughCost = 3000
	maxChain     = 6 // of such procedures, each calling the next

	maxVariants   = 8 // entries kept for such calls
	maxCycle      = 4 // procedures in a cycle whose successes are solved together
	maxRecursions = 2 // entries of one procedure being solved at once
)

var errBudget = errors.New("the analysis ran out of its budget of steps")

type solver struct {
	Options
	all    []*procedure
	procs  map[*chc.Proc]*procedure
	groups [][]*procedure // the call graph's components, callees first

	effort       effort
	refining     bool           // there is a quick solution to fall back on
	richest      domains.Domain // for thorough effort
	domain       domains.Domain // Options.Domain, or a cheaper one on a retry
	steps, limit int
	costlyLimit  int      // of steps, past which only the cheapest callees are solved anew
	stack        []*entry // those being solved
	blaming      bool     // looking for the cause of a fatal call
	spareRuns    []*run
}

// A procedure is the solver's record of a chc.Proc.
type procedure struct {
	*chc.Proc
	callers     []*procedure
	callees     []*procedure
	group       int
	recursive   bool
	open        bool
	inCondition bool  // it is a property, or one calls it
	code        *code // made on first use

	general  *entry
	variants []*entry
	cheap    bool
	chain    int // the length of the longest chain of cheap callees

	// gainsByContexts is set if a verdict may improve when only the real calls are
	// considered, and wantsContexts while those calls are being gathered.
	gainsByContexts, wantsContexts bool

	calls    []domains.State // patterns of the real calls
	contexts []*entry
	widest   *entry // the context that covers all calls

	verdicts verdicts
	settled  []*entry          // the contexts that gave the best of them
	doubted  map[chc.Site]bool // the open sites that more effort may prove
	wanted   bool              // it is to be solved again
}

type entry struct {
	Entry
	proc    *procedure
	effort  effort
	records records
	reason  string // why it could not be solved; its success is then anything

	successOnly bool // it stands for a call and decides no site, so it keeps no records

	cost    int  // steps, counting those of the variants that it used
	inexact bool // a narrower call pattern might give more than the meet with this success
	vacuous bool // the success says nothing that the call pattern does not

	// partial is set if some call may panic, and so be missing from the success.
	partial bool

	usedEarly bool // while it was on the stack
	reliesOn  int  // the lowest place on the stack whose unfinished success it used
}

func newSolver(prog *chc.Program, opts Options) *solver {
	s := &solver{Options: opts, domain: opts.Domain, procs: make(map[*chc.Proc]*procedure, len(prog.Procs))}
	if s.richest = opts.Domain; opts.Thorough {
		s.effort = thorough
	} else {
		s.Domain = opts.Domain.Quick()
		s.domain = s.Domain
	}
	all, index := make([]procedure, len(prog.Procs)), make(map[*chc.Proc]int, len(prog.Procs))
	for i, proc := range prog.Procs {
		all[i] = procedure{Proc: proc, open: proc.Open}
		s.all, s.procs[proc], index[proc] = append(s.all, &all[i]), &all[i], i
	}
	successors := make([][]int, len(all))
	for i := range all {
		all[i].Callees(func(callee *chc.Proc) { successors[i] = append(successors[i], index[callee]) })
		all[i].Properties(func(property *chc.Proc) {
			s.procs[property].open, s.procs[property].inCondition = true, true // its uses leave no call patterns
		})
		slices.Sort(successors[i])
		successors[i] = slices.Compact(successors[i])
	}
	for g, members := range graph.Components(len(all), func(i int) []int { return successors[i] }) {
		var group []*procedure
		for _, i := range slices.Backward(members) {
			p := &all[i]
			p.group, p.recursive = g, len(members) > 1 || slices.Contains(successors[i], i)
			for _, j := range successors[i] {
				p.callees, all[j].callers = append(p.callees, &all[j]), append(all[j].callers, p)
			}
			group = append(group, p)
		}
		s.groups = append(s.groups, group)
	}
	s.openUncalled()
	for _, group := range slices.Backward(s.groups) {
		for _, p := range group {
			p.inCondition = p.inCondition || slices.ContainsFunc(p.callers, func(caller *procedure) bool { return caller.inCondition })
		}
	}
	return s
}

// openUncalled opens the procedures of each group that nothing else enters.
func (s *solver) openUncalled() {
	entered := make([]bool, len(s.groups))
	for g, group := range slices.Backward(s.groups) {
		entered[g] = entered[g] || slices.ContainsFunc(group, func(p *procedure) bool { return p.open })
		for _, p := range group {
			p.open = p.open || !entered[g]
			for _, callee := range p.callees {
				entered[callee.group] = entered[callee.group] || callee.group != g
			}
		}
	}
}

func (s *solver) step(n int) {
	if s.steps += n; s.steps > s.limit {
		panic(errBudget)
	}
}

// top returns a state in which the variables have any values of their types.
func (s *solver) top(decls []chc.Decl) domains.State {
	state := s.domain.Top()
	for i, d := range decls {
		state.Declare(num.Var(i), num.Type(d.Type))
	}
	return state
}

var identity = func() (slots [domains.MaxVars]num.Var) {
	for i := range slots {
		slots[i] = num.Var(i)
	}
	return slots
}()

// firstSlots returns 0, 1, ..., n-1.
//
//ai:check ensures len(result) == n && n <= domains.MaxVars
func firstSlots(n int) []num.Var {
	if n > domains.MaxVars {
		panic(transfer.ErrTooWide)
	}
	return identity[:n:n]
}

func (s *solver) solveGeneral(p *procedure) {
	if p.general == nil {
		p.general = s.attempt(p, nil)
	}
	s.appraise(p)
	callsKnown := !p.open && !p.Imported && p.general.reason == ""
	p.gainsByContexts = callsKnown && (p.recursive || p.general.records.undecided())
	p.widest, p.wantsContexts = p.general, p.gainsByContexts
}

// appraise decides whether p, whose callees it has appraised, is solved anew for each call.
func (s *solver) appraise(p *procedure) {
	e, limit := p.general, cheapCost
	if p.chain = 0; s.effort != quick {
		limit = thoroughCost
	}
	for _, callee := range p.callees {
		if callee.cheap && callee.group != p.group {
			p.chain = max(p.chain, callee.chain+1)
		}
	}
	p.cheap = len(p.Blocks) > 0 && e.reason == "" && e.inexact && e.cost <= limit && p.chain < maxChain
}

// attempt solves p for a call pattern, or for all calls if that is nil. It does not panic.
func (s *solver) attempt(p *procedure, call domains.State) *entry {
	e, err := s.try(p, call)
	if cheaper := s.Domain.Cheaper(); err == errBudget && cheaper != nil && !s.refining {
		s.domain = cheaper
		e, err = s.try(p, call)
		s.domain = s.Domain
	}
	if err != nil {
		return &entry{proc: p, reason: err.Error(), vacuous: true}
	}
	return e
}

func (s *solver) try(p *procedure, call domains.State) (e *entry, err error) {
	defer func() {
		switch r := recover(); r {
		case nil:
		case errBudget, transfer.ErrTooWide:
			err = r.(error)
		default:
			err = fmt.Errorf("internal error: %v", r)
		}
		s.stack = s.stack[:0]
	}()
	s.limit, s.costlyLimit = s.steps+baseBudget, s.steps+costlyBudget
	if s.refining && len(p.doubted) == 0 { // it only gives contexts to others
		s.costlyLimit -= costlyBudget * 7 / 8
	}
	if call == nil && p.Summary != nil {
		return s.summarized(p), nil
	}
	if s.limit += budgetPerLiteral * s.compile(p).size; s.effort != quick {
		s.limit += thoroughBudget
	}
	return s.solve(&entry{proc: p}, call), nil
}

// summarized makes p's general entry from its Summary.
func (s *solver) summarized(p *procedure) *entry {
	decls := p.Vars[:p.NumIn+p.NumOut]
	e := &entry{proc: p, inexact: true, partial: true}
	e.Call = s.top(decls[:p.NumIn])
	sc := s.scope(len(decls))
	if alternatives := disjuncts(nil, p.Summary); len(alternatives) <= maxSuccesses {
		for _, cond := range alternatives {
			e.Success = append(e.Success, sc.Assume([]domains.State{s.top(decls)}, cond, true)...)
		}
	} else {
		e.Success = sc.Assume([]domains.State{s.top(decls)}, p.Summary, true)
	}
	s.simplify(e)
	return e
}

func disjuncts(list []*chc.Expr, e *chc.Expr) []*chc.Expr {
	if e.Op == chc.Or {
		return disjuncts(disjuncts(list, e.X), e.Y)
	}
	return append(list, e)
}

// scope returns a scope in which the first n variables are in the first n slots.
func (s *solver) scope(n int) *transfer.Scope {
	sc := &transfer.Scope{Host: s, Ideal: s.Ideal, WantsCases: true}
	for i, slot := range firstSlots(n) {
		sc.Bind(chc.Var(i), slot)
	}
	return sc
}

// solve fills in a new entry for a call pattern. If the procedure turns out to use
// that entry, its success is raised from bottom until it is stable.
func (s *solver) solve(e *entry, call domains.State) *entry {
	p := e.proc
	e.effort, e.reliesOn, s.stack = s.effort, len(s.stack), append(s.stack, e)
	start := s.top(p.Vars[:p.NumIn])
	if call != nil {
		start.Extend(call, firstSlots(p.NumIn))
	}
	cases := s.applyCall(p, start.Clone())
	e.Call = s.joinAll(cloneAll(cases), p.Vars[:p.NumIn])
	if len(cases) > 1 && !e.Call.Leq(start) {
		cases = []domains.State{e.Call.Clone()} // the join lost a fact, so it admits calls that no case does
	}
	start.Release()
	splits := s.compile(p).resultSplits

	var approximation variants
	for {
		e.usedEarly, e.records, e.Snapshots, e.cost = false, records{}, nil, 0
		var exits []domains.State
		for _, c := range cases {
			exits = append(exits, s.solveBody(e, c)...)
		}
		exits = s.leave(e, exits)
		if !e.usedEarly || approximation.covers(exits, splits) {
			e.Success = exits
			break
		}
		approximation.widen(s, exits, splits, p.Vars[:p.NumIn+p.NumOut], nil)
		e.Success, e.inexact = cloneAll(approximation.states), true
	}
	releaseAll(cases)
	s.stack = s.stack[:len(s.stack)-1]
	s.simplify(e)
	return e
}

// simplify joins successes that differ in nothing but their last output, and notes if nothing is left.
func (s *solver) simplify(e *entry) {
	p := e.proc
	n := p.NumIn + p.NumOut
	if len(e.Success) == 2 && p.NumOut > 0 {
		last := slices.IndexFunc(p.Vars[p.NumIn:n], func(d chc.Decl) bool { return d.Type == chc.Bool })
		if last >= 0 && sameWithout(e.Success[0], e.Success[1], n, p.NumIn+last) {
			e.Success = []domains.State{s.joinAll(e.Success, nil)}
		}
	}
	if len(e.Success) == 1 {
		all := s.top(p.Vars[:n])
		all.Extend(e.Call, firstSlots(p.NumIn))
		e.vacuous = all.Leq(e.Success[0])
		all.Release()
	}
}

func sameWithout(a, b domains.State, n, omitted int) bool {
	slots := slices.Delete(slices.Clone(firstSlots(n)), omitted, omitted+1)
	a, b = a.Project(slots), b.Project(slots)
	defer a.Release()
	defer b.Release()
	return a.Leq(b) && b.Leq(a)
}

// affords reports whether p, which has its general entry, may now be solved anew for a call.
func (s *solver) affords(p *procedure) bool {
	return p.cheap && s.domain == s.Domain && (p.general.cost <= cheapCost || s.steps+p.general.cost <= s.costlyLimit)
}

// generalize returns the entry whose success stands for a call, or nil if nothing is
// known of it. It calls pattern, for the call's own pattern, only if it may use that.
func (s *solver) generalize(p *procedure, wantsOutputs bool, pattern func() domains.State) *entry {
	if p.general != nil && (!s.affords(p) || !wantsOutputs) {
		return p.general
	}
	if !wantsOutputs || len(s.groups[p.group]) > maxCycle && s.stack[len(s.stack)-1].proc.group == p.group {
		return p.general
	}
	call, ancestors := pattern(), 0
	var nearest *entry
	for i, e := range slices.Backward(s.stack) {
		if e.proc != p {
			continue
		}
		if call.Leq(e.Call) {
			e.usedEarly = true
			s.relyOn(i)
			return e
		}
		if ancestors++; nearest == nil {
			nearest = e
		}
	}
	switch {
	case ancestors >= maxRecursions || p.general == nil && nearest != nil:
		return p.general
	case p.general == nil:
		call = nil
	case nearest != nil:
		// Only a recursive ancestor blurs a call pattern, never an unrelated caller.
		wide := nearest.Call.Clone()
		wide.Widen(call, nil)
		call = wide.Clone()
	case p.general.Call.Leq(call) && (s.effort == quick || p.general.effort != quick):
		return p.general
	}
	return s.variant(p, call)
}

// variant returns p's entry for exactly this call pattern.
func (s *solver) variant(p *procedure, call domains.State) *entry {
	for _, e := range p.variants {
		if call.Leq(e.Call) && e.Call.Leq(call) {
			s.charge(e.cost)
			return e
		}
	}
	e := s.solve(&entry{proc: p, successOnly: call != nil}, call)
	s.charge(e.cost)
	switch {
	case e.reliesOn < len(s.stack):
		s.relyOn(e.reliesOn) // provisional, so not kept
	case call == nil:
		p.general = e
	case len(p.variants) == maxVariants:
		p.variants[0].Call.Release()
		releaseAll(p.variants[0].Success)
		p.variants = append(slices.Delete(p.variants, 0, 1), e)
	default:
		p.variants = append(p.variants, e)
	}
	return e
}

func (s *solver) charge(cost int) {
	if len(s.stack) > 0 {
		s.stack[len(s.stack)-1].cost += cost
	}
}

func (s *solver) relyOn(place int) {
	top := s.stack[len(s.stack)-1]
	top.reliesOn = min(top.reliesOn, place)
}
