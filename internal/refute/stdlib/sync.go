package stdlib

// This file models packages sync, sync/atomic and runtime.
// The state of a lock or the like is kept as one value in the variable itself.

import (
	"reflect"
	"sync"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

func init() {
	defineLocks()
	defineOnce()
	defineWaiting()
	definePool()
	defineSyncMap()
	defineAtomics()

	defineLenient("runtime", "KeepAlive", doNothing)
	defineLenient("runtime", "NumCPU GOMAXPROCS NumGoroutine Caller Callers Version", giveUnknown)
	define("runtime", "Gosched", func(m *Machine, _ []Value) Value {
		m.Sleep(0)
		return null
	})
}

// state returns the variable that p points to, which must be known.
func (m *Machine) state(p Value) *Value {
	cell := m.Deref(p)
	m.known(*cell)
	return cell
}

// count adds to the number in a variable, which must not become negative.
func (m *Machine) count(cell *Value, delta int64) {
	m.need(cell.Int()+delta >= 0, "a panic in a library's function")
	m.Write(cell, integer(cell.Int()+delta))
	if delta < 0 {
		m.Signal()
	}
}

func defineLocks() {
	const writer = 1 << 30 // a reader counts one
	for _, side := range []struct {
		prefix        string
		weight, below int64
	}{{"", writer, 1}, {"R", 1, writer}} {
		for _, lock := range []string{"(*sync.Mutex)", "(*sync.RWMutex)"} {
			define(lock, side.prefix+"Lock", func(m *Machine, args []Value) Value {
				cell := m.state(args[0])
				m.Await(func() bool { return cell.Int() < side.below })
				m.count(cell, side.weight)
				return null
			})
			define(lock, "Try"+side.prefix+"Lock", func(m *Machine, args []Value) Value {
				cell := m.state(args[0])
				free := cell.Int() < side.below
				m.need(!free || cell.IsZero(), "a lock that a writer may be waiting for")
				if free {
					m.count(cell, side.weight)
				}
				return interp.Bool(free)
			})
			define(lock, side.prefix+"Unlock", func(m *Machine, args []Value) Value {
				cell := m.state(args[0])
				m.need((cell.Int() == writer) == (side.weight == writer), "a panic in a library's function")
				m.count(cell, -side.weight)
				return null
			})
		}
	}
}

// once calls f unless the variable at cell shows that it has been called.
func (m *Machine) once(cell *Value, f func()) {
	const running, done = 1, 2
	m.known(*cell)
	if m.Await(func() bool { return cell.Int() != running }); cell.Int() != done {
		m.Write(cell, integer(running))
		f()
		m.Write(cell, integer(done))
	}
}

func defineOnce() {
	define("(*sync.Once)", "Do", func(m *Machine, args []Value) Value {
		m.once(m.Deref(args[0]), func() { m.Apply(args[1]) })
		return null
	})
	define("sync", "OnceFunc OnceValue OnceValues", func(m *Machine, args []Value) Value {
		fn, state, result := args[0], new(Value), new(Value)
		return interp.Func(func([]Value) Value {
			m.once(state, func() { m.Write(result, m.Apply(fn)) })
			return m.Read(result)
		}, fn, interp.Address(state), interp.Address(result))
	})
}

func defineWaiting() {
	const group = "(*sync.WaitGroup)"
	add := func(m *Machine, p Value, n int64) Value {
		m.count(m.state(p), n)
		return null
	}
	define(group, "Add", func(m *Machine, args []Value) Value { return add(m, args[0], args[1].Int()) })
	define(group, "Done", func(m *Machine, args []Value) Value { return add(m, args[0], -1) })
	define(group, "Wait", func(m *Machine, args []Value) Value {
		cell := m.state(args[0])
		m.Await(func() bool { return cell.IsZero() })
		return null
	})
	define(group, "Go", func(m *Machine, args []Value) Value {
		wg, fn := args[0], args[1]
		add(m, wg, 1)
		m.Go(interp.Func(func([]Value) Value {
			m.Apply(fn)
			return add(m, wg, -1)
		}))
		return null
	})

	// As in the runtime, each waiter takes a ticket, and they are served in order.
	cond := reflect.TypeFor[sync.Cond]()
	lock, _ := cond.FieldByName("L")
	fields := func(m *Machine, p Value) (locker, taken, served *Value) {
		parts := m.Parts(p, cond.NumField())
		m.known(parts...)
		return &parts[lock.Index[0]], &parts[len(parts)-2], &parts[len(parts)-1]
	}
	define("sync", "NewCond", func(m *Machine, args []Value) Value {
		p := interp.Pointer(null)
		m.SetField(p, lock.Index[0], cond.NumField(), args[0])
		return p
	})
	define("(*sync.Cond)", "Wait", func(m *Machine, args []Value) Value {
		locker, taken, served := fields(m, args[0])
		m.count(taken, 1)
		ticket := taken.Int()
		m.Invoke(*locker, "Unlock")
		m.Await(func() bool { return served.Int() >= ticket })
		return m.Invoke(*locker, "Lock")
	})
	for name, most := range map[string]int64{"Signal": 1, "Broadcast": 1 << 30} {
		define("(*sync.Cond)", name, func(m *Machine, args []Value) Value {
			_, taken, served := fields(m, args[0])
			m.count(served, min(taken.Int()-served.Int(), most))
			m.Signal()
			return null
		})
	}
}

// definePool keeps the last value that was put in a sync.Pool in its first field. Its last is New.
func definePool() {
	fields := reflect.TypeFor[sync.Pool]().NumField()
	defineLenient("(*sync.Pool)", "Put", func(m *Machine, args []Value) Value {
		m.SetField(args[0], 0, fields, args[1])
		return null
	})
	define("(*sync.Pool)", "Get", func(m *Machine, args []Value) Value {
		pool := m.Parts(args[0], fields)
		kept, newValue := pool[0], pool[fields-1]
		m.Write(&pool[0], null)
		switch {
		case !kept.IsZero() && m.Vary(2) == 0: // a pool may drop what it holds at any time
			return kept
		case newValue.IsZero():
			return null
		}
		return m.Apply(newValue)
	})
}

func defineSyncMap() {
	table := func(m *Machine, p Value) Value {
		cell := m.state(p)
		if cell.IsZero() {
			m.Write(cell, m.Map(anyType, 0))
		}
		return *cell
	}
	method := func(names string, f func(m *Machine, t, key, old Value, found bool, args []Value) Value) {
		defineLenient("(*sync.Map)", names, func(m *Machine, args []Value) Value {
			t := table(m, args[0])
			old, found := m.Lookup(t, args[1])
			return f(m, t, args[1], old, found, args[2:])
		})
	}
	method("Load", func(_ *Machine, _, _, old Value, found bool, _ []Value) Value { return tuple(old, interp.Bool(found)) })
	method("Store Swap", func(m *Machine, t, key, old Value, found bool, args []Value) Value {
		m.Update(t, key, args[0])
		return tuple(old, interp.Bool(found))
	})
	method("Delete LoadAndDelete", func(m *Machine, t, key, old Value, found bool, _ []Value) Value {
		m.Delete(t, key)
		return tuple(old, interp.Bool(found))
	})
	method("LoadOrStore", func(m *Machine, t, key, old Value, found bool, args []Value) Value {
		if !found {
			old = args[0]
			m.Update(t, key, old)
		}
		return tuple(old, interp.Bool(found))
	})
	define("(*sync.Map)", "Range", func(m *Machine, args []Value) Value {
		t := table(m, args[0])
		for _, key := range m.Keys(t) {
			if val, found := m.Lookup(t, key); found && !m.isTrue(m.Apply(args[1], key, val)) {
				break
			}
		}
		return null
	})
}

func defineAtomics() {
	nums := map[string]exact.Num{
		"Int32": exact.Signed | 4, "Int64": exact.Signed | 8, "Uint32": exact.Unsigned | 4, "Uint64": exact.Unsigned | 8,
		"Bool": exact.Bool, "Pointer": exact.Other, "Value": exact.Other,
	}
	for typ, num := range nums {
		for _, op := range []string{"Load", "Store", "Swap", "CompareAndSwap", "Add", "And", "Or"} {
			define("(*sync/atomic."+typ+")", op, func(m *Machine, args []Value) Value { return m.atomic(op, num, typ == "Value", args) })
			define("sync/atomic", op+typ, func(m *Machine, args []Value) Value {
				m.need(num.Bits() <= m.Program().IntBits(), "an atomic word that may be misaligned")
				return m.atomic(op, num, false, args)
			})
		}
	}
}

func (m *Machine) atomic(op string, num exact.Num, isInterface bool, args []Value) Value {
	cell := m.state(args[0])
	old, next := *cell, args[len(args)-1]
	result := old
	switch op {
	case "Load":
		return old
	case "Add":
		next = m.Derived(integer(num.Wrap(old.Int() + next.Int())))
		result = next
	case "And":
		next = integer(old.Int() & next.Int())
	case "Or":
		next = integer(old.Int() | next.Int())
	case "CompareAndSwap":
		if result = interp.Bool(m.Equal(old, args[1])); result.IsZero() {
			return result
		}
	}
	if isInterface {
		was, _ := old.Unbox()
		now, _ := next.Unbox()
		m.need(now != nil && (was == nil || was == now), "a panic in a library's function")
	}
	m.Write(cell, next)
	return result
}
