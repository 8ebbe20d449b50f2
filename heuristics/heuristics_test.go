package heuristics_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

var epsilon = heuristics.DefaultEpsilon()

func run(t testing.TB, algorithm heuristics.Algorithm, in problem.Instance) (problem.Schedule, problem.Fraction) {
	t.Helper()
	schedule, err := algorithm.Schedule(t.Context(), in)
	if err != nil {
		t.Fatalf("%s on %+v: %v", algorithm.Name(), in, err)
	}
	makespan, err := problem.Verify(in, schedule)
	if err != nil {
		t.Fatalf("%s on %+v: %v", algorithm.Name(), in, err)
	}
	return schedule, makespan
}

func makespan(t testing.TB, algorithm heuristics.Algorithm, in problem.Instance) problem.Fraction {
	t.Helper()
	_, makespan := run(t, algorithm, in)
	return makespan
}

func TestVectors(t *testing.T) {
	for _, v := range problemtest.Vectors(t, "../problem/testdata/small.jsonl") {
		want := map[heuristics.Algorithm]problem.Fraction{heuristics.LS(): v.LS, heuristics.LPT(): v.LPT}
		if v.Instance.TotalWork() > 2*v.Instance.Period {
			want[heuristics.H(epsilon)] = v.H
		}
		for algorithm, value := range want {
			if got := makespan(t, algorithm, v.Instance); got != value {
				t.Errorf("%s on %s: %v, want %v", algorithm.Name(), v.Instance.Name, got, value)
			}
		}
	}
}

// plainGreedy is Greedy word for word, with no tree.
func plainGreedy(in problem.Instance, jobs []int64, lastOnly bool) problem.Fraction {
	loads, work := [2][]int64{{0}, {0}}, [2]int64{}
	for _, time := range jobs {
		var fits [2]int
		var finish [2]problem.Fraction
		for m, own := range loads {
			for lastOnly && fits[m] < len(own)-1 || fits[m] < len(own) && own[fits[m]]+time > in.Period {
				fits[m]++
			}
			finish[m] = in.Finish(work[m]+time, max(len(own), fits[m]+1))
		}
		m := max(finish[0].Cmp(finish[1]), 0)
		if fits[m] == len(loads[m]) {
			loads[m] = append(loads[m], 0)
		}
		loads[m][fits[m]] += time
		work[m] += time
	}
	return slices.MaxFunc([]problem.Fraction{in.Finish(work[0], len(loads[0])), in.Finish(work[1], len(loads[1]))}, problem.Fraction.Cmp)
}

func TestListSchedulingAgreesWithPlainGreedy(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		in := problemtest.Random(random, 150)
		if random.IntN(20) == 0 { // too many bits to sort size and position as one key
			in = problem.Instance{Period: 1 << 58, Jobs: append(in.Jobs, 1<<58, 1<<57)}
		}
		given, sorted := slices.Clone(in.Jobs), slices.Sorted(slices.Values(in.Jobs))
		slices.Reverse(sorted)
		for algorithm, want := range map[heuristics.Algorithm]problem.Fraction{
			heuristics.LS(): plainGreedy(in, given, false), heuristics.LSAppend(): plainGreedy(in, given, true),
			heuristics.LPT(): plainGreedy(in, sorted, false), heuristics.LPTAppend(): plainGreedy(in, sorted, true),
		} {
			if got := makespan(t, algorithm, in); got != want || !slices.Equal(in.Jobs, given) {
				t.Fatalf("%s on %+v: %v, want %v", algorithm.Name(), in, got, want)
			}
		}
	}
}

func TestHPlusIsNeverWorseThanHOrLPT(t *testing.T) {
	random, better := rand.New(rand.NewPCG(2, 2)), 0
	for range 2000 {
		in := problemtest.Random(random, 80)
		rival := slices.MinFunc([]problem.Fraction{makespan(t, heuristics.H(epsilon), in), makespan(t, heuristics.LPT(), in)}, problem.Fraction.Cmp)
		switch got := makespan(t, heuristics.HPlus(epsilon), in); got.Cmp(rival) {
		case 1:
			t.Fatalf("%+v: %v against %v", in, got, rival)
		case -1:
			better++
		}
	}
	if better < 500 {
		t.Errorf("the repacking helped only %d times", better)
	}
}

func TestHRefusesAnEpsilonOutOfRange(t *testing.T) {
	for _, bad := range []problem.Fraction{problem.NewFraction(-1, 100), problem.NewFraction(126, 1000)} {
		if _, err := heuristics.H(bad).Schedule(t.Context(), problem.Instance{Period: 1, Jobs: []int64{1}}); err == nil {
			t.Errorf("ε = %v was accepted", bad)
		}
	}
}
