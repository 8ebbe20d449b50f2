package summary_test

import (
	"encoding/json"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
	"github.com/ratiolab/ratiolab/results/summary"
)

// runAbove has a job set for each line of a table, and for each column an algorithm whose makespan
// is so much above the optimum. The job sets have two sizes, so that they lie in two blocks.
func runAbove(table [][]int64) runtest.Run {
	optimum := problem.Whole(1_000_000)
	run := runtest.Run{Design: results.Design{Betas: []problem.Fraction{{}}, Families: []results.Family{{Name: "f"}}}}
	for a := range table[0] {
		run.Design.Algorithms = append(run.Design.Algorithms, results.Algorithm{Name: strconv.Itoa(a)})
	}

	for i, line := range table {
		sample := results.Sample{Instance: problem.Instance{Period: 1, Jobs: []int64{1, 1}[i%2:]}}
		for a, excess := range line {
			makespan := problem.Whole(optimum.Num() + excess)
			row := results.Row{Algorithm: a, Makespan: makespan, Lower: optimum, Upper: optimum}
			sample.Rows = append(sample.Rows, row)
		}
		run.Samples = append(run.Samples, sample)
	}
	return run
}

func compared(t *testing.T, run runtest.Run, test summary.Test, by ...string) []summary.Group {
	return ask(t, run.SummaryFor(t, summary.Question{By: by, Compare: true, Test: test}), by...)
}

// testdata/scipy_values.py made the file.
func TestTheRankTestsGiveScipysValues(t *testing.T) {
	file, err := os.Open("testdata/scipy.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()

	cases := 0
	for decoder := json.NewDecoder(file); decoder.More(); cases++ {
		var want struct {
			Wilcoxon, Friedman [2]float64 // the statistic and p
			MeanRanks          []float64  `json:"mean_ranks"`
			Table              [][]int64  `json:"above_optimum"`
		}
		if err := decoder.Decode(&want); err != nil {
			t.Fatal(err)
		}
		wantClose := func(what string, got, want float64) {
			if !isNear(got, want, 1e-9*want) {
				t.Errorf("case %d: %s is %v, want %v", cases+1, what, got, want)
			}
		}

		groups := compared(t, runAbove(want.Table), summary.Wilcoxon)
		last := len(groups) - 1
		test := groups[0].SignedRanks(last)
		wantClose("Wilcoxon's statistic", min(test.OfWins, test.OfLosses), want.Wilcoxon[0])
		wantClose("Wilcoxon's p", test.P, want.Wilcoxon[1])
		opposite := groups[last].SignedRanks(0)
		wantClose("the opposite's wins", opposite.OfWins, test.OfLosses)

		ranking := summary.Rank(compared(t, runAbove(want.Table), summary.Friedman))
		wantClose("Friedman's statistic", ranking.Statistic, want.Friedman[0])
		wantClose("Friedman's p", ranking.P, want.Friedman[1])
		for a, rank := range want.MeanRanks {
			wantClose("a mean rank", ranking.MeanRanks[a], rank)
		}
	}
	if cases < 20 {
		t.Errorf("the file has %d cases", cases)
	}
}

func TestRankTestsOfEqualAlgorithmsOrOfOneJobSet(t *testing.T) {
	for _, c := range []struct {
		table [][]int64
		wantP float64
	}{
		{[][]int64{{1, 1}, {2, 2}, {0, 0}}, 1},
		{[][]int64{{1, 2}}, math.NaN()},
	} {
		wilcoxon := compared(t, runAbove(c.table), summary.Wilcoxon)[0].SignedRanks(1).P
		friedman := summary.Rank(compared(t, runAbove(c.table), summary.Friedman)).P
		if !isNear(wilcoxon, c.wantP, 0) || !isNear(friedman, c.wantP, 0) {
			t.Errorf("%v: p is %v and %v, want %v", c.table, wilcoxon, friedman, c.wantP)
		}
	}
}

func TestTestsCountJobSetsAndNeitherRunsNorMaintenanceTimes(t *testing.T) {
	const instances = 7
	run := runtest.Study(t, instances)
	for _, by := range [][]string{{"family", "n"}, {"family", "n", "maintenance"}} {
		groups := compared(t, run, summary.Wilcoxon, by...)
		duel := groups[0].Duel(groups[1].Algorithm)
		test := groups[0].SignedRanks(groups[1].Algorithm)
		differing := float64(duel.Wins + duel.Losses)
		if duel.Wins+duel.Ties+duel.Losses != instances || test.OfWins+test.OfLosses != differing*(differing+1)/2 {
			t.Errorf("by %v: %+v, %+v", by, duel, test)
		}

		rivals := summary.Runs(compared(t, run, summary.Friedman, by...), len(by))[0]
		if ranking := summary.Rank(rivals); ranking.JobSets != instances {
			t.Errorf("by %v: %+v", by, ranking)
		}
	}
}

func TestFriedmansTestTakesOnlyJobSetsThatEveryAlgorithmHas(t *testing.T) {
	const instances = 5
	ranking := summary.Rank(compared(t, runtest.Varied(t, instances), summary.Friedman))
	const withAllAlgorithms = 2 * 2 * instances // two families of two sizes
	sumOfRanks := ranking.MeanRanks[0] + ranking.MeanRanks[1] + ranking.MeanRanks[2]
	if ranking.JobSets != withAllAlgorithms || !isNear(sumOfRanks, 6, 1e-9) {
		t.Errorf("%+v", ranking)
	}
}
