package interp

// This file says what happens when a check fails.

import (
	"go/token"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Failure is a check that did not hold.
type Failure struct {
	Op      exact.Op
	Promise exact.Promise // of an Assert
	Side    exact.Side    // of other operations

	// Pos is the position of the check, or NoPos if it is in another package.
	// That of a precondition is the call's.
	Pos token.Pos

	// Calls holds the positions of the calls in progress in this package, outermost first.
	Calls []token.Pos

	OfReceiver bool // it is a nil in a method whose receiver is nil

	Func      string // the function that has the check
	Foreign   int    // how many of the innermost calls are of other packages' functions
	Goroutine bool   // it was in a goroutine that the code started, so no caller can recover from it

	// Value broke the check, by being negative or zero or by passing Limit.
	// For a conversion, Limit is the result.
	Value, Limit int64
	Unsigned     bool // Value is to be read as a uint64
	Bound        int  // which of a slice expression's three bounds Value is

	value, limit Value // for their origins
}

// outOfRange describes a value that is negative, or past a limit.
func outOfRange(value, limit Value, unsigned bool) Failure {
	f := Failure{Side: exact.Above, Unsigned: unsigned, value: value, limit: limit}
	if value.n < 0 && !unsigned {
		f.Side = exact.Below
	}
	return f
}

// A heldFailure waits for what the compiler may run before the check.
type heldFailure struct {
	Failure
	depth  int
	settle int32
}

// holding reports whether the running function has a failure held back. What
// depends on the failed check is then unknown, and will never really be run.
func (t *thread) holding() bool { return t.held != nil && t.held.depth == len(t.frames) }

func (m *Machine) assert(fr *frame, in *exact.Instr, x *Value) {
	promise, holds := exact.Promise(in.A), x.n != 0
	if promise&exact.AtBoundary != 0 && !fr.entry {
		return // within the package, an invariant may be broken for a while
	}
	m.branch(fr.edges+2*uint32(fr.pc), holds)
	own := promise&exact.OwnDuty != 0
	if own && fr.entry {
		if !holds {
			m.Stop("an input that is outside the contract")
		}
		return
	}
	if holds {
		if m.approach(fr, 0); m.Symbolic && x.term != 0 {
			m.recordAssertion(fr, x)
		}
		return
	}
	f := m.locate(Failure{Op: exact.Assert, Promise: promise &^ exact.AtBoundary, value: *x})
	if own && len(m.frames) > 1 {
		caller := m.frames[len(m.frames)-2]
		if f.Pos = caller.Pos(caller.pc); f.Pos.IsValid() {
			f.Calls, f.Foreign = f.Calls[:len(f.Calls)-1], 0
		}
	}
	// Under aivet test, an earlier sample would have ended the run.
	first := !slices.ContainsFunc(m.failures, func(g Failure) bool { return g.Op == exact.Assert })
	switch sampled := promise&exact.Sampled != 0; {
	case m.held != nil || m.guarded():
		m.Stop("a false annotation that may go unseen")
	case sampled && first:
		m.note(f)
	case sampled:
	case first:
		m.end(f)
	default:
		m.Stop("a false annotation after a false sample")
	}
}

// locate fills in the place of the instruction being run.
func (m *Machine) locate(f Failure) Failure {
	fr := m.top()
	f.Pos, f.Func, f.Goroutine = fr.Pos(fr.pc), fr.name, m.current != nil
	isMethod := strings.HasPrefix(fr.name, "(*") && !strings.Contains(fr.name, "$")
	f.OfReceiver = f.Side == exact.Nil && isMethod && fr.regs[0].IsZero()
	f.Value, f.Limit = f.value.n, f.limit.n
	for _, caller := range m.frames {
		if pos := caller.Pos(caller.pc); pos.IsValid() && caller != fr {
			f.Calls = append(f.Calls, pos)
		}
		if f.Foreign++; !caller.Imported() {
			f.Foreign = 0
		}
	}
	return f
}

// note records a failure that does not end the run, unless its place has one already.
func (m *Machine) note(f Failure) {
	if m.held == nil && !slices.ContainsFunc(m.failures, func(g Failure) bool { return g.Pos == f.Pos }) {
		m.failures = append(m.failures, f)
	}
}

// fail handles a check that panics. It returns only if the failure is held back.
func (m *Machine) fail(in *exact.Instr, f Failure) Value {
	f.Op = in.Op
	f = m.locate(f)
	switch {
	case m.holding() && samePanic(&f, &m.held.Failure) && m.prog.SameLine(f.Pos, m.held.Pos):
		return unknown // whichever comes first, it is the same panic on the same line
	case m.initialising:
		m.panicking = true
		m.Stop("a panic during initialisation")
	case m.held != nil || in.Settle < 0:
		m.Stop("an order of evaluation that Go leaves open")
	case !f.Pos.IsValid() && !m.top().Imported():
		m.Stop("a panic that is at no site")
	case (f.value.unset || f.limit.unset) && !m.startedAtMain():
		m.Stop("a variable that something else is meant to set first")
	case in.Settle == 0:
		m.end(f)
	}
	m.held = &heldFailure{f, len(m.frames), in.Settle}
	return unknown
}

func (m *Machine) startedAtMain() bool {
	pkg := m.prog.Types()
	return pkg.Name() == "main" && m.current == nil && m.frames[0].name == pkg.Path()+".main"
}

func samePanic(f, g *Failure) bool {
	if f.Side == exact.Nil || g.Side == exact.Nil {
		return f.Side == g.Side
	}
	both := func(x, y exact.Op) bool { return (f.Op == x || f.Op == y) && (g.Op == x || g.Op == y) }
	return both(exact.Index, exact.IndexAddr) || both(exact.Div, exact.Rem) || both(exact.Shl, exact.Shr)
}

// end ends the run with a failure, unless that may not be seen.
func (m *Machine) end(f Failure) {
	switch {
	case m.guarded():
		m.Stop("a panic that may be recovered")
	case !m.aliasesAgree():
		m.Stop("a write to the bytes of a string")
	}
	m.failures = append(m.failures, f)
	panic(halt{})
}

// Shielded calls f as a library does that recovers from panics.
func (m *Machine) Shielded(f func()) {
	m.shields++
	f()
	m.shields--
}

// guarded reports whether something might recover from a panic here.
func (m *Machine) guarded() bool { return m.shields > 0 || slices.ContainsFunc(m.frames, m.mayRecover) }

func (m *Machine) mayRecover(fr *frame) bool {
	return slices.ContainsFunc(fr.deferred, func(d pendingCall) bool {
		m.link(d.routine)
		return d.model == nil && (d.Func == nil || d.Recovers)
	})
}
