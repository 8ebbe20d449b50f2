package figures

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/render"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
)

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func randomName(random *rand.Rand, number int) string {
	var name strings.Builder
	for range oneOf(random, 1, 1, 2, 4, 7) {
		name.WriteString(oneOf(random, "ig", "greedy", "best-fit", "MW", "β") + oneOf(random, " ", "-", "_", ""))
	}
	return fmt.Sprint(name.String(), number)
}

// randomRun varies all that a figure's texts depend on.
func randomRun(t *testing.T, random *rand.Rand) runtest.Run {
	d := results.Design{Epsilon: problem.NewFraction(1, 100)}
	d.Betas, _ = problem.ParseGrid(oneOf(random,
		"0.5", "0,1", "0:2:0.1", "0,0.25,0.5,1,2,100", "0.001,0.1,10,1000", "1/3,1/7,123456/999999", "1e5,2e5,3e5"))

	d.Algorithms = []results.Algorithm{{Name: "h"}, {Name: "lpt"}}[random.IntN(2):]
	for a := range oneOf(random, 0, 1, 3, 7, 13) {
		bound := oneOf(random, "", "", "2+beta", "max(1.5, (4+2*beta)/(3+2*beta), (9+8*beta)/(7+4*beta), 7*(1+beta)/6)")
		d.Algorithms = append(d.Algorithms, results.Algorithm{Name: randomName(random, a), Bound: bound})
	}

	models := []string{"", "machines=3", "machines=3 calendar=window earliest=0.5 objective=last-maintenance",
		"calendar=fixed maintained=1 speeds=1,2.5 redo=0.25"}[:1+random.IntN(4)]
	for f := range oneOf(random, 1, 2, 5, 9) {
		family := results.Family{
			Name:      randomName(random, f),
			WorstCase: random.IntN(4) == 0,
			Model:     problemtest.Model(t, oneOf(random, models...)),
		}
		for _, n := range oneOf(random, []int{5}, []int{2, 4, 8}, []int{10, 11, 12, 300}) {
			family.Groups = append(family.Groups, results.Group{N: n, Instances: 2})
		}
		d.Families = append(d.Families, family)
	}

	run := runtest.Random(d)
	run.Samples[0].Rows[0].Makespan = problem.Whole(oneOf[int64](random, 100, 400, 12_345))
	return run
}

func randomPlots(t *testing.T, random *rand.Rand, run runtest.Run) (all []Figure) {
	for _, x := range []string{"algorithm", "family", "model", "n", "maintenance"} {
		r := results.FigureRequest{
			Name:   "by-" + x,
			Title:  strings.Repeat(randomName(random, 0), oneOf(random, 0, 1, 9)),
			X:      x,
			Y:      oneOf(random, "mean", "mean-gap", "best-error", "max", "cpu-seconds", "gap-margin", "optima"),
			Panels: oneOf(random, nil, []string{"period"}, []string{"kind", "period"}),
		}
		r.Intervals = strings.HasPrefix(r.Y, "mean")
		parts, _, err := Plot(run.Opened(), run.SummaryFor(t, QuestionFor(r)), r)
		if err != nil && r.Y != "gap-margin" { // which a single job set lacks
			t.Fatal(err)
		}
		all = append(all, parts[:min(len(parts), 2)]...)
	}
	return all
}

func randomGantt(t *testing.T, random *rand.Rand) Figure {
	unit := oneOf[int64](random, 1, 1000, 1_000_000)
	in := problem.Instance{
		Period:      20 * unit,
		Maintenance: problem.Whole(unit * oneOf[int64](random, 0, 1, 7, 2000)),
		Model: problemtest.Model(t,
			oneOf(random, "", "machines=1", "machines=9 calendar=window earliest=0.5", "machines=40")),
	}
	for job := range oneOf(random, 1, 7, 60) {
		in.Jobs = append(in.Jobs, unit*(1+random.Int64N(20)))
		in.JobNames = append(in.JobNames, oneOf(random, "", randomName(random, job)))
	}

	schedule, err := heuristics.LS().Schedule(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	plans := []Plan{{Algorithm: randomName(random, 0), Schedule: schedule}, {Algorithm: "exact", Schedule: schedule}}
	figure, err := Gantt(in, plans)
	if err != nil {
		t.Fatal(err)
	}
	return figure
}

// overlap uses the separating axis theorem: two rectangles are apart if their shadows
// along a side of either are.
func overlap(a, b render.TextBox) bool {
	shadow := func(box render.TextBox, along vg.Point) (low, high vg.Length) {
		var lengths [4]vg.Length
		for i, corner := range box.Corners {
			lengths[i] = corner.Dot(along)
		}
		return slices.Min(lengths[:]), slices.Max(lengths[:])
	}
	for _, box := range []render.TextBox{a, b} {
		for side := range 2 {
			along := box.Corners[side+1].Sub(box.Corners[side])
			lowA, highA := shadow(a, along)
			lowB, highB := shadow(b, along)
			if highA <= lowB || highB <= lowA {
				return false
			}
		}
	}
	return true
}

// faultsOfLayout names the texts that leave the picture or overlap.
func faultsOfLayout(figure Figure, preset Preset) (faults []string) {
	boxes, size := render.TextBoxes(figure.chart, pages[preset])
	isOutside := func(p vg.Point) bool { return !(p.X >= 0 && p.Y >= 0 && p.X <= size.X && p.Y <= size.Y) }
	for i, box := range boxes {
		if slices.ContainsFunc(box.Corners[:], isOutside) {
			faults = append(faults, fmt.Sprintf("%q leaves the picture", box.Text))
		}
		for _, other := range boxes[:i] {
			if overlap(box, other) {
				faults = append(faults, fmt.Sprintf("%q overlaps %q", box.Text, other.Text))
			}
		}
	}
	return faults
}

func TestNoTextsOverlapOrLeaveThePicture(t *testing.T) {
	for seed := range testsize.Of(6, 40) {
		random := rand.New(rand.NewPCG(uint64(seed), 21))
		run := randomRun(t, random)
		all := slices.Concat(ForRun(run.Opened(), run.Summary(t), nil, Names()...), randomPlots(t, random, run))

		for _, figure := range append(all, randomGantt(t, random)) {
			preset := oneOf(random, OneColumn, TwoColumns, Slides)
			if faults := faultsOfLayout(figure, preset); len(faults) > 0 {
				t.Errorf("seed %d, %s, %s: %.300s", seed, figure.Name(), preset, strings.Join(faults, "; "))
			}
		}
	}
}

func TestTheLayoutCheckSeesAnOverlap(t *testing.T) {
	figure := Figure{chart: guarantee()}
	panel := &figure.chart.Panels[0]
	panel.Notes = append(panel.Notes, panel.Notes[0], panel.Notes[0])
	panel.Notes[2].At.Y = 9
	if faults := strings.Join(faultsOfLayout(figure, TwoColumns), "; "); !strings.Contains(faults, "overlaps") ||
		!strings.Contains(faults, "leaves") {
		t.Errorf("the faults are %q", faults)
	}
}

func TestPanelsOfOneValueShareTheirScaleAndKeepTheirTitlesWhole(t *testing.T) {
	for seed := range testsize.Of(4, 20) {
		random := rand.New(rand.NewPCG(uint64(seed), 22))
		run := randomRun(t, random)
		builtin := ForRun(run.Opened(), run.Summary(t), nil,
			"ratio-by-family", "worst-by-family", "distribution", "heat-map")

		for _, figure := range append(builtin, randomPlots(t, random, run)...) {
			boxes, _ := render.TextBoxes(figure.chart, pages[oneOf(random, OneColumn, TwoColumns, Slides)])
			var drawn strings.Builder
			for _, box := range boxes {
				drawn.WriteString(strings.ReplaceAll(string(box.Text), " ", ""))
			}

			for _, panel := range figure.chart.Panels {
				if !reflect.DeepEqual(panel.Y, figure.chart.Panels[0].Y) {
					t.Errorf("seed %d, %s: %q has a scale of its own", seed, figure.Name(), panel.Title)
				}
				if !strings.Contains(drawn.String(), strings.ReplaceAll(string(panel.Title), " ", "")) {
					t.Errorf("seed %d, %s: %q is cut", seed, figure.Name(), panel.Title)
				}
			}
		}
	}
}
