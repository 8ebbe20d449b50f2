package problem

import (
	"fmt"
	"slices"
)

// A Schedule lists the intervals of each machine in the order in which they run.
type Schedule [][]Interval

// An Interval lists the jobs, by position from 0, between two maintenances, in the
// order in which they run. An interrupted job is first in the interval in which it ends.
type Interval []int

// Assemble builds a Schedule of two machines from the interval of each job and the machine of
// each interval. Intervals run in the order of their numbers; empty ones are left out.
func Assemble(intervalOf []int32, machineOf []uint8) Schedule {
	var few [64]int32 // spares small schedules an allocation
	jobs, next := make([]int, len(intervalOf)), append(few[:0], make([]int32, len(machineOf))...)
	for _, interval := range intervalOf {
		next[interval]++
	}
	schedule := make(Schedule, Machines)
	intervals := make([]Interval, 0, len(machineOf))
	var start int32
	for machine := range schedule {
		first := len(intervals)
		for interval, owner := range machineOf {
			if size := next[interval]; int(owner) == machine && size > 0 {
				intervals = append(intervals, jobs[start:start+size:start+size])
				next[interval] = start
				start += size
			}
		}
		schedule[machine] = slices.Clip(intervals[first:])
	}
	for job, interval := range intervalOf {
		jobs[next[interval]] = job
		next[interval]++
	}
	return schedule
}

// Verify checks that s runs each job of in exactly once and that no interval
// exceeds the period, and returns the value of the model's objective in ticks: the
// makespan, unless the model has another. An empty interval is allowed and costs
// its maintenance like any other.
func Verify(in Instance, s Schedule) (Fraction, error) {
	cost, err := Measure(in, s)
	return cost.Value, err
}

// A Cost is in ticks.
type Cost struct{ Value, Makespan Fraction }

// Measure is Verify with the makespan beside the objective.
func Measure(in Instance, s Schedule) (Cost, error) {
	if err := in.Validate(); err != nil {
		return Cost{}, err
	}
	if len(s) != in.Model.Machines() {
		return Cost{}, fmt.Errorf("the schedule has %d machines, not %d", len(s), in.Model.Machines())
	}
	if err := checkJobs(len(in.Jobs), s); err != nil {
		return Cost{}, err
	}
	var makespan, finish, total int64
	clock := in.Clock()
	for m, intervals := range s {
		var tail Tail
		rate, capacity := clock.Rate(m), clock.Capacity(m)
		for i, interval := range intervals {
			tail = clock.open(in, m, tail, i, interval)
			for _, job := range interval {
				tail.Load += in.Jobs[job] * rate
				total += tail.End()
			}
			// An interrupted job must fit an interval as a whole, too.
			load := tail.Load
			if len(interval) > 0 {
				load = max(load, in.Jobs[interval[0]]*rate)
			}
			if load > capacity {
				return Cost{}, fmt.Errorf("machine %d, interval %d: the load %v exceeds the period %v", m+1, i+1, in.InUnits(clock.Ticks(load)), in.InUnits(Whole(in.Period)))
			}
		}
		makespan, finish = max(makespan, tail.End()), max(finish, clock.Finish(m, tail))
	}
	cost := Cost{Makespan: clock.Ticks(makespan)}
	switch in.Model.Objective() {
	case Makespan:
		cost.Value = cost.Makespan
	case LastMaintenance:
		cost.Value = clock.Ticks(finish)
	default:
		cost.Value = clock.Ticks(total)
	}
	return cost, nil
}

// open returns a machine's interval before its jobs are added. Its load is
// negative by what was saved of an interrupted job.
func (c Clock) open(in Instance, machine int, t Tail, number int, interval Interval) Tail {
	switch {
	case number == 0 || machine >= c.model.Maintained():
		return t
	case len(interval) == 0 || !c.model.Resumes():
		return Tail{Start: t.Start + c.Span(t.Load)}
	}
	first := in.Jobs[interval[0]] * c.Rate(machine)
	t = c.Next(t, first)
	t.Load -= first
	return t
}

func checkJobs(jobs int, s Schedule) error {
	placed := make([]bool, jobs)
	for m, intervals := range s {
		if len(intervals) > jobs+Machines {
			return fmt.Errorf("machine %d has %d intervals for %d jobs", m+1, len(intervals), jobs)
		}
		for i, interval := range intervals {
			for _, job := range interval {
				if job < 0 || job >= jobs {
					return fmt.Errorf("machine %d, interval %d: there is no job at position %d; positions run from 0 to %d", m+1, i+1, job, jobs-1)
				}
				if placed[job] {
					return fmt.Errorf("machine %d, interval %d: the job at position %d is scheduled twice", m+1, i+1, job)
				}
				placed[job] = true
			}
		}
	}
	if missing := slices.Index(placed, false); missing >= 0 {
		return fmt.Errorf("the job at position %d is not scheduled", missing)
	}
	return nil
}
