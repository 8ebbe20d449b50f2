package knapsack

import (
	"math/rand/v2"
	"testing"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/packtest"
)

func TestSolveFindsTheBestFilling(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var s Solver
	for c := range packtest.Cases(3000) {
		values := make([]int64, len(c.Items.Sizes))
		for kind := range values {
			values[kind] = random.Int64N(1<<50) - 1<<48
		}
		var bestOffered int64
		offer := func(kinds []int32) {
			var load, value int64
			used := make([]int32, len(values))
			for _, kind := range kinds {
				load, value = load+c.Items.Sizes[kind], value+values[kind]
				if used[kind]++; used[kind] > c.Items.Counts[kind] || load > c.Items.Capacity {
					t.Fatalf("%v: %v is no filling", c, kinds)
				}
			}
			bestOffered = max(bestOffered, value)
		}
		// Raising the floor to the best offer ends the coarse rounds, as column generation does.
		got := int64(Unbounded)
		for got == Unbounded {
			got, _ = s.Solve(c.Items, c.Items.Counts, values, bestOffered, offer, packtest.Unlimited())
		}
		if want := enumerate(c.Items, values, 0, c.Items.Capacity); got != want || bestOffered != want {
			t.Fatalf("%v, values %v: bound %d, best offered %d, want %d", c, values, got, bestOffered, want)
		}
	}
}

func enumerate(items *pack.Items, values []int64, kind int, room int64) (best int64) {
	if kind == len(values) {
		return 0
	}
	for count := range min(int64(items.Counts[kind]), room/items.Sizes[kind]) + 1 {
		best = max(best, count*values[kind]+enumerate(items, values, kind+1, room-count*items.Sizes[kind]))
	}
	return best
}
