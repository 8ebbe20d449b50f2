package figures

import (
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/builtin"
	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// A Plan is one schedule of a Gantt chart.
type Plan struct {
	Algorithm string // "exact" for the solver's
	Schedule  problem.Schedule
	Unproved  bool // the solver's schedule may not be optimal
}

const (
	// Beyond so many boxes, jobs merge into their intervals, and then those into their machines.
	maxBoxes = 600
	// Beyond so many machines, the bars get thinner and lose their labels.
	roomyMachines = 12
	// On the y axis: the height of a bar, and from one to the next.
	barHeight, pitch = 0.8, 1.5
)

var (
	jobFill, splitFill, idleFill, maintenanceFill = rgb(0xcfe6f5), rgb(0xfbd9a5), rgb(0xf0f0f0), rgb(0x4d4d4d)
	optimumStyle                                  = chart.Style{Color: rgb(0xb2182b), Width: 0.8, Dashes: dashes[1]}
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
	isSum, values, end := in.Model.Objective() == problem.TotalCompletion, make([]problem.Fraction, len(plans)), 0.0
	for i, plan := range plans {
		cost, err := problem.Measure(in, plan.Schedule)
		if err != nil {
			return Figure{}, err
		}
		if values[i], end = in.InUnits(cost.Value), max(end, in.InUnits(cost.Makespan).Float()); !isSum {
			end = max(end, values[i].Float())
		}
	}
	period := in.InUnits(problem.Whole(in.Period))
	if period.Float() <= 2*end {
		end = max(end, period.Float())
	}
	label := chart.Text(fmt.Sprintf("time ($T = %v$, $t = %v$)", period, in.InUnits(in.Maintenance)))
	if in.Model != nil {
		label += chart.Plain(fmt.Sprintf("; %.90s", in.Model))
	}
	machines := in.Model.Machines()
	f := chart.Figure{Name: "gantt", Strip: 5 + 2.75*float64(min(machines, roomyMachines)), Legend: []chart.Key{{Label: "jobs, boxed by interval", Patch: jobFill}}}
	last := plans[len(plans)-1]
	for i, plan := range plans {
		g := gantt{in: in, figure: &f, Panel: chart.Panel{Title: plan.title(values[i], isSum), X: chart.NewAxis(label, 0, 1.02*end, chart.NeverLog)}}
		g.Y = chart.Axis{Min: 0, Max: g.bottom(0) + barHeight + 0.8*max(float64(machines)/roomyMachines, 1), NoGrid: true}
		for m := 0; m < machines; m += (machines + roomyMachines - 1) / roomyMachines {
			g.Y.Ticks = append(g.Y.Ticks, chart.Tick{Value: g.bottom(m) + barHeight/2, Label: chart.Text(fmt.Sprintf("$M_{%d}$", m+1))})
		}
		if i < len(plans)-1 {
			g.X.Label, g.X.Ticks = "", nil
		}
		g.drawSchedule(plan.Schedule)
		if best := values[len(plans)-1]; last.Algorithm == "exact" && !isSum {
			g.drawOptimum(best.Float())
		}
		f.Panels = append(f.Panels, g.Panel)
	}
	if last.Algorithm == "exact" && !isSum {
		f.Explain(chart.Key{Label: last.title(values[len(plans)-1], false), Style: optimumStyle})
	}
	return Figure{chart: f}, nil
}

func (p Plan) title(value problem.Fraction, isSum bool) chart.Text {
	label, symbol := builtin.Label(p.Algorithm), "C^{A}"
	switch {
	case isSum:
		symbol = "ΣC_{j}"
	case p.Algorithm == "exact":
		symbol = "C^{*}"
	case strings.Trim(label, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == "":
		symbol = "C^{" + label + "}"
	}
	switch {
	case p.Algorithm == "exact" && p.Unproved && !isSum:
		return chart.Text(fmt.Sprintf("Best found, unproved: $%s ≤ %v$", symbol, value))
	case p.Algorithm == "exact" && p.Unproved:
		label = "Best found, unproved"
	case p.Algorithm == "exact":
		label = "Optimum"
	}
	return chart.Plain(label) + chart.Text(fmt.Sprintf(": $%s = %v$", symbol, value))
}

// A gantt is the panel of one schedule.
type gantt struct {
	chart.Panel
	in     problem.Instance
	figure *chart.Figure
}

func (g *gantt) bottom(machine int) float64 {
	return 0.1 + pitch*float64(g.in.Model.Machines()-1-machine)
}

func (g *gantt) bar(machine int, start, end problem.Fraction, fill color.NRGBA, edge float64) chart.Box {
	if g.in.Model.Machines() > 4*roomyMachines {
		edge = 0
	}
	return chart.Box{From: chart.Point{X: start.Float(), Y: g.bottom(machine)}, To: chart.Point{X: end.Float(), Y: g.bottom(machine) + barHeight}, Fill: fill, Edge: edge}
}

// pauseMark is the height at which t is marked, clear of the mark for T above the first machine.
func (g *gantt) pauseMark(machine int) float64 {
	return g.bottom(max(machine, 1)) + barHeight + 0.18
}

// drawOptimum leaves out the middle of each bar, where a job's label may be.
func (g *gantt) drawOptimum(at float64) {
	from := 0.0
	for m := g.in.Model.Machines() - 1; m >= -1; m-- {
		to := g.bottom(m) + 0.15
		if m < 0 {
			to = from + 0.3
		} else if g.in.Model.Machines() > roomyMachines {
			to, m = g.bottom(0)+barHeight, -1
		}
		g.Lines = append(g.Lines, chart.Line{Name: "optimum", Style: optimumStyle, Points: []chart.Point{{X: at, Y: from}, {X: at, Y: to}}})
		from = to + 0.5
	}
}

func (g *gantt) drawSchedule(schedule problem.Schedule) {
	intervals, spans := 0, problem.Timeline(g.in, schedule)
	for _, own := range schedule {
		intervals += max(len(own)-1, 0)
	}
	showIntervals, roomy := 2*intervals <= maxBoxes, len(schedule) <= roomyMachines
	var outlines []chart.Box
	markedPause := !roomy || len(schedule) == 1 // where the mark for T is
	for i, span := range spans {
		var previous problem.Span
		follows := i > 0 && spans[i-1].Machine == span.Machine
		if follows {
			previous = spans[i-1]
		}
		if previous.End != span.Start && showIntervals {
			g.Boxes = append(g.Boxes, g.bar(span.Machine, previous.End, span.Start, idleFill, 0))
			g.figure.Explain(chart.Key{Label: "idle", Patch: idleFill})
		}
		box := g.bar(span.Machine, span.Start, span.End, jobFill, 0.8)
		switch {
		case span.Job < 0 && showIntervals:
			if box.Fill = maintenanceFill; g.in.Maintenance.Sign() == 0 {
				box.Edge = 2 // or it would not show at all
			}
			if g.Boxes = append(g.Boxes, box); !markedPause {
				g.dimension("$t$", box.From.X, box.To.X, g.pauseMark(span.Machine))
			}
			g.figure.Explain(chart.Key{Label: "maintenance", Patch: maintenanceFill})
			markedPause = true
			continue
		case span.Job >= 0 && len(g.in.Jobs) <= maxBoxes:
			g.drawJob(span, problem.Interrupted(spans, i) || i > 1 && problem.Interrupted(spans, i-2), roomy)
			box.Fill = color.NRGBA{}
		}
		if follows && len(outlines) > 0 && (previous.Job >= 0 || !showIntervals) {
			outlines[len(outlines)-1].To = box.To
		} else {
			outlines = append(outlines, box)
		}
	}
	g.Boxes = append(g.Boxes, outlines...)
	above := g.bottom(0) + barHeight + 0.2
	if period := g.in.InUnits(problem.Whole(g.in.Period)).Float(); !showIntervals {
		g.Notes = append(g.Notes, chart.Note{At: chart.Point{X: g.X.At(0.5), Y: (above + g.Y.Max) / 2}, Text: "too many intervals to draw", Color: black})
	} else if period <= g.X.Max && roomy && g.in.Model.Maintained() > 0 {
		g.dimension("$T$", 0, period, above)
	}
}

func (g *gantt) drawJob(span problem.Span, split, labelled bool) {
	box := g.bar(span.Machine, span.Start, span.End, jobFill, 0.3)
	if split {
		box.Fill = splitFill
		g.figure.Explain(chart.Key{Label: "a job in two parts", Patch: splitFill})
	}
	label := chart.Text(g.in.InUnits(problem.Whole(g.in.Jobs[span.Job])).String())
	if len(g.in.JobNames) > 0 && g.in.JobNames[span.Job] != "" {
		label = chart.Plain(g.in.JobNames[span.Job])
	}
	if g.Boxes = append(g.Boxes, box); labelled {
		g.Notes = append(g.Notes, chart.Note{At: chart.Point{X: (box.From.X + box.To.X) / 2, Y: box.From.Y + barHeight/2}, Text: label, Color: black, Room: box.To.X - box.From.X})
	}
}

// dimension marks a length with a line between two ticks, and a label above.
func (g *gantt) dimension(label chart.Text, from, to, y float64) {
	const tick = 0.08
	g.Lines = append(g.Lines, chart.Line{Name: "dimension", Style: chart.Style{Color: black, Width: 0.5}, Points: []chart.Point{
		{X: from, Y: y + tick}, {X: from, Y: y - tick}, {X: from, Y: y}, {X: to, Y: y}, {X: to, Y: y - tick}, {X: to, Y: y + tick},
	}})
	g.Notes = append(g.Notes, chart.Note{At: chart.Point{X: max((from+to)/2, g.X.At(0.015)), Y: y + 0.27}, Text: label, Color: black})
}

// worstSchedule shows the first algorithm's worst row above its optimum.
func (s source) worstSchedule() chart.Figure {
	for _, e := range s.exhibits {
		if e.Algorithm == s.Design.Algorithms[0].Name {
			// Exhibits are verified as they are read.
			f, _ := Gantt(e.Problem, []Plan{{Algorithm: s.AlgorithmLabel(0), Schedule: e.Schedule}, {"exact", e.Optimal, !e.Proved}})
			return f.chart
		}
	}
	return chart.Figure{}
}
