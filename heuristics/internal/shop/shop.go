// Package shop builds a schedule piece by piece, under any model. A piece is a job
// or a batch. On a machine it goes to the first interval with room, or else a new one.
package shop

import (
	"math/bits"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/internal/firstfit"
	"github.com/ratiolab/ratiolab/problem"
)

// A Shop is the machines with what they have been given so far.
type Shop struct {
	clock     problem.Clock
	model     *problem.Model
	fillsGaps bool
	machines  []machine
	outlooks  []outlook // a heap-ordered tree over the machines
}

type machine struct {
	intervals []problem.Interval
	tail      problem.Tail
	// For the intervals before the last:
	gaps  firstfit.Tree
	loads []int64
}

// New returns an empty Shop. Unless it fills gaps, only a machine's last interval takes pieces.
func New(in problem.Instance, fillsGaps bool) *Shop {
	s := &Shop{clock: in.Clock(), model: in.Model, fillsGaps: fillsGaps && !in.Model.Resumes(), machines: make([]machine, in.Model.Machines())}
	s.outlooks = slices.Repeat([]outlook{noMachine}, 2<<bits.Len(uint(len(s.machines)-1)))
	for m := range s.machines {
		s.update(m)
	}
	return s
}

// A trial is a machine with one more piece.
type trial struct {
	interval int
	tail     problem.Tail
	pieceEnd int64 // right only where intervals have fixed starts
}

func (s *Shop) try(m int, size int64) (t trial, fits bool) {
	machine, duration := &s.machines[m], size*s.clock.Rate(m)
	if gap := machine.gaps.First(duration); gap >= 0 {
		load := machine.loads[gap]
		t = trial{gap, machine.tail, int64(gap)*s.clock.Span(load) + load + duration}
		t.tail.Start += s.clock.Span(load+duration) - s.clock.Span(load)
		return t, true
	}
	var opened bool
	if t.tail, opened = s.clock.Append(m, machine.tail, duration); opened {
		t.interval++
	}
	t.interval, t.pieceEnd = t.interval+max(len(machine.intervals)-1, 0), t.tail.End()
	return t, duration <= s.clock.Capacity(m)
}

// Put gives a machine a piece that it can take, made of those jobs.
func (s *Shop) Put(m int, size int64, jobs ...int) {
	machine := &s.machines[m]
	t, _ := s.try(m, size)
	if last := len(machine.intervals) - 1; t.interval < last {
		machine.gaps.Add(t.interval, -size*s.clock.Rate(m))
		machine.loads[t.interval] += size * s.clock.Rate(m)
	} else if t.interval > last {
		if machine.intervals = append(machine.intervals, nil); last >= 0 && s.fillsGaps {
			machine.gaps.Add(last, s.clock.Capacity(m)-machine.tail.Load)
			machine.loads = append(machine.loads, machine.tail.Load)
		}
	}
	machine.intervals[t.interval], machine.tail = append(machine.intervals[t.interval], jobs...), t.tail
	s.update(m)
}

// Finish returns when the last machine is done, on the instance's Clock.
func (s *Shop) Finish() (latest int64) {
	for m := range s.machines {
		latest = max(latest, s.clock.Finish(m, s.machines[m].tail))
	}
	return latest
}

// Schedule returns what has been built.
func (s *Shop) Schedule() problem.Schedule {
	schedule := make(problem.Schedule, len(s.machines))
	for m := range schedule {
		schedule[m] = append([]problem.Interval{}, s.machines[m].intervals...)
	}
	return schedule
}
