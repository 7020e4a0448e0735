package fixpoint

// This file keeps a few states apart, by the values of their flags, and merges the rest.

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

const (
	maxInClause  = 4
	maxAtBlock   = 3
	maxSuccesses = 3

	wideningDelay = 1  // updates of a loop's head that only join
	maxThresholds = 6  // updates that may stop at a threshold
	maxUpdates    = 24 // after which the head is anything
)

// A split keeps states in which a variable is low, that is below the pivot, apart from those in which it is high.
type split struct {
	slot  num.Var
	pivot num.Int
}

func appendSplit(splits []split, slot num.Var, d *chc.Decl) []split {
	switch {
	case d.Type == chc.Bool:
		return append(splits, split{slot, num.I(1)})
	case d.Split:
		return append(splits, split{slot, num.I(0)})
	}
	return splits
}

// cut takes over states, and returns them in parts that are each all low or all high.
func (sp split) cut(states []domains.State) (parts []domains.State) {
	excess := num.Variable(sp.slot).Plus(sp.pivot.Neg())
	for _, low := range states {
		high := low.Clone()
		low.Assume(domains.Constraint{Form: excess.Plus(num.I(1))})
		high.Assume(domains.Constraint{Form: excess.Neg()})
		parts = append(parts, low, high)
	}
	return withoutBottoms(parts)
}

func withoutBottoms(states []domains.State) []domains.State {
	return slices.DeleteFunc(states, func(state domains.State) bool {
		none := state.IsBottom()
		if none {
			state.Release()
		}
		return none
	})
}

// A key has two bits for each split: whether it may be low, and whether it may be high.
type key uint64

func keyOf(state domains.State, splits []split) (k key) {
	for _, sp := range splits {
		values := span(state, sp.slot)
		k <<= 2
		if values.Lo.Less(sp.pivot) {
			k |= 1
		}
		if sp.pivot.Leq(values.Hi) {
			k |= 2
		}
	}
	return k
}

// span returns the cheapest bounds that state has for v.
func span(state domains.State, v num.Var) num.Interval {
	return state.Range(num.Variable(v), num.Interval{Lo: num.Huge.Neg(), Hi: num.Huge})
}

// merge joins states with equal keys, and then those with the nearest, until at most limit are left.
func merge(states []domains.State, splits []split, limit int) []domains.State {
	if len(states) < 2 {
		return states
	}
	keys, out := make([]key, 0, 8), states[:0]
	for _, state := range states {
		k := keyOf(state, splits)
		if i := slices.Index(keys, k); i >= 0 {
			out[i].Join(state)
			state.Release()
			continue
		}
		if keys, out = append(keys, k), append(out, state); len(out) > limit {
			i, j := nearest(keys)
			out[i].Join(out[j])
			out[j].Release()
			keys[i] |= keys[j]
			keys, out = slices.Delete(keys, j, j+1), slices.Delete(out, j, j+1)
		}
	}
	return out
}

// sample takes over states, and returns a few with different keys.
func sample(states []domains.State, splits []split) []domains.State {
	keys := make([]key, 0, maxAtBlock)
	return slices.DeleteFunc(states, func(state domains.State) bool {
		k := keyOf(state, splits)
		if len(keys) == maxAtBlock || slices.Contains(keys, k) {
			state.Release()
			return true
		}
		keys = append(keys, k)
		return false
	})
}

// nearest returns the two keys that differ least, and of such pairs the one that differs in the last splits.
func nearest(keys []key) (i, j int) {
	best := ^key(0)
	for a := range keys {
		for b := a + 1; b < len(keys); b++ {
			d := keys[a] ^ keys[b]
			if cmp.Or(bits.OnesCount64(uint64(d))-bits.OnesCount64(uint64(best)), cmp.Compare(d, best)) <= 0 {
				i, j, best = a, b, d
			}
		}
	}
	return i, j
}

// variants are the growing states of a loop's head, or of a recursive success pattern.
type variants struct {
	states  []domains.State
	keys    []key
	updates int
	widened bool
}

// home returns the index of the variant that state belongs to, or -1, and state's key.
func (v *variants) home(state domains.State, splits []split) (int, key) {
	k := keyOf(state, splits)
	return slices.IndexFunc(v.keys, func(have key) bool { return have&k == k }), k
}

func (v *variants) covers(states []domains.State, splits []split) bool {
	for _, state := range states {
		if i, _ := v.home(state, splits); i < 0 || !state.Leq(v.states[i]) {
			return false
		}
	}
	return true
}

// add joins or widens state into its variant, and leaves it to the caller.
func (v *variants) add(state domains.State, splits []split, widen bool, thresholds [][]num.Interval) {
	i, k := v.home(state, splits)
	if i < 0 && len(v.states) < maxAtBlock {
		v.states, v.keys = append(v.states, state.Clone()), append(v.keys, k)
		return
	}
	if i < 0 { // there is no room, so give up the last splits first
		i = slices.Index(v.keys, slices.MinFunc(v.keys, func(a, b key) int { return cmp.Compare(k&^a, k&^b) }))
		v.keys[i] |= k
	}
	if widen {
		v.states[i].Widen(state, thresholds)
		v.widened = true
	} else {
		v.states[i].Join(state)
	}
}

// widen takes over states that v does not cover. After enough updates, v covers everything.
func (v *variants) widen(s *solver, states []domains.State, splits []split, decls []chc.Decl, thresholds [][]num.Interval) {
	defer releaseAll(states)
	if v.updates++; v.updates > maxUpdates {
		v.states, v.keys = []domains.State{s.top(decls)}, []key{^key(0)}
		return
	}
	if v.updates > maxThresholds {
		thresholds = nil
	}
	for _, state := range states {
		v.add(state, splits, v.updates > wideningDelay, thresholds)
	}
}

// joinAll takes over states, and returns their join. If there are none, that is bottom over decls.
func (s *solver) joinAll(states []domains.State, decls []chc.Decl) domains.State {
	if len(states) == 0 {
		none := s.top(decls)
		none.Assume(domains.Constraint{Form: num.Constant(num.I(1))})
		return none
	}
	for _, other := range states[1:] {
		states[0].Join(other)
		other.Release()
	}
	return states[0]
}

func appendClones(list, states []domains.State) []domains.State {
	for _, state := range states {
		list = append(list, state.Clone())
	}
	return list
}

func cloneAll(states []domains.State) []domains.State { return appendClones(nil, states) }

func releaseAll(states []domains.State) {
	for _, state := range states {
		state.Release()
	}
}
