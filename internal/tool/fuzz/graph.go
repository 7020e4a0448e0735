package fuzz

// This file finds what a call can reach: open sites, and hazards such as os.Remove.
//
// A function reaches what it calls, each function that it takes as a value, and each method of a
// value that it puts in an interface. So it answers for the dynamic calls that others make later, and
// any sequence of harmless calls is harmless.
//
// That would be too coarse for initialisation, which fills tables with functions that it never calls.
// What it leaves behind is latent: it is reached only from a dynamic call of the same name and type.

import (
	"fmt"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

type graph struct {
	*source
	nodes  map[*ssa.Function]*node
	latent map[string][]*node // by name, which is "" for a function value

	sitesOf func(*ssa.Function) []int
	walks   int
}

// A node is a function.
type node struct {
	fn            *ssa.Function
	hazard        string // as in "os.Remove changes files"
	sites         []int
	calls         []*ssa.Function
	offers        []offer
	demands       []demand
	reads, writes []*types.Var // fields

	next   []*node // what it calls or offers
	latent []*node // what its demands match, if linked
	linked bool
	walk   int   // the last that came here
	from   *node // on that walk
}

// An offer is a function that a dynamic call may now reach.
type offer struct {
	name string
	fn   *ssa.Function
}

// A demand is a dynamic call. A nil signature matches any, and so does the name anyMethod.
type demand struct {
	name string
	sig  *types.Signature
}

const anyMethod = "*"

func (d demand) matches(fn *ssa.Function) bool {
	if d.sig == nil || fn.TypeParams().Len() > 0 {
		return true
	}
	return types.Identical(d.sig, fn.Signature)
}

// newGraph follows the initialisation of the packages, and returns its hazard if it has one.
func newGraph(src *source, sitesOf func(*ssa.Function) []int, pkgs []*types.Package) (g *graph, hazard string) {
	g = &graph{source: src, sitesOf: sitesOf, nodes: map[*ssa.Function]*node{}, latent: map[string][]*node{}}
	var inits []*ssa.Function
	for _, pkg := range pkgs {
		inits = append(inits, src.ssa.Package(pkg).Func("init"))
	}
	reached := g.begin(inits)
	for done := 0; done < len(reached); {
		for ; done < len(reached); done++ {
			n := reached[done]
			if n.hazard != "" {
				return nil, n.explain()
			}
			for _, o := range n.offers {
				g.addLatent(o)
			}
			for _, callee := range n.calls {
				reached = g.visit(reached, g.node(callee), n)
			}
		}
		for _, n := range reached[:done] {
			for _, callee := range g.demanded(n) {
				reached = g.visit(reached, callee, n)
			}
		}
	}
	return g, ""
}

func (g *graph) visit(reached []*node, n, from *node) []*node {
	if n.walk == g.walks {
		return reached
	}
	n.walk, n.from = g.walks, from
	return append(reached, n)
}

func (g *graph) addLatent(o offer) {
	if n := g.node(o.fn); !slices.Contains(g.latent[o.name], n) {
		g.latent[o.name] = append(g.latent[o.name], n)
		if o.name != "" {
			g.latent[anyMethod] = append(g.latent[anyMethod], n)
		}
	}
}

func (g *graph) demanded(n *node) (callees []*node) {
	for _, d := range n.demands {
		for _, callee := range g.latent[d.name] {
			if d.matches(callee.fn) {
				callees = append(callees, callee)
			}
		}
	}
	return callees
}

// prepare must be given all functions that will be asked about, since they may be called in any order.
// The methods of standard types are latent wherever they are offered, or else os.Stdout, as
// an io.Writer, would be taken for a call of its Chmod.
func (g *graph) prepare(roots []*ssa.Function) {
	reached := g.begin(roots)
	for _, latent := range g.latent {
		for _, n := range latent {
			reached = g.visit(reached, n, nil)
		}
	}
	for i := 0; i < len(reached); i++ {
		n := reached[i]
		for _, o := range n.offers {
			if o.name != "" && g.isStandardFunc(o.fn) {
				g.addLatent(o)
			} else {
				n.next = append(n.next, g.node(o.fn))
			}
		}
		for _, callee := range n.calls {
			n.next = append(n.next, g.node(callee))
		}
		for _, next := range n.next {
			reached = g.visit(reached, next, nil)
		}
	}
}

// hazard returns the first that the functions can reach, or "".
func (g *graph) hazard(fns ...*ssa.Function) string {
	reached := g.begin(fns)
	for i := 0; i < len(reached); i++ {
		n := reached[i]
		if n.hazard != "" {
			return n.explain()
		}
		for _, next := range slices.Concat(n.next, g.latentCallees(n)) {
			reached = g.visit(reached, next, n)
		}
	}
	return ""
}

// sites returns the open sites of g.running.
func (g *graph) sites(fns ...*ssa.Function) *siteSet {
	sites := new(siteSet)
	for _, n := range g.running(fns...) {
		sites.add(n.sites...)
	}
	return sites
}

// running returns the functions that may run if only these are called. This is no matter of
// safety, so an offer counts only if there is a dynamic call of its name: a constructor runs no method.
func (g *graph) running(fns ...*ssa.Function) []*node {
	reached := g.begin(fns)
	demanded, waiting := map[string]bool{}, map[string][]*ssa.Function{}
	visit := func(fns ...*ssa.Function) {
		for _, fn := range fns {
			reached = g.visit(reached, g.node(fn), nil)
		}
	}
	for i := 0; i < len(reached); i++ {
		n := reached[i]
		visit(n.calls...)
		for _, callee := range g.latentCallees(n) {
			reached = g.visit(reached, callee, nil)
		}
		for _, o := range n.offers {
			if demanded[o.name] || demanded[anyMethod] {
				visit(o.fn)
			} else {
				waiting[o.name] = append(waiting[o.name], o.fn)
			}
		}
		for _, d := range n.demands {
			demanded[d.name] = true
			visit(waiting[d.name]...)
			delete(waiting, d.name)
		}
	}
	return reached
}

func (g *graph) begin(fns []*ssa.Function) (reached []*node) {
	g.walks++
	for _, fn := range fns {
		reached = g.visit(reached, g.node(fn), nil)
	}
	return reached
}

// latentCallees is g.demanded, once all latent functions are known.
func (g *graph) latentCallees(n *node) []*node {
	if !n.linked {
		n.latent, n.linked = g.demanded(n), true
	}
	return n.latent
}

// explain describes the hazard of n, and the function that the present walk came through.
func (n *node) explain() string {
	for via := n.from; via != nil; via = via.from {
		if via.fn.Pkg != nil && via.from != nil {
			return fmt.Sprintf("%s (in %s.%s)", n.hazard, via.fn.Pkg.Pkg.Name(), via.fn.RelString(via.fn.Pkg.Pkg))
		}
	}
	return n.hazard
}

func (g *graph) isStandardFunc(fn *ssa.Function) bool {
	return fn.Pkg != nil && g.isStandard(fn.Pkg.Pkg)
}
