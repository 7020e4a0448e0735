package stdlib

// This file models the clock and random numbers.
//
// A test cannot choose either, so each differs between a run's variants: it is
// as small as can be in one, and as large in another. A failure that comes in all
// of them does not plainly depend on it.

import (
	"math"
	"math/bits"
	"time"

	"github.com/go-aivet/aivet/internal/refute/interp"
)

// A clock is what one variant takes the time to be.
type clock struct {
	start time.Time
	tick  time.Duration // between two looks
}

var clocks = []clock{
	{time.Date(2031, time.June, 18, 12, 34, 56, 789012345, time.UTC), 10 * time.Microsecond},
	{time.Date(2034, time.January, 1, 0, 0, 0, 0, time.FixedZone("EAST", 13*3600)), 1},                             // a Sunday
	{time.Date(2033, time.December, 31, 23, 59, 59, 9e8, time.FixedZone("WEST", -11*3600)), 20 * time.Millisecond}, // a Saturday
}

func (m *Machine) clock() clock {
	m.need(!m.Initialising(), "the clock during initialisation")
	return clocks[m.Vary(len(clocks))]
}

func (m *Machine) now() time.Time {
	c := m.clock()
	m.ticks++
	return c.start.Add(time.Duration(m.ticks-1)*c.tick + m.slept)
}

// timeValue returns t, in the variant's zone if it is in the local one.
func (m *Machine) timeValue(t time.Time) Value {
	if t.Location() == time.Local {
		t = t.In(m.clock().start.Location())
	}
	if t == (time.Time{}) {
		return null
	}
	return interp.Foreign(host{t})
}

func (m *Machine) timeOf(v Value) time.Time {
	if v.IsZero() {
		return time.Time{}
	}
	return hosted[time.Time](m, v)
}

// longWait is taken to outlast the run. A shorter timer may or may not fire, and so stops it.
const longWait = 500 * time.Millisecond

func init() {
	variables["time.UTC"] = func(*Machine) Value { return interp.Foreign(host{time.UTC}) }
	variables["time.Local"] = func(*Machine) Value { return interp.Foreign(host{localZone}) }

	define("time", "Now", func(m *Machine, _ []Value) Value { return m.timeValue(m.now()) })
	define("time", "Since", func(m *Machine, args []Value) Value { return integer(m.now().Sub(m.timeOf(args[0]))) })
	define("time", "Until", func(m *Machine, args []Value) Value { return integer(m.timeOf(args[0]).Sub(m.now())) })
	define("time", "Parse", func(m *Machine, args []Value) Value {
		return m.callReal("time.ParseInLocation", args[0], args[1], m.Variable("time.UTC"))
	})
	define("(time.Time)", "Local", func(m *Machine, args []Value) Value { return m.timeValue(m.timeOf(args[0]).Local()) })
	define("(*time.Time)", "UnmarshalJSON", func(m *Machine, args []Value) Value {
		t := m.timeOf(m.Load(args[0]))
		err := t.UnmarshalJSON(m.Contents(args[1]))
		if _, offset := t.Zone(); t.Location() == time.Local { // which this machine happens to be in
			t = t.In(time.FixedZone("", offset))
		}
		m.Write(m.Deref(args[0]), m.timeValue(t))
		return m.realError(err)
	})
	define("time", "Sleep", func(m *Machine, args []Value) Value {
		d := max(time.Duration(args[0].Int()), 0)
		m.Await(func() bool { return d < longWait })
		m.Charge(int(d/time.Millisecond) * 100) // a loop that polls must not go on for long
		m.slept += d
		m.Pause()
		return null
	})
	defineTimers()
	defineRandom()
}

// localZone stands for time.Local, until a native function is given it.
var localZone = time.FixedZone("Local", 0)

// defineTimers models timers that never fire.
func defineTimers() {
	channel := func(m *Machine, d Value) Value {
		m.need(time.Duration(d.Int()) >= longWait && !m.Initialising(), "a timer that may fire")
		return m.MakeChan(1)
	}
	define("time", "After Tick", func(m *Machine, args []Value) Value { return channel(m, args[0]) })
	for name, key := range map[string]string{"NewTimer": "time.Timer", "AfterFunc": "time.Timer", "NewTicker": "time.Ticker"} {
		define("time", name, func(m *Machine, args []Value) Value {
			c := channel(m, args[0])
			if name == "AfterFunc" {
				c = null
			}
			return m.newStruct(key, map[string]Value{"C": c})
		})
	}
	for _, timer := range []string{"(*time.Timer)", "(*time.Ticker)"} {
		// The last field says whether it has been stopped.
		stopped := func(m *Machine, p Value, now bool) (wasActive Value) {
			fields := m.structAt(timer[2:len(timer)-1], p).cells
			wasActive = interp.Bool(!m.isTrue(fields[len(fields)-1]))
			m.Write(&fields[len(fields)-1], interp.Bool(now))
			return wasActive
		}
		define(timer, "Stop", func(m *Machine, args []Value) Value { return stopped(m, args[0], true) })
		define(timer, "Reset", func(m *Machine, args []Value) Value {
			channel(m, args[1])
			return stopped(m, args[0], false)
		})
	}
}

// random returns 64 random bits.
func (m *Machine) random() uint64 {
	m.need(!m.Initialising(), "chance during initialisation")
	m.ticks++
	high, low := bits.Mul64(uint64(m.ticks)*0x9e3779b97f4a7c15, 0xd1342543de82ef95)
	return [...]uint64{high ^ low, 0, math.MaxUint64}[m.Vary(3)]
}

func defineRandom() {
	both := func(names string, f model) {
		for _, pkg := range []string{"math/rand", "math/rand/v2"} {
			define(pkg, names, f)
			defineLenient("(*"+pkg+".Rand)", names, func(m *Machine, args []Value) Value {
				m.need(args[0].Object() == host{libraryGenerator{}}, "a generator that is nil, or has a source of the user's")
				m.known(args[1:]...)
				return f(m, args[1:])
			})
		}
	}
	for names, width := range map[string]int{"Int63 Int64": 63, "Int31 Int32": 31, "Uint32": 32, "Uint64": 64} {
		both(names, func(m *Machine, _ []Value) Value { return integer(int64(m.random() >> (64 - width))) })
	}
	both("Int", func(m *Machine, _ []Value) Value { return integer(int64(m.random() >> (65 - m.Program().IntBits()))) })
	both("Intn Int31n Int63n IntN Int32N Int64N UintN Uint32N Uint64N", func(m *Machine, args []Value) Value {
		m.need(args[0].Int() > 0, "a panic in a library's function")
		n, _ := bits.Mul64(m.random(), uint64(args[0].Int()))
		return integer(int64(n))
	})
	both("Float64", func(m *Machine, _ []Value) Value { return interp.Float(float64(m.random()>>11) / (1 << 53)) })
	both("Float32", func(m *Machine, _ []Value) Value { return interp.Float(float64(m.random()>>40) / (1 << 24)) })
	defineLenient("math/rand", "Seed", doNothing)

	// A generator with a seed is taken to be as random as any other.
	const source = "*math/rand.rngSource"
	defineLenient("math/rand", "NewSource", func(m *Machine, _ []Value) Value { return m.box(source, interp.Foreign(host{libraryGenerator{}})) })
	define("math/rand", "New", func(m *Machine, args []Value) Value {
		_, generator := args[0].Unbox()
		m.need(generator.Object() != nil, "a generator that has a source of the user's")
		return generator
	})
}

type libraryGenerator struct{}
