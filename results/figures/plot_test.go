package figures

import (
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
)

func plotOf(t *testing.T, run runtest.Run, r results.FigureRequest) (chart.Figure, string) {
	t.Helper()
	parts, notes, err := Plot(run.Opened(), run.SummaryFor(t, QuestionFor(r)), r)
	if err != nil {
		t.Fatal(err)
	}
	return parts[0].chart, strings.Join(notes, " ")
}

func TestAPlotKeepsKindsApart(t *testing.T) {
	f, notes := plotOf(t, runtest.Small(), results.FigureRequest{X: "n", Y: "mean-error"})
	wantTitles(t, f, "typical", "worst-case")
	wantPoints(t, f.Panels[0], "a mean-error", "2,20 3,10")
	wantPoints(t, f.Panels[1], "a mean-error", "2,50")
	if !strings.Contains(notes, "split by kind too") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestNoLineJoinsPointsOfDifferentFamilies(t *testing.T) {
	run := runtest.Varied(t, 1)
	run.Design.Families[0].WorstCase = false // it has n = 6, which the others lack
	f, notes := plotOf(t, run, results.FigureRequest{X: "n", Where: []string{"machines=2"}})
	wantTitles(t, f, "hard", "uniform high=1", "uniform high=0.5")
	if !strings.Contains(notes, "split by family too") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestOtherSeriesGetAPanelForEachAlgorithm(t *testing.T) {
	f, _ := plotOf(t, runtest.Small(), results.FigureRequest{Series: "n", Where: []string{"kind=typical"}})
	wantTitles(t, f, "a", "b")
	wantPoints(t, f.Panels[0], "3 mean", "0,1 1,1.2")
	wantPoints(t, f.Panels[1], "3 mean", "0,1.1")
}

func TestASharedValueIsOneSeries(t *testing.T) {
	f, _ := plotOf(t, runtest.Small(), results.FigureRequest{Y: "count", Where: []string{"kind=typical"}})
	wantPoints(t, f.Panels[0], "count", "0,2 1,2")
	if len(f.Panels[0].Lines) != 1 || len(f.Legend) > 0 {
		t.Errorf("there are %d lines and %d keys", len(f.Panels[0].Lines), len(f.Legend))
	}
}

func TestAValueChoosesItsAxis(t *testing.T) {
	run := runtest.Varied(t, 2)
	axisOf := func(value string) chart.Axis {
		f, _ := plotOf(t, run, results.FigureRequest{Y: value})
		return f.Panels[0].Y
	}

	if y := axisOf("p95"); y.Min < 0.9 || y.Min >= 1 || y.Label != "95th percentile of "+ratioLabel {
		t.Errorf("a ratio has the axis %+v", y)
	}
	if y := axisOf("margin"); y.Min >= 0 || y.Log {
		t.Errorf("a margin has the axis %+v", y)
	}
	if y := axisOf("seconds"); !y.Log {
		t.Errorf("seconds have the axis %+v", y)
	}
}

func TestANumberAndATextGetPlacesOfTheirOwn(t *testing.T) {
	run := runtest.Small()
	hard := &run.Design.Families[0]
	hard.Name = "usual speeds=1;2" // as a list of speeds names it
	hard.WorstCase = false
	hard.Model = problemtest.Model(t, "speeds=1;2")

	f, _ := plotOf(t, run, results.FigureRequest{X: "speeds", Where: []string{"n=2", "beta=0"}})
	wantPoints(t, f.Panels[0], "a mean", "0,1.1 1,1.4")
	want := []chart.Tick{{Value: 0, Label: "1"}, {Value: 1, Label: "1;2"}}
	if ticks := f.Panels[0].X.Ticks; !slices.Equal(ticks, want) {
		t.Errorf("the ticks are %v", ticks)
	}
}

func TestARequestThatCannotBeDrawnIsRefused(t *testing.T) {
	s := sourceOf(t, runtest.Small())
	for want, r := range map[string]results.FigureRequest{
		"n cannot be both":      {X: "n", Series: "n"},
		"beta cannot be both":   {Panels: []string{"beta"}},
		"1001 characters":       {Title: strings.Repeat("β", 1001)},
		"max has no confidence": {Y: "max", Intervals: true},
		"none has both":         {Y: "seconds"},
	} {
		if _, _, err := Plot(s.run, s.Summary, r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFactorNamedLikeAValueKeepsItsOwnAxis(t *testing.T) {
	run := runtest.Varied(t, 1)
	for _, family := range run.Design.Families {
		for i := range family.Settings {
			family.Settings[i].Name = "mean" // as the generator normal has
		}
	}
	f, _ := plotOf(t, run, results.FigureRequest{X: "mean", Y: "mean"})
	if p := f.Panels[0]; p.X.Label != "mean" || p.Y.Label != "mean "+ratioLabel {
		t.Errorf("the axes are %q and %q", p.X.Label, p.Y.Label)
	}
}

func TestAParameterOnTheXAxisMakesOneLineOfTheVariants(t *testing.T) {
	r := results.FigureRequest{X: "removed", Y: "mean-gap", Pool: []string{"machines"}, Title: "Calibration"}
	f, notes := plotOf(t, runtest.Study(t, 3), r)
	if len(f.Panels) != 1 || len(f.Panels[0].Lines) != 1 || f.Legend[0].Label != "ig" {
		t.Fatalf("%+v", f)
	}
	if points := f.Panels[0].Lines[0].Points; len(points) != 2 || points[0].X != 2 || points[1].X != 10 {
		t.Errorf("the points are %v", points)
	}
	if f.Title != "Calibration (pooled over machines)" || !strings.Contains(notes, "lpt, mine have no removed") {
		t.Errorf("the title is %q, and the notes %q", f.Title, notes)
	}
}

func TestAnIntervalHasCapsAndARangeHasNone(t *testing.T) {
	// a has the own means 1.2 and 1.1, so its margin is 12.706 × 0.05.
	r := results.FigureRequest{X: "algorithm", Where: []string{"kind=typical"}, Intervals: true}
	f, _ := plotOf(t, runtest.Small(), r)
	const whisker = "-0.024,0.5147 0.024,0.5147 0,0.5147 0,1.785 -0.024,1.785 0.024,1.785"
	wantPoints(t, f.Panels[0], "a mean interval", whisker)

	r.Where = nil
	f, _ = plotOf(t, runtest.Small(), r)
	wantPoints(t, f.Panels[1], "a mean range", "0,1.5 0,1.7")
	wantPoints(t, f.Panels[1], "a mean interval", "") // one job set has none
	if len(f.Legend) != 2 || f.Legend[0].Capped == f.Legend[1].Capped {
		t.Errorf("the legend is %+v", f.Legend)
	}
}

func TestOneHighPanelDoesNotFlattenTheOthers(t *testing.T) {
	run := runtest.Varied(t, 2)
	run.Samples[0].Rows[0].Makespan = problem.Whole(9000)
	f, _ := plotOf(t, run, results.FigureRequest{X: "n", Y: "max", Panels: []string{"family"}})
	y := f.Panels[0].Y
	if y.Max < 90 || y.Share(1.25) < 0.15 || !strings.Contains(string(y.Label), "not to scale") {
		t.Errorf("the axis is %+v", y)
	}
}
