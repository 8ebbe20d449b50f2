package check

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A comparison holds a run to a baseline. The run has all of the baseline's rows, and perhaps more.
// It makes two checks: no ratio has become worse, and the two runs can have the same optima.
type comparison struct {
	run       *results.Run
	baseline  *baselineReader
	tolerance problem.Fraction

	// These turn the baseline's index of an algorithm or a β into the run's.
	runAlgorithm []int
	runBeta      []int

	ratios Result
	worse  largestChanges
	better largestChanges

	optima         Result
	contradictions largestChanges // all of size 0, so the first ones are listed
}

func newComparison(ctx context.Context, run *results.Run, options Options) (*comparison, error) {
	if options.Tolerance.Sign() < 0 {
		return nil, fmt.Errorf("the tolerance %v is negative", options.Tolerance)
	}

	design := run.Experiment
	oldDesign := options.Baseline.Experiment
	if reasons := oldDesign.MissingFrom(design); len(reasons) > 0 {
		return nil, fmt.Errorf("%s and the baseline %s are not comparable. As for the baseline, %s",
			run.Dir, options.Baseline.Dir, strings.Join(reasons, "; "))
	}

	c := &comparison{
		run:            run,
		baseline:       newBaselineReader(ctx, run, options.Baseline, options.Workers),
		tolerance:      options.Tolerance,
		ratios:         Result{Name: "no ratio is worse than the baseline's"},
		worse:          largestChanges{limit: options.List},
		better:         largestChanges{limit: options.List},
		optima:         Result{Name: "the optima agree with the baseline's"},
		contradictions: largestChanges{limit: options.List},
	}
	for _, name := range oldDesign.AlgorithmNames() {
		c.runAlgorithm = append(c.runAlgorithm, slices.Index(design.AlgorithmNames(), name))
	}
	for _, beta := range oldDesign.Betas {
		c.runBeta = append(c.runBeta, design.BetaIndex(beta))
	}
	return c, nil
}

func (c *comparison) add(ctx context.Context, sample *results.Sample) error {
	oldSample, err := c.baseline.counterpart(ctx, sample)
	if err != nil {
		return err
	}
	if oldSample == nil {
		return nil
	}

	c.ratios.Instances++
	c.optima.Instances++
	for _, old := range oldSample.Rows {
		row, _ := sample.RowOfRun(c.runBeta[old.Beta], c.runAlgorithm[old.Algorithm], old.Run)

		// The rows of one β share their optimum, so it is compared in the first of them alone.
		if first := oldSample.Rows[0]; old.Algorithm == first.Algorithm && old.Run == first.Run {
			c.compareOptima(sample, row, old)
		}

		c.ratios.Examined++
		if row.Cost() != old.Cost() {
			c.compareCosts(sample, row, old)
		}
	}
	return nil
}

// compareOptima finds a violation if no number lies within both runs' bounds on the optimum.
func (c *comparison) compareOptima(sample *results.Sample, row, old results.Row) {
	c.optima.Examined++
	if row.Lower.Cmp(old.Upper) > 0 || old.Lower.Cmp(row.Upper) > 0 {
		c.optima.Violated++
		c.contradictions.add(change{keptRow: keepRow(sample, row), old: old})
	}
}

// compareCosts judges a row whose cost has changed. A failure is worse than any cost.
//
// The ratio changes by the difference of the costs over the optimum. That is at
// least difference/Upper and at most difference/Lower, so with a tolerance an
// unproved optimum can leave a worse row undecided.
func (c *comparison) compareCosts(sample *results.Sample, row, old results.Row) {
	difference := new(big.Rat).Sub(row.Cost().Rat(), old.Cost().Rat())
	isWorse := !old.Failed() && (row.Failed() || difference.Sign() > 0)
	surelyMatters := row.Failed() || old.Failed() || c.exceedsTolerance(difference, row.Upper)

	switch {
	case isWorse && surelyMatters:
		c.ratios.Violated++
		c.worse.add(changeOfCost(sample, row, old))
	case isWorse && c.exceedsTolerance(difference, row.Lower):
		c.ratios.Undecided++
	case !isWorse && surelyMatters:
		c.ratios.Improved++
		c.better.add(changeOfCost(sample, row, old))
	}
}

// exceedsTolerance reports whether |difference|/optimum is above the tolerance.
func (c *comparison) exceedsTolerance(difference *big.Rat, optimum problem.Fraction) bool {
	allowed := new(big.Rat).Mul(c.tolerance.Rat(), optimum.Rat())
	return new(big.Rat).Abs(difference).Cmp(allowed) > 0
}

func (c *comparison) finish(context.Context) ([]Result, error) {
	if err := c.baseline.checkEnd(); err != nil {
		return nil, err
	}

	// Of the changed costs, only the worst comes with its instance and a command.
	for i, worse := range c.worse.list() {
		text := "worse: " + worse.costsText()
		if i == 0 {
			c.ratios.Findings = append(c.ratios.Findings, worse.reproducibleFinding(c.run, text))
		} else {
			c.ratios.Findings = append(c.ratios.Findings, worse.finding(c.run, text))
		}
	}
	for _, better := range c.better.list() {
		c.ratios.Findings = append(c.ratios.Findings, better.finding(c.run, "better: "+better.costsText()))
	}
	c.ratios.Beyond = c.run.Experiment.Rows() - c.ratios.Examined

	for _, changed := range c.contradictions.list() {
		text := fmt.Sprintf("the optimum is %s, was %s", optimumText(changed.row), optimumText(changed.old))
		c.optima.Findings = append(c.optima.Findings, changed.reproducibleFinding(c.run, text))
	}
	return []Result{c.ratios, c.optima}, nil
}

// A change is a row that differs from the baseline's.
type change struct {
	keptRow
	old  results.Row
	size float64 // only for choosing the changes to list
}

// changeOfCost sizes a change by how far the ratio to the best known schedule has moved.
func changeOfCost(sample *results.Sample, row, old results.Row) change {
	size := math.Abs(row.Cost().Float()-old.Cost().Float()) / row.Upper.Float()
	return change{keptRow: keepRow(sample, row), old: old, size: size}
}

func (c change) costsText() string {
	return costAndRatioText(c.row) + ", was " + costAndRatioText(c.old)
}

func costAndRatioText(row results.Row) string {
	if row.Failed() {
		return "failed"
	}
	return fmt.Sprintf("%s (ratio %s)", costText(row), ratioText(row))
}

// largestChanges keeps the largest of the changes that it is given. Among equal ones it prefers the earlier.
type largestChanges struct {
	limit   int      // how many to list
	changes []change // up to about twice the limit, so that sorting is rare
}

func (l *largestChanges) add(next change) {
	l.changes = append(l.changes, next)
	if len(l.changes)/2 > l.limit {
		l.changes = l.list()
	}
}

// list returns at most limit changes, the largest first.
func (l *largestChanges) list() []change {
	slices.SortStableFunc(l.changes, func(a, b change) int { return cmp.Compare(b.size, a.size) })
	return l.changes[:min(len(l.changes), l.limit)]
}
