package lib

import "sync"

//ai:invariant 0 <= n && n <= len(buf)
//ai:invariant self.whole()
type Ring[T any] struct {
	mu  sync.Mutex
	buf []T
	n   int
	len int
}

func (r *Ring[T]) whole() bool { return r.len != 7 }

func NewRing[T any](size, n int) *Ring[T] { return &Ring[T]{buf: make([]T, size), n: n} }

func (r *Ring[T]) Set(n int) { r.n = n }

func (r *Ring[T]) SetLen(n int) { r.len = n }

func (r *Ring[T]) mend(n int) int {
	r.n = n
	return n
}

// Detour breaks the invariant on the way, as it may.
func (r *Ring[T]) Detour(n int) (int, error) {
	r.n = -1
	return r.mend(n), nil
}

func (r *Ring[T]) Callback(n int, f func() bool) bool {
	r.n = n
	ok := f() && n > 0
	r.n = 0
	return ok
}

func (r *Ring[T]) Locked(n int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.n = n
}

func (r *Ring[T]) Unlocks(n int) {
	r.mu.Lock()
	r.n = n
	r.mu.Unlock()
}

//ai:invariant 0 <= self && self < 3
type Colour int

func (c Colour) Next(step Colour) Colour { return c + step }

func Advance(c *Colour) { *c++ }

//ai:invariant Lo <= Hi
type Span struct{ Lo, Hi int }

func (s Span) Width() int { return s.Hi - s.Lo }

//ai:invariant for _, mark := range marks { mark >= floor }
type Marks struct {
	floor int
	marks []int
}

func (m *Marks) Add(at int) { m.marks = append(m.marks, at) }

func Between(lo, hi int) (made *Span) {
	made = &Span{lo, hi}
	return
}

func (s *Span) Shift(steps func(func(int) bool)) int {
	for step := range steps {
		s.Lo += step
	}
	return s.Lo
}

func (s *Span) Narrow() {
	for range twice {
		s.Lo++
	}
	return
}

func twice(yield func() bool) { _ = yield() && yield() }
