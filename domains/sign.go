package domains

// A sign is kept as the widest interval that has it, and a flag for "not zero".

import "github.com/go-aivet/aivet/internal/num"

// signOf returns the integers that have the sign of some member of a.
func signOf(a num.Interval) num.Interval {
	wide := num.Interval{Lo: num.Huge.Neg(), Hi: num.Huge}
	if !a.Lo.Negative() {
		wide.Lo = num.Min(a.Lo, num.I(1))
	}
	if !a.Hi.Positive() {
		wide.Hi = num.Max(a.Hi, num.I(-1))
	}
	return wide
}

func withoutZero(a num.Interval) num.Interval {
	if a.Lo.IsZero() {
		a.Lo = num.I(1)
	}
	if a.Hi.IsZero() {
		a.Hi = num.I(-1)
	}
	return a
}
