package chart

import (
	"fmt"
	"math"
	"strconv"
)

// An Axis has Min < Max, and Min > 0 if it is logarithmic.
type Axis struct {
	Label    Text
	Min, Max float64
	Log      bool
	Ticks    []Tick
	NoGrid   bool
}

// A Tick marks a value.
type Tick struct {
	Value float64
	Label Text
}

// Share returns how far along the axis a value lies, from 0 to 1.
func (a Axis) Share(value float64) float64 {
	if a.Log {
		return math.Log(value/a.Min) / math.Log(a.Max/a.Min)
	}
	return (value - a.Min) / (a.Max - a.Min)
}

// At is the inverse of Share.
func (a Axis) At(share float64) float64 {
	if a.Log {
		return a.Min * math.Pow(a.Max/a.Min, share)
	}
	return a.Min + share*(a.Max-a.Min)
}

// NewAxis spans the values from low to high, on a log scale if they are positive
// and high is at least logFrom times low. A single value gets room on both sides.
func NewAxis(label Text, low, high, logFrom float64) Axis {
	if high-low <= 1e-9*high {
		room := max(high/2, 0.25)
		low, high = max(low-room, 0), high+room
	}
	a := Axis{Label: label, Min: low, Max: high, Log: low > 0 && high >= logFrom*low}
	if a.Log {
		a.logTicks()
	} else {
		a.linearTicks()
	}
	return a
}

// NeverLog is a logFrom that keeps an axis linear.
const NeverLog = math.MaxFloat64

// linearTicks gives three to six ticks, in steps of 1, 2 or 5 times a power of ten.
func (a *Axis) linearTicks() {
	exponent := math.Floor(math.Log10((a.Max - a.Min) / 5.5))
	step := math.Pow(10, exponent)
	for _, multiple := range []float64{1, 2, 5, 10} {
		if (a.Max-a.Min)/(step*multiple) <= 5.5 {
			step *= multiple
			break
		}
	}
	decimals := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	for i := math.Ceil(a.Min/step - 1e-9); i*step <= a.Max+step*1e-9; i++ {
		label := Text(strconv.FormatFloat(math.Abs(i*step), 'f', decimals, 64))
		if power := math.Floor(math.Log10(a.Max)); (power > 5 || power < -3) && a.Min == 0 && i != 0 {
			label = Text(fmt.Sprintf("$%.3g×10^{%.0f}$", i*step/math.Pow(10, power), power))
		}
		a.Ticks = append(a.Ticks, Tick{min(max(i*step, a.Min), a.Max), label})
	}
}

func (a *Axis) logTicks() {
	decades := math.Log10(a.Max / a.Min)
	multiples, every := []float64{1}, math.Ceil(decades/6)
	if decades < 2.2 {
		multiples = []float64{1, 2, 5}
	}
	for power := math.Floor(math.Log10(a.Min)/every) * every; power <= math.Log10(a.Max)+1e-9; power += every {
		for _, multiple := range multiples {
			value := multiple * math.Pow(10, power)
			label := Text(strconv.FormatFloat(value, 'f', max(-int(power), 0), 64))
			if a.Min < 0.0009 || a.Max > 20_000 {
				if label = Text(fmt.Sprintf("$10^{%.0f}$", power)); multiple > 1 {
					label = Text(fmt.Sprintf("$%.0f×", multiple)) + label[1:]
				}
			}
			if value >= a.Min*(1-1e-9) && value <= a.Max*(1+1e-9) {
				a.Ticks = append(a.Ticks, Tick{min(max(value, a.Min), a.Max), label})
			}
		}
	}
}
