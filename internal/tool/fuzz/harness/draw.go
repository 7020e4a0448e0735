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
)

// Draw returns the input that a lot stands for. Its choices are random, and its texts are a seed and its
// neighbours: literals that stand together in a test, such as a document and a query, often belong together.
func (p *Plan) Draw(lot []byte, seeds [][]byte) []byte {
	const neighbours, maxTexts = 4, 12
	hash := fnv.New64()
	hash.Write(lot)
	random := rand.New(rand.NewPCG(hash.Sum64(), 0))

	in := pieces{choices: appendChoice(nil, p.drawTarget(random), len(p.Targets))}
	for range 2 << random.IntN(6) {
		in.choices = append(in.choices, byte(random.IntN(choiceBase)))
	}
	used := p.Decode(in.choices).end()
	in.choices = in.choices[:used.choice]
	if used.text == 0 {
		return in.join()
	}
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
