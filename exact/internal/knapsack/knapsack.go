// Package knapsack finds the most valuable ways to fill one bin, in integers. A table
// over sizes that are rounded down bounds a search over the true ones.
package knapsack

import (
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

const (
	maxCells              = 1 << 22 // 32 MiB
	coarseWidth, maxWidth = 1024, 1 << 17
)

// A Lot is some items of one kind.
type Lot struct{ Kind, Count int32 }

// A Good is a lot on offer, with the size and the value of one item.
type Good struct {
	Lot
	Size, Value int64
}

// A Solver holds memory that is reused from call to call.
type Solver struct {
	// Conflicts lists for each kind those that may not share its bin. It may be nil.
	Conflicts [][]int32

	goods    []Good
	capacity int64
	meter    *pack.Meter

	// table[i][room>>shift] bounds the value of the goods from small+i on, beside a larger one.
	table   [][]int64
	cells   int // in use
	small   int // the first good of which two fit
	width   int
	shift   uint
	refined uint // how far past searches needed the table finer

	tree
}

// Stock takes goods by falling size, none above the capacity, whose values are positive and
// sum to less than 2^60. It reports false if the meter stopped it.
func (s *Solver) Stock(goods []Good, capacity int64, meter *pack.Meter) bool {
	s.goods, s.capacity, s.meter = goods, capacity, meter
	s.small = s.firstWithin(0, capacity/2)
	rows := len(goods) - s.small + 1
	for s.shift = 0; capacity>>s.shift >= min(coarseWidth<<s.refined, maxWidth, int64(max(maxCells/rows, 1))); {
		s.shift++
	}
	s.width = int(capacity>>s.shift) + 1
	if s.cells = rows * s.width; len(s.table) > 0 && (len(s.table[0]) < s.width || rows*len(s.table[0]) > 2*maxCells) {
		s.table = nil
	}
	// Rows are made one by one, since fresh memory is slow enough to break a time limit.
	for len(s.table) < rows {
		width := s.width
		if len(s.table) > 0 {
			width = len(s.table[0])
		}
		if s.table = append(s.table, make([]int64, width)); !meter.Spend(width / 2) {
			return false
		}
	}
	clear(s.row(len(goods)))
	for i := len(goods) - 1; i >= s.small; i-- {
		g := goods[i]
		row, from := s.row(i)[:(capacity-g.Size)>>s.shift+1], s.row(i+1)
		// Powers of two, and a remainder, add up to every count.
		for left, step := min(int64(g.Count), capacity/g.Size), int64(1); left > 0; left, step = left-step, 2*step {
			count := min(step, left)
			addPiece(row, from, int(min(g.Size*count>>s.shift, int64(len(row)))), g.Value*count)
			if from = row; !meter.Spend(len(row)/3 + 5) {
				return false
			}
		}
	}
	return true
}

// addPiece works downwards, so row and from may be the same.
func addPiece(row, from []int64, size int, value int64) {
	with := row[size:]
	old, without := from[size:][:len(with)], from[:len(with)]
	for room := len(with) - 1; room >= 0; room-- {
		with[room] = max(old[room], without[room]+value)
	}
	copy(row[:size], from)
}

func (s *Solver) row(good int) []int64 { return s.table[good-s.small] }

// rest bounds the value that goods from that one on can add beside a larger one.
func (s *Solver) rest(good int, room int64) int64 {
	return s.table[max(good-s.small, 0)][room>>s.shift]
}

// firstWithin returns the first good from that one on that fits the room.
func (s *Solver) firstWithin(low int, room int64) int {
	for high := len(s.goods); low < high; {
		if middle := (low + high) / 2; s.goods[middle].Size > room {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// AtMost returns a value that no bin with that load or less exceeds.
func (s *Solver) AtMost(load int64) (bound int64) {
	work := 5
	for i := s.firstWithin(0, load); i < len(s.goods); i++ {
		g := &s.goods[i]
		for count, room := int64(1), load-g.Size; count <= int64(g.Count) && room >= 0; count, room = count+1, room-g.Size {
			bound, work = max(bound, count*g.Value+s.rest(i+1, room)), work+1
		}
	}
	s.meter.Spend(work)
	return bound
}
