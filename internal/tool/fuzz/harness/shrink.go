//go:build go1.22

package harness

// This file makes a failing input small. Go's own minimiser works only on an input that fails the test.

import (
	"bytes"
	"slices"
)

// reduce logs the smallest input that it finds with the same failure.
func (w *worker) reduce(input []byte) {
	first := w.try(input)
	if first == nil {
		return
	}
	const tries = 3000
	input = w.Plan.Shrink(input, tries, func(smaller []byte) bool {
		c := w.try(smaller)
		return c != nil && c.cause == first.cause
	})
	clear(w.smallest)
	w.logNew(w.try(input))
}

// Shrink returns a simpler input that still fails, after at most so many tries.
func (p *Plan) Shrink(input []byte, tries int, fails func([]byte) bool) []byte {
	s := &shrinker{Plan: p, best: split(input), tries: tries, fails: fails}
	for i, text := range s.best.texts { // so that a word can lose some of its bytes
		s.best.texts[i] = escape(p.unescape(text))
	}
	for before := []byte(nil); s.tries > 0 && !bytes.Equal(before, s.best.join()); {
		before = s.best.join()
		s.dropSteps()
		for i := range s.best.texts {
			s.shortenText(i)
		}
		s.lowerChoices()
	}
	return s.best.join()
}

type shrinker struct {
	*Plan
	best  pieces
	tries int
	fails func([]byte) bool
}

// accept takes a changed copy of the best input, if that fails too.
func (s *shrinker) accept(change func(*pieces)) bool {
	in := pieces{slices.Clone(s.best.choices), slices.Clone(s.best.texts)}
	change(&in)
	if s.tries--; s.tries < 0 || !s.fails(in.join()) {
		return false
	}
	s.best = in
	return true
}

func (s *shrinker) dropSteps() {
	prog := s.Decode(s.best.join())
	s.best.texts = s.best.texts[:min(prog.end().text, len(s.best.texts))]
	s.best.choices = s.best.choices[:prog.end().choice]
	for i := len(prog.Steps) - 1; i >= 0; i-- {
		from, to := prog.marks[i], prog.marks[i+1]
		s.accept(func(in *pieces) {
			in.choices = slices.Delete(in.choices, from.choice, to.choice)
			in.texts = slices.Delete(in.texts, min(from.text, len(in.texts)), min(to.text, len(in.texts)))
		})
	}
}

func (s *shrinker) shortenText(i int) {
	for size := len(s.best.texts[i]); size > 0; size /= 2 {
		for end := len(s.best.texts[i]); end > 0 && s.tries > 0; end -= size {
			from, to := max(end-size, 0), end
			s.accept(func(in *pieces) { in.texts[i] = slices.Delete(slices.Clone(in.texts[i]), from, to) })
		}
	}
}

// lowerChoices prefers 0, the simplest of any choice: false, an empty list, the plainest constructor.
func (s *shrinker) lowerChoices() {
	for i := len(s.best.choices) - 1; i >= 0; i-- {
		switch {
		case s.accept(func(in *pieces) { in.choices = slices.Delete(in.choices, i, i+1) }):
		case s.best.choices[i] > 0 && s.accept(func(in *pieces) { in.choices[i] = 0 }):
		case s.best.choices[i] > 1 && s.accept(func(in *pieces) { in.choices[i] = 1 }):
		}
	}
}
