package heuristics

import (
	"fmt"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/hint"
	"github.com/ratiolab/ratiolab/problem"
)

func traceH(epsilon problem.Fraction) hint.Form {
	trace := func(in *symbolic.Instance, hints hint.Listener) (problem.Schedule, error) {
		jobs := traceLongestFirst(in)
		if in.Less(in.Period.Plus(in.Period), allOf(jobs).size(in)) {
			return traceLongCase(in, jobs, hints), nil
		}
		if epsilon.Sign() > 0 {
			return nil, fmt.Errorf("the split of H for ε > 0 %w; use ε = 0 or the long regime", ErrNotProvable)
		}
		return traceShortCase(in, jobs), nil
	}
	return hint.Form{Trace: trace, MakesBatches: true}
}

func traceLongCase(in *symbolic.Instance, jobs []item, hints hint.Listener) problem.Schedule {
	batches := traceBatches(in, jobs, firstWithRoom)
	hints.Batches(len(batches))
	sortHeaviestFirst(in, batches)
	return traceGreedy(in, batches, anyInterval, hint.None{}) // the batch lemma says more than its outlook
}

// traceShortCase may take another best split than the FPTAS does with ε = 0. All have the same cost.
func traceShortCase(in *symbolic.Instance, jobs []item) problem.Schedule {
	onHeavier := heavierSideOfBestSplit(in, allOf(jobs))
	var heavier []item
	lighter := problem.Interval{}
	for job := range jobs {
		if onHeavier.has(job) {
			heavier = append(heavier, jobs[job])
		} else {
			lighter = append(lighter, job)
		}
	}

	var intervals []problem.Interval
	for _, batch := range traceBatches(in, heavier, firstWithRoom) {
		intervals = append(intervals, batch.jobs)
	}
	return problem.Schedule{intervals, {lighter}}
}

// heavierSideOfBestSplit tries every subset, and returns the lightest that is at least half of all.
func heavierSideOfBestSplit(in *symbolic.Instance, all subset) subset {
	total := all.size(in)
	best := all
	bestSize := total
	for side := subset(1); side < all; side++ {
		size := side.size(in)
		if in.Less(size, bestSize) && in.AtMost(total.Minus(size), size) {
			best = side
			bestSize = size
		}
	}
	return best
}

// A subset has a bit for each job.
type subset uint32

func allOf(jobs []item) subset { return 1<<len(jobs) - 1 }

func (s subset) has(job int) bool { return s>>job&1 == 1 }

func (s subset) size(in *symbolic.Instance) symbolic.Time {
	var size symbolic.Time
	for job, time := range in.Jobs {
		if s.has(job) {
			size = size.Plus(time)
		}
	}
	return size
}
