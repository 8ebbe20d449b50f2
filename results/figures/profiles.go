package figures

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// profiles are the performance profiles of Dolan and Moré (2002): for each factor τ, the share
// of instances on which an algorithm's mean run is within τ of the best algorithm's. They need no
// optimum, and an instance on which an algorithm always failed is never within any factor.
func (s source) profiles() chart.Figure {
	kinds := s.kinds()
	if !s.isAsked {
		kinds = slices.DeleteFunc(kinds, func(kind kindOfFamilies) bool { return len(kind.groups) < 2 })
	}

	// Worst cases lie far further out, so each kind has its own x axis.
	factorOf := map[string]float64{}
	for _, kind := range kinds {
		factorOf[kind.kind] = max(factorOf[kind.kind], usualFactor(kind.groups))
	}

	var f chart.Figure
	for _, kind := range kinds {
		p := chart.Panel{
			Title: kind.title,
			X:     ratioAxis("factor $τ$", factorOf[kind.kind]),
			Y:     chart.NewAxis("share of instances within $τ$ of the best", 0, 1.03, chart.NeverLog),
		}
		for _, g := range kind.groups {
			s.profileOf(g, p.X.Max).draw(&f, &p)
		}
		f.Panels = append(f.Panels, p)
	}
	return f
}

// usualFactor returns one that each algorithm is within on nearly all rows.
// A few outliers would otherwise squeeze the curves to the left.
func usualFactor(groups []summary.Group) float64 {
	const nearlyAll = 0.96
	factor := 1.0
	for _, g := range groups {
		if factors := g.ToBest(); factors.Count() > 0 {
			factor = max(factor, factors.Quantile(nearlyAll).High)
		}
	}
	return factor
}

// profileOf returns a staircase up to a last factor, with its steps at evenly spaced quantiles.
func (s source) profileOf(g summary.Group, lastFactor float64) *series {
	const quantiles = 400
	const roundingError = 1e-9 // as in Distribution.Quantile, so that both take the same rank

	stairs := &series{look: s.look(g.Algorithm)}
	factors := g.ToBest()
	count := float64(factors.Count())
	instances := g.Rows / max(s.Design.Algorithms[g.Algorithm].Runs, 1)
	share := 0.0
	for i := 1.0; count > 0 && i <= quantiles; i++ {
		factor := factors.Quantile(i / quantiles).High
		if factor > lastFactor {
			break
		}

		if last := len(stairs.points) - 1; last >= 0 {
			if stairs.points[last].x == factor {
				stairs.points = stairs.points[:last] // the same step rises further
			} else {
				stairs.addExact(factor, share) // the foot of a new step
			}
		}
		within := math.Ceil(count*i/quantiles - roundingError)
		share = within / float64(instances)
		stairs.addExact(factor, share)
	}
	stairs.addExact(lastFactor, share)
	return stairs
}
