package summary_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
	"github.com/ratiolab/ratiolab/results/summary"
)

func TestPoolingAKeyPoolsNothingElse(t *testing.T) {
	for _, c := range []struct{ otherModel, pool, wantApart, wantPooled string }{
		{"machines=3", "", "[machines]", "[]"},
		{"machines=3", "machines", "[]", "[machines]"}, // maintained follows from it
		{"machines=3", "calendar", "[machines]", "[]"},
		{"machines=3 maintained=1", "machines", "[maintained]", "[]"},
		{"machines=3 calendar=fixed", "machines", "[calendar]", "[]"},
		{"machines=3 calendar=fixed", "machines calendar", "[]", "[machines calendar]"},
		{"machines=3 objective=total-completion", "model", "[objective]", "[]"},
	} {
		run := runtest.Study(t, 2)
		for f := range run.Design.Families {
			run.Design.Families[f].Model = nil
		}
		run.Design.Families[0].Model = problemtest.Model(t, c.otherModel)

		s := run.SummaryFor(t, summary.Question{Pool: strings.Fields(c.pool)})
		apart := s.Apart(nil)
		wantText(t, c.otherModel+", apart", apart, c.wantApart)
		wantText(t, c.otherModel+", pooled", s.PooledIn(ask(t, s, apart...)), c.wantPooled)
	}
}

func TestWhatCannotBePooledIsRefused(t *testing.T) {
	for name, want := range map[string]string{"objective": "never pooled", "algorithm": "cannot pool"} {
		_, _, err := summary.NewFor(runtest.Small().Design, summary.Selection{}, summary.Question{Pool: []string{name}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAParameterAndTheMaintenanceTimeAreFactors(t *testing.T) {
	by := []string{"maintenance", "removed"}
	s := runtest.Study(t, 2).SummaryFor(t, summary.Question{By: by, Where: []string{"removed>=2,maintenance=5,10"}})
	const want = "5 2 ig@removed=2, 5 10 ig@removed=10, 10 2 ig@removed=2, 10 10 ig@removed=10"
	wantText(t, "groups", namesOf(s, ask(t, s, by...)), want)
}

func TestAJobSetCountsOnceOverAllTheModelsThatArePooled(t *testing.T) {
	// Three job sets are measured on two machines, and the first two of them on three as well.
	run := runAbove([][]int64{{10_000, 0}, {20_000, 0}, {60_000, 0}, {30_000, 0}, {0, 40_000}})
	onThree := results.Family{Name: "g", Model: problemtest.Model(t, "machines=3")}
	run.Design.Families = append(run.Design.Families, onThree)
	for i := range run.Samples {
		run.Samples[i].Family = i / 3
		run.Samples[i].Index = i % 3
		run.Samples[i].Instance.Jobs = []int64{1}
	}
	question := summary.Question{Pool: []string{"machines"}, Compare: true, Test: summary.Wilcoxon}
	groups := ask(t, run.SummaryFor(t, question))

	// The five errors have the mean 2.4%. The job sets lie −0.8, −2.8 and 3.6 from it in all.
	g := groups[0]
	const quantile = 4.302652729749 // Student's, for two degrees of freedom
	wantMargin := quantile * math.Sqrt(3.0/2*(0.8*0.8+2.8*2.8+3.6*3.6)) / 5 / 100
	if g.Samples() != 3 || !isNear(g.Mean().Low, 1.024, 1e-12) || !isNear(g.Margin(), wantMargin, 1e-9) {
		t.Errorf("%d job sets have the mean %v ± %v", g.Samples(), g.Mean(), g.Margin())
	}

	// Their mean differences are 2, −1 and 6.
	duel := g.Duel(1)
	ranks := g.SignedRanks(1)
	wantText(t, "the duel", []int{duel.Wins, duel.Ties, duel.Losses}, "[1 0 2]")
	wantText(t, "the sums of ranks", []float64{ranks.OfWins, ranks.OfLosses}, "[1 5]")
	wantText(t, "the job sets that rank", summary.Rank(groups).JobSets, "3")
}
