package trace

// This file makes arguments, and keeps what can be passed again.

import (
	"errors"
	"math"
	"reflect"
	"slices"
)

// A pool holds the values that the caller has, by type. It keeps their order, so that runs repeat.
type pool struct {
	types  []reflect.Type
	values map[reflect.Type][]reflect.Value
}

func (p *pool) add(v reflect.Value) {
	const maxPerType = 3
	old, ok := p.values[v.Type()]
	if !ok {
		p.types = append(p.types, v.Type())
	}
	p.values[v.Type()] = append(old[max(0, len(old)-maxPerType+1):], v)
}

// remember keeps v, and pointers into what it points to.
func (d *driver) remember(v reflect.Value) {
	switch v.Kind() {
	case reflect.Interface:
		d.remember(v.Elem())
	case reflect.Struct:
		variable := reflect.New(v.Type())
		variable.Elem().Set(v)
		d.remember(variable)
	case reflect.Map, reflect.Func:
		if !v.IsNil() {
			d.known.add(v)
		}
	case reflect.Slice:
		if v.Cap() > 0 {
			d.known.add(v)
			d.remember(v.Slice(0, 1).Index(0).Addr())
		}
	case reflect.Pointer:
		if v.IsNil() {
			return
		}
		d.known.add(v)
		// Whoever takes the address of a field answers for the invariants that name it.
		if v.Elem().Kind() == reflect.Struct && !isGuarded(v.Type().Elem()) {
			for field, value := range v.Elem().Fields() {
				if field.IsExported() {
					d.remember(value.Addr())
				}
			}
		}
	}
}

// hasHiddenState reports whether only its package can make interesting values of typ, or of what it points to.
func hasHiddenState(typ reflect.Type) bool {
	return hasField(typ, func(f reflect.StructField) bool { return !f.IsExported() || f.Anonymous })
}

// hasField reports whether typ is, or points to, a struct with a field that fits.
func hasField(typ reflect.Type, fits func(reflect.StructField) bool) bool {
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	for i := 0; typ.Kind() == reflect.Struct && i < typ.NumField(); i++ {
		if fits(typ.Field(i)) {
			return true
		}
	}
	return false
}

func (d *driver) draw(typ reflect.Type, depth int) reflect.Value {
	if known := d.known.values[typ]; len(known) > 0 {
		if depth > 2 || d.IntN(5) < 2 || d.IntN(5) > 0 && hasHiddenState(typ) {
			return known[len(known)-1-d.IntN(1+d.IntN(len(known)))]
		}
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
	case kind == reflect.Struct && d.IntN(3) > 0 && len(d.known.values[reflect.PointerTo(typ)]) > 0 && !isUnique(typ):
		v.Set(pick(d, d.known.values[reflect.PointerTo(typ)]...).Elem())
	case kind == reflect.Struct || kind == reflect.Array:
		d.fill(v, depth+1)
	case depth < 4 && d.IntN(16) > 0:
		if d.fill(v, depth+1); firstBroken(v, 0) == 0 {
			d.remember(v)
		}
	}
	return v
}

func (d *driver) fill(v reflect.Value, depth int) {
	switch typ := v.Type(); typ.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(typ.Elem()))
		v.Elem().Set(d.draw(typ.Elem(), depth))
	case reflect.Struct:
		d.fillStruct(v, depth)
	case reflect.Slice:
		d.fillSlice(v, depth)
	case reflect.Array:
		for i := range min(v.Len(), 8) {
			v.Index(i).Set(d.draw(typ.Elem(), depth))
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(typ))
		for range d.IntN(4) {
			if key := d.draw(typ.Key(), depth); key.Comparable() {
				v.SetMapIndex(key, d.draw(typ.Elem(), depth))
			}
		}
	case reflect.Interface:
		d.fillInterface(v, depth)
	case reflect.Func:
		v.Set(reflect.MakeFunc(typ, func(args []reflect.Value) (results []reflect.Value) {
			d.calledBack(args)
			for out := range typ.Outs() {
				results = append(results, d.draw(out, depth))
			}
			Assume(!slices.ContainsFunc(results, isBroken))
			return results
		}))
	}
}

func (d *driver) fillStruct(v reflect.Value, depth int) {
	if isGuarded(v.Type()) { // so the caller must keep no way to change what it puts in
		defer func(known pool) { d.known = known }(d.known)
		d.forget()
	}
	for field, value := range v.Fields() {
		if field.IsExported() {
			value.Set(d.draw(field.Type, depth))
		}
	}
}

func (d *driver) fillInterface(v reflect.Value, depth int) {
	x := reflect.ValueOf(pick[any](d, errors.ErrUnsupported, -1, 2, "a", nil))
	if plain := !x.IsValid() || x.Type().Implements(v.Type()); !plain || d.IntN(2) == 0 {
		for _, i := range d.Perm(len(d.types)) {
			if d.types[i].Implements(v.Type()) && !embedsInterface(d.types[i]) {
				x = d.draw(d.types[i], depth)
				break
			}
		}
	}
	if x.IsValid() && x.Type().Implements(v.Type()) {
		v.Set(x)
	}
}

// embedsInterface reports whether a value of typ could be made to hold itself, so that its methods never end.
func embedsInterface(typ reflect.Type) bool {
	return hasField(typ, func(f reflect.StructField) bool { return f.Anonymous && f.Type.Kind() == reflect.Interface })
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
