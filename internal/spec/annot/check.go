package annot

// This file type-checks conditions.
//
// A condition's names come from several places: a real scope, a signature whose
// results have no names, the header of a spec. So each condition is checked in a
// scratch package that holds just the objects it names. That package has the real
// one's path, which gives access to unexported fields, and nothing shared is changed.

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/exp/typeparams"
)

// An env is the place where a condition stands.
type env struct {
	*Config
	scope *types.Scope
	pos   token.Pos               // later declarations in scope are invisible
	bound map[string]types.Object // looked up before scope

	self     *types.Var // in a type's invariant, where its fields come between bound and scope
	contract *Contract  // nil in a function's body
	post     bool       // results and old may be used
	captures bool       // so may the local variables of enclosing functions

	tryingFix bool // the text is the result of a fix, whose own problems need none
}

func (e *env) lookup(name string) types.Object {
	if obj, ok := e.bound[name]; ok {
		return obj
	}
	if field := e.field(name); field != nil {
		return field
	}
	_, obj := e.scope.LookupParent(name, e.pos)
	return obj
}

// cond parses and checks a condition.
func (e *env) cond(s span) (*Cond, *problem) {
	expr, p := parseCondition(s)
	if p != nil {
		return nil, p
	}
	c, p := e.check(s, expr)
	if p != nil {
		return nil, p
	}
	return c, e.checkBoolean(c, expr)
}

func (e *env) checkBoolean(c *Cond, expr ast.Expr) *problem {
	if t := c.Info.TypeOf(expr); !AllAre(t, types.IsBoolean) {
		return problemAt(expr, "condition %s is not boolean: its type is %s", c.Source(expr), e.typeString(t))
	}
	return nil
}

// check checks an expression of any type, parsed from s.
func (e *env) check(s span, expr ast.Expr) (*Cond, *problem) {
	if p := checkSyntax(s, expr); p != nil {
		return nil, p
	}
	c := &Cond{Expr: expr, Text: s.of(expr).text, intrinsics: e.findIntrinsics(expr), Info: &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
		Instances:  map[*ast.Ident]types.Instance{},
	}}
	if err, ok := errors.AsType[types.Error](e.typeCheck(c)); ok {
		return nil, e.explain(s, err)
	}
	if p := e.checkUses(c, expr, false); p != nil {
		return nil, p
	}
	if p := e.checkEffects(s, c); p != nil {
		return nil, p
	}
	c.Tree = lowerer{e, c.Info, c}.expr(expr)
	return c, nil
}

// findIntrinsics returns the calls of old, even, odd and nat, and the for-alls.
func (e *env) findIntrinsics(expr ast.Expr) map[*ast.CallExpr]string {
	found := map[*ast.CallExpr]string{}
	for n := range ast.Preorder(expr) {
		call, ok := n.(*ast.CallExpr)
		if !ok {
			continue
		}
		id, ok := call.Fun.(*ast.Ident)
		if !ok || !slices.Contains([]string{"old", "even", "odd", "nat", "for"}, id.Name) {
			continue
		}
		if id.Name == "old" && e.post || !callable(e.lookup(id.Name)) {
			found[call] = id.Name
		}
	}
	return found
}

func callable(obj types.Object) bool {
	if obj == nil {
		return false
	}
	_, isType := obj.(*types.TypeName)
	_, isFunc := obj.Type().Underlying().(*types.Signature)
	return isType || isFunc
}

// intrinsicMark keeps an intrinsic apart from a variable of the same name.
const intrinsicMark = "ǁ"

// intrinsic returns func[T any](T) T for old, and otherwise func[T any](T) bool.
func intrinsic(pkg *types.Package, name string) *types.Func {
	// Were T in pkg, the checker would insist that the type parameters in its arguments are too.
	t := types.NewTypeParam(types.NewTypeName(token.NoPos, nil, "T", nil), types.Universe.Lookup("any").Type())
	var result types.Type = types.Typ[types.Bool]
	if name == "old" {
		result = t
	}
	one := func(t types.Type) *types.Tuple { return types.NewTuple(types.NewParam(token.NoPos, pkg, "", t)) }
	return types.NewFunc(token.NoPos, pkg, name+intrinsicMark, types.NewSignatureType(nil, nil, []*types.TypeParam{t}, one(t), one(result), false))
}

// typeCheck fills in c.Info. It checks a declaration, because types.CheckExpr knows only 64-bit sizes.
func (e *env) typeCheck(c *Cond) error {
	scratch := types.NewPackage(e.Pkg.Path(), e.Pkg.Name())
	objects := map[*ast.Ident]types.Object{}
	for _, id := range freeNames(c.Expr) {
		objects[id] = e.lookup(id.Name)
	}
	fields := e.standInForFields(c.Expr, objects)
	for call, name := range c.intrinsics {
		objects[call.Fun.(*ast.Ident)] = intrinsic(scratch, name)
	}
	for id, obj := range objects {
		if name, ok := obj.(*types.PkgName); ok {
			obj = types.NewPkgName(name.Pos(), scratch, name.Name(), name.Imported())
		}
		if obj != nil && obj.Parent() != types.Universe {
			scratch.Scope().Insert(obj)
			defer func(written string) { id.Name = written }(id.Name)
			id.Name = obj.Name()
		}
	}
	decl := &ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{
		&ast.ValueSpec{Names: []*ast.Ident{ast.NewIdent("_")}, Values: []ast.Expr{c.Expr}},
	}}
	file := &ast.File{Name: ast.NewIdent(scratch.Name()), Decls: []ast.Decl{decl}}
	var first error
	config := &types.Config{Sizes: e.Sizes, Error: func(err error) {
		if first == nil && !strings.Contains(err.Error(), "declared and not used") { // a for-all need not use its variables
			first = err
		}
	}}
	_ = types.NewChecker(config, e.Fset, scratch, c.Info).Files([]*ast.File{file}) // config.Error gets them all
	for id, obj := range c.Info.Uses {
		if field := fields[obj]; field != nil {
			c.Info.Uses[id] = field
		}
	}
	return first
}

// standInForFields replaces each field among objects by a variable, since entering the
// field in a scope would change it. It returns the field that each variable stands for.
// A field does not hide a function, so that "len <= len(buf)" works for a field called len.
func (e *env) standInForFields(expr ast.Expr, objects map[*ast.Ident]types.Object) map[types.Object]*types.Var {
	if e.self == nil {
		return nil
	}
	hidden := map[string]bool{}
	for n := range ast.Preorder(expr) {
		if call, ok := n.(*ast.CallExpr); ok {
			if id, ok := call.Fun.(*ast.Ident); ok && e.field(id.Name) != nil && !callable(objects[id]) {
				_, objects[id] = e.scope.LookupParent(id.Name, e.pos)
				hidden[id.Name] = true
			}
		}
	}
	fields := map[types.Object]*types.Var{}
	for id, obj := range objects {
		if field, ok := obj.(*types.Var); ok && field.IsField() {
			name := field.Name()
			if hidden[name] {
				name += intrinsicMark
			}
			objects[id] = types.NewParam(token.NoPos, e.Pkg, name, field.Type())
			fields[objects[id]] = field
		}
	}
	return fields
}

// freeNames returns the identifiers of expr that may refer to a scope.
func freeNames(expr ast.Expr) (names []*ast.Ident) {
	ast.PreorderStack(expr, nil, func(n ast.Node, stack []ast.Node) bool {
		id, ok := n.(*ast.Ident)
		if ok && len(stack) > 0 {
			sel, inSelector := stack[len(stack)-1].(*ast.SelectorExpr)
			ok = !inSelector || sel.Sel != id
		}
		if ok {
			names = append(names, id)
		}
		return true
	})
	return names
}

// explain turns the type checker's error into a problem.
func (e *env) explain(s span, err types.Error) *problem {
	at := s
	if s.pos <= err.Pos && err.Pos <= s.End() {
		at = s.from(int(err.Pos - s.pos))
	}
	message, _, _ := strings.Cut(strings.ReplaceAll(err.Msg, intrinsicMark, ""), "\n")
	name, _ := at.word()
	if message != "undefined: "+name.text {
		return problemAt(at, "type error in annotation: %s", message)
	}
	p := problemAt(name, "type error in annotation: %s", message)
	if e.self != nil {
		if method, _, _ := types.LookupFieldOrMethod(e.self.Type(), true, e.Pkg, name.text); method != nil {
			p.Message += " (a method needs its receiver: write self." + name.text + ")"
			return p.replacing(name, "self."+name.text)
		}
	}
	if e.contract != nil && strings.HasPrefix(name.text, "result") {
		var names []string
		for _, v := range e.contract.Results {
			names = append(names, v.Name())
		}
		switch len(names) {
		case 0:
			p.Message += " (the function has no result)"
		case 1:
			if p.Message += " (the result is called " + names[0] + ")"; name.text == "result" || name.text == "result0" {
				p.replacing(name, names[0])
			}
		default:
			p.Message += " (the results are called " + strings.Join(names, ", ") + ")"
		}
		return p
	}
	return p.suggestingName(name, e.visibleNames())
}

func (e *env) visibleNames() []string {
	names := slices.Sorted(maps.Keys(e.bound))
	if e.self != nil {
		if s, ok := e.self.Type().Underlying().(*types.Struct); ok {
			for field := range s.Fields() {
				names = append(names, field.Name())
			}
		}
	}
	for s := e.scope; s != nil; s = s.Parent() {
		// The cap keeps many bad lines in a huge scope from taking quadratic time.
		if s.Len() <= 1000 {
			names = append(names, s.Names()...)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return e.lookup(name) == nil })
}

// checkUses checks that results, locals and intrinsics are used only where they have a meaning.
func (e *env) checkUses(c *Cond, expr ast.Expr, inOld bool) (p *problem) {
	ast.Inspect(expr, func(n ast.Node) bool {
		if p != nil {
			return false
		}
		switch n := n.(type) {
		case *ast.Ident:
			v, ok := c.Info.Uses[n].(*types.Var)
			switch {
			case !ok || e.contract == nil:
			case !c.Declares(v):
				p = e.checkContractVar(n, v, inOld)
			case inOld:
				p = problemAt(n, "old cannot use the loop's variable %s, which has no value on entry", n.Name)
			}
		case *ast.CallExpr:
			switch name := c.Intrinsic(n); {
			case name == "":
			case name == "for":
				p = e.checkForAll(c, n)
			case len(n.Args) != 1:
				p = problemAt(n, "%s takes one argument", name)
			case name != "old":
				if t := c.Info.TypeOf(n.Args[0]); !AllAre(t, types.IsInteger) {
					p = problemAt(n.Args[0], "%s needs an integer, not %s", name, e.typeString(t))
				}
			case !e.post:
				p = problemAt(n.Fun, "old can be used only in a postcondition")
			case inOld:
				p = problemAt(n.Fun, "old cannot be used inside old")
			default:
				p = e.checkUses(c, n.Args[0], true)
				return false
			}
		}
		return true
	})
	return p
}

func (e *env) checkForAll(c *Cond, call *ast.CallExpr) *problem {
	loop, body := forAllParts(call)
	if key, _ := rangeTypes(c.Info.TypeOf(loop.X)); key == nil {
		return problemAt(loop.X, "a condition can range only over a slice, array, string, map or integer, not %s", e.typeString(c.Info.TypeOf(loop.X)))
	}
	return e.checkBoolean(c, body)
}

func (e *env) checkContractVar(id *ast.Ident, v *types.Var, inOld bool) *problem {
	switch isResult := slices.Contains(e.contract.Results, v); {
	case isResult && !e.post:
		return problemAt(id, "a precondition cannot use the result %s: write a condition on results after ensures", id.Name)
	case isResult && inOld:
		return problemAt(id, "old cannot use the result %s, which has no value on entry", id.Name)
	case !isResult && !e.captures && isLocal(v) && !slices.Contains(e.contract.Params, v):
		return problemAt(id, "a contract cannot use the local variable %s", id.Name)
	}
	return nil
}

func (e *env) checkEffects(s span, c *Cond) *problem {
	if e.Effect == nil {
		return nil
	}
	for n := range ast.Preorder(c.Expr) {
		if call, ok := n.(*ast.CallExpr); ok && c.Intrinsic(call) == "" {
			if effect := e.Effect(c.Info, call); effect != "" {
				return problemAt(call, "a condition must have no side effect: %s %s", s.of(call.Fun).text, effect)
			}
		}
	}
	return nil
}

func isLocal(v *types.Var) bool { return !v.IsField() && v.Parent() != v.Pkg().Scope() }

// AllAre reports whether every type that t can stand for is a basic type with the property.
func AllAre(t types.Type, property types.BasicInfo) bool {
	terms, err := typeparams.NormalTerms(t)
	return err == nil && len(terms) > 0 && !slices.ContainsFunc(terms, func(term *types.Term) bool {
		b, ok := term.Type().Underlying().(*types.Basic)
		return !ok || b.Info()&property == 0
	})
}

func (e *env) typeString(t types.Type) string { return types.TypeString(t, types.RelativeTo(e.Pkg)) }
