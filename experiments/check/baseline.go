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

// A comparison walks a baseline in step with the run.
type comparison struct {
	run     *results.Run
	options Options
	next    func() (*results.Sample, error, bool)
	stop    func()
	column  []int // in the run, of each of the baseline's algorithms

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
	refuse := func(subject string, reasons ...string) error {
		return fmt.Errorf("%s and the baseline %s are not comparable. As for %s, %s", run.Dir, options.Baseline.Dir, subject, strings.Join(reasons, "; "))
	}
	if reasons := then.MissingFrom(now); len(reasons) > 0 {
		return nil, refuse("the baseline", reasons...)
	}
	// A new algorithm has nothing to be compared with, and is no obstacle.
	shared := now
	shared.Algorithms = then.Algorithms
	if reasons := shared.MissingFrom(then); len(reasons) > 0 {
		return nil, refuse("the run", reasons...)
	}
	if !slices.EqualFunc(now.Families, then.Families, func(a, b results.Family) bool { return a.Recipe == b.Recipe }) {
		return nil, refuse("the run", "its families have other names, and so another order")
	}
	c := &comparison{run: run, options: options}
	c.ratios.Name, c.optima.Name = "no ratio is worse than the baseline's", "the optima agree with the baseline's"
	for _, name := range then.AlgorithmNames() {
		c.column = append(c.column, slices.Index(now.AlgorithmNames(), name))
	}
	c.next, c.stop = iter.Pull2(options.Baseline.Samples(ctx, options.Workers))
	return c, nil
}

func (c *comparison) add(_ context.Context, sample *results.Sample) error {
	baseline, err, _ := c.next()
	if err != nil {
		return err
	}
	if baseline == nil || !store.SameJobs(baseline.Instance, sample.Instance) {
		return fmt.Errorf("%s and the baseline %s are not comparable: the jobs of %v differ", c.run.Dir, c.options.Baseline.Dir, sample.Label(c.run.Experiment))
	}
	c.ratios.Instances++
	c.optima.Instances++
	for _, old := range baseline.Rows {
		row := sample.Rows[old.Beta*len(c.run.Experiment.Algorithms)+c.column[old.Algorithm]]
		if old.Algorithm == 0 {
			if c.optima.Examined++; row.Lower.Cmp(old.Upper) > 0 || old.Lower.Cmp(row.Upper) > 0 {
				c.optima.Violated++
				c.keep(&c.shifts, change{at(sample, row), old, 0})
			}
		}
		if c.ratios.Examined++; row.Makespan != old.Makespan {
			c.compare(sample, row, old)
		}
	}
	return nil
}

// compare judges a changed makespan. The ratio changes by the difference over
// the optimum, so with a tolerance an unproved optimum can leave it undecided.
func (c *comparison) compare(sample *results.Sample, row, old results.Row) {
	difference := new(big.Rat).Sub(row.Makespan.Rat(), old.Makespan.Rat())
	beyond := func(optimum problem.Fraction) bool {
		return new(big.Rat).Abs(difference).Cmp(new(big.Rat).Mul(c.options.Tolerance.Rat(), optimum.Rat())) > 0
	}
	size := math.Abs(row.Makespan.Float()-old.Makespan.Float()) / row.Upper.Float()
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
		return fmt.Sprintf("makespan %v (ratio %s)", row.Makespan, ratioText(row))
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
	return []Result{c.ratios, c.optima}, nil
}
