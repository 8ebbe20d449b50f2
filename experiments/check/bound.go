package check

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/suggest"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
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

func boundChecks(run *results.Run, given []Bound) (checks []examiner, err error) {
	d, all := run.Experiment, slices.Clone(given)
	for _, algorithm := range d.Algorithms {
		formula := cmp.Or(algorithm.Bound, bounds.Guarantee(algorithm.Name))
		if formula != "" && !slices.ContainsFunc(given, func(b Bound) bool { return b.Algorithm == algorithm.Name }) {
			all = append(all, Bound{algorithm.Name, formula})
		}
	}
	for _, bound := range all {
		c := &boundCheck{run: run, algorithm: slices.Index(d.AlgorithmNames(), bound.Algorithm)}
		if c.algorithm < 0 {
			return nil, suggest.Unknown("algorithm", bound.Algorithm, d.AlgorithmNames())
		}
		if c.limits, err = bounds.OnGrid(bound.Formula, d.Betas, d.EpsilonOf(bound.Algorithm)); err != nil {
			return nil, fmt.Errorf("the bound of %s: %w", bound.Algorithm, err)
		}
		for _, limit := range c.limits {
			rough, _ := limit.Float64()
			c.rough = append(c.rough, min(max(rough, -math.MaxFloat64), math.MaxFloat64))
		}
		c.Name = bound.Algorithm + " ≤ " + bounds.Describe(bound.Formula)
		checks = append(checks, c)
	}
	return checks, nil
}

type boundCheck struct {
	Result
	run       *results.Run
	algorithm int
	limits    []*big.Rat
	rough     []float64 // for slack, which decides nothing

	worst, doubtful place
	worstExcess     float64
}

func (c *boundCheck) add(_ context.Context, sample *results.Sample) error {
	c.Instances++
	for i := c.algorithm; i < len(sample.Rows); i += len(c.run.Experiment.Algorithms) {
		row := sample.Rows[i]
		if c.Examined++; row.Failed() {
			c.Undecided++
			continue
		}
		lower, upper := row.Ratios()
		c.noteSlack(c.rough[row.Beta] - upper)
		switch limit := c.limits[row.Beta]; {
		case !bounds.Exceeds(row.Makespan, row.Lower, limit):
		case bounds.Exceeds(row.Makespan, row.Upper, limit) || bounds.Exceeds(row.Makespan, row.Makespan, limit):
			if c.Violated++; c.Violated == 1 || lower-c.rough[row.Beta] > c.worstExcess {
				c.worst, c.worstExcess = at(sample, row), lower-c.rough[row.Beta]
			}
		default:
			if c.Undecided++; c.doubtful.sample == nil {
				c.doubtful = at(sample, row)
			}
		}
	}
	return nil
}

func (c *boundCheck) finish(context.Context) ([]Result, error) {
	describe := func(p place, relation string) {
		c.Findings = append(c.Findings, p.reproducible(c.run, fmt.Sprintf("makespan %v, optimum %s: the ratio %s %s the bound %.7g",
			p.row.Makespan, optimumText(p.row), ratioText(p.row), relation, c.rough[p.row.Beta])))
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
