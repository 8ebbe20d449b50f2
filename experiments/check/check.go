// Package check decides, in exact arithmetic, whether a run keeps its ratio
// bounds, matches a baseline, and obeys the facts behind the proof of f.
//
// [Run] reads a finished run folder and returns a [Report], which can be written
// as text, JSON or JUnit. A program that reads the run for another purpose too
// can share that pass: it makes a [Checker] with [New], gives it each sample
// in order, and calls Finish. docs/checks.md describes the checks.
//
// Floats appear only in what is shown: the slack, and the choice of the rows to
// quote. No outcome depends on one.
package check

import (
	"context"
	"runtime"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/proved"
)

// Options choose the checks. With the zero value, each algorithm is checked
// against its bound in the experiment, or else against its proved guarantee.
type Options struct {
	Bounds    []Bound          // these replace the default bound of their algorithm
	Baseline  *results.Run     // an earlier run to compare with row by row, or nil
	Tolerance problem.Fraction // by how much a ratio may exceed the baseline's
	Lemmas    bool             // audit the proof of f, which solves each instance again
	List      int              // the most rows that a comparison lists each way; 0 means 20
	Workers   int              // 0 means every core
	// Proved adds a check for each curve, of the rows that it is about.
	Proved []proved.Curve
}

const defaultListLength = 20

func (o Options) withDefaults() Options {
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	if o.List == 0 {
		o.List = defaultListLength
	}
	return o
}

// An examiner makes one or more checks in a single pass over a run. It gets
// every sample in the run's order, and then finish is called once. The results
// of finish have their counts, but no Outcome yet.
type examiner interface {
	add(context.Context, *results.Sample) error
	finish(context.Context) ([]Result, error)
}

// A Checker examines the samples of one run.
type Checker struct {
	examiners []examiner      // in the order of the report
	baseline  *baselineReader // nil without a baseline
}

// New prepares the checks, and refuses a bad formula or an incomparable
// baseline. The caller must Close the Checker.
func New(ctx context.Context, run *results.Run, options Options) (*Checker, error) {
	options = options.withDefaults()

	examiners, err := boundChecks(run, options.Bounds)
	if err != nil {
		return nil, err
	}
	ofCurves, err := provedChecks(run, options.Proved)
	if err != nil {
		return nil, err
	}
	c := &Checker{examiners: slices.Concat(examiners, ofCurves, []examiner{&failureCheck{run: run}})}

	if options.Lemmas {
		audit, err := newAudit(run, options.Workers)
		if err != nil {
			return nil, err
		}
		c.examiners = append(c.examiners, audit)
	}

	// The baseline comes last, so that no later error can leave its files open.
	if options.Baseline != nil {
		comparison, err := newComparison(ctx, run, options)
		if err != nil {
			return nil, err
		}
		c.examiners = append(c.examiners, comparison)
		c.baseline = comparison.baseline
	}
	return c, nil
}

// Close releases the baseline's files.
func (c *Checker) Close() {
	if c.baseline != nil {
		c.baseline.stop()
	}
}

// Add examines the run's next sample.
func (c *Checker) Add(ctx context.Context, sample *results.Sample) error {
	for _, e := range c.examiners {
		if err := e.add(ctx, sample); err != nil {
			return err
		}
	}
	return nil
}

// Finish returns the verdict, which is the gravest outcome of any check. With no
// row examined it is NotReached, never Pass.
func (c *Checker) Finish(ctx context.Context) (*Report, error) {
	report := &Report{Outcome: NotReached, Results: []Result{}}
	for _, e := range c.examiners {
		found, err := e.finish(ctx)
		if err != nil {
			return nil, err
		}

		for _, result := range found {
			result.Outcome = result.outcomeOfCounts()
			if result.Outcome.severity() > report.Outcome.severity() {
				report.Outcome = result.Outcome
			}
			report.Results = append(report.Results, result)
		}
	}
	return report, nil
}

// Run checks a whole run.
func Run(ctx context.Context, run *results.Run, options Options) (*Report, error) {
	options = options.withDefaults()
	c, err := New(ctx, run, options)
	if err != nil {
		return nil, err
	}
	defer c.Close()

	for sample, err := range run.Samples(ctx, options.Workers) {
		if err != nil {
			return nil, err
		}
		if err := c.Add(ctx, sample); err != nil {
			return nil, err
		}
	}
	return c.Finish(ctx)
}
