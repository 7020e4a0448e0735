// Package trace is compiled into the programs that package oracle runs.
// It calls their functions on random arguments, and notes what happens at each site.
package trace

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"strings"
)

// The //line directives of instrumented code use these file names. In MarkFile, the line is
// the number of a mark. CodeFile is followed by the number of a source file, whose lines it keeps.
const (
	MarkFile = "aivet-mark"
	CodeFile = "aivet-code"
)

// An Event is something that was seen to happen. Each is printed once, in EventFormat.
type Event struct {
	What    What
	File    int  // of a panic, unless it is at a mark
	At      int  // a site or a passage; for a panic, a mark or a line
	Excused bool // an assumption may have been broken before

	// Callers has the marks of the calls that led to a nil panic, innermost first, as far as they have marks.
	Callers [3]int
}

// EventFormat has the fields of an Event, and then the calls that led to it.
const EventFormat = "aivet-event %d %d %d %t %d %d %d %q\n"

// What is the kind of an Event.
type What int

const (
	Pass    What = iota
	Passage      // of several sites
	Failure
	Refusal // of a call, at a mark, by its callee's precondition
	NilPanic
	NilMapPanic
	TypePanic
	ConversionPanic // of a slice to an array
	OtherPanic
	EarlierPanic // one of the last two: only its value would tell, and a later panic has replaced that
)

var (
	seen   = map[Event]bool{}
	passed []bool // by passage; a faster form of seen
	output bytes.Buffer

	fuel = math.MaxInt // while packages are initialised

	// abandoned is set once the call in progress is out of fuel or has broken an
	// assumption. No instrumented code runs after that, not even deferred functions.
	abandoned bool

	// excused is set, until the objects in use are thrown away, once a declared invariant may be false.
	excused bool
)

const fuelPerCall = 1000

func note(e Event) {
	if e.Excused = excused; !seen[e] && !abandoned {
		seen[e] = true
		calls := ""
		if e.What > Passage {
			calls = describeCalls()
		}
		fmt.Fprintf(&output, EventFormat, e.What, e.File, e.At, e.Excused, e.Callers[0], e.Callers[1], e.Callers[2], calls)
	}
}

func abandon() {
	abandoned = true
	panic("call abandoned")
}

// Tick stands wherever execution can go round again.
func Tick() {
	if fuel--; fuel < 0 || abandoned {
		abandon()
	}
}

// Deferring keeps deferred calls few. Each panics again once the call is abandoned, which takes quadratic time.
func Deferring() { fuel -= fuelPerCall / 50 }

// Passed notes that execution got past some sites.
func Passed(passage int) {
	for len(passed) <= passage {
		passed = append(passed, false)
	}
	if !passed[passage] && !excused && !abandoned {
		passed[passage] = true
		note(Event{What: Passage, At: passage})
	}
}

// Observe notes the outcome at a site, and lets execution go on.
func Observe(site int, ok bool) {
	if !ok {
		note(Event{What: Failure, At: site})
	} else if !excused {
		Held(site)
	}
}

// Assume ends the call unless ok: no verdict covers what would follow.
func Assume(ok bool) {
	if !ok {
		abandon()
	}
}

// Claim notes the outcome of an annotation that the analysis assumes.
// It returns true, so that it can stand in a loop's condition.
func Claim(site int, assumed, ok bool) bool {
	Observe(site, ok)
	Assume(ok || !assumed)
	return true
}

// Require blames the call of the function that calls it, unless ok.
func Require(ok bool) {
	if ok {
		return
	}
	if _, file, line, _ := runtime.Caller(2); strings.HasSuffix(file, MarkFile) {
		note(Event{What: Refusal, At: line})
	}
	abandon()
}

// Locking stands before a call of Lock. It lets another goroutine have its turn, and ends a call that would deadlock.
func Locking(tryLock func() bool, unlock func()) {
	Assume(tryLock())
	unlock()
	if outside != nil && outside.IntN(4) == 0 {
		outside.intervene()
	}
}

// Opaque returns x, and hides from the compiler what it holds.
//
//go:noinline
func Opaque[T any](x T) T { return x }

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Converting notes whether x keeps its value as a To.
func Converting[To, From integer](site int, x From) From {
	Observe(site, From(To(x)) == x && (To(x) < 0) == (x < 0))
	return x
}

// Affordable ends the call if making n elements might exhaust the memory.
func Affordable[T integer](n T) T {
	if n > 0 {
		Assume(uint64(n) <= 1<<17)
		fuel -= int(n) / 1024
	}
	return n
}

// Term returns coef times x, exactly.
func Term[T integer](coef int64, x T) *big.Int {
	n := big.NewInt(int64(x))
	if x > 0 {
		n.SetUint64(uint64(x))
	}
	return n.Mul(n, big.NewInt(coef))
}

// Excess returns the sum of the terms less a decimal constant, modulo m if m is not zero.
func Excess(constant string, m int64, terms ...*big.Int) *big.Int {
	sum, _ := new(big.Int).SetString(constant, 10)
	sum.Neg(sum)
	for _, term := range terms {
		sum.Add(sum, term)
	}
	if m != 0 {
		sum.Mod(sum, big.NewInt(m))
	}
	return sum
}
