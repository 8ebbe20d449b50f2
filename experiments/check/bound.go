package check

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Bound is a formula that an algorithm's ratio should never exceed.
type Bound struct{ Algorithm, Formula string }

// ParseBound reads "algorithm=formula". Either side may hold an equals sign, so
// it looks for one of the known names first.
func ParseBound(text string, algorithms []string) (Bound, error) {
	for at := range text {
		if name := strings.TrimSpace(text[:at]); text[at] == '=' && slices.Contains(algorithms, name) {
			return Bound{name, strings.TrimSpace(text[at+1:])}, nil
		}
	}
	name, _, found := strings.Cut(text, "=")
	if !found {
		return Bound{}, fmt.Errorf("%q is not of the form algorithm=formula, as in h=1+beta", text)
	}
	return Bound{}, suggest.Unknown("algorithm", strings.TrimSpace(name), algorithms)
}

// boundChecks has one check for each bound and each model on which its algorithm runs.
func boundChecks(run *results.Run, given []Bound) (checks []examiner, err error) {
	d := run.Experiment
	var expanded []Bound
	for _, bound := range given {
		before := len(expanded)
		for _, algorithm := range d.Algorithms {
			if algorithm.Name == bound.Algorithm || algorithm.VariantOf == bound.Algorithm {
				expanded = append(expanded, Bound{algorithm.Name, bound.Formula})
			}
		}
		if len(expanded) == before {
			return nil, suggest.Unknown("algorithm", bound.Algorithm, d.AlgorithmNames())
		}
	}
	given = expanded
	for _, model := range d.Models() {
		type held struct {
			algorithm string
			heuristics.Guarantee
		}
		var all []held
		for _, bound := range given {
			all = append(all, held{bound.Algorithm, heuristics.Guarantee{Formula: bound.Formula}})
		}
		for _, algorithm := range d.Algorithms {
			for _, bound := range algorithm.BoundsOn(model) {
				if !slices.ContainsFunc(given, func(b Bound) bool { return b.Algorithm == algorithm.Name }) {
					all = append(all, held{algorithm.Name, bound})
				}
			}
		}
		for _, bound := range all {
			if slices.ContainsFunc(d.Families, func(f results.Family) bool { return f.Model.Equal(model) && f.Runs(bound.algorithm) }) {
				c, err := newBoundCheck(run, bound.algorithm, bound.Guarantee, model)
				if checks = append(checks, c); err != nil {
					return nil, fmt.Errorf("the bound of %s: %w", bound.algorithm, err)
				}
			}
		}
	}
	return checks, nil
}

type boundCheck struct {
	Result
	run       *results.Run
	model     *problem.Model
	algorithm int
	limits    []*big.Rat // nil at a β where the bound does not apply
	rough     []float64  // for slack, which decides nothing

	worst, doubtful place
	worstExcess     float64
}

func newBoundCheck(run *results.Run, algorithm string, bound heuristics.Guarantee, model *problem.Model) (c *boundCheck, err error) {
	c = &boundCheck{run: run, model: model, algorithm: slices.Index(run.Experiment.AlgorithmNames(), algorithm)}
	c.Name, c.Source, c.Model = algorithm+" ≤ "+bounds.Describe(bound.Formula), bound.Source, model.String()
	if bound.AtZero {
		c.Name += " at β = 0"
	}
	if model != nil {
		c.Name += " for " + c.Model
	}
	c.limits, err = run.Experiment.Limits(bound, algorithm, model)
	for _, limit := range c.limits {
		rough, _ := cmp.Or(limit, new(big.Rat)).Float64()
		c.rough = append(c.rough, min(max(rough, -math.MaxFloat64), math.MaxFloat64))
	}
	return c, err
}

func (c *boundCheck) add(_ context.Context, sample *results.Sample) error {
	stride := len(sample.Rows) / len(c.limits)
	first := slices.IndexFunc(sample.Rows[:stride], func(row results.Row) bool { return row.Algorithm == c.algorithm })
	if first < 0 || !sample.Instance.Model.Equal(c.model) {
		return nil
	}
	before := c.Examined
	for i := first; i < len(sample.Rows); i += stride {
		if row := sample.Rows[i]; c.limits[row.Beta] != nil {
			c.examine(sample, row)
		}
	}
	c.Instances += min(c.Examined-before, 1)
	return nil
}

func (c *boundCheck) examine(sample *results.Sample, row results.Row) {
	if c.Examined++; row.Failed() {
		c.Undecided++
		return
	}
	lower, upper := row.Ratios()
	c.noteSlack(c.rough[row.Beta] - upper)
	switch limit, cost := c.limits[row.Beta], row.Cost(); {
	case !bounds.Exceeds(cost, row.Lower, limit):
	case bounds.Exceeds(cost, row.Upper, limit) || bounds.Exceeds(cost, cost, limit):
		if c.Violated++; c.Violated == 1 || lower-c.rough[row.Beta] > c.worstExcess {
			c.worst, c.worstExcess = at(sample, row), lower-c.rough[row.Beta]
		}
	default:
		if c.Undecided++; c.doubtful.sample == nil {
			c.doubtful = at(sample, row)
		}
	}
}

func (c *boundCheck) finish(context.Context) ([]Result, error) {
	describe := func(p place, relation string) {
		ratio, bound := ratioBeside(p.row, c.limits[p.row.Beta])
		text := fmt.Sprintf("%s, optimum %s: the ratio %s %s the bound %s", costText(p.row), optimumText(p.row), ratio, relation, bound)
		c.Findings = append(c.Findings, p.reproducible(c.run, text))
	}
	if c.worst.sample != nil {
		describe(c.worst, "exceeds")
	} else if c.doubtful.sample != nil {
		describe(c.doubtful, "may exceed")
	}
	return []Result{c.Result}, nil
}

// A failureCheck keeps a run in which an algorithm failed from passing.
type failureCheck struct {
	Result
	run *results.Run
}

func (c *failureCheck) add(_ context.Context, sample *results.Sample) error {
	c.Instances, c.Examined = c.Instances+1, c.Examined+len(sample.Rows)
	for i := range sample.Rows {
		if !sample.Rows[i].Failed() {
			continue
		}
		if c.Undecided++; c.Undecided == 1 {
			c.Findings = append(c.Findings, at(sample, sample.Rows[i]).reproducible(c.run, "no valid schedule; failures.jsonl has the reasons"))
		}
	}
	return nil
}

func (c *failureCheck) finish(context.Context) ([]Result, error) {
	if c.Undecided == 0 {
		return nil, nil
	}
	c.Name = "every algorithm answers"
	return []Result{c.Result}, nil
}
