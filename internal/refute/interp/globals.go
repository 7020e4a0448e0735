package interp

// This file initialises packages' variables.
//
// The first use of any variable runs the initialisation of the package and of its
// imports, but for the standard ones, each of which waits until one of its own is
// used. Where a run would stop, initialisation goes on, and makes unknown all that
// the part which it left out might have written.

import (
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/spec/library"
)

type globals struct {
	variables map[string]*variable
	packages  map[string]initState

	initialising bool
	panicking    bool // an initialiser has panicked, and has not yet recovered
	initSpent    int

	// forgotten has the variables that code which was not run may have kept a pointer to.
	forgotten []*Value
}

// A variable is a package's. As the object of an unknown value, it says that the value was loaded from there.
type variable struct {
	name string
	cell Value
}

type initState uint8

const (
	notStarted initState = iota
	started
	lost // its variables are unknown
)

const (
	initBudget      = 300_000   // for one package, beyond what its tables take
	totalInitBudget = 3_000_000 // after that, only the package being searched gets any
)

// Initialising reports whether the code being run is a package's initialisation, whose results all runs share.
func (m *Machine) Initialising() bool { return m.initialising }

// globalAt is Global for an instruction, which remembers the answer.
func (m *Machine) globalAt(fr *frame, name string, isError bool) *Value {
	c := fr.cache(fr.pc)
	if c.cell != nil {
		m.sharing = !m.initialising
		return c.cell
	}
	cell, life := m.global(name, isError)
	if life == AllRuns {
		c.cell = cell
	}
	return cell
}

// Global returns the variable path.Name. IsError says that its type is error.
func (m *Machine) Global(name string, isError bool) *Value {
	cell, _ := m.global(name, isError)
	return cell
}

func (m *Machine) global(name string, isError bool) (*Value, Lifetime) {
	own, path := m.prog.Types().Path(), exact.PackageOf(name)
	m.initialise(own)
	standard := path != own && library.Standard(path)
	if standard {
		m.initialise(path)
	}
	m.sharing = !m.initialising
	if v := m.variables[name]; v != nil {
		return &v.cell, AllRuns
	}
	if v := m.variables[oneRun+name]; v != nil {
		return &v.cell, OneRun
	}
	known := m.packages[path] != lost
	v, life := &variable{name, Value{unknown: !known, unset: known && !standard}}, NoValue
	if standard {
		var value Value
		if value, life = m.library.Variable(name, isError, known); life != NoValue {
			v.cell = value
		}
	}
	if life != OneRun {
		m.variables[name] = v
		return &v.cell, AllRuns
	}
	if !m.initialising {
		m.variables[oneRun+name] = v
		m.undo = append(m.undo, func() { delete(m.variables, oneRun+name) })
	}
	return &v.cell, OneRun
}

// oneRun marks the name of a variable that is made anew in each run.
const oneRun = "one run of "

// initialise runs a package's initialisation if it has not started, in the middle of a run that is set aside.
func (m *Machine) initialise(path string) {
	if m.packages[path] != notStarted {
		return
	}
	m.packages[path] = started
	if !m.Runnable(exact.InitOf(path)) {
		m.packages[path] = lost
		return
	}
	outer, trace, variant, symbolic, nested := m.run, m.Trace, m.Variant, m.Symbolic, m.initialising
	m.run, m.Trace, m.Variant, m.Symbolic = run{steps: initBudget}, Trace{}, 0, false
	m.initialising, m.sharing, m.panicking = true, false, false
	m.try(func() { m.Call(exact.InitOf(path)) })
	for _, edge := range m.Edges {
		m.hits[edge] = 0
	}
	m.run, m.Trace, m.Variant, m.Symbolic, m.initialising = outer, trace, variant, symbolic, nested
	if m.panicking = false; !nested {
		m.forgotten = nil
	}

	if path == m.prog.Types().Path() {
		for _, v := range m.variables {
			if v.cell == unknown && exact.PackageOf(v.name) == path {
				v.cell.ref = v
			}
		}
	}
}

// Source returns the name of the package's variable that an unknown value
// was loaded from, if it has not been assigned since, and that variable.
func (v Value) Source() (name string, cell *Value) {
	if from, ok := v.ref.(*variable); ok && from.cell == v {
		return from.name[strings.LastIndex(from.name, ".")+1:], &from.cell
	}
	return "", nil
}

// execTolerantly is exec for initialisation.
func (m *Machine) execTolerantly(fr *frame) (result Value) {
	if path := exact.PackageOf(fr.name); fr.name == exact.InitOf(path) {
		// Each package has its own steps, so that a costly import cannot starve the others.
		callers, budget := m.steps, initBudget+2*fr.size()
		if m.initSpent > totalInitBudget && !fr.entry {
			budget = 0
		}
		m.steps = budget
		defer func() { m.steps, m.initSpent = callers, m.initSpent+budget-m.steps }()
	}
	depth, used, shields := len(m.frames), len(m.stack), m.shields
	for !m.try(func() { result = m.exec(fr) }) {
		m.frames, m.stack, m.shields = m.frames[:depth], m.stack[:used], shields
		if m.passOver(fr) {
			fr.pc++
			continue
		}
		m.newForgetter().rest(fr)
		if m.panicking && !m.mayRecover(fr) {
			panic(halt{}) // its caller does not go on either
		}
		m.panicking = false
		return unknown
	}
	return result
}

// size returns the number of r's instructions and their arguments.
func (r *routine) size() int {
	n := len(r.Code)
	for i := range r.Code {
		n += len(r.Code[i].Args)
	}
	return n
}

// passOver gives up on the instruction at which an initialiser has stopped, and reports whether it can go on from the next.
func (m *Machine) passOver(fr *frame) bool {
	in := &fr.Code[fr.pc]
	needed := []exact.Op{exact.If, exact.Return, exact.Defer, exact.RunDefers, exact.Select}
	if m.steps <= 0 || m.panicking || slices.Contains(needed, in.Op) {
		return false
	}
	if in.Op == exact.Go {
		fr.pc++
		in = &fr.Code[fr.pc]
	}
	f := m.newForgetter()
	eachUse(in, func(o exact.Operand) { f.below(fr.at(o), 0) })
	if in.Op.HasResult() {
		// It may be a part of an operand, and what is done with it can no longer be followed.
		if !in.Op.Pure() && in.Op != exact.Call && in.Op != exact.Invoke {
			f.below(fr.at(in.X), fr.spared(in.X))
		}
		fr.regs[in.Dst] = unknown
	} else if in.Op == exact.Unchanged && in.Y >= 0 {
		f.doubt(fr, in.Y)
	}
	if in.Op != exact.Unchanged && !in.Op.Pure() && usesUnknown(fr, in) {
		f.again()
	}
	f.finish()
	return true
}

// Within reports whether the function being run is of the given package.
func (m *Machine) Within(path string) bool {
	return len(m.frames) > 0 && exact.PackageOf(m.top().name) == path
}

// usesUnknown reports whether in writes through an unknown value, calls one, or hands one on.
func usesUnknown(fr *frame, in *exact.Instr) (uses bool) {
	eachUse(in, func(o exact.Operand) { uses = uses || fr.at(o).unknown })
	return uses
}
