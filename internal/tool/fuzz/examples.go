package fuzz

// This file takes from a package's tests and examples the values that cannot be made up:
// the destination of a decoder, say, or a renderer with the package's extension in it.

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/program/construct"
)

type examples struct {
	arguments map[argument][]example
	objects   []example             // calls that configure an object with something of this package
	mentioned map[types.Object]bool // by the package's own code
}

// An argument is a parameter, by the full name of its function.
type argument struct {
	fn    string
	index int
}

// An example is an expression of a test, which needs nothing else of that test.
type example struct {
	code    string
	results []types.Type
	fn      *types.Func // if it is a call
}

const (
	maxExampleSize = 400
	maxArguments   = 12 // for one parameter
	maxObjects     = 32 // of one type
	maxOwnObjects  = 3
)

func findExamples(n *namer) *examples {
	ex := &examples{arguments: map[argument][]example{}, mentioned: map[types.Object]bool{}}
	for _, obj := range n.home.TypesInfo.Uses {
		ex.mentioned[obj] = true
	}
	for _, file := range n.testFiles(n.home.PkgPath) {
		s := newSpeller(n, file)
		for syntax := range ast.Preorder(file.File) {
			if call, ok := syntax.(*ast.CallExpr); ok {
				ex.addCall(s, call)
			}
		}
	}
	for arg, list := range ex.arguments {
		ex.arguments[arg] = shortest(list, maxArguments)
	}
	count := map[string]int{} // by type
	ex.objects = slices.DeleteFunc(shortest(ex.objects, len(ex.objects)), func(e example) bool {
		name := e.results[0].String()
		count[name]++
		isOwn := construct.Named(e.results[0]).Obj().Pkg() == n.home.Types // so its constructors are called anyway
		return count[name] > maxObjects || isOwn && count[name] > maxOwnObjects
	})
	return ex
}

func shortest(list []example, n int) []example {
	slices.SortFunc(list, func(a, b example) int {
		return cmp.Or(cmp.Compare(len(a.code), len(b.code)), cmp.Compare(a.code, b.code))
	})
	list = slices.CompactFunc(list, func(a, b example) bool { return a.code == b.code })
	return list[:min(n, len(list))]
}

func (ex *examples) addCall(s *speller, call *ast.CallExpr) {
	fn, _ := typeutil.Callee(s.info, call).(*types.Func)
	if fn == nil || fn.Pkg() == nil || !fn.Exported() || s.isStandard(fn.Pkg()) {
		return
	}
	configures := false
	for i, arg := range call.Args {
		if isData(s.info.TypeOf(arg)) && !types.IsInterface(fn.Signature().Params().At(min(i, fn.Signature().Params().Len()-1)).Type()) {
			continue
		}
		configures = true
		if e, ok := s.example(arg); ok && len(e.results) == 1 {
			at := argument{fn.Origin().FullName(), i}
			ex.arguments[at] = append(ex.arguments[at], e)
		}
	}
	if !configures || fn.Signature().Recv() != nil {
		return
	}
	if e, ok := s.example(call); ok && slices.Contains(s.importsOf(e.code), s.home.PkgPath) && s.hasMethods(e.results[0]) {
		e.fn = fn
		ex.objects = append(ex.objects, e)
	}
}

// isData reports whether t is a number, a string or bytes.
func isData(t types.Type) bool {
	if slice, ok := t.Underlying().(*types.Slice); ok {
		t = slice.Elem()
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Kind() != types.UntypedNil
}

func (src *source) hasMethods(t types.Type) bool {
	named := construct.Named(t)
	return named != nil && !src.isStandard(named.Obj().Pkg()) && src.ssa.MethodSets.MethodSet(t).Len() > 0
}

// A speller writes the expressions of a test file so that they stand alone.
type speller struct {
	*namer
	info   *types.Info
	values map[types.Object]ast.Expr // of the variables that are set once and never changed; nil for the others
	failed bool
}

func newSpeller(n *namer, file testFile) *speller {
	s := &speller{namer: n, info: file.pkg.TypesInfo, values: map[types.Object]ast.Expr{}}
	assign := func(left ast.Expr, i int, right []ast.Expr, count int) {
		id, isName := left.(*ast.Ident)
		if isName && s.info.Defs[id] != nil && len(right) == count {
			s.values[s.info.Defs[id]] = right[i]
			return
		}
		for part := range ast.Preorder(left) {
			if id, ok := part.(*ast.Ident); ok {
				delete(s.values, s.info.Uses[id])
			}
		}
	}
	for syntax := range ast.Preorder(file.File) {
		switch syntax := syntax.(type) {
		case *ast.AssignStmt:
			for i, left := range syntax.Lhs {
				assign(left, i, syntax.Rhs, len(syntax.Lhs))
			}
		case *ast.ValueSpec:
			for i, name := range syntax.Names {
				assign(name, i, syntax.Values, len(syntax.Names))
			}
		}
	}
	return s
}

// example checks the new text against the packages as importers see them, which gives it their types.
func (s *speller) example(e ast.Expr) (example, bool) {
	s.failed = false
	code := s.spell(e, 0)
	if s.failed || len(code) > maxExampleSize {
		return example{}, false
	}
	tv, err := types.Eval(s.fset, s.scope, token.NoPos, code)
	if err != nil || tv.IsVoid() {
		return example{}, false
	}
	if tuple, ok := tv.Type.(*types.Tuple); ok {
		return example{code: code, results: resultTypes(types.NewSignatureType(nil, nil, nil, nil, tuple, false))}, true
	}
	return example{code: code, results: []types.Type{tv.Type}}, true
}

func (s *speller) spell(e ast.Expr, depth int) string {
	const maxDepth = 12
	if s.failed = s.failed || depth > maxDepth; s.failed {
		return ""
	}
	part := func(e ast.Expr) string { return s.spell(e, depth+1) }
	list := func(exprs []ast.Expr) (parts []string) {
		for _, e := range exprs {
			parts = append(parts, part(e))
		}
		return parts
	}
	tv := s.info.Types[e]
	if tv.IsType() {
		return s.typ(tv.Type)
	}
	if obj := s.named(e); obj != nil && s.mayUse(obj) {
		return s.object(obj)
	}
	if tv.Value != nil {
		return s.constant(tv)
	}
	switch e := e.(type) {
	case *ast.Ident:
		if value := s.values[s.info.Uses[e]]; value != nil {
			return part(value)
		}
	case *ast.ParenExpr:
		return "(" + part(e.X) + ")"
	case *ast.SelectorExpr:
		return part(e.X) + "." + e.Sel.Name
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return s.address(e.X, depth)
		}
	case *ast.CallExpr:
		if e.Ellipsis.IsValid() {
			return part(e.Fun) + "(" + commas(list(e.Args)) + "...)"
		}
		return part(e.Fun) + "(" + commas(list(e.Args)) + ")"
	case *ast.CompositeLit:
		if pointer, ok := tv.Type.(*types.Pointer); ok { // an element whose &T is left out
			return "&" + s.typ(pointer.Elem()) + "{" + commas(list(e.Elts)) + "}"
		}
		return s.typ(tv.Type) + "{" + commas(list(e.Elts)) + "}"
	case *ast.KeyValueExpr:
		if field, ok := s.named(e.Key).(*types.Var); ok && field.IsField() {
			return field.Name() + ": " + part(e.Value)
		}
		return part(e.Key) + ": " + part(e.Value)
	}
	s.failed = true
	return ""
}

// address spells &e. A variable is taken to be a destination, whose value does not matter, unless a literal sets it.
func (s *speller) address(e ast.Expr, depth int) string {
	value := e
	if id, ok := e.(*ast.Ident); ok {
		value = s.values[s.info.Uses[id]]
	}
	if literal, ok := value.(*ast.CompositeLit); ok && len(literal.Elts) > 0 {
		return "&" + s.spell(literal, depth+1)
	}
	t := s.info.TypeOf(e)
	if named := construct.Named(t); named != nil && !s.inTest(named.Obj().Pos()) && value != nil {
		if _, isLiteral := value.(*ast.CompositeLit); !isLiteral { // a constructor's result
			s.failed = true
		}
	}
	return "new(" + s.typ(t) + ")"
}

// named returns what a name or a qualified name stands for, or nil.
func (s *speller) named(e ast.Expr) types.Object {
	switch e := e.(type) {
	case *ast.Ident:
		return s.info.Uses[e]
	case *ast.SelectorExpr:
		if s.info.Selections[e] == nil {
			return s.info.Uses[e.Sel]
		}
	}
	return nil
}

// mayUse keeps a test's own tools, such as its assertions, out of the build.
func (s *speller) mayUse(obj types.Object) bool {
	if !s.canName(obj) {
		return false
	}
	if obj.Pkg() == nil {
		return true
	}
	pkg := s.plain[obj.Pkg().Path()]
	return isStandard(pkg) || sameModule(pkg, s.home) || s.home.Imports[pkg.PkgPath] != nil
}

func (s *speller) typ(t types.Type) string {
	name := s.spellType(s.nameable(t, true, 0))
	s.failed = s.failed || name == ""
	return name
}

func (s *speller) constant(tv types.TypeAndValue) string {
	text := tv.Value.ExactString()
	if tv.Value.Kind() == constant.Float {
		f, _ := constant.Float64Val(tv.Value)
		text = strconv.FormatFloat(f, 'e', -1, 64)
	}
	switch name := types.Default(tv.Type).String(); {
	case name == "int" || name == "string" || name == "bool":
		return text
	case strings.HasPrefix(name, "complex"):
		s.failed = true
	}
	return s.typ(types.Default(tv.Type)) + "(" + text + ")"
}
