package fixpoint

// This file finds the groups of procedures that call one another, and those whose callers are not all known.

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/graph"
)

func newSolver(prog *chc.Program, opts Options) *solver {
	s := &solver{Options: opts, lean: opts.Domain.Quick(), rich: opts.Domain, version: 1, procs: make(map[*chc.Proc]*procedure, len(prog.Procs))}
	if opts.Thorough {
		s.first = thorough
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
