package figures

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// distribution shows, on a log scale, how rare each ratio is. All its panels have the same axes.
func (s source) distribution() chart.Figure {
	kinds := s.kinds()
	tails := make([][]*series, len(kinds))
	highestRatio := 1.0
	leastShare := 0.1
	for i, kind := range kinds {
		tails[i] = s.tailsOfAll(kind.groups)
		for _, tail := range tails[i] {
			for _, point := range tail.points {
				highestRatio = max(highestRatio, point.x)
				leastShare = min(leastShare, point.y.Low)
			}
		}
	}

	var f chart.Figure
	for i, kind := range kinds {
		p := chart.Panel{
			Title: kind.title + ", all $β$",
			X:     ratioAxis("ratio $r$", highestRatio),
			Y:     chart.NewAxis("share of rows with "+ratioLabel+" ≥ $r$", leastShare/1.5, 1.3, alwaysLog),
		}
		for _, tail := range tails[i] {
			tail.draw(&f, &p)
		}
		f.Panels = append(f.Panels, p)
	}
	return f
}

// tailsOfAll returns those of the lower ends, and then those of the upper ends where they differ.
func (s source) tailsOfAll(groups []summary.Group) []*series {
	var lowers, uppers []*series
	for _, g := range groups {
		lower, upper := s.tailsOf(g)
		lowers = append(lowers, lower)
		if !slices.Equal(lower.points, upper.points) {
			uppers = append(uppers, upper)
		}
	}
	return slices.Concat(lowers, uppers)
}

// tailsOf returns the share of a group's rows that reach each ratio, by the ratios' lower and upper ends.
func (s source) tailsOf(g summary.Group) (lower, upper *series) {
	l := s.look(g.Algorithm)
	lower = &series{look: l}
	upper = &series{look: l.lighter(), remark: "at most, as optima are unproved"}

	ratios := g.Distribution()
	for _, share := range tailShares(ratios.Count()) {
		ratio := reachedBy(share, ratios)
		lower.addExact(ratio.Low, share)
		upper.addExact(ratio.High, share)
	}
	return lower, upper
}

// tailShares returns falling shares of count rows: evenly spaced at first, then
// ever closer together down to a single row, where the worst cases are.
func tailShares(count int) []float64 {
	all := float64(count)
	var shares []float64
	for rows := all; rows >= 1; {
		shares = append(shares, rows/all)
		step := max(min(rows/8, all/100), 1)
		rows = math.Ceil(rows - step)
	}
	return shares
}

// reachedBy returns the ratio that a share of the rows reach or exceed. Of n rows,
// the k highest start at the rank n − k + 1.
func reachedBy(share float64, ratios summary.Distribution) summary.Range {
	return ratios.Quantile(1 - share + 1/float64(ratios.Count()))
}
