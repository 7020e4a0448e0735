// Package calls has facts that cross calls, or hang on a flag.
package calls

import "verdicts/calls/lib"

var four [4]int

func find(s string, c byte) (int, bool) {
	for i := range len(s) {
		if s[i] == c { // proved
			return i, true
		}
	}
	return -1, false
}

func DependsOnOK(s string) byte {
	i, ok := find(s, '=')
	if ok {
		return s[i] // proved
	}
	return s[i] // fails
}

type short struct{}

func (short) Error() string { return "short" }

var errShort error = short{}

var ErrReplaceable error = short{}

func take(b []byte, n int) ([]byte, error) {
	if n < 0 {
		return nil, short{}
	}
	if len(b) < n {
		return nil, errShort
	}
	return b[:n], nil // proved
}

func DependsOnError(b []byte) byte {
	head, err := take(b, 2)
	if err != nil {
		return head[0] // fails
	}
	return head[1] // proved
}

func takeOne(b []byte) ([]byte, error) {
	if len(b) == 0 {
		return nil, ErrReplaceable
	}
	return b, nil
}

func ErrorMayBeNil(b []byte) byte {
	head, err := takeOne(b)
	if err != nil {
		return 0
	}
	return head[0] // fails
}

func Flag(s string) byte {
	long := false
	if len(s) > 2 {
		long = true
	}
	if long {
		c := s[2]       // proved
		return c + s[3] // fails
	}
	return 0
}

func StoredCondition(s string, i int) byte {
	inside := 0 <= i && i < len(s)
	if inside {
		return s[i] // proved
	}
	return s[i] // fails
}

func Sentinel(s string) byte {
	last := -1
	for i := range len(s) {
		if s[i] == '/' { // proved
			last = i
		}
	}
	if last != -1 {
		return s[last] // proved
	}
	return s[last] // fails
}

func safeCallers(a []int, i int) int {
	return a[i] // proved
}

func oneUnsafeCaller(a []int, i int) int {
	return a[i] // fails
}

func Callers(a []int) (sum int) {
	for i := range a {
		sum += safeCallers(a, i) + oneUnsafeCaller(a, i)
	}
	return sum + safeCallers(four[:], 3) + oneUnsafeCaller(a, 3)
}

func double(x int) int { return 2 * x }

func EachCallerItsOwnResult(c bool) int {
	x := four[double(1)] + four[double(50)-100] // proved
	return x + four[double(2)]                  // fails
}

func total(a []int, i int) int {
	if i == len(a) {
		return 0
	}
	return a[i] + total(a, i+1) // proved
}

func totalTwin(a []int, i int) int {
	if i == len(a) {
		return 0
	}
	x := a[i] // fails
	return x + totalTwin(a, i+2)
}

func Recursion(a []int) int { return total(a, 0) + totalTwin(a, 0) }

func ImportedResult(i int) int {
	x := four[lib.Clamp(i, 0, 3)]       // proved
	return x + four[lib.Clamp(i, 0, 4)] // fails
}

func ImportedCondition(a []int, i int) int {
	if lib.InRange(i, len(a)) {
		return a[i] // proved
	}
	if lib.InRange(i, cap(a)) {
		return a[i] // fails
	}
	return 0
}

func ImportedLoop(a []int) int {
	i := lib.Find(a, 1)
	if i >= 0 {
		return a[i] // proved
	}
	return a[i] // fails
}

func ImportedCheck(a []int, i int) int {
	x := lib.At(a, i)
	x += a[i]         // proved
	return x + a[i+1] // fails
}

func ImportedFatal() int {
	return lib.At(four[:], 4) // fatal
}

func ImportedNoReturn(a []int) int {
	if len(a) < 1 {
		lib.Fail()
	}
	x := a[0] // proved
	if len(a) < 2 {
		lib.Warn(false)
	}
	return x + a[1] // fails
}

var Queue []int

func ImportedWrites(s *lib.Stats, unknown func()) int {
	if len(Queue) == 0 {
		return 0
	}
	s.Count()
	x := Queue[0] // proved
	unknown()
	return x + Queue[0] // open
}
