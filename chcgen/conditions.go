package chcgen

// This file turns the conditions of annotations into terms.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// A reader evaluates one condition.
type reader struct {
	*function
	cond       *annot.Cond
	vars       map[*types.Var]*object
	world, old world
	at         point

	// defined holds if the comparison being read does not panic.
	defined *term

	// The variables, fields and lengths that the condition names.
	operands []*term
	names    []unit.Name
}

// conjuncts returns the operands of the condition's outermost &&s, and their texts.
func (r *reader) conjuncts() (terms []*term, texts []string) {
	var split func(ast.Expr)
	split = func(e ast.Expr) {
		if b, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && b.Op == token.LAND {
			split(b.X)
			split(b.Y)
		} else {
			terms, texts = append(terms, r.truth(e)), append(texts, types.ExprString(e))
		}
	}
	split(r.cond.Expr)
	return terms, texts
}

// truth returns a condition. Where that would panic it is unknown, and so neither proved nor assumed.
func (r *reader) truth(e ast.Expr) *term {
	outer := r.defined
	r.defined = trueTerm
	t := r.part(r.object(e), unit.Value)
	if t == nil {
		t = newLeaf(chc.Bool, r.at)
	}
	if r.defined != trueTerm {
		t = or(and(r.defined, t), and(not(r.defined), newLeaf(chc.Bool, r.at)))
	}
	r.defined = outer
	return t
}

func (r *reader) require(cond *term) { r.defined = and(r.defined, cond) }

func (r *reader) object(e ast.Expr) *object {
	tv := r.cond.Info.Types[e]
	if tv.Value != nil || tv.IsNil() {
		return r.literal(tv.Value, tv.Type)
	}
	o := r.evaluate(e, tv.Type)
	if o == nil {
		if tv.Type == nil {
			tv.Type = types.Typ[types.Invalid]
		}
		o = &object{typ: tv.Type, at: r.at}
	}
	switch e := e.(type) {
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.StarExpr:
		r.noteOperand(e, o)
	case *ast.CallExpr:
		if r.cond.Info.Types[e.Fun].IsBuiltin() {
			r.noteOperand(e, o)
		}
	}
	return o
}

func (r *reader) noteOperand(e ast.Expr, o *object) {
	const maxOperands = 8
	if t := r.part(o, unit.Value); t != nil && len(r.operands) < maxOperands {
		if name := (unit.Name{Expr: types.ExprString(e), Bool: t.typ == chc.Bool}); !slices.Contains(r.names, name) {
			r.operands, r.names = append(r.operands, t), append(r.names, name)
		}
	}
}

// evaluate returns nil if nothing is known of e.
func (r *reader) evaluate(e ast.Expr, typ types.Type) *object {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return r.object(e.X)
	case *ast.Ident:
		if v, ok := r.cond.Info.Uses[e].(*types.Var); ok && r.vars[v] != nil {
			return r.vars[v]
		} else if ok && v.Pkg() != nil && v.Parent() == v.Pkg().Scope() {
			return r.world(r.globalPlace(v))
		}
	case *ast.SelectorExpr:
		if sel := r.cond.Info.Selections[e]; sel == nil {
			return r.evaluate(e.Sel, typ)
		} else if sel.Kind() == types.FieldVal {
			return r.selectPath(r.object(e.X), sel.Index())
		}
	case *ast.StarExpr:
		return r.deref(r.object(e.X))
	case *ast.IndexExpr:
		return r.indexed(r.object(e.X), r.index(r.object(e.Index), r.at))
	case *ast.SliceExpr:
		return r.slicing(e, typ)
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return scalar(typ, not(r.truth(e.X)), r.at)
		} else if e.Op != token.AND && e.Op != token.ARROW {
			return scalar(typ, r.unary(e.Op, typ, r.part(r.object(e.X), unit.Value), r.at), r.at)
		}
	case *ast.BinaryExpr:
		return r.operation(e, typ)
	case *ast.CallExpr:
		return r.call(e, typ)
	}
	return nil
}

func (r *reader) deref(o *object) *object {
	if p := r.pointee(o); p != nil {
		return r.world(p)
	}
	return nil
}

func (r *reader) selectPath(o *object, path []int) *object {
	for _, i := range path {
		if o != nil && pointerElem(o.typ) != nil {
			o = r.deref(o)
		}
		o = r.field(o, i)
	}
	return o
}

func (r *reader) indexed(x *object, i *term) *object {
	if _, isMap := x.typ.Underlying().(*types.Map); isMap {
		return nil
	}
	r.require(and(r.compare(chc.Le, r.number(0), i), r.compare(chc.Lt, i, r.length(x, unit.Len, r.at))))
	return r.element(x, i, r.world, r.at)
}

func (r *reader) slicing(e *ast.SliceExpr, typ types.Type) *object {
	x := r.object(e.X)
	var limits [3]*term
	for i, limit := range [...]ast.Expr{e.Low, e.High, e.Max} {
		if limit != nil {
			limits[i] = r.index(r.object(limit), r.at)
		}
	}
	var check test
	r.fillSlice(&check, x, limits, r.at)
	for _, need := range check.needs {
		r.require(need)
	}
	return r.sliced(typ, x, limits, false, r.at)
}

func (r *reader) operation(e *ast.BinaryExpr, typ types.Type) *object {
	switch e.Op {
	case token.LAND:
		return scalar(typ, and(r.truth(e.X), r.truth(e.Y)), r.at)
	case token.LOR:
		return scalar(typ, or(r.truth(e.X), r.truth(e.Y)), r.at)
	}
	x, y := r.object(e.X), r.object(e.Y)
	if _, integer := r.partType(typ, unit.Value); integer && (e.Op == token.QUO || e.Op == token.REM) {
		r.require(r.compare(chc.Ne, r.index(y, r.at), r.number(0)))
	} else if e.Op == token.SHL || e.Op == token.SHR {
		r.require(r.compare(chc.Ge, r.index(y, r.at), r.number(0)))
	}
	// The type checker converts an operand to an interface without a word.
	if types.IsInterface(x.typ) != types.IsInterface(y.typ) && !r.cond.Info.Types[e.X].IsNil() && !r.cond.Info.Types[e.Y].IsNil() {
		return nil
	}
	return scalar(typ, r.binary(e.Op, typ, x, y, r.at), r.at)
}

func (r *reader) call(e *ast.CallExpr, typ types.Type) *object {
	switch name := r.cond.Intrinsic(e); name {
	case "old":
		now := r.world
		r.world = r.old
		defer func() { r.world = now }()
		return r.object(e.Args[0])
	case "nat":
		return scalar(typ, r.compare(chc.Ge, r.index(r.object(e.Args[0]), r.at), r.number(0)), r.at)
	case "even", "odd":
		x := r.object(e.Args[0])
		t, ok := r.partType(x.typ, unit.Value)
		if !ok {
			return nil
		}
		even := r.compare(chc.Eq, r.arith(chc.Rem, t, r.index(x, r.at), r.number(2), r.at), r.number(0))
		if name == "odd" {
			even = not(even)
		}
		return scalar(typ, even, r.at)
	}
	if r.cond.Info.Types[e.Fun].IsType() {
		return r.conversion(typ, r.object(e.Args[0]), r.at)
	}
	switch callee := typeutil.Callee(r.cond.Info, e).(type) {
	case *types.Builtin:
		if name := callee.Name(); name == "len" || name == "cap" || name == "min" || name == "max" {
			return r.builtin(name, typ, len(e.Args), func(i int) *object { return r.object(e.Args[i]) }, r.at)
		}
	case *types.Func:
		return scalar(typ, r.property(e, callee.Origin(), typ), r.at)
	}
	return nil
}

// property returns the result of a function that has no side effects, or nil.
func (r *reader) property(e *ast.CallExpr, fn *types.Func, typ types.Type) *term {
	routines := r.routinesOfObject(fn)
	result, ok := r.partType(typ, unit.Value)
	if len(routines) == 0 || !ok {
		return nil
	}
	callee := routines[len(routines)-1]
	if len(callee.Out) == 0 || callee.Out[0] != (unit.Slot{Root: unit.Result}) {
		return nil
	}
	roots := roots{params: r.arguments(e, fn.Signature()), home: r.home(callee)}
	apply := &application{callee: callee}
	for _, slot := range callee.In {
		apply.args = append(apply.args, r.resolve(slot, &roots, r.world, r.at))
	}
	return &term{op: chc.Property, typ: result, bounds: rangeOf(result), at: r.at, apply: apply}
}

// arguments returns the inputs of a call, the receiver first. It leaves out those that it cannot tell.
func (r *reader) arguments(e *ast.CallExpr, sig *types.Signature) (args []*object) {
	if sig.Recv() != nil {
		sel, ok := ast.Unparen(e.Fun).(*ast.SelectorExpr)
		if !ok || r.cond.Info.Selections[sel] == nil || r.cond.Info.Selections[sel].Kind() != types.MethodVal {
			return nil
		}
		path := r.cond.Info.Selections[sel].Index()
		recv := r.selectPath(r.object(sel.X), path[:len(path)-1])
		switch wantsPointer := pointerElem(sig.Recv().Type()) != nil; {
		case recv == nil || wantsPointer == (pointerElem(recv.typ) != nil):
		case !wantsPointer:
			recv = r.deref(recv)
		default:
			recv = r.addressOf(recv)
		}
		args = append(args, recv)
	}
	for i, arg := range e.Args {
		if _, several := r.cond.Info.TypeOf(arg).(*types.Tuple); several || sig.Variadic() && i >= sig.Params().Len()-1 && !e.Ellipsis.IsValid() {
			break
		}
		o := r.object(arg)
		if types.IsInterface(sig.Params().At(i).Type().Underlying()) && !types.IsInterface(o.typ) && !gotypes.IsTypeParam(sig.Params().At(i).Type()) {
			o = nil
		}
		args = append(args, o)
	}
	return args
}

// addressOf returns &o for a struct that is in memory, or nil.
func (r *reader) addressOf(o *object) *object {
	if o.origin == nil {
		return nil
	}
	pointer := nonNil(types.NewPointer(o.typ), r.at)
	pointer.target = o.origin
	return pointer
}

// propertiesOf returns the functions that conditions name. Run-time tests call them where no clause does.
func propertiesOf(set *annot.Set) map[*types.Func]bool {
	var lines []*annot.Line
	for _, c := range slices.Concat(set.Contracts, set.Specs) {
		lines = append(lines, c.Lines...)
	}
	for _, op := range set.Operators {
		lines = append(lines, op.Lines...)
	}
	for _, p := range set.Points {
		lines = append(lines, p.Line)
	}
	properties := map[*types.Func]bool{}
	for _, line := range lines {
		for _, cond := range [...]*annot.Cond{line.Pre, line.Post} {
			if cond == nil {
				continue
			}
			for _, obj := range cond.Info.Uses {
				if fn, ok := obj.(*types.Func); ok {
					properties[fn.Origin()] = true
				}
			}
		}
	}
	return properties
}
