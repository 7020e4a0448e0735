// Flags: -nil

// Package hunt has unsafe programs on which a plausible rule about nil gives a wrong proof.
package hunt

type Node struct {
	Value int
	cells [2]int
}

// A loop that needs only the length of an array does not dereference the pointer, though go/ssa does.
func AfterLoop(n *Node) int {
	for range n.cells { // open
	}
	return n.Value // fails
}

func AfterLoopOverTarget(cells *[4]int) (last int) {
	for i := range *cells { // open
		last = i
	}
	return cells[0] // fails
}

func (n *Node) count() (count int) {
	for range n.cells { // proved
		count++
	}
	return count
}

func AfterCounting(n *Node) int {
	n.count()      // open
	return n.Value // fails
}

func (n *Node) Get() int {
	return n.Value // proved: its callers answer for it
}

func MethodExpression(n *Node) int {
	return (*Node).Get(n) // open
}
