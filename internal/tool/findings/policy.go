package findings

// This file decides which open sites get a diagnostic.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

type policy struct {
	*source
	pass       *analysis.Pass
	split      map[*verdict.Func]map[string]bool // the numbers that each function takes apart
	quietFiles map[*token.File]bool
	recovering map[*verdict.Func]bool
	bodies     map[*types.Func]*ast.BlockStmt // filled on first use
}

func newPolicy(pass *analysis.Pass) *policy {
	p := &policy{
		source:     &source{pass.Files, pass.TypesInfo},
		pass:       pass,
		split:      map[*verdict.Func]map[string]bool{},
		quietFiles: map[*token.File]bool{},
		recovering: map[*verdict.Func]bool{},
	}
	for _, file := range pass.Files {
		isTest := strings.HasSuffix(pass.Fset.Position(file.Package).Filename, "_test.go") || slices.ContainsFunc(file.Imports, isTesting)
		p.quietFiles[pass.Fset.File(file.Package)] = isTest || isGenerated(pass.Fset, file)
	}
	return p
}

// isTesting reports whether an import marks its file as a helper of tests.
func isTesting(spec *ast.ImportSpec) bool { return spec.Path.Value == `"testing"` }

// isGenerated is ast.IsGenerated, except that cgo's rewriting of a user's file does not count.
func isGenerated(fset *token.FileSet, file *ast.File) bool {
	rewritten := fset.PositionFor(file.Package, true).Filename != fset.PositionFor(file.Package, false).Filename
	if rewritten && len(file.Comments) > 0 && strings.Contains(file.Comments[0].List[0].Text, "by cmd/cgo") {
		return ast.IsGenerated(&ast.File{Package: file.Package, Comments: file.Comments[1:]})
	}
	return ast.IsGenerated(file)
}

func strict(fn *verdict.Func) bool  { return fn.Options.Strict }
func convert(fn *verdict.Func) bool { return fn.Options.Convert }

// promise returns the status of the user's annotation that a site tests, if it tests one.
func promise(s *verdict.Site) (annot.Status, bool) {
	switch {
	case s.Line != nil:
		return s.Line.Status, true
	case s.Duty != nil && !s.Duty.Builtin:
		return s.Duty.Status, true
	}
	return 0, false
}

// reports says whether an open site gets a diagnostic.
func (p *policy) reports(s *Site) bool {
	if status, ok := promise(s.Site); ok {
		if s.Status != verdict.Unknown || status == annot.Check && !s.Delegated {
			return true
		}
		excused := status == annot.Sample || s.Line != nil && s.Line.Because != ""
		return strict(s.Func) && !excused
	}
	if s.Kind == verdict.Convert {
		return convert(s.Func) && (strict(s.Func) || !p.quiet(s.Func, s.Pos) && !p.takesApart(s.Site))
	}
	if (s.Status == verdict.AlwaysFails || s.ownFault) && (strict(s.Func) || !p.quiet(s.Func, s.Pos)) {
		return true
	}
	// A strict list that was empty before the library's rarer preconditions were known stays so.
	lenient := s.Duty != nil && s.Duty.Callee != nil && library.Of(s.Duty.Callee).Lenient
	return strict(s.Func) && isListed(s) && !lenient
}

// isListed reports whether a site appears in -strict and in reports even if it has no default diagnostic.
func isListed(s *Site) bool { return !s.Kind.IsNil() || s.Func.Options.Nil }

// reportsCall says whether a call in fn that makes its callee fail gets a diagnostic.
func (p *policy) reportsCall(fn *verdict.Func, kind verdict.Kind) bool {
	return (kind != verdict.Convert || convert(fn)) && (strict(fn) || !p.quiet(fn, fn.Pos))
}

// quiet reports whether code at pos in fn hears, by default, only about annotations.
func (p *policy) quiet(fn *verdict.Func, pos token.Pos) bool {
	if p.quietFiles[p.pass.Fset.File(pos)] {
		return true
	}
	for ; fn != nil; fn = fn.Parent {
		recovers, ok := p.recovering[fn]
		if !ok {
			recovers = p.defersRecover(fn)
			p.recovering[fn] = recovers
		}
		if recovers {
			return true
		}
	}
	return false
}

func (p *policy) defersRecover(fn *verdict.Func) bool {
	var body *ast.BlockStmt
	switch syntax := fn.Syntax.(type) {
	case *ast.FuncDecl:
		body = syntax.Body
	case *ast.FuncLit:
		body = syntax.Body
	}
	return contains(body, func(d *ast.DeferStmt) bool {
		return contains(p.calleeBody(d.Call), func(call *ast.CallExpr) bool {
			return typeutil.Callee(p.pass.TypesInfo, call) == types.Universe.Lookup("recover")
		})
	})
}

// calleeBody returns the body of the function called, if it is in this package.
func (p *policy) calleeBody(call *ast.CallExpr) *ast.BlockStmt {
	if lit, ok := ast.Unparen(call.Fun).(*ast.FuncLit); ok {
		return lit.Body
	}
	callee := typeutil.StaticCallee(p.pass.TypesInfo, call)
	if callee == nil || callee.Pkg() != p.pass.Pkg {
		return nil
	}
	if p.bodies == nil {
		p.bodies = map[*types.Func]*ast.BlockStmt{}
		for _, file := range p.pass.Files {
			for _, decl := range file.Decls {
				if decl, ok := decl.(*ast.FuncDecl); ok {
					obj, _ := p.pass.TypesInfo.Defs[decl.Name].(*types.Func)
					p.bodies[obj] = decl.Body
				}
			}
		}
	}
	return p.bodies[callee.Origin()]
}

// contains reports whether body, less its function literals, has a node that matches.
func contains[N ast.Node](body *ast.BlockStmt, match func(N) bool) (found bool) {
	if body == nil {
		return false
	}
	ast.Inspect(body, func(n ast.Node) bool {
		if node, ok := n.(N); ok && match(node) {
			found = true
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !found && !isLiteral
	})
	return found
}
