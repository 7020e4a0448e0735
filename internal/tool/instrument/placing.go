package instrument

// This file puts the test of an obligation into the code around its place.
//
// A test must run after the operands of its call, return or store, which may still mend the value.
// So it goes into a function literal that hands one of them on:
//
//	return r.next(), nil   becomes   return func(a int) int { test; return a }(r.next()), nil

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// testNamed tests values that have names, just before host takes effect.
func (f *file) testNamed(host ast.Node, stack []ast.Node, due []obligation) {
	tests := func([]string) (tests []string) {
		for _, o := range due {
			own := f.testsOfNamed(o)
			if tests = append(tests, own...); own == nil {
				f.skip(o, errNoName)
			}
		}
		return tests
	}
	var err error
	call, isCall := host.(*ast.CallExpr)
	if body, ok := host.(*ast.BlockStmt); ok {
		f.insert(body.Rbrace, "; "+strings.Join(tests(nil), "; ")+"; ")
		f.keepTerminating(stack)
	} else if last := f.lastCallWithin(host); last != nil {
		err = f.passThrough(last, tests)
	} else if stmt := statementOf(host, stack); stmt != nil {
		f.insert(stmt.Pos(), strings.Join(append(tests(nil), ""), "; "))
	} else if isCall && f.TypesInfo.Types[call].IsValue() && !f.TypesInfo.Types[call.Fun].IsBuiltin() {
		var results []string
		if results, err = f.spellAll(f.TypesInfo.TypeOf(call), call.Pos()); err == nil {
			f.wrap(call.Pos(), call.End(), fmt.Sprintf("func() (%s) { %s; return ", strings.Join(results, ", "), strings.Join(tests(nil), "; ")), " }()")
		}
	} else {
		err = errNoPlace
	}
	for _, o := range due {
		if err != nil {
			f.skip(o, err)
		}
	}
}

// lastCallWithin returns the call among host's operands that ends last, or nil.
func (f *file) lastCallWithin(host ast.Node) (last *ast.CallExpr) {
	ast.Inspect(host, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok && n != host {
			if fun := f.TypesInfo.Types[call.Fun]; !fun.IsType() && !fun.IsBuiltin() {
				last = call
				return false
			}
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !isLiteral
	})
	return last
}

// statementOf returns the statement that makes no call before host does, if another can be put before it.
func statementOf(host ast.Node, stack []ast.Node) ast.Stmt {
	parent := len(stack) - 1
	switch stmt := stack[parent].(type) {
	case *ast.ExprStmt, *ast.GoStmt, *ast.DeferStmt:
		host, parent = stmt, parent-1
	case *ast.AssignStmt:
		if stmt.Tok == token.DEFINE && len(stmt.Rhs) == 1 {
			host, parent = stmt, parent-1
		}
	}
	stmt, _ := host.(ast.Stmt)
	switch parent := stack[parent].(type) {
	case *ast.BlockStmt, *ast.CaseClause, *ast.LabeledStmt:
		return stmt
	case *ast.CommClause:
		if parent.Comm != stmt {
			return stmt
		}
	}
	return nil
}

// testOperands tests the values of o's type that host makes or hands on.
func (f *file) testOperands(host ast.Node, o obligation) error {
	if step, ok := host.(*ast.IncDecStmt); ok {
		return f.testUpdate(step, step.X, o)
	} else if update, ok := host.(*ast.AssignStmt); ok && update.Tok != token.ASSIGN && update.Tok != token.DEFINE {
		return f.testUpdate(update, update.Lhs[0], o)
	}
	err := errNoName
	for _, operand := range f.operandsOf(host, o) {
		typs := components(f.TypesInfo.TypeOf(operand))
		if !slices.ContainsFunc(typs, func(t types.Type) bool { return f.holdsValue(t, o.invariant.Type) }) {
			continue
		}
		err = f.passThrough(operand, func(names []string) (tests []string) {
			for i, name := range names {
				tests = append(tests, f.testsOf(o, name, typs[i])...)
			}
			return tests
		})
	}
	return err
}

// testUpdate turns x++ into func() { x++; test }(), which is a simple statement too.
func (f *file) testUpdate(stmt ast.Stmt, x ast.Expr, o obligation) error {
	t := f.TypesInfo.TypeOf(x)
	if !f.repeatable(x) || !isNamed(t, o.invariant.Type) {
		return errNoName
	}
	name := f.fresh()
	f.wrap(stmt.Pos(), stmt.End(), "func() { ", fmt.Sprintf("; %s := %s; _ = %[1]s; %[3]s }()", name, f.original(x), strings.Join(f.testsOf(o, name, t), "; ")))
	return nil
}

// operandsOf returns the expressions whose values host lets out. Of a store or a literal, it is only the one at o.
func (f *file) operandsOf(host ast.Node, o obligation) []ast.Expr {
	at := func(e ast.Expr) bool { return e.Pos() <= o.Pos && o.Pos < e.End() }
	switch host := host.(type) {
	case *ast.ReturnStmt:
		if o.Pos == host.Return {
			return host.Results
		}
	case *ast.SendStmt:
		return []ast.Expr{host.Value}
	case *ast.CallExpr:
		if f.TypesInfo.Types[host.Fun].IsType() {
			return []ast.Expr{host}
		}
		operands := slices.Clone(host.Args)
		if sel, ok := host.Fun.(*ast.SelectorExpr); ok && f.TypesInfo.Selections[sel] != nil && f.TypesInfo.Selections[sel].Kind() == types.MethodVal {
			if t := f.TypesInfo.TypeOf(sel.X); types.NewMethodSet(t).Lookup(f.Pkg, sel.Sel.Name) != nil { // no & is implied
				operands = append(operands, sel.X)
			}
		}
		return operands
	case *ast.AssignStmt:
		if i := slices.IndexFunc(host.Lhs, at); i >= 0 && len(host.Lhs) == len(host.Rhs) {
			return host.Rhs[i : i+1]
		}
	case *ast.ValueSpec:
		if len(host.Names) == len(host.Values) && o.Pos < host.Values[0].Pos() {
			return host.Values
		}
	case *ast.CompositeLit:
		if o.Pos == host.Lbrace && host.Type != nil {
			return []ast.Expr{host}
		}
		if i := slices.IndexFunc(host.Elts, at); i >= 0 {
			element := host.Elts[i]
			if pair, ok := element.(*ast.KeyValueExpr); ok {
				element = pair.Value
			}
			if literal, ok := element.(*ast.CompositeLit); !ok || literal.Type != nil {
				return []ast.Expr{element}
			}
		}
	}
	return nil
}

// passThrough runs tests once e has been evaluated. They may use the variables that hold its values.
func (f *file) passThrough(e ast.Expr, tests func(names []string) []string) error {
	typs, err := f.spellAll(f.TypesInfo.TypeOf(e), e.Pos())
	if err != nil {
		return err
	} else if f.copied.contains(e.Pos()) && e.End() <= f.copied.to {
		return errNoPlace
	}
	var names, params []string
	for _, typ := range typs {
		name := f.fresh()
		names, params = append(names, name), append(params, name+" "+typ)
	}
	body := append(tests(names), "return "+strings.Join(names, ", "))
	f.wrap(e.Pos(), e.End(), fmt.Sprintf("func(%s) (%s) { %s }(", strings.Join(params, ", "), strings.Join(typs, ", "), strings.Join(body, "; ")), ")")
	return nil
}

// components returns the types in a tuple, or just t.
func components(t types.Type) (list []types.Type) {
	tuple, ok := t.(*types.Tuple)
	if !ok {
		return []types.Type{t}
	}
	for v := range tuple.Variables() {
		list = append(list, v.Type())
	}
	return list
}

func (f *file) spellAll(t types.Type, pos token.Pos) (names []string, err error) {
	for _, t := range components(t) {
		name, err := f.spell(t, pos)
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}
