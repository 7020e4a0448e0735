package chcgen

// This file makes a site of each place from which a contract's callers are out of sight.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/unit"
)

func (t *translator) findEscapes() {
	if !t.Contracts {
		return
	}
	clear(t.assignments)
	for _, file := range t.Files {
		ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok {
				t.checkFuncValue(id, stack)
				t.checkInstance(id, stack)
			}
			return true
		})
	}
	t.eachInstruction(func(instr ssa.Instruction) {
		switch v := instr.(type) {
		case *ssa.MakeInterface, *ssa.ChangeInterface, *ssa.ChangeType:
			x := *v.Operands(nil)[0]
			t.checkConversion(v.(ssa.Value).Type(), x.Type(), func() token.Pos { return t.conversionPos(v.(ssa.Value), x) }, t.sourceOf(v.Parent()))
		case *ssa.TypeAssert:
			t.checkConversion(v.AssertedType, v.X.Type(), func() token.Pos { return t.conversionPos(v, v.X) }, t.sourceOf(v.Parent()))
		}
	})
}

func (r *routine) hasUsersCheck() bool { return !r.Builtin && r.Demands[chc.Check].Text != "" }

// contractsOf returns the routines of a function or method, if any may have a user's contract.
func (t *translator) contractsOf(fn *types.Func) []*routine {
	fn = fn.Origin()
	if fact := t.factOf(fn); t.contracts[fn] == nil && t.ownSpecs[fn] == nil && len(t.importedSpecs) == 0 && (fact == nil || !fact.Contract) {
		return nil
	}
	return t.routinesOfObject(fn)
}

// checkFuncValue adds an open site if id names a function with a precondition, and does not call it.
func (t *translator) checkFuncValue(id *ast.Ident, stack []ast.Node) {
	fn, ok := t.Info.Uses[id].(*types.Func)
	if !ok {
		return
	}
	var use ast.Expr = id
	direct := true // a call of a method expression goes through a wrapper
outward:
	for _, parent := range slices.Backward(stack) {
		switch parent := parent.(type) {
		case *ast.SelectorExpr:
			sel := t.Info.Selections[parent]
			use, direct = parent, sel == nil || sel.Kind() != types.MethodExpr
		case *ast.ParenExpr, *ast.IndexExpr, *ast.IndexListExpr:
			if index, ok := parent.(*ast.IndexExpr); ok && index.X != use {
				break outward
			}
			use = parent.(ast.Expr)
		case *ast.CallExpr:
			if parent.Fun == use && direct {
				return
			}
			break outward
		default:
			break outward
		}
	}
	for _, r := range t.contractsOf(fn) {
		if r.hasUsersCheck() {
			t.unit.Checks[t.addEscape(r, use.Pos(), use, t.innermostFunc(stack))].Open = true
		}
	}
}

func (t *translator) innermostFunc(stack []ast.Node) *verdict.Func {
	for _, n := range slices.Backward(stack) {
		if decl, ok := n.(*ast.FuncDecl); ok && t.funcs[decl.Name.Pos()] != nil {
			return t.funcs[decl.Name.Pos()]
		} else if _, ok := n.(*ast.FuncLit); ok {
			return t.funcs[n.Pos()]
		}
	}
	return t.Verdicts.Funcs[0]
}

// checkInstance treats each type argument as converted to its constraint, through which its methods are called.
func (t *translator) checkInstance(id *ast.Ident, stack []ast.Node) {
	instance, ok := t.Info.Instances[id]
	if !ok || t.Info.Uses[id] == nil {
		return
	}
	if generic, ok := t.Info.Uses[id].Type().(interface{ TypeParams() *types.TypeParamList }); ok {
		for i := range min(generic.TypeParams().Len(), instance.TypeArgs.Len()) {
			t.checkConversion(generic.TypeParams().At(i).Constraint(), instance.TypeArgs.At(i), id.Pos, t.innermostFunc(stack))
		}
	}
}

func (t *translator) addEscape(r *routine, pos token.Pos, node ast.Node, owner *verdict.Func) chc.Site {
	duty := dutyOf(r, int(chc.Check))
	duty.Escape = true
	return t.addSite(&verdict.Site{Kind: verdict.Call, Pos: pos, Node: node, Func: owner, Duty: duty})
}

// checkConversion adds a site for each method of from that may ask more, or promise less, than that of the interface to.
func (t *translator) checkConversion(to, from types.Type, locate func() token.Pos, owner *verdict.Func) {
	iface, ok := to.Underlying().(*types.Interface)
	if !ok {
		return
	}
	pos := sync.OnceValue(locate)
	for method := range iface.Methods() {
		obj, _, _ := types.LookupFieldOrMethod(from, true, method.Pkg(), method.Name())
		concrete, ok := obj.(*types.Func)
		if ok && concrete.Origin() == method.Origin() {
			continue
		}
		var wanted []*routine
		for _, r := range t.contractsOf(method) {
			if !r.Builtin {
				wanted = append(wanted, r)
			}
		}
		if !ok { // a type assertion, which may find any method
			if slices.ContainsFunc(wanted, (*routine).hasCheckedResults) {
				check := t.unit.Checks[t.addEscape(&routine{Routine: unit.Routine{Object: method.Origin()}}, pos(), nil, owner)]
				check.Open, check.Site.Duty.Interface = true, method.Origin()
			}
			continue
		}
		demanding := slices.IndexFunc(t.contractsOf(concrete), (*routine).hasUsersCheck)
		if demanding < 0 && !slices.ContainsFunc(wanted, (*routine).hasCheckedResults) {
			continue
		}
		given, subject := t.routinesOfObject(concrete.Origin()), &routine{}
		if subject.Object = concrete.Origin(); demanding >= 0 {
			subject = given[demanding]
		}
		site := t.addEscape(subject, pos(), nil, owner)
		if len(wanted) > 0 {
			t.unit.Checks[site].Site.Duty.Interface = method.Origin()
		} else {
			wanted = append(wanted, &routine{Routine: unit.Routine{Proc: new(chc.Proc)}})
		}
		for _, contract := range wanted {
			t.unit.Program.Procs = append(t.unit.Program.Procs, conformance(contract, given, site))
		}
	}
}

func (r *routine) hasCheckedResults() bool {
	return slices.ContainsFunc(r.Proc.Assertions, func(a chc.Assertion) bool { return a.Status == chc.Check })
}

// conformance returns a procedure that has the contract of an interface's method, and calls the method of a type.
func conformance(contract *routine, methods []*routine, site chc.Site) *chc.Proc {
	from := contract.Proc
	p := &chc.Proc{Name: "conformance", Vars: slices.Clone(from.Vars), NumIn: from.NumIn, NumOut: from.NumOut, Requires: from.Requires, Open: true}
	for _, a := range from.Assertions {
		if a.Site = site; a.Status == chc.Check {
			p.Assertions = append(p.Assertions, a)
		}
	}
	ref := func(v int) *chc.Expr { return &chc.Expr{Op: chc.Variable, Type: p.Vars[v].Type, Var: chc.Var(v)} }
	find := func(slots []unit.Slot, s unit.Slot) int {
		if s.Root == unit.Global || s.Root == unit.Param && s.Index == 0 {
			return -1
		}
		return slices.Index(slots, s)
	}
	entry := &chc.Block{Clauses: []chc.Clause{{Next: chc.Return, Args: make([]*chc.Expr, p.NumOut)}}}
	clause := &entry.Clauses[0]
	for v := range chc.Var(p.NumIn) {
		entry.Params = append(entry.Params, v)
	}
	for _, method := range methods {
		l := &chc.Literal{Kind: chc.Call, Callee: method.Proc, Duties: chc.NoDuties, Args: make([]*chc.Expr, len(method.In))}
		if method.hasUsersCheck() {
			l.Duties[chc.Check] = site
		}
		for i, slot := range method.In {
			if in := find(contract.In, slot); in >= 0 {
				l.Args[i] = ref(in)
			}
		}
		for _, slot := range method.Out {
			v := chc.NoVar
			if out := find(contract.Out, slot); out >= 0 {
				v, clause.Args[out] = chc.Var(p.NumIn+out), ref(p.NumIn+out)
			}
			l.Outs = append(l.Outs, v)
		}
		clause.Body = append(clause.Body, l)
	}
	p.Blocks = []*chc.Block{entry}
	return p
}
