package library

// What packages sort and heap pass to Less and Swap.

import (
	"container/heap"
	"math/rand/v2"
	"sort"
)

type ascending []int

func (s ascending) Len() int           { return len(s) }
func (s ascending) Less(i, j int) bool { return s[i] < s[j] }      // proved
func (s ascending) Swap(i, j int)      { s[i], s[j] = s[j], s[i] } // proved

// byRest has Len and Swap of its embedded field.
type byRest struct {
	ascending
	modulus uint8
}

func (s *byRest) Less(i, j int) bool { return s.ascending[i]&int(s.modulus) < s.ascending[j] } // proved

func Sort(a []int) {
	sort.Sort(ascending(a))
	sort.Stable(sort.Reverse(&byRest{a, 3}))
	if len(a) > 1 {
		ascending(a).Swap(0, 1)
	}
}

type pairs struct{ Keys, Values, Notes []int }

func (p pairs) Len() int           { return len(p.Keys) }
func (p pairs) Less(i, j int) bool { return p.Keys[i] < p.Values[j] } // proved
func (p pairs) Swap(i, j int)      { p.Notes[i] = 0 }                 // fails

func SortPairs(keys, notes []int) { sort.Sort(pairs{keys, make([]int, len(keys)), notes}) } // proved

type tooLong []int

func (s tooLong) Len() int           { return len(s) + 1 }
func (s tooLong) Less(i, j int) bool { return s[i] < 0 } // fails
func (s tooLong) Swap(i, j int)      {}

func SortTooLong(a []int) { sort.Sort(tooLong(a)) }

type shrinking struct{ A []int }

func (s *shrinking) Len() int           { return len(s.A) }
func (s *shrinking) Less(i, j int) bool { return s.A[i] >= 0 } // fails
func (s *shrinking) Swap(i, j int)      { s.A = nil }

func SortShrinking(a []int) { sort.Sort(&shrinking{a}) }

// Each of these can also be called in some other way.
type (
	called   []int
	boxed    []int
	returned []int
	embedded []int
	bound    []int
	argument []int
	Exported []int
)

func (s called) Less(i, j int) bool   { return s[i] < 0 } // fails
func (s boxed) Less(i, j int) bool    { return s[i] < 0 } // fails
func (s returned) Less(i, j int) bool { return s[i] < 0 } // open
func (s embedded) Less(i, j int) bool { return s[i] < 0 } // open
func (s bound) Less(i, j int) bool    { return s[i] < 0 } // fails
func (s argument) Less(i, j int) bool { return s[i] < 0 } // fails
func (s Exported) Less(i, j int) bool { return s[i] < 0 } // open

// none gives them Len and Swap.
type none struct{}

func (none) Len() int      { return 0 }
func (none) Swap(i, j int) {}

func SortEach(a []int) {
	sort.Sort(struct {
		none
		called
	}{called: a})
	sort.Sort(struct {
		none
		boxed
	}{boxed: a})
	sort.Sort(struct {
		none
		returned
	}{returned: a})
	sort.Sort(struct {
		none
		embedded
	}{embedded: a})
	sort.Sort(struct {
		none
		bound
	}{bound: a})
	sort.Sort(struct {
		none
		argument
	}{argument: a})
	sort.Sort(struct {
		none
		Exported
	}{Exported: a})
}

type lesser interface{ Less(i, j int) bool }

type Outer struct{ embedded }

func Called(a []int, i int) bool     { return called(a).Less(i, i) }
func Boxed(a []int, i int) bool      { return lesser(boxed(a)).Less(i, i) }
func Returned() func() []returned    { return nil }
func Argument(a []int, i int) bool   { return less(argument(a), i) }
func less[T lesser](x T, i int) bool { return x.Less(i, i) }

func Bound(a []int, i int) bool {
	f := bound(a).Less
	return f(i, i)
}

type queue []int

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i] < q[j] }      // proved
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] } // proved
func (q *queue) Push(x any)        { *q = append(*q, 0) }

func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1] // proved
	return nil
}

type Scheduler struct{ waiting queue }

func (s *Scheduler) Add() { heap.Push(&s.waiting, 1) }

func (s *Scheduler) Next() {
	if len(s.waiting) > 0 {
		heap.Pop(&s.waiting)
	}
}

func (s *Scheduler) Cancel(i int) {
	if 0 <= i && i < s.waiting.Len() {
		heap.Remove(&s.waiting, i)
	}
}

type drained []int

func (q drained) Len() int           { return len(q) }
func (q drained) Less(i, j int) bool { return q[i] < q[j] } // proved
func (q drained) Swap(i, j int)      { q[i] = 0 }           // fails: it may be empty
func (drained) Push(any)             {}
func (drained) Pop() any             { return nil }

func Drain(a []int) { heap.Pop(drained(a)) }

type fixed []int

func (q fixed) Len() int           { return len(q) }
func (q fixed) Less(i, j int) bool { return q[i] < 0 } // fails
func (fixed) Swap(i, j int)        {}
func (fixed) Push(any)             {}
func (fixed) Pop() any             { return nil }

func Fix(a []int, i int) { heap.Fix(fixed(a), i) }

func Shuffle(a, b []int) {
	rand.Shuffle(len(a), func(i, j int) { // proved
		a[i], a[j] = a[j], a[i] // proved
		b[i] = 0                // fails
	})
}
