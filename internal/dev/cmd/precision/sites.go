package main

// This file lists the sites. It shares no code with the analysis,
// so that a site which aivet overlooks counts against it.

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/tool/report"
)

type position struct {
	file      string
	line, col int
}

func (p position) String() string { return fmt.Sprintf("%s:%d:%d", p.file, p.line, p.col) }

// A site is an index or slice expression that could panic.
type site struct {
	position
	pkg        string
	byCompiler bool
	verdict    *report.Site // nil if aivet reported nothing here
}

func (s *site) byAivet() bool { return s.verdict != nil && !s.verdict.Status.Open() }

// findSites returns the sites in order of package and position.
func findSites(cfg config) ([]*site, error) {
	mode := packages.NeedName | packages.NeedFiles | packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo
	pkgs, err := packages.Load(&packages.Config{Mode: mode, Dir: cfg.dir}, cfg.patterns...)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(pkgs, func(a, b *packages.Package) int { return cmp.Compare(a.PkgPath, b.PkgPath) })
	var sites []*site
	for _, pkg := range pkgs {
		if len(pkg.Errors) > 0 {
			return nil, pkg.Errors[0]
		}
		for _, pos := range brackets(pkg) {
			at := pkg.Fset.PositionFor(pos, false)
			sites = append(sites, &site{position: position{at.Filename, at.Line, at.Column}, pkg: pkg.PkgPath})
		}
	}
	if len(sites) == 0 {
		return nil, errors.New("the packages have no index or slice expression that could panic")
	}
	return sites, nil
}

func brackets(pkg *packages.Package) (all []token.Pos) {
	for _, file := range pkg.Syntax {
		if !slices.Contains(pkg.GoFiles, pkg.Fset.File(file.Pos()).Name()) {
			continue // cgo's output, which has no position that either prover reports
		}
		first := len(all)
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && compiled(pkg.TypesInfo, fn) {
				for n := range ast.Preorder(fn.Body) {
					if pos := checkedAtRunTime(pkg.TypesInfo, n); pos.IsValid() {
						all = append(all, pos)
					}
				}
			}
		}
		slices.Sort(all[first:])
	}
	return all
}

// compiled reports whether the compiler makes code for fn where it is declared.
func compiled(info *types.Info, fn *ast.FuncDecl) bool {
	if fn.Body == nil || fn.Name.Name == "_" {
		return false
	}
	sig := info.ObjectOf(fn.Name).Type().(*types.Signature)
	return sig.TypeParams() == nil && sig.RecvTypeParams() == nil
}

// checkedAtRunTime returns the bracket of n if it is a site.
func checkedAtRunTime(info *types.Info, n ast.Node) token.Pos {
	var (
		x       ast.Expr
		bounds  []ast.Expr
		bracket token.Pos
	)
	switch n := n.(type) {
	case *ast.IndexExpr:
		x, bounds, bracket = n.X, []ast.Expr{n.Index}, n.Lbrack
	case *ast.SliceExpr:
		x, bounds, bracket = n.X, []ast.Expr{n.Low, n.High, n.Max}, n.Lbrack
	}
	operand := info.Types[x]
	if !operand.IsValue() {
		return token.NoPos
	}
	needsCheck := func(bound ast.Expr) bool { return bound != nil && info.Types[bound].Value == nil }
	switch operand.Type.Underlying().(type) {
	case *types.Array, *types.Pointer:
	case *types.Slice, *types.Basic:
		if operand.Value == nil {
			needsCheck = func(bound ast.Expr) bool { return bound != nil }
		}
	default:
		return token.NoPos
	}
	if !slices.ContainsFunc(bounds, needsCheck) {
		return token.NoPos
	}
	return bracket
}
