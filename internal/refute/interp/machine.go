// Package interp runs exact forms on concrete values.
//
// It runs none of the user's code natively and does no I/O. A run ends at its
// first failed check, at anything that is not modelled exactly, or when its
// steps are spent; memory is paid for in steps. Along the way it keeps a
// [Trace], which tells a search what to try next.
//
// It knows Go, and leaves the standard library to a [Library]. Methods that take
// or return a [Value] may be called only during a run.
package interp

import (
	"go/token"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Machine runs the functions of one package. Every run starts from the
// state that the package's initialisation leaves.
type Machine struct {
	// Variant settles what Go leaves open: spare capacity, the order of a map's
	// entries, when a goroutine runs, the time. See [Outcome.Variants].
	Variant int

	// Symbolic makes a run record how its values depend on the input, for
	// [Machine.Origin] and [Machine.Solve]. Such a run is slower.
	Symbolic bool

	prog     *exact.Program
	library  Library
	watch    func(token.Pos) bool
	intBits  int
	routines map[string]*routine
	linked   []*routine // those that have code, in the order of their edges
	traits   map[*exact.Type]*typeTraits

	globals
	heap
	run
	tracer
	symbols
}

// A run is the state of one call of [Machine.Run], or of an initialisation within it.
type run struct {
	steps    int // that remain
	variants int
	stop     Stop
	failures []Failure
	aliases  []alias
	thread
	scheduler
}

// A Library models the code that has no exact form.
type Library interface {
	// Func returns the model of a function, or nil.
	Func(name string) Model

	// State returns the name of a variable that the model of a function may change, or "".
	State(name string) string

	// Variable returns the value of a variable of the standard library, and how long that is good.
	// Known says whether the variable's initialiser can be run in its stead.
	Variable(name string, isError, known bool) (Value, Lifetime)

	// Implements reports whether t implements the interface u, if t is a type of the library's own making.
	Implements(t, u *exact.Type) (implements, decided bool)
}

// A Model stands for a function. Several results come as a tuple. It must not keep args.
type Model func(args []Value) Value

// A Lifetime says for how long the value of a library's variable is good.
type Lifetime uint8

const (
	NoValue Lifetime = iota
	OneRun
	AllRuns
)

// New returns a machine for prog. Panics are noticed everywhere, but lossy
// conversions and near misses only where watch says.
func New(prog *exact.Program, library Library, watch func(token.Pos) bool) *Machine {
	return &Machine{
		prog:     prog,
		library:  library,
		watch:    watch,
		intBits:  prog.IntBits(),
		routines: map[string]*routine{},
		traits:   map[*exact.Type]*typeTraits{},
		globals:  globals{variables: map[string]*variable{}, packages: map[string]initState{}},
	}
}

// An Outcome describes a run. Its slices are good until the next run.
type Outcome struct {
	// Failures holds false samples and lossy conversions, and last the check that ended the run, if one did.
	Failures []Failure
	Steps    int

	// Variants is at least 1. A failure is a fact only if it happens with every Variant below that.
	Variants int

	Stop Stop
	Trace
}

// A Stop says why a run ended early, with no failure.
type Stop struct {
	Why string    // empty if it did not
	Pos token.Pos // the last place in the package
}

// Run calls script, which makes its calls with [Machine.Call], within a budget of steps.
func (m *Machine) Run(steps int, script func()) Outcome {
	m.run = run{steps: steps, variants: 1, failures: m.failures[:0], thread: thread{frames: m.frames[:0], stack: m.stack[:0]}}
	m.tracer.reset()
	m.symbols.reset()
	m.try(func() {
		script()
		m.runOthers()
	})
	m.endGoroutines()
	m.rollBack()
	return Outcome{m.failures, steps - max(m.steps, 0), m.variants, m.stop, m.Trace}
}

// Call calls the named function. Several results come as a tuple.
func (m *Machine) Call(name string, args ...Value) Value {
	return m.call(m.routine(name), nil, args, true)
}

// Invoke calls a method of an interface. The method is named by its go/types Id.
func (m *Machine) Invoke(recv Value, method string, args ...Value) Value {
	r, first := m.method(recv, method)
	return m.call(r, nil, append([]Value{first}, args...), true)
}

// Apply calls a function value.
func (m *Machine) Apply(fn Value, args ...Value) Value {
	callee, ok := fn.ref.(*closure)
	if !ok || fn.unknown {
		m.Stop("calling a function that is nil or unknown")
	}
	return m.call(callee.routine, callee.free, args, true)
}

// Function returns the named function as a value.
func (m *Machine) Function(name string) Value { return Value{ref: &closure{routine: m.routine(name)}} }

// Variable returns the value of the variable path.Name, or of the package's own variable Name.
func (m *Machine) Variable(name string) Value {
	if !strings.Contains(name, ".") {
		name = m.prog.Types().Path() + "." + name
	}
	return m.Read(m.Global(name, false))
}

// Program returns the code that m runs.
func (m *Machine) Program() *exact.Program { return m.prog }

// Reject ends a run whose input is not acceptable.
func (m *Machine) Reject() { m.Stop("an input that is not acceptable") }

// Pay charges a run for an input of n elements.
func (m *Machine) Pay(n int) { m.Charge(1 + n/cellsPerStep) }

// Vary returns a number below n, for a choice that Go leaves open.
func (m *Machine) Vary(n int) int {
	m.variants = max(m.variants, n)
	return m.Variant % n
}

// halt is the panic that unwinds a run.
type halt struct{}

// Stop ends the run with no result.
func (m *Machine) Stop(why string) {
	m.stop = Stop{Why: why, Pos: m.place()}
	panic(halt{})
}

// place returns the position of the innermost instruction being run in the package.
func (m *Machine) place() token.Pos {
	for _, fr := range slices.Backward(m.frames) {
		if pos := fr.Pos(fr.pc); pos.IsValid() {
			return pos
		}
	}
	return token.NoPos
}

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
	maxDepth      = 200

	// BytesPerStep is how much text a step pays for.
	BytesPerStep = 16
)

const outOfSteps = "out of steps"

// Charge spends some of the run's steps.
func (m *Machine) Charge(steps int) {
	if steps > m.steps {
		m.Stop(outOfSteps)
	}
	m.steps -= steps
}

// A routine is a function that is ready to run.
type routine struct {
	*exact.Func
	model   Model // instead of Func
	name    string
	linked  bool
	consts  []Value
	watched []bool // by instruction
	edges   uint32 // the first of its numbers in the trace
	reach   *reach // made when first wanted

	// caches has what each Global, Invoke and TypeAssert found last.
	caches []cache
}

type cache struct {
	cell   *Value
	typ    *exact.Type
	method *exact.Method
	callee *routine
	holds  bool
}

func (r *routine) cache(pc int) *cache {
	if r.caches == nil {
		r.caches = make([]cache, len(r.Code))
	}
	return &r.caches[pc]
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
	if r.linked {
		return
	}
	r.linked = true
	if r.name == exact.CloseFunc {
		r.model = m.close
	} else if !m.prog.Defines(r.name) || strings.HasPrefix(r.name, "(*strings.Builder).") { // whose own code is unsafe
		r.model = m.library.Func(r.name)
	}
	if r.model != nil {
		return
	}
	if r.Func = m.prog.Func(r.name); r.Func == nil || r.Generic() {
		r.Func = nil
		return
	}
	r.edges, m.linked = m.newEdges(2*len(r.Code)), append(m.linked, r)
	r.consts = make([]Value, len(r.Consts))
	for i, c := range r.Consts {
		r.consts[i] = m.constant(c)
	}
	r.watched = make([]bool, len(r.Code))
	for pc := range r.Code {
		switch r.Code[pc].Op {
		case exact.Convert:
			r.watched[pc] = r.Pos(pc).IsValid() && m.watch(r.Pos(pc))
		case exact.Div, exact.Rem, exact.Shl, exact.Shr, exact.Index, exact.IndexAddr, exact.Slice, exact.ArrayPtr, exact.MakeSlice, exact.Assert:
			r.watched[pc] = r.Imported() || r.Pos(pc).IsValid() && m.watch(r.Pos(pc))
		case exact.Load, exact.Store, exact.FieldAddr, exact.Call, exact.Invoke, exact.Update, exact.TypeAssert:
			r.watched[pc] = r.Pos(pc).IsValid() && m.watch(r.Pos(pc))
		}
	}
}

// Runnable reports whether the named function has a model or an exact form.
func (m *Machine) Runnable(name string) bool {
	r := m.routine(name)
	m.link(r)
	return r.model != nil || r.Func != nil
}

func (m *Machine) constant(c exact.Const) Value {
	switch c.Kind {
	case exact.IntConst:
		return Value{n: c.Bits}
	case exact.FloatConst:
		return Value{n: c.Bits, ref: float{}}
	case exact.TextConst:
		return Text(c.Text, 0)
	case exact.FuncConst:
		return m.Function(c.Text)
	}
	return unknown
}

// EdgePos returns a position in the function that has the edge, or NoPos if that is imported.
func (m *Machine) EdgePos(edge uint32) token.Pos {
	i, found := slices.BinarySearchFunc(m.linked, edge, func(r *routine, edge uint32) int { return int(r.edges) - int(edge) })
	if !found {
		i--
	}
	r := m.linked[i]
	at := min(int(edge-r.edges)/2, len(r.Code)-1)
	for away := range r.Code {
		for _, pc := range [...]int{at - away, at + away} {
			if 0 <= pc && pc < len(r.Code) && r.Pos(pc).IsValid() {
				return r.Pos(pc)
			}
		}
	}
	return token.NoPos
}
