package lower

import (
	"testing"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/packtest"
)

func TestEachBinBoundIsValidAndBeatsTheVolume(t *testing.T) {
	for name, bound := range map[string]func(*pack.Items) int{
		"L2":       martelloToth,
		"u1":       func(items *pack.Items) int { return feketeSchepers(items, 1) },
		"u2":       func(items *pack.Items) int { return feketeSchepers(items, 2) },
		"u3":       func(items *pack.Items) int { return feketeSchepers(items, 3) },
		"crowding": func(items *pack.Items) int { return NewCrowding(items).Bins() },
		"shortest": func(items *pack.Items) int { return NewCrowding(items).byShortest() },
		"all":      func(items *pack.Items) int { return Bins(items, items.Number) },
	} {
		gains := 0
		for c := range packtest.Cases(2400) {
			bins := bound(c.Items)
			if len(c.Loads) > 0 && bins > c.Bins[0]+c.Bins[1] {
				t.Fatalf("%s: %v fit, but the bound is %d", name, c, bins)
			}
			if int64(bins-1)*c.Items.Capacity >= c.Items.Total {
				gains++
			}
		}
		if gains == 0 {
			t.Errorf("%s never beat the volume bound", name)
		}
	}
}

func TestLeftOverIsValidAndSometimesTight(t *testing.T) {
	tight := 0
	for c := range packtest.Cases(3000) {
		if len(c.Loads) == 0 {
			continue
		}
		least := NewCrowding(c.Items).LeftOver(c.Bins[1])
		if least > c.Loads[0] {
			t.Fatalf("%v: bound %d, but machine 0 can have %d", c, least, c.Loads[0])
		}
		if least > 0 && least == c.Loads[0] {
			tight++
		}
	}
	if tight == 0 {
		t.Error("the bound was never tight")
	}
}

func TestSumsAreExactlyTheSubsetSums(t *testing.T) {
	for c := range packtest.Cases(900) {
		if c.Items.Total > 20_000 {
			continue
		}
		reachable := map[int64]bool{0: true}
		for kind, size := range c.Items.Sizes {
			for range c.Items.Counts[kind] {
				for sum := c.Items.Total; sum >= size; sum-- {
					if reachable[sum-size] {
						reachable[sum] = true
					}
				}
			}
		}
		sums, want := NewSums(c.Items, packtest.Unlimited()), int64(0)
		for load := range c.Items.Total + 1 {
			if reachable[load] {
				want = load
			}
			if got := sums.AtMost(load); got != want {
				t.Fatalf("%v: AtMost(%d) = %d, want %d", c, load, got, want)
			}
		}
	}
}
