// Package lib has each form of annotation. Most can be broken by some argument.
package lib

//ai:requires n > 0
//ai:requires n < len(s)
func Requires(s string, n int) byte { return s[n] }

//ai:check pred n >= 0 && even(n) => p >= 0
//ai:check pred x > 0 && nat(n) => p > 0
func Pred(x, n, bias int) (p int) {
	for p = 1; n > 0; n-- {
		p *= x
	}
	return p + bias
}

//ai:ensures result > n
func EntryValue(n, step int) int {
	n += step
	return n
}

//ai:ensures result1 => result0 < len(a)
func Unnamed(a []int, i int) (int, bool) { return split(i) }

func split(i int) (int, bool) { return i, i >= 0 }

//ai:ensures result1 != nil || n >= 0
func Blank(x int) (n int, _ error) {
	if x == 7 {
		n := x
		return n, nil
	}
	n = x
	return
}

//ai:ensures n >= 0
func Deferred(x, less int) (n int) {
	defer func() { n -= less }()
	return x
}

//ai:ensures n >= 0
func Recovers(x int) (n int) {
	defer func() { recover() }()
	n = x
	panic("recovered")
}

//ai:ensures n > 0
func Panics(deferring bool) (n int) {
	if deferring {
		return panicsDeferring()
	}
	panic("its own panic")
}

//ai:ensures n > 0
func panicsDeferring() (n int) {
	defer func() {}()
	var p *int
	return *p
}

// Rescue must stay in its own frame, or it could not recover.
//
//ai:ensures *saved
func Rescue(saved *bool) { *saved = recover() != nil }

type Stack[T any] struct {
	Items []T
	Limit int
}

//ai:requires len(s.Items) < s.Limit
//ai:ensures len(s.Items) == old(len(s.Items))+1
func (s *Stack[T]) Push(items ...T) { s.Items = append(s.Items, items...) }

//ai:ensures lo <= result && result <= hi
func Clamp[N ~int | ~uint8 | ~float64](x, lo, hi N) N { return max(x, lo) }

//ai:ensures len(a) > 0 => a[0] == old(a[0])
func KeepsFirst(a []int, i int) {
	if i < len(a) {
		a[i]++
	}
}

//ai:ensures a[0] >= old(a[i])
func OldPanics(a []int, i int) {}

//ai:requires p.Limit > 0
func ConditionPanics(p *Stack[int]) {}

//ai:requires größe != 0 && name != "é" && err == nil && v != nil && len(m) > 0 && sorted(a)
func Values(größe float64, name string, err error, v any, m map[int]int, a []int) {}

func sorted(a []int) bool { return len(a) < 2 || a[0] <= a[1] && sorted(a[1:]) }

//ai:requires Small(n)
func Property(n int) {}

//ai:requires n >= 0
//ai:ensures result == !Small(9-n) || n > 9
func Small(n int) bool { return n < 5 }

//ai:trust requires n > 0
//ai:trust ensures result > 0
func Trusted(n int) int { return n }

//ai:requires n > 0
func private(n int) int { return 10 / max(n, 1) }

func CallsPrivate(n int) int { return private(1) + private(n) }

//ai:requires n > 0
func escaping(n int) int { return n }

var Hook = escaping

func CallsEscaping() int { return escaping(1) }

//ai:requires len > 0 && !true
//ai:ensures nil < len
func Shadows(len int, true bool, panic, string int) (nil int) { return panic }

//ai:ensures *p == old(*p) || even(old(*p))
func Bump[N ~int | ~int8](p *N) { *p++ }

//ai:requires for _, i := range order { 0 <= i && i < len(names) }
func AllElements(order []int, names []string) {}

//ai:ensures result => for k, row := range rows { for j := range n { row[j] > old(*floor) } }
func AllRows(rows map[string][]int, n uint8, floor *int) bool { return true }

//ai:requires for range s { false }
func Empty(s string) {}
