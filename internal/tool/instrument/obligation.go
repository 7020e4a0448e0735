package instrument

// This file tests the invariants of types at the places where the analysis says that they must hold.

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// An obligation is one line of an invariant, to be tested at one place.
type obligation struct {
	*verdict.Obligation
	policy
	invariant *invariant
	line      int
}

// listObligations groups the file's obligations by the node that they are due at.
func (f *file) listObligations() {
	for _, site := range f.Verdicts.Sites {
		if site.Invariant == nil {
			continue
		}
		inv := f.invariantOf(site.Invariant)
		for _, o := range site.Obligations {
			how := f.policy(site.Line.Status, !o.Status.Open())
			if how.kind == "" || o.Pos < f.syntax.FileStart || f.syntax.FileEnd <= o.Pos {
				continue
			}
			line := slices.IndexFunc(inv.Lines, func(l *annot.Line) bool { return l.Text == site.Line.Text })
			due := obligation{o, how, inv, line}
			switch host := f.hostOf(o.Pos); {
			case o.Cause != "":
				f.skip(due, errors.New(o.Cause))
			case !inv.testable:
				f.skip(due, errors.New("its type is in the module cache"))
			case host == nil || f.cgo:
				f.skip(due, errNoPlace)
			default:
				f.obligations[host] = append(f.obligations[host], due)
			}
		}
	}
}

var (
	errNoPlace = errors.New("no test can go there")
	errNoName  = errors.New("the value has no name there")
)

func (f *file) skip(o obligation, why error) {
	if o.kind == Check {
		f.note(o.Pos, "%s of %s is not tested: %v", o.invariant.Lines[o.line].Text, o.invariant.Type.Name(), why)
	} else {
		f.leftOut++
	}
}

// hostOf returns the operation at pos, the function that ends there, or nil.
func (f *file) hostOf(pos token.Pos) ast.Node {
	path, _ := astutil.PathEnclosingInterval(f.syntax, pos, pos+1)
	for i, n := range path {
		switch n := n.(type) {
		case *ast.CallExpr:
			if n.Lparen == pos {
				return n
			}
		case *ast.CompositeLit:
			if _, addressed := path[i+1].(*ast.UnaryExpr); addressed && n.Lbrace == pos {
				return nil
			}
			return n
		case *ast.ReturnStmt, *ast.AssignStmt, *ast.IncDecStmt, *ast.SendStmt, *ast.ValueSpec:
			return n
		case *ast.BlockStmt:
			if _, body := partsOf(path[i+1]); body == n && n.Rbrace == pos {
				return n
			}
			return nil
		case ast.Stmt:
			return nil
		}
	}
	return nil
}

func (f *file) testObligations(host ast.Node, stack []ast.Node) {
	var named, unnamed []obligation
	for _, o := range f.obligations[host] {
		switch {
		case o.kind != Check && !f.auditable:
			f.leftOut++
		case isDueAtExit(o): // see testAtExit
		case o.Value != "":
			named = append(named, o)
		case len(f.bareResults(host, o)) > 0:
			named = append(named, f.bareResults(host, o)...)
		default:
			unnamed = append(unnamed, o)
		}
	}
	if named != nil {
		f.testNamed(host, stack, named)
	}
	for _, o := range unnamed {
		if err := f.testOperands(host, o); err != nil {
			f.skip(o, err)
		}
	}
}

// bareResults returns a copy of o for each named result of its type, if host is a return with no operands.
func (f *file) bareResults(host ast.Node, o obligation) (list []obligation) {
	typ, _ := partsOf(o.Func.Syntax)
	if ret, ok := host.(*ast.ReturnStmt); !ok || ret.Results != nil || typ == nil || typ.Results == nil {
		return nil
	}
	for _, field := range typ.Results.List {
		for _, id := range field.Names {
			if id.Name != "_" && f.holdsValue(f.TypesInfo.TypeOf(field.Type), o.invariant.Type) {
				place := *o.Obligation
				place.Value, o.Obligation = id.Name, &place
				list = append(list, o)
			}
		}
	}
	return list
}

// isDueAtExit reports whether o cannot be tested at one return: a deferred call may still mend the value, or
// o stands at the closing brace for returns that have no position, as after a loop over a function.
func isDueAtExit(o obligation) (due bool) {
	fn := o.Func.Syntax
	if !o.Return || fn == nil {
		return false
	}
	ast.Inspect(fn, func(n ast.Node) bool {
		switch n.(type) {
		case *ast.DeferStmt:
			due = true
		case *ast.ReturnStmt:
			due = due || o.Pos == fn.End()-1
		case *ast.FuncLit:
			return n == fn
		}
		return true
	})
	return due
}

// testAtExit tests parameters and results on every way out of the function.
func (fn *function) testAtExit(info *verdict.Func) {
	var due []obligation
	for n := range ast.Preorder(info.Syntax) {
		for _, o := range fn.obligations[n] {
			if o.Func == info && (o.kind == Check || fn.auditable) && isDueAtExit(o) {
				due = append(due, o)
			}
		}
	}
	for i, o := range due {
		if slices.ContainsFunc(due[:i], func(p obligation) bool {
			return p.invariant == o.invariant && p.line == o.line && p.Value == o.Value && p.kind == o.kind
		}) {
			continue
		}
		var tests []string
		if root, _, _ := strings.Cut(o.Value, "."); o.Value != "" && fn.lookup(root, o.Pos) == fn.lookup(root, fn.body.Lbrace) {
			tests = fn.testsOfNamed(o)
		} else {
			for j, name := range fn.resultNames() {
				tests = append(tests, fn.testsOf(o, name, fn.sig.Results().At(j).Type())...)
			}
		}
		if fn.exit = append(fn.exit, tests...); tests == nil {
			fn.skip(o, errNoName)
		}
	}
}

// testsOf returns a statement for each value of o's type that the variable x is, points to or has as a field.
func (f *file) testsOf(o obligation, x string, t types.Type) (tests []string) {
	switch {
	case isNamed(t, o.invariant.Type):
		return f.testOf(o, "&"+x)
	case isNamed(deref(t), o.invariant.Type) && types.Unalias(t) == t.Underlying():
		return f.testOf(o, x)
	case isStruct(t):
		for _, field := range f.fieldsOf(t) {
			if deref(field.Type()) == field.Type() {
				tests = append(tests, f.testsOf(o, x+"."+field.Name(), field.Type())...)
			}
		}
	}
	return tests
}

func (f *file) testsOfNamed(o obligation) []string {
	value, err := types.Eval(f.Fset, f.Pkg, o.Pos, o.Value)
	if err != nil {
		return nil
	}
	return f.testsOf(o, o.Value, value.Type)
}

func isNamed(t types.Type, name *types.TypeName) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj() == name
}

// holdsValue reports whether testsOf has anything to test in a variable of type t.
func (f *file) holdsValue(t types.Type, name *types.TypeName) bool {
	if isNamed(deref(t), name) {
		return true
	}
	return isStruct(t) && slices.ContainsFunc(f.fieldsOf(t), func(field *types.Var) bool {
		return deref(field.Type()) == field.Type() && f.holdsValue(field.Type(), name)
	})
}

// testOf returns the statement that tests what pointer points to, or nil.
func (f *file) testOf(o obligation, pointer string) []string {
	tester, line := o.invariant.testerName(o.line), o.invariant.Lines[o.line]
	if pkg := o.invariant.Type.Pkg(); pkg != f.Pkg {
		name, err := f.importName(pkg)
		if err != nil {
			return nil
		}
		tester = name + "." + tester
	}
	test, at := f.newTest(o.kind, "invariants of types", o.Pos, line.Pos, line.Text), f.Fset.Position(o.Pos)
	f.tests[len(f.tests)-1].mark = fmt.Sprintf(" (at %s:%d)", filepath.Base(at.Filename), at.Line)
	code := fmt.Sprintf("%s(&%s, %s)", tester, test, pointer)
	if o.kind != Check {
		code = fmt.Sprintf("(%s.Reach() && %s)", test, code)
	}
	return []string{"_ = " + when(f.due(o.policy), code)}
}
