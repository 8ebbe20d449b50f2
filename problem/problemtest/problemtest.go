// Package problemtest supports tests of scheduling code: seeded random
// instances, and optima by a method too plain to share a fault with the solver.
package problemtest

import (
	"math/bits"
	"math/rand/v2"

	"github.com/ratiolab/ratiolab/problem"
)

// Random returns a valid instance of 1 to maxJobs jobs. It mixes tiny and huge
// periods, narrow and wide job ranges, and whole and fractional maintenance.
func Random(r *rand.Rand, maxJobs int) problem.Instance {
	periods := []int64{6, 12, 30, 100, 1000, 100_000, 1_000_000_000}
	period := periods[r.IntN(len(periods))] + r.Int64N(3)
	ranges := [][2]int64{{0, 60}, {0, 60}, {0, 30}, {0, 15}, {12, 30}, {15, 25}, {15, 45}, {20, 40}, {25, 60}}
	sixtieths := ranges[r.IntN(len(ranges))]
	low, high := max(period*sixtieths[0]/60, 1), max(period*sixtieths[1]/60, 1)
	jobs := make([]int64, 1+max(r.IntN(maxJobs), r.IntN(maxJobs)))
	for j := range jobs {
		if jobs[j] = low + r.Int64N(high-low+1); j > 0 && r.IntN(6) == 0 {
			jobs[j] = jobs[r.IntN(j)]
		}
	}
	hundredths := []int64{0, 1, 5, 10, 25, 38, 50, 100, 200, 2000}[r.IntN(10)]
	return problem.Instance{Period: period, Maintenance: problem.NewFraction(period*hundredths, 100), Jobs: jobs}
}

// Optimum returns C* in ticks by trying every split of the jobs between the
// machines. Time and memory grow as 2^n.
func Optimum(in problem.Instance) problem.Fraction {
	intervals, work := subsetTable(in)
	all := len(work) - 1
	best := in.Finish(work[all], intervals[all])
	for set := range work {
		finish := in.Finish(work[set], intervals[set])
		if finish.Cmp(best) < 0 && in.Finish(work[all^set], intervals[all^set]).Cmp(finish) <= 0 {
			best = finish
		}
	}
	return best
}

// FewestIntervals returns the fewest intervals that hold all jobs. Time and
// memory grow as 2^n.
func FewestIntervals(in problem.Instance) int {
	intervals, _ := subsetTable(in)
	return intervals[len(intervals)-1]
}

// subsetTable gives the fewest intervals and the work of each subset of jobs,
// by next fit over every order.
func subsetTable(in problem.Instance) (intervals []int, work []int64) {
	size := 1 << len(in.Jobs)
	intervals, work = make([]int, size), make([]int64, size)
	lastLoad := make([]int64, size)
	lastLoad[0] = in.Period
	for set := 1; set < size; set++ {
		intervals[set] = len(in.Jobs) + 1
		for left := set; left != 0; left &= left - 1 {
			job := bits.TrailingZeros(uint(left))
			before := set &^ (1 << job)
			work[set] = work[before] + in.Jobs[job]
			count, load := intervals[before], lastLoad[before]+in.Jobs[job]
			if load > in.Period {
				count, load = count+1, in.Jobs[job]
			}
			if count < intervals[set] || count == intervals[set] && load < lastLoad[set] {
				intervals[set], lastLoad[set] = count, load
			}
		}
	}
	return intervals, work
}
