package problem

import (
	"fmt"
	"slices"
)

// A Schedule lists the intervals of each machine in the order in which they run.
type Schedule [][]Interval

// An Interval lists the jobs, by position from 0, between two maintenances.
type Interval []int

// Assemble builds a Schedule from the interval of each job and the machine of
// each interval. Intervals run in the order of their numbers; empty ones are left out.
func Assemble(intervalOf []int32, machineOf []uint8) Schedule {
	jobs, next := make([]int, len(intervalOf)), make([]int32, len(machineOf))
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
// exceeds the period, and returns the makespan in ticks. An empty interval is
// allowed and costs its maintenance like any other.
func Verify(in Instance, s Schedule) (Fraction, error) {
	if err := in.Validate(); err != nil {
		return Fraction{}, err
	}
	if len(s) != Machines {
		return Fraction{}, fmt.Errorf("the schedule has %d machines, not %d", len(s), Machines)
	}
	var makespan Fraction
	placed := make([]bool, len(in.Jobs))
	for m, intervals := range s {
		if len(intervals) > len(in.Jobs)+Machines {
			return Fraction{}, fmt.Errorf("machine %d has %d intervals for %d jobs", m+1, len(intervals), len(in.Jobs))
		}
		var work int64
		for i, interval := range intervals {
			load, err := place(in, interval, placed)
			if err != nil {
				return Fraction{}, fmt.Errorf("machine %d, interval %d: %w", m+1, i+1, err)
			}
			work += load
		}
		if finish := in.Finish(work, len(intervals)); finish.Cmp(makespan) > 0 {
			makespan = finish
		}
	}
	if missing := slices.Index(placed, false); missing >= 0 {
		return Fraction{}, fmt.Errorf("the job at position %d is not scheduled", missing)
	}
	return makespan, nil
}

// place marks the interval's jobs as placed and returns their load.
func place(in Instance, interval Interval, placed []bool) (int64, error) {
	var load int64
	for _, job := range interval {
		if job < 0 || job >= len(placed) {
			return 0, fmt.Errorf("there is no job at position %d; positions run from 0 to %d", job, len(placed)-1)
		}
		if placed[job] {
			return 0, fmt.Errorf("the job at position %d is scheduled twice", job)
		}
		placed[job] = true
		load += in.Jobs[job]
	}
	if load > in.Period {
		return 0, fmt.Errorf("the load %v exceeds the period %v", in.InUnits(Whole(load)), in.InUnits(Whole(in.Period)))
	}
	return load, nil
}
