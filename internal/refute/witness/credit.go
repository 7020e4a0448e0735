package witness

// This file turns the failures of a run into witnesses.

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/interp"
)

// A refusal is a kind of failure that a target has turned down.
type refusal struct {
	*Target
	from  *receiver
	limit int64
}

// credit gives a witness to each target that a run's failures match, and that accepts them.
func (e *exploration) credit(in *input, failures []interp.Failure, limit int) {
	for i := range failures {
		f := &failures[i]
		candidates := e.targets[f.Pos]
		if f.OfReceiver {
			candidates = slices.Concat(candidates, e.targets[lastCall(f)])
		}
		for _, t := range candidates {
			if t.Found != nil || !t.matches(f) {
				continue
			}
			t.failed = true
			// What has been turned down is looked at ever more rarely.
			kind := refusal{t, in.from, min(f.Limit, 2)}
			if e.refused[kind]++; bits.OnesCount(uint(e.refused[kind])) > 2 {
				continue
			}
			s := &shrinker{runner: e.runner, plan: e.plan, target: t, limit: 2 * limit}
			if t.Found = s.witness(in); t.Found != nil {
				e.found++
				e.fund()
				continue
			}
			if s.unstable {
				// A bound that is past the length, but maybe not past the capacity, can often be pushed further.
				if t.Found = s.witness(magnified(in)); t.Found != nil {
					continue
				}
			}
			e.spent += s.spent
			e.noteLatent(t, in, s)
		}
	}
}

// magnified returns in with its short texts repeated.
func magnified(in *input) *input {
	const short, times = 16, 40
	in = in.clone()
	calls := in.calls[len(in.calls)-1:]
	for _, n := range in.nodes(nil) {
		// The arguments of the last of several calls tend to choose an operation.
		if len(n.s) <= short && (len(in.calls) == 1 || !slices.Contains(calls[0].kids, n)) {
			n.s = strings.Repeat(n.s, times)
		}
	}
	return in
}

const maxLatent = 1 // from one entry

// noteLatent records the texts on which a function failed, if that would have
// been its own fault had outsiders been able to call it.
func (e *exploration) noteLatent(t *Target, in *input, s *shrinker) {
	if e.access == Public || !s.failed || t.Accept == nil {
		return
	}
	asText := func(parts []Part) []Part {
		parts = slices.Clone(parts)
		for i, part := range parts {
			if e.nodes[part.Node-1].isText() {
				parts[i].Role = Text
			}
		}
		return parts
	}
	lifted := s.provenance
	lifted.Value, lifted.Limit = asText(lifted.Value), asText(lifted.Limit)
	lifted.Access, lifted.Assumed, lifted.Latent, lifted.Rejects = Public, false, false, false
	if !t.Accept(&s.failure, &lifted) {
		return
	}
	var texts []string
	for _, n := range in.calls[len(in.calls)-1].kids {
		if n.isText() {
			texts = append(texts, n.s)
		}
	}
	// That a helper wants some text at all is what its callers are most sure to see to.
	if strings.Join(texts, "") != "" && e.lifted[t] < maxLatent {
		t.latent = append(t.latent, texts)
		e.lifted[t]++
		e.fund()
	}
}
