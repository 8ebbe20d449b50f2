package lower

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/problem"
)

// A Fleet is an instance's machines, with identical ones counted together.
type Fleet struct {
	Clock problem.Clock
	Kinds []Kind
}

// A Kind is identical machines.
type Kind struct{ Machines []int }

// NewFleet groups the machines of a valid instance.
func NewFleet(in problem.Instance) Fleet {
	f, seen := Fleet{Clock: in.Clock()}, map[[2]int64]int{}
	for m := range in.Model.Machines() {
		traits := [2]int64{f.Clock.Rate(m), f.Clock.Capacity(m)}
		if _, known := seen[traits]; !known {
			seen[traits], f.Kinds = len(f.Kinds), append(f.Kinds, Kind{})
		}
		f.Kinds[seen[traits]].Machines = append(f.Kinds[seen[traits]].Machines, m)
	}
	return f
}

// Least returns the least time from low to high at which a test holds that holds ever after, or high.
func Least(low, high int64, holds func(int64) bool) int64 {
	for low < high {
		if middle := low + (high-low)/2; holds(middle) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return high
}

// Soonest returns when the machines could first have done that much work if it were a
// fluid, given a time from low to high.
func (f Fleet) Soonest(work, low, high int64) int64 {
	return Least(low, high, func(time int64) bool {
		left := work
		for _, kind := range f.Kinds {
			m := kind.Machines[0]
			if left -= pack.Times(f.Clock.BusyBy(m, time)/f.Clock.Rate(m), int64(len(kind.Machines))); left <= 0 {
				return true
			}
		}
		return false
	})
}

// Cost returns a lower bound on the objective, under any model, for jobs that are sorted
// longest first and have a schedule that costs upper.
func Cost(in problem.Instance, sorted []int64, upper int64, meter *pack.Meter) int64 {
	f := NewFleet(in)
	if in.Model.Objective() == problem.TotalCompletion {
		return f.totalCompletion(sorted, upper, meter)
	}
	// Some machine takes the longest job, and two of the m + 1 longest.
	crowded := sorted[0]
	if m := in.Model.Machines(); len(sorted) > m {
		crowded = max(crowded, sorted[m-1]+sorted[m])
	}
	alone := Least(0, upper, func(time int64) bool {
		return slices.ContainsFunc(f.Kinds, func(k Kind) bool { return f.Clock.BusyBy(k.Machines[0], time) >= crowded*f.Clock.Rate(k.Machines[0]) })
	})
	return f.Soonest(in.TotalWork(), alone, upper)
}

// totalCompletion takes the larger of two bounds. When k jobs have ended, at least the
// k shortest are done. And maintenance aside, a job that is r-th from the end of its
// machine delays r jobs, and only m jobs can be r-th from the end.
func (f Fleet) totalCompletion(sorted []int64, upper int64, meter *pack.Meter) int64 {
	machines, rate := 0, int64(math.MaxInt64)
	for _, kind := range f.Kinds {
		machines, rate = machines+len(kind.Machines), min(rate, f.Clock.Rate(kind.Machines[0]))
	}
	var ranked, work, end, ends int64
	for i, size := range sorted {
		ranked += int64(i/machines+1) * size * rate
	}
	for _, size := range slices.Backward(sorted) {
		// Once the meter stops, the last end found bounds all later ones.
		if work += size; meter.Spend(200 * len(f.Kinds)) {
			end = f.Soonest(work, end, upper)
		}
		ends += max(end, size*rate)
	}
	return max(ranked, ends)
}
