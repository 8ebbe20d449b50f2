// Package firstfit finds the first interval with room for a job in O(log n).
package firstfit

import "math/bits"

// A Tree holds the room left in a row of intervals. Each inner node has the
// most room below it. An interval that is not open yet has no room.
type Tree struct {
	room []int64
}

// New returns a Tree large enough for first fit on that many pieces with that
// much work in all: any two of its intervals together exceed the period.
func New(pieces int, work, period int64) Tree {
	intervals := min(int64(pieces), 2*work/period+1)
	return Tree{make([]int64, 2<<bits.Len64(uint64(intervals)))}
}

// First returns the lowest-numbered interval with room for size > 0, or -1.
func (t Tree) First(size int64) int {
	if t.room[1] < size {
		return -1
	}
	node, leaves := 1, len(t.room)/2
	for node < leaves {
		// The sign bit picks the child without a branch, which would mispredict.
		node = 2*node + int(uint64(t.room[2*node]-size)>>63)
	}
	return node - leaves
}

// Add changes the room in an interval.
func (t Tree) Add(interval int, change int64) {
	node := len(t.room)/2 + interval
	most := t.room[node] + change
	for ; t.room[node] != most; node /= 2 {
		t.room[node] = most
		if node == 1 {
			return
		}
		most = max(most, t.room[node^1])
	}
}
