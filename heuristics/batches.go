package heuristics

import (
	"context"

	"github.com/google/btree"

	"github.com/ratiolab/ratiolab/heuristics/internal/shop"
	"github.com/ratiolab/ratiolab/internal/hint"
	"github.com/ratiolab/ratiolab/problem"
)

// FFDGreedy is H's long case on any number of machines: FFD makes batches, and
// Greedy places them, heaviest first. It takes O(n log n).
func FFDGreedy() Algorithm {
	f := &function{
		name: "ffd-greedy",
		info: Info{
			Label:  "FFD-Greedy",
			Serves: func(m *problem.Model) bool { return !m.HasSpeeds() && !m.Resumes() },
		},
		schedule:     ffdGreedy,
		ignoresOrder: always,
	}
	return f.withHints(hint.Form{Trace: traceFFDGreedy, MakesBatches: true})
}

func ffdGreedy(_ context.Context, in problem.Instance) (problem.Schedule, error) {
	batchOf, loads := FFD(in)
	jobsOf := jobsOfBatches(batchOf, len(loads), longestFirst(in.Jobs))

	s := shop.New(in, true)
	batches := longestFirst(loads)
	for turn, load := range batches.sizes {
		s.Put(s.Soonest(load), load, jobsOf[batches.position(turn)]...)
	}
	return s.Schedule(), nil
}

// jobsOfBatches lists the jobs of each of so many batches, in the order of the queue.
func jobsOfBatches(batchOf []int32, count int, jobs queue) []problem.Interval {
	jobsOf := make([]problem.Interval, count)
	for turn := range jobs.sizes {
		job := jobs.position(turn)
		batch := batchOf[job]
		jobsOf[batch] = append(jobsOf[batch], job)
	}
	return jobsOf
}

// BFDLPT makes batches by best fit decreasing. Each, heaviest first, becomes a new
// interval on the machine that is free first. It takes O(n log n). The definition is
// this project's, after the abstract of Xu, Sun and Li (2008).
func BFDLPT() Algorithm {
	f := &function{
		name: "bfd-lpt",
		info: Info{
			Label:      "BFD-LPT",
			Serves:     identical,
			Usual:      windowsToLastMaintenance,
			Guarantees: guaranteesOfBFDLPT(),
		},
		schedule:     bfdLPT,
		ignoresOrder: always,
	}
	return f.withHints(hint.Form{Trace: traceBFDLPT, MakesBatches: true})
}

func bfdLPT(_ context.Context, in problem.Instance) (problem.Schedule, error) {
	jobs := longestFirst(in.Jobs)
	batchOf, loads := bestFit(in.Period, jobs)
	jobsOf := jobsOfBatches(batchOf, len(loads), jobs)

	schedule := make(problem.Schedule, in.Model.Machines())
	byFreeTime := newRanking()
	for machine := range schedule {
		schedule[machine] = []problem.Interval{}
		byFreeTime.ReplaceOrInsert(ranked{key: 0, index: machine})
	}

	clock := in.Clock()
	batches := longestFirst(loads)
	for turn, load := range batches.sizes {
		first, _ := byFreeTime.DeleteMin()
		machine := first.index
		span := clock.Availability(machine, len(schedule[machine])).Span(load * clock.Rate(machine))
		schedule[machine] = append(schedule[machine], jobsOf[batches.position(turn)])
		byFreeTime.ReplaceOrInsert(ranked{key: first.key + span, index: machine})
	}
	return schedule, nil
}

// bestFit puts each job into the batch with the least room that suffices, or else a new one.
func bestFit(period int64, jobs queue) (batchOf []int32, loads []int64) {
	batchOf = make([]int32, len(jobs.sizes))
	byRoom := newRanking()
	for turn, size := range jobs.sizes {
		best := ranked{key: period, index: len(loads)} // a new batch
		byRoom.AscendGreaterOrEqual(ranked{key: size}, func(fitting ranked) (goOn bool) {
			best = fitting
			return false
		})
		if _, existed := byRoom.Delete(best); !existed {
			loads = append(loads, 0)
		}

		byRoom.ReplaceOrInsert(ranked{key: best.key - size, index: best.index})
		batchOf[jobs.position(turn)] = int32(best.index)
		loads[best.index] += size
	}
	return batchOf, loads
}

// A ranked is a batch by its room, or a machine by when it is free. Ties go to the lowest index.
type ranked struct {
	key   int64
	index int
}

const rankingDegree = 16 // of the B-tree

func newRanking() *btree.BTreeG[ranked] {
	return btree.NewG(rankingDegree, func(a, b ranked) bool {
		return a.key < b.key || a.key == b.key && a.index < b.index
	})
}
