package domains

import "github.com/go-aivet/aivet/internal/num"

// widenInterval moves each bound of grown that has left old out to the next
// threshold. The signs are thresholds of every variable, and limits the last.
func widenInterval(old, grown, limits num.Interval, thresholds []num.Interval) num.Interval {
	wide := signOf(grown).Meet(limits)
	if grown.Lo == num.I(-1) {
		wide.Lo = grown.Lo // "not found", and the start of a range loop
	}
	for _, t := range thresholds {
		if t.Lo.Leq(grown.Lo) {
			wide.Lo = num.Max(wide.Lo, t.Lo)
		}
		if grown.Hi.Leq(t.Hi) {
			wide.Hi = num.Min(wide.Hi, t.Hi)
		}
	}
	if grown.Lo == old.Lo {
		wide.Lo = old.Lo
	}
	if grown.Hi == old.Hi {
		wide.Hi = old.Hi
	}
	return wide
}

// termUpper returns the greatest value of coef*x for x in a.
func termUpper(coef int64, a *num.Interval) num.Int {
	switch {
	case coef == 1:
		return a.Hi
	case coef > 0:
		return a.Hi.Times(coef)
	}
	return a.Lo.Times(coef)
}
