// Package lib has callees without contracts, for another package.
package lib

func Clamp(x, lo, hi int) int { return max(lo, min(x, hi)) }

func InRange(i, n int) bool { return 0 <= i && i < n }

func Find(a []int, x int) int {
	for i := range a {
		if a[i] == x { // proved
			return i
		}
	}
	return -1
}

func At(a []int, i int) int {
	return a[i] // open
}

func Fail() { panic("failed") }

func Warn(fatal bool) {
	if fatal {
		Fail()
	}
}

type Stats struct{ calls int }

func (s *Stats) Count() { s.calls++ }
