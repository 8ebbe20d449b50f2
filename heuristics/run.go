package heuristics

import (
	"context"
	"fmt"
	"time"

	"github.com/ratiolab/ratiolab/problem"
)

// Run calls an algorithm and verifies its schedule, returning what problem.Verify
// does. A panic or an infeasible schedule becomes an error, so that one bad
// instance cannot end a long sweep.
func Run(ctx context.Context, algorithm Algorithm, in problem.Instance) (problem.Schedule, problem.Fraction, error) {
	outcome, err := Measure(ctx, algorithm, in)
	return outcome.Schedule, outcome.Value, err
}

// An Outcome is a verified schedule.
type Outcome struct {
	Schedule problem.Schedule
	problem.Cost
	// Took leaves out the verification and a program's start. It is 0 if that cannot be told apart.
	Took time.Duration
	// CPU is the processor time of an algorithm that measures itself, and otherwise 0.
	CPU time.Duration
}

// A selfMeasured algorithm knows better than its caller how long it took. Its Outcome needs no Cost.
type selfMeasured interface {
	ScheduleMeasured(context.Context, problem.Instance) (Outcome, error)
}

// epoch makes reading the clock cheaper: time.Since asks only for the monotonic one.
var epoch = time.Now()

// Measure is Run with the makespan and the time.
func Measure(ctx context.Context, algorithm Algorithm, in problem.Instance) (o Outcome, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			o = Outcome{}
			err = fmt.Errorf("panicked: %v", cause)
		}
	}()

	if measured, ok := algorithm.(selfMeasured); ok {
		o, err = measured.ScheduleMeasured(ctx, in)
	} else {
		start := time.Since(epoch)
		o.Schedule, err = algorithm.Schedule(ctx, in)
		o.Took = max(time.Since(epoch)-start, time.Nanosecond) // 0 would mean unknown
	}
	if err != nil {
		return Outcome{}, err
	}

	o.Cost, err = problem.Measure(in, o.Schedule)
	if err != nil {
		return Outcome{}, fmt.Errorf("returned an infeasible schedule: %w", err)
	}
	return o, nil
}
