package instrument

// This file tests assertions and loop invariants.

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// testPoints tests the points whose Parent or Loop is host.
func (f *file) testPoints(host ast.Node, points []*annot.Point, stack []ast.Node) {
	var owner *types.Func
	if decl, ok := stack[1].(*ast.FuncDecl); ok {
		owner, _ = f.TypesInfo.Defs[decl.Name].(*types.Func)
	}
	var tests []string
	for _, p := range points {
		how := f.policy(p.Status, f.proved[p.Line])
		if how.kind == "" {
			continue
		}
		claim := place{file: f, pos: p.Pos, local: true, err: new(error)}.claim(p.Post)
		claim.cyclic = f.isCyclic(owner, clause{lines: []*annot.Line{p.Line}})
		test := when(f.due(how), claim.test(f.newTest(how.kind, "annotations", p.Pos, p.Pos, p.Text), how.kind))
		if tests = append(tests, test); p.Loop == nil {
			f.insert(assertionPos(p), "; _ = "+test+"; ")
		}
	}
	if tests == nil {
		return
	}
	all := strings.Join(tests, " && ")
	switch host := host.(type) {
	case *ast.LabeledStmt:
		f.relabel(host)
	case *ast.RangeStmt:
		f.insert(host.Body.Lbrace+1, "_ = "+all+"; ")
	case *ast.ForStmt:
		if host.Cond == nil {
			f.insert(host.Body.Lbrace+1, "_ = "+all+"; ")
		} else {
			// The comparison makes an untyped bool, which suits a condition of any boolean type.
			f.wrap(host.Cond.Pos(), host.Cond.End(), "("+all+") == "+support+".True && (", ")")
		}
	}
	f.keepTerminating(stack)
}

// assertionPos is the comment's own place, unless that would part a label from its statement.
func assertionPos(p *annot.Point) token.Pos {
	var list []ast.Stmt
	switch parent := p.Parent.(type) {
	case *ast.BlockStmt:
		list = parent.List
	case *ast.CaseClause:
		list = parent.Body
	case *ast.CommClause:
		list = parent.Body
	}
	if p.Index < len(list) {
		return min(p.Pos, list[p.Index].Pos())
	}
	return p.Pos
}

// relabel gives a statement a new label for break and continue, since tests now follow the one that goto uses.
func (f *file) relabel(s *ast.LabeledStmt) {
	name := ""
	for n := range ast.Preorder(s.Stmt) {
		if b, ok := n.(*ast.BranchStmt); ok && b.Tok != token.GOTO && f.TypesInfo.Uses[b.Label] == f.TypesInfo.Defs[s.Label] {
			if name == "" {
				name = f.fresh()
				f.insert(s.Stmt.Pos(), name+": ")
			}
			f.replace(b.Label.Pos(), b.Label.End(), name)
		}
	}
}

// keepTerminating ends the innermost function with a loop, if it has results. Control never
// got to its end, but with a test after its last statement the compiler may not see that.
func (f *file) keepTerminating(stack []ast.Node) {
	for i := len(stack) - 1; i >= 0; i-- {
		if typ, body := partsOf(stack[i]); typ != nil {
			if typ.Results.NumFields() > 0 {
				f.atEnd[body] = "; for {} "
			}
			return
		}
	}
}

// partsOf returns nil if n is not a function.
func partsOf(n ast.Node) (*ast.FuncType, *ast.BlockStmt) {
	switch n := n.(type) {
	case *ast.FuncDecl:
		return n.Type, n.Body
	case *ast.FuncLit:
		return n.Type, n.Body
	}
	return nil, nil
}
