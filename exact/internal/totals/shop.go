// Package totals minimises the sum of the jobs' end times. An interval runs its jobs
// shortest first, so its cost depends only on them and on how many jobs follow it on its
// machine. A plan is then a path through the numbers of jobs that follow on each machine.
package totals

import (
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// A Kind is identical machines. Times are on the instance's clock.
type Kind struct {
	Machines        int
	Rate            int64 // time for a unit of size
	Capacity        int64 // of an interval, in units of size
	Earliest, Pause int64
	Unstopped       bool // it has no maintenance
}

// span returns by how much an interval with that load delays each job after it.
func (k *Kind) span(load int64) int64 {
	if k.Unstopped {
		return load * k.Rate
	}
	return max(load*k.Rate, k.Earliest) + k.Pause
}

// A Shop is the jobs and the machines.
type Shop struct {
	Items *pack.Items
	Kinds []Kind
}

// A Plan lists the machines kind by kind, then their intervals, then the kinds of their jobs, longest first.
type Plan [][][]int32

// own returns an interval's load, and the sum of its jobs' ends from its start in units of size.
func (s *Shop) own(kinds []int32) (load, ends int64) {
	for rank, kind := range kinds {
		load, ends = load+s.Items.Sizes[kind], ends+int64(rank+1)*s.Items.Sizes[kind]
	}
	return load, ends
}
