package chart

import (
	"math"
	"testing"
)

func TestMeasuredValuesGetAScaleThatKeepsThemApart(t *testing.T) {
	fine := []float64{0.265, 0.27}
	for i := range 41 {
		fine = append(fine, 0.3+float64(i)/20)
	}
	for _, c := range []struct {
		values []float64
		want   string
	}{
		{[]float64{0.5}, "linear"},
		{[]float64{0, 0.1, 0.5, 1}, "linear"},
		{fine, "linear"},
		{[]float64{1, 2, 4, 64}, "log"},
		{[]float64{0, 0.25, 0.5, 1, 2, 100}, "even"},
		{append([]float64{0}, append(fine, 100)...), "even"},
	} {
		var ticks []Tick
		for _, value := range c.values {
			ticks = append(ticks, Tick{Value: value})
		}
		axis := NewMeasuredAxis("x", ticks, LogFromForBeta)

		got := "linear"
		if axis.Log {
			got = "log"
		} else if axis.Knots != nil && axis.Label == "x (not to scale)" {
			got = "even"
		}
		if got != c.want {
			t.Errorf("%v get the scale %s, want %s", c.values, got, c.want)
		}
	}
}

func TestKnotsLieAtEvenDistances(t *testing.T) {
	axis := Axis{Min: 0, Max: 100, Knots: []float64{0, 1, 100}}
	for value, share := range map[float64]float64{-0.2: -0.1, 0: 0, 0.5: 0.25, 1: 0.5, 50.5: 0.75, 100: 1, 119.8: 1.1} {
		if math.Abs(axis.Share(value)-share) > 1e-12 || math.Abs(axis.At(share)-value) > 1e-9 {
			t.Errorf("%v is at %v, and %v has %v", value, axis.Share(value), share, axis.At(share))
		}
	}
}
