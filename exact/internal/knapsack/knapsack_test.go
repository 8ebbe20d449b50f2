package knapsack

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/exact/internal/packtest"
)

func TestSearchFindsTheBestFilling(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var s Solver
	for c := range packtest.Cases(3000) {
		var goods []Good
		s.Conflicts = make([][]int32, len(c.Items.Sizes))
		for kind, size := range c.Items.Sizes {
			goods = append(goods, Good{Lot{int32(kind), c.Items.Counts[kind]}, size, 1 + random.Int64N(1<<50)})
			if other := random.IntN(4 * len(s.Conflicts)); other < len(s.Conflicts) {
				s.Conflicts[kind], s.Conflicts[other] = append(s.Conflicts[kind], int32(other)), append(s.Conflicts[other], int32(kind))
			}
		}
		load := c.Items.Capacity - random.Int64N(2)*random.Int64N(c.Items.Capacity)
		worth := func(lots []Lot) (value int64) {
			room := load
			for i, lot := range lots {
				g := goods[lot.Kind]
				room, value = room-g.Size*int64(lot.Count), value+g.Value*int64(lot.Count)
				clashes := func(other Lot) bool { return slices.Contains(s.Conflicts[lot.Kind], other.Kind) }
				if room < 0 || lot.Count > g.Count || slices.ContainsFunc(lots[:i], clashes) || lot.Count > 1 && clashes(lot) {
					return -1
				}
			}
			return value
		}
		var want int64
		var enumerate func(lots []Lot, from int32)
		enumerate = func(lots []Lot, from int32) {
			want = max(want, worth(lots))
			for kind := from; int(kind) < len(goods) && worth(lots) >= 0; kind++ {
				for count := range goods[kind].Count {
					enumerate(append(lots, Lot{kind, count + 1}), kind+1)
				}
			}
		}
		enumerate(nil, 0)
		s.Stock(goods, c.Items.Capacity, packtest.Unlimited())
		// The floor rises to the best offer, as in column generation.
		for floor, best := int64(-1), int64(0); floor < best; {
			floor = best
			bound := s.Search(load, floor, func(lots []Lot) {
				if best = max(best, worth(lots)); worth(lots) <= floor {
					t.Fatalf("%+v: %v is no filling above %d", goods, lots, floor)
				}
			})
			if bound < want || floor == best && (bound != want || best != want) {
				t.Fatalf("%+v, %v: bound %d, best offered %d, want %d", goods, s.Conflicts, bound, best, want)
			}
		}
	}
}
