// Package check decides, in exact arithmetic, whether a run keeps its ratio
// bounds, matches a baseline, and obeys the facts behind the proof of f.
//
// A Checker takes the samples one by one, so that it can share a pass over the
// run with a report. Run does that pass by itself.
package check

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// An Outcome is the verdict of a check.
type Outcome string

const (
	Pass       Outcome = "pass"
	Violated   Outcome = "violated"
	Undecided  Outcome = "undecided"
	NotReached Outcome = "not reached" // no row falls under this check
)

// Options choose the checks. With the zero value, each algorithm is checked
// against its bound in the experiment, or else against its proved guarantee.
type Options struct {
	Bounds    []Bound // these replace the default bound of their algorithm
	Baseline  *results.Run
	Tolerance problem.Fraction // by how much a ratio may exceed the baseline's
	Lemmas    bool
	List      int // the most rows that a comparison lists each way; 0 means 20
	Workers   int // 0 means every core
}

// A Report is the results of all checks.
type Report struct {
	Outcome Outcome  `json:"outcome"`
	Results []Result `json:"checks"`
}

// A Result is one check over a whole run.
type Result struct {
	Name       string    `json:"name"`
	Source     string    `json:"source,omitempty"` // of a published or proved bound
	Model      string    `json:"model,omitempty"`  // that a bound is checked on, unless the paper's
	Outcome    Outcome   `json:"outcome"`
	Instances  int       `json:"instances"` // job sets with a row examined
	Examined   int       `json:"examined"`
	Violated   int       `json:"violated"`
	Undecided  int       `json:"undecided"`
	Improved   int       `json:"improved,omitempty"`
	Beyond     int       `json:"beyond_baseline,omitempty"` // rows of the run that the baseline lacks
	LeastSlack *float64  `json:"least_slack,omitempty"`     // limit minus value; negative in a violation
	Findings   []Finding `json:"findings,omitempty"`
}

// A Finding is a row worth a look.
type Finding struct {
	results.Label
	Algorithm string            `json:"algorithm"`
	Beta      problem.Fraction  `json:"beta"`
	Text      string            `json:"text"`
	Problem   *problem.Instance `json:"problem,omitempty"`
	Command   string            `json:"command,omitempty"` // reproduces it
}

func (r *Result) noteSlack(slack float64) (least bool) {
	if least = r.LeastSlack == nil || slack < *r.LeastSlack; least {
		r.LeastSlack = new(slack)
	}
	return least
}

func (r Result) settled() Result {
	switch {
	case r.Violated > 0:
		r.Outcome = Violated
	case r.Undecided > 0:
		r.Outcome = Undecided
	case r.Examined > 0:
		r.Outcome = Pass
	default:
		r.Outcome = NotReached
	}
	return r
}

// An examiner is one kind of check.
type examiner interface {
	add(context.Context, *results.Sample) error
	finish(context.Context) ([]Result, error)
}

// A Checker examines the samples of one run.
type Checker struct {
	examiners []examiner
	stop      func()
}

// New prepares the checks, and refuses a bad formula or an incomparable
// baseline. The caller must Close the Checker.
func New(ctx context.Context, run *results.Run, options Options) (*Checker, error) {
	options.Workers, options.List = cmp.Or(options.Workers, runtime.GOMAXPROCS(0)), cmp.Or(options.List, 20)
	c := &Checker{stop: func() {}}
	var err error
	if c.examiners, err = boundChecks(run, options.Bounds); err != nil {
		return nil, err
	}
	c.examiners = append(c.examiners, &failureCheck{run: run})
	if options.Lemmas {
		audit, err := newAudit(run, options.Workers)
		if err != nil {
			return nil, err
		}
		c.examiners = append(c.examiners, audit)
	}
	if options.Baseline != nil {
		comparison, err := newComparison(ctx, run, options)
		if err != nil {
			return nil, err
		}
		c.examiners, c.stop = append(c.examiners, comparison), func() { comparison.stop() }
	}
	return c, nil
}

// Close releases the baseline's files.
func (c *Checker) Close() { c.stop() }

// Add examines the run's next sample.
func (c *Checker) Add(ctx context.Context, sample *results.Sample) error {
	for _, e := range c.examiners {
		if err := e.add(ctx, sample); err != nil {
			return err
		}
	}
	return nil
}

// Finish returns the verdict. With no row examined it is NotReached, never Pass.
func (c *Checker) Finish(ctx context.Context) (*Report, error) {
	report := &Report{Outcome: NotReached, Results: []Result{}}
	gravity := func(o Outcome) int { return slices.Index([]Outcome{NotReached, Pass, Undecided, Violated}, o) }
	for _, e := range c.examiners {
		found, err := e.finish(ctx)
		if err != nil {
			return nil, err
		}
		for _, result := range found {
			if result = result.settled(); gravity(result.Outcome) > gravity(report.Outcome) {
				report.Outcome = result.Outcome
			}
			report.Results = append(report.Results, result)
		}
	}
	return report, nil
}

// Run checks a whole run.
func Run(ctx context.Context, run *results.Run, options Options) (*Report, error) {
	c, err := New(ctx, run, options)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	for sample, err := range run.Samples(ctx, cmp.Or(options.Workers, runtime.GOMAXPROCS(0))) {
		if err == nil {
			err = c.Add(ctx, sample)
		}
		if err != nil {
			return nil, err
		}
	}
	return c.Finish(ctx)
}
