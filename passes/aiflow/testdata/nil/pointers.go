// Flags: -nil

package nilness

import "errors"

type Node struct {
	Value int
	Next  *Node
}

func Second(n *Node) int {
	first := n.Value   // fails
	if n.Next == nil { // proved
		return first
	}
	return n.Next.Value // proved
}

func SecondUntested(n *Node) int {
	if n == nil {
		return 0
	}
	return n.Next.Value // proved, fails
}

func SecondAfterUnlinking(n *Node) int {
	if n == nil || n.Next == nil { // proved
		return 0
	}
	unlink(n)
	return n.Next.Value // proved, fails
}

func unlink(n *Node) {
	n.Next = nil // proved
}

func Last(n *Node) *Node {
	if n == nil {
		n = new(Node)
	}
	for i := 0; i < 9 && n.Next != nil; i++ { // proved
		n = n.Next // proved
	}
	return n
}

func find(key int) (*Node, error) {
	if key < 0 {
		return nil, errors.New("negative")
	}
	return &Node{Value: key}, nil
}

func findOrNothing(key int) (*Node, error) {
	if key == 0 {
		return nil, nil
	}
	return find(key)
}

func AfterError(key int) int {
	n, err := find(key)
	if err != nil {
		return len(err.Error()) // proved
	}
	return n.Value // proved
}

func DespiteError(key int) int {
	n, _ := find(key)
	return n.Value // fails
}

func AfterNothing(key int) int {
	n, err := findOrNothing(key)
	if err != nil {
		return 0
	}
	return n.Value // fails
}

// Go does not say which of the two comes first, so neither guards the other.
func InOneStatement(n *Node) int {
	return n.Value + valueOf(n) // open
}

func valueOf(n *Node) int {
	return n.Value // fails
}

func Count(counts map[int]int, key int) {
	if key > 0 && counts == nil {
		counts = map[int]int{}
	}
	if key > 0 {
		counts[key]++ // proved
	}
	counts[0] = 1 // fails
}

func Call(f func(), guarded bool) {
	if f != nil {
		f() // proved
	}
	if !guarded {
		f() // fails
	}
}

// A deferred nil function fails only on return.
func Defer(f func(), a []int) int {
	defer f() // open
	if f == nil {
		return a[0] // fails
	}
	return 0
}
