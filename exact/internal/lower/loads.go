package lower

import (
	"sort"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// Crowding bounds a machine's load by counting: if a bin holds at most q of the
// j largest items, then all but q·bins of those are on the other machine.
type Crowding struct {
	largest  []int64 // largest[j] is the total of the j largest items
	crowds   []crowd
	capacity int64
}

// A crowd says that a bin holds at most perBin of the largest items.
type crowd struct{ items, perBin int }

const maxCrowds = 16

// NewCrowding prepares the bound in O(n).
func NewCrowding(items *pack.Items) Crowding {
	c := Crowding{capacity: items.Capacity, largest: make([]int64, 1, items.Number+1), crowds: make([]crowd, 0, 8)}
	for kind, size := range items.Sizes {
		for range items.Counts[kind] {
			c.largest = append(c.largest, c.largest[len(c.largest)-1]+size)
		}
	}
	perBin := 1
	for j := 1; j <= items.Number && len(c.crowds) < maxCrowds; j++ {
		// The most that fit of the j largest are the smallest of them.
		if j > perBin && c.largest[j]-c.largest[j-perBin-1] <= items.Capacity {
			if j-1 > perBin {
				c.crowds = append(c.crowds, crowd{j - 1, perBin})
			}
			perBin++
		}
		if j == items.Number {
			c.crowds = append(c.crowds, crowd{j, perBin})
		}
	}
	return c
}

// Bins returns a lower bound on the bins that hold all items.
func (c Crowding) Bins() int {
	bound := max(1, c.byShortest())
	for _, crowd := range c.crowds {
		bound = max(bound, (crowd.items+crowd.perBin-1)/crowd.perBin)
	}
	return bound
}

// LeftOver returns the least load that does not fit on a machine with that many bins.
func (c Crowding) LeftOver(bins int) int64 {
	var load int64
	for _, crowd := range c.crowds {
		if crowd.perBin <= crowd.items/max(bins, 1) {
			load = max(load, c.largest[crowd.items]-c.largest[crowd.perBin*bins])
		}
	}
	return load
}

// byShortest bounds the bins by how many of them can hold as many of the largest items as one can.
func (c Crowding) byShortest() (bound int) {
	for _, crowd := range c.crowds {
		// A bin holds at most perBin of them, and x bins hold that many only if the shortest x·perBin fit.
		items, q := crowd.items, crowd.perBin
		full := sort.Search(items/q+1, func(x int) bool { return c.largest[items]-c.largest[items-x*q] > pack.Times(int64(x), c.capacity) }) - 1
		if q > 1 {
			bound = max(bound, full+(items-full*q+q-2)/(q-1))
		}
	}
	return bound
}
