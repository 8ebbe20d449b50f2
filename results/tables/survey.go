package tables

import (
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/results/summary"
)

const surveyCaption = "The worst ratio found and the mean of the typical families," +
	" at the β where the worst comes closest to the published bound (β = 0 only if there is no other)." +
	" A bound marked † is for another algorithm, and only to compare with."

// Survey sets each algorithm on each model beside the published bound.
func Survey(s *summary.Summary) Table {
	columns := slices.Concat(
		Texts("model", "algorithm", "published bound"),
		Numbers("β", "bound", "worst", "mean"),
		Texts("source"),
	)
	t := Table{Name: "survey", Caption: surveyCaption, Columns: columns}

	for _, standing := range s.Standings() {
		formula := bounds.Describe(standing.Bound.Formula)
		if !standing.Own && formula != "" {
			formula += " †"
		}
		t.Add(
			standing.Model.Title(),
			s.AlgorithmLabel(standing.Algorithm),
			formula,
			s.Design.Betas[standing.Beta].String(),
			rounded(standing.Limit),
			roundedRange(standing.Worst),
			roundedRange(standing.Mean),
			standing.Bound.Source,
		)
	}
	return t
}
