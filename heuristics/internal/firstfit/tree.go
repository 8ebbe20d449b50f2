// Package firstfit finds the first interval with room for a job in O(log n).
package firstfit

import "slices"

// A block is one cache line of intervals. Blocks at the leaves keep the tree
// small enough for the cache even with a million jobs.
type block [8]int64

const perBlock = len(block{})

// A Tree holds the room left in a row of intervals. An interval that is not
// open yet has no room. The zero value is ready to use.
type Tree struct {
	// A few intervals are quicker to scan, and need no memory of their own.
	few  [2 * perBlock]int64
	open int // of those

	blocks []block // a power of two of them
	most   []int64 // a heap-ordered tree over the blocks: the most room below each node
}

// First returns the lowest-numbered interval with room for size > 0, or -1.
func (t *Tree) First(size int64) int {
	if t.most == nil {
		for interval, room := range t.few[:t.open] {
			if room >= size {
				return interval
			}
		}
		return -1
	}
	if t.most[1] < size {
		return -1
	}
	// Sign bits do the choosing, since branches here would mispredict.
	node := 1
	for node < len(t.blocks) {
		node = 2*node + int(uint64(t.most[2*node]-size)>>63)
	}
	interval, tooSmall := (node-len(t.blocks))*perBlock, uint64(1)
	for _, room := range &t.blocks[node-len(t.blocks)] {
		tooSmall &= uint64(room-size) >> 63
		interval += int(tooSmall)
	}
	return interval
}

// Most returns the most room that any interval has.
func (t *Tree) Most() int64 {
	if t.most == nil {
		return slices.Max(t.few[:max(t.open, 1)])
	}
	return t.most[1]
}

// Add changes the room in an interval, which may be the next one to open.
func (t *Tree) Add(interval int, change int64) {
	if t.most == nil && interval < len(t.few) {
		t.few[interval] += change
		t.open = max(t.open, interval+1)
		return
	}
	if t.most == nil {
		t.blocks = []block{block(t.few[:perBlock]), block(t.few[perBlock:])}
		t.most = []int64{0, 0, slices.Max(t.few[:perBlock]), slices.Max(t.few[perBlock:])}
	}
	if interval/perBlock == len(t.blocks) {
		t.grow()
	}
	b := &t.blocks[interval/perBlock]
	b[interval%perBlock] += change
	most := max(b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7])
	for node := len(t.blocks) + interval/perBlock; node > 0 && t.most[node] != most; node /= 2 {
		t.most[node] = most
		most = max(most, t.most[node^1])
	}
}

func (t *Tree) grow() {
	old := *t
	size := 2 * len(old.blocks)
	t.blocks, t.most = make([]block, size), make([]int64, 2*size)
	copy(t.blocks, old.blocks)
	copy(t.most[size:], old.most[len(old.blocks):])
	for node := size - 1; node > 0; node-- {
		t.most[node] = max(t.most[2*node], t.most[2*node+1])
	}
}
