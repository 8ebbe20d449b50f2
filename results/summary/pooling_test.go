package summary_test

import (
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem/problemtest"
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
