package interp

// This file runs goroutines and channels.
//
// Only one goroutine runs at a time, and it goes on until it must wait. In even
// variants the others run as early as they can, and in odd ones as late. A
// failure that comes under all of these does not plainly depend on the schedule.

import (
	"iter"
	"slices"
	"time"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A scheduler holds the goroutines that the code has started. The one that the run began with switches to each in turn.
type scheduler struct {
	goroutines []*goroutine
	current    *goroutine // nil for the first

	// Running takes no time. It passes when all must wait, until the first alarm.
	elapsed time.Duration
	alarms  []time.Duration
}

type goroutine struct {
	thread
	ready  func() bool // nil if it is not waiting
	resume func() (struct{}, bool)
	cancel func()
	yield  func(struct{}) bool
}

const (
	schedulesTried = 4
	maxGoroutines  = 32
)

func (m *Machine) spawn(call pendingCall) {
	if m.initialising || len(m.goroutines) == maxGoroutines {
		m.Stop("a goroutine that is not followed")
	}
	m.Charge(200)
	g := new(goroutine)
	g.resume, g.cancel = iter.Pull(func(yield func(struct{}) bool) {
		g.yield = yield
		m.call(call.routine, call.free, call.args, false)
	})
	m.goroutines = append(m.goroutines, g)
	m.Signal()
}

// Go starts a goroutine that calls fn.
func (m *Machine) Go(fn Value) {
	start := Func(func([]Value) Value { return m.Apply(fn) })
	m.spawn(pendingCall{closure: *start.ref.(*closure)})
}

// Signal says that what another goroutine waits for may have come.
func (m *Machine) Signal() {
	if len(m.goroutines) > 0 && m.current == nil && m.Vary(schedulesTried)%2 == 0 {
		m.runOthers()
	}
}

// Await returns when ready is true.
func (m *Machine) Await(ready func() bool) {
	for !ready() {
		if g := m.current; g != nil {
			if g.ready = ready; !g.yield(struct{}{}) {
				panic(halt{}) // the run is over
			}
		} else if !m.runOther() {
			m.passTime()
		}
	}
}

// Patience is how long a run may spend waiting.
const Patience = 500 * time.Millisecond

// Sleep lets the other goroutines run for a while.
func (m *Machine) Sleep(d time.Duration) {
	alarm := m.elapsed + min(max(d, 1), Patience)
	m.alarms = append(m.alarms, alarm)
	m.Await(func() bool { return m.elapsed >= alarm })
}

// Elapsed returns how long the run has waited.
func (m *Machine) Elapsed() time.Duration { return m.elapsed }

func (m *Machine) passTime() {
	if m.Charge(100); len(m.alarms) == 0 || slices.Min(m.alarms) >= Patience {
		m.Stop("waiting for long")
	}
	m.elapsed = slices.Min(m.alarms)
	m.alarms = slices.DeleteFunc(m.alarms, func(alarm time.Duration) bool { return alarm == m.elapsed })
}

func (m *Machine) runOthers() {
	for m.runOther() {
	}
}

// runOther runs one goroutine until it ends or waits, and reports whether any was ready.
func (m *Machine) runOther() bool {
	if len(m.goroutines) == 0 {
		return false
	}
	m.Charge(10 + len(m.goroutines))
	order := slices.All(m.goroutines)
	if m.Vary(schedulesTried) >= 2 {
		order = slices.Backward(m.goroutines)
	}
	for _, g := range order {
		if g.ready != nil && !g.ready() {
			continue
		}
		first := m.thread
		m.thread, m.current, g.ready = g.thread, g, nil
		if _, waits := g.resume(); !waits {
			m.goroutines = slices.DeleteFunc(m.goroutines, func(other *goroutine) bool { return other == g })
		}
		g.thread, m.thread, m.current = m.thread, first, nil
		return true
	}
	return false
}

func (m *Machine) endGoroutines() {
	for _, g := range m.goroutines {
		m.try(g.cancel)
	}
}

// A channel's waiting goroutines are queued as in the runtime.
type channel struct {
	room    int
	buffer  []Value
	closed  bool
	waiting []*waiter

	shared, lost bool // as for a table
}

// An offer is a case of a select.
type offer struct {
	channel *channel // may be nil
	sends   bool
	value   Value
}

// A waiter is a select, send or receive that is blocked.
type waiter struct {
	offers []offer
	exchange
}

// An exchange is the outcome of a communication.
type exchange struct {
	done     bool
	chosen   int
	received Value
	open     bool
}

// MakeChan returns a new channel.
func (m *Machine) MakeChan(room int64) Value {
	if uint64(room) > maxLen {
		m.Stop("a channel of bad size")
	}
	m.Charge(4)
	return Value{ref: &channel{room: int(room), shared: m.initialising}}
}

// channel returns the channel x, which may be nil, ready to be changed.
func (m *Machine) channel(x *Value) *channel {
	c, _ := x.ref.(*channel)
	if x.unknown || c != nil && c.lost {
		m.Stop("an unknown channel")
	}
	if c != nil && c.shared && !m.initialising {
		saved := *c
		m.undo = append(m.undo, func() { *c = saved })
		c.buffer, c.waiting, c.shared = slices.Clone(c.buffer), nil, false
	}
	return c
}

// partner returns a waiter that offers to send on c, or to receive from it, and the index of that offer.
func (c *channel) partner(sends bool) (*waiter, int) {
	c.waiting = slices.DeleteFunc(c.waiting, func(w *waiter) bool { return w.done })
	for _, w := range c.waiting {
		if i := slices.IndexFunc(w.offers, func(o offer) bool { return o.channel == c && o.sends == sends }); i >= 0 {
			return w, i
		}
	}
	return nil, 0
}

func (o offer) canProceed() bool {
	c := o.channel
	if c == nil {
		return false
	}
	if w, _ := c.partner(!o.sends); w != nil || c.closed {
		return true
	}
	if o.sends {
		return len(c.buffer) < c.room
	}
	return len(c.buffer) > 0
}

// proceed carries out an offer that can proceed.
func (m *Machine) proceed(o offer) (received Value, open bool) {
	c := o.channel
	w, i := c.partner(!o.sends)
	switch {
	case o.sends && c.closed:
		m.Stop("a send on a closed channel")
	case o.sends && w != nil:
		w.exchange = exchange{true, i, o.value, true}
	case o.sends:
		c.buffer = append(c.buffer, o.value)
	default:
		if w != nil {
			c.buffer, w.exchange = append(c.buffer, w.offers[i].value), exchange{done: true, chosen: i}
		}
		if open = len(c.buffer) > 0; open {
			received, c.buffer = c.buffer[0], c.buffer[1:]
		}
	}
	return received, open
}

// communicate carries out one of the offers. If none can proceed and it may not wait, the result is not done.
func (m *Machine) communicate(offers []offer, wait bool) exchange {
	m.Charge(4 * len(offers))
	var ready []int
	for i, o := range offers {
		if o.canProceed() {
			ready = append(ready, i)
		}
	}
	w := &waiter{offers: offers}
	if len(ready) > 0 {
		w.done, w.chosen = true, ready[m.Vary(len(ready))]
		w.received, w.open = m.proceed(offers[w.chosen])
		m.Signal()
	} else if wait {
		for _, o := range offers {
			if o.channel != nil {
				o.channel.waiting = append(o.channel.waiting, w)
			}
		}
		m.Await(func() bool { return w.done })
	}
	return w.exchange
}

func (m *Machine) receive(x *Value, commaOK bool) Value {
	e := m.communicate([]offer{{channel: m.channel(x)}}, true)
	if commaOK {
		return m.pair(e.received, Bool(e.open))
	}
	return e.received
}

// selectCase returns the index of the chosen case or -1, whether its channel was open, and a value for each case that receives.
func (m *Machine) selectCase(fr *frame, in *exact.Instr) Value {
	offers := make([]offer, len(in.Args)/2)
	for i := range offers {
		offers[i] = offer{m.channel(fr.at(in.Args[2*i])), in.A>>i&1 == 1, *fr.at(in.Args[2*i+1])}
	}
	e := m.communicate(offers, in.B == 1)
	if !e.done {
		e.chosen = -1
	}
	results := []Value{{n: int64(e.chosen)}, Bool(e.open)}
	for i, o := range offers {
		if !o.sends && i == e.chosen {
			results = append(results, e.received)
		} else if !o.sends {
			results = append(results, Value{})
		}
	}
	return Record(results...)
}

func (m *Machine) close(args []Value) Value {
	c := m.channel(&args[0])
	if c == nil || c.closed {
		m.Stop("closing a channel that is nil or closed")
	}
	if w, _ := c.partner(true); w != nil {
		m.Stop("a send on a closed channel")
	}
	for w, i := c.partner(false); w != nil; w, i = c.partner(false) {
		w.exchange = exchange{done: true, chosen: i}
	}
	c.closed = true
	m.Signal()
	return Value{}
}
