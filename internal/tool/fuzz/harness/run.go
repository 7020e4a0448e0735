//go:build go1.22

package harness

// This file runs a program.

import "reflect"

// A run is one execution of a program.
type run struct {
	*Plan
	funcs  []reflect.Value // by op
	object reflect.Value

	entering   func(op int) // called before each op
	steps      int          // started so far
	inCallback bool
}

// abandoned is the panic that ends a run which a careful caller would not go on with.
type abandoned struct{}

func (r *run) program(p *Program) {
	if p.Steps == nil {
		r.call(p.First)
		return
	}
	r.object = r.made(p.First)
	for _, step := range p.Steps {
		r.steps++
		r.call(step)
	}
}

func (r *run) call(v *Value) []reflect.Value {
	fn := r.funcs[v.Op]
	args := make([]reflect.Value, len(v.Args))
	for i, arg := range v.Args {
		if arg == nil {
			args[i] = r.object
		} else {
			args[i] = r.value(arg, fn.Type().In(i))
		}
	}
	r.entering(v.Op)
	results := fn.Call(args)
	if r.Ops[v.Op].Fallible && refuses(results[len(results)-1]) {
		panic(abandoned{})
	}
	return results
}

func refuses(last reflect.Value) bool {
	if last.Kind() == reflect.Bool {
		return !last.Bool()
	}
	return !last.IsNil()
}

func (r *run) made(v *Value) reflect.Value {
	result := r.call(v)[0]
	switch result.Kind() {
	case reflect.Pointer, reflect.Interface, reflect.Func:
		if result.IsNil() && !r.Ops[v.Op].Nil {
			panic(abandoned{})
		}
	}
	return result
}

func (r *run) value(v *Value, t reflect.Type) reflect.Value {
	s := &r.Shapes[v.Shape]
	switch s.Kind {
	case Made:
		return r.made(v)
	case Enum:
		c := s.Constants[v.Number]
		return scalar(t, c.Number, c.Text)
	case List:
		list := reflect.MakeSlice(t, len(v.Args), len(v.Args))
		for i, elem := range v.Args {
			list.Index(i).Set(r.value(elem, t.Elem()))
		}
		return list
	case Callback:
		return reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value { return r.callback(v, t) })
	}
	return scalar(t, v.Number, v.Text)
}

func (r *run) callback(v *Value, t reflect.Type) []reflect.Value {
	if v.Inner != nil {
		if r.inCallback { // it would call itself for ever
			panic(abandoned{})
		}
		r.inCallback = true
		r.call(v.Inner)
		r.inCallback = false
	}
	results := make([]reflect.Value, len(v.Args))
	for i, result := range v.Args {
		results[i] = reflect.New(t.Out(i)).Elem()
		results[i].Set(r.value(result, t.Out(i)))
	}
	return results
}

func scalar(t reflect.Type, number int64, text []byte) reflect.Value {
	if t == reflect.TypeFor[string]() { // the commonest, and reflect.New is slow
		return reflect.ValueOf(string(text))
	}
	v := reflect.New(t).Elem()
	switch {
	case v.CanInt():
		v.SetInt(number)
	case v.CanUint():
		v.SetUint(uint64(number))
	case v.CanFloat():
		v.SetFloat(float64(number))
	case t.Kind() == reflect.Bool:
		v.SetBool(number != 0)
	case t.Kind() == reflect.String:
		v.SetString(string(text))
	default:
		// Spare capacity would hide a slice bound that is past the length.
		v.SetBytes(append(make([]byte, 0, len(text)), text...))
	}
	return v
}
