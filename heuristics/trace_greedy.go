package heuristics

import (
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/hint"
	"github.com/ratiolab/ratiolab/problem"
)

// traceGreedy is what package shop does with Soonest.
func traceGreedy(in *symbolic.Instance, items []item, open reach, hints hint.Listener) problem.Schedule {
	machines := make([]tracedMachine, in.Model.Machines())
	for m := range machines {
		machines[m].number = m
		machines[m].fillsGaps = open == anyInterval && !in.Model.Resumes()
	}

	schedule := make(problem.Schedule, len(machines))
	hasOutlook := greedyHasOutlook(in.Model)
	for placed, next := range items {
		if hasOutlook && placed > 0 {
			hints.Outlook(func() hint.Outlook { return greedyOutlook(in, machines, items[placed:]) })
		}

		chosen := -1
		var best tracedTrial
		for m := range machines {
			trial, fits := machines[m].try(in, next.size)
			if fits && (chosen < 0 || in.Less(trial.time, best.time)) {
				chosen = m
				best = trial
			}
		}
		if chosen < 0 {
			return make(problem.Schedule, len(machines)) // no valid instance answers like this
		}

		machines[chosen].put(in, next.size, best)
		if best.interval == len(schedule[chosen]) {
			schedule[chosen] = append(schedule[chosen], nil)
		}
		schedule[chosen][best.interval] = append(schedule[chosen][best.interval], next.jobs...)
	}
	return schedule
}

// greedyHasOutlook reports whether the value is the makespan, each machine can take each item, and no work is lost.
func greedyHasOutlook(model *problem.Model) bool {
	alike := !model.HasSpeeds() && (model.Maintained() == 0 || model.Maintained() == model.Machines())
	return alike && !model.Resumes() && model.Criterion() == problem.LatestFinish && !model.ClosesLastInterval()
}

// greedyOutlook is Graham's bound for list scheduling, from the machines as they are. An item delays its machine by at
// most its size, a wait and a maintenance. Greedy does no worse with it than on the machine that
// finishes first, and that is no later than the mean. The bounds that most often fail come first.
func greedyOutlook(in *symbolic.Instance, machines []tracedMachine, rest []item) hint.Outlook {
	var outlook hint.Outlook
	var sumOfFinishes symbolic.Time
	for _, machine := range machines {
		outlook.SoFar = append(outlook.SoFar, machine.tail.End())
		sumOfFinishes = sumOfFinishes.Plus(machine.tail.End())
	}

	available := in.Availability(0, 0)
	for _, next := range rest {
		delay := next.size.Plus(available.Earliest()).Plus(available.Pause())
		mean := sumOfFinishes.Times(problem.NewFraction(1, int64(len(machines))))
		outlook.Later = append(outlook.Later, mean.Plus(delay))
		sumOfFinishes = sumOfFinishes.Plus(delay)
	}
	slices.Reverse(outlook.Later)
	return outlook
}

type tracedMachine struct {
	number    int
	fillsGaps bool
	loads     []symbolic.Time // of the intervals before the last
	tail      symbolic.Tail
}

// A tracedTrial is a machine with one more item.
type tracedTrial struct {
	interval int // that the item is in
	tail     symbolic.Tail
	time     symbolic.Time // by which Greedy compares machines
}

// try reports false if the item is too long for the machine.
func (m *tracedMachine) try(in *symbolic.Instance, size symbolic.Time) (_ tracedTrial, fits bool) {
	duration := in.Duration(m.number, size)
	last := len(m.loads)
	available := in.Availability(m.number, last)
	if !available.Fits(duration) {
		return tracedTrial{}, false
	}

	if m.fillsGaps {
		for interval, load := range m.loads {
			if in.Availability(m.number, interval).Fits(load.Plus(duration)) {
				return m.tryInGap(in, interval, duration), true
			}
		}
	}

	tail, opened := available.Append(m.tail, duration)
	trial := tracedTrial{interval: last, tail: tail, time: tail.End()}
	if opened {
		trial.interval++
	}
	return trial, true
}

// tryInGap adds to an earlier interval. That delays the later ones by as much as it gets longer.
func (m *tracedMachine) tryInGap(in *symbolic.Instance, interval int, duration symbolic.Time) tracedTrial {
	available := in.Availability(m.number, interval)
	longer := m.loads[interval].Plus(duration)
	newSpan := available.Span(longer)
	oldSpan := available.Span(m.loads[interval])

	trial := tracedTrial{interval: interval, tail: m.tail}
	trial.tail.Start = m.tail.Start.Plus(newSpan).Minus(oldSpan)
	if in.Model.Calendar() == problem.Fixed { // the item's own end counts, and all intervals take equally long
		trial.time = oldSpan.Times(problem.Whole(int64(interval))).Plus(longer)
	} else {
		trial.time = trial.tail.End()
	}
	return trial
}

func (m *tracedMachine) put(in *symbolic.Instance, size symbolic.Time, trial tracedTrial) {
	switch last := len(m.loads); {
	case trial.interval < last:
		m.loads[trial.interval] = m.loads[trial.interval].Plus(in.Duration(m.number, size))
	case trial.interval > last:
		m.loads = append(m.loads, m.tail.Load)
	}
	m.tail = trial.tail
}
