package heuristics_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// These tests hold the facts of docs/theory.md against brute force.

func generated(t *testing.T, name string, n, index int) problem.Instance {
	t.Helper()
	at := slices.IndexFunc(gen.Builtin(), func(g gen.Generator) bool { return g.Info().Name == name })
	family, _ := gen.NewFamily(gen.Builtin()[at], 0, nil)
	in, err := family.Instance(1, n, index)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestHardness(t *testing.T) {
	for index := 1; index <= 200; index++ {
		beta := problem.NewFraction(int64(index), 50)
		even, _ := generated(t, "partition", 3+index%8, index).WithBeta(beta)
		odd, _ := generated(t, "partition-odd", 3+index%8, index).WithBeta(beta)
		if problemtest.Optimum(even) != problem.Whole(even.Period) || problemtest.Optimum(odd).Cmp(odd.Finish(odd.Period, 2)) <= 0 {
			t.Fatalf("%+v or %+v breaks Theorem 1", even, odd)
		}
	}
}

func TestFFDFacts(t *testing.T) {
	random, surplus := rand.New(rand.NewPCG(3, 3)), 0
	for range 6000 {
		in := problemtest.Random(random, 12)
		batchOf, loads := heuristics.FFD(in)
		b, k, work := int64(len(loads)), int64(problemtest.FewestIntervals(in)), in.TotalWork()
		if slices.Sort(loads); 9*b > 11*k+6 || b >= 2 && (loads[0]+loads[1] <= in.Period || 2*work <= b*in.Period) {
			t.Fatalf("%+v: loads %v with k = %d", in, loads, k)
		}
		if b == k {
			continue
		}
		surplus++
		for job, batch := range batchOf {
			if int64(batch) >= k && 3*in.Jobs[job] > in.Period || 3*work <= (2*b-1)*in.Period {
				t.Fatalf("%+v: batches %v with k = %d", in, batchOf, k)
			}
		}
	}
	if surplus < 30 {
		t.Errorf("FFD missed k only %d times", surplus)
	}
}

func TestFactsAboutHAndTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	var short, long int
	for i := range 6000 {
		in := problemtest.Random(random, 11)
		eps := []problem.Fraction{{}, epsilon, problem.NewFraction(1, 8)}[i%3]
		beta, _ := in.Beta()
		optimum, work := problemtest.Optimum(in), in.TotalWork()
		schedule, got := run(t, heuristics.H(eps), in)
		twice, _ := optimum.Mul(problem.Whole(2))
		if twice.Cmp(in.Finish(work, problemtest.FewestIntervals(in)-1)) < 0 || bounds.Exceeds(got, optimum, bounds.F(beta, eps)) {
			t.Fatalf("%+v: C* = %v and H gives %v", in, optimum, got)
		}
		if work <= 2*in.Period {
			short++
			if bounds.Exceeds(got, optimum, bounds.ShortCase(beta, eps)) || eps.Sign() == 0 && got != optimum || len(schedule[0])+len(schedule[1]) > 3 {
				t.Fatalf("short case %+v, ε = %v: %v against C* = %v", in, eps, schedule, optimum)
			}
		} else if long++; twice.Cmp(in.Finish(work, 3)) < 0 || !aLightBatchEnds(in, schedule, got) {
			t.Fatalf("long case %+v: %v against C* = %v", in, schedule, optimum)
		}
	}
	if short < 1000 || long < 1000 {
		t.Errorf("%d short and %d long cases", short, long)
	}
}

func aLightBatchEnds(in problem.Instance, schedule problem.Schedule, makespan problem.Fraction) bool {
	_, loads := heuristics.FFD(in)
	slices.Sort(loads)
	return slices.ContainsFunc(schedule, func(intervals []problem.Interval) bool {
		var work, last int64
		for _, interval := range intervals {
			last = 0
			for _, job := range interval {
				last += in.Jobs[job]
			}
			work += last
		}
		return in.Finish(work, len(intervals)) == makespan && last <= loads[1]
	})
}

func TestWitnessesReachTheirRatios(t *testing.T) {
	h := heuristics.H(epsilon)
	for _, beta := range []problem.Fraction{problem.NewFraction(1, 10), problem.Whole(1), problem.Whole(2)} {
		b := beta.Float()
		for i, witness := range []struct {
			algorithm heuristics.Algorithm
			limit     float64
		}{{h, (4 + 2*b) / (3 + 2*b)}, {h, (7 + 6*b) / (6 + 3*b)}, {h, 1 + b}, {heuristics.LS(), 3 * (1 + b) / 2}, {heuristics.LPT(), 7 * (1 + b) / 6},
			{h, (19 + 16*b) / (16 + 8*b)}} {
			in, _ := generated(t, "witnesses", 0, i+1).WithBeta(beta)
			if share := makespan(t, witness.algorithm, in).Float() / problemtest.Optimum(in).Float() / witness.limit; share < 0.9999 || share > 1.0001 {
				t.Errorf("%s at β = %v reaches %v of its limit", in.Name, beta, share)
			}
		}
	}
}

func TestHExceedsGInTheLongRegime(t *testing.T) {
	in := generated(t, "witnesses", 0, 6)
	for hundredths, exceeds := range map[int64]bool{26: false, 27: true, 28: true, 29: true, 30: false} {
		beta := problem.NewFraction(hundredths, 100)
		in, _ = in.WithBeta(beta)
		if bounds.Exceeds(makespan(t, heuristics.H(problem.Fraction{}), in), problemtest.Optimum(in), bounds.G(beta)) != exceeds {
			t.Errorf("at β = %v, exceeding g should be %v", beta, exceeds)
		}
	}
}
