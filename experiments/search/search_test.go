package search_test

import (
	"math/big"
	"reflect"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

var h = heuristics.H(heuristics.DefaultEpsilon())

func tenths(values ...int64) (betas []problem.Fraction) {
	for _, value := range values {
		betas = append(betas, problem.NewFraction(value, 10))
	}
	return betas
}

func bruteRatio(t *testing.T, algorithm heuristics.Algorithm, in problem.Instance) *big.Rat {
	_, makespan, err := heuristics.Run(t.Context(), algorithm, in)
	if err != nil {
		t.Fatal(err)
	}
	return new(big.Rat).Quo(makespan.Rat(), problemtest.Optimum(in).Rat())
}

func TestAnnealNearsTheKnownWorstCasesFromNothing(t *testing.T) {
	for _, c := range []struct {
		options search.Options
		want    float64
	}{
		{search.Options{Algorithm: h, Betas: tenths(1)}, 0.995 * 4.2 / 3.2},
		{search.Options{Algorithm: heuristics.LS(), Betas: tenths(5)}, 0.995 * 2.25},
		{search.Options{Algorithm: heuristics.LPT(), Betas: tenths(5)}, 0.995 * 1.75},
		{search.Options{Algorithm: h, Betas: tenths(10)}, 0.98 * 2},
		{search.Options{Algorithm: h, Betas: tenths(10), Regime: search.Long}, 1.45},
	} {
		c.options.Seed, c.options.WorkLimit = 1, 200_000
		found, err := search.Anneal(t.Context(), c.options)
		if err != nil {
			t.Fatal(err)
		}
		w := found[0]
		if ratio, _ := w.Ratio().Float64(); ratio < c.want || w.Ratio().Cmp(bruteRatio(t, c.options.Algorithm, w.Instance)) != 0 {
			t.Errorf("%+v, want a true ratio of %v", w, c.want)
		}
		if c.options.Regime == search.Long && w.Instance.TotalWork() <= 2*w.Instance.Period || c.options.Regime == "" && len(w.Instance.Jobs) > 6 {
			t.Errorf("%+v is outside its regime, or not shrunk", w)
		}
	}
}

// All twelve jobs of this worst case must be right at once.
func TestSiftingAndPolishFindTheHiddenCorner(t *testing.T) {
	found, err := search.Anneal(t.Context(), search.Options{Algorithm: h, Betas: []problem.Fraction{problem.NewFraction(7, 25)}, Regime: search.Long, Seed: 1, WorkLimit: 5e6, Bound: "g"})
	if err != nil || found[0].Ratio().Cmp(bounds.G(found[0].Beta)) <= 0 || found[0].Ratio().Cmp(bounds.W(found[0].Beta)) > 0 {
		t.Errorf("%+v, error %v", found, err)
	}
}

func TestAWorkLimitGivesTheSameFindsOnAnyWorkers(t *testing.T) {
	var found [2][]corpus.Witness
	for i := range found {
		found[i], _ = search.Anneal(t.Context(), search.Options{Algorithm: h, Betas: tenths(2, 4), Regime: search.Short, WorkLimit: 10_001, Workers: 1 + 2*i})
	}
	if !reflect.DeepEqual(found[0], found[1]) || len(found[0]) != 2 || found[0][0].Examined != 10_001 {
		t.Errorf("%+v", found)
	}
}

func TestExhaustAgreesWithPlainLoops(t *testing.T) {
	const jobs, period = 5, 6
	for _, algorithm := range []heuristics.Algorithm{heuristics.LS(), heuristics.LPT(), h} {
		worst, lists := new(big.Rat), int64(0)
		var extend func(in problem.Instance)
		extend = func(in problem.Instance) {
			if in, err := in.WithBeta(tenths(3)[0]); err == nil {
				if lists++; bruteRatio(t, algorithm, in).Cmp(worst) > 0 {
					worst = bruteRatio(t, algorithm, in)
				}
			}
			for size := int64(1); size <= in.Period && len(in.Jobs) < jobs; size++ {
				extend(problem.Instance{Period: in.Period, Jobs: append(in.Jobs, size)})
			}
		}
		for p := int64(1); p <= period; p++ {
			extend(problem.Instance{Period: p})
		}
		// Without orders: the sum over periods p of C(p+5, 5) − 1.
		if algorithm.Name() != "ls" {
			lists = 917
		}
		found, err := search.Exhaust(t.Context(), search.Options{Algorithm: algorithm, Betas: tenths(3), MaxJobs: jobs, MaxPeriod: period})
		if err != nil || found[0].Ratio().Cmp(worst) != 0 || found[0].Examined != lists {
			t.Errorf("%+v, error %v; want %v among %d", found, err, worst, lists)
		}
	}
	if _, err := search.Exhaust(t.Context(), search.Options{Algorithm: h, Betas: tenths(3)}); err == nil {
		t.Error("a domain beyond any lifetime was accepted")
	}
}
