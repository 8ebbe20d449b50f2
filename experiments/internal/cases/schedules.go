package cases

import (
	"errors"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// This file branches on the optimal schedule, under any model. The jobs are placed one after another, each in
// every place that could matter. The invariant: for every instance, some optimal schedule is
// reached, and each partial schedule on the way is that one with the later jobs taken out.
// Each place that is passed over has its reason below. bounds.go says what a partial schedule implies.

// A scheduleTree is a walk through the candidates for the optimal schedule.
type scheduleTree struct {
	partial
	refuter Refuter
	visit   func(problem.Schedule)
}

// place tries each place for a job, when all before it are placed.
func (t *scheduleTree) place(job int) {
	if job == t.Jobs {
		t.finish()
		return
	}
	for machine := range t.schedule {
		if !t.hasEarlierTwin(machine) {
			t.placeInOldIntervals(job, machine)
			t.placeInNewInterval(job, machine)
		}
	}
}

// hasEarlierTwin reports whether a machine is unused and like an earlier unused one.
// The two can then trade all their jobs, so the earlier one stands for both.
func (t *scheduleTree) hasEarlierTwin(machine int) bool {
	if len(t.schedule[machine]) > 0 {
		return false
	}
	for earlier := range machine {
		if len(t.schedule[earlier]) == 0 &&
			t.Model.Speed(earlier) == t.Model.Speed(machine) &&
			t.Model.IsMaintained(earlier) == t.Model.IsMaintained(machine) {
			return true
		}
	}
	return false
}

func (t *scheduleTree) placeInOldIntervals(job, machine int) {
	intervals := t.schedule[machine]
	for interval, jobs := range intervals {
		for position := range len(jobs) + 1 {
			if position > 0 && t.frontOfIntervalSuffices(machine) {
				break
			}
			changed := slices.Clone(intervals)
			changed[interval] = slices.Insert(slices.Clone(jobs), position, job)
			t.try(job, machine, interval, changed)
		}
	}
}

// frontOfIntervalSuffices reports whether some optimal schedule runs each interval's jobs by falling number.
func (t *scheduleTree) frontOfIntervalSuffices(machine int) bool {
	if t.Model.Resumes() && t.Model.IsMaintained(machine) {
		return false // the order decides which jobs are interrupted
	}
	switch t.Model.Criterion() {
	case problem.LatestFinish:
		return true // only an interval's load counts
	case problem.SumOfEnds:
		return t.sorted // shortest first is best, and then the newest job is the shortest
	}
	return false
}

func (t *scheduleTree) placeInNewInterval(job, machine int) {
	intervals := t.schedule[machine]
	if len(intervals) > 0 && !t.choosesIntervals(machine) {
		return
	}
	for position := range len(intervals) + 1 {
		if position == 0 || t.positionOfIntervalMatters(position, len(intervals)) {
			changed := slices.Insert(slices.Clone(intervals), position, problem.Interval{job})
			t.try(job, machine, position, changed)
		}
	}
}

// positionOfIntervalMatters reports whether a new interval must be tried at a position among so many, besides first.
func (t *scheduleTree) positionOfIntervalMatters(position, intervals int) bool {
	if t.Model.Criterion() != problem.LatestFinish {
		return true
	}
	// An interval ends up last if it is put last, and all later ones first.
	return t.lastIntervalDiffers() && position == intervals
}

// try enters the case in which a machine has changed by getting a job in an interval.
func (t *scheduleTree) try(job, machine, interval int, changed []problem.Interval) {
	before := t.schedule[machine]
	t.schedule[machine] = changed
	within(t.refuter, t.afterPlacing(job, machine, interval), func() { t.place(job + 1) })
	t.schedule[machine] = before
}

// finish splits the case of a whole schedule by the comparisons that its cost depends on, such
// as whether a load is below γT. In each part the costs are exact, and at most the optimum.
func (t *scheduleTree) finish() {
	whole := func(in *symbolic.Instance) (problem.Schedule, error) { return t.withInterruptions(in), nil }
	t.newDecisionTree(t.refuter, nil).walk(whole, func(cell Cell) {
		if errors.Is(cell.Err, symbolic.ErrInfeasible) {
			return // so the optimum is another schedule
		}
		within(t.refuter, t.AtMostOptimum(cell.Costs), func() { t.visit(cell.Schedule) })
	})
}

// withInterruptions returns the schedule with each job in the interval in which it ends.
// Where jobs resume, waiting never helps, so each machine runs its sequence without a gap.
func (t *scheduleTree) withInterruptions(in *symbolic.Instance) problem.Schedule {
	whole := make(problem.Schedule, len(t.schedule))
	for machine, intervals := range t.schedule {
		whole[machine] = slices.Clone(intervals)
		if t.Model.Resumes() && len(intervals) > 0 {
			whole[machine] = cutIntoIntervals(in, machine, intervals[0])
		}
	}
	return whole
}

func cutIntoIntervals(in *symbolic.Instance, machine int, sequence []int) []problem.Interval {
	intervals := []problem.Interval{nil}
	last := 0
	var tail symbolic.Tail
	for _, job := range sequence {
		var opened bool
		tail, opened = in.Availability(machine, last).Append(tail, in.Duration(machine, in.Jobs[job]))
		if opened {
			intervals = append(intervals, nil)
			last++
		}
		intervals[last] = append(intervals[last], job)
	}
	return intervals
}
