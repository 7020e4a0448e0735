package annot

// This file reads the headers of //ai:spec.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A header is the parsed form of pkg.Func(params) (results) or (*pkg.T).Method(recv, params) (results).
type header struct {
	path    []span // the names in pkg.Func or pkg.T.Method; the package's own need no pkg
	call    *ast.CallExpr
	results *ast.CallExpr // nil if the list is left out
}

const headerForm = "write //ai:spec pkg.Func(params) (results) or //ai:spec (*pkg.T).Method(recv, params) (results), with names but no types"

// parseHeader relies on a header being a Go expression: a call, or a call of a call.
func parseHeader(s span) (*header, *problem) {
	e, p := parseExpr(s)
	if p != nil {
		p.Message = "malformed spec: " + headerForm
		return nil, p
	}
	h := new(header)
	h.call, _ = e.(*ast.CallExpr)
	if h.call == nil {
		return nil, problemAt(s, "malformed spec: %s", headerForm)
	}
	if inner, ok := h.call.Fun.(*ast.CallExpr); ok {
		h.call, h.results = inner, h.call
	}
	for e := h.call.Fun; e != nil; {
		switch x := e.(type) {
		case *ast.ParenExpr:
			e = x.X
		case *ast.StarExpr:
			e = x.X
		case *ast.SelectorExpr:
			h.path, e = slices.Insert(h.path, 0, s.of(x.Sel)), x.X
		case *ast.Ident:
			h.path, e = slices.Insert(h.path, 0, s.of(x)), nil
		default:
			return nil, problemAt(e, "malformed spec: %s", headerForm)
		}
	}
	return h, nil
}

// target finds the function that h names, and brings its package into e.
func (e *env) target(h *header) (*types.Func, *problem) {
	pkg, path := e.Pkg, h.path
	if name := path[0].text; len(path) > 1 {
		if imported := e.packageNamed(name); imported != nil {
			pkg, path = imported, path[1:]
			e.bound = map[string]types.Object{name: types.NewPkgName(token.NoPos, e.Pkg, name, pkg)}
		} else if e.lookup(name) == nil {
			return nil, problemAt(path[0], "spec names %s, which this package does not import", name)
		}
	}
	obj := pkg.Scope().Lookup(path[0].text)
	if obj == nil || pkg != e.Pkg && !obj.Exported() && len(path) == 1 {
		visible := slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return pkg != e.Pkg && !token.IsExported(name) })
		return nil, problemAt(path[0], "spec names %s.%s, which is undefined", pkg.Name(), path[0].text).suggestingName(path[0], visible)
	}
	if fn, ok := obj.(*types.Func); ok && len(path) == 1 {
		return fn, nil
	}
	if _, ok := obj.(*types.TypeName); !ok || len(path) != 2 {
		return nil, problemAt(h.call.Fun, "spec names %s, which is not a function or method", types.ExprString(h.call.Fun))
	}
	return method(obj.Type(), e.Pkg, path[1])
}

// packageNamed prefers the file's own imports, but a spec need not make the file use the package.
func (e *env) packageNamed(name string) *types.Package {
	switch obj := e.lookup(name).(type) {
	case *types.PkgName:
		return obj.Imported()
	case *types.TypeName:
		return nil
	}
	var found []*types.Package
	for _, file := range e.Files {
		for _, spec := range file.Imports {
			if p := e.Info.PkgNameOf(spec); p != nil && p.Imported().Name() == name && !slices.Contains(found, p.Imported()) {
				found = append(found, p.Imported())
			}
		}
	}
	switch {
	case len(found) == 1:
		return found[0]
	case len(found) == 0 && name == e.Pkg.Name():
		return e.Pkg
	}
	return nil
}

// method refuses a promoted method, whose contract would reach the other types that share it.
func method(t types.Type, from *types.Package, name span) (*types.Func, *problem) {
	short := func(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }
	obj, index, _ := types.LookupFieldOrMethod(t, true, from, name.text)
	fn, ok := obj.(*types.Func)
	if !ok {
		return nil, problemAt(name, "spec names %s, which is not a method of %s", name.text, short(t))
	}
	iface, isInterface := t.Underlying().(*types.Interface)
	if len(index) > 1 || isInterface && !slices.Contains(slices.Collect(iface.ExplicitMethods()), fn) {
		return nil, problemAt(name, "%s is declared by %s: write the spec for that type", name.text, short(fn.Signature().Recv().Type()))
	}
	return fn.Origin(), nil
}

// bindSpec makes e the environment of a new contract for fn, in the names of h.
func (e *env) bindSpec(h *header, fn *types.Func) (p *problem) {
	sig := fn.Signature()
	c := &Contract{Func: fn}
	if e.bound == nil {
		e.bound = map[string]types.Object{}
	}
	for _, list := range []*types.TypeParamList{sig.RecvTypeParams(), sig.TypeParams()} {
		for t := range list.TypeParams() {
			// A stand-in, since entering the real name in a scope could change it.
			e.bound[t.Obj().Name()] = types.NewTypeName(token.NoPos, nil, t.Obj().Name(), t)
		}
	}
	what := "parameters"
	if sig.Recv() != nil {
		what = "parameters, counting the receiver"
	}
	seen := map[string]bool{}
	if c.Params, p = e.rename(Inputs(sig), h.call, what, seen); p != nil {
		return p
	}
	if c.Results, p = e.rename(slices.Collect(sig.Results().Variables()), h.results, "results", seen); p != nil {
		return p
	}
	e.bind(c)
	return nil
}

// rename returns copies of vars under the names that list gives as arguments, or under none.
func (e *env) rename(vars []*types.Var, list *ast.CallExpr, what string, seen map[string]bool) ([]*types.Var, *problem) {
	if list != nil && len(list.Args) != len(vars) {
		return nil, problemAt(span{"(", list.Lparen}, "wrong number of %s: the spec names %d, the function has %d", what, len(list.Args), len(vars))
	}
	renamed := make([]*types.Var, len(vars))
	for i, v := range vars {
		id := ast.NewIdent("_")
		if list != nil {
			if id, _ = list.Args[i].(*ast.Ident); id == nil {
				return nil, problemAt(list.Args[i], "malformed spec: %s", headerForm)
			}
		}
		if seen[id.Name] {
			return nil, problemAt(id, "spec uses the name %s twice", id.Name)
		}
		seen[id.Name] = id.Name != "_"
		renamed[i] = types.NewParam(token.NoPos, e.Pkg, id.Name, v.Type())
	}
	return renamed, nil
}

// isOperatorSpec tells "operator *(..." from a spec about a package or function called operator.
func isOperatorSpec(args span) bool {
	word, rest := args.word()
	return word.text == "operator" && !strings.HasPrefix(rest.text, ".") && !strings.HasPrefix(rest.text, "(")
}

// bindOperator makes e the environment of the spec "operator *(a, b int) (c)".
func (e *env) bindOperator(args span) (*Operator, *problem) {
	_, s := args.word()
	malformed := problemAt(s, "malformed spec: write //ai:spec operator *(a, b int) (c)")
	all := lex(s)
	n := len(all)
	if n < 10 || !hasTokens(all[1:5], token.LPAREN, token.IDENT, token.COMMA, token.IDENT) ||
		!hasTokens(all[n-4:], token.RPAREN, token.LPAREN, token.IDENT, token.RPAREN) {
		return nil, malformed
	}
	op, x, y, result := all[0], all[2], all[4], all[n-2]
	if op.tok.Precedence() <= token.LAND.Precedence() {
		return nil, problemAt(op, "%s is not an arithmetic or comparison operator", op.text)
	}
	if x.text == y.text || result.text == x.text || result.text == y.text {
		return nil, problemAt(s, "the operands and the result need three different names")
	}
	t, p := e.typeNamed(s.to(int(all[n-4].pos - s.pos)).from(int(all[5].pos - s.pos)))
	if p != nil {
		return nil, p
	}
	param := func(name string, t types.Type) *types.Var { return types.NewParam(token.NoPos, e.Pkg, name, t) }
	o := &Operator{Op: op.tok, Type: t, X: param(x.text, t), Y: param(y.text, t)}

	trial := *e
	trial.bound = map[string]types.Object{"x": param("x", t)}
	use := span{"x " + op.text + " x", op.pos}
	expr, _ := parseExpr(use)
	c, p := trial.check(use, expr)
	if p != nil {
		return nil, problemAt(op, "operator %s is not defined on %s", op.text, e.typeString(t))
	}
	o.Result = param(result.text, c.Info.TypeOf(expr))
	e.bind(&Contract{Params: []*types.Var{o.X, o.Y}, Results: []*types.Var{o.Result}})
	return o, nil
}

// typeNamed resolves T or pkg.T.
func (e *env) typeNamed(s span) (types.Type, *problem) {
	name, rest := s.word()
	obj := e.lookup(name.text)
	if pkg, ok := obj.(*types.PkgName); ok && strings.HasPrefix(rest.text, ".") {
		name, rest = rest.from(1).word()
		obj = pkg.Imported().Scope().Lookup(name.text)
	}
	if _, ok := obj.(*types.TypeName); !ok || rest.text != "" {
		return nil, problemAt(s, "%s is not the name of a type", s.text)
	}
	return obj.Type(), nil
}
