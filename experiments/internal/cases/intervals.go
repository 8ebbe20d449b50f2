package cases

import (
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// This file branches on the optimal schedule once its shape is known. It fills one whole interval after another,
// as bin completion does (Korf 2002). Unlike placing job after job, that shows at once which room is wasted.
//
// The invariant: the next interval to be filled is the one that has the first job which is left.

// A filling is a walk through the schedules of one shape. Its intervals that are still to be filled are empty.
type filling struct {
	scheduleTree
}

func (t scheduleTree) fill(s shape) {
	t.schedule = make(problem.Schedule, len(s))
	for machine, count := range s {
		if count > 0 { // certificates have null for a machine that is not used
			t.schedule[machine] = make([]problem.Interval, count)
		}
	}
	f := filling{t}
	f.startInterval(s.intervals(), 0)
}

// A slot is an interval of the schedule.
type slot struct{ machine, interval int }

// startInterval tries each of so many empty intervals for the first job that is not placed.
func (f *filling) startInterval(empty int, placed jobSet) {
	for machine, intervals := range f.schedule {
		for interval := range intervals {
			s := slot{machine: machine, interval: interval}
			if len(intervals[interval]) == 0 && !f.hasEarlierEqual(s) {
				f.add(s, placed.firstMissing(), empty-1, placed)
			}
		}
	}
}

// hasEarlierEqual reports whether an empty interval can trade all its jobs with an earlier one, at no cost.
func (f *filling) hasEarlierEqual(s slot) bool {
	intervals := f.schedule[s.machine]
	if s.machine > 0 && isUnfilled(intervals) {
		previous := f.schedule[s.machine-1]
		if len(previous) == len(intervals) && isUnfilled(previous) {
			return true
		}
	}
	if f.lastIntervalDiffers() && s.interval == len(intervals)-1 {
		return false
	}
	return slices.ContainsFunc(intervals[:s.interval], isEmpty)
}

func isEmpty(jobs problem.Interval) bool { return len(jobs) == 0 }

func isUnfilled(intervals []problem.Interval) bool {
	return !slices.ContainsFunc(intervals, func(jobs problem.Interval) bool { return !isEmpty(jobs) })
}

// add puts a job into the interval that is being filled, after which so many others are still empty.
// Then either that interval is complete, or it has a next job, which comes later in the order.
func (f *filling) add(s slot, job, empty int, placed jobSet) {
	interval := &f.schedule[s.machine][s.interval]
	before := *interval
	defer func() { *interval = before }()

	placed = placed.with(job)
	*interval = append(slices.Clip(before), job)
	left := placed.missing(f.Jobs)
	if empty == 0 { // the last interval takes all that is left
		*interval = append(*interval, left...)
		within(f.refuter, f.afterAdding(s), f.finish)
		return
	}
	if len(left) < empty {
		return
	}

	within(f.refuter, f.afterAdding(s), func() {
		within(f.refuter, f.afterCompleting(left, empty), func() { f.startInterval(empty, placed) })
		for _, next := range left {
			if next > job {
				f.add(s, next, empty, placed)
			}
		}
	})
}

func (f *filling) afterAdding(s slot) []Inequality {
	load := f.load(s.machine, f.schedule[s.machine][s.interval])
	inequalities := []Inequality{f.atMost(load, f.in.Period), f.finishBound(s.machine, byLoad)}
	if f.mayWait() {
		inequalities = append(inequalities, f.finishBound(s.machine, byEarliest))
	}
	return inequalities
}

// afterCompleting says that the jobs which are left fit the empty intervals, and that their machines do them in time.
func (f *filling) afterCompleting(left []int, empty int) []Inequality {
	times := make([]symbolic.Time, len(left))
	for i, job := range left {
		times[i] = f.in.Jobs[job]
	}

	busy := sum(times)
	machines := 0
	for machine, intervals := range f.schedule {
		if slices.ContainsFunc(intervals, isEmpty) {
			busy = busy.Plus(f.leastFinish(machine, byLoad))
			machines++
		}
	}
	return append(f.fitInto(empty, times, f.in.Period, f.sorted), f.atMostOptimum(share(busy, machines)))
}
