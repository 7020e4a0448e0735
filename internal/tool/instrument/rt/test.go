// Package rt is the support that instrumented programs call.
//
// aivet embeds these files and adds them to a build through the overlay, with a
// generated file of tables. They are compiled as Go 1.21. So that the standard
// library can be instrumented too, they import almost none of it, and so that a
// test changes no allocation, they let no value escape.
package rt

import (
	"runtime"
	"sync/atomic"
)

// These stand in for predeclared names, which the user's code may have taken.
type (
	Bool   = bool
	String = string
)

const True = true

// A Test is one condition or operation that is tested.
type Test struct {
	ID   uint32
	Kind Kind
	What string // the position and the annotation
	Mark string // ends the message of a failure

	reached atomic.Bool
}

// Kind says what the failure of a Test means.
type Kind uint8

const (
	Check       Kind = iota // the program is wrong
	Promise                 // aivet or a trust is wrong
	Proof                   // a Promise that a condition is never false, though it may panic
	Unreachable             // a Promise that any execution breaks
	Assumption              // an implementation breaks a built-in interface contract
)

// excused is set in an audit. It records a failure, and reports whether the program is to go on.
var excused func(t *Test, message string) bool

// Fail panics, unless an audit excuses the failure. Its result lets it follow a ||.
func (t *Test) Fail(values string) bool { return t.fail("failed", values) }

func (t *Test) fail(how, values string) bool {
	message := "aivet: " + t.What + " " + how
	if values != "" {
		message += ": " + values
	}
	message += t.Mark
	if excused == nil || t.Kind == Check || !excused(t, message) {
		panic(message)
	}
	return true
}

// Holds tests a condition that may itself panic.
func (t *Test) Holds(cond func() bool, values func() string) bool {
	ok := false
	switch cause := try(func() { ok = cond() }); {
	case cause != "":
		return t.Kind == Proof || t.fail("panicked ("+cause+")", values())
	case !ok:
		return t.Fail(values())
	}
	return true
}

// try returns the reason why f panicked, or "". Were it generic,
// the compiler would let f escape wherever a caller of try is inlined.
func try(f func()) (cause string) {
	returned := false
	defer func() {
		if !returned {
			cause = describePanic(recover())
		}
	}()
	f()
	returned = true
	return ""
}

func describePanic(value any) string {
	switch value := value.(type) {
	case error:
		return value.Error()
	case string:
		if value != "" {
			return value
		}
	}
	return Any(value)
}

// An Old is the value of an expression on entry. If the expression
// panicked, that matters only if the postcondition turns out to need it.
type Old[T any] struct {
	value T
	cause string
}

// Save evaluates f if its value is wanted.
func Save[T any](wanted bool, f func() T) (old Old[T]) {
	if wanted {
		old.cause = try(func() { old.value = f() })
	}
	return old
}

func (o *Old[T]) Get() T {
	if o.cause != "" {
		panic("on entry, " + o.cause)
	}
	return o.value
}

// Returning tells a deferred function whether the function that deferred it
// is returning, rather than panicking or exiting. Unlike recover, it changes nothing.
func Returning() bool {
	var pc [1]uintptr
	if runtime.Callers(3, pc[:]) == 0 {
		return false
	}
	caller := runtime.FuncForPC(pc[0] - 1).Name()
	return caller != "runtime.gopanic" && caller != "runtime.Goexit"
}

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

func Even[I integer](x I) bool { return x&1 == 0 }
func Odd[I integer](x I) bool  { return x&1 != 0 }
func Nat[I integer](x I) bool  { return x >= 0 }

// UpTo returns the bounds of a range over n.
func UpTo[I integer](n I) (I, I) { return 0, n }

// Passes reports whether cond returns true.
func Passes(cond func() bool) (ok bool) {
	try(func() { ok = cond() })
	return ok
}

// Zero gives a nil of x's type.
func Zero[T any](T) (zero T) { return }
