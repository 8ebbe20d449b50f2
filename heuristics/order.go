package heuristics

import (
	"cmp"
	"math/bits"
	"slices"
)

// A queue is pieces, either jobs or whole batches, in the order of their turns.
type queue struct {
	sizes     []int64
	positions []int32 // before sorting; nil if there was none
}

func (q queue) position(turn int) int {
	if q.positions == nil {
		return turn
	}
	return int(q.positions[turn])
}

func inputOrder(sizes []int64) queue { return queue{sizes: sizes} }

// LongestFirst returns the times sorted as FFD and LPT take them, and their
// positions in the input, which must not be empty.
func LongestFirst(times []int64) (sorted []int64, positions []int32) {
	q := longestFirst(times)
	return q.sizes, q.positions
}

// longestFirst sorts by falling size; equal sizes keep their input order.
func longestFirst(sizes []int64) queue {
	q := queue{make([]int64, len(sizes)), make([]int32, len(sizes))}
	positionBits, largest := bits.Len(uint(len(sizes))), slices.Max(sizes)
	if bits.Len64(uint64(largest))+positionBits > 63 {
		for position := range sizes {
			q.positions[position] = int32(position)
		}
		slices.SortFunc(q.positions, func(a, b int32) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), cmp.Compare(a, b)) })
		for turn, position := range q.positions {
			q.sizes[turn] = sizes[position]
		}
		return q
	}
	// Plain integers sort several times faster than positions behind a comparison function.
	for position, size := range sizes {
		q.sizes[position] = (largest-size)<<positionBits | int64(position)
	}
	slices.Sort(q.sizes)
	for turn, key := range q.sizes {
		q.sizes[turn], q.positions[turn] = largest-key>>positionBits, int32(key&(1<<positionBits-1))
	}
	return q
}

func shortestFirst(sizes []int64) queue {
	mirrored, largest := make([]int64, len(sizes)), slices.Max(sizes)
	for position, size := range sizes {
		mirrored[position] = largest - size
	}
	q := longestFirst(mirrored)
	for turn, size := range q.sizes {
		q.sizes[turn] = largest - size
	}
	return q
}
