package search

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// Most worst cases are limits as the period grows, so small numbers cost some
// ratio. Shrinking gives up at most this share of it, and never a counterexample.
const shrinkLoss = 0.0005

// attemptsPerPeriod is how many roundings are tried for one smaller period.
const attemptsPerPeriod = 12

// shrink returns a find nearly as bad, with fewer jobs and smaller numbers.
func (a *annealing) shrink(ctx context.Context, best *find) (*find, error) {
	floor, mustViolate := best.ratio*(1-shrinkLoss), a.violates(best)
	var err error
	accepts := func(in problem.Instance) bool {
		if err != nil || a.late() {
			return false
		}
		var f *find
		if f, err = a.measure(ctx, in, floor); f == nil || f.ratio < floor || mustViolate && !a.violates(f) {
			return false
		}
		best = f
		return true
	}
	m := mutator{rand.New(rand.NewPCG(a.Seed, 0)), a.MaxJobs, a.MaxPeriod}
	for range 2 {
		for anyOf(withFewerJobs(best.Instance), accepts) {
		}
		anyOf(m.withSmallerNumbers(best.Instance), accepts)
	}
	// Longest first reads best, where the order makes no difference.
	floor = best.ratio
	sorted := problem.Instance{Period: best.Period, Jobs: slices.Sorted(slices.Values(best.Jobs))}
	slices.Reverse(sorted.Jobs)
	accepts(sorted)
	return best, err
}

func anyOf(candidates iter.Seq[problem.Instance], accepts func(problem.Instance) bool) bool {
	for candidate := range candidates {
		if accepts(candidate) {
			return true
		}
	}
	return false
}

// withFewerJobs drops a job, drops two, or joins two.
func withFewerJobs(in problem.Instance) iter.Seq[problem.Instance] {
	return func(yield func(problem.Instance) bool) {
		without := func(jobs []int64, j int) problem.Instance {
			return problem.Instance{Period: in.Period, Jobs: slices.Delete(slices.Clone(jobs), j, j+1)}
		}
		for j, size := range in.Jobs {
			rest := without(in.Jobs, j)
			if !yield(rest) {
				return
			}
			for other := range rest.Jobs {
				joined := without(in.Jobs, j)
				if joined.Jobs[other] += size; !yield(joined) || !yield(without(rest.Jobs, other)) {
					return
				}
			}
		}
	}
}

// withSmallerNumbers rounds the jobs to rising periods, in a few ways for each.
func (m mutator) withSmallerNumbers(in problem.Instance) iter.Seq[problem.Instance] {
	return func(yield func(problem.Instance) bool) {
		for period := int64(1); period < in.Period; period += 1 + period/256 {
			for attempt := range attemptsPerPeriod {
				small := problem.Instance{Period: period, Jobs: make([]int64, len(in.Jobs))}
				// The fractions are relative to a period up to a tick longer, as refine leaves them.
				scale, rounding := (float64(period)+float64(attempt%2))/float64(in.Period), m.Float64()
				for j, size := range in.Jobs {
					small.Jobs[j] = int64(float64(float64(size)*scale) + rounding)
				}
				if attempt >= attemptsPerPeriod/2 {
					m.shiftGroups(&small, 1)
				}
				if small.Period < in.Period && !yield(small) {
					return
				}
			}
		}
	}
}
