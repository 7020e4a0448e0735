package infer

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

// A scope knows what the names in one function mean. It goes by their spelling,
// so shadowing can mislead it, but that costs no more than a guess that fails.
type scope struct {
	pkg *driver.Package
	pos token.Pos // where only the signature's names have been declared

	locals  map[string]bool       // what a precondition cannot name
	results map[string]types.Type // by the name that a postcondition uses
	last    string                // the name of the last result

	// definitions holds the x := value of each variable that is assigned nowhere else.
	definitions map[string]ast.Expr

	elements map[string]string // the slice or map that each variable holds an element of
	atoms    num.Atoms[string]
}

func newScope(pkg *driver.Package, decl *ast.FuncDecl) *scope {
	s := &scope{
		pkg: pkg, pos: decl.Body.Lbrace + 1,
		locals: make(map[string]bool), results: make(map[string]types.Type), definitions: make(map[string]ast.Expr),
		elements: make(map[string]string),
	}
	results := pkg.TypesInfo.Defs[decl.Name].(*types.Func).Signature().Results()
	for i := range results.Len() {
		switch s.last = results.At(i).Name(); {
		case s.last != "" && s.last != "_":
		case results.Len() == 1:
			s.last = "result"
		default:
			s.last = fmt.Sprint("result", i)
		}
		s.results[s.last], s.locals[s.last] = results.At(i).Type(), true
	}

	writes := make(map[string]int)
	for node := range ast.Preorder(decl.Body) {
		switch node := node.(type) {
		case *ast.Ident:
			if pkg.TypesInfo.Defs[node] != nil {
				s.locals[node.Name] = true
			}
		case *ast.IncDecStmt:
			writes[types.ExprString(node.X)]++
		case *ast.AssignStmt:
			for i, left := range node.Lhs {
				name := types.ExprString(left)
				if writes[name]++; node.Tok == token.DEFINE && len(node.Lhs) == len(node.Rhs) {
					s.definitions[name] = node.Rhs[i]
				}
			}
		}
	}
	// A definition that names no local variable cannot lead back to itself.
	maps.DeleteFunc(s.definitions, func(name string, value ast.Expr) bool {
		return writes[name] > 1 || s.namesLocal(types.ExprString(value))
	})
	s.noteElements(decl.Body)
	return s
}

// names returns the identifiers that an expression or a for-all takes from outside, and the fields that it selects.
func names(expr string) (free, fields []string) {
	if body, loop := splitForAll(expr); loop != "" {
		variable, container, _ := strings.Cut(strings.TrimPrefix(loop, "for _, "), " := range ")
		free, fields = names("(" + body + ") == " + container)
		return slices.DeleteFunc(free, func(name string) bool { return name == variable }), fields
	}
	parsed, err := parser.ParseExpr(expr)
	if err != nil {
		return nil, nil
	}
	selected := make(map[*ast.Ident]bool)
	for node := range ast.Preorder(parsed) {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			selected[node.Sel], fields = true, append(fields, node.Sel.Name)
		case *ast.Ident:
			if !selected[node] {
				free = append(free, node.Name)
			}
		}
	}
	return free, fields
}

// isLocal reports whether a precondition has no way to speak of t.
func (s *scope) isLocal(t term) bool { return s.namesLocal(s.quantify(t.expr)) }

func (s *scope) namesLocal(expr string) bool {
	free, _ := names(expr)
	return slices.ContainsFunc(free, func(name string) bool { return s.locals[name] })
}

// namesParameter reports whether a caller's arguments have a say in a condition.
func (s *scope) namesParameter(cond string) bool {
	free, _ := names(cond)
	return slices.ContainsFunc(free, s.isParameter)
}

func (s *scope) isParameter(name string) bool {
	return s.pkg.Types.Scope().Innermost(s.pos).Lookup(name) != nil
}

func (s *scope) isResult(t term) bool {
	free, _ := names(t.expr)
	return slices.ContainsFunc(free, func(name string) bool { return s.results[name] != nil })
}

// isHidden reports whether a term means nothing to most callers: an unexported field, a capacity or an old value.
func isHidden(t term) bool {
	free, fields := names(t.expr)
	return slices.Contains(free, "cap") || slices.Contains(free, "old") ||
		slices.ContainsFunc(fields, func(name string) bool { return !token.IsExported(name) })
}

// successGuard returns the condition that a final error or bool result meets when all went well, if there is one.
func (s *scope) successGuard() string {
	switch s.results[s.last] {
	case types.Universe.Lookup("error").Type():
		return s.last + " == nil"
	case types.Typ[types.Bool]:
		return s.last
	}
	return ""
}

func (s *scope) eval(expr string) types.TypeAndValue {
	if t := s.results[expr]; t != nil {
		return types.TypeAndValue{Type: t}
	}
	value, _ := types.Eval(s.pkg.Fset, s.pkg.Types, s.pos, expr) // on an error, nothing is known
	return value
}

func (s *scope) constant(e ast.Expr) (int64, bool) {
	value := s.eval(types.ExprString(e)).Value
	if value == nil || value.Kind() != constant.Int {
		return 0, false
	}
	return constant.Int64Val(value)
}
