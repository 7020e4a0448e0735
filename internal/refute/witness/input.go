package witness

// This file defines inputs, and runs them.

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/stdlib"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// A node is a value in an input.
type node struct {
	*shape
	n     int64   // an integer, a boolean, or a float in quarters
	s     string  // a string or bytes
	kids  []*node // none in a nil pointer, function or choice
	set   bool    // a slice or map that is not nil
	spare bool    // a slice that has room for one more element
}

// An input is a receiver, if there is one, and the calls made in turn. The last call is of the entry.
type input struct {
	origin *origin
	recv   *node
	calls  []*node
	then   *node // the arguments for the function that the entry returns
	roomy  bool  // slices of bytes have spare capacity, as a converted string may
}

// newNode returns a value whose numbers and lengths are about size.
func newNode(sh *shape, size, depth int) *node {
	const maxDepth = 4
	n := &node{shape: sh}
	add := func(parts ...*shape) {
		for _, part := range parts {
			n.kids = append(n.kids, newNode(part, size, depth+1))
		}
	}
	if depth > maxDepth {
		size = -1 // nothing that is optional
	}
	switch sh.kind {
	case integer, float:
		n.n = int64(max(size, 0))
	case boolean:
		n.n = int64(max(size, 0) & 1)
	case text, bytes:
		n.s, n.set = filler(sh.kind, max(size, 0)), size > 0
	case list:
		if n.set = size > 0; n.set {
			add(slices.Repeat(sh.parts, min(size, 1+4>>depth))...)
		}
	case array:
		add(slices.Repeat(sh.parts, int(sh.typ.Underlying().(*types.Array).Len()))...)
	case structure, call, reader:
		add(sh.parts...)
	case mapping:
		n.set = size >= 0
	case pointer, function:
		if n.set = size >= 0 && depth < maxDepth; n.set {
			add(sh.parts...)
		}
	case choice:
		if size >= 0 && depth < maxDepth && len(sh.parts) > 0 {
			add(sh.parts[size%len(sh.parts)])
		}
	}
	return n
}

// room returns the spare capacity of a slice.
func (n *node) room() int {
	if n.spare {
		return 1
	}
	return 0
}

func (n *node) clone() *node {
	if n == nil {
		return nil
	}
	c := *n
	c.kids = cloneAll(n.kids)
	return &c
}

func cloneAll(nodes []*node) []*node {
	if len(nodes) == 0 {
		return nil
	}
	clones := make([]*node, len(nodes))
	for i, n := range nodes {
		clones[i] = n.clone()
	}
	return clones
}

func (in *input) clone() *input {
	return &input{in.origin, in.recv.clone(), cloneAll(in.calls), in.then.clone(), in.roomy}
}

// nodes appends the input's nodes to all, in the order in which a run numbers them.
func (in *input) nodes(all []*node) []*node {
	var walk func(...*node)
	walk = func(nodes ...*node) {
		for _, n := range nodes {
			if n != nil {
				all = append(all, n)
				walk(n.kids...)
			}
		}
	}
	walk(in.recv)
	walk(in.calls...)
	walk(in.then)
	return all
}

// A runner runs inputs.
type runner struct {
	*stdlib.Machine
	prog    *exact.Program
	targets map[token.Pos][]*Target // by site, or else by call

	numbered int // nodes so far in this run
	roomy    bool
}

func (r *runner) run(in *input, steps int) interp.Outcome {
	r.numbered, r.roomy = 0, in.roomy
	return r.Run(steps, func() {
		var recv interp.Value
		if in.recv != nil {
			recv = r.value(in.recv)
			if _, ok := in.recv.typ.Underlying().(*types.Pointer); !ok && !types.IsInterface(in.recv.typ) {
				recv = interp.Pointer(recv)
			}
		}
		var result interp.Value
		for _, c := range in.calls {
			r.numbered++
			result = r.call(c, in.recv, recv)
		}
		if in.then != nil {
			r.numbered++
			r.Apply(result, r.values(in.then.kids)...)
		}
	})
}

// call makes a call, on a receiver if from is not nil.
func (r *runner) call(n, from *node, recv interp.Value) interp.Value {
	c, args := n.callee, r.values(n.kids)
	if c.name == "" {
		c.name = r.prog.Name(c.fn, c.typeArgs)
	}
	if from == nil {
		return r.Call(c.name, args...)
	}
	if types.IsInterface(from.typ) {
		return r.Invoke(recv, c.fn.Id(), args...)
	}
	if _, ok := types.Unalias(c.sig.Recv().Type()).(*types.Pointer); !ok {
		recv = r.Load(recv)
	}
	return r.Call(c.name, append([]interp.Value{recv}, args...)...)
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
	r.numbered++
	tag := interp.NewTag(r.numbered)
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
			fields[n.fields[i]] = v
		}
		return interp.Record(fields...)
	case array:
		return interp.Record(r.values(n.kids)...)
	case call:
		return r.constructed(n)
	case variable:
		return r.Variable(n.global.Name())
	case reader:
		return r.StandIn(world.Reader, n.typ, r.value(n.kids[0]))
	case choice:
		return r.chosen(n)
	}
	if !n.set {
		return interp.Int(0, tag) // nil, with a length that can be traced
	}
	switch n.kind {
	case bytes:
		r.Pay(len(n.s))
		if r.roomy {
			return interp.Bytes(n.s, len(n.s)+32, tag)
		}
		return interp.Bytes(n.s, n.room(), tag)
	case list:
		elems := r.values(n.kids)
		if n.spare {
			elems = append(elems, zero)
		}
		return interp.Slice(elems[:len(n.kids):len(n.kids)+n.room()], tag)
	case pointer:
		return interp.Pointer(r.value(n.kids[0]))
	case mapping:
		return r.Map(n.parts[0].typ, 0, r.values(n.kids)...)
	case function:
		return interp.Constant(r.values(n.kids)...)
	}
	return zero
}

// constructed calls a constructor, which must succeed.
func (r *runner) constructed(n *node) interp.Value {
	v := r.call(n, nil, interp.Value{})
	if !n.callee.failable() {
		return v
	}
	if !v.Part(1).IsZero() {
		r.Reject()
	}
	return v.Part(0)
}

func (r *runner) chosen(n *node) (zero interp.Value) {
	if len(n.kids) == 0 {
		if _, ok := n.typ.Underlying().(*types.Struct); ok {
			r.Reject() // only a constructor makes one
		}
		return zero
	}
	kid := n.kids[0]
	v := r.value(kid)
	if !types.IsInterface(n.typ) || kid.kind == reader {
		return v
	}
	if kid.boxed == nil {
		kid.boxed = r.prog.Type(kid.typ)
	}
	return interp.Box(kid.boxed, v)
}
