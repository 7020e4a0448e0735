package invariants

import "sync"

//ai:invariant 0 <= n && n <= len(buf) // proved
//ai:invariant len(buf) == 0 && head == 0 || 0 <= head && head < len(buf) // proved
type Ring[T any] struct {
	buf     []T
	head, n int
}

func (r *Ring[T]) Grow(size uint8) {
	r.buf = make([]T, int(size)+1) // proved
	r.head, r.n = 0, 0
}

func (r *Ring[T]) Pop() (v T) {
	if r.n == 0 {
		return v
	}
	v = r.buf[r.head]                  // proved
	r.head = (r.head + 1) % len(r.buf) // proved
	r.n--
	return v
}

// Window keeps its invariant in every method.
//
//ai:invariant 0 <= from && from <= to && to <= len(data) // proved
type Window struct {
	data     []byte
	from, to int
}

func NewWindow(data []byte) *Window { return &Window{data: data, to: len(data)} }

func (w *Window) Bytes() []byte {
	return w.data[w.from:w.to] // proved
}

func (w *Window) Skip(n int, then func()) {
	if n < 0 {
		return
	}
	w.from += min(n, 1<<20)
	if w.from > w.to {
		w.from = w.to
	}
	then()
	_ = w.data[w.from:] // proved
}

// Leaky calls unknown code before it has put things right.
//
//ai:invariant 0 <= from && from <= len(data) // open
type Leaky struct {
	data []byte
	from int
}

func (l *Leaky) Drop(then func()) {
	l.data = nil
	then()
	l.from = 0
}

// Helped has helpers that break the invariant, and their callers mend it.
//
//ai:invariant 0 <= at && at <= len(items) // proved
type Helped struct {
	items []int
	at    int
}

func (h *Helped) clear()  { h.items = nil }
func (h *Helped) rewind() { h.at = 0 }

func (h *Helped) Reset() {
	h.clear()
	h.rewind()
}

func (h *Helped) Rest() []int {
	return h.items[h.at:] // proved
}

// Unhelped is the same, but for a caller that forgets.
//
//ai:invariant 0 <= pos && pos <= len(items) // open
type Unhelped struct {
	items []int
	pos   int
}

func (u *Unhelped) clear() { u.items = nil }
func (u *Unhelped) Reset() { u.clear() }

// A helper that is entered with the invariant broken must not assume it.
//
//ai:invariant 0 <= next && next <= len(slots) // proved
type Midway struct {
	slots []int
	next  int
}

func (m *Midway) peek() []int {
	return m.slots[m.next:] // open
}

func (m *Midway) Overshoot() {
	m.next++
	m.peek()
	m.next = 0
}

// Until the value is exposed, no run-time test can have stopped the program.
//
//ai:invariant 0 <= depth && depth <= len(stack) // open
type Stack struct {
	stack []int
	depth int
}

func (s *Stack) Pop() int {
	s.depth--
	return s.stack[s.depth] // open
}

//ai:invariant len(Cells) > 0 // proved
type Made struct{ Cells []int }

func Make(n uint8) (*Made, bool) {
	m := &Made{}
	if n == 0 {
		return nil, false
	}
	m.Cells = make([]int, n) // proved
	return m, true
}

func (m Made) First() int {
	return m.Cells[0] // proved
}

func Find(all map[int]Made) int {
	if m, ok := all[1]; ok {
		return m.First()
	}
	return 0
}

//ai:invariant size > 0 // open
type Literal struct{ size int }

func NoLiteral() Literal { return Literal{} }

//ai:invariant width > 0 // open
type Many struct{ width int }

func MakeMany(n uint8) []Many {
	return make([]Many, n) // proved
}

//ai:invariant height > 0 // open
type Missing struct{ height int }

func Miss(all map[int]Missing) int {
	m, _ := all[1]
	return m.height
}

//ai:invariant count >= 0 // open
type Pointed struct{ count int }

func (p *Pointed) Counter() *int { return &p.count }

//ai:invariant level >= 0 // open
type Converted struct{ level int }

func Convert(raw struct{ level int }) Converted { return Converted(raw) }

//ai:invariant used <= len(pool) // open
type Locked struct {
	mu   sync.Mutex
	pool []int
	used int
}

func (l *Locked) Take() {
	l.mu.Lock()
	l.used = len(l.pool) + 1
	l.mu.Unlock()
	l.mu.Lock()
	l.used = 0
	l.mu.Unlock()
}

// An invariant that names a property must not prove itself through it.
//
//ai:invariant self.isSmall() // open
type Circular struct{ value int }

func (c Circular) isSmall() bool {
	for range 2 {
		if c.value > 9 {
			return false
		}
	}
	return true
}

func (c *Circular) Set(v int) { c.value = v }
