package hunt

import "sort"

//ai:invariant size > 0 // open
type cleared struct{ size int }

func newCleared() cleared { return cleared{1} }

func DeferredClear() []cleared {
	list := append([]cleared(nil), newCleared())
	defer clear(list)
	return list
}

//ai:invariant self < 4 // fails
type Digit byte

func Digits(s string) []Digit { return []Digit(s) }

//ai:invariant 0 < self && self < 4 // open
type Level int

func Recovered(n int) Level {
	defer func() { _ = recover() }()
	_ = 1 / n // fails
	return 1
}

//ai:invariant 0 <= self && self < 4 // open
type Stage int

func RecoveredByName(n int) (s Stage) {
	defer func() { _ = recover() }()
	s = 9
	_ = 1 / n // fails
	return 0
}

//ai:invariant size > 0 // fails
type Page struct{ size int }

var (
	spare   Page
	current = &spare
)

func Current() *Page { return current }

// Before its initialiser has run, opening is the zero value.
//
//ai:invariant size > 0 // open
type chapter struct{ size int }

type reader struct{}

func (reader) Size() int { return opening.size }

var (
	_       = interface{ Size() int }(reader{}).Size()
	opening = func() chapter { return chapter{1} }()
)

//ai:invariant 0 <= at && at < 4 // fails
type Slot struct{ at int }

type looseSlot Slot

func loosen[P *Slot | *looseSlot](p P) *looseSlot { return (*looseSlot)(p) }

func (s *Slot) Overrun() { loosen(s).at = 9 }

// The library is known to write nothing, but it calls back.
//
//ai:invariant 0 <= at && at < 4 // open
type Probe struct{ at int }

func (p *Probe) Search() int {
	old := p.at
	p.at = 9
	found := sort.Search(2, func(i int) bool { return p.at > i })
	p.at = old
	return found
}
