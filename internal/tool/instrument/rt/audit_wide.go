package rt

// A Wide is a 128-bit integer, in which the sums of inferred facts are exact.
// The zero value is unknown, such as a field behind a nil pointer, and contradicts no fact.
type Wide struct {
	hi    int64
	lo    uint64
	known bool
}

func Const(hi int64, lo uint64) Wide { return Wide{hi, lo, true} }

func Of[I integer](x I) Wide {
	if x < 0 {
		return Wide{-1, uint64(x), true}
	}
	return Wide{0, uint64(x), true}
}

func OfBool[B ~bool](b B) Wide {
	if b {
		return Wide{0, 1, true}
	}
	return Wide{0, 0, true}
}

func (a Wide) Plus(b Wide) Wide {
	sum := Wide{a.hi + b.hi, a.lo + b.lo, a.known && b.known}
	if sum.lo < a.lo {
		sum.hi++
	}
	return sum
}

func (a Wide) Times(k uint64) Wide {
	product := Wide{known: a.known}
	for ; k != 0; k, a = k>>1, a.Plus(a) {
		if k&1 != 0 {
			product = product.Plus(a)
		}
	}
	return product
}

func (a Wide) AtMost(b Wide) bool {
	return a.hi < b.hi || a.hi == b.hi && a.lo <= b.lo || !a.known || !b.known
}

func (a Wide) Equals(b Wide) bool  { return a == b || !a.known || !b.known }
func (a Wide) Differs(b Wide) bool { return a != b || !a.known }

// Congruent reports whether m, which is below 2^63, divides a-b.
func (a Wide) Congruent(b Wide, m uint64) bool {
	return !a.known || !b.known || a.mod(m) == b.mod(m)
}

func (a Wide) mod(m uint64) uint64 {
	if a.hi == 0 || m&(m-1) == 0 {
		return a.lo % m
	}
	r := uint64(a.hi%int64(m)) + m
	for i := 0; i < 64; i++ {
		r = r % m * 2
	}
	return (r%m + a.lo%m) % m
}

// String shows a Wide that came from Of or OfBool.
func (a Wide) String() string {
	switch {
	case !a.known:
		return "(undefined)"
	case a.hi < 0:
		return Int(int64(a.lo))
	}
	return Int(a.lo)
}
