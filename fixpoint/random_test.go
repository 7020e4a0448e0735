package fixpoint_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/dev/chctest"
	"github.com/go-aivet/aivet/internal/num"
)

// A trial is a random program, and random options to solve it with.
type trial struct {
	seed  uint64
	prog  *chc.Program
	flags string
}

// trials calls f with seeded trials, until a few have failed.
func trials(t *testing.T, quick uint64, plain bool, f func(trial) error) {
	from, to := chctest.Seeds(quick)
	for seed, failures := from, 0; seed < to && failures < 3; seed++ {
		r := rand.New(rand.NewPCG(seed, 0))
		tr := trial{seed: seed, prog: chctest.Program(r, plain)}
		if r.IntN(3) == 0 {
			tr.flags = strings.Join(chctest.Domains[r.IntN(len(chctest.Domains))], " ")
		}
		for _, flag := range []string{"ideal", "speedup", "thorough"} {
			if r.IntN(5) == 0 {
				tr.flags += " " + flag
			}
		}
		if err := tr.prog.Validate(); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, tr.prog)
		}
		if f(tr) != nil {
			failures++
			chctest.Shrink(tr.prog, func() bool { return f(tr) != nil })
			t.Errorf("seed %d, options %q: %v\n%s", seed, tr.flags, f(tr), tr.prog)
		}
	}
}

// A tally counts what concrete runs put to the test.
type tally struct{ calls, returns, snapshots, tests, decided int }

// contradict runs the trial's program, and returns an error if it does what result rules out.
func (n *tally) contradict(tr trial, result *fixpoint.Result, snapshots bool) (err error) {
	fail := func(format string, args ...any) {
		if err == nil {
			err = fmt.Errorf(format, args...)
		}
	}
	m := &chctest.Machine{Rand: rand.New(rand.NewPCG(tr.seed, 1)), Ideal: strings.Contains(tr.flags, "ideal")}
	m.Called = func(p *chc.Proc, inputs []num.Int) {
		n.calls++
		if table := result.Tables[p]; table.Reason == "" && !slices.ContainsFunc(table.Contexts, func(e *fixpoint.Entry) bool { return chctest.Allows(e.Call, inputs) }) {
			fail("no context of %s covers the call %v", p.Name, inputs)
		}
	}
	m.Returned = func(p *chc.Proc, values []num.Int) {
		n.returns++
		table := result.Tables[p]
		for _, e := range append(slices.Clip(table.Contexts), table.General) {
			if e != nil && (e == table.General || chctest.Allows(e.Call, values[:p.NumIn])) && !anyAllows(e.Success, values) {
				fail("an entry of %s excludes the return %v", p.Name, values)
			}
		}
	}
	m.Passed = func(p *chc.Proc, l *chc.Literal, args []num.Int) {
		if !snapshots || p.Imported || result.Tables[p].Reason != "" {
			return
		}
		n.snapshots++
		var states []domains.State
		for _, e := range result.Tables[p].Contexts {
			for _, s := range e.Snapshots {
				if s.Literal == l {
					states = append(states, s.State)
				}
			}
		}
		if !anyAllows(states, args) {
			fail("in %s, no snapshot up to variable %d allows %v", p.Name, l.Args[len(l.Args)-1].Var, args)
		}
	}
	imported := importedSites(tr.prog)
	m.Tested = func(site chc.Site, conjunct int, operands []num.Int) {
		switch v := result.Verdicts[site]; {
		case imported[site]:
		case v == nil || conjunct < 0 && !v.MayPass || conjunct >= 0 && !v.MayFail:
			fail("site #%d is %s, but its first false conjunct is %d, at %v", site, status(v), conjunct, operands)
		case conjunct >= 0 && v.Reason == "" && v.Unproved>>conjunct&1 == 0:
			fail("conjunct %d of site #%d is proved, but false at %v", conjunct, site, operands)
		case conjunct >= 0 && v.Known != nil && !chctest.Allows(v.Known, operands):
			fail("what is known at site #%d excludes %v", site, operands)
		case v.MayPass != v.MayFail:
			n.decided++
		}
		n.tests++
	}
	for _, p := range tr.prog.Procs {
		for i := 0; p.Open && i < 12; i++ {
			m.Run(p)
		}
	}
	return err
}

func anyAllows(states []domains.State, point []num.Int) bool {
	return slices.ContainsFunc(states, func(s domains.State) bool { return chctest.Allows(s, point) })
}

func importedSites(prog *chc.Program) map[chc.Site]bool {
	sites := map[chc.Site]bool{}
	for _, p := range prog.Procs {
		for _, a := range p.Assertions {
			sites[a.Site] = p.Imported
		}
		for _, b := range p.Blocks {
			b.Literals(func(l *chc.Literal) {
				if l.Kind == chc.Test {
					sites[l.Site] = p.Imported
				}
				for i := 0; l.Callee != nil && i < len(l.Duties); i++ {
					sites[l.Duties[i]] = p.Imported
				}
			})
		}
	}
	return sites
}

func TestNoRunContradictsTheSolver(t *testing.T) {
	var n tally
	var procs, givenUp int
	trials(t, 1500, false, func(tr trial) error {
		result := fixpoint.Solve(tr.prog, options(t, tr.flags))
		for p, table := range result.Tables {
			if procs++; strings.HasPrefix(table.Reason, "internal") {
				return fmt.Errorf("%s: %s", p.Name, table.Reason)
			} else if table.Reason != "" {
				givenUp++
			}
		}
		return n.contradict(tr, result, true)
	})
	t.Logf("%d procedures, %d given up; runs met %+v", procs, givenUp, n)
	if n.decided < procs || n.returns < procs || n.snapshots < procs || givenUp > procs/100 {
		t.Error("the programs test too little")
	}
}

func TestNoRunContradictsTheReference(t *testing.T) {
	var n tally
	var byReference, byBoth int
	trials(t, 500, true, func(tr trial) error {
		plain, fast := solvePlainly(tr.prog, options(t, tr.flags)), fixpoint.Solve(tr.prog, options(t, tr.flags))
		for site, v := range plain.Verdicts {
			if !v.MayFail {
				byReference++
				if v := fast.Verdicts[site]; v == nil || !v.MayFail {
					byBoth++
				}
			}
		}
		return n.contradict(tr, plain, false)
	})
	t.Logf("runs met %+v; the fast solver proves %d of the reference's %d sites", n, byBoth, byReference)
	if n.decided < 500 || n.returns < 500 {
		t.Error("the programs test too little")
	}
	if byBoth < byReference*9/10 {
		t.Error("the fast solver is much less precise")
	}
}
