package library

// This file says what a call can change, and what it passes to the caller's own code.

import (
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// An Effect lists all that a call can do to memory that its caller can see. It stops no panic of the caller's.
type Effect struct {
	// Writes lists the parameters through which it writes: to what a pointer points to, or to the elements of a slice.
	Writes []int

	// Calls lists the parameters of function type. It may call them, but only before it returns.
	Calls []int

	// Formats says that it prints the values of its last parameter, a ...any,
	// and so calls their String, Error and Format methods and those of their parts.
	Formats bool
}

// EffectOf returns the effect of a call of fn from package caller, if it is known.
// A package's own calls of its exported functions are left out, since they can see its private state.
func EffectOf(fn *types.Func, caller *types.Package) (_ Effect, known bool) {
	f := Of(fn)
	if f.effect == nil || f.synchronises || fn.Pkg() == caller && fn.Exported() {
		return Effect{}, false
	}
	e := *f.effect
	for i, param := range annot.Inputs(fn.Origin().Signature()) {
		switch t := types.Unalias(param.Type()); t.Underlying().(type) {
		case *types.Signature:
			e.Calls = append(e.Calls, i)
		case *types.Interface:
			if _, generic := t.(*types.TypeParam); !generic && !slices.Contains(f.inert, i) {
				return Effect{}, false // it may call any method
			}
		}
	}
	return e, true
}

// A Callback says that a function passes only indexes from 0 to below a limit to the code that it is given.
// It calls that code only before it returns, and does not keep it.
type Callback struct {
	Arg   int // the parameter that holds the code
	Limit Limit
	Of    int // the parameter that gives the limit

	// Of package heap:
	Given  int  // unless it is -1, a parameter that is passed on as an index; the others are in range only if it is
	Pushes bool // it calls Push, and only then Len
	Pops   bool // it swaps the last element, even if there is none, and in the end calls Pop
}

// A Limit says how a parameter bounds the indexes of a [Callback].
type Limit uint8

const (
	// Count is an integer: sort.Search(n, f).
	Count Limit = iota

	// SliceLen is the length of a slice in an interface, whose elements the function may swap: sort.Slice(x, less).
	SliceLen

	// LenMethod is what the Len method of a sort.Interface returns, for its Less and Swap: sort.Sort(data).
	LenMethod

	// Forwarded says that the function calls nothing, but returns a sort.Interface
	// that passes on the indexes which it is given: sort.Reverse(data).
	Forwarded
)
