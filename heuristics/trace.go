package heuristics

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Provable algorithm can also run on unknown times. A proof checks that both forms agree at a point of every case.
type Provable interface {
	Algorithm
	// Trace must depend on nothing but its comparisons. It is left by a panic where the prover stops following it.
	Trace(in *symbolic.Instance) (problem.Schedule, error)
}

// ErrNotProvable is for an algorithm, or a part of one, that has no symbolic form.
var ErrNotProvable = errors.New("has no symbolic form")

type trace func(*symbolic.Instance) (problem.Schedule, error)

func (f *function) Trace(in *symbolic.Instance) (problem.Schedule, error) {
	if f.trace == nil {
		return nil, fmt.Errorf("%s %w", f.name, ErrNotProvable)
	}
	return f.trace(in)
}

// A piece is a job or a batch.
type piece struct {
	size symbolic.Time
	jobs problem.Interval
}

func asGiven(in *symbolic.Instance) (pieces []piece) {
	for job, size := range in.Jobs {
		pieces = append(pieces, piece{size, problem.Interval{job}})
	}
	return pieces
}

func falling(in *symbolic.Instance) []piece {
	in.LongestFirst()
	return asGiven(in)
}

func rising(in *symbolic.Instance) []piece {
	pieces := falling(in)
	slices.Reverse(pieces)
	return pieces
}

func (p *piece) add(other piece) {
	p.size, p.jobs = p.size.Plus(other.size), append(p.jobs, other.jobs...)
}

// traceGreedy is what package shop does.
func traceGreedy(in *symbolic.Instance, pieces []piece, open reach) problem.Schedule {
	type trial struct {
		machine, interval int
		tail              symbolic.Tail
		time              symbolic.Time
	}
	schedule, tails, loads := make(problem.Schedule, in.Model.Machines()), make([]symbolic.Tail, in.Model.Machines()), make([][]symbolic.Time, in.Model.Machines())
	try := func(m int, duration symbolic.Time) trial {
		t := trial{machine: m, tail: tails[m]}
		for ; t.interval < len(loads[m]); t.interval++ {
			if load := loads[m][t.interval]; open == anyInterval && !in.Model.Resumes() && in.Fits(m, load.Plus(duration)) {
				t.tail.Start = t.tail.Start.Plus(in.Span(load.Plus(duration))).Minus(in.Span(load))
				if t.time = t.tail.End(); in.Model.Calendar() == problem.Fixed {
					t.time = in.Span(load).Times(problem.Whole(int64(t.interval))).Plus(load).Plus(duration)
				}
				return t
			}
		}
		var opened bool
		if t.tail, opened = in.Append(m, t.tail, duration); opened {
			t.interval++
		}
		t.time = t.tail.End()
		return t
	}
	for _, p := range pieces {
		best := trial{machine: -1}
		for m := range schedule {
			if duration := in.Duration(m, p.size); in.Fits(m, duration) {
				if t := try(m, duration); best.machine < 0 || in.Less(t.time, best.time) {
					best = t
				}
			}
		}
		m := best.machine
		if m < 0 {
			return make(problem.Schedule, len(schedule)) // no valid instance answers like this
		}
		if best.interval < len(loads[m]) {
			loads[m][best.interval] = loads[m][best.interval].Plus(in.Duration(m, p.size))
		} else if best.interval > len(loads[m]) {
			loads[m] = append(loads[m], tails[m].Load)
		}
		if best.interval == len(schedule[m]) {
			schedule[m] = append(schedule[m], nil)
		}
		schedule[m][best.interval], tails[m] = append(schedule[m][best.interval], p.jobs...), best.tail
	}
	return schedule
}

// traceBatches puts each piece into the first batch with room, or into the fullest.
func traceBatches(in *symbolic.Instance, pieces []piece, bestFit bool) (batches []piece) {
	for _, p := range pieces {
		chosen := -1
		for b := 0; b < len(batches) && (bestFit || chosen < 0); b++ {
			if in.AtMost(batches[b].size.Plus(p.size), in.Period) && (chosen < 0 || in.Less(batches[chosen].size, batches[b].size)) {
				chosen = b
			}
		}
		if chosen < 0 {
			chosen, batches = len(batches), append(batches, piece{})
		}
		batches[chosen].add(p)
	}
	return batches
}

func heaviestFirst(in *symbolic.Instance, pieces []piece) []piece {
	for next := range pieces {
		for i := next; i > 0 && in.Less(pieces[i-1].size, pieces[i].size); i-- {
			pieces[i-1], pieces[i] = pieces[i], pieces[i-1]
		}
	}
	return pieces
}

func traceFFDGreedy(in *symbolic.Instance) (problem.Schedule, error) {
	return traceGreedy(in, heaviestFirst(in, traceBatches(in, falling(in), false)), anyInterval), nil
}

func traceBFDLPT(in *symbolic.Instance) (problem.Schedule, error) {
	schedule, free := make(problem.Schedule, in.Model.Machines()), make([]symbolic.Time, in.Model.Machines())
	for _, batch := range heaviestFirst(in, traceBatches(in, falling(in), true)) {
		first := 0
		for m := range free {
			if in.Less(free[m], free[first]) {
				first = m
			}
		}
		schedule[first], free[first] = append(schedule[first], batch.jobs), free[first].Plus(in.Span(batch.size))
	}
	return schedule, nil
}

func sizeOf(in *symbolic.Instance, jobs problem.Interval) (size symbolic.Time) {
	for _, job := range jobs {
		size = size.Plus(in.Jobs[job])
	}
	return size
}

func traceMLPT(in *symbolic.Instance) (problem.Schedule, error) {
	intervals, lightest := traceGreedy(in, falling(in), anyInterval)[0], 0
	if len(intervals) == 0 {
		return nil, symbolic.ErrInfeasible
	}
	for i := range intervals {
		if in.AtMost(sizeOf(in, intervals[i]), sizeOf(in, intervals[lightest])) {
			lightest = i
		}
	}
	return movedLast(intervals, lightest), nil
}

func traceH(epsilon problem.Fraction) trace {
	return func(in *symbolic.Instance) (problem.Schedule, error) {
		jobs := falling(in)
		var all piece
		for _, job := range jobs {
			all.add(job)
		}
		if in.Less(in.Period.Plus(in.Period), all.size) {
			return traceGreedy(in, heaviestFirst(in, traceBatches(in, jobs, false)), anyInterval), nil
		}
		if epsilon.Sign() > 0 {
			return nil, fmt.Errorf("the split of H for ε > 0 %w; use ε = 0 or the long regime", ErrNotProvable)
		}
		// Every best split has the same cost.
		heavier, mask := all.size, 1<<len(jobs)-1
		for other := 1; other < 1<<len(jobs)-1; other++ {
			var size symbolic.Time
			for job := range jobs {
				size = size.Plus(jobs[job].size.Times(problem.Whole(int64(other >> job & 1))))
			}
			if in.Less(size, heavier) && in.AtMost(all.size.Minus(size), size) {
				heavier, mask = size, other
			}
		}
		schedule := problem.Schedule{nil, {slices.DeleteFunc(all.jobs, func(job int) bool { return mask>>job&1 == 1 })}}
		for _, batch := range traceBatches(in, slices.DeleteFunc(jobs, func(p piece) bool { return mask>>p.jobs[0]&1 == 0 }), false) {
			schedule[0] = append(schedule[0], batch.jobs)
		}
		return schedule, nil
	}
}
