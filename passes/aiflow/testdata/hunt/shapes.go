// Package hunt has unsafe programs on which a plausible rule about invariants or elements gives a wrong proof.
package hunt

var four [4]int

type Pairs struct{ keys, vals []int }

func (p *Pairs) Add(k int) {
	p.keys = append(p.keys, k)
	p.vals = append(p.vals, k)
}

func (p *Pairs) Sum() (sum int) {
	for i := range p.keys {
		sum += p.vals[i] // proved
	}
	return sum
}

// Fixed has the field names of Pairs, but its zero value has unequal lengths.
type Fixed struct {
	keys [4]int
	vals []int
}

func (f *Fixed) Last() int {
	return f.vals[3] // fails
}
