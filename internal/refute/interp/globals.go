package interp

// This file initialises the package's variables, and restores them after each run.

import (
	"reflect"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

type globals struct {
	cells map[string]*Value

	started, initialising bool
	broken                bool // initialisation could not be followed: every variable is unknown
	initSteps             int  // not yet accounted for

	sharing bool // this run has seen a variable, so its stores must be undone
	journal []change
}

type change struct {
	cell *Value
	old  Value
}

const initBudget = 400_000

// global returns the variable of that name. The first use runs the package's initialisation.
func (m *Machine) global(name string) *Value {
	if !m.started {
		m.initialise()
	}
	m.sharing = !m.initialising
	cell := m.cells[name]
	if cell == nil {
		cell = &Value{unknown: m.broken || !m.prog.StartsZero(name, m.initialising)}
		if object, ok := hosts[name]; ok && cell.unknown && !m.broken && m.prog.Types().Path() != packageOf(name) {
			cell = &Value{ref: &host{reflect.ValueOf(object)}}
		}
		m.cells[name] = cell
	}
	return cell
}

func (m *Machine) rollBack() {
	for i := len(m.journal) - 1; i >= 0; i-- {
		c := m.journal[i]
		*c.cell = c.old
	}
	m.sharing, m.journal = false, m.journal[:0]
}

func (m *Machine) takeInitSteps() int {
	steps := m.initSteps
	m.initSteps = 0
	return steps
}

// initialise runs the package's initialisers, in the middle of a run, on a machine that shares its code.
// An initialiser that stops makes unknown all that it might have written.
func (m *Machine) initialise() {
	m.started = true
	outer := *m
	m.initialising, m.steps, m.Growth = true, initBudget, Doubling
	m.frames, m.stack, m.failures, m.held = nil, nil, nil, nil
	m.Trace = Trace{}

	r := m.routine(m.prog.Init())
	m.link(r)
	m.steps += len(r.Code) // a large table should not use up the budget
	budget := m.steps
	fr := m.push(r)
	for !m.broken && !m.try(func() { m.exec(fr) }) {
		m.frames, m.held = m.frames[:1], nil
		m.abandon(fr)
		fr.pc++
	}
	if m.broken {
		clear(m.cells)
	}
	m.initialising, m.initSteps = false, budget-max(m.steps, 0)
	for _, edge := range m.Edges {
		m.hits[edge] = 0
	}
	m.steps, m.Growth, m.Trace = outer.steps, outer.Growth, outer.Trace
	m.frames, m.stack, m.failures, m.held = outer.frames, outer.stack, outer.failures, outer.held
}

// abandon gives up on an instruction of the initialiser.
func (m *Machine) abandon(fr *frame) {
	in := &fr.Code[fr.pc]
	if m.steps <= 0 || in.Op == exact.If || in.Op == exact.Return {
		m.broken = true
		return
	}
	f := forgetter{m, map[object]bool{}, map[*routine]bool{}}
	if in.Op == exact.Call || in.Op == exact.Invoke || in.Op == exact.Update || in.Op == exact.Append || in.Op == exact.Copy {
		f.reachable(fr.at(in.X))
		for _, arg := range in.Args {
			f.reachable(fr.at(arg))
		}
	}
	if in.Op.HasResult() {
		fr.regs[in.Dst] = unknown
	}
}

// A forgetter makes unknown the memory that some code can reach.
type forgetter struct {
	*Machine
	seen     map[object]bool
	routines map[*routine]bool
}

func (f forgetter) reachable(v *Value) {
	if _, isText := v.ref.(text); v.ref == nil || isText || f.seen[v.ref] {
		return
	}
	f.seen[v.ref] = true
	switch ref := v.ref.(type) {
	case *Value:
		f.forget(ref)
	case *slice:
		for i := range ref.cells[:cap(ref.cells)] {
			f.forget(&ref.cells[:cap(ref.cells)][i])
		}
	case *record:
		for i := range ref.cells {
			f.reachable(&ref.cells[i])
		}
	case *table:
		ref.lost = true
		for i := range ref.entries {
			f.reachable(&ref.entries[i].val)
		}
	case *boxed:
		f.reachable(&ref.val)
	case *closure:
		f.code(ref.routine)
		for i := range ref.free {
			f.reachable(&ref.free[i])
		}
	}
}

func (f forgetter) forget(cell *Value) {
	if r, ok := cell.ref.(*record); ok {
		for i := range r.cells {
			f.forget(&r.cells[i])
		}
		return
	}
	old := *cell
	*cell = unknown
	f.reachable(&old)
}

// code forgets the variables that r and its callees mention.
func (f forgetter) code(r *routine) {
	if f.routines[r] {
		return
	}
	f.routines[r] = true
	if f.link(r); r.Func == nil || r.Imported() {
		return
	}
	for _, in := range r.Code {
		if in.Op == exact.Global {
			f.forget(f.global(r.consts[^in.X].text()))
		}
	}
	for i := range r.consts {
		f.reachable(&r.consts[i])
	}
}
