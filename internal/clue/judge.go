package clue

// This file weighs the evidence against one need.

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/exact"
	"github.com/go-aivet/aivet/internal/gotypes"
)

// judge returns the best clue that n can fail, or nil.
func (w *view) judge(n need) *Clue {
	if n.loose {
		return w.sizedByCaller(n)
	}
	if c := w.wraps(n); c != nil {
		return c
	}
	if gap := n.gap(); gap.isConst() {
		if gap.c < 0 {
			return &Clue{Cause: Constant, Strong: true}
		}
		return nil
	}
	if w.covered(n) {
		return nil
	}
	for _, rule := range []func(need) *Clue{
		w.nearMiss, w.documented, w.badConstant, w.emptyOrShort, w.looseGuard, w.lateGuard, w.countdown,
	} {
		if c := rule(n); c != nil {
			return c
		}
	}
	return nil
}

// covered reports whether a guard, or the types, seem to meet the need.
func (w *view) covered(n need) bool {
	if n.loose {
		return false
	}
	gap := n.gap()
	if gap.c >= 0 && !gap.has(func(t term) bool { return t.coef < 0 || !t.len }) {
		return true
	}
	return slices.ContainsFunc(w.factsAt(n.at.Block()), func(f fact) bool {
		spare, ok := gap.offset(f.form)
		return ok && spare >= 0
	})
}

// nearMiss finds a guard that would meet the need but for a constant: i <= len(a) before a[i].
func (w *view) nearMiss(n need) (best *Clue) {
	gap := n.gap()
	for _, f := range w.factsAt(n.at.Block()) {
		if spare, ok := gap.offset(f.form); ok && (best == nil || -spare < best.Short) {
			best = &Clue{Cause: Guard, Pos: f.guard.pos, Short: -spare, Holds: f.holds, Strong: true}
		}
	}
	return best
}

// wraps finds a guard on a sum that was computed in a narrow type.
func (w *view) wraps(n need) *Clue {
	if !n.small.narrow && !n.big.narrow && n.side != exact.Above {
		return nil
	}
	operands := n.small.plus(1, n.big)
	for _, f := range w.factsAt(n.at.Block()) {
		shared := f.has(func(t term) bool { return !t.len && operands.has(func(u term) bool { return u.atom == t.atom }) })
		if f.narrow && shared && f.guard.pos.IsValid() && len(f.terms) > 1 {
			return &Clue{Cause: Wrap, Pos: f.guard.pos}
		}
	}
	return nil
}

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
		return &Clue{Cause: Constant}
	}
	return nil
}

// emptyOrShort finds a length that is used as a divisor, or a count from which a length is taken.
func (w *view) emptyOrShort(n need) *Clue {
	switch {
	case n.side == exact.ByZero && slices.ContainsFunc(w.kinOf(n.big).atoms, func(a atom) bool { return a.len }):
		return &Clue{Cause: Empty, Strong: n.big.has(isLen)}
	case n.side == exact.Below && n.count && n.big.has(func(t term) bool { return t.len && (t.coef < 0 || n.big.c < 0) }):
		return &Clue{Cause: Difference, Strong: true}
	case n.side == exact.Below && n.count:
		if k := w.kinOf(n.big); k.subtracts && slices.ContainsFunc(k.atoms, isSize) {
			return &Clue{Cause: Difference}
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

// looseGuard finds an earlier comparison of the values that the check is about.
func (w *view) looseGuard(n need) *Clue {
	small, big := w.kinOf(n.small), w.kinOf(n.big)
	subject := big // what the guard has to mention
	switch {
	case n.side == exact.Below && !big.subtracts && !n.big.has(isSignedInput):
		return nil
	case n.side == exact.Above && n.big.isConst(), n.side == exact.Crossed && len(big.atoms) == 0:
		subject = small
	}
	// An argument that the function never looks at is the caller's business.
	if n.gap().has(func(t term) bool { return t.isParam() && !t.len && w.allGuards().byAtom[t.atom] == nil }) {
		return nil
	}
	var best *guard
	for _, a := range subject.atoms {
		for _, g := range w.allGuards().byAtom[a] {
			foreign := g.diff.has(func(t term) bool { return !t.len && !small.has(t.atom) && !big.has(t.atom) })
			if n.side == exact.Above && n.big.isConst() {
				foreign = false
			}
			if !foreign && g.precedes(n.at) && g.bounds() && (best == nil || g.nearer(best, n.at)) {
				best = g
			}
		}
	}
	if best == nil {
		return nil
	}
	return &Clue{Cause: Guard, Pos: best.pos}
}

// bounds reports whether g is a test of a range, and not of one special value.
func (g *guard) bounds() bool {
	return g.op != token.EQL && g.op != token.NEQ || g.diff.has(isLen) || len(g.diff.terms) > 1
}

func (g *guard) nearer(other *guard, at ssa.Instruction) bool {
	if len(g.diff.terms) != len(other.diff.terms) {
		return len(g.diff.terms) > len(other.diff.terms)
	}
	return g.pos > other.pos && g.pos < at.Pos()
}

// isSignedInput reports whether t is a signed number that comes straight from a caller.
func isSignedInput(t term) bool {
	return t.isParam() && !t.len && t.path == "" && !gotypes.MayBe(t.root.Type(), types.IsUnsigned)
}

// lateGuard finds the test that the check needs, made after it.
func (w *view) lateGuard(n need) *Clue {
	gap := n.gap()
	for _, g := range w.allGuards().byAtom[gap.terms[0].atom] {
		for _, f := range g.facts(g.facts(nil, true), false) {
			if spare, ok := gap.offset(f.form); ok && spare == 0 && !g.oneWay && g.pos.IsValid() {
				if g.precedes(n.at) {
					return &Clue{Cause: Guard, Pos: g.pos, Strong: true}
				}
				return &Clue{Cause: LateGuard, Pos: g.pos, Strong: true}
			}
		}
	}
	return nil
}

// countdown finds a position that starts at a length and goes down in a loop.
func (w *view) countdown(n need) *Clue {
	if n.side != exact.Below || len(n.big.terms) != 1 {
		return nil
	}
	var starts, falls bool
	for _, f := range w.sources(n.big.terms[0].atom) {
		step, isStep := f.offset(single(n.big.terms[0].atom))
		starts, falls = starts || f.has(isLen) && !isStep, falls || isStep && step < 0
	}
	if starts && falls {
		return &Clue{Cause: Countdown}
	}
	return nil
}

// sizedByCaller finds a call that chooses the length of something that its callee then walks through.
func (w *view) sizedByCaller(n need) *Clue {
	if !n.big.has(isLen) || n.big.c < 0 {
		return &Clue{Cause: Constant}
	}
	return nil
}
