package heuristics

import (
	"context"
	"fmt"

	"github.com/ratiolab/ratiolab/heuristics/internal/split"
	"github.com/ratiolab/ratiolab/problem"
)

// H is the algorithm of Hua, Pan and Yan (2023), with no further polish.
//
// With P > 2T it batches by FFD and places the batches, heaviest first, with
// Greedy, in O(n log n). With P ≤ 2T it splits the jobs with an FPTAS of
// accuracy epsilon; an epsilon of 0 asks for the best split, in exponential time.
func H(epsilon problem.Fraction) Algorithm {
	schedule := func(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
		if err := CheckEpsilon(epsilon); err != nil {
			return nil, err
		}
		if isLong(in) {
			return longCase(in), nil
		}
		return shortCase(ctx, in, epsilon)
	}
	// The FPTAS takes the jobs as they come. That matters unless its split is exact.
	ignoresOrder := func(in problem.Instance) bool {
		return isLong(in) || CheckEpsilon(epsilon) == nil && split.Tolerance(in.TotalWork(), epsilon) == 0
	}

	f := &function{
		name: "h",
		info: Info{
			Label:      "H",
			Epsilon:    &epsilon,
			Serves:     papers,
			Usual:      papers,
			Guarantees: guaranteesOfH(),
		},
		schedule:     schedule,
		ignoresOrder: ignoresOrder,
	}
	return f.withHints(traceH(epsilon))
}

// DefaultEpsilon returns the accuracy that H's FPTAS has unless the user sets one.
func DefaultEpsilon() problem.Fraction { return problem.NewFraction(1, 100) }

// CheckEpsilon refuses an ε for which H's guarantee is not proved.
func CheckEpsilon(epsilon problem.Fraction) error {
	if epsilon.Sign() < 0 || epsilon.Cmp(problem.NewFraction(1, 8)) > 0 {
		return fmt.Errorf("ε = %v is out of range: it must be from 0 to 0.125", epsilon)
	}
	return nil
}

func isLong(in problem.Instance) bool { return in.TotalWork() > 2*in.Period }

func longCase(in problem.Instance) problem.Schedule {
	batchOf, loads := FFD(in)
	intervalOfBatch, machineOf := papersGreedy(in, longestFirst(loads), anyInterval)

	intervalOf := batchOf // in the same memory
	for job, batch := range batchOf {
		intervalOf[job] = intervalOfBatch[batch]
	}
	return problem.Assemble(intervalOf, machineOf)
}

// shortCase gives the heavier side of the split to the first machine, in FFD's batches.
// The lighter side holds at most P/2 ≤ T, so it is one interval on the second.
func shortCase(ctx context.Context, in problem.Instance, epsilon problem.Fraction) (problem.Schedule, error) {
	onLighter, err := split.Halve(ctx, in.Jobs, epsilon)
	if err != nil {
		return nil, err
	}
	heavier := make([]int, 0, len(in.Jobs))
	for job := range in.Jobs {
		if !onLighter[job] {
			heavier = append(heavier, job)
		}
	}
	batchOf, loads := FFD(in.Select(heavier))

	lighterInterval := len(loads)
	machineOf := make([]uint8, lighterInterval+1)
	machineOf[lighterInterval] = 1

	intervalOf := make([]int32, len(in.Jobs))
	for job := range intervalOf {
		intervalOf[job] = int32(lighterInterval)
	}
	for i, job := range heavier {
		intervalOf[job] = batchOf[i]
	}
	return problem.Assemble(intervalOf, machineOf), nil
}
