package witness

// This file confirms a failing input, and makes it as plain as it can be.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

type shrinker struct {
	*runner
	target  *Target
	limit   int // steps for one run
	spent   int
	best    *input
	failure interp.Failure // of best
}

const shrinkBudget = 600_000

// shrink returns a simple input that fails like in, or nil if in's failure is not certain.
func (s *shrinker) shrink(in *input) *input {
	if !s.accept(in) {
		return nil
	}
	for s.spent < shrinkBudget && s.simplify() {
	}
	roomy := s.best.clone()
	roomy.roomy = true
	s.accept(roomy)
	return s.best
}

// accept makes in the best input, if it fails at the target however much capacity slices get.
func (s *shrinker) accept(in *input) bool {
	defer func() { s.Variant = 0 }()
	var first interp.Failure
	for n, variants := 0, 1; n < variants; n++ {
		s.Variant = n
		out := s.run(in, s.limit)
		variants = max(variants, out.Variants)
		s.spent += out.Steps + runOverhead
		i := slices.IndexFunc(out.Failures, func(f interp.Failure) bool { return s.target.matches(&f) })
		if i < 0 {
			return false
		}
		if n == 0 {
			first = out.Failures[i]
		}
	}
	s.best = in
	if !in.roomy {
		s.failure = first
	}
	return true
}

// simplify makes one pass over the best input, and reports whether it improved it.
func (s *shrinker) simplify() (improved bool) {
	attempt := func(change func(*input)) bool {
		if s.spent >= shrinkBudget {
			return false
		}
		in := s.best.clone()
		change(in)
		ok := s.accept(in)
		improved = improved || ok
		return ok
	}
	if s.best.then != nil {
		attempt(func(in *input) { in.then = nil })
	}
	for i := len(s.best.calls) - 1; i >= 0 && len(s.best.calls) > 1; i-- {
		if i == len(s.best.calls)-1 && s.best.then != nil {
			continue
		}
		attempt(func(in *input) { in.calls = slices.Delete(in.calls, i, i+1) })
	}
	// A length and a number often have to fall together.
	for in := s.best.clone(); stepDown(in) && s.accept(in); in = in.clone() {
		improved = true
	}
	for i := 0; ; i++ {
		nodes := s.best.nodes(nil)
		if i >= len(nodes) {
			return improved
		}
		for _, simpler := range nodes[i].simpler() {
			if attempt(func(in *input) { simpler(in.nodes(nil)[i]) }) {
				i-- // try this node again
				break
			}
		}
	}
}

// stepDown takes one from every positive number and every length, and reports whether there was any.
func stepDown(in *input) (changed bool) {
	for _, n := range in.nodes(nil) {
		switch {
		case n.kind == integer && n.n > 0 && n.n < 64:
			n.n--
			changed = true
		case n.length() < 64 && n.resize(n.length(), -1):
			changed = true
		}
	}
	return changed
}

// simpler returns changes that make n strictly simpler, the boldest first.
func (n *node) simpler() (changes []func(*node)) {
	switch n.kind {
	case integer, float, boolean:
		unsigned := n.num.Class() == exact.Unsigned
		for _, to := range []int64{0, 1, -1, n.n / 256, n.n / 2, n.n - n.n/8, n.n - sign(n.n)} {
			if smaller(to, n.n, unsigned) && (to >= 0 || !unsigned && n.kind != boolean) {
				changes = append(changes, func(n *node) { n.n = to })
			}
		}
	case text, bytes, list:
		changes = n.shorter()
		if n.spare {
			changes = append(changes, func(n *node) { n.spare = false })
		}
	case mapping, pointer, function, choice:
		if n.set || n.kids != nil {
			changes = append(changes, func(n *node) { n.set, n.kids = false, nil })
		}
		if n.kind == mapping && n.kids != nil {
			changes = append(changes, func(n *node) { n.kids = nil })
		}
	}
	return changes
}

func sign(n int64) int64 { return min(max(n, -1), 1) }

func smaller(a, b int64, unsigned bool) bool {
	magnitude := func(n int64) uint64 {
		if n < 0 && !unsigned {
			return -uint64(n)
		}
		return uint64(n)
	}
	return magnitude(a) < magnitude(b) || magnitude(a) == magnitude(b) && a > b
}

func (n *node) shorter() (changes []func(*node)) {
	size := n.length()
	if size > 0 || n.set && n.kind != text {
		changes = append(changes, func(n *node) { n.s, n.kids, n.set, n.spare = "", nil, false, false })
	}
	const short = 48
	if zeros := filler(bytes, len(n.s)); size > short && n.s != zeros {
		changes = append(changes, func(n *node) { n.s = zeros })
	}
	for chunk := size / 2; chunk > 0; chunk /= 2 {
		for at, tries := size-chunk, 0; at >= 0 && (size <= short || tries < 2); at, tries = at-chunk, tries+1 {
			changes = append(changes, func(n *node) { n.resize(at, -int64(chunk)) })
		}
	}
	if plain := filler(n.kind, 1); size <= short {
		for at := range len(n.s) {
			if n.s[at] != plain[0] {
				changes = append(changes, func(n *node) { n.splice(at, 1, plain) })
			}
		}
	}
	return changes
}
