package main

import (
	"fmt"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/prove/smt"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/unit"
)

// A question is whether any of a procedure's proved sites can fail, or else whether one open site can.
type question struct {
	pkg    string
	proc   *chc.Proc
	sites  []chc.Site
	proved bool

	callers map[*chc.Proc][]*chc.Proc
}

func (q question) String() string { return fmt.Sprintf("%s.%s, sites %v", q.pkg, q.proc.Name, q.sites) }

func questionsAbout(pkg string, clauses *verdict.Clauses) (questions []question) {
	if clauses == nil {
		return nil
	}
	callers := map[*chc.Proc][]*chc.Proc{}
	for _, p := range clauses.Program.Procs {
		p.Callees(func(callee *chc.Proc) { callers[callee] = append(callers[callee], p) })
	}
	for _, p := range clauses.Program.Procs {
		var sites, proved []chc.Site
		unit.EachSite(p, func(site *chc.Site) {
			if !p.Imported && *site != chc.NoSite && !slices.Contains(sites, *site) {
				sites = append(sites, *site)
			}
		})
		for _, site := range sites {
			if clauses.Open[site] {
				questions = append(questions, question{pkg, p, []chc.Site{site}, false, callers})
			} else {
				proved = append(proved, site)
			}
		}
		if proved != nil {
			questions = append(questions, question{pkg, p, proved, true, callers})
		}
	}
	return questions
}

// script starts from the procedures that can be entered from outside, so that it takes no call pattern on trust.
func (q question) script(ideal bool) string {
	problem := smt.Problem{Ideal: ideal, Asks: func(site chc.Site) bool { return slices.Contains(q.sites, site) }}
	seen := map[*chc.Proc]bool{}
	var ascend func(*chc.Proc)
	ascend = func(p *chc.Proc) {
		if seen[p] {
			return
		}
		if seen[p] = true; p.Open || len(q.callers[p]) == 0 {
			problem.Roots = append(problem.Roots, smt.Root{Proc: p})
			return
		}
		for _, caller := range q.callers[p] {
			ascend(caller)
		}
	}
	ascend(q.proc)
	return problem.Script()
}
