// Package transfer gives the expressions of clauses their meaning in any domain.
//
// It computes exactly and then wraps, in one place (wrap.go). An operation
// that is not linear gets a temporary variable, and the constraints that its
// rule yields (rules.go).
package transfer

import (
	"errors"
	"math/bits"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// ErrTooWide is the value of the panic that a Scope raises when a state has no
// room for a variable, or an exact result has none in any type.
var ErrTooWide = errors.New("an expression is too large")

// A Host is what a Scope needs of the solver.
type Host interface {
	// Property takes over s, and returns the states in which callee has
	// returned. The slots hold its inputs and outputs.
	Property(s domains.State, callee *chc.Proc, slots []num.Var) []domains.State
}

// A Scope says where a clause's variables are in a set of states.
type Scope struct {
	Host  Host
	Ideal bool // signed arithmetic does not overflow

	// WantsCases asks for a state for each case of a disjunction, even if one state could hold them all.
	WantsCases bool

	// Inexact counts the operations whose result would be more precise if their operands were.
	Inexact int

	Vars  []chc.Var
	Slots []num.Var // parallel to Vars

	used    uint64 // a bit for each slot
	temps   []num.Var
	modular []modular
	proving bool
}

// Clear unbinds every variable.
func (sc *Scope) Clear() { sc.Vars, sc.Slots, sc.used = sc.Vars[:0], sc.Slots[:0], 0 }

// CopyFrom binds the variables as other does.
func (sc *Scope) CopyFrom(other *Scope) {
	sc.Vars, sc.Slots, sc.used = append(sc.Vars[:0], other.Vars...), append(sc.Slots[:0], other.Slots...), other.used
}

// Callee returns a scope over the same states in which variable i is at slots[i].
func (sc *Scope) Callee(slots []num.Var) *Scope {
	return &Scope{Host: sc.Host, Ideal: sc.Ideal, Vars: ascending[:len(slots):len(slots)], Slots: slots, used: sc.used}
}

var ascending = func() (vars [domains.MaxVars]chc.Var) {
	for i := range vars {
		vars[i] = chc.Var(i)
	}
	return vars
}()

// Lookup returns the slot of v, if it is bound.
func (sc *Scope) Lookup(v chc.Var) (num.Var, bool) {
	for i, bound := range sc.Vars {
		if bound == v {
			return sc.Slots[i], true
		}
	}
	return 0, false
}

// Bind records that v is at slot.
func (sc *Scope) Bind(v chc.Var, slot num.Var) {
	sc.Vars, sc.Slots, sc.used = append(sc.Vars, v), append(sc.Slots, slot), sc.used|1<<slot
}

// Unbind forgets v, if it is bound.
func (sc *Scope) Unbind(states []domains.State, v chc.Var) {
	for i, bound := range sc.Vars {
		if bound == v {
			sc.Free(states, sc.Slots[i])
			sc.Vars, sc.Slots = append(sc.Vars[:i], sc.Vars[i+1:]...), append(sc.Slots[:i], sc.Slots[i+1:]...)
			return
		}
	}
}

// New returns a slot that has any value of type t in each state.
func (sc *Scope) New(states []domains.State, t chc.Type) num.Var {
	if sc.used == 1<<domains.MaxVars-1 || t == chc.Exact {
		panic(ErrTooWide)
	}
	slot := num.Var(bits.TrailingZeros64(^sc.used))
	sc.used |= 1 << slot
	for _, s := range states {
		s.Declare(slot, num.Type(t))
	}
	return slot
}

// Free undoes New.
func (sc *Scope) Free(states []domains.State, slot num.Var) {
	for _, s := range states {
		s.Forget(slot)
	}
	sc.used &^= 1 << slot
}

func (sc *Scope) temp(s domains.State, t chc.Type) num.Var {
	slot := sc.New(nil, t)
	s.Declare(slot, num.Type(t))
	sc.temps = append(sc.temps, slot)
	return slot
}

// freeTemps frees the temporaries made since there were mark of them.
func (sc *Scope) freeTemps(states []domains.State, mark int) {
	for _, slot := range sc.temps[mark:] {
		sc.Free(states, slot)
	}
	if sc.temps = sc.temps[:mark]; mark == 0 {
		sc.modular = sc.modular[:0]
	}
}

// Constant returns the value of a chc.Const.
func Constant(e *chc.Expr) num.Int {
	if e.Type.Signed {
		return num.I(int64(e.Value))
	}
	return num.U(e.Value)
}
