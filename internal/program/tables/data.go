package tables

// This file reads initialisers.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// Data holds of every value at some place in a variable. A nil *Data says nothing.
type Data struct {
	Bounded bool
	Range   num.Interval // of an integer, or of the length of a string or slice
	MinLen  int64        // of a slice whose length has no other bound
	NonNil  bool
	Varies  bool // the variable may be assigned, though only such values

	Fields []*Data

	// Elem is for the elements of an array. For those of a slice, or the
	// target of a pointer, it is set only if they never change.
	Elem   *Data
	Sorted bool // its elements are integers, and none is less than the one before

	empty bool // it has no elements, so says anything of them
}

// Field returns what holds of field i.
func (d *Data) Field(i int) *Data {
	if d == nil || i < 0 || i >= len(d.Fields) {
		return nil
	}
	return d.Fields[i]
}

// Element returns what holds of each element.
func (d *Data) Element() *Data {
	if d == nil {
		return nil
	}
	return d.Elem
}

// Integer returns the value of an integer constant.
func Integer(v constant.Value) (num.Int, bool) {
	if v = constant.ToInt(v); v.Kind() != constant.Int {
		return num.Int{}, false
	}
	if x, ok := constant.Int64Val(v); ok {
		return num.I(x), true
	}
	x, ok := constant.Uint64Val(v)
	return num.U(x), ok
}

// Text returns what holds of a constant string.
func Text(s string) *Data {
	const maxScanned = 4096
	d := sized(int64(len(s)))
	if d.empty = s == ""; 0 < len(s) && len(s) <= maxScanned {
		lo, hi := s[0], s[0]
		for i := range len(s) {
			lo, hi = min(lo, s[i]), max(hi, s[i])
		}
		d.Elem = &Data{Bounded: true, Range: num.Interval{Lo: num.I(int64(lo)), Hi: num.I(int64(hi))}}
	}
	return d
}

func sized(n int64) *Data { return &Data{Bounded: true, Range: num.Point(num.I(n))} }

// join takes over a and b.
func join(a, b *Data) *Data {
	if a == nil || b == nil {
		return nil
	}
	a.Bounded, a.Range, a.NonNil = a.Bounded && b.Bounded, a.Range.Join(b.Range), a.NonNil && b.NonNil
	a.Sorted = a.Sorted && b.Sorted
	for i := range a.Fields {
		a.Fields[i] = join(a.Fields[i], b.Field(i))
	}
	if a.empty {
		a.Elem, a.empty = b.Elem, b.empty
	} else if !b.empty {
		a.Elem = join(a.Elem, b.Elem)
	}
	return a
}

type reader struct {
	info *types.Info
	deep bool // what the variable refers to never changes
}

// value describes e as a value of type t. It does not return nil.
func (r *reader) value(e ast.Expr, t types.Type) *Data {
	e = ast.Unparen(e)
	tv := r.info.Types[e]
	if types.IsInterface(t) {
		return &Data{NonNil: !tv.IsNil() && !types.IsInterface(tv.Type) || r.isNewError(e)}
	}
	switch {
	case tv.IsNil():
		return zero(t)
	case tv.Value != nil && tv.Value.Kind() == constant.String:
		return Text(constant.StringVal(tv.Value))
	case tv.Value != nil:
		x, ok := Integer(tv.Value)
		return &Data{Bounded: ok, Range: num.Point(x)}
	}
	switch e := e.(type) {
	case *ast.CompositeLit:
		if ptr, ok := t.Underlying().(*types.Pointer); ok {
			return r.reference(&Data{Elem: r.literal(e, ptr.Elem())})
		}
		return r.literal(e, t)
	case *ast.UnaryExpr:
		if lit, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok && e.Op == token.AND {
			return r.value(lit, t)
		}
	case *ast.CallExpr:
		return r.call(e, t)
	}
	return new(Data)
}

func (r *reader) isNewError(e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok {
		return false
	}
	fn := typeutil.StaticCallee(r.info, call)
	return fn != nil && (fn.FullName() == "errors.New" || fn.FullName() == "fmt.Errorf")
}

func (r *reader) reference(d *Data) *Data {
	if d.NonNil = true; !r.deep {
		d.Elem, d.empty = nil, false
	}
	return d
}

func (r *reader) call(e *ast.CallExpr, t types.Type) *Data {
	slice, ok := t.Underlying().(*types.Slice)
	if !ok || len(e.Args) == 0 {
		return new(Data)
	}
	if v := r.info.Types[e.Args[0]].Value; r.info.Types[e.Fun].IsType() && v != nil && v.Kind() == constant.String {
		if types.Identical(slice.Elem().Underlying(), types.Typ[types.Byte]) {
			return r.reference(Text(constant.StringVal(v)))
		}
	}
	if b, ok := typeutil.Callee(r.info, e).(*types.Builtin); ok && b.Name() == "make" && r.info.Types[e.Args[1]].Value != nil {
		n, ok := Integer(r.info.Types[e.Args[1]].Value)
		return &Data{Bounded: ok, Range: num.Point(n), NonNil: true}
	}
	return new(Data)
}

func (r *reader) literal(e *ast.CompositeLit, t types.Type) *Data {
	switch u := t.Underlying().(type) {
	case *types.Struct:
		d := &Data{Fields: make([]*Data, u.NumFields())}
		for i, elt := range e.Elts {
			if kv, ok := elt.(*ast.KeyValueExpr); ok {
				for i = 0; u.Field(i).Name() != kv.Key.(*ast.Ident).Name; i++ {
				}
				elt = kv.Value
			}
			if u.Field(i).Name() != "_" {
				d.Fields[i] = r.value(elt, u.Field(i).Type())
			}
		}
		for i, field := range d.Fields {
			if field == nil {
				d.Fields[i] = zero(u.Field(i).Type())
			}
		}
		return d
	case *types.Array:
		return r.elements(e, u.Elem(), u.Len())
	case *types.Slice:
		return r.reference(r.elements(e, u.Elem(), 0))
	}
	return &Data{NonNil: true}
}

func (r *reader) elements(e *ast.CompositeLit, t types.Type, length int64) *Data {
	var all *Data
	next, sorted := int64(0), true
	for i, elt := range e.Elts {
		if kv, ok := elt.(*ast.KeyValueExpr); ok {
			next, _ = constant.Int64Val(constant.ToInt(r.info.Types[kv.Key].Value))
			elt, sorted = kv.Value, false
		}
		d := r.value(elt, t)
		sorted = sorted && d.Bounded && d.Range.IsPoint() && (i == 0 || all.Range.Hi.Leq(d.Range.Lo))
		if next++; i == 0 {
			all = d
		} else {
			all = join(all, d)
		}
		length = max(length, next)
	}
	if len(e.Elts) == 0 {
		all = zero(t)
	} else if int64(len(e.Elts)) < length {
		all = join(all, zero(t))
	}
	d := sized(length)
	d.Elem, d.empty, d.Sorted = all, length == 0, sorted && int64(len(e.Elts)) == length && gotypes.MayBe(t, types.IsInteger)
	return d
}

func zero(t types.Type) *Data {
	d := sized(0)
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for field := range u.Fields() {
			d.Fields = append(d.Fields, zero(field.Type()))
		}
	case *types.Array:
		d.Elem = zero(u.Elem())
	default:
		d.empty = true
	}
	return d
}
