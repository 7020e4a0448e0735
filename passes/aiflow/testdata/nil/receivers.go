package nilness

func (n *Node) get() int {
	return n.Value // proved: its callers answer for it
}

func (n *Node) getIf(wanted bool) int {
	if wanted {
		return n.get() // proved
	}
	return 0
}

func (n *Node) getOrZero() int {
	if n == nil {
		return 0
	}
	return n.Value // proved
}

func (n *Node) getTooSoon() int {
	v := n.Value // fails
	if n == nil {
		return 0
	}
	return v
}

func Receivers(n *Node) int {
	sum := n.getOrZero()
	sum += n.getIf(false) // open
	sum += n.get()        // fails
	return sum + n.Value  // proved
}

func ReceiverTestedLate(n *Node) int { return n.getTooSoon() }

func ReceiverAsValue(n *Node) func() int {
	return n.get // open
}

type problem struct{ text string }

func (p *problem) Error() string {
	return p.text // fails
}

func noProblem() error {
	var p *problem
	return p // open
}

func NilInInterface() string {
	if err := noProblem(); err != nil {
		return err.Error() // proved
	}
	return ""
}
