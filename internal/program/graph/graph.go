// Package graph finds the cycles of directed graphs whose nodes are numbered from 0.
package graph

import "slices"

// Components returns the strongly connected components of the n nodes, each
// after all that it reaches. A component starts with the node that was visited first.
func Components(n int, successors func(int) []int) [][]int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return newSearch(n, successors).components(all)
}

// A search is Tarjan's, and can be run again on part of the graph.
type search struct {
	successors func(int) []int
	number     []int // unvisited, done, or the node's place on the stack, from 1
	stack      []int
	nodes      []int // the backing store of found
	found      [][]int
}

const unvisited, done = 0, 1<<31 - 1

func newSearch(n int, successors func(int) []int) *search {
	return &search{successors: successors, number: make([]int, n)}
}

func (s *search) components(roots []int) [][]int {
	s.found, s.nodes = nil, make([]int, 0, len(roots))
	for _, root := range roots {
		if s.number[root] == unvisited {
			s.visit(root)
		}
	}
	return s.found
}

func (s *search) visit(node int) (low int) {
	s.stack = append(s.stack, node)
	place := len(s.stack)
	s.number[node], low = place, place
	for _, next := range s.successors(node) {
		if s.number[next] == unvisited {
			low = min(low, s.visit(next))
		} else {
			low = min(low, s.number[next])
		}
	}
	if low < place {
		return low
	}
	start := len(s.nodes)
	s.nodes = append(s.nodes, s.stack[place-1:]...)
	for _, member := range s.stack[place-1:] {
		s.number[member] = done
	}
	s.stack, s.found = s.stack[:place-1], append(s.found, slices.Clip(s.nodes[start:]))
	return done
}

// An Element of a weak topological order is a node, or a loop headed by that node.
type Element struct {
	Node   int
	Height int       // 0 for a plain node, 1 for a loop with none inside, and so on
	Body   []Element // of a loop, less its head
}

// Order returns the nodes that node 0 reaches, in a weak topological order:
// each edge goes forward, or back to the head of a loop that contains it.
func Order(n int, successors func(int) []int) []Element {
	s := newSearch(n, successors)
	return s.order(s.components([]int{0}))
}

func (s *search) order(components [][]int) []Element {
	elements := make([]Element, 0, len(components))
	for _, nodes := range slices.Backward(components) {
		e := Element{Node: nodes[0]}
		if len(nodes) > 1 || slices.Contains(s.successors(e.Node), e.Node) {
			for _, member := range nodes[1:] {
				s.number[member] = unvisited
			}
			e.Height, e.Body = 1, s.order(s.components(nodes[1:]))
			for _, inner := range e.Body {
				e.Height = max(e.Height, inner.Height+1)
			}
		}
		elements = append(elements, e)
	}
	return elements
}

// Walk calls f with each node of e, the head first.
func (e *Element) Walk(f func(int)) {
	f(e.Node)
	for i := range e.Body {
		e.Body[i].Walk(f)
	}
}
