package figures

import (
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// sizeAxis leaves room for the markers at both ends, and has whole ticks only.
func sizeAxis(sizes []int) chart.Axis {
	low, high := float64(sizes[0]), float64(sizes[len(sizes)-1])
	axis := chart.NewAxis("jobs $n$", low, high, 8)
	axis.Min, axis.Max = axis.At(-0.03), axis.At(1.03)
	if axis.Ticks = slices.DeleteFunc(axis.Ticks, func(t chart.Tick) bool { return t.Value != math.Round(t.Value) }); !axis.Log {
		for i, tick := range axis.Ticks {
			axis.Ticks[i].Label = chart.Text(strconv.Itoa(int(tick.Value)))
		}
	}
	return axis
}

func (s source) ratioVsN() (f chart.Figure) {
	for _, kind := range s.Kinds() {
		sizes := s.Sizes(kind)
		var lines []series
		for a := range s.Design.Algorithms {
			maximum, mean := series{look: s.look(a), statistic: "maximum"}, series{look: s.look(a).forMean(), statistic: "mean"}
			for _, n := range sizes {
				if stats := s.Stats(kind, a, summary.EveryBeta, n); !stats.Empty() {
					maximum.add(float64(n), stats.Max)
					mean.add(float64(n), stats.Mean())
				}
			}
			lines = append(lines, maximum, mean)
		}
		p := chart.Panel{Title: kindTitle(kind) + ", all $β$", X: sizeAxis(sizes), Y: ratioAxis(ratioLabel, highest(lines...))}
		for _, line := range lines {
			line.draw(&f, &p)
		}
		f.Panels = append(f.Panels, p)
	}
	return f
}

func (s source) solverTime() (f chart.Figure) {
	solver := look{Style: chart.Style{Color: black, Width: 1.1, Marker: chart.Circle}, name: "solver", label: "solver,"}
	for _, kind := range s.Kinds() {
		slowest, mean := series{look: solver, statistic: "slowest job set"}, series{look: solver.forMean(), statistic: "mean"}
		least, most := math.Inf(1), 0.0
		for _, n := range s.Sizes(kind) {
			if t := s.Timing(kind, n); t.Sum > 0 {
				average := t.Sum / float64(t.JobSets)
				slowest.add(float64(n), summary.Range{Low: t.Max, High: t.Max})
				mean.add(float64(n), summary.Range{Low: average, High: average})
				least, most = min(least, average), max(most, t.Max)
			}
		}
		if most == 0 {
			continue
		}
		p := chart.Panel{Title: kindTitle(kind), X: sizeAxis(s.Sizes(kind)), Y: chart.NewAxis("seconds for one optimum", least/3, most*3, 1)}
		slowest.draw(&f, &p)
		mean.draw(&f, &p)
		f.Panels = append(f.Panels, p)
	}
	return f
}
