package tables

import (
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/summary"
)

// Detail is the table for programs, summary.csv: every scope, algorithm and β,
// with both ends of each range in a column of its own.
func Detail(s *summary.Summary) Table {
	t := Table{Columns: slices.Concat(Texts("scope", "family", "algorithm"), Numbers("beta", "count", "proved", "failed", "job_sets",
		"mean_lower", "mean_upper", "mean_margin", "p95_lower", "p95_upper", "max_lower", "max_upper", "optimal_lower", "optimal_upper", "bound", "slack", "beta_float"), Texts("model"))}
	for a, algorithm := range s.Design.Algorithms {
		add := func(level string, scopes ...summary.Scope) {
			for _, scope := range scopes {
				bounds := s.BoundsOn(s.Model(scope), a)
				for beta := summary.EveryBeta; beta < len(s.Design.Betas) && slices.Contains(s.Algorithms(scope), a); beta++ {
					t.Rows = append(t.Rows, slices.Concat(cells(level, scope.Name, algorithm.Name), detailCells(s, scope, a, beta, bounds), cells(s.Model(scope).String())))
				}
			}
		}
		add("all", s.Models()...)
		add("kind", s.Kinds()...)
		add("family", s.EachFamily()...)
	}
	return t
}

func detailCells(s *summary.Summary, scope summary.Scope, algorithm, beta int, bounds []float64) []Cell {
	stats, label, boundAt := s.Stats(scope, algorithm, beta), "all", beta
	if beta == summary.EveryBeta {
		boundAt, _ = s.Tightest(scope, algorithm, bounds)
	} else {
		label = s.Design.Betas[beta].String()
	}
	values := slices.Repeat([]float64{math.NaN()}, 11)
	if !stats.Empty() {
		mean, p95, optimal := stats.Mean(), s.Distribution(scope, algorithm, beta).Quantile(0.95), stats.Optimal()
		copy(values, []float64{mean.Low, mean.High, stats.Margin(), p95.Low, p95.High, stats.Max.Low, stats.Max.High, optimal.Low, optimal.High})
		if bounds != nil && boundAt >= 0 {
			values[9], values[10] = bounds[boundAt], bounds[boundAt]-s.Stats(scope, algorithm, boundAt).Max.High
		}
	}
	row := append(cells(label), counts(stats.Rows, stats.Proved, stats.Failed, stats.Samples())...)
	for _, value := range values {
		if row = append(row, Cell{}); !math.IsNaN(value) {
			row[len(row)-1].Text = strconv.FormatFloat(value, 'g', 10, 64)
		}
	}
	if row = append(row, Cell{}); beta != summary.EveryBeta {
		row[len(row)-1].Text = results.FloatText(s.Design.Betas[beta])
	}
	return row
}
