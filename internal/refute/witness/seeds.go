package witness

// This file makes the first inputs of an entry, and gathers material for changing them.

import (
	"iter"
	"regexp"
	"slices"
)

// plainInputs yields inputs that are empty, small and less small.
func (p *plan) plainInputs() iter.Seq[*input] {
	return func(yield func(*input) bool) {
		for _, size := range []int{0, 1, 4} {
			if p.receivers == nil && !yield(&input{calls: []*node{p.newNode(p.entry.args, size, 0)}}) {
				return
			}
			for _, r := range p.receivers {
				if size > 0 && r.kind == structure && !yield(p.inputWith(r, 0, size)) || !yield(p.inputWith(r, size, size)) {
					return
				}
			}
		}
	}
}

// inputWith returns an input that makes a receiver, takes some steps and calls the entry.
func (p *plan) inputWith(r *receiver, recvSize, entrySize int, steps ...step) *input {
	in := &input{from: r, recv: p.newNode(r.shape, recvSize, 1)}
	for _, s := range steps {
		in.calls = append(in.calls, p.newNode(s.shape, 1, 0))
	}
	in.calls = append(in.calls, p.newNode(p.entry.args, entrySize, 0))
	return in
}

// histories yields inputs in which something has happened to the receiver:
// it has been filled once or twice, or has had any one step.
func (p *plan) histories() iter.Seq[*input] {
	return func(yield func(*input) bool) {
		for _, r := range p.receivers[:min(len(p.receivers), 2)] {
			if r.forged && len(p.receivers) > 1 || p.access != Public {
				continue
			}
			size := 1
			if r.kind == structure {
				size = 0
			}
			fills := slices.DeleteFunc(slices.Clone(r.steps), func(s step) bool { return !s.fills })
			lists := [][]step{fills, slices.Repeat(fills, 2), slices.Concat(fills, r.steps[:1]), slices.Concat(fills, r.steps[:1], fills)}
			for _, s := range r.steps {
				if s.weight > 0 {
					lists = append(lists, []step{s}, append(slices.Clone(fills), s))
				}
			}
			for _, steps := range lists {
				if len(steps) > 0 && len(steps) <= maxCalls && !yield(p.inputWith(r, size, 0, steps...)) {
					return
				}
			}
		}
	}
}

const (
	maxExamples    = 300
	maxExampleSize = 400
	maxTestUnits   = 40
)

// examples returns the texts in the tests that lead to the entry, and in their tables, the shortest first.
func (p *plan) examples() (texts []string) {
	g := p.pkg.graph
	callers := closure([]*unit{p.unit}, maxTestUnits, func(u *unit) []*unit { return u.users })
	tests := slices.DeleteFunc(callers, func(u *unit) bool { return !u.inTest })
	tables := func(u *unit) []*unit {
		return slices.DeleteFunc(slices.Clone(u.uses), func(used *unit) bool { return !used.inTest || !used.isVar() })
	}
	seen := map[string]bool{}
	for _, u := range closure(tests, 2*maxTestUnits, tables) {
		for _, s := range g.contents(u).texts {
			if len(s) > 1 && len(s) <= maxExampleSize && !seen[s] && !isMessage(s) {
				seen[s], texts = true, append(texts, s)
			}
		}
	}
	texts = spread(texts, maxExamples)
	slices.SortStableFunc(texts, func(a, b string) int { return len(a) - len(b) })
	return texts
}

// spread returns at most n of list, evenly spaced.
func spread[T any](list []T, n int) []T {
	if len(list) <= n {
		return list
	}
	chosen := make([]T, n)
	for i := range chosen {
		chosen[i] = list[i*len(list)/n]
	}
	return chosen
}

// gather gives the mutator the constants of the code that the plan may run, those near a goal first.
func (m *mutator) gather() {
	for _, g := range m.goals {
		for _, n := range g.Numbers {
			m.addNumber(n)
		}
		for _, s := range slices.Concat(g.latent...) {
			m.addWord(s)
		}
	}
	for _, u := range m.nearby {
		c := m.pkg.graph.contents(u)
		for _, n := range spread(c.numbers, maxMaterial/4) {
			m.addNumber(n)
		}
		for _, s := range spread(c.texts, maxMaterial/4) {
			if !isMessage(s) {
				m.addWord(s)
			}
		}
	}
}

// message matches a text that is there to be printed: a format, or a prefix and some words.
var message = regexp.MustCompile(`%[-+#]?[vdqsw]|^\w+: \w+ \w|^[a-z]+ [a-z]+ [a-z]+`)

func isMessage(s string) bool { return len(s) > 8 && message.MatchString(s) }
