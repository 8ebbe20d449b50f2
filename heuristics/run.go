package heuristics

import (
	"context"
	"fmt"

	"github.com/ratiolab/ratiolab/problem"
)

// Run calls an algorithm and verifies its schedule, returning what problem.Verify
// does. A panic or an infeasible schedule becomes an error, so that one bad
// instance cannot end a long sweep.
func Run(ctx context.Context, algorithm Algorithm, in problem.Instance) (problem.Schedule, problem.Fraction, error) {
	schedule, cost, err := Measure(ctx, algorithm, in)
	return schedule, cost.Value, err
}

// Measure is Run with the makespan beside the objective.
func Measure(ctx context.Context, algorithm Algorithm, in problem.Instance) (schedule problem.Schedule, cost problem.Cost, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			schedule, err = nil, fmt.Errorf("panicked: %v", cause)
		}
	}()
	if schedule, err = algorithm.Schedule(ctx, in); err != nil {
		return nil, cost, err
	}
	if cost, err = problem.Measure(in, schedule); err != nil {
		return nil, cost, fmt.Errorf("returned an infeasible schedule: %w", err)
	}
	return schedule, cost, nil
}
