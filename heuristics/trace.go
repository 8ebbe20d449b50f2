package heuristics

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/hint"
	"github.com/ratiolab/ratiolab/problem"
)

// The trace files have the built-in algorithms once more, on unknown times. These forms are plain, where
// the others use trees to serve millions of jobs. A proof is about these, and compares both as it goes.
//
// A certificate follows a form's comparisons one by one. So even their order must stay as it is.

// A Provable algorithm can also run on unknown times. NewProvable makes one that has only that form.
// Otherwise its two forms could differ, and a proof can only compare them at several points of every case.
type Provable interface {
	Algorithm
	// Trace must depend on nothing but its comparisons. It is left by a panic where the prover stops following it.
	Trace(in *symbolic.Instance) (problem.Schedule, error)
}

// NewProvable makes an algorithm of a function on unknown times. The same
// function schedules ordinary instances, of any size, so a proof is about just what a sweep runs.
func NewProvable(name string, algorithm func(*symbolic.Instance) (problem.Schedule, error)) Provable {
	schedule := func(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
		return symbolic.Run(ctx, algorithm, in)
	}
	return &function{name: name, schedule: schedule, trace: algorithm, isUsers: true}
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

// withHints gives an algorithm its symbolic form.
func (f *function) withHints(form hint.Form) *function {
	f.trace = form.Unheard
	f.hinted = &form
	return f
}

// Hinted gives a prover the symbolic form with hints, or nil if it has none.
func (f *function) Hinted() *hint.Form { return f.hinted }

// An item is a job, or a batch of jobs.
type item struct {
	size symbolic.Time
	jobs problem.Interval
}

func (it *item) add(other item) {
	it.size = it.size.Plus(other.size)
	it.jobs = append(it.jobs, other.jobs...)
}

func traceInputOrder(in *symbolic.Instance) []item {
	jobs := make([]item, len(in.Jobs))
	positions := make(problem.Interval, len(in.Jobs))
	for job, size := range in.Jobs {
		positions[job] = job
		jobs[job] = item{size: size, jobs: positions[job : job+1 : job+1]}
	}
	return jobs
}

func traceLongestFirst(in *symbolic.Instance) []item {
	in.LongestFirst()
	return traceInputOrder(in)
}

func traceShortestFirst(in *symbolic.Instance) []item {
	jobs := traceLongestFirst(in)
	slices.Reverse(jobs)
	return jobs
}

// sortHeaviestFirst is an insertion sort, which keeps the order of equal items.
func sortHeaviestFirst(in *symbolic.Instance, items []item) {
	for next := range items {
		for i := next; i > 0 && in.Less(items[i-1].size, items[i].size); i-- {
			items[i-1], items[i] = items[i], items[i-1]
		}
	}
}

// A fitRule returns the batch that takes a job, or -1 for a new one.
type fitRule func(in *symbolic.Instance, batches []item, size symbolic.Time) int

func firstWithRoom(in *symbolic.Instance, batches []item, size symbolic.Time) int {
	for b := range batches {
		if in.AtMost(batches[b].size.Plus(size), in.Period) {
			return b
		}
	}
	return -1
}

func fullestWithRoom(in *symbolic.Instance, batches []item, size symbolic.Time) int {
	fullest := -1
	for b := range batches {
		fits := in.AtMost(batches[b].size.Plus(size), in.Period)
		if fits && (fullest < 0 || in.Less(batches[fullest].size, batches[b].size)) {
			fullest = b
		}
	}
	return fullest
}

func traceBatches(in *symbolic.Instance, jobs []item, choose fitRule) []item {
	var batches []item
	for _, job := range jobs {
		chosen := choose(in, batches, job.size)
		if chosen < 0 {
			chosen = len(batches)
			batches = append(batches, item{})
		}
		batches[chosen].add(job)
	}
	return batches
}

func traceFFDGreedy(in *symbolic.Instance, hints hint.Listener) (problem.Schedule, error) {
	return traceLongCase(in, traceLongestFirst(in), hints), nil
}

func traceBFDLPT(in *symbolic.Instance, hints hint.Listener) (problem.Schedule, error) {
	batches := traceBatches(in, traceLongestFirst(in), fullestWithRoom)
	hints.Batches(len(batches))
	sortHeaviestFirst(in, batches)

	schedule := make(problem.Schedule, in.Model.Machines())
	freeAt := make([]symbolic.Time, in.Model.Machines())
	for _, batch := range batches {
		first := 0
		for machine := range freeAt {
			if in.Less(freeAt[machine], freeAt[first]) {
				first = machine
			}
		}
		span := in.Availability(first, len(schedule[first])).Span(batch.size)
		schedule[first] = append(schedule[first], batch.jobs)
		freeAt[first] = freeAt[first].Plus(span)
	}
	return schedule, nil
}

func traceMLPT(in *symbolic.Instance) (problem.Schedule, error) {
	intervals := traceGreedy(in, traceLongestFirst(in), anyInterval, hint.None{})[0]
	if len(intervals) == 0 {
		return nil, symbolic.ErrInfeasible
	}
	lightest := 0
	for i := range intervals {
		if in.AtMost(sizeOf(in, intervals[i]), sizeOf(in, intervals[lightest])) {
			lightest = i
		}
	}
	return movedLast(intervals, lightest), nil
}

func sizeOf(in *symbolic.Instance, jobs []int) symbolic.Time {
	var size symbolic.Time
	for _, job := range jobs {
		size = size.Plus(in.Jobs[job])
	}
	return size
}
