package figures

import (
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
	"github.com/ratiolab/ratiolab/results/proved"
)

// jumping goes on from 1 + β to 3/2 without a jump, then jumps to 1/β + 1, and has no bound from 2 on.
var jumping = proved.Curve{
	Subject: proved.Subject{Algorithm: "b", Regime: "any", MaxJobs: 4},
	Pieces: []proved.Piece{
		{Range: proved.Range{From: "0", To: "1/2", FromIncluded: true, ToIncluded: true}, Formula: "1+beta"},
		{Range: proved.Range{From: "1/2", To: "1", ToIncluded: true}, Formula: "3/2"},
		{Range: proved.Range{From: "1", To: "2"}, Formula: "1/beta+1"},
		{Range: proved.Range{From: "2", To: "inf", FromIncluded: true}, Unbounded: true},
	},
}

// outline gives the ends of each line of the curve, and then its marked points.
func outline(p chart.Panel) (texts []string) {
	for _, line := range p.Lines {
		switch {
		case line.Width == provedWidth:
			texts = append(texts, fmt.Sprint(line.Points[0], line.Points[len(line.Points)-1]))
		case line.Name == "end of a piece":
			texts = append(texts, fmt.Sprint(line.Points[0], " hollow=", line.Hollow))
		}
	}
	return texts
}

func TestNoLineBridgesAJump(t *testing.T) {
	failure := proved.Range{From: "~0.123456", To: "~0.123457"}
	figure := Proved(jumping, Bound{Formula: "2", FailsOn: []proved.Range{failure}})
	panel := figure.chart.Panels[0]
	want := []string{
		"{0 1} {0.5 1.5}", "{0.5 1.5} {1 1.5}", "{1 2} {2 1.5}",
		"{1 1.5} hollow=false", "{1 2} hollow=true", "{2 1.5} hollow=true",
	}
	if got := outline(panel); !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}

	unbounded := panel.Boxes[0]
	stripe := panel.Boxes[1]
	if unbounded.From.X != 2 || unbounded.To.X != 4 || stripe.From.X != 0.123456 || stripe.To.X < 0.14 {
		t.Errorf("the boxes are %v", panel.Boxes)
	}
	for _, format := range Formats() {
		if err := figure.Write(io.Discard, format, OneColumn); err != nil {
			t.Error(err)
		}
	}
}

func TestACurveIsDrawnBesideTheMaximaAlone(t *testing.T) {
	run := runtest.Small()
	for y, isDrawn := range map[string]bool{"max": true, "mean": false} {
		request := results.FigureRequest{Y: y}
		s := run.SummaryFor(t, QuestionFor(request))
		s.Proved = []proved.Curve{jumping}
		parts, _, err := Plot(run.Opened(), s, request)
		if err != nil {
			t.Fatal(err)
		}

		f := parts[0].chart
		isOfCurve := func(key chart.Key) bool { return key.Label == "b: proved worst case, at most 4 jobs" }
		if slices.ContainsFunc(f.Legend, isOfCurve) != isDrawn || len(outline(f.Panels[0])) > 0 != isDrawn {
			t.Errorf("%s: the legend is %v", y, f.Legend)
		}
	}
}
