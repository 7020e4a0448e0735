package elements

// A Lender's array is borrowed, but no pointer leads into it.
type Lender[T any] struct {
	cells []T
	next  int
}

func fillAll[T any](out []T, v T) {
	for i := range out {
		out[i] = v // proved
	}
}

func (l *Lender[T]) Fill(v T) { fillAll(l.cells, v) }

func (l *Lender[T]) Swap(v T) (old T) {
	if l.next < 0 || l.next >= len(l.cells) {
		return old
	}
	l.cells[l.next] = v    // proved
	return l.cells[l.next] // proved
}

// The borrower's writes count.
func ChangedByBorrower() int {
	l := &Lender[int]{cells: make([]int, 1)}
	l.cells[0] = 0 // proved
	fillAll(l.cells, 5)
	if len(l.cells) == 0 {
		return 0
	}
	return [2]int{}[l.cells[0]] // fails, proved
}

// This borrower hands out an element's address, so the array may come to hold its own struct.
type Leaker[T any] struct {
	slots []T
	last  int
}

func firstOf[T any](s []T) *T {
	if len(s) == 0 {
		return nil
	}
	return &s[0] // proved
}

func (l *Leaker[T]) First() *T { return firstOf(l.slots) }

func (l *Leaker[T]) Swap(v T) (old T) {
	if l.last < 0 || l.last >= len(l.slots) {
		return old
	}
	l.slots[l.last] = v    // proved
	return l.slots[l.last] // open
}
