// Package knapsack finds the most valuable ways to fill one bin, in integers.
package knapsack

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

const (
	// These cap the table at 34 MiB.
	maxCells, maxCapacity = 1 << 25, 1 << 18
	coarseCapacity        = 2048
)

// A piece is some items of one kind, taken or left together.
type piece struct {
	kind, count int32
	size, value int64
}

// A Solver holds memory that is reused from call to call.
type Solver struct {
	pieces []piece
	sizes  []int64 // of each kind, on the grid
	best   []int64
	taken  []bool
	filled []int32
}

// Unbounded is the bound that Solve returns when it did not look for one.
const Unbounded = math.MaxInt64

// Solve offers good fillings worth more than floor, as sorted kinds that are
// valid during the call, using at most counts[kind] items of each kind. It
// returns a value that no bin exceeds. The positive values of all items must sum
// to less than 2^62. It reports false if the meter stopped it.
func (s *Solver) Solve(items *pack.Items, counts []int32, values []int64, floor int64, offer func([]int32), meter *pack.Meter) (int64, bool) {
	// A large bin is first filled on a coarse grid. Sizes are rounded up, so what
	// fits there truly fits, and the costly exact search is needed only at the end.
	if grid := items.Capacity/coarseCapacity + 1; grid > 2 {
		s.cut(items, counts, values, grid)
		if finished := s.tabulate(int(items.Capacity/grid), meter); !finished || s.offerAll(counts, values, floor, offer, meter) {
			return Unbounded, finished
		}
	}
	s.cut(items, counts, values, 1)
	if items.Capacity >= min(maxCells/int64(len(s.pieces)+1), maxCapacity) {
		return s.branch(items.Capacity, floor, offer, meter)
	}
	if !s.tabulate(int(items.Capacity), meter) {
		return 0, false
	}
	s.offerAll(counts, values, floor, offer, meter)
	return s.best[items.Capacity], true
}

// cut makes the pieces, with sizes in multiples of the grid.
func (s *Solver) cut(items *pack.Items, counts []int32, values []int64, grid int64) {
	s.pieces, s.sizes = s.pieces[:0], s.sizes[:0]
	for kind, size := range items.Sizes {
		size = (size + grid - 1) / grid
		if s.sizes = append(s.sizes, size); values[kind] <= 0 {
			continue
		}
		// Powers of two, and a remainder, add up to every count.
		for left, step := int32(min(int64(counts[kind]), items.Capacity/grid/size)), int32(1); left > 0; left, step = left-step, 2*step {
			count := min(step, left)
			s.pieces = append(s.pieces, piece{int32(kind), count, size * int64(count), values[kind] * int64(count)})
		}
	}
}

// offerAll offers the table's best filling, if it beats the floor, and reports that.
func (s *Solver) offerAll(counts []int32, values []int64, floor int64, offer func([]int32), meter *pack.Meter) bool {
	capacity := int64(len(s.best) - 1)
	if s.best[capacity] <= floor {
		return false
	}
	offer(s.filling(capacity))
	// The table also has the best company for each kind, which saves many rounds.
	for kind, size := range s.sizes {
		if rest := capacity - size; rest >= 0 && counts[kind] > 0 && values[kind] > 0 && values[kind]+s.best[rest] > floor {
			s.offerWith(int32(kind), counts[kind], rest, offer)
			meter.Spend(2 * len(s.pieces))
		}
	}
	return true
}

func (s *Solver) offerWith(kind, available int32, room int64, offer func([]int32)) {
	kinds := s.filling(room)
	at, _ := slices.BinarySearch(kinds, kind)
	if last := at + int(available) - 1; last >= len(kinds) || kinds[last] != kind {
		offer(slices.Insert(kinds, at, kind))
	}
}

func (s *Solver) tabulate(capacity int, meter *pack.Meter) bool {
	width := capacity + 1
	s.best = slices.Grow(s.best[:0], width)[:width]
	s.taken = slices.Grow(s.taken[:0], width*len(s.pieces))[:width*len(s.pieces)]
	clear(s.best)
	clear(s.taken)
	for i, p := range s.pieces {
		with := s.best[p.size:]
		without, taken := s.best[:len(with)], s.taken[i*width+int(p.size):][:len(with)]
		for room := len(with) - 1; room >= 0; room-- {
			value, old := without[room]+p.value, with[room]
			taken[room], with[room] = value > old, max(value, old)
		}
		if !meter.Spend(len(with)*2/3 + 5) {
			return false
		}
	}
	return true
}

// filling reads from the table the best kinds for that much room.
func (s *Solver) filling(room int64) []int32 {
	s.filled = s.filled[:0]
	for i := len(s.pieces) - 1; i >= 0; i-- {
		if p := s.pieces[i]; s.taken[i*len(s.best)+int(room)] {
			room -= p.size
			for range p.count {
				s.filled = append(s.filled, p.kind)
			}
		}
	}
	slices.Reverse(s.filled)
	return s.filled
}
