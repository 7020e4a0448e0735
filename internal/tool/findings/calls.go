package findings

// This file finds the calls that are to blame for a failure in their callee.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/witness"
)

// A badCall is a call whose arguments can make a site in the callee fail.
type badCall struct {
	expr    *ast.CallExpr
	in      *verdict.Func
	site    *Site              // nil if it is in another package
	fatal   *verdict.FatalCall // if it always does
	witness *witness.Witness
}

func (c *badCall) kind() verdict.Kind {
	switch {
	case c.fatal != nil:
		return c.fatal.Kind
	case c.site != nil:
		return c.site.Kind
	}
	return kindOf(&c.witness.Failure)
}

func (c *badCall) found(w *witness.Witness) {
	if c.witness = w; c.site != nil {
		c.site.found(w)
	}
}

func (f *finder) addFatalCalls(r *round) {
	for _, fn := range f.subject.Verdicts.Funcs {
		for i, fatal := range fn.FatalCalls {
			c := &badCall{expr: fatal.Call, in: fn, fatal: &fn.FatalCalls[i]}
			f.calls = append(f.calls, c)
			t := &witness.Target{
				Sites: []token.Pos{token.NoPos}, Call: c.expr.Lparen, Effort: certainEffort, AnyNumbers: true,
				Match: func(f *interp.Failure) bool { return kindOf(f) == fatal.Kind },
			}
			if i := slices.IndexFunc(f.sites, func(s *Site) bool { return s.Pos == fatal.Site && s.Kind == fatal.Kind }); i >= 0 {
				c.site = f.sites[i]
				t.Sites[0] = anchor(c.site.Site)
			}
			if fatal.Kind != verdict.Convert && !f.quiet(fn, fn.Pos) {
				r.add(t, c.found)
			}
		}
	}
}

// A staticCall is a call of a declared function.
type staticCall struct {
	expr *ast.CallExpr
	decl *ast.FuncDecl // around it
}

// addRelayingCalls adds a target for each call that chooses the operands of a function
// that only relays them, as At(a, len(a)) does. It returns the sites in such functions.
func (f *finder) addRelayingCalls(r *round) (relayed map[*Site]bool) {
	var order []*types.Func
	sitesOf := map[*types.Func][]*Site{}
	for _, s := range f.sites {
		if _, promised := promise(s.Site); !promised && clue.IsRelayed(f.info, s.Site) {
			if sitesOf[s.Func.Object] == nil {
				order = append(order, s.Func.Object)
			}
			sitesOf[s.Func.Object] = append(sitesOf[s.Func.Object], s)
		}
	}
	if len(order)+len(f.subject.Relaying) == 0 {
		return nil
	}
	callsOf, imported := f.staticCalls()
	relayed = map[*Site]bool{}
	for _, fn := range order {
		// A helper and its only caller are one piece of code.
		if fn.Exported() || len(callsOf[fn]) > 1 {
			f.addCallsOf(r, fn, sitesOf[fn], callsOf, 0)
			for _, s := range sitesOf[fn] {
				relayed[s] = true
			}
		}
	}
	for _, fn := range imported {
		f.addCallsOf(r, fn, nil, callsOf, 0)
	}
	return relayed
}

// staticCalls returns the calls of each function, and the imported functions that are called and relay their operands.
func (f *finder) staticCalls() (callsOf map[*types.Func][]staticCall, imported []*types.Func) {
	callsOf = map[*types.Func][]staticCall{}
	for _, file := range f.files {
		if f.quietFiles[f.pass.Fset.File(file.Package)] {
			continue
		}
		for _, d := range file.Decls {
			decl, _ := d.(*ast.FuncDecl)
			for n := range ast.Preorder(d) {
				call, ok := n.(*ast.CallExpr)
				if !ok || decl == nil {
					continue
				}
				if callee := typeutil.StaticCallee(f.info, call); callee != nil {
					callee = callee.Origin()
					if callsOf[callee] == nil && slices.Contains(f.subject.Relaying[callee.Pkg()], callee.FullName()) {
						imported = append(imported, callee)
					}
					callsOf[callee] = append(callsOf[callee], staticCall{call, decl})
				}
			}
		}
	}
	return callsOf, imported
}

// addCallsOf adds targets for the calls of fn, which leads to sites, or if there are none is imported.
func (f *finder) addCallsOf(r *round, fn *types.Func, sites []*Site, callsOf map[*types.Func][]staticCall, depth int) {
	const maxDepth = 3
	for _, call := range callsOf[fn] {
		caller, _ := f.info.Defs[call.decl.Name].(*types.Func)
		if clue.Relays(f.info, call.decl, call.expr) && !construct.Rejects(caller.Signature()) {
			if depth < maxDepth {
				f.addCallsOf(r, caller, sites, callsOf, depth+1)
			}
		} else if in := f.funcAt(call.expr.Pos()); !f.quiet(in, call.expr.Pos()) {
			f.addCall(r, &badCall{expr: call.expr, in: in}, sites)
		}
	}
}

func (f *finder) addCall(r *round, c *badCall, sites []*Site) {
	// A stated precondition has a site of its own.
	isStated := func(s *Site) bool { return s.Duty != nil && f.reports(s) }
	isSame := func(other *badCall) bool { return other.expr == c.expr }
	if slices.ContainsFunc(f.byAnchor[c.expr.Lparen], isStated) || slices.ContainsFunc(f.calls, isSame) {
		return
	}
	failing := func(failure *interp.Failure) *Site {
		if i := slices.IndexFunc(sites, func(s *Site) bool { return s.Anchor == failure.Pos && s.matches(failure) }); i >= 0 {
			return sites[i]
		}
		return nil
	}
	t := &witness.Target{Sites: []token.Pos{token.NoPos}, Call: c.expr.Lparen, Effort: callEffort}
	if t.Match = isNumeric; sites != nil {
		t.Sites, t.Match = nil, func(failure *interp.Failure) bool { return failing(failure) != nil }
	}
	for _, s := range sites {
		t.Sites = append(t.Sites, s.Anchor)
	}
	t.Accept = func(failure *interp.Failure, from *witness.Provenance) bool {
		return f.isCallsFault(c, failing(failure), failure, from)
	}
	r.add(t, func(w *witness.Witness) {
		if !slices.ContainsFunc(f.calls, isSame) {
			c.site, f.calls = failing(&w.Failure), append(f.calls, c)
			c.found(w)
		}
	})
}

func isNumeric(f *interp.Failure) bool {
	kind := kindOf(f)
	return kind != verdict.Assert && kind != verdict.Convert && !kind.IsNil()
}
