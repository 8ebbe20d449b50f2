package chart

import "slices"

// LogFromForBeta is the logFrom of every axis of β.
const LogFromForBeta = 100

// NewMeasuredAxis spans some rising values at which something was measured, on a scale that
// keeps them apart. It takes the first of these on which they do not collapse: the scale of
// NewAxis, a log scale, and one on which they lie at even distances.
func NewMeasuredAxis(label Text, measured []Tick, logFrom float64) Axis {
	const leastLogSpan = 8
	first := measured[0].Value
	last := measured[len(measured)-1].Value

	for _, from := range []float64{logFrom, leastLogSpan} {
		axis := NewAxis(label, first, last, from)
		gaps := axis.gapsBetween(measured)
		if collapse(gaps) {
			continue
		}
		if leaveRoom(gaps) {
			axis.Ticks = measured // a few measured values are better ticks than round ones
		}
		return axis
	}

	axis := Axis{Label: label + " (not to scale)", Min: first, Max: last, Ticks: measured}
	for _, tick := range measured {
		axis.Knots = append(axis.Knots, tick.Value)
	}
	axis.Knots = slices.Compact(axis.Knots) // two fractions may round to one float
	return axis
}

// gapsBetween returns the distances of neighbouring ticks as shares of the axis, the smallest first.
func (a Axis) gapsBetween(ticks []Tick) []float64 {
	var gaps []float64
	for i := 1; i < len(ticks); i++ {
		gaps = append(gaps, a.Share(ticks[i].Value)-a.Share(ticks[i-1].Value))
	}
	slices.Sort(gaps)
	return gaps
}

// collapse reports whether some of a few points would touch, or whether one empty stretch takes
// most of the axis from many points.
func collapse(gaps []float64) bool {
	const (
		mostOfAFew = 8
		markerSize = 0.025 // of the axis
	)
	if len(gaps) < 2 || gaps[len(gaps)-1] == 0 {
		return false
	}
	if len(gaps) < mostOfAFew {
		return gaps[0] < markerSize
	}
	return gaps[len(gaps)-1] > 0.7
}

// leaveRoom reports whether ticks with these gaps are few, and far enough apart for their labels.
func leaveRoom(gaps []float64) bool {
	const (
		mostTicks = 8
		leastGap  = 0.09
	)
	return len(gaps) == 0 || len(gaps) < mostTicks && gaps[0] > leastGap
}
