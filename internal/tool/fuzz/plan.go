package fuzz

// This file picks the targets that reach an open site, and numbers their ops and shapes for the harness.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/tool/fuzz/harness"
)

// A plan is a [harness.Plan], and what its indexes stand for.
type plan struct {
	harness.Plan
	*catalog
	usedOps    []*op
	usedShapes []*shape
	sites      siteSet

	opIndex    map[*op]int
	shapeIndex map[*shape]int
}

func (p *planner) assemble() *plan {
	out := &plan{catalog: p.catalog, opIndex: map[*op]int{}, shapeIndex: map[*shape]int{}}
	for _, t := range p.targets {
		makers, methods := p.choose(t)
		sites := p.sitesOf(slices.Concat(makers, methods)...)
		if len(makers) == 0 || sites.len() == 0 {
			continue
		}
		out.sites.addAll(sites)
		target := harness.Target{Makers: out.addOps(makers), Methods: out.addOps(methods), Steps: steps(methods), Weight: sites.len()}
		target.Related = map[int][]int{}
		for o, related := range p.related(slices.Compact(methods)) {
			target.Related[out.opIndex[o]] = out.addOps(related)
		}
		out.Targets = append(out.Targets, target)
	}
	if out.Targets == nil {
		return nil
	}
	return out
}

// choose returns the ops that are worth a target's time. A method is listed more than once if it deserves more of the tries.
func (p *planner) choose(t target) (makers, methods []*op) {
	makers = slices.DeleteFunc(slices.Clone(t.first.makers), func(o *op) bool { return !usable(o) })
	if own := slices.DeleteFunc(slices.Clone(makers), func(o *op) bool { return o.form == variableForm }); len(own) > 0 {
		makers = own // what one input does to a variable would be felt by the next
	}
	if t.methods == nil {
		return makers, nil
	}
	methods = slices.DeleteFunc(slices.Clone(t.methods), func(o *op) bool { return !usable(o) })
	var implementations []*op
	if types.IsInterface(t.first.typ) { // the exported types that implement it are targets of their own
		makers = slices.DeleteFunc(makers, func(o *op) bool {
			return o.fn == nil && o.form != variableForm || p.sitesOf(append(methods, o)...).len() == 0
		})
		implementations = makers
	}
	var weighted []*op
	matters := false
	base := p.sitesOf(implementations...)
	for _, o := range methods {
		switch sig := o.fn.Signature(); {
		case p.sitesOf(append(implementations, o)...).lenWithout(base) > 0:
			weighted, matters = append(weighted, o, o, o), true
		case sig.Params().Len() > 0 || sig.Results().Len() == 0 || returnsReceiver(o): // it is no getter, and may set the stage
			weighted = append(weighted, o)
		}
	}
	if !matters && p.sitesOf(slices.Concat(makers, methods)...).lenWithout(p.sitesOf(makers...)) == 0 {
		return nil, nil // a constructor's own sites are left to the target that calls it alone
	}
	return makers, weighted
}

// sitesOf returns the open sites that some ops may run, with the arguments that may be made for them.
func (p *planner) sitesOf(ops ...*op) *siteSet {
	var fns []*ssa.Function
	seen := map[*shape]bool{}
	var addShape func(s *shape)
	addOp := func(o *op, params []param) {
		fns = append(fns, o.built)
		for _, q := range params {
			addShape(q.shape)
		}
	}
	addShape = func(s *shape) {
		if !seen[s] {
			seen[s] = true
			for _, o := range s.makers {
				addOp(o, o.params)
			}
			for _, elem := range s.elems {
				addShape(elem)
			}
		}
	}
	for _, o := range ops {
		if o.fn != nil && o.fn.Signature().Recv() != nil { // the object is made by another of the ops
			addOp(o, o.params[1:])
		} else {
			addOp(o, o.params)
		}
	}
	return p.graph.sites(fns...)
}

// related returns, for each method, those that write a field of this package which it reads.
// Only the functions that have open sites count as readers.
func (p *planner) related(methods []*op) map[*op][]*op {
	writers, reads := map[*types.Var][]*op{}, map[*op][]*types.Var{}
	for _, o := range methods {
		for _, n := range p.graph.running(o.built) {
			for _, field := range n.writes {
				if field.Pkg() == p.home.Types && !slices.Contains(writers[field], o) {
					writers[field] = append(writers[field], o)
				}
			}
			if n.sites != nil {
				reads[o] = append(reads[o], n.reads...)
			}
		}
	}
	related := map[*op][]*op{}
	for o, fields := range reads {
		for _, field := range fields {
			for _, writer := range writers[field] {
				if !slices.Contains(related[o], writer) {
					related[o] = append(related[o], writer)
				}
			}
		}
	}
	return related
}

// steps returns the length of the longest sequence that is worth trying. Idle calls would only fill the corpus.
func steps(methods []*op) (n int) {
	for _, o := range methods {
		switch receiver := o.fn.Signature().Recv().Type().Underlying().(type) {
		case *types.Pointer, *types.Map:
			return 24
		case *types.Interface:
			n = max(n, min(receiver.NumMethods()/2, 8))
		}
		n = max(n, 1)
	}
	return n
}

func returnsReceiver(o *op) bool {
	return len(o.results) > 0 && o.results[0] != nil && types.Identical(o.results[0], o.params[0].typ)
}

func (p *plan) addOps(ops []*op) (indexes []int) {
	for _, o := range ops {
		i, known := p.opIndex[o]
		if !known {
			i = len(p.Ops)
			p.opIndex[o], p.usedOps = i, append(p.usedOps, o)
			p.Ops = append(p.Ops, harness.Op{Fallible: o.fallible(), Nil: o.form == nilForm})
			var params []int
			for _, q := range o.params {
				params = append(params, p.addShape(q.shape))
			}
			p.Ops[i].Params = params
		}
		indexes = append(indexes, i)
	}
	return indexes
}

func (p *plan) addShape(s *shape) int {
	i, known := p.shapeIndex[s]
	if known {
		return i
	}
	i = len(p.Shapes)
	p.shapeIndex[s], p.usedShapes, p.Shapes = i, append(p.usedShapes, s), append(p.Shapes, harness.Shape{})
	out := harness.Shape{Kind: s.kind, Size: s.size, Constants: s.constants, Makers: p.addOps(s.makers)}
	for _, elem := range s.elems {
		out.Elems = append(out.Elems, p.addShape(elem))
	}
	p.Shapes[i] = out
	return i
}
