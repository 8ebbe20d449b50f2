package halves

import (
	"testing"

	"github.com/ratiolab/ratiolab/exact/internal/complete"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/packtest"
)

func TestRunAgreesWithEnumeration(t *testing.T) {
	for _, parts := range []int{1, 3} {
		for c := range packtest.Cases(3000) {
			for _, q := range c.Queries() {
				meter := packtest.Unlimited()
				table := new(Tables).For(c.Items, q.Window, 1<<20, meter)
				refuted, noSuchLoad := 0, true
				for index := range parts {
					answer := Run(c.Items, table, complete.New(c.Items), q, pack.Part{Index: index, Of: parts}, meter)
					switch noSuchLoad = noSuchLoad && answer.NoSuchLoad; answer.Status {
					case pack.Refuted:
						refuted++
					case pack.Found:
						c.Check(t, q, answer.Places, answer.Status)
					default:
						t.Fatalf("%v: no answer to %v", c, q)
					}
				}
				if refuted == parts {
					c.Check(t, q, nil, pack.Refuted)
					if noSuchLoad && someSubsetIn(c.Items, 0, 0, q.Window) {
						t.Fatalf("%v: a subset has a load in %v", c, q.Window)
					}
				}
			}
		}
	}
}

func someSubsetIn(items *pack.Items, kind int, load int64, window pack.Window) bool {
	if kind == len(items.Sizes) {
		return window.Holds(load)
	}
	for count := range int64(items.Counts[kind]) + 1 {
		if someSubsetIn(items, kind+1, load+count*items.Sizes[kind], window) {
			return true
		}
	}
	return false
}

func TestSumsFindTheNearestSubset(t *testing.T) {
	for c := range packtest.Cases(3000) {
		meter := packtest.Unlimited()
		sums := NewSums(c.Items, meter)
		for _, q := range c.Queries() {
			best, counts := sums.AtMost(q.High, meter)
			if best > q.High || someSubsetIn(c.Items, 0, 0, pack.Window{Low: best + 1, High: q.High}) {
				t.Fatalf("%v: AtMost(%d) = %d", c, q.High, best)
			}
			c.Check(t, pack.Query{Bins: [2]int{99, 99}, Window: pack.Window{Low: best, High: best}}, FirstFit(c.Items, counts, meter), pack.Found)
		}
	}
}
