package witness

// This file follows up an input that has come further towards a goal than any before it.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/refute/interp"
)

// press makes the most of an input whose run took a new branch on the way to a goal.
func (e *exploration) press(in *input, out *interp.Outcome) {
	var furthest *unit // that has a new branch
	entersMore := false
	for _, edge := range out.Edges {
		if u := e.home(edge); e.toward[u] && !e.taken[edge] {
			if furthest == nil || !e.entered[u] {
				furthest, entersMore = u, entersMore || !e.entered[u]
			}
			e.taken[edge], e.entered[u] = true, true
		}
	}
	if furthest == nil {
		return
	}
	e.corpus = append(e.corpus, in, in)
	var all [][]interp.Edit
	if len(e.goals) == 1 { // with more there would be too many
		all = e.continuations(furthest, out.Hints)
	}
	if entersMore {
		all = append(all, e.transplants(e.nodes)...)
	}
	// The newest input has come furthest, so its leads go first.
	var leads []lead
	for _, edits := range all {
		leads = append(leads, lead{from: in, edits: edits})
	}
	e.leads[atTarget] = append(leads, e.leads[atTarget]...)
}

// replaceFrom returns an edit that replaces the rest of a text.
func replaceFrom(n *node, at int, with string) interp.Edit {
	return interp.Edit{Kind: interp.SetText, Tag: interp.NewTag(n.id) + interp.Tag(at), Len: len(n.s), Text: with}
}

// continuations returns edits that go on with the text that u last looked at, by one on which the goal's
// function fails. That goes where u was looking, or at the end after a character that u looks for.
func (e *exploration) continuations(u *unit, hints []interp.Hint) (all [][]interp.Edit) {
	const maxMarks = 4
	for _, h := range slices.Backward(hints) {
		i := h.Tag.Node() - 1
		if h.Edge == interp.AtCheck || e.home(h.Edge) != u || i >= len(e.nodes) || !e.nodes[i].isText() || len(e.nodes[i].s) > maxExampleSize {
			continue
		}
		n, at, marks := e.nodes[i], h.Tag.Offset(), e.runner.pkg.graph.contents(u).marks()
		for depth, texts := range e.goals[0].latent {
			s := texts[len(texts)-1]
			if s == "" {
				continue
			}
			// Its first byte may be one that only the caller looks at.
			all = append(all, []interp.Edit{replaceFrom(n, at, s)}, []interp.Edit{replaceFrom(n, at+1, s[1:])})
			for _, mark := range marks[:min(len(marks), maxMarks)] {
				if depth == 0 {
					all = append(all, []interp.Edit{replaceFrom(n, len(n.s), mark+s)})
				}
			}
		}
		break
	}
	return all
}

// transplants returns edits that put the texts on which a goal's function fails in place of an input's.
func (p *plan) transplants(nodes []*node) (all [][]interp.Edit) {
	const maxPlaces = 2
	places := slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return !n.isText() })
	places = places[max(len(places)-maxPlaces, 0):]
	for _, g := range p.goals {
		if !g.wanted() {
			continue
		}
		for _, texts := range slices.Backward(g.latent) {
			for _, n := range places {
				all = append(all, []interp.Edit{replaceFrom(n, 0, texts[len(texts)-1])})
			}
			if len(texts) == 2 && len(places) == 2 {
				all = append(all, []interp.Edit{replaceFrom(places[0], 0, texts[0]), replaceFrom(places[1], 0, texts[1])})
			}
		}
	}
	return all
}

// sweep adds leads for the small ways in which texts and callbacks go wrong, the first time that a run comes to some goal.
func (e *exploration) sweep(in *input, out *interp.Outcome) {
	first := false
	for _, a := range out.Near {
		if !e.reached[a.Pos] && e.isGoal(a.Pos) {
			e.reached[a.Pos], first = true, true
		}
	}
	if !first {
		return
	}
	for _, n := range e.nodes {
		for _, edit := range damage(n) {
			e.leads[damaged] = append(e.leads[damaged], lead{from: in, edits: []interp.Edit{edit}})
		}
		if n.kind == function && n.set && in.from != nil && e.access == Public {
			e.callBack(in, n)
		}
	}
}

// callBack adds leads in which a callback calls each method that writes what a goal reads.
func (e *exploration) callBack(in *input, callback *node) {
	for _, s := range in.from.steps[1:] {
		if s.weight >= 2*readAtGoal {
			changed := in.clone()
			changed.nodes(nil)[callback.id-1].next = e.newNode(s.shape, 0, 0)
			e.leads[damaged] = append(e.leads[damaged], lead{from: changed, edits: []interp.Edit{}})
		}
	}
}
