// Package split divides jobs between two machines without maintenance: P2||Cmax.
package split

import (
	"context"
	"math/bits"

	"github.com/ratiolab/ratiolab/problem"
)

// Halve marks the jobs of the lighter machine. The heavier machine's load is
// within a factor 1 + epsilon of the least possible, for 0 ≤ epsilon < 1.
//
// It is a thinned subset-sum table, after Sahni (1976), with one departure.
// The table drops a sum only between two others at most εP/2 apart, so errors
// do not add up from job to job: the result is the best sum or within εP/2 of
// P/2. The table holds at most 2/ε + 2 sums and the time is O(n + 1/ε²).
func Halve(ctx context.Context, jobs []int64, epsilon problem.Fraction) ([]bool, error) {
	var total int64
	for _, time := range jobs {
		total += time
	}
	if tolerance := Tolerance(total, epsilon); tolerance > 0 {
		return approximate(ctx, jobs, total/2, tolerance)
	}
	return best(ctx, jobs, total/2)
}

// Tolerance returns ⌊εP/2⌋. Where it is 0, Halve finds the best split.
func Tolerance(total int64, epsilon problem.Fraction) int64 {
	high, low := bits.Mul64(uint64(total), uint64(epsilon.Num()))
	share, _ := bits.Div64(high, low, uint64(epsilon.Den()))
	return int64(share / 2)
}

func approximate(ctx context.Context, jobs []int64, limit, tolerance int64) ([]bool, error) {
	bundleOf, bundles := bundle(jobs, tolerance)
	t, err := build(ctx, bundles, limit, tolerance)
	if err != nil {
		return nil, err
	}
	chosenBundles := make([]bool, len(bundles))
	t.mark(t.sums[len(t.sums)-1], chosenBundles)
	chosen := make([]bool, len(jobs))
	for job := range chosen {
		chosen[job] = chosenBundles[bundleOf[job]]
	}
	return chosen, nil
}

// bundle joins tiny jobs into items of at most the tolerance, leaving O(1/ε)
// items. Nothing is lost: such items fill any gap to within the tolerance.
func bundle(jobs []int64, tolerance int64) (bundleOf []int, bundles []int64) {
	bundleOf = make([]int, len(jobs))
	open := -1
	for job, time := range jobs {
		if open >= 0 && bundles[open]+time <= tolerance {
			bundles[open] += time
			bundleOf[job] = open
			continue
		}
		if bundleOf[job] = len(bundles); time <= tolerance {
			open = len(bundles)
		}
		bundles = append(bundles, time)
	}
	return bundleOf, bundles
}

// best finds the largest sum up to limit by meeting in the middle (Horowitz
// and Sahni, 1974). Each table holds at most min(2^(n/2), limit) sums.
func best(ctx context.Context, jobs []int64, limit int64) ([]bool, error) {
	middle := len(jobs) / 2
	left, err := build(ctx, jobs[:middle], limit, 0)
	if err != nil {
		return nil, err
	}
	right, err := build(ctx, jobs[middle:], limit, 0)
	if err != nil {
		return nil, err
	}
	bestLeft, bestRight := left.sums[0], right.sums[0]
	r := len(right.sums) - 1
	for _, l := range left.sums {
		for l.value+right.sums[r].value > limit {
			r--
		}
		if l.value+right.sums[r].value > bestLeft.value+bestRight.value {
			bestLeft, bestRight = l, right.sums[r]
		}
	}
	chosen := make([]bool, len(jobs))
	left.mark(bestLeft, chosen[:middle])
	right.mark(bestRight, chosen[middle:])
	return chosen, nil
}
