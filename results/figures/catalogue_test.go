package figures

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
	"github.com/ratiolab/ratiolab/results/summary"
)

// The numbers in these tests follow by hand from the ratios that runtest.Small lists.

func sourceOf(t *testing.T, run runtest.Run) source {
	t.Helper()
	return source{Summary: run.Summary(t), run: run.Opened()}
}

func wantTitles(t *testing.T, f chart.Figure, want ...string) {
	t.Helper()
	var titles []string
	for _, p := range f.Panels {
		titles = append(titles, string(p.Title))
	}
	if !slices.Equal(titles, want) {
		t.Fatalf("the panels are %q, want %q", titles, want)
	}
}

// wantPoints takes those of all lines with a name, as in "0,1.05 1,1.25".
func wantPoints(t *testing.T, p chart.Panel, name, want string) {
	t.Helper()
	var points []string
	for _, line := range p.Lines {
		if line.Name == name {
			for _, point := range line.Points {
				points = append(points, fmt.Sprintf("%.4g,%.4g", point.X, point.Y))
			}
		}
	}
	if got := strings.Join(points, " "); got != want {
		t.Errorf("%s in %q has the points %s, want %s", name, p.Title, got, want)
	}
}

func TestTheMainFigureHasTypicalMeansAndAllMaxima(t *testing.T) {
	f := sourceOf(t, runtest.Small()).ratioVsBeta()
	wantTitles(t, f, "Mean, typical families", "Worst of all families")
	wantPoints(t, f.Panels[0], "a mean", "0,1.05 1,1.25")
	wantPoints(t, f.Panels[0], "b mean", "0,1.05 1,1")
	wantPoints(t, f.Panels[1], "a max", "0,1.4 1,1.6")
	wantPoints(t, f.Panels[1], "a max range", "1,1.6 1,2")

	bound := f.Panels[1].Lines[0]
	for _, point := range bound.Points {
		if miss := point.Y - (1.5 + point.X/2); miss*miss > 1e-16 {
			t.Errorf("the bound passes through %v", point)
		}
	}
	if bound.Name != "1.5+beta/2" || len(bound.Points) < 100 {
		t.Errorf("the first line is %s, with %d points", bound.Name, len(bound.Points))
	}
}

func TestEachModelHasItsOwnPanels(t *testing.T) {
	s := sourceOf(t, runtest.Varied(t, 2))
	wantTitles(t, s.ratioVsBeta(),
		"Mean, the paper's model, typical families", "Mean, machines=3, typical families",
		"Worst of all families, the paper's model", "Worst of all families, machines=3", "H against its bound")
	wantTitles(t, s.profiles(),
		"typical families, the paper's model", "worst-case families, the paper's model", "typical families, machines=3")
}

func TestNoLineJoinsMaxima(t *testing.T) {
	s := sourceOf(t, runtest.Varied(t, 2))
	plotOfMaxima := regexp.MustCompile(`(?m)^% .* max\n(.*)`)
	withoutLine := regexp.MustCompile(`^.addplot.(only marks|draw=none)`)

	for _, name := range []string{Main, "worst-found", "worst-by-family"} {
		var tex bytes.Buffer
		if err := ForRun(s.run, s.Summary, nil, name)[0].Write(&tex, "tex", TwoColumns); err != nil {
			t.Fatal(err)
		}
		plots := plotOfMaxima.FindAllStringSubmatch(tex.String(), -1)
		isJoined := func(plot []string) bool { return !withoutLine.MatchString(plot[1]) }
		if len(plots) == 0 || slices.ContainsFunc(plots, isJoined) {
			t.Errorf("%s: %q", name, plots)
		}
	}
}

func TestTheDistributionHasTheShareThatReachesEachRatio(t *testing.T) {
	f := sourceOf(t, runtest.Small()).distribution()
	wantTitles(t, f, "typical families, all $β$", "worst-case families, all $β$")
	wantPoints(t, f.Panels[0], "a", "1,1 1.1,0.75 1.2,0.5 1.3,0.25")
	wantPoints(t, f.Panels[0], "a at most, as optima are unproved", "")
	wantPoints(t, f.Panels[1], "a", "1.4,1 1.6,0.5")
	wantPoints(t, f.Panels[1], "a at most, as optima are unproved", "1.4,1 2,0.5")
}

func TestAProfileNeverCountsAFailedRow(t *testing.T) {
	typical := sourceOf(t, runtest.Small()).profiles().Panels[0]
	wantPoints(t, typical, "a", "1,0.5 1.1,0.5 1.1,0.75 1.3,0.75 1.3,1 1.312,1")
	wantPoints(t, typical, "b", "1,0.5 1.1,0.5 1.1,0.75 1.312,0.75")
}

func TestTheHeatMapShadesTheUpperEndsAndLeavesFailuresBlank(t *testing.T) {
	f := sourceOf(t, runtest.Small()).heatMap()
	wantTitles(t, f, "a, typical families", "b, typical families", "a, worst-case families", "b, worst-case families")

	// Each box as its first and last β, its class of P/T, and the key of its shade.
	boxesOf := func(p chart.Panel) string {
		var boxes []string
		for _, box := range p.Boxes {
			key := slices.IndexFunc(f.Legend, func(key chart.Key) bool { return key.Patch == box.Fill })
			_, limit, _ := strings.Cut(string(f.Legend[key].Label), "≤ ")
			edge := summary.LoadEdges[int(box.From.Y+0.5)]
			boxes = append(boxes, fmt.Sprintf("%v–%v above %v ≤ %s", box.From.X+0.5, box.To.X-0.5, edge, limit))
		}
		return strings.Join(boxes, ", ")
	}
	for panel, want := range map[int]string{
		2: "0–0 above 1 ≤ 1.5, 1–1 above 1 ≤ 2",
		3: "0–0 above 1 ≤ 1.01, 1–1 above 1 ≤ 1.5",
	} {
		if got := boxesOf(f.Panels[panel]); got != want {
			t.Errorf("%s has %s, want %s", f.Panels[panel].Title, got, want)
		}
	}

	// The last shade is left open, since its mean of 1.1 lies on a limit.
	got := boxesOf(f.Panels[1])
	if len(f.Panels[1].Boxes) != 2 || !strings.HasPrefix(got, "0–1 above 1 ≤ 1.01, 0–0 above 2") {
		t.Errorf("b, which fails once, has %s", got)
	}
}

func TestTheSurveyDrawsEachStanding(t *testing.T) {
	s := sourceOf(t, runtest.Varied(t, 2))
	var worst []chart.Point
	p := s.survey().Panels[0]
	for _, line := range p.Lines {
		if line.Name == "worst ratio found" {
			worst = append(worst, line.Points...)
		}
	}

	standings := s.Standings()
	if len(worst) != len(standings) {
		t.Fatalf("there are %d marks for %d standings", len(worst), len(standings))
	}
	for i, standing := range standings {
		tick := p.Y.Ticks[i]
		isLabelled := strings.HasPrefix(string(tick.Label), s.AlgorithmLabel(standing.Algorithm)+",")
		if !isLabelled || worst[i] != (chart.Point{X: standing.Worst.Low, Y: tick.Value}) {
			t.Errorf("%+v is drawn at %v beside %v", standing, worst[i], tick)
		}
	}
	if len(sourceOf(t, runtest.Small()).survey().Panels) > 0 {
		t.Error("a run of one model has a survey")
	}
}

func TestTheSurveyWritesBothEndsOfARangeThatIsOffTheScale(t *testing.T) {
	page := surveyPage{
		source: sourceOf(t, runtest.Small()),
		figure: &chart.Figure{},
		panel:  chart.Panel{X: ratioAxis(ratioLabel, highestOnScale)},
	}
	page.drawStanding(summary.Standing{Own: true, Limit: 20, Worst: summary.Range{Low: 1.5, High: 9}, Mean: exactly(2)})

	const want = "off the scale: published 20, worst 1.5–9"
	if notes := page.panel.Notes; len(notes) != 1 || notes[0].Text != want {
		t.Errorf("the notes are %v", notes)
	}
}

func TestManyPanelsContinueInNumberedParts(t *testing.T) {
	parts := cutIntoParts("x", chart.Figure{Panels: make([]chart.Panel, 25)})
	var got []string
	for _, part := range parts {
		got = append(got, fmt.Sprint(part.Name(), ": ", len(part.chart.Panels)))
	}
	if !slices.Equal(got, []string{"x: 12", "x-2: 12", "x-3: 1"}) {
		t.Errorf("the parts are %q", got)
	}
}

func TestOtherAlgorithmsTakeTheSlotsOfAbsentOnesButNeverTheUsualThree(t *testing.T) {
	owners := slotOwners([]results.Algorithm{{Name: "mine"}, {Name: "h-plus"}, {Name: "multifit"}, {Name: "lpt"}})
	if want := []string{"h", "ls", "lpt", "h-plus", "mine", "multifit"}; !slices.Equal(owners[:len(want)], want) {
		t.Errorf("the slots belong to %q", owners)
	}
}

func TestTheMeansLeaveOutWorstCaseFamiliesWhateverTheirLabels(t *testing.T) {
	s := sourceOf(t, runtest.Small())
	s.Labels = map[string]string{"typical": "not worst-case"}
	wantTitles(t, s.means(), "Mean, not worst-case families")
}

func namesOf(all []Figure) string {
	var names []string
	for _, figure := range all {
		names = append(names, figure.Name())
	}
	return strings.Join(names, " ")
}

func TestAFigureThatWouldSayNothingIsDrawnOnlyIfItIsNamed(t *testing.T) {
	run := runtest.Study(t, 2)
	one, err := summary.New(run.Design, summary.Selection{Algorithms: []string{"mine"}, Families: []string{"wide"}})
	if err != nil {
		t.Fatal(err)
	}
	run.AddTo(one)

	const want = "ratio-vs-beta ratio-by-family worst-by-family worst-found distribution ratio-vs-n solver-time"
	if got := namesOf(ForRun(run.Opened(), one, nil)); got != want {
		t.Errorf("one algorithm on one family has %s", got)
	}
	if got := namesOf(ForRun(run.Opened(), one, nil, "guarantee", "profiles")); got != "guarantee profiles" {
		t.Errorf("named, they are %s", got)
	}
	if got := namesOf(ForRun(run.Opened(), run.Summary(t), nil)); strings.Contains(got, "survey") {
		t.Errorf("a study has %s", got)
	}
}

func TestAProvedBoundIsDrawnWholeOrLeftOutWithAWord(t *testing.T) {
	run := runtest.Varied(t, 2) // no ratio is above 1.4, and LPT's bound rises from 7/6 to 7/2
	r := results.FigureRequest{Y: "max", Where: []string{"machines=2,kind=typical,algorithm=lpt"}}
	f, _ := plotOf(t, run, r)
	wantPoints(t, f.Panels[0], "7*(1+beta)/6", "")
	if last := f.Legend[len(f.Legend)-1]; last.Label != boundsLeftOutKey.Label {
		t.Errorf("the last key is %s", last.Label)
	}

	r.Where = append(r.Where, "beta<1")
	f, _ = plotOf(t, run, r)
	bound := f.Panels[0].Lines[0]
	if end := bound.Points[len(bound.Points)-1]; bound.Name != "7*(1+beta)/6" || end.X < 1.0/3 {
		t.Errorf("%s ends at %v", bound.Name, end)
	}
}
