package heuristics

import (
	"github.com/ratiolab/ratiolab/heuristics/internal/firstfit"
	"github.com/ratiolab/ratiolab/problem"
)

// FFD batches the jobs of a valid instance by first fit decreasing: longest
// first, each into the lowest-numbered batch with room, else into a new one.
// It returns each job's batch and each batch's load, in O(n log n).
func FFD(in problem.Instance) (batchOf []int, loads []int64) {
	work := in.TotalWork()
	rooms := firstfit.New(len(in.Jobs), work, in.Period)
	batchOf = make([]int, len(in.Jobs))
	loads = make([]int64, 0, work/in.Period+4)
	for _, job := range longestFirst(in.Jobs) {
		batch, change := rooms.First(job.size), -job.size
		if batch < 0 {
			batch, change = len(loads), in.Period-job.size
			loads = append(loads, 0)
		}
		rooms.Add(batch, change)
		loads[batch] += job.size
		batchOf[job.position] = batch
	}
	return batchOf, loads
}
