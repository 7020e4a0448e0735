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

// A reader reads the initialiser of one variable.
type reader struct {
	*Package
	changed depth // memory at this depth, and beyond, may be written
}

// value describes e as a value of type t that lies at some depth. It does not return nil.
func (r *reader) value(e ast.Expr, t types.Type, at depth) *Data {
	e = ast.Unparen(e)
	switch tv := r.info.Types[e]; {
	case tv.IsNil():
		return zero(t)
	case types.IsInterface(t) && !types.IsInterface(tv.Type):
		return &Data{NonNil: true}
	case tv.Value != nil && tv.Value.Kind() == constant.String:
		return Text(constant.StringVal(tv.Value))
	case tv.Value != nil:
		x, ok := Integer(tv.Value)
		return &Data{Bounded: ok, Range: num.Point(x)}
	}
	switch e := e.(type) {
	case *ast.CompositeLit:
		if ptr, ok := t.Underlying().(*types.Pointer); ok {
			return r.reference(&Data{Elem: r.literal(e, ptr.Elem(), at+1)}, at)
		}
		return r.literal(e, t, at)
	case *ast.UnaryExpr:
		if lit, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok && e.Op == token.AND {
			return r.value(lit, t, at)
		}
		return &Data{NonNil: e.Op == token.AND}
	case *ast.FuncLit:
		return &Data{NonNil: true}
	case *ast.Ident:
		return r.named(e)
	case *ast.SelectorExpr:
		if sel := r.info.Selections[e]; sel == nil || sel.Kind() != types.FieldVal {
			return r.named(e.Sel)
		}
	case *ast.CallExpr:
		return r.call(e, t, at)
	}
	return new(Data)
}

// named describes a function or another variable, but not what that refers to.
func (r *reader) named(id *ast.Ident) *Data {
	switch obj := r.info.Uses[id].(type) {
	case *types.Func:
		return &Data{NonNil: true}
	case *types.Var:
		if d := r.Of(obj); d != nil {
			return &Data{NonNil: d.NonNil, Bounded: d.Bounded, Range: d.Range}
		}
	}
	return new(Data)
}

// reference completes d, which describes a pointer, slice or map that lies at some depth.
func (r *reader) reference(d *Data, at depth) *Data {
	if d.NonNil = true; at+1 >= r.changed {
		d.Elem, d.empty = nil, false
	}
	return d
}

func (r *reader) call(e *ast.CallExpr, t types.Type, at depth) *Data {
	switch callee := typeutil.Callee(r.info, e).(type) {
	case *types.Builtin:
		d := &Data{NonNil: callee.Name() == "make" || callee.Name() == "new"}
		if _, isSlice := t.Underlying().(*types.Slice); isSlice && callee.Name() == "make" && r.info.Types[e.Args[1]].Value != nil {
			n, ok := Integer(r.info.Types[e.Args[1]].Value)
			d.Bounded, d.Range = ok, num.Point(n)
		}
		return d
	case *types.Func:
		fn := r.pkg.Prog.FuncValue(callee.Origin()) // nil for an interface's method
		return &Data{NonNil: fn != nil && r.effects.ReturnsNonNil(fn)}
	}
	if r.info.Types[e.Fun].IsType() && isBytes(t) {
		if v := r.info.Types[e.Args[0]].Value; v != nil && v.Kind() == constant.String {
			return r.reference(Text(constant.StringVal(v)), at)
		}
	}
	return new(Data)
}

func isBytes(t types.Type) bool {
	slice, ok := t.Underlying().(*types.Slice)
	return ok && types.Identical(slice.Elem().Underlying(), types.Typ[types.Byte])
}

func (r *reader) literal(e *ast.CompositeLit, t types.Type, at depth) *Data {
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
				d.Fields[i] = r.value(elt, u.Field(i).Type(), at)
			}
		}
		for i, field := range d.Fields {
			if field == nil {
				d.Fields[i] = zero(u.Field(i).Type())
			}
		}
		return d
	case *types.Array:
		return r.elements(e, u.Elem(), u.Len(), at)
	case *types.Slice:
		return r.reference(r.elements(e, u.Elem(), 0, at+1), at)
	case *types.Map:
		return r.reference(r.entries(e, u.Elem(), at+1), at)
	}
	return new(Data)
}

func (r *reader) elements(e *ast.CompositeLit, t types.Type, length int64, at depth) *Data {
	var all *Data
	next, sorted := int64(0), true
	for i, elt := range e.Elts {
		if kv, ok := elt.(*ast.KeyValueExpr); ok {
			next, _ = constant.Int64Val(constant.ToInt(r.info.Types[kv.Key].Value))
			elt, sorted = kv.Value, false
		}
		d := r.value(elt, t, at)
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

// entries describes a map by its values, which have type t.
func (r *reader) entries(e *ast.CompositeLit, t types.Type, at depth) *Data {
	d := new(Data)
	for i, entry := range e.Elts {
		if value := r.value(entry.(*ast.KeyValueExpr).Value, t, at); i == 0 {
			d.Elem = value
		} else {
			d.Elem = join(d.Elem, value)
		}
	}
	return d
}
