//go:build go1.21

package harness

// This file picks the inputs that the fuzzer starts from.
//
// A package has thousands of literals and may have hundreds of targets, while the fuzzer
// spends a tenth of a second on each input of its corpus. So literals are first tried on
// targets once each, and only an input that raises a gauge to a new level is kept.

import (
	"math/rand"
	"sort"
	"time"
)

func (w *worker) survey() {
	seeds := w.Inputs
	byLength := make([]int, len(seeds)) // short seeds come first, so that they are the ones kept
	for i := range byLength {
		byLength[i] = i
	}
	sort.SliceStable(byLength, func(i, j int) bool { return len(seeds[byLength[i]]) < len(seeds[byLength[j]]) })

	random := rand.New(rand.NewSource(int64(w.First)))
	seen := make([]uint8, len(w.levels)) // a bit for each level
	isNew := func() (found bool) {
		for i, level := range w.levels {
			if bit := uint8(1) << level; level > 0 && seen[i]&bit == 0 {
				seen[i], found = seen[i]|bit, true
			}
		}
		return found
	}
	for _, input := range w.Kept {
		w.try(input)
		isNew()
	}
	begun := time.Now()
	for try := w.First; ; try++ {
		progress := max(float64(try)/float64(w.Tries), float64(time.Since(begun))/float64(w.Time))
		if progress >= 1 {
			return
		}
		if try%SurveyStep == 0 {
			w.log(Event{Tried: try})
		}
		input := w.Plan.draw(random, seeds, byLength[int(progress*float64(len(seeds)))])
		c := w.try(input)
		if w.logNew(c); c == nil && isNew() {
			w.log(Event{Kept: input})
		}
	}
}

// draw returns an input with random choices, whose texts are a seed and its neighbours.
// Literals that stand together in a test, such as a document and a query, often belong together.
func (p *Plan) draw(random *rand.Rand, seeds [][]byte, seed int) []byte {
	const neighbours, texts = 4, 12
	var in pieces
	in.choices = appendChoice(nil, p.drawTarget(random), len(p.Targets))
	for n := 2 << random.Intn(6); n > 0; n-- {
		in.choices = append(in.choices, byte(random.Intn(choiceBase)))
	}
	in.texts = make([][]byte, texts)
	used := p.Decode(in.join()).end()
	in = pieces{in.choices[:used.choice], in.texts[:min(used.text, texts)]}
	for i := range in.texts {
		in.texts[i] = escape(seeds[min(max(seed+random.Intn(2*neighbours+1)-neighbours, 0), len(seeds)-1)])
	}
	if len(in.texts) > 0 {
		in.texts[random.Intn(len(in.texts))] = escape(seeds[seed])
	}
	return in.join()
}

func (p *Plan) drawTarget(random *rand.Rand) int {
	total, chosen := 0, 0
	for i, target := range p.Targets {
		if total += target.Weight; target.Weight > 0 && random.Intn(total) < target.Weight {
			chosen = i
		}
	}
	return chosen
}

func (p *Program) end() cursor { return p.marks[len(p.marks)-1] }
