package lib

// These contracts have no body to go in, so they are tested at calls.

type Source interface {
	//ai:requires i >= 0
	//ai:ensures ok => v >= i
	At(i int) (v int, ok bool)
}

type Offset int

func (o Offset) At(i int) (int, bool) { return i + int(o), true }

type Wrapped struct{ Source }

func ViaInterface(s Source, i int) int {
	v, _ := s.
		At(
			i,
		)
	return v
}

func ViaEmbedding(w *Wrapped, i int) (int, bool) { return w.At(i) }

func ViaExpression(s Source, i int) (int, bool) { return Source.At(s, i) }

func ViaConstraint[S Source](s S, i int) (int, bool) { return s.At(i) }

func Sum(first int, rest ...int) int {
	for _, n := range rest {
		first += n
	}
	return first
}

type Counter struct{ N int }

func (c *Counter) Add(n int) { c.N += n }
