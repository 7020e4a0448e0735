package chcgen

// This file numbers the sites, and accounts for those that have no instruction.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"

	"golang.org/x/tools/go/cfg"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

type anchor struct {
	pos  token.Pos
	kind verdict.Kind
}

type probe struct {
	*annot.Point
	id chc.Site
}

func (t *translator) listSites() {
	for _, site := range t.Verdicts.Sites {
		if id := t.addCheck(&unit.Check{Site: site, Kind: site.Kind}); !site.Unevaluated {
			t.anchors[anchor{site.Anchor, site.Kind}] = id
		}
	}
	t.seen = make([]bool, len(t.unit.Checks))
	for _, p := range t.Lines {
		t.points[p.Pos] = probe{p, chc.NoSite}
	}
	if len(t.Annots.Points) == 0 {
		return
	}
	funcs := append([]*verdict.Func(nil), t.Verdicts.Funcs[1:]...)
	start := func(fn *verdict.Func) token.Pos { return fn.Syntax.Pos() }
	sort.SliceStable(funcs, func(i, j int) bool { return start(funcs[i]) < start(funcs[j]) })
	for _, p := range t.Annots.Points {
		host := p.Parent
		if p.Loop != nil {
			host = p.Loop
		}
		fn := funcs[sort.Search(len(funcs), func(i int) bool { return start(funcs[i]) > host.Pos() })-1]
		for fn.Syntax.End() <= host.Pos() {
			fn = fn.Parent
		}
		t.points[p.Pos] = probe{p, t.addAssertion(p.Line, fn)}
	}
}

func (t *translator) addCheck(c *unit.Check) chc.Site {
	t.unit.Checks = append(t.unit.Checks, c)
	return chc.Site(len(t.unit.Checks) - 1)
}

// addSite adds a site that syntax alone does not show.
func (t *translator) addSite(site *verdict.Site) chc.Site {
	site.Status, t.Verdicts.Sites = verdict.Unknown, append(t.Verdicts.Sites, site)
	return t.addCheck(&unit.Check{Site: site, Kind: site.Kind})
}

func (t *translator) addAssertion(line *annot.Line, fn *verdict.Func) chc.Site {
	return t.addSite(&verdict.Site{Kind: verdict.Assert, Pos: line.Pos, Anchor: line.Pos, Func: fn, Line: line})
}

// settleUnseen leaves open each site that has no instruction, unless its code never runs.
func (t *translator) settleUnseen() {
	dead := map[*verdict.Func][]ast.Node{}
	for id, seen := range t.seen {
		check := t.unit.Checks[id]
		site := check.Site
		if seen || site.Unevaluated {
			continue
		}
		if site.Kind == verdict.Convert && !t.Options.Detail && !site.Func.Options.Convert {
			check.Reason = "conversions are checked only with -convert"
			continue
		}
		if _, ok := dead[site.Func]; !ok {
			dead[site.Func] = t.neverRun(site.Func)
		}
		if slices.ContainsFunc(dead[site.Func], func(n ast.Node) bool { return n.Pos() <= site.Pos && site.Pos < n.End() }) {
			continue
		}
		// A conversion between type parameters has an instruction, but no position.
		call, ok := site.Node.(*ast.CallExpr)
		if check.Open = true; !ok || !t.Info.Types[call.Fun].IsType() {
			check.Reason = "go/ssa has no instruction for it"
		}
	}
}

// syntaxOf returns the nodes that hold fn's code. The initialisers' is spread over the files.
func (t *translator) syntaxOf(fn *verdict.Func) (roots []ast.Node) {
	if fn.Syntax != nil {
		return []ast.Node{fn.Syntax}
	}
	for _, file := range t.Files {
		roots = append(roots, file)
	}
	return roots
}

// neverRun returns the statements of fn that control cannot reach, and its expressions that are not evaluated.
func (t *translator) neverRun(fn *verdict.Func) (nodes []ast.Node) {
	var body *ast.BlockStmt
	switch syntax := fn.Syntax.(type) {
	case *ast.FuncDecl:
		body = syntax.Body
	case *ast.FuncLit:
		body = syntax.Body
	}
	for _, root := range t.syntaxOf(fn) {
		ast.Inspect(root, func(n ast.Node) bool {
			if call, ok := n.(*ast.CallExpr); ok && t.Info.Types[call].Value != nil {
				nodes = append(nodes, call)
			}
			return true
		})
	}
	if fn.Parent != nil {
		nodes = append(nodes, t.neverRun(fn.Parent)...)
	}
	if body == nil {
		return nodes
	}
	returns := func(call *ast.CallExpr) bool {
		id, ok := call.Fun.(*ast.Ident)
		return !ok || t.Info.Uses[id] != types.Universe.Lookup("panic")
	}
	for _, b := range cfg.New(body, returns).Blocks {
		if !b.Live {
			nodes = append(nodes, b.Nodes...)
		}
	}
	return nodes
}
