// Package repack is the part of h-plus that goes beyond H and LPT: it packs
// batches fuller than FFD does, and balances the machines job by job.
package repack

import (
	"sort"

	"github.com/ratiolab/ratiolab/problem"
)

// fillSteps bounds the search for one batch, beyond the steps of first fit.
const fillSteps = 100

// A filler works on the jobs by rank, longest first.
type filler struct {
	sizes []int64
	next  []int // a later rank, where the rank itself is placed already

	path, best []int
	leastRoom  int64
	steps      int
}

// FullestFirst batches by minimum slack (Gupta and Ho, 1999): each batch takes
// the longest job left and the company that fills it best, as far as a short
// search finds. order lists the jobs longest first.
func FullestFirst(in problem.Instance, order []int32) (batchOf []int32, batches int) {
	f := &filler{sizes: make([]int64, len(order)), next: make([]int, len(order)+1)}
	for rank, job := range order {
		f.sizes[rank], f.next[rank+1] = in.Jobs[job], rank+1
	}
	batchOf = make([]int32, len(order))
	for first := 0; first < len(order); first, batches = f.unplaced(first), batches+1 {
		f.path, f.leastRoom, f.steps = append(f.path[:0], first), in.Period, 0
		f.extend(in.Period - f.sizes[first])
		for _, rank := range f.best {
			batchOf[order[rank]], f.next[rank] = int32(batches), rank+1
		}
	}
	return batchOf, batches
}

// unplaced returns the first unplaced rank from the given one on.
func (f *filler) unplaced(rank int) int {
	for f.next[rank] != rank {
		f.next[rank] = f.next[f.next[rank]]
		rank = f.next[rank]
	}
	return rank
}

// fitting returns the first unplaced rank from the given one on whose job fits.
func (f *filler) fitting(from int, room int64) int {
	return f.unplaced(from + sort.Search(len(f.sizes)-from, func(i int) bool { return f.sizes[from+i] <= room }))
}

// extend searches depth first. It keeps its own stack, as a batch may hold millions of jobs.
func (f *filler) extend(room int64) {
	for rank := f.fitting(f.path[0]+1, room); ; f.steps++ {
		for ; rank < len(f.sizes); rank = f.fitting(rank+1, room) {
			f.path, room = append(f.path, rank), room-f.sizes[rank]
		}
		if room < f.leastRoom {
			f.best, f.leastRoom = append(f.best[:0], f.path...), room
		}
		if room == 0 || len(f.path) == 1 || f.steps == fillSteps {
			return
		}
		last := f.path[len(f.path)-1]
		f.path, room = f.path[:len(f.path)-1], room+f.sizes[last]
		rank = f.fitting(last+1, f.sizes[last]-1)
	}
}
