// Package clue finds the open sites at which the code itself hints at a slip:
// a guard that nearly covers the access, say, or a -1 that nothing tests.
//
// A clue proves nothing, and its reasoning is deliberately loose. It decides
// where a failing input is worth looking for, and explains one that is found.
// A site with no clue has at worst an unstated precondition. That becomes a
// [Demand] of its function, and is judged again at each call.
package clue

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Clue is a reason to think that one side of a check can fail.
type Clue struct {
	// Site is the position of the check's instruction, or NoPos if it is in another package.
	Site token.Pos

	// Call is set if the evidence is in a caller: it is the Lparen of the call that leads to the site.
	Call token.Pos

	Side  exact.Side
	Cause Cause

	// Pos is that of the guard's operator, or of the call that gave the result. It may be NoPos.
	Pos token.Pos

	// Note says what is wrong with a Result or a Computed value, unless that goes without saying.
	Note string

	// Short is the amount by which a guard falls short, if that is a constant.
	// The guard is then known to be true at the site if Holds is set, and otherwise false.
	Short int64
	Holds bool

	// Strong is set if the check seems sure to fail on some path.
	Strong bool
}

// Cause is the kind of evidence.
type Cause uint8

const (
	Guard     Cause = iota // a comparison is too weak
	Related                // a comparison shows that the values were thought about, but does not cover the check
	LateGuard              // the comparison that is needed comes afterwards
	Wrap                   // a guarded sum is computed in a type that can wrap
	Result                 // the result of a call is used unchecked
	Computed               // the function itself works out the value that is out of range
)

// A Summary is what callers need to know about a function.
type Summary struct {
	Name     string // types.Func.FullName
	Demands  []Demand
	MinusOne bool  // its first result is the constant -1 on some path
	Tests    []Sum // of a predicate: the differences that it compares with zero
}

// A Demand is an unstated precondition: Small <= Big.
type Demand struct {
	Side       exact.Side
	Small, Big Sum
	Loose      bool // Small has parts that a caller cannot see
	Count      bool // Big is a size or a count, not a position
	Output     bool // Big is the length of something that is written to

	site token.Pos
}

// A Sum is a linear expression over a function's parameters.
type Sum struct {
	Const int64
	Terms []Term
}

// A Term is a multiple of a parameter, a field of one, or the length of either.
// The variables that a literal captures are numbered after its parameters.
type Term struct {
	Param int
	Path  string
	Len   bool
	Coef  int64
}

// A Finder finds the clues of one package.
type Finder struct {
	Sizes types.Sizes

	// Open reports whether the instruction at pos has an open site.
	Open func(pos token.Pos) bool

	// Imported returns the summary of a function of another package, or nil.
	Imported func(*types.Func) *Summary

	clues     []*Clue
	summaries map[*ssa.Function]*Summary
	depth     int
}

const (
	maxDemands = 8    // of one function
	maxBlocks  = 2000 // past which go/ssa takes too long to build a function again for the search
	maxDepth   = 64   // of nested summaries
)

// Find returns the clues in funcs.
func (f *Finder) Find(fset *token.FileSet, funcs []*ssa.Function) []*Clue {
	f.summaries = map[*ssa.Function]*Summary{}
	order := SourceOrder(fset)
	slices.SortStableFunc(funcs, func(a, b *ssa.Function) int { return order(a.Pos(), b.Pos()) })
	for _, fn := range funcs {
		f.summarize(fn)
	}
	return f.clues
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

// Export returns the summary of fn for its importers, or nil if it says nothing.
func (f *Finder) Export(fn *ssa.Function) *Summary {
	s := f.summarize(fn)
	if s == nil || len(s.Demands) == 0 && len(s.Tests) == 0 && !s.MinusOne {
		return nil
	}
	out := &Summary{Name: fn.Object().(*types.Func).FullName(), Demands: slices.Clone(s.Demands), MinusOne: s.MinusOne, Tests: s.Tests}
	for i := range out.Demands {
		out.Demands[i].site = token.NoPos
	}
	return out
}

// callee returns the summary of the function that c calls, or nil.
func (f *Finder) callee(c *ssa.CallCommon) *Summary {
	fn := c.StaticCallee()
	if fn == nil {
		return nil
	}
	if origin := fn.Origin(); origin != nil {
		fn = origin
	}
	if fn.Blocks != nil {
		return f.summarize(fn)
	}
	if obj, ok := fn.Object().(*types.Func); ok {
		return f.Imported(obj)
	}
	return nil
}

func (f *Finder) summarize(fn *ssa.Function) *Summary {
	if s, ok := f.summaries[fn]; ok || f.depth > maxDepth {
		return s
	}
	f.summaries[fn] = nil // until it is known
	f.depth++
	defer func() { f.depth-- }()

	if len(fn.Blocks) > maxBlocks {
		return nil
	}
	view := &view{Finder: f, fn: fn}
	summary := &Summary{MinusOne: returnsMinusOne(fn), Tests: view.tests()}
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			view.weigh(view.needs(instr), summary)
		}
	}
	f.summaries[fn] = summary
	return summary
}

// weigh turns the needs of one instruction into clues, or else into demands of its function.
func (w *view) weigh(needs []need, summary *Summary) {
	add := func(n need, c *Clue) {
		c.Site, c.Call, c.Side = n.site, n.call, n.side
		w.clues = append(w.clues, c)
	}
	allCovered := true
	for _, n := range needs {
		if c := w.wraps(n); c != nil {
			add(n, c)
		} else if _, ok := w.covered(n); ok {
			continue
		} else if c := w.judge(n); c != nil {
			add(n, c)
		} else if d, ok := w.demand(n); ok && len(summary.Demands) < maxDemands {
			summary.Demands = append(summary.Demands, d)
		}
		allCovered = false
	}
	// If the site is open all the same, a guard may not mean what it seems to.
	for _, n := range needs {
		if g, _ := w.covered(n); allCovered && g != nil && !n.call.IsValid() {
			add(n, &Clue{Cause: Related, Pos: g.pos})
		}
	}
}

func returnsMinusOne(fn *ssa.Function) bool {
	sentinel, position := false, false
	for _, b := range fn.Blocks {
		if ret, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return); ok && len(ret.Results) == 1 {
			values := ret.Results
			if phi, ok := values[0].(*ssa.Phi); ok {
				values = phi.Edges
			}
			for _, v := range values {
				n, isConst := intConst(v)
				sentinel, position = sentinel || isConst && n == -1, position || !isConst || n > 1
			}
		}
	}
	return sentinel && position
}
