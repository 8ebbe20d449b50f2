package knapsack

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// maxSteps ends a search that would take too long; its bound is then the fluid one.
const maxSteps = 1 << 22

type tree struct {
	pieces []piece // by falling value per size
	path   []piece
	best   int64
	floor  int64
	steps  int
	offer  func([]int32)
}

// branch is depth-first branch and bound, for capacities too large for a table.
func (s *Solver) branch(capacity, floor int64, offer func([]int32), meter *pack.Meter) (int64, bool) {
	slices.SortStableFunc(s.pieces, func(a, b piece) int {
		aHigh, aLow := bits.Mul64(uint64(a.value), uint64(b.size))
		bHigh, bLow := bits.Mul64(uint64(b.value), uint64(a.size))
		return cmp.Or(cmp.Compare(bHigh, aHigh), cmp.Compare(bLow, aLow))
	})
	t := &tree{pieces: s.pieces, floor: floor, offer: offer}
	t.visit(0, capacity, 0)
	if t.steps > maxSteps {
		t.best = t.fluid(0, capacity)
	}
	return t.best, meter.Spend(3*t.steps + 50*len(s.pieces))
}

func (t *tree) visit(from int, room, value int64) {
	if value > t.best {
		if t.best = value; value > t.floor {
			var kinds []int32
			for _, p := range t.path {
				kinds = append(kinds, slices.Repeat([]int32{p.kind}, int(p.count))...)
			}
			slices.Sort(kinds)
			t.offer(kinds)
		}
	}
	for i := from; i < len(t.pieces) && t.steps <= maxSteps; i++ {
		t.steps++
		p := t.pieces[i]
		if p.size > room {
			continue
		}
		if value+t.fluid(i, room) <= t.best {
			return
		}
		t.path = append(t.path, p)
		t.visit(i+1, room-p.size, value+p.value)
		t.path = t.path[:len(t.path)-1]
	}
}

// fluid is Dantzig's bound: the last piece may be cut to fit.
func (t *tree) fluid(from int, room int64) (value int64) {
	for _, p := range t.pieces[from:] {
		t.steps++
		if p.size > room {
			high, low := bits.Mul64(uint64(p.value), uint64(room))
			share, _ := bits.Div64(high, low, uint64(p.size))
			return value + int64(share)
		}
		value, room = value+p.value, room-p.size
	}
	return value
}
