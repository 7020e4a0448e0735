package aiflow

// This file finds what is known at each statement of a function that is to be explained.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/probe"
	"github.com/go-aivet/aivet/internal/unit"
)

// addLineFacts analyses the package again, since the variables that it follows for them would clutter the clauses.
func addLineFacts(pass *analysis.Pass, src unit.Source) {
	funcs, name := src.Verdicts.Funcs, src.Options.Explain
	src.Verdicts = verdict.NewPackage(sites.Find(src.Files, src.Info, src.Sizes))
	setOptions(src.Verdicts, src.Options, src.Annots)
	src.Lines = linePoints(pass, src.Verdicts, name)
	points := slices.Concat(src.Annots.Points, src.Lines)
	slices.SortStableFunc(points, func(a, b *annot.Point) int { return a.Index - b.Index })
	src.SSA = probe.Build(pass.Fset, pass.Pkg, pass.Files, pass.TypesInfo, points)
	decide(&src)
	for i, fn := range funcs {
		if fn.Name == name {
			fn.Contexts = src.Verdicts.Funcs[i].Contexts
		}
	}
}

// linePoints returns a point with no condition before each statement of the named function.
func linePoints(pass *analysis.Pass, pkg *verdict.Package, name string) (points []*annot.Point) {
	for _, fn := range pkg.Funcs {
		if fn.Name != name || fn.Syntax == nil {
			continue
		}
		ast.Inspect(fn.Syntax, func(n ast.Node) bool {
			var list []ast.Stmt
			switch n := n.(type) {
			case *ast.FuncLit:
				return n == fn.Syntax
			case *ast.RangeStmt: // a probe in the body of a loop over a function would capture its variables
				_, overFunc := gotypes.Core(pass.TypesInfo.TypeOf(n.X)).(*types.Signature)
				return !overFunc
			case *ast.BlockStmt:
				list = n.List
			case *ast.CaseClause:
				list = n.Body
			case *ast.CommClause:
				list = n.Body
			}
			for i, stmt := range list {
				switch stmt.(type) {
				case *ast.CaseClause, *ast.CommClause:
				default:
					line := &annot.Line{Pos: stmt.Pos(), End: stmt.Pos() + 1}
					points = append(points, &annot.Point{Line: line, Parent: n, Index: i, Vars: localsAt(pass.Pkg, fn.Syntax, stmt.Pos())})
				}
			}
			return true
		})
	}
	return points
}

// localsAt returns the last few variables of fn, visible at pos, that have a number or a length.
func localsAt(pkg *types.Package, fn ast.Node, pos token.Pos) (vars []*types.Var) {
	const maxVars = 12
	innermost := pkg.Scope().Innermost(pos)
	for scope := innermost; scope != nil && scope.Pos() >= fn.Pos(); scope = scope.Parent() {
		for _, name := range scope.Names() {
			_, visible := innermost.LookupParent(name, pos)
			if v, ok := visible.(*types.Var); ok && v.Parent() == scope {
				if _, isSlice := gotypes.Core(v.Type()).(*types.Slice); isSlice || gotypes.MayBe(v.Type(), types.IsInteger|types.IsBoolean|types.IsString) {
					vars = append(vars, v)
				}
			}
		}
	}
	slices.SortFunc(vars, func(a, b *types.Var) int { return int(a.Pos() - b.Pos()) })
	return vars[max(len(vars)-maxVars, 0):]
}
