package interp

// This file models packages sync and sync/atomic, for a run that has one goroutine.

import (
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// onceFunc models sync.OnceFunc, OnceValue and OnceValues.
func (m *Machine) onceFunc(args []Value) Value {
	const running, done = 1, 2
	fn, state, result := args[0], new(Value), new(Value)
	once := &routine{builtin: func(m *Machine, _ []Value) Value {
		if state.unknown || state.n == running {
			m.stop()
		}
		if state.n != done {
			m.store(state, Value{n: running})
			m.store(result, m.Apply(fn))
			m.store(state, Value{n: done})
		}
		return m.load(result)
	}}
	return Value{ref: &closure{once, []Value{fn, {ref: state}}}} // which shows what a call can touch
}

// poolModel models a sync.Pool until the first Put, after which what Get returns is up to the runtime.
// Its first field records a Put, and its last is New.
func poolModel(method string) model {
	return func(m *Machine, args []Value) Value {
		pool, ok := m.deref(&args[0]).ref.(*record)
		if !ok || method != "Put" && !pool.cells[0].IsZero() {
			m.stop()
		}
		if method == "Put" {
			m.store(&pool.cells[0], Value{n: 1})
			return Value{}
		}
		return m.Apply(pool.cells[len(pool.cells)-1])
	}
}

// syncModel keeps the state of a lock or a Once as a number in the variable itself.
func syncModel(method string) model {
	const writing, done = -1, 1
	return func(m *Machine, args []Value) Value {
		cell := m.deref(&args[0])
		state := cell.n
		switch {
		case cell.unknown || cell.ref != nil:
			m.stop()
		case method == "Lock" && state == 0:
			state = writing
		case method == "Unlock" && state == writing, method == "RLock" && state >= 0:
			state++
		case method == "RUnlock" && state > 0:
			state--
		case method == "Do" && state == 0:
			m.store(cell, Value{n: writing})
			m.Apply(args[1])
			state = done
		case method != "Do" || state != done:
			m.stop()
		}
		m.store(cell, Value{n: state})
		return Value{}
	}
}

// atomicModel models the integers of sync/atomic. A typed one, like a lock, is kept in the variable itself.
func atomicModel(recv, name string) model {
	for typ, num := range map[string]exact.Num{
		"Int32": exact.Signed | 4, "Int64": exact.Signed | 8, "Uint32": exact.Unsigned | 4, "Uint64": exact.Unsigned | 8, "Bool": exact.Bool,
	} {
		op, isFunc := strings.CutSuffix(name, typ)
		if recv != typ && !isFunc || op != "Add" && op != "Load" && op != "Store" {
			continue
		}
		return func(m *Machine, args []Value) Value {
			cell := m.deref(&args[0])
			if m.known(args); cell.unknown || cell.ref != nil || isFunc && num.Bits() > m.intBits {
				m.stop() // the last may be misaligned
			}
			if op == "Add" {
				m.store(cell, Value{n: num.Wrap(cell.n + args[1].n)})
			} else if op == "Store" {
				m.store(cell, args[1])
			}
			return *cell
		}
	}
	return nil
}
