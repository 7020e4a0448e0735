package witness

// This file runs an input.

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/stdlib"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// A runner runs inputs.
type runner struct {
	*stdlib.Machine
	pkg     *Package
	prog    *exact.Program
	targets map[token.Pos][]*Target // by site
	homes   map[uint32]*unit        // by edge
	found   int                     // witnesses, so far

	// Of the current or last run.
	in    *input
	nodes []*node
	asked []*node      // the answers that it needed
	recv  interp.Value // a pointer or an interface; zero until it has been made
	calls int          // how many of the input's calls it began
}

func newRunner(p *Package, prog *exact.Program, targets []*Target) *runner {
	r := &runner{pkg: p, prog: prog, targets: map[token.Pos][]*Target{}, homes: map[uint32]*unit{}}
	watched := map[token.Pos]bool{}
	for _, t := range targets {
		for _, site := range t.Sites {
			r.targets[site] = append(r.targets[site], t)
			watched[site] = watched[site] || t.Effort > 0
		}
	}
	r.Machine = stdlib.NewMachine(prog, func(pos token.Pos) bool { return watched[pos] })
	r.World = r.answer
	return r
}

// home returns the declaration that holds a branch, or nil if it is in another package.
func (r *runner) home(edge uint32) *unit {
	u, ok := r.homes[edge]
	if !ok {
		u = r.pkg.graph.at(r.EdgePos(edge))
		r.homes[edge] = u
	}
	return u
}

// run runs in, and adds to it a plain answer for each new question that the code asks.
func (r *runner) run(in *input, steps int) interp.Outcome {
	r.in, r.nodes, r.asked, r.recv, r.calls = in, in.nodes(r.nodes), r.asked[:0], interp.Value{}, 0
	return r.Run(steps, func() {
		if in.recv != nil {
			recv := r.value(in.recv)
			if _, isPointer := in.recv.typ.Underlying().(*types.Pointer); !isPointer && !types.IsInterface(in.recv.typ) {
				recv = interp.Pointer(recv)
			}
			r.recv = recv
		}
		for _, n := range in.calls {
			r.calls++
			r.perform(n)
		}
	})
}

var answerShape = &shape{kind: answer, typ: types.Typ[types.String]}

func (r *runner) answer(q world.Question) (world.State, interp.Value) {
	i := slices.IndexFunc(r.in.answers, func(n *node) bool { return *n.question == q })
	if i < 0 {
		n := &node{shape: answerShape, question: &q, id: len(r.nodes) + 1}
		i, r.in.answers, r.nodes = len(r.in.answers), append(r.in.answers, n), append(r.nodes, n)
	}
	n := r.in.answers[i]
	r.asked = appendNew(r.asked, n)
	if world.State(n.n) != world.Present {
		return world.State(n.n), interp.String("", interp.NewTag(n.id))
	}
	return world.Present, interp.String(n.s, interp.NewTag(n.id))
}

// perform makes one of the input's calls or assignments.
func (r *runner) perform(n *node) {
	var result interp.Value
	switch {
	case r.in.recv == nil:
		result = r.Call(r.name(n.callee), r.values(n.kids)...)
	case r.recv.IsZero():
		r.Reject() // a constructor gave nil, or is calling back too early
	case n.kind == assignment:
		st := n.typ.Underlying().(*types.Struct)
		r.SetField(r.recv, slices.Index(slices.Collect(st.Fields()), n.object), st.NumFields(), r.value(n.kids[0]))
	case types.IsInterface(r.in.recv.typ):
		result = r.Invoke(r.recv, n.callee.fn.Id(), r.values(n.kids)...)
	default:
		args, recv := r.values(n.kids), r.recv
		if !hasPointerReceiver(n.callee.fn) {
			recv = r.Load(recv)
		}
		result = r.Call(r.name(n.callee), append([]interp.Value{recv}, args...)...)
	}
	switch then := n.next; {
	case then == nil:
	case result.IsZero():
		r.Reject()
	case then.callee.fn != nil:
		r.Invoke(result, then.callee.fn.Id(), r.values(then.kids)...)
	default:
		r.Apply(result, r.values(then.kids)...)
	}
}

func (r *runner) name(c *callee) string {
	if c.name == "" {
		c.name = r.prog.Name(c.fn, c.typeArgs)
	}
	return c.name
}

func (r *runner) values(nodes []*node) []interp.Value {
	r.Pay(4 * len(nodes))
	values := make([]interp.Value, len(nodes))
	for i, n := range nodes {
		values[i] = r.value(n)
	}
	return values
}

func (r *runner) value(n *node) (zero interp.Value) {
	tag := interp.NewTag(n.id)
	switch n.kind {
	case integer, boolean:
		return interp.Int(n.n, tag)
	case float:
		return interp.Float(float64(n.n) / 4)
	case text:
		return interp.String(n.s, tag)
	case structure:
		fields := make([]interp.Value, n.typ.Underlying().(*types.Struct).NumFields())
		for i, v := range r.values(n.kids) {
			fields[n.fields[i].index] = v
		}
		return interp.Record(fields...)
	case array:
		return interp.Record(r.values(n.kids)...)
	case call:
		return r.constructed(n)
	case variable:
		return r.Variable(n.object.Pkg().Path() + "." + n.object.Name())
	case standIn:
		return r.StandIn(n.standIn, n.typ, r.values(n.kids)...)
	case choice:
		if n.kids != nil {
			return r.chosen(n)
		}
		if _, isStruct := n.typ.Underlying().(*types.Struct); isStruct {
			r.Reject() // only a constructor makes one
		}
	case fixed:
		switch n.typ.Underlying().(type) {
		case *types.Struct, *types.Array:
			return zero
		}
	}
	if !n.set {
		return interp.Int(0, tag) // nil, which can be traced
	}
	return r.reference(n, tag)
}

// reference returns a slice, pointer, map or function that is not nil.
func (r *runner) reference(n *node, tag interp.Tag) interp.Value {
	switch n.kind {
	case bytes:
		r.Pay(len(n.s))
		if r.in.roomy {
			return interp.Bytes(n.s, len(n.s)+32, tag)
		}
		return interp.Bytes(n.s, n.room(), tag)
	case list:
		elems := append(r.values(n.kids), interp.Value{})
		return interp.Slice(elems[:len(n.kids):len(n.kids)+n.room()], tag)
	case pointer:
		return interp.Pointer(r.value(n.kids[0]))
	case mapping:
		return r.Map(n.parts[0].typ, tag, r.values(n.kids)...)
	}
	return interp.Func(func([]interp.Value) interp.Value {
		if n.next != nil {
			r.perform(n.next)
		}
		results := r.values(n.kids)
		if len(results) == 1 {
			return results[0]
		}
		return interp.Record(results...)
	})
}

// constructed calls a constructor, which must succeed.
func (r *runner) constructed(n *node) interp.Value {
	args := r.values(n.kids)
	if hasPointerReceiver(n.callee.fn) && args[0].IsZero() {
		r.Reject()
	}
	v := r.Call(r.name(n.callee), args...)
	if n.callee.failable() {
		if !v.Part(1).IsZero() {
			r.Reject()
		}
		v = v.Part(0)
	}
	if _, isPointer := n.typ.Underlying().(*types.Pointer); v.IsZero() && (isPointer || types.IsInterface(n.typ)) {
		r.Reject() // it has made nothing
	}
	return v
}

func (r *runner) chosen(n *node) interp.Value {
	kid := n.kids[0]
	v := r.value(kid)
	if types.IsInterface(n.typ) && !types.IsInterface(kid.typ) {
		return interp.Box(r.prog.Type(kid.typ), v)
	}
	return v
}
