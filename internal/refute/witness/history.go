package witness

// This file chooses how a receiver is made, and what can happen to it before the entry is called.

import (
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/construct"
)

// A receiver is a way to get the value whose method the entry is.
type receiver struct {
	*shape
	steps []step // the entry first
}

// A step is a call of a method, or an assignment to a field.
type step struct {
	*shape
	weight int  // how much what it writes matters
	fills  bool // it adds an element, or installs a callback
}

// chooseReceivers sets the entry, which is a method of t, and its receivers.
func (p *plan) chooseReceivers(t *types.Named) {
	var method *types.Func
	for m := range t.Methods() {
		if m.Origin() == p.unit.fn {
			method = m
		}
	}
	gives := func(from construct.Producer) bool { return from.Makes(t) }
	made := p.among(p.pkg.Types, t, gives, func(sh *shape) bool { return types.Identical(construct.Named(sh.typ), t) })
	if u := p.pkg.graph.at(t.Obj().Pos()); made == nil && u != nil && t.TypeArgs() == nil {
		// A function that mentions t and returns an interface may be returning a t.
		hides := func(from construct.Producer) bool {
			return offers(from.Gives, method) && types.AssignableTo(types.NewPointer(t), from.Gives) && slices.Contains(u.users, p.pkg.graph.at(from.Pos()))
		}
		made = p.among(p.pkg.Types, nil, hides, func(*shape) bool { return true })
	}
	_, isStruct := t.Underlying().(*types.Struct)
	if !isStruct && t.Obj().Exported() {
		made = nil // a literal can be any value
	}
	// A constructor that reads from outside or starts goroutines often cannot be followed.
	literalToo := made == nil || p.licence != intended || construct.Rejects(method.Signature())
	if literal := p.literal(t); literal != nil && literalToo && (t.Obj().Exported() || p.licence == inside) {
		made = append(made, literal)
		if p.access == Private {
			made = made[len(made)-1:] // all that it holds is only assumed, however it is made
		}
	}
	if made == nil || method == nil {
		return
	}
	p.entry = p.callee(method, slices.Collect(t.TypeArgs().Types()))
	for _, sh := range made {
		p.receivers = append(p.receivers, &receiver{shape: sh})
	}
}

// offers reports whether t is an interface that has a method of the same name as fn.
func offers(t types.Type, fn *types.Func) bool {
	obj, _, _ := types.LookupFieldOrMethod(t, false, fn.Pkg(), fn.Name())
	return types.IsInterface(t) && obj != nil
}

const (
	maxSteps   = 10
	maxHelpers = 12 // whose writes count as a method's
)

// finalizers are the methods after which a value is not meant to be used.
var finalizers = []string{"Close", "Release", "Free", "Destroy", "Stop", "Shutdown"}

// chooseSteps picks the methods and fields that write what the plan reads.
func (p *plan) chooseSteps(r *receiver) {
	r.steps = []step{p.methodStep(p.entry)}
	if p.access != Public {
		return // nothing says in what order the package calls them
	}
	t := receiverType(p.entry.fn)
	for fn := range t.Methods() {
		u := p.pkg.graph.at(fn.Pos())
		if !fn.Exported() || u == nil || u.inTest || u == p.unit || slices.Contains(finalizers, fn.Name()) {
			continue
		}
		if types.IsInterface(r.typ) && !offers(r.typ, fn) || !hasPointerReceiver(fn) || p.weight(u) == 0 {
			continue
		}
		if c := p.callee(fn, slices.Collect(t.TypeArgs().Types())); c != nil {
			r.steps = append(r.steps, p.methodStep(c))
		}
	}
	if st, ok := t.Underlying().(*types.Struct); ok && r.kind == call && !types.IsInterface(r.typ) {
		// The options of a value that a constructor has made: r.LazyQuotes = true.
		for f := range st.Fields() {
			if f.Exported() && p.reads[f.Origin()] > 0 && types.Identical(f.Type(), types.Typ[types.Bool]) {
				set := &shape{kind: assignment, object: f, typ: t, parts: []*shape{p.of(f.Type())}}
				r.steps = append(r.steps, step{shape: set, weight: p.reads[f.Origin()], fills: true})
			}
		}
	}
	slices.SortStableFunc(r.steps[1:], func(a, b step) int { return b.weight - a.weight })
	r.steps = r.steps[:min(len(r.steps), maxSteps)]
}

func (p *plan) methodStep(c *callee) step {
	g := p.pkg.graph
	u := g.at(c.fn.Pos())
	grows := slices.ContainsFunc(p.helpers(u), func(u *unit) bool { return g.contents(u).grows })
	installs := slices.ContainsFunc(c.args.parts, func(sh *shape) bool { return sh.kind == function || sh.kind == boolean })
	return step{c.args, p.weight(u), len(c.args.parts) > 0 && (grows || installs)}
}

// helpers returns u and the nearest functions that it calls.
func (p *plan) helpers(u *unit) []*unit {
	return closure([]*unit{u}, maxHelpers, func(u *unit) []*unit {
		return slices.DeleteFunc(slices.Clone(u.uses), func(used *unit) bool { return used.fn == nil })
	})
}

// weight says how much the fields that a method writes matter to the plan.
func (p *plan) weight(method *unit) (weight int) {
	for _, u := range p.helpers(method) {
		for _, f := range p.pkg.graph.contents(u).writes {
			weight = max(weight, 2*p.reads[f])
			if u == method && p.reads[f] > 0 {
				weight = max(weight, 2*p.reads[f]+1) // and it is what the method is for
			}
		}
	}
	if _, isStruct := receiverType(method.fn).Underlying().(*types.Struct); !isStruct {
		return readAtGoal // through its pointer, it may write the whole value
	}
	return weight
}
