package repair

import (
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/packtest"
)

func TestRunReturnsOnlyPackingsAndUsuallyReachesTheWindow(t *testing.T) {
	possible, reachedCount := 0, 0
	for c := range packtest.Cases(600) {
		s := New(c.Items, 1)
		for _, q := range c.Queries() {
			meter := packtest.Unlimited()
			meter.Narrow(30_000)
			places, reached := s.Run(nil, q, meter)
			if slices.ContainsFunc(c.Loads, q.Holds) {
				possible++
			}
			if reached {
				reachedCount++
			} else {
				q.Window = pack.Window{High: c.Items.Total}
			}
			if places != nil {
				c.Check(t, q, places, pack.Found)
			}
		}
	}
	if reachedCount < possible*8/10 {
		t.Errorf("reached %d of %d possible windows", reachedCount, possible)
	}
}
