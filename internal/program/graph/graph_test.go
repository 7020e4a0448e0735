package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// eachGraph calls f with random graphs, and for each pair of nodes whether a path leads from one to the other.
func eachGraph(f func(edges [][]int, reaches [][]bool)) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		n := 1 + r.IntN(10)
		edges, reaches := make([][]int, n), make([][]bool, n)
		for from := range n {
			reaches[from] = make([]bool, n)
			reaches[from][from] = true
			for range r.IntN(4) {
				to := r.IntN(n)
				edges[from], reaches[from][to] = append(edges[from], to), true
			}
		}
		for via := range n {
			for from := range n {
				for to := range n {
					reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
				}
			}
		}
		f(edges, reaches)
	}
}

func TestComponents(t *testing.T) {
	eachGraph(func(edges [][]int, reaches [][]bool) {
		components := Components(len(edges), func(i int) []int { return edges[i] })
		place := func(node int) int {
			return slices.IndexFunc(components, func(c []int) bool { return slices.Contains(c, node) })
		}
		ok := len(slices.Concat(components...)) == len(edges)
		for a := range edges {
			for b := range edges {
				ok = ok && place(a) >= 0 && (place(a) == place(b)) == (reaches[a][b] && reaches[b][a]) && (!reaches[a][b] || place(b) <= place(a))
			}
		}
		if !ok {
			t.Fatalf("components of %v are %v", edges, components)
		}
	})
}

func TestOrder(t *testing.T) {
	eachGraph(func(edges [][]int, reaches [][]bool) {
		order := Order(len(edges), func(i int) []int { return edges[i] })
		var nodes []int
		heads, ok := map[int][]int{}, true // of the loops around each node
		var visit func(elements []Element, around []int) int
		visit = func(elements []Element, around []int) (height int) {
			for _, e := range elements {
				if nodes, heads[e.Node] = append(nodes, e.Node), around; e.Height > 0 {
					heads[e.Node] = append(slices.Clip(around), e.Node)
					ok = visit(e.Body, heads[e.Node])+1 == e.Height && ok
				}
				height = max(height, e.Height)
			}
			return height
		}
		visit(order, nil)
		ok = ok && nodes[0] == 0 && len(heads) == len(nodes)
		for from := range edges {
			ok = ok && slices.Contains(nodes, from) == reaches[0][from]
			for _, to := range edges[from] {
				ok = ok && (!reaches[0][from] || slices.Index(nodes, from) < slices.Index(nodes, to) || slices.Contains(heads[from], to))
			}
			for _, head := range heads[from] {
				ok = ok && reaches[from][head] && reaches[head][from]
			}
		}
		if !ok {
			t.Fatalf("order of %v is %+v", edges, order)
		}
	})
}
