package hunt

// Through an interface, a method with a value receiver gets a copy, which shares the array.
//
//ai:invariant for _, up := range parent { 0 <= up && up < len(parent) } // open
type forest struct{ parent []int }

func (f forest) Grow() {
	if n := len(f.parent); n > 0 {
		f.parent = append(f.parent, 0)
		f.parent[0] = n // proved
	}
}

func GrowCopy() *forest {
	f := &forest{parent: make([]int, 1, 4)}
	var grower interface{ Grow() } = f
	grower.Grow()
	return f
}
