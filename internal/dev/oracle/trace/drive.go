package trace

// This file plays the outside caller: it does only what an importer could.

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"time"
)

// An Export is an exported function or method, or a pointer to an exported variable.
type Export struct {
	Name  string
	Value any

	// Hidden marks a method of an unexported type, whose receiver must have come from its package.
	Hidden bool

	// The literals of a function, near which its behaviour is likely to change.
	Ints    []uint64
	Strings []string
}

// A group holds exports that are called in turns, so that each sees what the others left in shared memory.
type group struct {
	exports []Export
	types   []reflect.Type // the named ones that their signatures mention, and pointers to those
}

var (
	groups  []*group
	groupOf = map[reflect.Type]*group{}
)

// Register adds the exports of a file. They join an earlier file's if they use one of its types.
func Register(exports []Export) {
	var named []reflect.Type
	for _, e := range exports {
		if typ := reflect.TypeOf(e.Value); typ.Kind() == reflect.Func {
			for _, part := range slices.AppendSeq(slices.Collect(typ.Ins()), typ.Outs()) {
				if part.Kind() == reflect.Pointer {
					part = part.Elem()
				}
				if part.PkgPath() != "" && part.Kind() != reflect.Interface && !slices.Contains(named, part) {
					named = append(named, part)
				}
			}
		}
	}
	g := new(group)
	if i := slices.IndexFunc(named, func(typ reflect.Type) bool { return groupOf[typ] != nil }); i >= 0 {
		g = groupOf[named[i]]
	} else {
		groups = append(groups, g)
	}
	g.exports = append(g.exports, exports...)
	for _, typ := range named {
		groupOf[typ] = g
		// An importer cannot make values of an unexported type.
		if isExported := typ.Name()[0] < 'a'; isExported && !slices.Contains(g.types, typ) {
			g.types = append(g.types, typ, reflect.PointerTo(typ))
		}
	}
}

// Main calls each registered function so many times, and prints the events.
func Main(seed uint64, calls int) {
	go watchMemory()
	for _, g := range groups {
		clear(stacks)
		outside = &driver{Rand: rand.New(rand.NewPCG(seed, 0)), group: g}
		for round := range calls {
			if round%8 == 0 {
				outside.startAfresh()
			}
			for _, i := range outside.Perm(len(g.exports)) {
				outside.takeTurn(&g.exports[i])
			}
		}
	}
	fmt.Println()
	output.WriteTo(os.Stdout)
}

// watchMemory ends a program whose data runs away, before it starves the machine.
func watchMemory() {
	const maxHeap = 1 << 30
	var stats runtime.MemStats
	for range time.Tick(100 * time.Millisecond) {
		if runtime.ReadMemStats(&stats); stats.HeapAlloc > maxHeap {
			panic("the code under test uses more than 1 GiB in " + describeCalls())
		}
	}
}

type driver struct {
	*rand.Rand
	*group
	*Export // whose arguments are being drawn

	known   pool
	history []call // since the pool was last emptied
	depth   int    // of calls in progress
	spoilt  bool   // a value in the pool breaks its invariant
}

type call struct {
	name  string
	args  []reflect.Value
	depth int
}

// outside is nil while packages are initialised.
var outside *driver

func (d *driver) forget() { d.known = pool{values: map[reflect.Type][]reflect.Value{}} }

func (d *driver) startAfresh() {
	d.forget()
	d.history, d.spoilt, excused = d.history[:0], false, false
}

func (d *driver) takeTurn(e *Export) {
	fuel, abandoned, recovered = fuelPerCall, false, false
	if d.use(e); !abandoned && !d.spoilt && d.IntN(6) == 0 {
		d.meddle()
	}
	// An abandoned call stops where no real one could, so its objects may be in any state.
	if abandoned || d.spoilt {
		d.startAfresh()
	}
}

// use calls a function, or now and then assigns a variable.
func (d *driver) use(e *Export) {
	d.Export = e
	switch v := reflect.ValueOf(e.Value); {
	case v.Kind() == reflect.Func:
		d.call(e.Name, v, e.Hidden)
	case d.IntN(8) == 0:
		d.remember(v)
		d.assign(v.Elem())
	}
}

func (d *driver) call(name string, fn reflect.Value, hidden bool) {
	var args []reflect.Value
	for typ := range fn.Type().Ins() {
		if hidden && args == nil {
			if args = d.receiver(typ); args == nil {
				return
			}
			continue
		}
		args = append(args, d.draw(typ, 0))
	}
	if slices.ContainsFunc(args, isBroken) {
		return
	}
	d.history = append(d.history, call{name, args, d.depth})
	d.depth++
	defer func() {
		d.depth--
		Recovered(recover())
	}()
	invoke := fn.Call
	if fn.Type().IsVariadic() {
		invoke = fn.CallSlice
	}
	d.receive(invoke(args))
}

// receiver returns a list of one known value of a type, or nil if there is none.
func (d *driver) receiver(typ reflect.Type) []reflect.Value {
	if known := d.known.values[typ]; len(known) > 0 {
		return []reflect.Value{pick(d, known...)}
	} else if known := d.known.values[reflect.PointerTo(typ)]; len(known) > 0 && !isUnique(typ) {
		return []reflect.Value{pick(d, known...).Elem()}
	}
	return nil
}

// receive takes over control and some values, which is where invariants must hold.
func (d *driver) receive(values []reflect.Value) {
	for _, v := range values {
		expectIntact(v)
		d.remember(v)
	}
	d.inspect()
}

func (d *driver) inspect() {
	for _, typ := range d.known.types {
		for _, v := range d.known.values[typ] {
			expectIntact(v)
		}
	}
}

// calledBack is the body of each function that the caller hands out.
func (d *driver) calledBack(args []reflect.Value) {
	Tick()
	if d.receive(args); d.IntN(8) == 0 {
		panic("a callback gives up")
	}
	d.intervene()
}

// intervene uses the packages in the middle of one of their own calls.
func (d *driver) intervene() {
	const maxDepth = 2
	for !abandoned && d.depth <= maxDepth && d.IntN(5) < 3 {
		if d.IntN(4) == 0 {
			d.meddle()
		} else {
			d.use(&d.exports[d.IntN(len(d.exports))])
		}
	}
}

// meddle writes to something that the caller has, or calls it.
func (d *driver) meddle() {
	if len(d.known.types) == 0 {
		return
	}
	v := pick(d, d.known.values[pick(d, d.known.types...)]...)
	if v.Kind() == reflect.Func {
		d.call("a function value", v, false)
		return
	}
	d.history = append(d.history, call{"a write through", []reflect.Value{v}, d.depth})
	switch v.Kind() {
	case reflect.Pointer:
		d.assign(v.Elem())
	case reflect.Slice:
		d.assign(v.Slice(0, v.Cap()).Index(d.IntN(min(v.Cap(), 4))))
	case reflect.Map:
		key, value := d.draw(v.Type().Key(), 1), d.draw(v.Type().Elem(), 1)
		if key.Comparable() && !isBroken(key) && !isBroken(value) {
			v.SetMapIndex(key, value)
		}
	}
	d.inspect()
}

func (d *driver) assign(variable reflect.Value) {
	if value := d.draw(variable.Type(), 1); !isBroken(value) && !holdsLock(variable.Type()) {
		variable.Set(value)
	}
}

// holdsLock reports whether overwriting a value of typ could make an Unlock fail, which is fatal.
func holdsLock(typ reflect.Type) bool {
	inField := func(f reflect.StructField) bool { return holdsLock(f.Type) }
	return typ.PkgPath() == "sync" || typ.Kind() == reflect.Struct && hasField(typ, inField)
}

// describeCalls lists the latest calls, last first. Those that a callback made are marked with >.
func describeCalls() string {
	const maxCalls = 5
	if outside == nil {
		return "initialisation"
	}
	var texts []string
	for _, c := range slices.Backward(outside.history[max(0, len(outside.history)-maxCalls):]) {
		var args []string
		for _, arg := range c.args {
			args = append(args, describe(arg))
		}
		texts = append(texts, strings.Repeat(">", c.depth)+c.name+"("+strings.Join(args, ", ")+")")
	}
	return strings.Join(texts, " after ")
}

func describe(v reflect.Value) string {
	switch kind := v.Kind(); {
	case kind == reflect.Slice:
		return fmt.Sprintf("len %d cap %d", v.Len(), v.Cap())
	case kind == reflect.String:
		return fmt.Sprintf("%q", v.String())
	case kind == reflect.Bool:
		return fmt.Sprint(v.Bool())
	case v.CanInt():
		return fmt.Sprint(v.Int())
	case v.CanUint():
		return fmt.Sprint(v.Uint())
	case v.CanFloat():
		return fmt.Sprint(v.Float())
	case v.IsZero():
		return "zero " + v.Type().String()
	case kind == reflect.Interface:
		return describe(v.Elem())
	}
	return v.Type().String()
}
