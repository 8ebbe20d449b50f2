package subsets

import (
	"math/rand/v2"
	"testing"

	"github.com/ratiolab/ratiolab/exact/internal/packtest"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

func TestAgainstEveryOrder(t *testing.T) {
	for random, i := rand.New(rand.NewPCG(1, 1)), 0; i < 600; i++ {
		in := problemtest.RandomModel(random, 5)
		optimum := problemtest.ModelOptimum(in)
		schedule, cost := Solve(in, in.Clock().Time(optimum)<<(i%2), packtest.Unlimited())
		if value, err := problem.Verify(in, schedule); err != nil || value != in.Clock().Ticks(cost) || value != optimum {
			t.Fatalf("%+v: %v costs %v, not %v; error %v", in, schedule, value, optimum, err)
		}
	}
}
