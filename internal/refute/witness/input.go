package witness

// This file defines inputs, and makes the plainest of them.

import (
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// A node is a value or a call in an input.
type node struct {
	*shape
	id     int     // its position in input.nodes, from 1
	n      int64   // an integer, a boolean, a float in quarters, or the world.State of an answer
	s      string  // a string, bytes or an answer
	kids   []*node // none in a nil pointer, function or choice
	set    bool    // a slice, map, pointer or function that is not nil
	spare  bool    // a slice that has room for one more element
	fields []field // of a structure: one for each kid

	// next is, of a call, a call of its result; of a function, a call of one of the receiver's methods that it makes.
	next *node

	question *world.Question // of an answer
}

// An input is a receiver, if there is one, the calls made in turn, and what the world answers.
type input struct {
	from    *receiver
	recv    *node
	calls   []*node
	answers []*node
	roomy   bool // slices of bytes have spare capacity, as a converted string may
	cost    int  // of running it, in steps
}

const maxDepth = 6

// newNode returns a value whose numbers and lengths are about size.
func (p *plan) newNode(sh *shape, size, depth int) *node {
	n := &node{shape: sh}
	add := func(parts ...*shape) {
		for _, part := range parts {
			n.kids = append(n.kids, p.newNode(part, size, depth+1))
		}
	}
	if depth >= maxDepth {
		size = -1 // nothing that is optional
	}
	switch sh.kind {
	case integer, float:
		n.n = int64(max(size, 0))
	case boolean:
		n.n = int64(max(size, 0) & 1)
	case text, bytes:
		n.s, n.set = p.filler(sh.kind, max(size, 0)), size > 0
	case list:
		if n.set = size > 0; n.set {
			add(slices.Repeat(sh.parts, min(size, 1+4>>depth))...)
		}
	case array:
		add(slices.Repeat(sh.parts, int(sh.typ.Underlying().(*types.Array).Len()))...)
	case structure:
		n.fields = p.fields[sh]
		for _, f := range n.fields {
			// The plainest literal is the zero value.
			if add(f.shape); size == 0 && f.kind != structure {
				n.kids[len(n.kids)-1] = p.newNode(f.shape, -1, depth+1)
			}
		}
	case call:
		add(sh.parts...)
		if depth == 0 && sh.callee.then != nil {
			n.next = p.newNode(sh.callee.then, size, 0)
		}
	case assignment:
		n.kids = []*node{p.newNode(sh.parts[0], 1, depth+1)}
	case standIn:
		for i, s := range sh.standIn.Texts {
			if s == "" && len(sh.parts) == 1 {
				s = p.filler(text, max(size, 0))
			}
			n.kids = append(n.kids, &node{shape: sh.parts[i], s: s})
		}
	case mapping:
		n.set = size >= 0
	case pointer, function:
		if n.set = size >= 0; n.set {
			add(sh.parts...)
		}
	case choice:
		if size >= 0 && len(sh.parts) > 0 {
			add(sh.parts[size/2%len(sh.parts)])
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

func (n *node) isText() bool { return n.kind == text || n.kind == bytes || n.kind == answer }

func (n *node) isNegative() bool {
	return n.n < 0 && (n.kind == float || n.kind == integer && n.num.Class() == exact.Signed)
}

// isHuge reports whether n is a number past any size, count or position that a caller would mean.
func (n *node) isHuge() bool {
	const huge = 1<<31 - 1
	if n.kind != integer || n.num.Bits() < 32 {
		return false
	}
	return n.num.Class() == exact.Signed && n.n >= huge || n.num.Class() == exact.Unsigned && uint64(n.n) >= 1<<(n.num.Bits()-1)
}

func (n *node) clone() *node {
	if n == nil {
		return nil
	}
	c := *n
	c.kids, c.next = cloneAll(n.kids), n.next.clone()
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
	return &input{in.from, in.recv.clone(), cloneAll(in.calls), cloneAll(in.answers), in.roomy, in.cost}
}

// nodes numbers the input's nodes, and returns them in that order, in the space of scratch.
func (in *input) nodes(scratch []*node) []*node {
	all := in.recv.appendTo(scratch[:0])
	for _, n := range in.calls {
		all = n.appendTo(all)
	}
	for _, n := range in.answers {
		all = n.appendTo(all)
	}
	return all
}

func (n *node) appendTo(all []*node) []*node {
	if n == nil {
		return all
	}
	all = append(all, n)
	n.id = len(all)
	for _, kid := range n.kids {
		all = kid.appendTo(all)
	}
	return n.next.appendTo(all)
}

// settings returns the answers that the world gives.
func (in *input) settings() (settings []world.Setting) {
	for _, n := range in.answers {
		settings = append(settings, world.Setting{Question: *n.question, State: world.State(n.n), Text: n.s})
	}
	return settings
}
