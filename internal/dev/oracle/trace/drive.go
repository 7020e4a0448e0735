package trace

// This file plays the outside caller: it does only what an importer could.

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"time"
)

// An Export is an exported function, or a pointer to an exported variable.
type Export struct {
	Name  string
	Value any

	// The literals of a function, near which its behaviour is likely to change.
	Ints    []uint64
	Strings []string
}

var packages [][]Export

// Register adds the exports of a package.
func Register(exports []Export) { packages = append(packages, exports) }

// Main calls each registered function so many times. The calls of a package
// take turns, so that each sees what the others left in shared memory.
func Main(seed uint64, calls int) {
	go watchMemory()
	for _, exports := range packages {
		d := &driver{Rand: rand.New(rand.NewPCG(seed, 0))}
		for round := range calls {
			if round%8 == 0 {
				d.known = make(map[reflect.Type][]reflect.Value)
			}
			for _, i := range d.Perm(len(exports)) {
				d.Export = &exports[i]
				if v := reflect.ValueOf(d.Value); v.Kind() == reflect.Func {
					d.call(v)
				} else if d.IntN(8) == 0 {
					d.remember(v)
					v.Elem().Set(d.draw(v.Type().Elem(), 0))
				}
			}
		}
	}
}

// watchMemory ends a program whose data runs away, before it starves the machine.
func watchMemory() {
	const maxHeap = 1 << 30
	var stats runtime.MemStats
	for range time.Tick(100 * time.Millisecond) {
		if runtime.ReadMemStats(&stats); stats.HeapAlloc > maxHeap {
			panic("the code under test uses more than 1 GiB")
		}
	}
}

type driver struct {
	*rand.Rand
	*Export
	known map[reflect.Type][]reflect.Value // recent pointers and slices, to pass again as aliases
}

var current struct {
	name string
	args []reflect.Value
}

func (d *driver) call(fn reflect.Value) {
	current.name, current.args = d.Name, nil
	for typ := range fn.Type().Ins() {
		current.args = append(current.args, d.draw(typ, 0))
	}
	fuel, abandoned = fuelPerCall, false
	defer func() { Recovered(recover()) }()
	call := fn.Call
	if fn.Type().IsVariadic() {
		call = fn.CallSlice
	}
	for _, result := range call(current.args) {
		d.remember(result)
	}
}

func describeCall() string {
	var args []string
	for _, arg := range current.args {
		switch arg.Kind() {
		case reflect.Slice:
			args = append(args, fmt.Sprintf("len %d cap %d", arg.Len(), arg.Cap()))
		case reflect.String:
			args = append(args, fmt.Sprintf("%q", arg))
		case reflect.Pointer, reflect.Struct, reflect.Func, reflect.Interface:
			args = append(args, arg.Type().String())
		default:
			args = append(args, fmt.Sprint(arg))
		}
	}
	return current.name + "(" + strings.Join(args, ", ") + ")"
}

// remember keeps v, and pointers into what it points to.
func (d *driver) remember(v reflect.Value) {
	if v.Kind() != reflect.Pointer && v.Kind() != reflect.Slice || v.IsNil() {
		return
	}
	d.known[v.Type()] = append(d.known[v.Type()], v)
	switch {
	case v.Kind() == reflect.Slice && v.Len() > 0:
		d.remember(v.Index(0).Addr())
	case v.Kind() == reflect.Pointer && v.Elem().Kind() == reflect.Struct:
		for field, value := range v.Elem().Fields() {
			if field.IsExported() {
				d.remember(value.Addr())
			}
		}
	}
}

func (d *driver) draw(typ reflect.Type, depth int) reflect.Value {
	if known := d.known[typ]; len(known) > 0 && (depth > 2 || d.IntN(5) < 2) {
		return known[max(0, len(known)-1-d.IntN(3))]
	}
	v := reflect.New(typ).Elem()
	switch kind := typ.Kind(); {
	case v.CanInt():
		v.SetInt(int64(d.integer(typ.Bits())))
	case v.CanUint():
		v.SetUint(d.integer(typ.Bits()))
	case v.CanFloat():
		v.SetFloat(pick(d, 0, 0.5, -1, 2, 1e30, math.NaN()))
	case kind == reflect.Bool:
		v.SetBool(d.IntN(2) == 0)
	case kind == reflect.String:
		v.SetString(d.text())
	case depth < 4:
		d.fill(v, depth+1)
		d.remember(v)
	}
	return v
}

func (d *driver) fill(v reflect.Value, depth int) {
	switch typ := v.Type(); typ.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(typ.Elem()))
		v.Elem().Set(d.draw(typ.Elem(), depth))
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				value.Set(d.draw(field.Type, depth))
			}
		}
	case reflect.Slice:
		d.fillSlice(v, depth)
	case reflect.Array:
		for i := range min(v.Len(), 8) {
			v.Index(i).Set(d.draw(typ.Elem(), depth))
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(typ))
		for range d.IntN(4) {
			v.SetMapIndex(d.draw(typ.Key(), depth), d.draw(typ.Elem(), depth))
		}
	case reflect.Interface:
		if x := reflect.ValueOf(pick[any](d, errors.ErrUnsupported, -1, 2, "a", nil)); x.IsValid() && x.Type().Implements(typ) {
			v.Set(x)
		}
	case reflect.Func:
		v.Set(reflect.MakeFunc(typ, func([]reflect.Value) (results []reflect.Value) {
			for out := range typ.Outs() {
				results = append(results, d.draw(out, depth))
			}
			return results
		}))
	}
}

func (d *driver) fillSlice(v reflect.Value, depth int) {
	typ, n := v.Type(), pick(d, 0, 1, 1, 2, 2, 3, 4, 5, 6, 8, 9)
	switch near := d.nearLiteral(); {
	case typ.Elem().Size() == 0 && d.IntN(2) == 0:
		n = math.MaxInt - 3 - n
	case typ.Elem().Kind() == reflect.Uint8 && d.IntN(2) == 0:
		v.SetBytes([]byte(d.text()))
		return
	case near <= 1<<17 && d.IntN(8) == 0:
		n = int(near)
	case d.IntN(20) == 0:
		return
	}
	v.Set(reflect.MakeSlice(typ, n, n+pick(d, 0, 0, 1, 3)))
	for i := range min(n, 10) {
		v.Index(i).Set(d.draw(typ.Elem(), depth))
	}
}

func pick[T any](d *driver, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d *driver) nearLiteral() uint64 {
	if len(d.Ints) == 0 {
		return 256
	}
	return pick(d, d.Ints...) + uint64(d.IntN(3)-1)
}

// integer returns a bit pattern for a type of the given width.
func (d *driver) integer(width int) uint64 {
	switch d.IntN(20) {
	case 0, 1:
		return 1<<(width-1) + uint64(d.IntN(4)-2)
	case 2:
		return 1<<pick(d, 7, 8, 16, 32, width-2) + uint64(d.IntN(4)-2)
	case 3, 4, 5:
		return d.nearLiteral()
	case 6, 7:
		return -uint64(pick(d, 1, 1, 2, 3, 7))
	}
	return uint64(pick(d, 0, 0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 8))
}

func (d *driver) text() (s string) {
	for range d.IntN(5) {
		if len(d.Strings) > 0 && d.IntN(2) == 0 {
			s += pick(d, d.Strings...)
		} else {
			s += pick(d, "a", "b", "7", "-1", "4000000000", "é", "世", "\xff")
		}
	}
	return s
}
