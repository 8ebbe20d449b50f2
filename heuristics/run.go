package heuristics

import (
	"context"
	"fmt"

	"github.com/ratiolab/ratiolab/problem"
)

// Run calls an algorithm and verifies its schedule, returning the makespan in
// ticks. A panic or an infeasible schedule becomes an error, so that one bad
// instance cannot end a long sweep.
func Run(ctx context.Context, algorithm Algorithm, in problem.Instance) (schedule problem.Schedule, makespan problem.Fraction, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			schedule, err = nil, fmt.Errorf("panicked: %v", cause)
		}
	}()
	if schedule, err = algorithm.Schedule(ctx, in); err != nil {
		return nil, makespan, err
	}
	if makespan, err = problem.Verify(in, schedule); err != nil {
		return nil, makespan, fmt.Errorf("returned an infeasible schedule: %w", err)
	}
	return schedule, makespan, nil
}
