package exact

import (
	"context"
	"fmt"

	"github.com/ratiolab/ratiolab/exact/internal/lower"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/subsets"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// A contest is the best schedule of an instance with a model, and a lower bound.
// Both are on the instance's Clock.
type contest struct {
	in    problem.Instance
	clock problem.Clock
	meter *pack.Meter

	best         problem.Schedule
	cost         problem.Cost
	lower, upper int64
	fault        error
}

func (c *contest) open() bool { return c.lower < c.upper && c.fault == nil && c.meter.Running() }

// offer keeps a schedule if it is the best so far.
func (c *contest) offer(schedule problem.Schedule) {
	cost, err := problem.Measure(c.in, schedule)
	c.meter.Spend(100 + 4*len(c.in.Jobs) + 10*len(schedule))
	if value := c.clock.Time(cost.Value); err != nil {
		c.fault = fmt.Errorf("internal error: the solver's schedule is wrong: %w", err)
	} else if c.best == nil || value < c.upper {
		c.best, c.cost, c.upper = schedule, cost, value
	}
}

func (c *contest) try(algorithm heuristics.Algorithm) {
	if heuristics.Describe(algorithm).Serves(c.in.Model) {
		if schedule, err := algorithm.Schedule(context.Background(), c.in); err == nil {
			c.meter.Spend(50 * len(c.in.Jobs))
			c.offer(schedule)
		}
	}
}

// solveModel searches under any model but the paper's.
func solveModel(ctx context.Context, in problem.Instance, options Options) (Result, error) {
	meter := newMeter(ctx, options)
	if err := in.Validate(); err != nil {
		return Result{}, err
	}
	c := &contest{in: in, clock: in.Clock(), meter: meter}
	if in.Model.Objective() == problem.TotalCompletion {
		c.try(heuristics.SPT())
	} else {
		c.try(heuristics.LPT())
	}
	sorted, _ := heuristics.LongestFirst(in.Jobs)
	c.lower = lower.Cost(in, sorted, c.upper, meter)
	if _, few := subsets.Work(in); few && c.open() {
		if schedule, optimum := subsets.Solve(in, c.upper, meter); schedule != nil {
			c.offer(schedule)
			c.lower = max(c.lower, optimum)
		}
	}
	if c.open() {
		c.try(heuristics.MLPT())
	}
	return c.result(ctx)
}

func (c *contest) result(ctx context.Context) (Result, error) {
	if c.fault == nil && c.lower > c.upper {
		c.fault = fmt.Errorf("internal error: the solver's bound %v exceeds its schedule's %v", c.clock.Ticks(c.lower), c.cost.Value)
	}
	if c.fault != nil {
		return Result{}, c.fault
	}
	result := Result{Schedule: c.best, Makespan: c.cost.Makespan, Value: c.cost.Value, LowerBound: c.clock.Ticks(c.lower), Work: c.meter.Used}
	if !result.Optimal() {
		return result, ctx.Err()
	}
	return result, nil
}
