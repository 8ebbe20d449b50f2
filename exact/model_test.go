package exact_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

func TestReferenceOptimaUnderModels(t *testing.T) {
	for _, file := range []string{"small", "medium"} {
		for _, v := range problemtest.Vectors(t, "../problem/testdata/models-"+file+".jsonl") {
			r, err := exact.Solve(t.Context(), v.Instance, exact.Options{WorkLimit: 2e9})
			if err != nil || r.LowerBound.Cmp(v.Optimum) > 0 || r.Value.Cmp(v.Optimum) < 0 || !r.Optimal() {
				t.Errorf("%s: %v to %v, want %v; error %v", v.Instance.Name, r.LowerBound, r.Value, v.Optimum, err)
			}
		}
	}
}

func TestEveryModelAgainstBruteForceAtAnyLimit(t *testing.T) {
	for random, i := rand.New(rand.NewPCG(5, 5)), 0; i < 800; i++ {
		in := problemtest.RandomModel(random, 5+i%20/19)
		optimum := problemtest.ModelOptimum(in)
		for _, limit := range []int64{0, 1, 1 + random.Int64N(3000)} {
			r, err := exact.Solve(t.Context(), in, exact.Options{WorkLimit: limit})
			if value, _ := problem.Verify(in, r.Schedule); err != nil || value != r.Value || r.LowerBound.Cmp(optimum) > 0 || limit == 0 && (value != optimum || !r.Optimal()) {
				t.Fatalf("%+v, limit %d: %v to %v, want %v; error %v", in, limit, r.LowerBound, r.Value, optimum, err)
			}
		}
	}
}

func TestAWindowAtItsEndsIsFlexibleOrFixed(t *testing.T) {
	for random, i := rand.New(rand.NewPCG(6, 6)), 0; i < 1000; i++ {
		in := problemtest.RandomModel(random, 10)
		if keys, window := in.Model.Keys(), in; in.Model.Calendar() != problem.Window && !in.Model.Resumes() {
			keys.Calendar, keys.Earliest = problem.Window, new(in.Model.Earliest())
			window.Model, _ = problem.NewModel(keys)
			a, _ := exact.Solve(t.Context(), in, exact.Options{})
			if b, err := exact.Solve(t.Context(), window, exact.Options{}); err != nil || a.Value != b.Value {
				t.Fatalf("%+v: %v, but %v in a window; error %v", in, a.Value, b.Value, err)
			}
		}
	}
}

// BenchmarkFourteenJobs reports the slowest of 300 instances over all keys.
func BenchmarkFourteenJobs(b *testing.B) {
	for b.Loop() {
		var slowest time.Duration
		for random, solved := rand.New(rand.NewPCG(7, 7)), 0; solved < 300; {
			if in, start := problemtest.RandomModel(random, 14), time.Now(); len(in.Jobs) == 14 {
				if r, err := exact.Solve(b.Context(), in, exact.Options{}); err != nil || !r.Optimal() {
					b.Fatalf("%+v: error %v", in, err)
				}
				solved, slowest = solved+1, max(slowest, time.Since(start))
			}
		}
		b.ReportMetric(slowest.Seconds(), "slowest-s")
	}
}
