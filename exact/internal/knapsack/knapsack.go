// Package knapsack finds the most valuable ways to fill one bin, in integers.
package knapsack

import (
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// maxCells caps the table at 16 MiB.
const maxCells = 1 << 24

// A piece is some items of one kind, taken or left together.
type piece struct {
	kind, count int32
	size, value int64
}

// A Solver holds memory that is reused from call to call.
type Solver struct {
	pieces []piece
	best   []int64
	taken  []bool
	filled []int32
}

// Solve returns a value that no bin exceeds, using at most counts[kind] items of
// each kind. The positive values of all items must sum to less than 2^62. It
// offers good fillings worth more than floor, as sorted kinds that are valid
// during the call. It reports false if the meter stopped it.
func (s *Solver) Solve(items *pack.Items, counts []int32, values []int64, floor int64, offer func([]int32), meter *pack.Meter) (int64, bool) {
	s.pieces = s.pieces[:0]
	for kind, size := range items.Sizes {
		if values[kind] <= 0 {
			continue
		}
		// Powers of two, and a remainder, add up to every count.
		for left, step := int32(min(int64(counts[kind]), items.Capacity/size)), int32(1); left > 0; left, step = left-step, 2*step {
			count := min(step, left)
			s.pieces = append(s.pieces, piece{int32(kind), count, size * int64(count), values[kind] * int64(count)})
		}
	}
	if items.Capacity >= min(maxCells/int64(len(s.pieces)+1), 1<<16) {
		return s.branch(items.Capacity, floor, offer, meter)
	}
	if !s.tabulate(int(items.Capacity), meter) {
		return 0, false
	}
	if s.best[items.Capacity] > floor {
		offer(s.filling(items.Capacity))
		// The table also has the best company for each kind, which saves many rounds.
		for kind, size := range items.Sizes {
			if rest := items.Capacity - size; counts[kind] > 0 && values[kind] > 0 && values[kind]+s.best[rest] > floor {
				s.offerWith(int32(kind), counts[kind], rest, offer)
				meter.Spend(2 * len(s.pieces))
			}
		}
	}
	return s.best[items.Capacity], true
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
