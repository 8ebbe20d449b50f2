package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

const (
	betaLabel  chart.Text = "$β = t/T$"
	ratioLabel chart.Text = "$C^{A}/C^{*}$"
)

// An axis turns logarithmic where its end is at least so many times its start.
const (
	logFromForRatios  = 20
	logFromForFactors = 8
	alwaysLog         = 1
)

// roomBelow is the share of its length by which an axis of values starts early, so that the lowest markers show whole.
const roomBelow = 0.025

// ratioAxis runs from just below 1 to just above top.
func ratioAxis(label chart.Text, top float64) chart.Axis {
	const leastEnd = 1.01
	axis := chart.NewAxis(label, 1, max(top+0.04*(top-1), leastEnd), logFromForRatios)
	if axis.Log {
		axis = chart.NewAxis(label, 1, 1.15*top, logFromForRatios)
	}
	axis.Min = axis.At(-roomBelow)
	return axis
}

// yAxis has room for the values from low to high.
func (p *plotter) yAxis(low, high float64) chart.Axis {
	label := p.axisLabel(p.Y, chart.Text(p.value.Axis))
	switch {
	case p.Intervals:
		// Such a plot is about the differences between means, which an axis from 0 would flatten.
		room := 0.05 * (high - low)
		return chart.NewAxis(label, low-room, high+room, chart.NeverLog)
	case p.value.IsRatio:
		return ratioAxis(label, high)
	case p.value.Timed:
		return chart.NewAxis(label, low/2, high*2, alwaysLog)
	}

	const leastEnd = 1e-3
	axis := chart.NewAxis(label, 0, max(1.04*high, leastEnd), chart.NeverLog)
	axis.Min = axis.At(-roomBelow)
	return axis
}

// steppedAxis is for panels of which one lies far above the others, and would flatten them on one
// scale. Its even steps are those of 1, 2, 5, 10, … in the excess over the value's least.
// It reports whether the panels, whose highest values it takes, need that.
func (p *plotter) steppedAxis(tops []float64, high float64) (axis chart.Axis, isNeeded bool) {
	const flattensFrom = 8 // times the usual excess
	least := 0.0
	if p.value.IsRatio {
		least = 1
	}
	slices.Sort(tops)
	usual := tops[len(tops)/2] - least
	if p.Intervals || p.value.Timed || usual <= 0 || tops[len(tops)-1]-least < flattensFrom*usual {
		return chart.Axis{}, false
	}

	axis.Label = p.axisLabel(p.Y, chart.Text(p.value.Axis)) + " (not to scale)"
	axis.Knots = []float64{least}
	for step := 0; axis.Knots[len(axis.Knots)-1] < high; step++ {
		if excess := roundNumber(step); excess >= usual/4 {
			axis.Knots = append(axis.Knots, least+excess)
		}
	}
	for _, knot := range axis.Knots {
		axis.Ticks = append(axis.Ticks, chart.Tick{Value: knot, Label: chart.Text(fmt.Sprintf("%.10g", knot))})
	}

	axis.Min = least
	axis.Max = axis.Knots[len(axis.Knots)-1]
	axis.Min = axis.At(-roomBelow)
	return axis, true
}

// roundNumber returns a member of the sequence 0.0001, 0.0002, 0.0005, 0.001, …, counted from 0.
func roundNumber(step int) float64 {
	const firstPower = -4
	multiples := [...]float64{1, 2, 5}
	power := firstPower + step/len(multiples)
	return multiples[step%len(multiples)] * math.Pow(10, float64(power))
}

// A levelAxis is an axis for the levels of a factor. It is Named unless all of them are numbers.
type levelAxis struct {
	chart.Axis
	places map[string]float64 // by the level's text
}

// xAxis puts each level at its value if all are numbers, and otherwise at the count of the levels
// before it. The two cannot be mixed, since the speeds "1" and "1;2" would then share a place.
func (p *plotter) xAxis(groups []summary.Group) levelAxis {
	x := levelAxis{places: map[string]float64{}}
	isNamed := slices.ContainsFunc(groups, func(g summary.Group) bool { return !p.xOf(g).Numeric })
	var ticks []chart.Tick
	for _, g := range groups {
		level := p.xOf(g)
		if _, known := x.places[level.Text]; known {
			continue
		}

		tick := numberTick(level.Number)
		if isNamed {
			tick = chart.Tick{Value: float64(len(ticks)), Label: chart.Plain(p.LevelLabel(p.X, level))}
		}
		x.places[level.Text] = tick.Value
		ticks = append(ticks, tick)
	}
	slices.SortFunc(ticks, func(a, b chart.Tick) int { return cmp.Compare(a.Value, b.Value) })

	label := p.axisLabel(p.X, factorAxes[p.X])
	if isNamed {
		x.Axis = cellAxis(label, ticks)
		x.Named = true
	} else {
		x.Axis = p.numericAxis(label, ticks)
	}
	return x
}

// numberTick has a number's exact text, unless that is too long to read.
func numberTick(number problem.Fraction) chart.Tick {
	const longest = 9
	text := number.String()
	if len(text) > longest {
		text = strconv.FormatFloat(number.Float(), 'g', 4, 64)
	}
	return chart.Tick{Value: number.Float(), Label: chart.Text(text)}
}

// cellAxis takes ticks at consecutive whole numbers, and gives each a cell of the same width.
func cellAxis(label chart.Text, ticks []chart.Tick) chart.Axis {
	return chart.Axis{Label: label, Min: ticks[0].Value - 0.5, Max: ticks[len(ticks)-1].Value + 0.5, Ticks: ticks}
}

// numericAxis spans the measured values, which must be rising.
func (p *plotter) numericAxis(label chart.Text, measured []chart.Tick) chart.Axis {
	logFrom := float64(logFromForFactors)
	if p.X == "beta" {
		logFrom = chart.LogFromForBeta
	}
	axis := chart.NewMeasuredAxis(label, measured, logFrom)

	const margin = 0.03
	widened := axis
	widened.Min = axis.At(-margin)
	widened.Max = axis.At(1 + margin)
	return widened
}

// factorAxes are the labels that say more than a factor's symbol.
var factorAxes = map[string]chart.Text{
	"beta":        betaLabel,
	"n":           "jobs $n$",
	"period":      "period $T$",
	"maintenance": "maintenance time $t$",
}

// axisLabel returns the user's label for a factor or a value, or else the usual one, or else its name.
func (p *plotter) axisLabel(name string, usual chart.Text) chart.Text {
	return cmp.Or(chart.Plain(p.Labels[name]), usual, p.factorText(name))
}

// symbols are the labels of factors that are written as mathematics.
var symbols = []string{"β", "ε", "γ", "T", "t", "n"}

func (p *plotter) factorText(name string) chart.Text {
	label := p.FactorLabel(name)
	if slices.Contains(symbols, label) {
		return chart.Text("$" + label + "$")
	}
	return chart.Plain(label)
}
