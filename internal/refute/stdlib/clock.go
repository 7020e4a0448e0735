package stdlib

// This file models the clock.
//
// A test cannot choose the time, so it differs between a run's variants: its parts are
// as small as can be in one, and as large in another. A failure that comes in all
// of them does not plainly depend on it.

import (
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
	return c.start.Add(time.Duration(m.ticks-1)*c.tick + m.Elapsed())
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
		m.Sleep(time.Duration(args[0].Int()))
		return null
	})
	defineTimers()
}

// localZone stands for time.Local, until a native function is given it.
var localZone = time.FixedZone("Local", 0)

// defineTimers models timers that outlast the run. A shorter one may or may not fire, and so stops it.
func defineTimers() {
	channel := func(m *Machine, d Value) Value {
		m.need(time.Duration(d.Int()) >= interp.Patience && !m.Initialising(), "a timer that may fire")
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
