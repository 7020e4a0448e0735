// Package purity decides which calls are free of side effects, and so may stand in a condition.
//
// A function is pure if it writes only to its own variables and to memory that it
// has just allocated, uses no channel, starts no goroutine, and calls only pure
// functions. It may panic. It may also call a function that it is passed, because
// each caller must pass a pure one.
package purity

import (
	"go/ast"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/spec/library"
)

// A Package knows the effects of one package's functions.
type Package struct {
	pkg      *types.Package
	info     *types.Info
	decls    map[*types.Func]*ast.FuncDecl
	imported func(*types.Func) bool
	effects  map[*types.Func]effect
}

// An effect is the first reason found why code is not pure. The zero value is none.
type effect struct {
	what   string
	object ast.Expr    // completes what, if not nil
	callee *types.Func // of this package, if the reason lies in it
}

// Analyze scans each function once, as far as its first effect.
// imported reports whether a function of another package is pure.
func Analyze(pkg *types.Package, files []*ast.File, info *types.Info, imported func(*types.Func) bool) *Package {
	p := &Package{pkg: pkg, info: info, decls: map[*types.Func]*ast.FuncDecl{}, imported: imported, effects: map[*types.Func]effect{}}
	callers := map[*types.Func][]*types.Func{}
	var impure []*types.Func
	for _, file := range files {
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			fn, ok := info.Defs[decl.Name].(*types.Func)
			if !ok || isKnownPure(fn) {
				continue
			}
			p.decls[fn] = decl
			s := scanner{Package: p, info: info, fn: fn}
			if e := s.scanBody(decl.Body); e.what != "" {
				p.effects[fn], impure = e, append(impure, fn)
				continue
			}
			for _, callee := range s.callees {
				callers[callee] = append(callers[callee], fn)
			}
		}
	}
	for i := 0; i < len(impure); i++ {
		for _, caller := range callers[impure[i]] {
			if _, known := p.effects[caller]; !known {
				p.effects[caller], impure = effect{what: "calls", callee: impure[i]}, append(impure, caller)
			}
		}
	}
	return p
}

// Exports reports whether importers need to be told that fn, which is declared in the package, is pure.
func (p *Package) Exports(fn *types.Func) bool {
	_, impure := p.effects[fn]
	return fn.Exported() && !impure && !isKnownPure(fn)
}

// Effect describes what a call in a condition may do, as in "writes to n", or returns "".
// It looks at that call alone, not at calls among its operands.
func (p *Package) Effect(info *types.Info, call *ast.CallExpr) string {
	s := scanner{Package: p, info: info}
	if e := s.call(call); e.what != "" {
		return p.describe(e)
	}
	for i, fn := range s.callees {
		if e, impure := p.effects[fn]; impure && i == 0 && fn == s.function(call.Fun) {
			return p.describe(e)
		} else if impure {
			return p.describe(effect{what: "is passed", callee: fn})
		}
	}
	return ""
}

// describe names the first callee and the cause, and skips the calls between.
func (p *Package) describe(e effect) string {
	text := ""
	if e.callee != nil {
		text = e.what + " " + e.callee.Name() + ", which "
		if e = p.effects[e.callee]; e.callee != nil {
			text += "in the end "
		}
		for e.callee != nil {
			e = p.effects[e.callee]
		}
	}
	if e.object != nil {
		return text + strings.Replace(e.what, "%s", types.ExprString(e.object), 1)
	}
	return text + e.what
}

// isKnownPure covers the parts of the standard library whose assembly, pools
// and caches hide the fact that a caller can observe no effect.
func isKnownPure(fn *types.Func) bool { return library.Of(fn).Pure }
