package heuristics_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

func TestReferenceValuesUnderModels(t *testing.T) {
	for _, file := range []string{"small", "medium"} {
		for _, v := range problemtest.Vectors(t, "../problem/testdata/models-"+file+".jsonl") {
			if got := [3]problem.Fraction{makespan(t, heuristics.LS(), v.Instance), makespan(t, heuristics.LPT(), v.Instance), makespan(t, heuristics.SPT(), v.Instance)}; got != [3]problem.Fraction{v.LS, v.LPT, v.SPT} {
				t.Errorf("%s, %v: %v, want %v %v %v", v.Instance.Name, v.Instance.Model, got, v.LS, v.LPT, v.SPT)
			}
		}
	}
}

// A window from 0 is the paper's model, but takes the general path.
func TestTheGeneralGreedyAgreesWithThePapers(t *testing.T) {
	window, _ := problem.NewModel(problem.ModelKeys{Calendar: problem.Window, Earliest: new(problem.Fraction)})
	for random, i := rand.New(rand.NewPCG(1, 1)), 0; i < 2000; i++ {
		in := problemtest.Random(random, 30)
		general := in
		general.Model = window
		for _, pair := range [][2]heuristics.Algorithm{{heuristics.LS(), heuristics.LS()}, {heuristics.LPTAppend(), heuristics.LPTAppend()}, {heuristics.H(epsilon), heuristics.FFDGreedy()}} {
			if (pair[0].Name() != "h" || in.TotalWork() > 2*in.Period) && makespan(t, pair[0], in) != makespan(t, pair[1], general) {
				t.Fatalf("%s differs on %+v", pair[1].Name(), in)
			}
		}
	}
}

func TestEachAlgorithmServesOrSaysWhoDoesAndKeepsItsGuarantees(t *testing.T) {
	checked := 0
	for random, i := rand.New(rand.NewPCG(2, 2)), 0; i < 1500; i++ {
		in := problemtest.RandomModel(random, 5)
		beta, _ := in.Beta()
		for _, algorithm := range heuristics.Builtin(epsilon) {
			info := heuristics.Describe(algorithm)
			_, value, err := heuristics.Run(t.Context(), algorithm, in)
			if info.Serves(in.Model) != (err == nil) || err != nil && !strings.Contains(err.Error(), "ls, lpt") || info.Usual(in.Model) && err != nil {
				t.Fatalf("%s on %+v: %v", algorithm.Name(), in, err)
			}
			for _, g := range heuristics.GuaranteesOn(in.Model, info.Guarantees) {
				limits, err := bounds.OnModel(g.Formula, []problem.Fraction{beta}, epsilon, in.Model)
				if checked++; err != nil || (!g.AtZero || beta.Sign() == 0) && bounds.Exceeds(value, problemtest.ModelOptimum(in), limits[0]) {
					t.Errorf("%s breaks %s on %+v, error %v", algorithm.Name(), g.Formula, in, err)
				}
			}
		}
	}
	if checked < 300 {
		t.Errorf("only %d guarantees were checked", checked)
	}
}

func TestSchedulesWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		algorithm heuristics.Algorithm
		instance  string
		want      string
	}{
		{heuristics.BFDLPT(), `[8, 6, 3, 1, 7], "model": {"machines": 2}`, "[[[4 2]] [[0 3] [1]]]"},
		// First fit would put the 1 beside the 7.
		{heuristics.BFDLPT(), `[7, 5, 4, 1], "model": {"machines": 1}`, "[[[1 2 3] [0]]]"},
		{heuristics.MLPT(), `[7, 5, 5, 4, 4], "model": {"machines": 1, "calendar": "fixed"}`, "[[[1 2] [3 4] [0]]]"},
		// LPT ends at 7.
		{heuristics.Multifit(), `[3, 3, 2, 2, 2], "model": {"maintained": 0}`, "[[[0 1]] [[2 3 4]]]"},
	} {
		var in problem.Instance
		json.Unmarshal([]byte(`{"period": 10, "maintenance": 1, "jobs": `+c.instance+"}"), &in)
		if schedule, _, err := heuristics.Run(t.Context(), c.algorithm, in); fmt.Sprint(schedule) != c.want {
			t.Errorf("%s on %s: %v, error %v", c.algorithm.Name(), c.instance, schedule, err)
		}
	}
}
