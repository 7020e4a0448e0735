package witness

// This file confirms a failing input, and makes it as plain as it can be.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

type shrinker struct {
	*runner
	plan   *plan
	target *Target
	limit  int // steps for one run
	spent  int
	best   *input

	unstable bool // an input failed as wanted, but not under every choice that Go leaves open

	// Of best, or until there is one, of the last input that failed.
	failed     bool
	failure    interp.Failure
	provenance Provenance
}

const shrinkBudget = 400_000

// witness returns a simple input that fails like in, or nil if in's failure is not certain or not wanted.
func (s *shrinker) witness(in *input) *Witness {
	if !s.accept(in.clone()) {
		return nil
	}
	for s.spent < shrinkBudget && s.simplify() {
	}
	w := &Witness{Failure: s.failure, Provenance: s.provenance}
	roomy := s.best.clone()
	roomy.roomy = true
	s.accept(roomy)
	s.best.print(w, s.pkg.Types)
	return w
}

// accept makes in the best input, if it fails as the target wants under every choice that Go leaves open.
func (s *shrinker) accept(in *input) bool {
	defer func() { s.Variant, s.Symbolic = 0, false }()
	s.Symbolic = true
	f, variants := s.fails(in)
	if f == nil || !keepsConventions(in) {
		return false
	}
	failure, from := *f, s.runner.provenance(s.plan, f)
	if s.best == nil {
		s.failed, s.failure, s.provenance = true, failure, from
	}
	if !s.target.accepts(f, &from) {
		return false
	}
	calls, asked := max(s.calls, 1), slices.Clone(s.asked)
	for s.Symbolic, s.Variant = false, 1; s.Variant < variants; s.Variant++ {
		f, more := s.fails(in)
		if f == nil {
			s.unstable = true
			return false
		}
		calls, asked, variants = max(calls, s.calls), append(asked, s.asked...), max(variants, more)
	}
	in.calls = in.calls[:calls]
	in.answers = slices.DeleteFunc(in.answers, func(n *node) bool { return !slices.Contains(asked, n) })
	s.best, s.failure, s.provenance = in, failure, from
	return true
}

// fails runs in, and returns its failure at the target if it has one, and how many variants of the run there are.
func (s *shrinker) fails(in *input) (*interp.Failure, int) {
	out := s.run(in, s.limit)
	s.spent += min(out.Steps, s.limit) + runOverhead + 4*len(s.nodes)
	for _, f := range out.Failures {
		if s.target.matches(&f) {
			return &f, out.Variants
		}
	}
	return nil, 0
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
	for i := len(s.best.calls) - 2; i >= 0; i-- {
		if i < len(s.best.calls)-1 {
			attempt(func(in *input) { in.calls = slices.Delete(in.calls, i, i+1) })
		}
	}
	// A length and a number often have to fall together.
	for in := s.best.clone(); s.spent < shrinkBudget && s.stepDown(in) && s.accept(in); in = in.clone() {
		improved = true
	}
	for i := 0; ; i++ {
		nodes := s.best.nodes(nil)
		if i >= len(nodes) {
			return improved
		}
		for _, simpler := range s.simpler(nodes[i]) {
			if attempt(func(in *input) { simpler(in.nodes(nil)[i]) }) {
				i-- // try this node again
				break
			}
		}
	}
}

// stepDown takes one from every positive number and every length, and reports whether there was any.
func (s *shrinker) stepDown(in *input) (changed bool) {
	for _, n := range in.nodes(nil) {
		switch {
		case n.kind == integer && n.n > 0 && n.n < 64:
			n.n--
			changed = true
		case n.length() < 64 && s.plan.resize(n, n.length(), -1):
			changed = true
		}
	}
	return changed
}

// simpler returns changes that make n strictly simpler, the boldest first.
func (s *shrinker) simpler(n *node) (changes []func(*node)) {
	if n.next != nil {
		changes = append(changes, func(n *node) { n.next = nil })
	}
	switch n.kind {
	case integer, float, boolean:
		unsigned := n.num.Class() == exact.Unsigned
		for _, to := range []int64{0, 1, -1, n.n / 256, n.n / 2, n.n - n.n/8, n.n - sign(n.n)} {
			if smaller(to, n.n, unsigned) && (to >= 0 || !unsigned && n.kind != boolean) {
				changes = append(changes, func(n *node) { n.n = to })
			}
		}
	case text, bytes, list, answer:
		changes = s.shorter(n)
		if n.spare {
			changes = append(changes, func(n *node) { n.spare = false })
		}
	case mapping, pointer, function, choice:
		// A nil reader or request would be as short, but less believable.
		if (n.set || n.kids != nil) && !(n.kind == choice && n.kids[0].kind == standIn) {
			changes = append(changes, func(n *node) { n.set, n.kids, n.next = false, nil, nil })
		}
		if n.kind == choice && n.kids != nil && n.kids[0].kind == standIn && n.kids[0].shape != n.parts[0] && n.parts[0].kind == standIn {
			changes = append(changes, func(n *node) { n.kids[0].shape = n.parts[0] }) // a plain reader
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

func (s *shrinker) shorter(n *node) (changes []func(*node)) {
	size := n.length()
	if size > 0 || n.set && (n.kind == bytes || n.kind == list) {
		changes = append(changes, func(n *node) { n.s, n.kids, n.set, n.spare = "", nil, false, false })
	}
	const short = 48
	if zeros := s.plan.filler(n.kind, len(n.s)); size > short && n.s != zeros {
		changes = append(changes, func(n *node) { n.s = zeros })
	}
	for chunk := size / 2; chunk > 0; chunk /= 2 {
		for at, tries := size-chunk, 0; at >= 0 && (size <= short || tries < 2); at, tries = at-chunk, tries+1 {
			changes = append(changes, func(n *node) { s.plan.resize(n, at, -int64(chunk)) })
		}
	}
	if plain := s.plan.filler(n.kind, 1); size <= short {
		for at := range len(n.s) {
			if n.s[at] != plain[0] {
				changes = append(changes, func(n *node) { n.splice(at, 1, plain) })
			}
		}
	}
	return changes
}
