package fixpoint

// This file fills the table: it solves a procedure for a call pattern, within a budget.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// Limits. A step is one literal, or one edge, in one state.
const (
	baseBudget       = 20000 // steps for one entry...
	budgetPerLiteral = 60    // ...and for each literal and clause of its procedure
	costlyBudget     = 5000  // within which it solves anew a callee that costs more than cheapCost
	thoroughBudget   = 20000 // more, at thorough effort
	splitsBudget     = 30000 // in place of baseBudget, for solving one procedure again under the preconditions of its assertions

	cheapCost    = 150 // of a procedure that is solved anew for each call
	thoroughCost = 3000
	maxChain     = 6 // of such procedures, each calling the next

	maxVariants   = 8 // entries kept for such calls
	maxCycle      = 4 // procedures in a cycle whose successes are solved together
	maxRecursions = 2 // entries of one procedure being solved at once
)

var errBudget = errors.New("the analysis ran out of its budget of steps")

var tooManyVariables = fmt.Sprintf("the analysis relates at most %d variables at a time, and had to forget some", maxBound)

type solver struct {
	Options
	all    []*procedure
	procs  map[*chc.Proc]*procedure
	groups [][]*procedure // the call graph's components, callees first

	first, effort effort         // that of the general entries, and the one in force
	lean, rich    domains.Domain // Options.Domain is one of these, by the effort
	domain        domains.Domain // Options.Domain, or a cheaper one on a retry
	version       int            // of the clauses, which changes when hypotheses are withdrawn

	steps, limit int
	costlyLimit  int      // of steps, past which only the cheapest callees are solved anew
	stack        []*entry // those being solved
	blaming      bool     // looking for the cause of a fatal call
	spareRuns    []*run
}

// A procedure is the solver's record of a chc.Proc.
type procedure struct {
	*chc.Proc
	callers, callees []*procedure
	group            int
	weight           int // see weigh
	recursive        bool
	open             bool
	inCondition      bool  // it is a property, or one calls it
	code             *code // made on first use

	general, former      *entry // for this version of the clauses, and for an earlier one
	updatedIn, changedIn int    // versions
	at                   [numEfforts]shelf

	cheap [numEfforts]bool // it is solved anew for each call
	chain [numEfforts]int  // the length of the longest chain of cheap callees

	// gainsByContexts is set if a verdict may improve when only the real calls are
	// considered, and wantsContexts while those calls are being gathered.
	gainsByContexts, wantsContexts bool

	wanted   bool            // its contexts are being sought
	calls    []domains.State // the patterns of the real calls
	contexts []*entry

	verdicts verdicts
	settled  []*entry          // the contexts that gave the best of them
	doubted  map[chc.Site]bool // the open sites that more effort may prove
}

// A shelf holds a procedure's entries of one effort, for reuse.
type shelf struct {
	variants, contexts []*entry
	widest             *entry // the context that covers all calls
}

type entry struct {
	Entry
	proc    *procedure
	records records
	reason  string // why it could not be solved; its success is then anything

	pattern domains.State     // the call that a context was made for
	asked   map[chc.Site]bool // the sites that it has tested, if not all

	successOnly bool // it stands for a call and decides no site, so it keeps no records

	crowded bool // it forgot a variable to make room

	cost    int  // steps, counting those of the variants that it used
	inexact bool // a narrower call pattern might give more than the meet with this success
	vacuous bool // the success says nothing that the call pattern does not

	// partial is set if some call may panic, and so be missing from the success.
	partial bool

	usedEarly bool // while it was on the stack
	reliesOn  int  // the lowest place on the stack whose unfinished success it used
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
	e := p.general
	for level, limit := range [numEfforts]int{quick: cheapCost, probing: thoroughCost, thorough: thoroughCost} {
		p.chain[level] = 0
		for _, callee := range p.callees {
			if callee.cheap[level] && callee.group != p.group {
				p.chain[level] = max(p.chain[level], callee.chain[level]+1)
			}
		}
		p.cheap[level] = len(p.Blocks) > 0 && e.reason == "" && e.inexact && e.cost <= limit && p.chain[level] < maxChain
	}
	callsKnown := !p.open && !p.Imported && e.reason == ""
	p.gainsByContexts = callsKnown && (p.recursive || e.records.undecided())
}

// attempt solves p for a call pattern, or for all calls if that is nil. It does not panic.
func (s *solver) attempt(p *procedure, call domains.State) *entry {
	e, err := s.try(p, call)
	if cheaper := s.Domain.Cheaper(); err == errBudget && cheaper != nil && !s.refining() {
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
	if s.refining() && len(p.doubted) == 0 { // it only gives contexts to others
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
	e.reliesOn, s.stack = len(s.stack), append(s.stack, e)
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
	return equivalent(a, b)
}
