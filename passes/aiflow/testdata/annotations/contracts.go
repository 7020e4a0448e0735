// Package annotations has each form of annotation, true and false.
package annotations

import "verdicts/annotations/lib"

var four [4]int

//ai:check requires 0 <= lo && lo <= hi
//ai:check requires hi <= len(a)
//ai:check ensures ok => lo <= i && i < hi // proved
//ai:check ensures !ok => i == hi // proved
//ai:check ensures i < hi // fails
func Find(a []int, lo, hi, x int) (i int, ok bool) {
	//ai:check invariant lo <= i && i <= hi // proved
	for i = lo; i < hi; i++ {
		if a[i] == x { // proved
			return i, true
		}
	}
	return i, false
}

func AllRequiresHold(a []int, n int) {
	Find(a, 0, len(a), 1) // proved
	if n >= 0 {
		Find(a, 0, n, 1) // fails
	}
}

//ai:pred x < 0 => result == -1 // proved
//ai:pred x > 0 => result == 1 // proved
func Sign(x int) int {
	if x < 0 {
		return -1
	}
	return 1
}

func OnePredHolds(x int) int {
	if x > 5 || x < -5 {
		return Sign(x) // proved
	}
	return Sign(x) // fails
}

//ai:pred n > 0
func Share(n int) int {
	return 8 / n // proved
}

//ai:pred => result0 <= result1 // proved
//ai:ensures result0 < result1 // fails
func Order(x, y int) (int, int) { return min(x, y), max(x, y) }

// An If is no duty of callers, and no fact for the body.
//
//ai:ensures n > 0 => r >= 0 // proved
func Conditional(n int) (r int) {
	return 8 / n // fails
}

//ai:ensures r == n // proved
//ai:sample ensures n == 0 // fails
func ParameterOnEntry(n int) (r int) {
	r, n = n, 0
	return r
}

type Counter struct{ N int }

//ai:requires c.N < 100
//ai:ensures c.N == old(c.N)+1 // proved
//ai:sample ensures c.N == old(c.N) // always-fails
func (c *Counter) Add() { c.N++ }

func FieldOnReturn(c *Counter) int {
	c.N = 2
	c.Add()              // proved
	x := four[c.N]       // proved
	c.Add()              // proved
	return x + four[c.N] // fails
}

//ai:trust requires n > 0
func TrustedPrecondition(n int) int {
	return 8 / n // proved
}

//ai:sample requires n > 0
func SampledPrecondition(n int) int {
	return 8 / n // fails
}

//ai:sample ensures r == 0 // fails
func sampled(m map[string]int) (r int) { return m[""] }

//ai:check ensures r == 0 // fails
func checked(m map[string]int) (r int) { return m[""] }

func SampleIsNotUsed(i int) int {
	return four[sampled(map[string]int{"": i})] // fails
}

func CheckIsUsed(i int) int {
	return four[checked(map[string]int{"": i})] // proved
}

// A pred line speaks only of the calls that meet its Pre.
//
//ai:trust pred i >= 0 => r == 0 // open
//ai:trust pred i < 0
func partial(m map[int]int, i int) (r int) { return m[min(i, 0)] }

func OutsidePre(i int) int {
	return four[partial(map[int]int{-1: 4}, i)] // fails, proved
}

//ai:requires len(s) > 0
func First[S ~[]E, E any](s S) E {
	return s[0] // proved
}

func Generic(a []string) {
	First([]int{1}) // proved
	First(a)        // fails
}

func Imported(a []int, m map[string]int) int {
	x := lib.At(four[:], 3)  // proved
	x += four[lib.Slot(nil)] // proved
	return x + lib.At(a, 0)  // fails
}

func Escapes() func(int) int {
	return Share // open
}

type Source interface {
	//ai:requires n > 0
	//ai:ensures 0 <= i && i < n // open
	Pick(n int) (i int)
}

func ThroughInterface(s Source, n int) int {
	x := four[s.Pick(4)] // proved
	return x + s.Pick(n) // open
}

type overshoot struct{}

func (overshoot) Pick(n int) int { return n }

func BreaksInterface() Source {
	return overshoot{} // open
}

//ai:spec lib.Size(m) (n)
//ai:check requires m != nil
//ai:trust ensures n >= 0 // open

//ai:spec (*lib.File).Fill(f, p) (n)
//ai:trust ensures 0 <= n && n <= len(p) // open

func Specified(m map[string]int) int {
	x := 1 << lib.Size(map[string]int{}) // proved
	return x + lib.Size(m)               // open
}

func SpecifiedMethod(p []byte) byte {
	n := new(lib.File).Fill(p)
	_ = p[:n]   // proved
	return p[n] // fails
}
