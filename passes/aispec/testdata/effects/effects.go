package effects

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"example/effects/dep"
)

var (
	count int
	hook  func(int) bool
	_     = []any{dep.Shared, strings.Cut, errors.Is}
)

type pair struct{ a, b int }

type wrapper struct{ *pair }

type locked struct {
	mu sync.Mutex
	n  int
}

func (l *locked) get() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.n
}

func isEven(n int) bool { return n == 0 || isOdd(n-1) }
func isOdd(n int) bool  { return n != 0 && isEven(n-1) }

func distinct(a []int) bool {
	seen := map[int]bool{}
	var order []int
	for _, x := range a {
		seen[x] = true
		order = append(order, x)
	}
	return len(seen) == len(order)
}

func copies(p pair, a [2]int) bool {
	p.a, a[0] = 1, 2
	q := &pair{}
	q.b++
	copy(a[:], []int{1})
	half := func(n int) int { return n / 2 }
	return half(p.a) < a[0] && slices.ContainsFunc(a[:], func(x int) bool { return x > q.b })
}

func all(a []int, f func(int) bool) bool { return len(a) == 0 || f(a[0]) && all(a[1:], f) }

//ai:requires isEven(n) && distinct(a) && copies(pair{a: n}, [2]int{}) && all(a, isOdd)
//ai:requires slices.IsSorted(a) && strings.Contains(s, "x") && !errors.Is(err, err)
//ai:requires dep.Small(n) && dep.Shared.Value() > 0 && len(append([]int{}, a...)) > 0
func accepted(n int, a []int, s string, err error) {}

func bump(int) bool           { count++; return true }
func near(n int) bool         { return bump(n) }
func far(n int) bool          { return near(n) }
func farther(n int) bool      { return n > 0 && farther(n-1) || far(n) }
func element(a []int) bool    { a[0] = 1; return true }
func pointer(p *pair) bool    { p.a = 1; return true }
func embedded(w wrapper) bool { w.a = 1; return true }
func logs(n int) bool         { fmt.Println(n); return true }
func spawns() bool            { go isOdd(1); return true }
func hooked(n int) bool       { return hook(n) }
func passes(a []int) bool     { return all(a, bump) }

func aliased(a []int) bool {
	b := make([]int, 1)
	for range 2 {
		b[0] = 1
		b = a
	}
	return true
}

func redirected(a []int) bool {
	b := make([]int, 1)
	p := &b
	_ = p
	b[0] = 1
	return true
}

//ai:requires bump(n) // at `bump` `no side effect: bump writes to count`
//ai:requires near(n) // at `near` `near calls bump, which writes to count`
//ai:requires farther(n) // at `farther` `farther calls far, which in the end writes to count`
//ai:requires element(a) // at `element` `writes to a\[0\]`
//ai:requires pointer(nil) // at `pointer` `writes to p.a`
//ai:requires embedded(wrapper{}) // at `embedded` `writes to w.a`
//ai:requires logs(n) // at `logs` `calls fmt.Println`
//ai:requires spawns() // at `spawns` `starts a goroutine`
//ai:requires hooked(n) // at `hooked` `calls hook`
//ai:requires hook(n) // at `hook` `hook is not known to be free`
//ai:requires passes(a) // at `passes` `calls bump`
//ai:requires all(a, bump) // at `all` `all is passed bump, which writes to count`
//ai:requires all(a, hook) // at `all` `all is passed hook`
//ai:requires aliased(a) // at `aliased` `writes to b\[0\]`
//ai:requires redirected(a) // at `redirected` `writes to b\[0\]`
//ai:requires l.get() > 0 // at `l.get` `calls l.mu.Lock`
//ai:requires s.String() != "" // at `s.String` `is an interface method`
//ai:requires copy(a, a) > 0 // at `copy` `copy may write to a`
//ai:requires len(append(a, 1)) > 0 // at `append` `append may write to a`
//ai:requires recover() == nil // at `recover` `can stop a panic`
//ai:requires dep.Fresh(n) // at `dep` `not known to be free`
//ai:requires n < dep.Shared.Next() // at `dep` `not known to be free`
func refused(n int, a []int, l *locked, s fmt.Stringer) {}
