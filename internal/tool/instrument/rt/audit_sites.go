package rt

import "unsafe"

// Each function here tests one operand of an operation that was proved safe, and returns it.

// First(Now(x), test) is x, and runs the test after x has been evaluated: calls keep their order.
func First[T, U any](x T, _ U) T { return x }
func Now[T any](x T) T           { return x }

// Index tests x[i], where n is len(x).
func Index[I integer](t *Test, n int, i I) I {
	if uint64(i) >= uint64(n) || !t.reached.Load() {
		t.index(n, Of(i))
	}
	return i
}

func (t *Test) index(n int, i Wide) {
	if t.Reach(); i.hi != 0 || i.lo >= uint64(n) {
		t.Fail("index " + i.String() + " with length " + Int(n))
	}
}

// Ascend tests 0 <= low <= middle <= last <= limit. A negative limit is none.
func Ascend[L, M, I integer](t *Test, limit int, low L, middle M, last I) I {
	if last < 0 || uint64(low) > uint64(middle) || uint64(middle) > uint64(last) || uint64(last) > uint64(int64(limit)) || !t.reached.Load() {
		t.ascend(limit, Of(low), Of(middle), Of(last))
	}
	return last
}

func (t *Test) ascend(limit int, low, middle, last Wide) {
	t.Reach()
	if low.hi == 0 && low.AtMost(middle) && middle.AtMost(last) && (limit < 0 || last.AtMost(Of(limit))) {
		return
	}
	chain := "0"
	for _, w := range []Wide{low, middle} {
		if w != Of(0) {
			chain += " <= " + w.String()
		}
	}
	if chain += " <= " + last.String(); limit >= 0 {
		chain += " <= " + Int(limit)
	}
	t.Fail("it needs " + chain)
}

func Divisor[I integer](t *Test, y I) I {
	if t.Reach(); y == 0 {
		t.Fail("the divisor is 0")
	}
	return y
}

// Fits tests the conversion of x to To.
func Fits[To, From integer](t *Test, x From) From {
	if t.Reach(); From(To(x)) != x || (To(x) < 0) != (x < 0) {
		t.Fail(Int(x) + " becomes " + Int(To(x)))
	}
	return x
}

// Covers tests the conversion of s to an array of length n.
func Covers[S ~[]E, E any](t *Test, n int, s S) S {
	if t.Reach(); len(s) < n {
		t.Fail("length " + Int(len(s)) + " is less than " + Int(n))
	}
	return s
}

// NonNil tests a pointer, map, function or interface. The first word of each is zero only if it is nil.
func NonNil[T any](t *Test, x T) T {
	if isNil := *(*uintptr)(unsafe.Pointer(&x)) == 0; isNil || !t.reached.Load() {
		t.nonNil(isNil)
	}
	return x
}

func (t *Test) nonNil(isNil bool) {
	if t.Reach(); isNil {
		t.Fail("the operand is nil")
	}
}

// Has tests x.(T).
func Has[T, I any](t *Test, x I) I {
	t.Reach()
	if _, ok := any(x).(T); !ok {
		t.Fail("the operand has another type, or is nil")
	}
	return x
}
