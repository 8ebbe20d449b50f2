package figures

import (
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// A Plan is one schedule of a Gantt chart.
type Plan struct {
	Algorithm string // "exact" for the solver's
	Schedule  problem.Schedule
	Unproved  bool // the solver's schedule may not be optimal
}

// Beyond so many boxes, jobs merge into their intervals, and then those into their machines.
const maxBoxes = 600

// Where the two machines lie on the y axis, and how high a bar is.
var machineBottoms = [problem.Machines]float64{1.6, 0.1}

const barHeight = 0.8

var (
	jobFill, maintenanceFill = rgb(0xcfe6f5), rgb(0x4d4d4d)
	optimumStyle             = chart.Style{Color: rgb(colors[1]), Width: 0.8, Dashes: dashes[1]}
)

// Gantt draws schedules of one instance on one time axis, the solver's last.
func Gantt(in problem.Instance, plans []Plan) (Figure, error) {
	if len(plans) == 0 {
		return Figure{}, errors.New("there is no schedule to draw")
	}
	plans = slices.Clone(plans)
	if at := slices.IndexFunc(plans, func(p Plan) bool { return p.Algorithm == "exact" }); at >= 0 {
		plans = append(slices.Delete(slices.Clone(plans), at, at+1), plans[at])
	}
	makespans := make([]problem.Fraction, len(plans))
	for i, plan := range plans {
		ticks, err := problem.Verify(in, plan.Schedule)
		if err != nil {
			return Figure{}, err
		}
		makespans[i] = in.InUnits(ticks)
	}
	period, end := in.InUnits(problem.Whole(in.Period)), slices.MaxFunc(makespans, problem.Fraction.Cmp).Float()
	if period.Float() <= 2*end {
		end = max(end, period.Float())
	}
	x := chart.NewAxis(chart.Text(fmt.Sprintf("time ($T = %v$, $t = %v$)", period, in.InUnits(in.Maintenance))), 0, 1.02*end, chart.NeverLog)
	f := chart.Figure{Name: "gantt", Strip: 10.5, Legend: []chart.Key{{Label: "jobs, boxed by interval", Patch: jobFill}, {Label: "maintenance", Patch: maintenanceFill}}}
	last := plans[len(plans)-1]
	for i, plan := range plans {
		p := chart.Panel{Title: plan.title(makespans[i]), X: x, Y: chart.Axis{Min: 0, Max: 3.2, NoGrid: true}}
		for m, bottom := range machineBottoms {
			p.Y.Ticks = append(p.Y.Ticks, chart.Tick{Value: bottom + barHeight/2, Label: chart.Text(fmt.Sprintf("$M_{%d}$", m+1))})
		}
		if i < len(plans)-1 {
			p.X.Label, p.X.Ticks = "", nil
		}
		drawSchedule(&p, in, plan.Schedule)
		if best := makespans[len(plans)-1].Float(); last.Algorithm == "exact" {
			// The line leaves out the middle of each bar, where a job's label may be.
			for _, part := range [][2]float64{{0, 0.25}, {0.75, 1.75}, {2.25, 2.55}} {
				p.Lines = append(p.Lines, chart.Line{Name: "optimum", Style: optimumStyle, Points: []chart.Point{{X: best, Y: part[0]}, {X: best, Y: part[1]}}})
			}
			f.Explain(chart.Key{Label: last.title(makespans[len(plans)-1]), Style: optimumStyle})
		}
		f.Panels = append(f.Panels, p)
	}
	return Figure{f}, nil
}

func (p Plan) title(makespan problem.Fraction) chart.Text {
	label := algorithmLabel(p.Algorithm)
	switch {
	case p.Algorithm == "exact" && p.Unproved:
		return chart.Text(fmt.Sprintf("Best found, unproved: $C^{*} ≤ %v$", makespan))
	case p.Algorithm == "exact":
		return chart.Text(fmt.Sprintf("Optimum: $C^{*} = %v$", makespan))
	case slices.Contains([]string{"h", "ls", "lpt"}, p.Algorithm):
		return label + chart.Text(fmt.Sprintf(": $C^{%s} = %v$", strings.ToUpper(p.Algorithm), makespan))
	}
	return label + chart.Text(fmt.Sprintf(": $C^{A} = %v$", makespan))
}

func drawSchedule(p *chart.Panel, in problem.Instance, schedule problem.Schedule) {
	bar := func(span problem.Span) chart.Box {
		bottom := machineBottoms[span.Machine]
		return chart.Box{From: chart.Point{X: span.Start.Float(), Y: bottom}, To: chart.Point{X: span.End.Float(), Y: bottom + barHeight}, Fill: jobFill}
	}
	showIntervals := 2*(len(schedule[0])+len(schedule[1])) <= maxBoxes
	var outlines []chart.Box
	var previous problem.Span
	markedPause := false
	for _, span := range problem.Timeline(in, schedule) {
		box := bar(span)
		middle := chart.Point{X: (box.From.X + box.To.X) / 2, Y: box.From.Y + barHeight/2}
		switch {
		case span.Job < 0 && showIntervals:
			if box.Fill, box.Edge = maintenanceFill, 0.8; in.Maintenance.Sign() == 0 {
				box.Edge = 2 // or it would not show at all
			}
			if p.Boxes = append(p.Boxes, box); !markedPause {
				dimension(p, "$t$", box.From.X, box.To.X, 1.08)
			}
			markedPause = true
			continue
		case span.Job >= 0 && len(in.Jobs) <= maxBoxes:
			label := chart.Text(in.InUnits(problem.Whole(in.Jobs[span.Job])).String())
			if len(in.JobNames) > 0 && in.JobNames[span.Job] != "" {
				label = chart.Plain(in.JobNames[span.Job])
			}
			p.Boxes = append(p.Boxes, chart.Box{From: box.From, To: box.To, Fill: jobFill, Edge: 0.3})
			p.Notes = append(p.Notes, chart.Note{At: middle, Text: label, Color: black, Room: box.To.X - box.From.X})
			box.Fill = color.NRGBA{}
		}
		if box.Edge = 0.8; len(outlines) > 0 && span.Machine == previous.Machine && (span.Interval == previous.Interval || !showIntervals) {
			outlines[len(outlines)-1].To = box.To
		} else {
			outlines = append(outlines, box)
		}
		previous = span
	}
	p.Boxes = append(p.Boxes, outlines...)
	if !showIntervals {
		p.Notes = append(p.Notes, chart.Note{At: chart.Point{X: p.X.At(0.5), Y: 1.25}, Text: "too many intervals to draw", Color: black})
	} else if period := in.InUnits(problem.Whole(in.Period)).Float(); period <= p.X.Max {
		dimension(p, "$T$", 0, period, 2.6)
	}
}

// dimension marks a length with a line between two ticks, and a label above.
func dimension(p *chart.Panel, label chart.Text, from, to, y float64) {
	const tick = 0.08
	p.Lines = append(p.Lines, chart.Line{Name: "dimension", Style: chart.Style{Color: black, Width: 0.5}, Points: []chart.Point{
		{X: from, Y: y + tick}, {X: from, Y: y - tick}, {X: from, Y: y}, {X: to, Y: y}, {X: to, Y: y - tick}, {X: to, Y: y + tick},
	}})
	p.Notes = append(p.Notes, chart.Note{At: chart.Point{X: max((from+to)/2, p.X.At(0.015)), Y: y + 0.27}, Text: label, Color: black})
}

// worstSchedule shows the first algorithm's worst row above its optimum.
func (s source) worstSchedule() chart.Figure {
	for _, e := range s.exhibits {
		if e.Algorithm == s.Design.Algorithms[0].Name {
			// Exhibits are verified as they are read.
			f, _ := Gantt(e.Problem, []Plan{{Algorithm: e.Algorithm, Schedule: e.Schedule}, {"exact", e.Optimal, !e.Proved}})
			return f.chart
		}
	}
	return chart.Figure{}
}
