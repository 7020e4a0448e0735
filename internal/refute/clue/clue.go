// Package clue reads the code around open sites, to tell the search where its steps are best spent.
//
// A clue proves nothing and reports nothing, and its reasoning is deliberately
// loose. Once a failing input is found, a clue that the failure bears out names its cause.
package clue

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Clue is a reason to think that a check can fail.
type Clue struct {
	Site  token.Pos  // of the check's instruction
	Side  exact.Side // of a numeric check
	Cause Cause

	// Pos is that of the guard's operator. It may be NoPos.
	Pos token.Pos

	// Short is the amount by which a guard falls short.
	// The guard is true at the site if Holds is set, and otherwise false.
	Short int64
	Holds bool

	// Invites is set if the guard goes out of its way to let in the one value that fails: i <= len(a) before a[i].
	Invites bool
}

// Cause is the kind of evidence.
type Cause uint8

const (
	WeakGuard Cause = iota // i <= len(a) before a[i]
	LateGuard              // a[i] == x && i < len(a)
	Wrap                   // off+n <= len(b) before b[off:off+n]
	Stale                  // i < len(s.a), then a call, then s.a[i]
	Runaway                // for v != 0 { i--; a[i] = ... }

	FailedResult // p, err := f() and then p.x, though err may not be nil; also after a lookup
	NilTested    // the code compares the value with nil, but not on every way here
	NilSource    // a nil constant, a map's entry, or a field that no constructor sets
	Decoded      // it may be a part of a decoded message
)

// AboutNil reports whether the check is of a nil value or a dynamic type.
func (c Cause) AboutNil() bool { return c >= FailedResult }

// Find returns the clues in funcs, in the order of the source.
// open reports whether the instruction at a position has a numeric check that is not proved.
func Find(fset *token.FileSet, sizes types.Sizes, funcs []*ssa.Function, open func(token.Pos) bool) (clues []*Clue) {
	nils := newNilFinder(funcs)
	for _, fn := range funcs {
		w := &view{sizes: sizes}
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				if pos := anchor(instr); open(pos) {
					clues = append(clues, w.guardClues(instr, pos)...)
				}
			}
		}
		clues = append(clues, nils.clues(fn)...)
	}
	order := SourceOrder(fset)
	slices.SortStableFunc(clues, func(a, b *Clue) int { return order(a.Site, b.Site) })
	return clues
}

func anchor(instr ssa.Instruction) token.Pos {
	if conv, ok := instr.(*ssa.SliceToArrayPointer); ok && !conv.Pos().IsValid() && len(*conv.Referrers()) > 0 {
		return (*conv.Referrers())[0].Pos() // [4]byte(b) has its position on the load
	}
	return instr.Pos()
}

// SourceOrder returns a comparison of positions that does not depend on which file was parsed first.
func SourceOrder(fset *token.FileSet) func(a, b token.Pos) int {
	return func(a, b token.Pos) int {
		if x, y := fset.File(a), fset.File(b); x != y && x != nil && y != nil {
			return cmp.Compare(x.Name(), y.Name())
		}
		return cmp.Compare(a, b)
	}
}
