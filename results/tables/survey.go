package tables

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/results/summary"
)

// Survey sets each algorithm on each model beside the published bound.
func Survey(s *summary.Summary) Table {
	t := Table{
		Name: "survey",
		Caption: "The worst ratio found and the mean of the typical families, at the β where the worst comes closest to the published bound (β = 0 only if there is no other)." +
			" A bound marked † is for another algorithm, and only to compare with.",
		Columns: slices.Concat(Texts("model", "algorithm", "published bound"), Numbers("β", "bound", "worst", "mean"), Texts("source")),
	}
	for _, st := range s.Standings() {
		formula, mean := bounds.Describe(st.Bound.Formula), ""
		if !st.Own && formula != "" {
			formula += " †"
		}
		if !math.IsNaN(st.Mean.Low) {
			mean = ranged(st.Mean, ratioFormat)
		}
		t.Add(st.Model.Title(), s.AlgorithmLabel(st.Algorithm), formula, s.Design.Betas[st.Beta].String(), fixed(st.Limit), ranged(st.Worst, ratioFormat), mean, st.Bound.Source)
	}
	return t
}
