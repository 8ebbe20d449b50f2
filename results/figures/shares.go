package figures

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// tailShares returns falling shares of count rows: evenly spaced at first, then
// ever closer together down to a single row, where the worst cases are.
func tailShares(count int) (shares []float64) {
	for above := float64(count); above >= 1; above = math.Ceil(above - max(min(above/8, float64(count)/100), 1)) {
		shares = append(shares, above/float64(count))
	}
	return shares
}

// reached returns the ratio that a share of the rows reach or exceed.
func reached(d summary.Distribution, share float64) summary.Range {
	return d.Quantile(1 - share + 1/float64(d.Count()))
}

// distribution shows, on a log scale, how rare each ratio is.
func (s source) distribution() (f chart.Figure) {
	for _, kind := range s.Kinds() {
		var lines, uppers []series
		top, rarest := 1.0, 0.1
		for _, a := range s.Algorithms(kind) {
			ratios := s.Distribution(kind, a, summary.EveryBeta)
			lower, upper := series{look: s.look(a)}, series{look: s.look(a).lighter(), statistic: "at most, as optima are unproved"}
			for _, share := range tailShares(ratios.Count()) {
				ratio := reached(ratios, share)
				lower.add(ratio.Low, summary.Range{Low: share, High: share})
				upper.add(ratio.High, summary.Range{Low: share, High: share})
				top, rarest = max(top, ratio.High), min(rarest, share)
			}
			if lines = append(lines, lower); !slices.Equal(lower.xs, upper.xs) {
				uppers = append(uppers, upper)
			}
		}
		p := chart.Panel{Title: kindTitle(kind) + ", all $β$", X: ratioAxis("ratio $r$", top), Y: chart.NewAxis("share of rows with "+ratioLabel+" ≥ $r$", rarest/1.5, 1.3, 1)}
		for _, line := range append(lines, uppers...) {
			line.draw(&f, &p)
		}
		f.Panels = append(f.Panels, p)
	}
	return f
}

// profiles are those of Dolan and Moré (2002). They need no optimum, and a row
// in which an algorithm failed is never within any factor.
func (s source) profiles() (f chart.Figure) {
	for _, scope := range s.Kinds() {
		s.addProfiles(&f, scope)
	}
	return f
}

func (s source) addProfiles(f *chart.Figure, scope summary.Scope) {
	top := 1.0
	for _, a := range s.Algorithms(scope) {
		if ratios := s.ToBestIn(scope, a); ratios.Count() > 0 {
			top = max(top, ratios.Quantile(0.96).High)
		}
	}
	p := chart.Panel{Title: within("", scope), X: ratioAxis("factor $τ$", top), Y: chart.NewAxis("share of rows within $τ$ of the best", 0, 1.03, chart.NeverLog)}
	for _, a := range s.Algorithms(scope) {
		ratios, line, rows := s.ToBestIn(scope, a), series{look: s.look(a)}, float64(s.Stats(scope, a, summary.EveryBeta).Rows)
		step := func(x, share float64) { line.add(x, summary.Range{Low: share, High: share}) }
		within, count := 0.0, float64(ratios.Count())
		for rank := 1.0; count > 0 && rank <= 400; rank++ {
			factor := ratios.Quantile(rank / 400).High
			if factor > p.X.Max {
				break
			}
			if last := len(line.xs) - 1; last >= 0 && line.xs[last] == factor {
				line.xs, line.values = line.xs[:last], line.values[:last]
			} else if last >= 0 {
				step(factor, within)
			}
			within = math.Ceil(count*rank/400-1e-9) / rows
			step(factor, within)
		}
		step(p.X.Max, within)
		line.draw(f, &p)
	}
	f.Panels = append(f.Panels, p)
}
