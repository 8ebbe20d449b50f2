package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// An Axis has Min < Max, and Min > 0 if it is logarithmic.
type Axis struct {
	Label    Text
	Min, Max float64
	Log      bool
	Ticks    []Tick
	NoGrid   bool // on a y axis, the ticks get no lines across the panel
	// Named says that the ticks' labels are names, and not numbers. Where they are crowded
	// they are turned, since a reader could not infer one that is left out.
	Named bool
	// Knots, unless nil, are two or more rising values that lie at even distances.
	// Between and beyond them the axis is linear.
	Knots []float64
}

// A Tick is a labelled mark on an axis. It has nothing to do with the tick as a unit of time.
type Tick struct {
	Value float64
	Label Text
}

// Share returns how far along the axis a value lies, from 0 to 1.
func (a Axis) Share(value float64) float64 {
	if a.Log {
		return math.Log(value/a.Min) / math.Log(a.Max/a.Min)
	}
	start := a.Position(a.Min)
	return (a.Position(value) - start) / (a.Position(a.Max) - start)
}

// At is the inverse of Share.
func (a Axis) At(share float64) float64 {
	if a.Log {
		return a.Min * math.Pow(a.Max/a.Min, share)
	}
	start := a.Position(a.Min)
	return a.valueAt(start + share*(a.Position(a.Max)-start))
}

// Position counts the steps from the first knot to a value. Without knots it is the value itself.
func (a Axis) Position(value float64) float64 {
	if a.Knots == nil {
		return value
	}
	above, _ := slices.BinarySearch(a.Knots, value)
	step := min(max(above-1, 0), len(a.Knots)-2)
	return float64(step) + (value-a.Knots[step])/(a.Knots[step+1]-a.Knots[step])
}

// valueAt is the inverse of Position.
func (a Axis) valueAt(position float64) float64 {
	if a.Knots == nil {
		return position
	}
	step := min(max(int(position), 0), len(a.Knots)-2)
	return a.Knots[step] + (position-float64(step))*(a.Knots[step+1]-a.Knots[step])
}

func (a Axis) clamp(value float64) float64 { return min(max(value, a.Min), a.Max) }

// NeverLog is a logFrom that keeps an axis linear.
const NeverLog = math.MaxFloat64

// tolerance allows for rounding, so that a tick at the very end of an axis is not lost.
const tolerance = 1e-9

// NewAxis spans the values from low to high, of which high must not be negative. It has a log scale
// if they are positive and high is at least logFrom times low. A single value gets room
// on both sides.
func NewAxis(label Text, low, high, logFrom float64) Axis {
	if high-low <= tolerance*high {
		room := max(high/2, 0.25)
		low = max(low-room, min(low, 0))
		high += room
	}

	a := Axis{Label: label, Min: low, Max: high, Log: low > 0 && high >= logFrom*low}
	if a.Log {
		a.Ticks = a.logTicks()
	} else {
		a.Ticks = a.linearTicks()
	}
	return a
}

// linearTicks marks the multiples of the axis's step. There are two to six of them.
func (a Axis) linearTicks() []Tick {
	step := a.linearStep()
	decimals := max(-int(math.Floor(math.Log10(step)+tolerance)), 0)

	// An axis from 0 to a million or more, or to less than a thousandth, has labels such as 2×10^6.
	exponent := math.Floor(math.Log10(a.Max))
	usesExponent := a.Min == 0 && (exponent > 5 || exponent < -3)

	var ticks []Tick
	for i := math.Ceil(a.Min/step - tolerance); i*step <= a.Max+step*tolerance; i++ {
		value := i * step
		// An i may be −0, whose sign must not be printed.
		label := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
		if value < 0 {
			label = "$-" + label + "$"
		}
		if usesExponent && i != 0 {
			label = fmt.Sprintf("$%.3g×10^{%.0f}$", value/math.Pow(10, exponent), exponent)
		}
		ticks = append(ticks, Tick{Value: a.clamp(value), Label: Text(label)})
	}
	return ticks
}

// linearStep returns the least of 1, 2 or 5 times a power of ten, of which the axis holds
// no more than mostSteps.
func (a Axis) linearStep() float64 {
	const mostSteps = 5.5
	length := a.Max - a.Min
	powerOfTen := math.Pow(10, math.Floor(math.Log10(length/mostSteps)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		step := powerOfTen * multiple
		if length/step <= mostSteps {
			return step
		}
	}
	return powerOfTen
}

// logTicks marks the powers of ten: on a long axis only some, and on a short one also
// 2 and 5 times each.
func (a Axis) logTicks() []Tick {
	const (
		mostSteps    = 6
		shortDecades = 2.2
	)
	decades := math.Log10(a.Max / a.Min)
	stride := math.Ceil(decades / mostSteps) // from one marked exponent to the next
	multiples := []float64{1}
	if decades < shortDecades {
		multiples = []float64{1, 2, 5}
	}

	var ticks []Tick
	first := math.Floor(math.Log10(a.Min)/stride) * stride
	for exponent := first; exponent <= math.Log10(a.Max)+tolerance; exponent += stride {
		for _, multiple := range multiples {
			value := multiple * math.Pow(10, exponent)
			if value >= a.Min*(1-tolerance) && value <= a.Max*(1+tolerance) {
				ticks = append(ticks, Tick{Value: a.clamp(value), Label: a.logLabel(multiple, exponent)})
			}
		}
	}
	return ticks
}

// logLabel spells a multiple of a power of ten. All labels of an axis have one form:
// decimals if they are all short, and otherwise powers.
func (a Axis) logLabel(multiple, exponent float64) Text {
	const (
		leastDecimal    = 0.0009
		greatestDecimal = 20_000
	)
	switch {
	case a.Min >= leastDecimal && a.Max <= greatestDecimal:
		decimals := max(-int(exponent), 0)
		return Text(strconv.FormatFloat(multiple*math.Pow(10, exponent), 'f', decimals, 64))
	case multiple == 1:
		return Text(fmt.Sprintf("$10^{%.0f}$", exponent))
	default:
		return Text(fmt.Sprintf("$%.0f×10^{%.0f}$", multiple, exponent))
	}
}
