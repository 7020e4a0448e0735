package instrument

// This file finds the conditions whose evaluation can lead back to their own test.

import (
	"go/ast"
	"go/types"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// isCyclic reports whether testing cl, which belongs to fn, can call fn. It tells the user so.
//
// A condition calls only pure functions, which call only what they name or are
// passed, and imports have no cycles. So the names in this package show every way back.
func (u *unit) isCyclic(fn *types.Func, cl clause) bool {
	if fn == nil {
		return false
	}
	for _, l := range cl.lines {
		for _, first := range functionsInLine(l) {
			if u.reaches(first, fn) {
				u.note(l.Pos, "the condition calls %s, which leads back to it: it is not tested while such a condition is being evaluated", first.Name())
				return true
			}
		}
	}
	return false
}

func (u *unit) reaches(from, to *types.Func) bool {
	if u.calls == nil {
		u.calls = u.callGraph()
	}
	seen := map[*types.Func]bool{}
	for todo := []*types.Func{from}; len(todo) > 0; todo = todo[1:] {
		if fn := todo[0]; !seen[fn] {
			seen[fn] = true
			todo = append(todo, u.calls[fn]...)
			for _, c := range u.contractsOf(fn) {
				for _, l := range c.Lines {
					todo = append(todo, functionsInLine(l)...)
				}
			}
		}
	}
	return seen[to]
}

// callGraph returns the functions that each function names, in its code or its assertions.
func (u *unit) callGraph() map[*types.Func][]*types.Func {
	graph := map[*types.Func][]*types.Func{}
	for _, fn := range u.Verdicts.Funcs {
		if fn.Object == nil {
			continue
		}
		graph[fn.Object] = functionsIn(u.TypesInfo, fn.Syntax)
		for n := range ast.Preorder(fn.Syntax) {
			for _, p := range u.points[n] {
				graph[fn.Object] = append(graph[fn.Object], functionsInLine(p.Line)...)
			}
		}
	}
	return graph
}

func functionsInLine(l *annot.Line) (named []*types.Func) {
	for c := range l.Conds() {
		for n := range c.Tree.Preorder() {
			if n.Func != nil {
				named = append(named, n.Func)
			}
		}
	}
	return named
}

func functionsIn(info *types.Info, root ast.Node) (named []*types.Func) {
	for n := range ast.Preorder(root) {
		if id, ok := n.(*ast.Ident); ok {
			if fn, ok := info.Uses[id].(*types.Func); ok {
				named = append(named, fn.Origin())
			}
		}
	}
	return named
}
