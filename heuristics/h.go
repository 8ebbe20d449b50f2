package heuristics

import (
	"context"

	"github.com/ratiolab/ratiolab/heuristics/internal/split"
	"github.com/ratiolab/ratiolab/problem"
)

// H is the algorithm of Hua, Pan and Yan (2023), with no further polish.
//
// With P > 2T it batches by FFD and places the batches, heaviest first, with
// Greedy, in O(n log n). With P ≤ 2T it splits the jobs with an FPTAS of
// accuracy epsilon; an epsilon of 0 asks for the best split, in exponential time.
func H(epsilon problem.Fraction) Algorithm {
	h := &function{name: "h", trace: traceH(epsilon), info: Info{Label: "H", Epsilon: &epsilon, Serves: papers, Usual: papers, Guarantees: []Guarantee{boundOfH}}}
	h.schedule = func(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
		if err := CheckEpsilon(epsilon); err != nil {
			return nil, err
		}
		if in.TotalWork() <= 2*in.Period {
			return shortCase(ctx, in, epsilon)
		}
		return longCase(in), nil
	}
	h.ignoresOrder = func(in problem.Instance) bool {
		work := in.TotalWork()
		return work > 2*in.Period || CheckEpsilon(epsilon) == nil && split.Tolerance(work, epsilon) == 0
	}
	return h
}

var boundOfH = Guarantee{Formula: "f", Source: "Hua, Pan, Yan 2023", On: papers}

func longCase(in problem.Instance) problem.Schedule {
	intervalOf, loads := FFD(in)
	intervalOfBatch, machineOf := greedy(in, longestFirst(loads), anyInterval)
	for job, batch := range intervalOf {
		intervalOf[job] = intervalOfBatch[batch]
	}
	return problem.Assemble(intervalOf, machineOf)
}

func shortCase(ctx context.Context, in problem.Instance, epsilon problem.Fraction) (problem.Schedule, error) {
	onLighter, err := split.Halve(ctx, in.Jobs, epsilon)
	if err != nil {
		return nil, err
	}
	// The lighter side holds at most P/2 ≤ T, so only the heavier can need a maintenance.
	heavier := problem.Instance{Period: in.Period, Jobs: make([]int64, 0, len(in.Jobs))}
	for job, time := range in.Jobs {
		if !onLighter[job] {
			heavier.Jobs = append(heavier.Jobs, time)
		}
	}
	batchOf, loads := FFD(heavier)
	intervalOf := make([]int32, len(in.Jobs))
	for job := range intervalOf {
		if onLighter[job] {
			intervalOf[job] = int32(len(loads))
		} else {
			intervalOf[job], batchOf = batchOf[0], batchOf[1:]
		}
	}
	machineOf := make([]uint8, len(loads)+1)
	machineOf[len(loads)] = 1
	return problem.Assemble(intervalOf, machineOf), nil
}
