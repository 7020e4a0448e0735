//go:build go1.22

package harness

// This file pairs seeds with targets.
//
// A package has thousands of literals and may have hundreds of targets, while the fuzzer spends a
// tenth of a second on each input of its corpus. So fuzzing begins with a survey, in which an input is only
// a lot from which a pairing is drawn. The lots that the fuzzer keeps, for their coverage, give the first corpus.

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"
)

// Draw returns the input that a lot stands for. Its choices are random, and its texts are a seed and its
// neighbours: literals that stand together in a test, such as a document and a query, often belong together.
func (p *Plan) Draw(lot []byte, seeds [][]byte) []byte {
	const neighbours, maxTexts = 4, 32
	if len(lot) == 0 { // the fuzzer starts from this one, so it had better be harmless
		return nil
	}
	hash := fnv.New64()
	hash.Write(lot)
	random := rand.New(rand.NewPCG(hash.Sum64(), 0))

	d := &decoder{Plan: p, invent: random.IntN}
	d.drawCalls(random)
	in, used := d.pieces, d.at
	around := random.IntN(len(seeds))
	for range min(used.text, maxTexts) {
		text := seeds[min(max(around+random.IntN(2*neighbours+1)-neighbours, 0), len(seeds)-1)]
		if random.IntN(3) == 0 { // tests seldom have a text that breaks off, and parsers often fail on one
			text = text[:random.IntN(len(text)+1)]
		}
		in.texts = append(in.texts, escape(text))
	}
	return in.join()
}

func (p *Plan) drawTarget(random *rand.Rand) int {
	total := 0
	for _, target := range p.Targets {
		total += target.Weight
	}
	chosen := 0
	for x := random.IntN(total); x >= p.Targets[chosen].Weight; chosen++ {
		x -= p.Targets[chosen].Weight
	}
	return chosen
}

// drawCalls makes a sequence of few methods, which bear on one another. Among
// dozens, three that are needed in a row would hardly ever come up by chance.
func (d *decoder) drawCalls(random *rand.Rand) {
	target := &d.Targets[d.force(d.drawTarget(random), len(d.Targets))]
	d.call(target.Makers[d.choose(len(target.Makers))], false, 0)
	if d.methods = target.Methods; d.methods == nil {
		return
	}
	pick := func(ops []int) int { return ops[random.IntN(len(ops))] }
	last := pick(d.methods)
	for tries := 0; target.Related[last] == nil && tries < 8; tries++ { // the sequence should end at an open site
		last = pick(d.methods)
	}
	few := []int{last}
	for range 1 + random.IntN(4) {
		if related := target.Related[last]; related != nil && random.IntN(8) > 0 {
			few = append(few, pick(related))
		} else {
			few = append(few, pick(d.methods))
		}
	}
	for left := random.IntN(min(2<<random.IntN(5), target.Steps)); left >= 0; left-- {
		op := last
		if left > 0 {
			op = pick(few)
		}
		d.force(slices.Index(d.methods, op), len(d.methods))
		d.call(op, true, 0)
	}
}

// force makes x the next choice among n.
func (d *decoder) force(x, n int) int {
	d.choices = appendChoice(d.choices, x, n)
	d.at.choice = len(d.choices)
	return x
}
