package num

// An Interval is the integers from Lo to Hi. It is empty if Hi < Lo.
type Interval struct{ Lo, Hi Int }

func Point(x Int) Interval { return Interval{x, x} }

func (a Interval) Empty() bool            { return a.Hi.Less(a.Lo) }
func (a Interval) IsPoint() bool          { return a.Lo == a.Hi }
func (a Interval) Has(x Int) bool         { return a.Lo.Leq(x) && x.Leq(a.Hi) }
func (a Interval) Within(b Interval) bool { return b.Lo.Leq(a.Lo) && a.Hi.Leq(b.Hi) }
func (a Interval) Neg() Interval          { return Interval{a.Hi.Neg(), a.Lo.Neg()} }

func (a Interval) Join(b Interval) Interval { return Interval{Min(a.Lo, b.Lo), Max(a.Hi, b.Hi)} }
func (a Interval) Meet(b Interval) Interval { return Interval{Max(a.Lo, b.Lo), Min(a.Hi, b.Hi)} }

// Corners returns the range of f, which must be monotone in each operand.
func Corners(a, b Interval, f func(x, y Int) Int) Interval {
	return Point(f(a.Lo, b.Lo)).Join(Point(f(a.Lo, b.Hi))).Join(Point(f(a.Hi, b.Lo))).Join(Point(f(a.Hi, b.Hi)))
}
