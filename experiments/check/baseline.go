package check

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A comparison walks a baseline beside a run that has all of its rows, and perhaps more.
type comparison struct {
	run     *results.Run
	options Options
	// Where the run has each of the baseline's algorithms and β.
	algorithmAt, betaAt []int
	baselineFamily      map[string]int // by recipe

	next   func() (*results.Sample, error, bool)
	stop   func()
	family int // of the baseline's sample that was read last

	ratios, optima        Result
	worse, better, shifts []change
}

// A change is a row that differs from the baseline's.
type change struct {
	place
	old  results.Row
	size float64
}

func newComparison(ctx context.Context, run *results.Run, options Options) (*comparison, error) {
	if options.Tolerance.Sign() < 0 {
		return nil, fmt.Errorf("the tolerance %v is negative", options.Tolerance)
	}
	now, then := run.Experiment, options.Baseline.Experiment
	if reasons := then.MissingFrom(now); len(reasons) > 0 {
		return nil, fmt.Errorf("%s and the baseline %s are not comparable. As for the baseline, %s", run.Dir, options.Baseline.Dir, strings.Join(reasons, "; "))
	}
	c := &comparison{run: run, options: options}
	c.ratios.Name, c.optima.Name = "no ratio is worse than the baseline's", "the optima agree with the baseline's"
	for _, name := range then.AlgorithmNames() {
		c.algorithmAt = append(c.algorithmAt, slices.Index(now.AlgorithmNames(), name))
	}
	for _, beta := range then.Betas {
		c.betaAt = append(c.betaAt, slices.Index(now.Betas, beta))
	}
	c.baselineFamily = map[string]int{}
	for f, family := range then.Families {
		c.baselineFamily[family.Recipe] = f
	}
	c.rewind(ctx)
	return c, nil
}

func (c *comparison) rewind(ctx context.Context) {
	c.next, c.stop = iter.Pull2(c.options.Baseline.Samples(ctx, c.options.Workers))
	c.family = 0
}

// counterpart returns the baseline's sample of the same job set, or nil if it has none.
func (c *comparison) counterpart(ctx context.Context, sample *results.Sample) (*results.Sample, error) {
	families, recipe := c.options.Baseline.Experiment.Families, c.run.Experiment.Families[sample.Family].Recipe
	family, found := c.baselineFamily[recipe]
	if !found || !slices.ContainsFunc(families[family].Groups, func(g results.Group) bool {
		return (g.N == 0 || g.N == len(sample.Instance.Jobs)) && sample.Index <= g.Instances
	}) {
		return nil, nil
	}
	// Renamed families come in another order.
	if family < c.family {
		c.stop()
		c.rewind(ctx)
	}
	for {
		baseline, err, _ := c.next()
		switch {
		case err != nil:
			return nil, err
		case baseline != nil && baseline.Family < family:
			continue
		case baseline == nil || !store.SameJobs(baseline.Instance, sample.Instance):
			return nil, fmt.Errorf("%s and the baseline %s are not comparable: the jobs of %v differ", c.run.Dir, c.options.Baseline.Dir, sample.Label(c.run.Experiment))
		}
		c.family = family
		return baseline, nil
	}
}

func (c *comparison) add(ctx context.Context, sample *results.Sample) error {
	baseline, err := c.counterpart(ctx, sample)
	if baseline == nil {
		return err
	}
	c.ratios.Instances++
	c.optima.Instances++
	for _, old := range baseline.Rows {
		row, _ := sample.Row(c.betaAt[old.Beta], c.algorithmAt[old.Algorithm])
		if old.Algorithm == baseline.Rows[0].Algorithm {
			if c.optima.Examined++; row.Lower.Cmp(old.Upper) > 0 || old.Lower.Cmp(row.Upper) > 0 {
				c.optima.Violated++
				c.keep(&c.shifts, change{at(sample, row), old, 0})
			}
		}
		if c.ratios.Examined++; row.Cost() != old.Cost() {
			c.compare(sample, row, old)
		}
	}
	return nil
}

// compare judges a changed makespan. The ratio changes by the difference over
// the optimum, so with a tolerance an unproved optimum can leave it undecided.
func (c *comparison) compare(sample *results.Sample, row, old results.Row) {
	difference := new(big.Rat).Sub(row.Cost().Rat(), old.Cost().Rat())
	beyond := func(optimum problem.Fraction) bool {
		return new(big.Rat).Abs(difference).Cmp(new(big.Rat).Mul(c.options.Tolerance.Rat(), optimum.Rat())) > 0
	}
	size := math.Abs(row.Cost().Float()-old.Cost().Float()) / row.Upper.Float()
	switch worse := !old.Failed() && (row.Failed() || difference.Sign() > 0); {
	case worse && (row.Failed() || beyond(row.Upper)):
		c.ratios.Violated++
		c.keep(&c.worse, change{at(sample, row), old, size})
	case worse && beyond(row.Lower):
		c.ratios.Undecided++
	case !worse && (old.Failed() || beyond(row.Upper)):
		c.ratios.Improved++
		c.keep(&c.better, change{at(sample, row), old, size})
	}
}

// keep holds on to the largest changes, pruning only now and then.
func (c *comparison) keep(changes *[]change, next change) {
	if *changes = append(*changes, next); len(*changes)/2 > c.options.List {
		*changes = c.largest(*changes)
	}
}

func (c *comparison) largest(changes []change) []change {
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(b.size, a.size) })
	return changes[:min(len(changes), c.options.List)]
}

func (c *comparison) finish(context.Context) ([]Result, error) {
	if _, err, _ := c.next(); err != nil {
		return nil, err
	}
	outcome := func(row results.Row) string {
		if row.Failed() {
			return "failed"
		}
		return fmt.Sprintf("%s (ratio %s)", costText(row), ratioText(row))
	}
	for i, ch := range c.largest(c.worse) {
		text := fmt.Sprintf("worse: %s, was %s", outcome(ch.row), outcome(ch.old))
		if c.ratios.Findings = append(c.ratios.Findings, ch.finding(c.run, text)); i == 0 {
			c.ratios.Findings[0] = ch.reproducible(c.run, text)
		}
	}
	for _, ch := range c.largest(c.better) {
		c.ratios.Findings = append(c.ratios.Findings, ch.finding(c.run, fmt.Sprintf("better: %s, was %s", outcome(ch.row), outcome(ch.old))))
	}
	for _, ch := range c.largest(c.shifts) {
		c.optima.Findings = append(c.optima.Findings, ch.reproducible(c.run, fmt.Sprintf("the optimum is %s, was %s", optimumText(ch.row), optimumText(ch.old))))
	}
	c.ratios.Beyond = c.run.Experiment.Rows() - c.ratios.Examined
	return []Result{c.ratios, c.optima}, nil
}
