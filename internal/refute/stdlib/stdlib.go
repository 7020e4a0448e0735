// Package stdlib models the standard library for the interpreter.
//
// A function is run in one of three ways. If it is pure, the real one is called.
// If it is plain Go, its exact form is interpreted like the user's code. The rest
// have models here, which do no I/O: they ask a [world.Question] instead. A model
// stops the run wherever it is not sure of what the real function does.
//
// Whatever a model changes is kept in the machine's variables, and not in Go
// objects, so that it is undone after a run and forgotten with the rest.
package stdlib

import (
	"go/token"
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// A Value is a value of the program being run.
type Value = interp.Value

// A Machine is an interpreter that has the standard library.
type Machine struct {
	*interp.Machine

	// World answers a question, with a string. It is asked once in a run. If it is nil, the run stops.
	World func(world.Question) (world.State, Value)

	patterns map[string]*regexp.Regexp
	examples map[*regexp.Regexp]string
	layouts  map[*types.Struct][]jsonField
	mirrors  map[types.Type]reflect.Type

	seeded map[int64]*seededStream

	runState
}

// runState is what the models keep for one run. Initialisation leaves it alone.
type runState struct {
	answers  map[world.Question]*answer
	ticks    int        // calls of the clock and of random numbers
	lastRead interp.Tag // where a stream was last read
}

// NewMachine returns a machine for prog. See [interp.New].
func NewMachine(prog *exact.Program, watch func(token.Pos) bool) *Machine {
	m := &Machine{
		patterns: map[string]*regexp.Regexp{},
		examples: map[*regexp.Regexp]string{},
		layouts:  map[*types.Struct][]jsonField{},
		mirrors:  map[types.Type]reflect.Type{},
		seeded:   map[int64]*seededStream{},
	}
	m.Machine = interp.New(prog, provider{m}, watch)
	return m
}

// Run is [interp.Machine.Run], in a world of which nothing has yet been asked.
func (m *Machine) Run(steps int, script func()) interp.Outcome {
	m.runState = runState{}
	return m.Machine.Run(steps, script)
}

// A model stands for a function. A method's receiver is its first argument.
type model = func(m *Machine, args []Value) Value

var (
	models = map[string]model{}

	// variables has the makers of the library's variables that all runs share.
	variables = map[string]func(*Machine) Value{}

	// methodSets describes the dynamic types that models make, and that export data may lack.
	methodSets = map[string]world.MethodSet{}
)

// define gives a model to some functions of a package, or methods of a type such as "(*os.File)".
// The run stops if any of their arguments is unknown.
func define(owner, names string, f model) {
	defineLenient(owner, names, func(m *Machine, args []Value) Value {
		m.known(args...)
		return f(m, args)
	})
}

// defineLenient is define for a model that can take unknown arguments.
func defineLenient(owner, names string, f model) {
	for name := range strings.FieldsSeq(names) {
		models[owner+"."+name] = f
	}
}

func doNothing(*Machine, []Value) Value { return Value{} }

func giveUnknown(*Machine, []Value) Value { return interp.Unknown() }

func (m *Machine) known(values ...Value) {
	if slices.ContainsFunc(values, Value.IsUnknown) {
		m.Stop("an unknown argument of a library's function")
	}
}

// need stops the run unless ok.
func (m *Machine) need(ok bool, what string) {
	if !ok {
		m.Stop(what)
	}
}

// A provider is the [interp.Library] of a Machine.
type provider struct{ m *Machine }

func (p provider) Func(name string) interp.Model {
	origin, typeArgs := exact.SplitInstance(name)
	// Package reflectlite is the part of reflect that the library uses itself.
	origin = strings.Replace(origin, "internal/reflectlite.", "reflect.", 1)
	if f := models[origin]; f != nil {
		return func(args []Value) Value { return f(p.m, args) }
	}
	if f := genericModels[origin]; f != nil {
		return func(args []Value) Value { return f(p.m, p.m.Program().TypeFor(typeArgs[0]), args) }
	}
	return p.m.native(origin)
}

// genericModels has the models that need their first type argument.
var genericModels = map[string]func(*Machine, *exact.Type, []Value) Value{}

func (p provider) State(name string) string {
	switch path := exact.PackageOf(name); {
	case strings.HasPrefix(name, "log.Set"), name == "log.Default", name == "log/slog.SetDefault":
		return standardLogger
	case path == "net/http" && strings.HasPrefix(name, "net/http.Handle"):
		return defaultMux
	case strings.HasPrefix(name, "unique.Make"):
		return uniqueTable
	case name == "os.Setenv", name == "syscall.Setenv":
		return environmentChanged
	}
	return ""
}

func (p provider) Variable(name string, isError, known bool) (Value, interp.Lifetime) {
	switch name {
	case "os.Args":
		return p.m.arguments(), interp.OneRun
	case "os.Stdin":
		return p.m.standardInput(), interp.OneRun
	}
	if newValue := variables[name]; newValue != nil {
		return newValue(p.m), interp.AllRuns
	}
	if table := rangeTable(name); table != nil {
		return interp.Foreign(host{table}), interp.AllRuns
	}
	if isError && !known {
		return p.m.sentinelValue(name), interp.AllRuns
	}
	return Value{}, interp.NoValue
}

func (p provider) Implements(t, u *exact.Type) (implements, decided bool) {
	set, ok := methodSets[t.Key]
	return ok && set.Implements(u.Go().Underlying().(*types.Interface)), ok
}

// box returns v in an interface, as a value of the type that has the given key.
func (m *Machine) box(key string, v Value) Value { return interp.Box(m.Program().TypeFor(key), v) }

// newObject returns a pointer to a new struct.
func newObject(fields ...Value) Value {
	object := interp.Record(fields...)
	return interp.Address(&object)
}

func integer[T ~int | ~int32 | ~int64](n T) Value { return interp.Int(int64(n), 0) }

func text(s string) Value { return interp.Text(s, 0) }

func tuple(values ...Value) Value { return interp.Record(values...) }

var (
	null       Value // or any other zero
	stringType = types.Typ[types.String]
	anyType    = types.Universe.Lookup("any").Type()
)

// list returns a slice of the given elements, whose capacity the library leaves open.
func (m *Machine) list(elems ...Value) Value {
	v := m.Grown(len(elems), 0)
	copy(v.Cells(), elems)
	return v
}

// A structure gives access by name to the fields of a library's struct, whose order differs between versions of Go.
type structure struct {
	m     *Machine
	typ   *types.Struct
	cells []Value
}

// structAt returns the struct that p points to, whose type has the given key.
func (m *Machine) structAt(key string, p Value) structure {
	typ, ok := m.Program().TypeFor(key).Go().Underlying().(*types.Struct)
	m.need(ok, "the hidden type "+key)
	return structure{m, typ, m.Parts(p, typ.NumFields())}
}

// newStruct returns a pointer to a struct with some fields set.
func (m *Machine) newStruct(key string, fields map[string]Value) Value {
	p := interp.Pointer(null)
	s := m.structAt(key, p)
	for i := range s.cells {
		s.cells[i] = fields[s.typ.Field(i).Name()]
	}
	return p
}

func (s structure) field(name string) *Value {
	for i := range s.cells {
		if s.typ.Field(i).Name() == name {
			return &s.cells[i]
		}
	}
	s.m.Stop("a library type of another version")
	return nil
}

// get returns a field, which must be known.
func (s structure) get(name string) Value {
	v := s.m.Read(s.field(name))
	s.m.known(v)
	return v
}

func (s structure) set(name string, v Value) { s.m.Write(s.field(name), v) }

// has reports whether the value in an interface has a method, given as in a [world.MethodSet].
func (m *Machine) has(t *exact.Type, method string) bool {
	if set, ok := methodSets[t.Key]; ok {
		return slices.Contains(set, method)
	}
	name, _, _ := strings.Cut(method, "(")
	if t.Method(name) == nil {
		m.need(!t.HasHiddenMethods(), "the methods of "+t.Key)
		return false
	}
	obj, _, _ := types.LookupFieldOrMethod(t.Go(), false, nil, name)
	fn, ok := obj.(*types.Func)
	m.need(ok, "the methods of "+t.Key)
	return world.Describe(fn) == method
}
