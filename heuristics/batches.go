package heuristics

import (
	"context"

	"github.com/google/btree"

	"github.com/ratiolab/ratiolab/heuristics/internal/shop"
	"github.com/ratiolab/ratiolab/problem"
)

// batches lists the jobs of each batch in the order given.
func batches(batchOf []int32, count int, jobs queue) []problem.Interval {
	lists := make([]problem.Interval, count)
	for turn := range jobs.sizes {
		job := jobs.position(turn)
		lists[batchOf[job]] = append(lists[batchOf[job]], job)
	}
	return lists
}

// FFDGreedy is H's long case on any number of machines: FFD makes batches, and
// Greedy places them, heaviest first. It takes O(n log n).
func FFDGreedy() Algorithm {
	info := Info{Label: "FFD-Greedy", Serves: func(m *problem.Model) bool { return !m.HasSpeeds() && !m.Resumes() }}
	return sorting(&function{name: "ffd-greedy", trace: traceFFDGreedy, info: info, schedule: func(_ context.Context, in problem.Instance) (problem.Schedule, error) {
		batchOf, loads := FFD(in)
		jobs, heaviest, s := batches(batchOf, len(loads), longestFirst(in.Jobs)), longestFirst(loads), shop.New(in, true)
		for turn, load := range heaviest.sizes {
			s.Put(s.Soonest(load), load, jobs[heaviest.position(turn)]...)
		}
		return s.Schedule(), nil
	}})
}

// BFDLPT makes batches by best fit decreasing. Each, heaviest first, becomes a new
// interval on the machine that is free first. It takes O(n log n). The definition is
// this project's, after the abstract of Xu, Sun and Li (2008).
func BFDLPT() Algorithm {
	published := func(m *problem.Model) bool {
		return identical(m) && m.Calendar() == problem.Window && m.Objective() == problem.LastMaintenance
	}
	info := Info{Label: "BFD-LPT", Serves: identical, Usual: published, Guarantees: []Guarantee{
		{Formula: "2/gamma", Source: "Xu, Sun, Li 2008", On: func(m *problem.Model) bool { return published(m) && m.Earliest().Sign() > 0 }},
	}}
	return sorting(&function{name: "bfd-lpt", trace: traceBFDLPT, info: info, schedule: func(_ context.Context, in problem.Instance) (problem.Schedule, error) {
		sorted := longestFirst(in.Jobs)
		batchOf, loads := bestFit(in.Period, sorted)
		jobs, heaviest, clock := batches(batchOf, len(loads), sorted), longestFirst(loads), in.Clock()
		schedule, free := make(problem.Schedule, in.Model.Machines()), newRanking()
		for machine := range schedule {
			schedule[machine] = []problem.Interval{}
			free.ReplaceOrInsert(ranked{0, machine})
		}
		for turn, load := range heaviest.sizes {
			first, _ := free.DeleteMin()
			schedule[first.index] = append(schedule[first.index], jobs[heaviest.position(turn)])
			free.ReplaceOrInsert(ranked{first.key + clock.Span(load*clock.Unit), first.index})
		}
		return schedule, nil
	}})
}

// A ranked is a batch by its room, or a machine by when it is free. Ties go to the lowest index.
type ranked struct {
	key   int64
	index int
}

func newRanking() *btree.BTreeG[ranked] {
	return btree.NewG(16, func(a, b ranked) bool { return a.key < b.key || a.key == b.key && a.index < b.index })
}

// bestFit puts each job into the batch with the least room that suffices.
func bestFit(period int64, jobs queue) (batchOf []int32, loads []int64) {
	batchOf, rooms := make([]int32, len(jobs.sizes)), newRanking()
	for turn, size := range jobs.sizes {
		best := ranked{period, len(loads)}
		rooms.AscendGreaterOrEqual(ranked{key: size}, func(fitting ranked) bool {
			best = fitting
			return false
		})
		if _, open := rooms.Delete(best); !open {
			loads = append(loads, 0)
		}
		rooms.ReplaceOrInsert(ranked{best.key - size, best.index})
		batchOf[jobs.position(turn)], loads[best.index] = int32(best.index), loads[best.index]+size
	}
	return batchOf, loads
}
