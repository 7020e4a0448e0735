package clue

// This file weighs the evidence against one need, and has the rules that blame a guard.

import (
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/refute/exact"
)

// judge returns the best clue that n, which nothing covers, can fail. It returns nil if there is none.
func (w *view) judge(n need) *Clue {
	if n.loose {
		return w.sizedByCaller(n)
	}
	if n.gap().isConst() {
		return &Clue{Cause: Computed, Strong: true}
	}
	for _, rule := range []func(need) *Clue{
		w.nearMiss, w.overflows, w.documented, w.badConstant, w.emptyOrShort, w.remainder, w.lateGuard, w.looseGuard,
		w.overlap, w.runaway, w.fromData, w.fromLength, w.untested, w.madeShort,
	} {
		if c := rule(n); c != nil {
			return c
		}
	}
	return nil
}

// covered reports whether the need seems to be met, and by which guard unless the types see to it.
func (w *view) covered(n need) (*guard, bool) {
	if n.loose {
		return nil, false
	}
	gap := n.gap()
	if gap.c >= 0 && !gap.has(func(t term) bool { return t.coef < 0 || !t.len }) {
		return nil, true
	}
	for _, f := range w.factsAt(n.at.Block()) {
		if spare, ok := gap.offset(f.form); ok && spare >= 0 {
			return f.guard, true
		}
	}
	return nil, false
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

// overflows finds a limit on a sum whose parts each have a floor but no ceiling: off+n <= len(b).
func (w *view) overflows(n need) *Clue {
	if n.side != exact.Below || len(n.big.terms) < 2 || n.big.has(func(t term) bool { return t.len || t.coef < 0 }) {
		return nil
	}
	for _, t := range n.big.terms {
		if _, floored := w.covered(need{big: single(t.atom), at: n.at}); !floored {
			return nil
		}
	}
	for _, f := range w.factsAt(n.at.Block()) {
		if room := f.plus(1, n.big); len(room.terms) == 1 && room.terms[0].len && f.guard.pos.IsValid() {
			return &Clue{Cause: Wrap, Pos: f.guard.pos}
		}
	}
	return nil
}

// wraps finds a guard on a sum that was computed in a narrow type.
func (w *view) wraps(n need) *Clue {
	if n.loose || !n.small.narrow && !n.big.narrow && n.side != exact.Above {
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

// looseGuard finds an earlier comparison of the values that the check is about.
func (w *view) looseGuard(n need) *Clue {
	small, big := w.kinOf(n.small), w.kinOf(n.big)
	subject := big.atoms // what the guard has to mention
	switch {
	case n.side == exact.Below && !big.subtracts && (n.extent || !n.big.has(isSignedInput) || w.isPrivate()):
		return nil
	case n.side == exact.Above && n.big.isConst(), n.side == exact.Crossed && len(big.atoms) == 0:
		subject = small.atoms
	case n.side == exact.Above && n.small.isConst() && len(n.big.terms) == 1 && n.big.terms[0].len:
		subject = w.lineage(n.big.terms[0].atom)
	}
	// An argument that the function never looks at is the caller's business.
	if n.gap().has(func(t term) bool { return t.isParam() && !t.len && w.allGuards().byAtom[t.atom] == nil }) {
		return nil
	}
	// So is the room that it gives a helper for the output.
	if n.output && n.call.IsValid() && n.big.has(func(t term) bool { return t.len && t.isParam() }) {
		return nil
	}
	var best *guard
	consider := func(a atom, anyLimit bool) {
		for _, g := range w.allGuards().byAtom[a] {
			foreign := !anyLimit && g.diff.has(func(t term) bool { return !t.len && !small.has(t.atom) && !big.has(t.atom) })
			if !foreign && g.bounds() && (best == nil || g.nearer(best, n.at)) && g.precedes(n.at) {
				best = g
			}
		}
	}
	for _, a := range subject {
		consider(a, n.side == exact.Above && n.big.isConst())
	}
	// A function that tests the range of an index that it is given means to accept any.
	if best == nil && n.side == exact.Above && !n.extent && len(n.small.terms) == 1 {
		if t := n.small.terms[0]; t.isParam() && t.path == "" && !t.len {
			consider(t.atom, false)
		}
	}
	if best == nil {
		return nil
	}
	return &Clue{Cause: Related, Pos: best.pos}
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

// isPrivate reports whether the function is a helper, which may trust its callers.
func (w *view) isPrivate() bool { return w.fn.Object() != nil && !w.fn.Object().Exported() }

// isSignedInput reports whether t is a signed number that comes straight from a caller.
func isSignedInput(t term) bool {
	return t.isParam() && !t.len && t.path == "" && !gotypes.MayBe(t.root.Type(), types.IsUnsigned)
}

// lateGuard finds the test that the check needs, made after it or on only some of the ways to it.
func (w *view) lateGuard(n need) *Clue {
	gap := n.gap()
	for _, g := range w.allGuards().byAtom[gap.terms[0].atom] {
		if g.oneWay || !g.pos.IsValid() || !g.bounds() && g.diff.c != 0 {
			continue
		}
		for _, f := range g.facts(g.facts(nil, true), false) {
			switch spare, ok := gap.offset(f.form); {
			case !ok || spare != 0:
			case g.precedes(n.at):
				return &Clue{Cause: Guard, Pos: g.pos, Strong: true}
			case !g.sliced && n.at.Block().Dominates(g.block):
				return &Clue{Cause: LateGuard, Pos: g.pos, Strong: true}
			}
		}
	}
	return nil
}

// overlap finds s[1:len(s)-1] after tests of the elements at the two ends.
func (w *view) overlap(n need) *Clue {
	if n.side != exact.Crossed || !n.small.isConst() || len(n.big.terms) != 1 || !n.big.terms[0].len {
		return nil
	}
	whole := n.big.terms[0]
	for _, f := range w.factsAt(n.at.Block()) {
		if f.has(func(t term) bool { return t.root == whole.root && strings.HasPrefix(t.path, whole.path+"[") }) {
			return &Clue{Cause: Computed, Note: "one element can pass the tests of both ends", Strong: true}
		}
	}
	return nil
}
