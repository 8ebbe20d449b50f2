package gen

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// cutUp splits total ≥ n into n positive parts at random points.
func cutUp(random *rand.Rand, total int64, n int) []int64 {
	parts := make([]int64, n)
	for i := range n - 1 {
		parts[i] = random.Int64N(total - int64(n) + 1)
	}
	parts[n-1] = total - int64(n)
	slices.Sort(parts)
	for i := n - 1; i > 0; i-- {
		parts[i] += 1 - parts[i-1]
	}
	parts[0]++
	return parts
}

// cutUpTo is cutUp with no part above most, for total ≤ n·most. What a part has
// too much goes to the others, in random order.
func cutUpTo(random *rand.Rand, total int64, n int, most int64) []int64 {
	parts := cutUp(random, total, n)
	var excess int64
	for i, part := range parts {
		excess += max(part-most, 0)
		parts[i] = min(part, most)
	}
	for _, i := range random.Perm(n) {
		moved := min(excess, most-parts[i])
		parts[i], excess = parts[i]+moved, excess-moved
	}
	return parts
}

func chosenLoad(random *rand.Rand, spec Spec) ([]int64, error) {
	load := spec.Values["load"]
	if load.Sign() <= 0 || load.Cmp(problem.Whole(int64(spec.N))) > 0 {
		return nil, fmt.Errorf("load = %v must be above 0 and at most n = %d", load, spec.N)
	}
	if load.Float()*float64(spec.Period) > 1<<60 {
		return nil, fmt.Errorf("load = %v times the period is %w", load, problem.ErrOverflow)
	}
	total, _ := spec.ticks(load)
	if total < int64(spec.N) {
		return nil, fmt.Errorf("load = %v of the period %d is too little for n = %d whole times", load, spec.Period, spec.N)
	}
	return cutUpTo(random, total, spec.N, spec.Period), nil
}

func planted(random *rand.Rand, spec Spec) ([]int64, error) {
	each := spec.Values["per_interval"]
	if each.Cmp(problem.Whole(1)) < 0 {
		return nil, fmt.Errorf("per_interval = %v must be at least 1", each)
	}
	return fullIntervals(random, spec, 2*max(int(float64(spec.N)/each.Float()/2), 1))
}

func evenPartition(random *rand.Rand, spec Spec) ([]int64, error) {
	return fullIntervals(random, spec, 2)
}

// fullIntervals cuts that many periods into the jobs, and shuffles them.
func fullIntervals(random *rand.Rand, spec Spec, intervals int) ([]int64, error) {
	if spec.N < intervals || int64((spec.N+intervals-1)/intervals) > spec.Period {
		return nil, fmt.Errorf("n = %d whole times cannot fill %d periods of %d", spec.N, intervals, spec.Period)
	}
	jobs := make([]int64, 0, spec.N)
	for i := range intervals {
		jobs = append(jobs, cutUp(random, spec.Period, (spec.N+i)/intervals)...)
	}
	random.Shuffle(len(jobs), func(i, j int) { jobs[i], jobs[j] = jobs[j], jobs[i] })
	return jobs, nil
}

// oddPartition makes all jobs but one multiples of a number m that does not
// divide T. Every subset then sums to 0 or 2T modulo m, and so never to T.
func oddPartition(random *rand.Rand, spec Spec) ([]int64, error) {
	m := int64(2)
	for spec.Period%m == 0 {
		m++
	}
	total, most := 2*spec.Period/m, spec.Period/m-1
	if n := int64(spec.N); n > total || most < 1 || n < (total+most-1)/most {
		return nil, fmt.Errorf("n = %d jobs with no even split do not suit the period %d; use n ≥ 3 and a period well above n", spec.N, spec.Period)
	}
	jobs := cutUpTo(random, total, spec.N, most)
	for j := range jobs {
		jobs[j] *= m
	}
	jobs[random.IntN(len(jobs))] += 2 * spec.Period % m
	return jobs, nil
}
