package instrument

// This file tests contracts at calls, where they cannot be tested in the callee.
//
// f(x) becomes func(p T) (r R) { before; r = f(p); after; return }(x),
// which evaluates the same operands in the same order.

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A demand is a clause that is to be tested at a call.
type demand struct {
	contract *annot.Contract
	clause
	policy
}

func (f *file) call(call *ast.CallExpr, stack []ast.Node) {
	callee, ok := typeutil.Callee(f.TypesInfo, call).(*types.Func)
	if !ok {
		return
	}
	demands := f.demands(callee, f.sites[call], f.auditable)
	if demands == nil {
		return
	}
	w, err := f.newWrapper(call, callee, stack)
	for _, d := range demands {
		err := err
		if err == nil {
			err = w.add(d.contract, d.clause, d.policy)
		}
		if err != nil && d.kind != Check {
			f.leftOut++
		}
		if err != nil && d.kind == Check {
			f.note(d.lines[0].Pos, "%s is not tested at some calls: %v", d.text(), err)
		}
	}
	if err == nil && (w.entry != nil || w.exit != nil) {
		w.install()
	}
}

// demands lists what to test at a call that has the given sites.
func (f *file) demands(callee *types.Func, sites []*verdict.Site, audit bool) (demands []demand) {
	contracts := f.contractsOf(callee)
	if c := f.builtin(callee, audit); c != nil {
		contracts = append(contracts, &contract{Contract: c})
	}
	for _, c := range contracts {
		for _, cl := range clauses(c.Contract) {
			l := cl.lines[0]
			proved := c.proved[l]
			if !cl.post {
				proved = isMet(sites, l.Status, c.Builtin)
			}
			how := f.clausePolicy(c.Contract, cl, proved)
			switch {
			case c.inBody && (cl.post || !proved || f.prog.Preconditions), c.Builtin && !cl.post && !proved:
				continue // the callee sees to it
			case how.kind == "", how.kind != Check && !audit:
				continue
			case c.Builtin && isInterfaceMethod(callee):
				how.kind = Assumption
			}
			demands = append(demands, demand{c.Contract, cl, how})
		}
	}
	return demands
}

func isMet(sites []*verdict.Site, status annot.Status, builtin bool) (met bool) {
	for _, s := range sites {
		if s.Duty != nil && !s.Duty.Escape && s.Duty.Status == status && s.Duty.Builtin == builtin {
			if s.Status.Open() {
				return false
			}
			met = true
		}
	}
	return met
}

// builtin returns the built-in contract of fn, if an audit is to test it.
func (f *file) builtin(fn *types.Func, audit bool) *annot.Contract {
	// The functions of these two look at their callers' frames, and would find a wrapper's.
	if !audit || fn.Pkg() == nil || fn.Pkg().Path() == "runtime" || fn.Pkg().Path() == "log" {
		return nil
	}
	c, known := f.builtins[fn]
	if !known {
		c = library.Contract(fn)
		f.builtins[fn] = c
	}
	return c
}

func isInterfaceMethod(fn *types.Func) bool {
	recv := fn.Signature().Recv()
	return recv != nil && types.IsInterface(recv.Type())
}

// functionValue says so if id turns a function into a value, whose calls would need tests.
func (f *file) functionValue(id *ast.Ident, stack []ast.Node) {
	fn, ok := f.TypesInfo.Uses[id].(*types.Func)
	if !ok {
		return
	}
	for _, n := range slices.Backward(stack) {
		if call, ok := n.(*ast.CallExpr); ok && calleeName(call.Fun) == id {
			return
		}
	}
	for _, d := range f.demands(fn, nil, false) {
		f.note(d.lines[0].Pos, "%s is not tested where %s is called through a function value", d.text(), fn.Name())
	}
}

// calleeName returns the last name in f, pkg.F or x.M, with or without type arguments.
func calleeName(fun ast.Expr) *ast.Ident {
	switch fun := ast.Unparen(fun).(type) {
	case *ast.IndexExpr:
		return calleeName(fun.X)
	case *ast.IndexListExpr:
		return calleeName(fun.X)
	case *ast.SelectorExpr:
		return fun.Sel
	case *ast.Ident:
		return fun
	}
	return nil
}

// A wrapper is the function literal that takes the place of a callee.
type wrapper struct {
	frame
	call   *ast.CallExpr
	callee string // what the literal calls

	params, results     []string
	paramList, declared []string // the same, with their types
	variadic            bool

	// A receiver becomes the literal's first argument, between these.
	receiver      ast.Expr
	before, after string

	receiverCode string // what the contract means by its receiver
	receiverErr  error
}

func (f *file) newWrapper(call *ast.CallExpr, callee *types.Func, stack []ast.Node) (*wrapper, error) {
	if d, ok := stack[len(stack)-1].(*ast.DeferStmt); ok && d.Call == call {
		return nil, errors.New("a wrapper would keep a deferred call from recovering a panic")
	}
	if f.cgo && f.original(call.Fun) != types.ExprString(call.Fun) {
		return nil, errors.New("cgo has rewritten the call")
	}
	sig := f.TypesInfo.TypeOf(call.Fun).(*types.Signature)
	w := &wrapper{frame: frame{file: f, pos: call.Pos()}, call: call, callee: types.ExprString(call.Fun), variadic: sig.Variadic()}
	if err := w.declare(sig); err != nil {
		return nil, err
	}
	typeArgs := f.TypesInfo.Instances[calleeName(call.Fun)].TypeArgs
	arguments := w.params
	if recv := callee.Signature().Recv(); recv != nil {
		sel := ast.Unparen(call.Fun).(*ast.SelectorExpr)
		selection := f.TypesInfo.Selections[sel]
		if named, ok := types.Unalias(deref(selection.Obj().(*types.Func).Signature().Recv().Type())).(*types.Named); ok {
			typeArgs = named.TypeArgs()
		}
		if selection.Kind() == types.MethodExpr {
			w.setReceiver(arguments[0], selection.Recv(), recv.Type(), len(selection.Index()) == 1)
			arguments = arguments[1:]
		} else if err := w.passReceiver(sel, selection); err != nil {
			return nil, err
		}
		arguments = slices.Insert(slices.Clone(arguments), 0, w.receiverCode)
	}
	w.result = func(i int) string { return w.results[i] }
	w.typeArg = func(t *types.TypeParam) types.Type { return typeArgs.At(t.Index()) }
	w.param = func(i int) (string, error) {
		if i == 0 {
			return arguments[0], w.receiverErr
		}
		return arguments[i], nil
	}
	return w, nil
}

// declare names the parameters and results.
func (w *wrapper) declare(sig *types.Signature) error {
	for i, v := range slices.Concat(slices.Collect(sig.Params().Variables()), slices.Collect(sig.Results().Variables())) {
		name, t, dots := w.fresh(), v.Type(), ""
		if sig.Variadic() && i == sig.Params().Len()-1 {
			t, dots = t.Underlying().(*types.Slice).Elem(), "..."
		}
		typ, err := w.spell(t, w.pos)
		if err != nil {
			return err
		}
		if i < sig.Params().Len() {
			w.params, w.paramList = append(w.params, name), append(w.paramList, name+" "+dots+typ)
		} else {
			w.results, w.declared = append(w.results, name), append(w.declared, name+" "+typ)
		}
	}
	return nil
}

// passReceiver makes the x of x.M(...) an argument, with the fields and the & that the call implies.
func (w *wrapper) passReceiver(sel *ast.SelectorExpr, selection *types.Selection) error {
	t, path := selection.Recv(), selection.Index()
	for ; len(path) > 1; path = path[1:] {
		field := deref(t).Underlying().(*types.Struct).Field(path[0])
		if !w.accessible(field) {
			break
		}
		t, w.after = field.Type(), w.after+"."+field.Name()
	}
	method := selection.Obj().(*types.Func)
	if types.NewMethodSet(t).Lookup(method.Pkg(), method.Name()) == nil {
		t, w.before = types.NewPointer(t), "&"
	}
	typ, err := w.spell(t, w.pos)
	if err != nil && w.repeatable(sel.X) && !hasSite(sel.X) {
		// binary.BigEndian has a type that cannot be named, but it can be read inside the literal.
		w.receiverErr = err
		return nil
	}
	if err != nil {
		return err
	}
	if len(w.call.Args) == 1 && isTuple(w.TypesInfo.TypeOf(w.call.Args[0])) || sel != w.call.Fun {
		return errors.New("the call has a form that cannot take the receiver as an argument")
	}
	name := w.fresh()
	w.receiver, w.callee = sel.X, name+"."+method.Name()
	w.paramList = slices.Insert(w.paramList, 0, name+" "+typ)
	w.setReceiver(name, t, method.Signature().Recv().Type(), len(path) == 1)
	return nil
}

// setReceiver says how to get from name, of type have, to the receiver of the contract.
func (w *wrapper) setReceiver(name string, have, want types.Type, direct bool) {
	switch w.receiverCode = name; {
	case !direct:
		w.receiverErr = errors.New("the receiver is an embedded field that is out of reach")
	case deref(have) != have && deref(want) == want:
		w.receiverCode = "(*" + name + ")"
	case types.IsInterface(want) && !types.Identical(have, want):
		typ, err := w.spell(want, w.pos)
		w.receiverCode, w.receiverErr = typ+"("+name+")", err
	}
}

func (w *wrapper) install() {
	inner := w.callee + "(" + strings.Join(w.params, ", ")
	if w.variadic {
		inner += "..."
	}
	if inner += ")"; w.results != nil {
		inner = strings.Join(w.results, ", ") + " = " + inner
	}
	literal := fmt.Sprintf("func(%s) (%s) { %s; return }(", strings.Join(w.paramList, ", "), strings.Join(w.declared, ", "),
		strings.Join(slices.Concat(w.entry, []string{inner}, w.exit), "; "))
	if w.receiver == nil {
		w.replace(w.call.Pos(), w.call.Lparen+1, literal)
		w.copied = extent{w.call.Pos(), w.call.Lparen}
		return
	}
	w.wrap(w.call.Pos(), w.call.Lparen, literal+w.before, "")
	w.replace(w.receiver.End(), w.call.Lparen, w.after+",")
	w.replace(w.call.Lparen, w.call.Lparen+1, " ")
}

func deref(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

func isTuple(t types.Type) bool {
	_, ok := t.(*types.Tuple)
	return ok
}

// hasSite reports whether e is more than names and selections, and so may get edits of its own.
func hasSite(e ast.Expr) bool {
	if sel, ok := e.(*ast.SelectorExpr); ok {
		return hasSite(sel.X)
	}
	_, isName := e.(*ast.Ident)
	return !isName
}
