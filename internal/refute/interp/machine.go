// Package interp runs exact forms on concrete values.
//
// It runs none of the user's code natively and does no I/O. A run ends at its
// first failed check, at anything that is not modelled exactly, or when its
// steps are spent; memory is paid for in steps. Along the way it keeps a
// [Trace], which tells a search what to try next.
package interp

import (
	"go/token"
	"regexp"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Machine runs the functions of one package. Every run starts from the
// state that the package's initialisation leaves.
type Machine struct {
	// Growth says how much spare capacity new slices get.
	Growth Growth

	prog     *exact.Program
	watch    func(token.Pos) bool
	intBits  int
	routines map[string]*routine
	methods  map[method]*routine
	errors   map[string]*opaqueError
	patterns map[string]*regexp.Regexp
	examples map[*regexp.Regexp]string
	globals

	steps    int // that remain
	frames   []frame
	stack    []Value
	failures []Failure
	held     *heldFailure
	tracer
}

// Growth is a policy for the capacity that Go leaves open, as after append.
// A failure is certain only if it happens under all of them.
type Growth uint8

const (
	Doubling Growth = iota
	Tight
	Roomy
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

	// Value broke the check, by being negative or zero or by passing Limit.
	// For a conversion, Limit is the result.
	Value, Limit int64
	Unsigned     bool // Value is to be read as a uint64
	Bound        int  // which of a slice expression's three bounds Value is
}

// New returns a machine for prog. Panics are noticed everywhere, but lossy
// conversions and near misses only where watch says.
func New(prog *exact.Program, watch func(token.Pos) bool) *Machine {
	return &Machine{
		prog:     prog,
		watch:    watch,
		intBits:  prog.IntBits(),
		routines: map[string]*routine{},
		methods:  map[method]*routine{},
		errors:   map[string]*opaqueError{},
		patterns: map[string]*regexp.Regexp{},
		examples: map[*regexp.Regexp]string{},
		globals:  globals{cells: map[string]*Value{}},
	}
}

// An Outcome describes a run. Its slices are good until the next run.
type Outcome struct {
	// Failures holds false samples and lossy conversions, and last the check that ended the run, if one did.
	Failures []Failure
	Steps    int
	Trace
}

// Run calls script, which makes its calls with [Machine.Call], within a budget of steps.
func (m *Machine) Run(steps int, script func()) Outcome {
	m.steps, m.failures, m.held = steps, m.failures[:0], nil
	m.frames, m.stack = m.frames[:0], m.stack[:0]
	m.tracer.reset()
	m.try(script)
	m.rollBack()
	return Outcome{m.failures, steps - max(m.steps, 0) + m.takeInitSteps(), m.Trace}
}

// Call calls the named function, during a run. Several results come as a tuple.
func (m *Machine) Call(name string, args ...Value) Value { return m.call(m.routine(name), nil, args) }

// Invoke calls a method of an interface, during a run.
func (m *Machine) Invoke(recv Value, method string, args ...Value) Value {
	r, first := m.method(&recv, method)
	return m.call(r, nil, append([]Value{first}, args...))
}

// Apply calls a function value, during a run.
func (m *Machine) Apply(fn Value, args ...Value) Value {
	callee, ok := fn.ref.(*closure)
	if !ok {
		m.stop()
	}
	return m.call(callee.routine, callee.free, args)
}

// Load returns what a pointer points to, during a run.
func (m *Machine) Load(pointer Value) Value { return m.load(m.deref(&pointer)) }

// Variable returns the value of a variable of the package, during a run.
func (m *Machine) Variable(name string) Value {
	return m.load(m.global(m.prog.Types().Path() + "." + name))
}

// Reject ends a run whose input is not acceptable.
func (m *Machine) Reject() { m.stop() }

// Pay charges a run for an input of n elements.
func (m *Machine) Pay(n int) { m.charge(1 + n/cellsPerStep) }

// halt is the panic that unwinds a run.
type halt struct{}

func (m *Machine) stop() { panic(halt{}) }

// try calls f, and reports whether it came to its end.
func (m *Machine) try(f func()) (returned bool) {
	defer func() {
		if !returned {
			if r := recover(); r != (halt{}) {
				panic(r)
			}
		}
	}()
	f()
	return true
}

const (
	cellsPerStep  = 2
	zeroedPerStep = 8
	bytesPerStep  = 16
	maxDepth      = 200
)

func (m *Machine) charge(steps int) {
	if m.steps -= steps; m.steps < 0 {
		m.steps += steps // they were never spent
		m.stop()
	}
}

func (m *Machine) alloc(n int) []Value {
	m.charge(1 + n/zeroedPerStep)
	return make([]Value, n)
}

// A routine is a function that is ready to run.
type routine struct {
	*exact.Func
	builtin func(*Machine, []Value) Value // instead of Func
	name    string
	consts  []Value
	watched []bool // by instruction
	edges   uint32 // the first of its numbers in the trace
	linked  bool
}

func (m *Machine) routine(name string) *routine {
	r := m.routines[name]
	if r == nil {
		r = &routine{name: name}
		m.routines[name] = r
	}
	return r
}

// link finds r's code. The package's own code comes first, then a model, then an imported form.
func (m *Machine) link(r *routine) {
	if r.linked || r.builtin != nil {
		return
	}
	r.linked = true
	if !m.prog.Defines(r.name) || strings.HasPrefix(r.name, "(*strings.Builder).") { // whose own code is unsafe
		if r.builtin = builtin(r.name); r.builtin != nil {
			return
		}
	}
	if r.Func = m.prog.Func(r.name); r.Func == nil {
		return
	}
	r.edges = m.newEdges(2 * len(r.Code))
	r.consts = make([]Value, len(r.Consts))
	for i, c := range r.Consts {
		r.consts[i] = m.constant(c)
	}
	r.watched = make([]bool, len(r.Code))
	for pc := range r.Code {
		switch r.Code[pc].Op {
		case exact.Convert, exact.Div, exact.Rem, exact.Shl, exact.Shr, exact.Index, exact.IndexAddr, exact.Slice, exact.ArrayPtr, exact.MakeSlice, exact.Assert:
			r.watched[pc] = r.Imported() && r.Code[pc].Op != exact.Convert || r.Pos(pc).IsValid() && m.watch(r.Pos(pc))
		}
	}
}

func (m *Machine) constant(c exact.Const) Value {
	switch c.Kind {
	case exact.IntConst:
		return Value{n: c.Bits}
	case exact.FloatConst:
		return Value{n: c.Bits, ref: float{}}
	case exact.TextConst:
		return String(c.Text, 0)
	case exact.FuncConst:
		return Value{ref: &closure{routine: m.routine(c.Text)}}
	case exact.ErrorConst:
		return m.sentinel(c.Text)
	}
	return unknown
}

func (m *Machine) sentinel(name string) Value {
	if m.errors[name] == nil {
		m.errors[name] = &opaqueError{message: unknown, sentinel: name}
	}
	return Value{ref: m.errors[name]}
}

func packageOf(name string) string { return name[:max(strings.LastIndex(name, "."), 0)] }

type method struct {
	typ  *exact.Type
	name string
}

// method returns a method of the value in an interface, and its receiver.
func (m *Machine) method(recv *Value, name string) (*routine, Value) {
	if err, ok := recv.ref.(*opaqueError); ok && name == "Error" {
		return Constant(err.message).ref.(*closure).routine, Value{}
	}
	box, ok := recv.ref.(*boxed)
	if !ok {
		m.stop()
	}
	key := method{box.typ, name}
	if m.methods[key] == nil {
		m.methods[key] = m.routine(m.prog.Method(box.typ, name))
	}
	return m.methods[key], box.val
}
