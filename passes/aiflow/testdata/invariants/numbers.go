package invariants

//ai:invariant Red <= self && self <= Blue // proved
type Colour int

const (
	Red Colour = iota
	Green
	Blue
)

var colours = [...]string{"red", "green", "blue"}

func (c Colour) String() string {
	return colours[c] // proved
}

func (c Colour) Next() Colour { return (c + 1) % 3 }

func Colours() (all []Colour) {
	for c := Red; c <= Blue; c++ {
		all = append(all, c)
	}
	return all
}

func Name(palette []Colour) string {
	for _, c := range palette {
		return colours[c] // proved
	}
	return ""
}

func Successor(c Colour) string {
	return colours[c+1] // open
}

//ai:invariant 0 <= self && self < 4 // open
type Suit int

func (s Suit) Next() Suit { return s + 1 }

//ai:invariant 1 <= self && self <= 12 // open
type Month int

type Date struct{ Month Month }

func NewDate() *Date { return new(Date) }

//ai:invariant self <= 6 // open
type Day uint8

func successor[N ~uint8](n N) N { return n + 1 }

func Tomorrow(d *Day) {
	days := []Day{*d}
	each(days, successor)
}

func each[N any](list []N, f func(N) N) {
	for i := range list {
		list[i] = f(list[i]) // proved
	}
}
