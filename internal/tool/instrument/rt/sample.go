package rt

import (
	"sync/atomic"
	_ "unsafe" // for go:linkname
)

// A Sampler picks the first execution of a sample, and then one in a period.
//
// An atomic addition costs more than most conditions do, so only the first
// executions share one counter. After those, each processor counts down by itself.
type Sampler struct {
	shared atomic.Uint64
	perP   [64]struct {
		skip uint64
		_    [56]byte // a cache line each
	}
}

// sharedExecutions is about how many executions are counted exactly, across all goroutines.
const sharedExecutions = 1 << 14

// Skips reports whether processor p has counted this execution off.
// It is called as Unpin(s.Skips(Pin())), in parts that are small enough to be inlined.
//
// While a goroutine is pinned, no other runs on its processor. The race
// detector cannot see that, so it is told to leave these accesses alone.
//
//go:norace
func (s *Sampler) Skips(p uint) bool {
	if p < uint(len(s.perP)) && s.perP[p].skip > 0 {
		s.perP[p].skip--
		return true
	}
	return false
}

func Pin() uint { return uint(procPin()) }

func Unpin(result bool) bool {
	procUnpin()
	return result
}

// Due reports whether to test an execution that was not skipped.
//
//go:norace
func (s *Sampler) Due(period uint64) bool {
	p := Pin()
	if s.Skips(p) { // the goroutine has moved, or another has just been here
		return Unpin(false)
	}
	n := s.shared.Add(1) - 1
	due := n%period == 0
	if p < uint(len(s.perP)) && n/period > sharedExecutions/period {
		s.perP[p].skip, due = period-1, true
	}
	return Unpin(due)
}

// The runtime promises to keep these two, which sync.Pool also uses.

//go:linkname procPin runtime.procPin
func procPin() int

//go:linkname procUnpin runtime.procUnpin
func procUnpin()
