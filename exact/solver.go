// Package exact finds optimal schedules and proves them optimal.
//
// Solve handles one instance. A Solver keeps what it learns about one set of
// jobs, so that further maintenance times cost little. A limit that ends the
// search is not an error: the Result then holds the best schedule and a lower
// bound that falls short of it.
//
// Beyond O(n) for the jobs, a search holds at most 160 MiB, and 160 MiB more for
// each worker; for total completion time, 250 MiB. docs/solver.md explains the method.
package exact

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/problem"
)

// Revision changes whenever a fault is mended that could have made a bound
// wrong. Stored optima of another revision are not reused.
const Revision = 1

// Options limit one search. The zero value searches on one core until it has a proof.
type Options struct {
	// WorkLimit counts steps of a few nanoseconds. With one worker the count,
	// and so the result, is the same on every machine.
	WorkLimit int64
	TimeLimit time.Duration
	Workers   int
}

// A Result is a verified schedule and a proved lower bound, in ticks.
type Result struct {
	Schedule   problem.Schedule
	Makespan   problem.Fraction
	LowerBound problem.Fraction // on Value
	Work       int64
	Value      problem.Fraction // of the objective: the makespan, unless the model has another
}

// Optimal reports whether the schedule is proved optimal.
func (r Result) Optimal() bool { return cmp.Or(r.Value, r.Makespan) == r.LowerBound }

// Solve searches for an optimal schedule. If ctx ends first, it returns the
// Result so far together with the context's error.
func Solve(ctx context.Context, in problem.Instance, options Options) (Result, error) {
	return NewSolver(in).Solve(ctx, in.Maintenance, options)
}

// A Solver solves one set of jobs for any number of maintenance times. It is
// not safe for concurrent use.
type Solver struct {
	instance problem.Instance
	jobs     *jobSet // nil until the first search, whose time limit covers making it
	known    *knowledge
	crew     *crew
	layouts  *layoutKnowledge // under another model
}

// NewSolver returns a Solver for the jobs, the period and the model of an instance.
func NewSolver(in problem.Instance) *Solver { return &Solver{instance: in} }

// Solve is like the function Solve, for the given maintenance time in ticks.
// Results may share one Schedule, so copy it before changing it.
func (s *Solver) Solve(ctx context.Context, maintenance problem.Fraction, options Options) (Result, error) {
	in := s.instance
	in.Maintenance = maintenance
	if !in.Model.Equal(nil) {
		return s.solveModel(ctx, in, options)
	}
	run, err := s.begin(ctx, in, options)
	if err != nil {
		return Result{}, err
	}
	run.tariff = tariff{total: s.jobs.items.Total, perLoad: s.jobs.divisor * maintenance.Den(), perPause: maintenance.Num()}
	best, bound := run.optimise()

	result := Result{Schedule: s.jobs.schedule(best), LowerBound: problem.NewFraction(bound, maintenance.Den()), Work: run.meter.Used}
	if result.Makespan, err = problem.Verify(in, result.Schedule); err != nil {
		return Result{}, fmt.Errorf("internal error: the solver's schedule is wrong: %w", err)
	}
	if result.Makespan.Cmp(result.LowerBound) < 0 {
		return Result{}, fmt.Errorf("internal error: the solver's bound %v exceeds its makespan %v", result.LowerBound, result.Makespan)
	}
	if result.Value = result.Makespan; !result.Optimal() {
		err = ctx.Err()
	}
	return result, err
}

// FewestIntervals returns bounds on k, the fewest intervals that hold all jobs.
// They are equal unless a limit ended the search.
func (s *Solver) FewestIntervals(ctx context.Context, options Options) (low, high int, err error) {
	in := s.instance
	in.Model = nil
	run, err := s.begin(ctx, in, options)
	if err != nil {
		return 0, 0, err
	}
	run.tariff = binsOnly(s.jobs.items.Total)
	if low, high = run.fewestBins(); low < high {
		err = ctx.Err()
	}
	return low, high, err
}

// newMeter starts the clock.
func newMeter(ctx context.Context, options Options) *pack.Meter {
	meter := &pack.Meter{Limit: math.MaxInt64, Context: ctx}
	if options.WorkLimit > 0 {
		meter.Limit = options.WorkLimit
	}
	if options.TimeLimit > 0 {
		meter.Deadline = time.Now().Add(options.TimeLimit)
	}
	return meter
}

func (s *Solver) prepare(in problem.Instance) {
	if s.jobs == nil {
		s.jobs = newJobSet(in)
		s.crew = &crew{items: s.jobs.items}
	}
}

// begin returns a search that lacks only its tariff.
func (s *Solver) begin(ctx context.Context, in problem.Instance, options Options) (*search, error) {
	meter := newMeter(ctx, options)
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if s.known == nil {
		s.prepare(in)
		s.known = newKnowledge(s.jobs.items, s.jobs.firstPacking(in))
	}
	return &search{known: s.known, shift: shift{s.crew, meter, max(options.Workers, 1)}}, nil
}
