package traps

// This file has variables and fields that only seem to keep their values.

import "verdicts/traps/lib"

var (
	reassigned = []int{0, 1}
	written    = []int{0, 1}
	nested     = [][]int{{0, 1}}
	pointers   = []*Cursor{{At: 1}}
	shared     = []int{0, 1}
	sharing    = shared
	sliced     = [2]int{0, 1}
	addressed  = 1
	appended   = []int{0, 1}
	ranged     = [][]int{{0, 1}}
	method     = Cursor{At: 1}
	sparse     = [...]int{0: 1, 2: 1}
	partial    = []Cursor{{At: 1}, {End: 1}}
	inInit     = []int{0, 1}
	unset      []int
	roomy      = make([]int, 1, 2)
	text       = "ab"
)

func init() { inInit = nil }

func Disturb() {
	reassigned = nil
	written[0] = 4     // proved
	nested[0][0] = 4   // proved
	pointers[0].At = 4 // proved
	sharing[0] = 4     // proved
	copy(sliced[:], []int{4})
	set(&addressed)
	_ = append(appended[:0], 4) // proved
	for _, row := range ranged {
		copy(row, []int{4})
	}
	method.skip()
}

func Table(which uint8) int {
	switch which % 15 {
	case 0:
		return reassigned[0] // fails
	case 1:
		return four[written[0]] // fails, proved
	case 2:
		return four[nested[0][0]] // fails, proved, proved
	case 3:
		return four[pointers[0].At] // fails, proved
	case 4:
		return four[shared[0]] // fails, proved
	case 5:
		return four[sliced[0]] // fails
	case 6:
		return four[addressed] // fails
	case 7:
		return four[appended[0]] // fails, proved
	case 8:
		return four[ranged[0][0]] // fails, proved, proved
	case 9:
		return four[method.At] // fails
	case 10:
		return 8 / sparse[1] // fails
	case 11:
		return 8 / partial[1].At // fails, proved
	case 12:
		return inInit[0] // fails
	case 13:
		return unset[0] // fails
	}
	return roomy[1] // fails
}

func SetByLinker() byte {
	return text[1] // open: -ldflags=-X can change it
}

// Go orders initialisers without a look into the methods that interfaces reach.
type early struct{}

var sawFailure = false

func (early) probe() bool {
	defer func() { sawFailure = recover() != nil }()
	return late[0] == 0 // open
}

var (
	_    = interface{ probe() bool }(early{}).probe()
	late = make([]int, 1)
)

type window struct{ width, step int }

func newWindow() *window { return &window{width: 8, step: 1} }

func (w *window) column(i int) int {
	return i % w.width // fails
}

func ZeroValue(fresh bool, i int) int {
	w := newWindow()
	if fresh {
		w = new(window)
	}
	return w.column(i)
}

// Every store to these fields is below 4, but for one that does not name the field.
type (
	byPointer    struct{ p int }
	byConversion struct{ q int }
	byLiteral    struct{ r int }
	byIncrement  struct{ s int }
	byRange      struct{ t int }
)

type Fields struct {
	a byPointer
	b byConversion
	c byLiteral
	d byIncrement
	e byRange
}

func (f *Fields) Reset() { f.a.p, f.b.q, f.c.r, f.d.s, f.e.t = 1, 1, 1, 1, 1 }

func (f *Fields) Disturb() {
	set(&f.a.p)
	f.b = byConversion(struct{ q int }{4})
	f.c = byLiteral{4}
	f.d.s += 4
	for f.e.t = range 5 {
	}
}

func (f *Fields) Read(which uint8) int {
	switch which % 5 {
	case 0:
		return four[f.a.p] // fails
	case 1:
		return four[f.b.q] // fails
	case 2:
		return four[f.c.r] // fails
	case 3:
		return four[f.d.s] // fails
	}
	return four[f.e.t] // fails
}

// The same, where the method is handed to another package well before it is called.
type hook struct{}

func (hook) Run() {
	defer swallow()
	later[0] = 0 // open
}

func install() bool {
	lib.Hook = hook{}
	return true
}

var (
	_     = install()
	_     = lib.RunHook()
	later = make([]int, 1)
)
