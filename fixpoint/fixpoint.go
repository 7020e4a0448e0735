// Package fixpoint solves constrained Horn clauses by abstract interpretation,
// guided by their assertions. It follows Garcia-Contreras, Morales and
// Hermenegildo, "Multivariant Assertion-based Guidance in Abstract Interpretation".
//
// The result is a table of entries. An entry pairs a call pattern, which
// describes some calls of a procedure, with a success pattern, which describes
// how those calls return. A procedure may have several. To solve a call, the
// solver projects the caller's state onto the arguments, generalizes that to
// the call pattern of an entry, and extends the caller's state with the
// entry's success pattern. Assertions come in at two points: applyCall narrows
// a call pattern to the precondition, and applySuccess narrows a success
// pattern to each postcondition whose precondition holds. Every condition is
// tested in the state just before it is applied, so none can prove itself.
//
// The work has two phases. From callees to callers, each procedure gets its
// general entry, for all that its precondition allows; a call of a cheap
// procedure gets an entry of its own. Then, from callers to callees, a
// procedure that is not open, and has a site that its general entry leaves
// undecided, is solved again for the calls that really occur. Sites that are
// still undecided after that get a second, more thorough attempt.
package fixpoint

import (
	"cmp"
	"maps"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
)

// Options configure Solve.
type Options struct {
	Domain  domains.Domain
	Ideal   bool // assume that signed arithmetic never overflows
	Speedup bool // treat every procedure as if its Speedup were set

	// Thorough spends on every procedure what is otherwise kept for those with undecided
	// sites: much costlier procedures are solved anew for each call, a few paths are
	// kept apart, and a loop is divided into phases.
	Thorough bool

	// Focus, unless nil, holds the only sites whose proof is worth that effort.
	Focus SiteSet
}

// A SiteSet is a set of sites.
type SiteSet interface{ Has(chc.Site) bool }

// A Result is the stable table, and what follows from it.
type Result struct {
	Tables   map[*chc.Proc]*Table
	Verdicts map[chc.Site]*Verdict // a site that no execution reaches has none, nor has that of a Hypothesis
	Steps    int
}

// A Table holds the entries of one procedure.
type Table struct {
	// General is for every call that the procedure's Requires allow.
	General *Entry

	// Contexts cover the calls that can occur. Its sites are decided over these.
	Contexts []*Entry

	// FatalCalls lists calls in the procedure that never return, because a site fails.
	FatalCalls []FatalCall

	// Reason says why the procedure could not be solved, if it could not.
	Reason string

	// Cheap is set if callers gain by solving it for their own arguments, and can afford to.
	Cheap bool
}

// An Entry is a call pattern and its success pattern.
type Entry struct {
	Call      domains.State   // over the inputs
	Success   []domains.State // alternatives, over the inputs and then the outputs
	Snapshots []Snapshot
}

// A Snapshot is what is known of the Args of a Test that has no site.
type Snapshot struct {
	Literal *chc.Literal
	State   domains.State
}

// A Verdict says how a site's condition fares, over all contexts.
type Verdict struct {
	MayPass, MayFail bool

	// Unproved has a bit for each of the condition's first 64 conjuncts that may be false.
	Unproved uint64

	// Known, unless nil, holds at the site in the contexts where it may fail. Its variables are the Args of a
	// Test, the callee's inputs for a duty, and the inputs and outputs for an assertion.
	Known domains.State

	// Reason is set if the site's procedure could not be solved, or if the site may be open because of a limit.
	Reason string

	limit  string // becomes the Reason, unless more effort proves the site
	source source
}

// A FatalCall is a call whose arguments make Site, which is in Proc, fail whenever it is reached.
type FatalCall struct {
	Call     *chc.Literal
	Proc     *chc.Proc
	Site     chc.Site
	Unproved uint64
}

// Solve analyses a well-formed program. A panic or an exhausted budget in one
// procedure leaves its sites undecided, and has no other effect than lost precision.
func Solve(prog *chc.Program, opts Options) *Result { return SolveAssuming(prog, nil, opts) }

// SolveAssuming is Solve for a program with hypotheses. It first withdraws those that it cannot prove.
func SolveAssuming(prog *chc.Program, hypotheses []Hypothesis, opts Options) *Result {
	s := newSolver(prog, opts)
	s.weed(hypotheses)
	decided := map[chc.Site]bool{}
	for _, h := range hypotheses {
		decided[h.Site] = true
	}
	s.settle(s.all, func(site chc.Site) bool { return !decided[site] })

	result := &Result{Tables: make(map[*chc.Proc]*Table, len(prog.Procs)), Verdicts: map[chc.Site]*Verdict{}}
	for _, p := range s.all {
		result.Tables[p.Proc] = s.table(p)
		maps.DeleteFunc(p.verdicts, func(site chc.Site, _ *Verdict) bool { return decided[site] })
		// A site that seems always to fail is an alarm, unless nothing gets there.
		maps.DeleteFunc(p.doubted, func(site chc.Site, _ bool) bool {
			return s.Focus != nil && !s.Focus.Has(site) && p.verdicts[site].MayPass
		})
	}
	s.probe(s.all, func(chc.Site) {})
	s.insist(s.all)
	for _, p := range s.all {
		verdicts(result.Verdicts).addAll(p.verdicts)
		for _, e := range p.settled {
			if t := result.Tables[p.Proc]; t.Reason == "" {
				t.Contexts = append(t.Contexts, &e.Entry)
			}
		}
	}
	for _, v := range result.Verdicts {
		v.Reason = cmp.Or(v.Reason, v.limit)
	}
	result.Steps = s.steps
	return result
}
