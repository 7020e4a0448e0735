// Package trace is compiled into the programs that package oracle runs.
// It calls their functions on random arguments, and notes what happens at each site.
package trace

import (
	"fmt"
	"math/big"
	"runtime"
	"strings"
)

// The //line directives of instrumented code use these file names.
// In SiteFile, the line is the number of a site.
const (
	SiteFile = "aivet-site"
	CodeFile = "aivet-code"
)

// The words that begin the lines of the output.
const (
	FailedWord = "aivet-failed"
	PassedWord = "aivet-passed"
)

var (
	failed, passed = map[int]bool{}, map[int]bool{}

	fuel = fuelPerCall

	// abandoned is set once the call in progress is out of fuel or has broken an
	// assumption. No instrumented code runs after that, not even deferred functions.
	abandoned bool
)

const fuelPerCall = 1500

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

// Passed notes that execution got past the sites.
func Passed(sites ...int) {
	for _, site := range sites {
		if !passed[site] {
			passed[site] = true
			fmt.Println(PassedWord, site)
		}
	}
}

// Observe notes the outcome at a site, and lets execution go on.
func Observe(site int, ok bool) {
	if ok {
		Passed(site)
	} else if !failed[site] {
		failed[site] = true
		fmt.Println(FailedWord, site, describeCall())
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
	if _, file, line, _ := runtime.Caller(2); !ok && strings.HasSuffix(file, SiteFile) {
		Observe(line, false)
	}
	Assume(ok)
}

// Recovered takes the result of recover, while the frames that panicked are still on the stack.
func Recovered(value any) any {
	if value == nil || abandoned {
		return value
	}
	pcs := make([]uintptr, 64)
	frames, panicking, panics := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs)]), false, 0
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		switch {
		case frame.Function == "runtime.gopanic":
			panicking, panics = true, panics+1
		case panicking && strings.HasSuffix(frame.File, SiteFile):
			blame(frame.Line, value, panics == 1)
			panicking = false
		case strings.HasPrefix(frame.Function, "runtime.panicmem"), strings.HasSuffix(frame.File, CodeFile):
			panicking = false
		}
	}
	return value
}

// ArrayConversions maps a site to the conversion to an array whose operand it is.
var ArrayConversions = map[int]int{}

// blame allows for the traceback of such a conversion, which shows the line of its
// operand. Only the panic's value tells the two apart, and only the latest is known.
func blame(site int, value any, latest bool) {
	switch conversion, ambiguous := ArrayConversions[site]; {
	case ambiguous && !latest:
	case ambiguous && strings.Contains(fmt.Sprint(value), "cannot convert slice"):
		Observe(conversion, false)
	default:
		Observe(site, false)
	}
}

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
	Assume(n < 0 || uint64(n) <= 1<<17)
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
