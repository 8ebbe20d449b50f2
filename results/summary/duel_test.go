package summary

import (
	"math"
	"slices"
	"testing"
)

// The hours of sleep that ten patients gained from two drugs, in Student, The probable
// error of a mean, Biometrika 6 (1908). R's t.test gives p = 0.002833, and -2.4599 to -0.7001.
func TestPairedTestOnStudentsExample(t *testing.T) {
	first := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0}
	second := []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	var halves [2]Duel
	for i := range first {
		halves[i%3%2].add(first[i] - second[i])
	}
	d := halves[0]
	d.merge(halves[1])
	mean, margin := d.Difference()
	if math.Abs(d.P()-0.002833) > 5e-7 || math.Abs(mean-margin+2.4599) > 5e-5 || math.Abs(mean+margin+0.7001) > 5e-5 || d.Wins != 9 || d.Ties != 1 {
		t.Errorf("p = %v, %v ± %v, %+v", d.P(), mean, margin, d)
	}
}

func TestHolm(t *testing.T) {
	got := Holm([]float64{0.01, 0.04, math.NaN(), 0.03, 0.005})
	if !slices.EqualFunc(got, []float64{0.03, 0.06, math.NaN(), 0.06, 0.02}, func(a, b float64) bool { return math.Abs(a-b) < 1e-15 || math.IsNaN(a) && math.IsNaN(b) }) {
		t.Error(got)
	}
}
