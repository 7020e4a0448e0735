package rt

// This file stops the conditions that call back into their own function from recursing for ever.

import (
	"runtime"
	"sync/atomic"
)

// guarding counts the calls of guarded that are under way, in all goroutines.
var guarding atomic.Int64

// Outermost reports whether this goroutine is outside every call of Guard.
// Goroutines have no storage of their own, so the mark is a frame on the stack.
func Outermost() bool {
	if guarding.Load() == 0 {
		return true
	}
	var pcs [32]uintptr
	for skip := 0; ; skip += len(pcs) {
		n := runtime.Callers(skip, pcs[:])
		for _, pc := range pcs[:n] {
			if runtime.FuncForPC(pc-1).Entry() == guardedEntry.Load() {
				return false
			}
		}
		if n < len(pcs) {
			return true
		}
	}
}

// Guard returns f(), during which Outermost is false.
func Guard[T any](f func() T) (result T) {
	guarded(func() { result = f() })
	return result
}

var guardedEntry atomic.Uintptr

//go:noinline
func guarded(f func()) {
	if guardedEntry.Load() == 0 {
		pc, _, _, _ := runtime.Caller(0)
		guardedEntry.Store(runtime.FuncForPC(pc).Entry())
	}
	guarding.Add(1)
	defer guarding.Add(-1)
	f()
}
