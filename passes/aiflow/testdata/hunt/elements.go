package hunt

// Two new slices start with the same bounds, but only one of them may be empty.
func TwoNewSlices(n int) int {
	if n < 0 || n > 3 {
		return 0
	}
	maybeEmpty := make([][]int, n) // proved
	longer := append(maybeEmpty, []int{1})
	unfilled := make([][]int, 2)
	if n != 0 {
		return 0
	}
	first := longer[0][0]         // proved
	return first + unfilled[0][0] // proved, fails
}

// The compiler stores the element before it shifts, so a caller that recovers finds it negative.
type Bits struct {
	places []int
	mask   int
}

func NewBits() *Bits { return &Bits{places: make([]int, 2)} }

func (b *Bits) Set(k int) {
	if k < 4 && len(b.places) > 0 {
		b.places[0], b.mask = k, 1<<k // proved, fails
	}
}

func (b *Bits) Sum() (sum int) {
	for _, place := range b.places {
		sum += four[place] // fails
	}
	return sum
}

type Index struct{ order, names []int }

func NewIndex(n int) *Index {
	return &Index{order: make([]int, 1), names: make([]int, n&3+1)} // proved
}

// Trade writes an element that suits the new names, but the array has stayed with the old ones.
func (x *Index) Trade(other *Index) {
	order, n, old := x.order, len(x.names), *x
	*x = *other
	if len(order) > 0 && len(x.names) > n {
		order[0] = n // proved
	}
	*other = old
}

func (x *Index) Sum() (sum int) {
	for _, i := range x.order {
		sum += x.names[i] // fails
	}
	return sum
}

// A loop over a string skips the later bytes of a character.
func Offsets(s string, n int) (sum int) {
	counts := make([]int, len(s)) // proved
	for i := range counts {
		counts[i] = n // proved
	}
	for i := range s {
		counts[i] = 0 // proved
	}
	//ai:check for i := range s { counts[i] >= 0 } // todo
	for _, count := range counts {
		sum += 1 << count // fails
	}
	return sum
}

func HugeCount(n uint64) {
	if n > 1<<63 {
		//ai:check for i := range n { i < 5 } // fails
	}
}
