package check

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A boundCheck holds the rows of one algorithm on one model to one bound.
//
// A row's optimum lies between Lower and Upper, so its ratio lies between
// cost/Upper and cost/Lower. The row holds if that whole range is within the
// bound, violates it if the whole range is above, and is undecided otherwise.
type boundCheck struct {
	Result
	run       *results.Run
	model     *problem.Model
	algorithm int // an index into the design

	limits      []*big.Rat // the bound at each β of the design; nil where it does not apply
	floatLimits []float64  // the same, only for the slack and for choosing the row to quote

	// applies says to which job sets the bound does. It is nil for all.
	applies func(in problem.Instance, beta problem.Fraction) bool

	worst          keptRow // the violation that exceeds the bound by most; set if Violated > 0
	worstExcess    float64
	firstUndecided *keptRow // the first row whose range of ratios holds the bound
}

func newBoundCheck(
	run *results.Run, algorithm string, bound heuristics.Guarantee, model *problem.Model,
) (*boundCheck, error) {
	limits, err := run.Experiment.Limits(bound, algorithm, model)
	if err != nil {
		return nil, err
	}

	name := algorithm + " ≤ " + bounds.Describe(bound.Formula)
	if bound.AtZero {
		name += " at β = 0"
	}
	c := checkOfLimits(run, algorithm, name, limits, model)
	c.Source = bound.Source
	return c, nil
}

func checkOfLimits(run *results.Run, algorithm, name string, limits []*big.Rat, model *problem.Model) *boundCheck {
	if model != nil {
		name += " for " + model.String()
	}

	c := &boundCheck{
		Result:    Result{Name: name, Model: model.String()},
		run:       run,
		model:     model,
		algorithm: slices.Index(run.Experiment.AlgorithmNames(), algorithm),
		limits:    limits,
	}
	for _, limit := range limits {
		c.floatLimits = append(c.floatLimits, finiteFloat(limit))
	}
	return c
}

// finiteFloat rounds a limit, and gives 0 for none. It is never infinite, since JSON could not hold such a slack.
func finiteFloat(limit *big.Rat) float64 {
	if limit == nil {
		return 0
	}
	rounded, _ := limit.Float64()
	return min(max(rounded, -math.MaxFloat64), math.MaxFloat64)
}

func (c *boundCheck) add(_ context.Context, sample *results.Sample) error {
	if !sample.Instance.Model.Equal(c.model) {
		return nil
	}

	examinedBefore := c.Examined
	for i := range sample.Rows {
		row := &sample.Rows[i]
		if row.Algorithm != c.algorithm || c.limits[row.Beta] == nil {
			continue
		}
		if c.applies == nil || c.applies(sample.Instance, c.run.Experiment.Betas[row.Beta]) {
			c.examine(sample, *row)
		}
	}
	if c.Examined > examinedBefore {
		c.Instances++
	}
	return nil
}

func (c *boundCheck) examine(sample *results.Sample, row results.Row) {
	c.Examined++
	if row.Failed() {
		c.Undecided++ // the failureCheck quotes it
		return
	}

	lowestRatio, highestRatio := row.Ratios()
	c.noteSlack(c.floatLimits[row.Beta] - highestRatio)

	limit := c.limits[row.Beta]
	cost := row.Cost()
	if !bounds.Exceeds(cost, row.Lower, limit) {
		return
	}

	// The row's own schedule is one more upper bound on the optimum, so no ratio is below 1.
	if bounds.Exceeds(cost, row.Upper, limit) || bounds.Exceeds(cost, cost, limit) {
		c.Violated++
		excess := lowestRatio - c.floatLimits[row.Beta]
		if c.Violated == 1 || excess > c.worstExcess {
			c.worst = keepRow(sample, row)
			c.worstExcess = excess
		}
		return
	}

	c.Undecided++
	if c.firstUndecided == nil {
		c.firstUndecided = new(keepRow(sample, row))
	}
}

func (c *boundCheck) finish(context.Context) ([]Result, error) {
	if c.Violated > 0 {
		c.quote(c.worst, "exceeds")
	} else if c.firstUndecided != nil {
		c.quote(*c.firstUndecided, "may exceed")
	}
	return []Result{c.Result}, nil
}

// quote adds a finding that puts the relation between a row's ratio and the bound.
func (c *boundCheck) quote(kept keptRow, relation string) {
	row := kept.row
	ratio, bound := ratioAndLimitText(row, c.limits[row.Beta])
	text := fmt.Sprintf("%s, optimum %s: the ratio %s %s the bound %s",
		costText(row), optimumText(row), ratio, relation, bound)
	c.Findings = append(c.Findings, kept.reproducibleFinding(c.run, text))
}
