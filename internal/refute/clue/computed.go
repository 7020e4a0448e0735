package clue

// This file has the rules that need no guard: they blame a value that the function works out itself.

import (
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// badConstant finds a constant that reaches the check along some path and breaks it.
func (w *view) badConstant(n need) *Clue {
	seen := map[atom]bool{}
	var breaks func(gap form) bool
	breaks = func(gap form) bool {
		if gap.isConst() {
			return gap.c == -1 || gap.c < 0 && n.side != exact.ByZero
		}
		t := gap.terms[0]
		if _, isOp := t.root.(*ssa.BinOp); len(gap.terms) > 1 || seen[t.atom] || isOp || len(seen) > maxKin {
			return false
		}
		seen[t.atom] = true
		return slices.ContainsFunc(w.sources(t.atom), func(f form) bool { return breaks(form{c: gap.c}.plus(t.coef, f)) })
	}
	if breaks(n.gap()) {
		return &Clue{Cause: Computed}
	}
	return nil
}

// emptyOrShort finds a length that is used as a divisor, or a count from which a length is taken.
func (w *view) emptyOrShort(n need) *Clue {
	switch {
	case n.side == exact.ByZero && slices.ContainsFunc(w.kinOf(n.big).atoms, func(a atom) bool { return a.len }):
		return &Clue{Cause: Computed, Strong: n.big.has(isLen)}
	case n.side == exact.Below && n.count && n.big.has(func(t term) bool { return t.len && (t.coef < 0 || n.big.c < 0) }):
		return &Clue{Cause: Computed, Strong: true}
	case n.side == exact.Below && n.big.c > 0 && len(n.big.terms) == 1 && n.big.has(func(t term) bool { return t.len && t.coef < 0 }):
		return &Clue{Cause: Computed}
	case n.side == exact.Below && n.count:
		if k := w.kinOf(n.big); k.subtracts && slices.ContainsFunc(k.atoms, isSize) {
			return &Clue{Cause: Computed}
		}
	}
	return nil
}

// isSize reports whether a is a length, or a count of runes.
func isSize(a atom) bool {
	if call, ok := a.root.(*ssa.Call); ok {
		_, name := calleeName(call)
		return a.len || strings.HasPrefix(name, "RuneCount")
	}
	return a.len
}

// sizedByCaller finds a call that chooses the length of something that its callee then walks through.
func (w *view) sizedByCaller(n need) *Clue {
	if !n.big.has(isLen) || n.big.c < 0 {
		return &Clue{Cause: Computed}
	}
	return nil
}

// runaway finds a counter that a loop moves towards the edge, with no test.
func (w *view) runaway(n need) *Clue {
	for _, t := range n.gap().terms {
		if t.isParam() || n.side == exact.ByZero {
			continue
		}
		var moves, fromLength, fromCaller bool
		for _, f := range w.sources(t.atom) {
			step, isStep := f.offset(single(t.atom))
			moves = moves || isStep && step*t.coef < 0
			fromLength = fromLength || !isStep && f.has(isLen)
			fromCaller = fromCaller || !isStep && f.has(func(t term) bool { return !t.len })
		}
		// How much room there is for its output is the caller's business.
		switch {
		case !moves || fromCaller || t.len && !endsLoop(n.at):
		case t.len:
			return &Clue{Cause: Computed, Note: "nothing stops the loop when nothing is left"}
		case n.side == exact.Below:
			return &Clue{Cause: Computed, Note: "nothing stops the loop at the start"}
		case fromLength || n.big.isConst() || endsLoop(n.at):
			return &Clue{Cause: Computed, Note: "nothing stops the loop at the end"}
		}
	}
	return nil
}

// endsLoop reports whether instr is part of the condition of a for statement.
func endsLoop(instr ssa.Instruction) bool { return instr.Block().Comment == "for.loop" }

// madeShort finds a fixed position in a slice that the function makes, with a size that it works out.
func (w *view) madeShort(n need) *Clue {
	if addr, ok := n.at.(*ssa.IndexAddr); ok && n.small.isConst() && n.side == exact.Above {
		if _, made := addr.X.(*ssa.MakeSlice); made && (n.big.c != 0 || n.big.has(isLen)) {
			return &Clue{Cause: Computed}
		}
	}
	return nil
}

// remainder finds x%n used as if it could not be negative.
func (w *view) remainder(n need) *Clue {
	isRem := func(t term) bool { op, ok := t.root.(*ssa.BinOp); return ok && op.Op == token.REM }
	if n.side == exact.Below && !n.count && n.big.has(isRem) {
		return &Clue{Cause: Computed, Note: "the remainder of a negative number is negative"}
	}
	return nil
}

// fromData finds a position, size or divisor that is read from text or bytes.
func (w *view) fromData(n need) *Clue {
	gap := n.gap()
	if !gap.has(w.isData) || gap.has(func(t term) bool { return t.isParam() && !t.len }) {
		return nil
	}
	// A table that comes from the caller is the caller's to match with the data.
	if n.side == exact.Above && !n.extent && n.big.has(func(t term) bool { return t.isParam() }) {
		if !gap.has(func(t term) bool { return w.isData(t) && t.root == n.big.terms[0].root }) {
			return nil
		}
	}
	return &Clue{Cause: Computed, Note: "it comes from the data, which can hold any value"}
}

// fromLength finds a position that is worked out from the very length that it then passes.
func (w *view) fromLength(n need) *Clue {
	if n.side != exact.Above || n.small.has(func(t term) bool { return t.isParam() && !t.len }) {
		return nil
	}
	small := w.kinOf(n.small)
	for _, t := range n.big.terms {
		if t.len && slices.ContainsFunc(w.lineage(t.atom), small.has) {
			return &Clue{Cause: Computed}
		}
	}
	return nil
}
