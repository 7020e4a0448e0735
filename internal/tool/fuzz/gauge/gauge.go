//go:build go1.21

// Package gauge measures how close each open site comes to failing.
//
// aivet fuzz adds this file to the support package of a build, and passes operands through it:
//
//	b[i]  becomes  GaugeSlice(7, b)[GaugeIndex(7, i)]
//
// A site has two gauges, for its lower and its upper bound. Each holds the highest level of the present input.
package gauge

var (
	GaugeLevels [2 * gaugeSites]uint8
	gaugeSpans  [gaugeSites]struct{ from, to int }
)

type gaugeInteger interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// gaugeRaise records that an operand could move by margin and stay in bounds. Level 0 is for a site that was not reached.
func gaugeRaise(gauge, margin int) {
	var level uint8
	switch {
	case margin < 0:
		level = 5
	case margin == 0:
		level = 4
	case margin == 1:
		level = 3
	case margin < 8:
		level = 2
	default:
		level = 1
	}
	GaugeLevels[gauge] = max(GaugeLevels[gauge], level)
}

// GaugeLength records the length of what is about to be indexed or sliced, and returns site.
func GaugeLength(site, n int) int {
	gaugeSpans[site].from, gaugeSpans[site].to = 0, n
	return site
}

func GaugeSlice[S ~[]E, E any](site int, s S) S {
	GaugeLength(site, len(s))
	return s
}

func GaugeString[S ~string](site int, s S) S {
	GaugeLength(site, len(s))
	return s
}

// GaugeIndex measures the i of x[i].
func GaugeIndex[I gaugeInteger](site int, i I) I {
	gaugeRaise(2*site, int(i))
	gaugeRaise(2*site+1, gaugeSpans[site].to-1-int(i))
	return i
}

// GaugeFrom records the i of x[i:j].
func GaugeFrom[I gaugeInteger](site int, i I) I {
	gaugeSpans[site].from = int(i)
	return i
}

// GaugeBound measures the last bound of x[i:], x[:j] or x[i:j].
func GaugeBound[I gaugeInteger](site int, j I) I {
	span := gaugeSpans[site]
	gaugeRaise(2*site, int(j)-span.from)
	gaugeRaise(2*site+1, span.to-int(j))
	return j
}

// GaugeReach records only that a site was reached.
func GaugeReach[T any](site int, x T) T {
	GaugeLevels[2*site] = 1
	return x
}
