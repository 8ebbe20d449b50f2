package main

import (
	"cmp"
	"context"
	"time"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// exactSolver stands for the exact solver in a list of algorithms. It is never run as one.
var exactSolver = heuristics.New("exact", nil)

// An answer is one algorithm's result on one instance, in the user's units.
type answer struct {
	algorithm  string
	schedule   problem.Schedule // nil if the algorithm failed
	makespan   problem.Fraction
	value      problem.Fraction  // of the objective
	lowerBound *problem.Fraction // on the optimal value; nil unless the answer is the solver's
	seconds    float64
	err        error // an interrupted solver can have both a schedule and an error
}

func (a answer) hasSchedule() bool { return a.schedule != nil }

func (a answer) isSolvers() bool { return a.lowerBound != nil }

func (a answer) isProvedOptimal() bool { return a.isSolvers() && *a.lowerBound == a.value }

// answerOf runs an algorithm, or the solver within the limits. Either verifies its schedule.
func answerOf(ctx context.Context, algorithm heuristics.Algorithm, in problem.Instance, limits exact.Options) answer {
	a := answer{algorithm: algorithm.Name()}
	start := time.Now()
	var ownTime time.Duration // as a sweep records it, without a program's start; 0 if unknown

	if algorithm == exactSolver {
		result, err := exact.Solve(ctx, in, limits)
		a.schedule = result.Schedule
		a.makespan = in.InUnits(result.Makespan)
		a.value = in.InUnits(result.Value)
		a.lowerBound = new(in.InUnits(result.LowerBound))
		a.err = err
	} else {
		outcome, err := heuristics.Measure(ctx, algorithm, in)
		a.schedule = outcome.Schedule
		a.makespan = in.InUnits(outcome.Cost.Makespan)
		a.value = in.InUnits(outcome.Cost.Value)
		a.err = err
		ownTime = outcome.Took
	}

	a.seconds = cmp.Or(ownTime, time.Since(start)).Seconds()
	return a
}

// adoptBestSchedule gives the solver's answer the best schedule of all. That answer stands for
// the optimum, and a limit may have stopped the solver above another algorithm's value, whose
// ratio would then be below 1. It returns that algorithm's name, or "" if none was better.
func adoptBestSchedule(answers []answer) string {
	better := ""
	for i := range answers {
		optimum := &answers[i]
		if !optimum.isSolvers() || !optimum.hasSchedule() {
			continue
		}

		for _, other := range answers {
			if other.hasSchedule() && other.value.Cmp(optimum.value) < 0 {
				optimum.schedule = other.schedule
				optimum.makespan = other.makespan
				optimum.value = other.value
				better = other.algorithm
			}
		}
	}
	return better
}

// findOptimum returns the solver's answer, or nil if the solver was not run or has failed.
func findOptimum(answers []answer) *answer {
	for i, a := range answers {
		if a.isSolvers() && a.hasSchedule() {
			return &answers[i]
		}
	}
	return nil
}
