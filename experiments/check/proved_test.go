package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/check"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/proved"
)

// curveOfH says that H is optimal for β up to 1/2, and has no bound above.
func curveOfH(run *results.Run) proved.Curve {
	return proved.Curve{
		Subject: proved.Subject{Algorithm: "h", Epsilon: run.Experiment.Epsilon, Regime: "any", MaxJobs: 99},
		Pieces: []proved.Piece{
			{Range: proved.Range{From: "0", To: "1/2", FromIncluded: true, ToIncluded: true}, Formula: "1"},
			{Range: proved.Range{From: "1/2", To: "inf"}, Unbounded: true},
		},
	}
}

// countRows counts those of H for β up to 1/2 whose instances pass a test.
func countRows(t *testing.T, run *results.Run, passes func(in problem.Instance, beta float64) bool) (count int64) {
	h := slices.Index(run.Experiment.AlgorithmNames(), "h")
	for sample, err := range run.Samples(t.Context(), 1) {
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range sample.Rows {
			beta := run.Experiment.Betas[row.Beta].Float()
			if row.Algorithm == h && beta <= 0.5 && passes(sample.Instance, beta) {
				count++
			}
		}
	}
	return count
}

func TestACurveHoldsJustTheRowsThatItIsAbout(t *testing.T) {
	run := sweep(t, heuristics.H(heuristics.DefaultEpsilon()))
	all := countRows(t, run, func(problem.Instance, float64) bool { return true })
	for _, c := range []struct {
		limit  func(*proved.Curve)
		passes func(in problem.Instance, beta float64) bool
	}{
		{
			func(c *proved.Curve) { c.MaxJobs = 5 },
			func(in problem.Instance, _ float64) bool { return len(in.Jobs) <= 5 },
		},
		{
			func(c *proved.Curve) { c.Regime = "long" },
			func(in problem.Instance, _ float64) bool { return in.TotalWork() > 2*in.Period },
		},
		{
			func(c *proved.Curve) { c.LongestFirst = true },
			func(in problem.Instance, _ float64) bool {
				sorted, _ := heuristics.LongestFirst(in.Jobs)
				return slices.Equal(sorted, in.Jobs)
			},
		},
		{
			func(c *proved.Curve) { c.Given = "shortest > t and longest <= 0.9*T" },
			func(in problem.Instance, beta float64) bool {
				return float64(slices.Min(in.Jobs)) > beta*float64(in.Period) && 10*slices.Max(in.Jobs) <= 9*in.Period
			},
		},
	} {
		curve := curveOfH(run)
		c.limit(&curve)
		report := checked(t, run, check.Options{Proved: []proved.Curve{curve}})
		isOfCurve := func(r check.Result) bool { return strings.Contains(r.Name, "proved curve") }
		result := report.Results[slices.IndexFunc(report.Results, isOfCurve)]

		want := countRows(t, run, c.passes)
		if int64(result.Examined) != want || want == 0 || want == all || result.Violated == 0 {
			t.Errorf("%s: %d rows and %d violations, want %d of %d rows",
				result.Name, result.Examined, result.Violated, want, all)
		}
	}
}

func TestTheCurveOfAnotherAlgorithmIsRefused(t *testing.T) {
	run := sweep(t, heuristics.H(heuristics.DefaultEpsilon()))
	for _, change := range []func(*proved.Curve){
		func(c *proved.Curve) { c.Algorithm = "spt" },
		func(c *proved.Curve) { c.Epsilon = problem.Whole(0) },
		func(c *proved.Curve) { c.Parameters = "k=2" },
	} {
		curve := curveOfH(run)
		change(&curve)
		_, err := check.Run(t.Context(), run, check.Options{Proved: []proved.Curve{curve}})
		if !strings.Contains(fmt.Sprint(err), "which the run does not have") {
			t.Errorf("%s: %v", curve.Name(), err)
		}
	}
}
