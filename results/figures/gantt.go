package figures

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/builtin"
	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// A Plan is one schedule of a Gantt chart.
type Plan struct {
	Algorithm string // "exact" for the solver's
	Schedule  problem.Schedule
	Unproved  bool // the solver's schedule may not be optimal
}

// solversPlanName is the Algorithm of the solver's Plan.
const solversPlanName = "exact"

func (p Plan) isSolvers() bool { return p.Algorithm == solversPlanName }

// Gantt draws schedules of one instance on one time axis, the solver's last.
// It refuses a schedule that is not feasible.
func Gantt(in problem.Instance, plans []Plan) (Figure, error) {
	if len(plans) == 0 {
		return Figure{}, errors.New("there is no schedule to draw")
	}
	measured, err := measurePlans(in, withSolversPlanLast(plans))
	if err != nil {
		return Figure{}, err
	}

	f := chart.Figure{
		Name:   "gantt",
		Strip:  ganttPanelHeight(in.Model.Machines()),
		Legend: []chart.Key{{Label: "jobs, boxed by interval", Patch: jobFill}},
	}
	timeAxis := ganttTimeAxis(in, measured)
	last := measured[len(measured)-1]
	showsOptimum := last.isSolvers() && !last.valueIsSum // a sum has no place on the time axis

	for i, plan := range measured {
		panel := newGanttPanel(&f, in, plan.title(), timeAxis)
		if i < len(measured)-1 { // the lowest panel's labels serve all
			panel.X.Label = ""
			panel.X.Ticks = nil
		}
		panel.drawSchedule(plan.Schedule)
		if showsOptimum {
			panel.drawOptimum(last.value.Float())
		}
		f.Panels = append(f.Panels, panel.Panel)
	}
	if showsOptimum {
		f.Explain(chart.Key{Label: last.title(), Style: optimumStyle})
	}
	return Figure{chart: f}, nil
}

// withSolversPlanLast leaves the caller's slice as it is.
func withSolversPlanLast(plans []Plan) []Plan {
	at := slices.IndexFunc(plans, Plan.isSolvers)
	if at < 0 {
		return plans
	}
	return slices.Concat(plans[:at], plans[at+1:], []Plan{plans[at]})
}

// A measuredPlan is a feasible Plan with its costs, in the user's units.
type measuredPlan struct {
	Plan
	value, makespan problem.Fraction
	valueIsSum      bool // of the jobs' end times; otherwise it is the time at which the last machine finishes
}

func measurePlans(in problem.Instance, plans []Plan) ([]measuredPlan, error) {
	criterion := in.Model.Criterion()
	if criterion != problem.LatestFinish && criterion != problem.SumOfEnds {
		return nil, fmt.Errorf("a Gantt chart cannot show the objective %s", in.Model.Objective())
	}

	var measured []measuredPlan
	for _, plan := range plans {
		cost, err := problem.Measure(in, plan.Schedule)
		if err != nil {
			return nil, err
		}
		measured = append(measured, measuredPlan{
			Plan:       plan,
			value:      in.InUnits(cost.Value),
			makespan:   in.InUnits(cost.Makespan),
			valueIsSum: criterion == problem.SumOfEnds,
		})
	}
	return measured, nil
}

// title names the algorithm and gives its value. An optimum that is not proved says so.
func (p measuredPlan) title() chart.Text {
	name := builtin.Label(p.Algorithm)
	relation := "="
	switch {
	case p.isSolvers() && p.Unproved:
		name = "Best found, unproved"
		if !p.valueIsSum { // the symbol is then the optimum's, not this schedule's
			relation = "≤"
		}
	case p.isSolvers():
		name = "Optimum"
	}
	return chart.Plain(name) + chart.Text(fmt.Sprintf(": $%s %s %v$", p.symbol(), relation, p.value))
}

// symbol returns the notation for the plan's value. Only a label in capitals, such
// as LPT, becomes a superscript; any other algorithm is A.
func (p measuredPlan) symbol() string {
	label := builtin.Label(p.Algorithm)
	switch {
	case p.valueIsSum:
		return "ΣC_{j}"
	case p.isSolvers():
		return "C^{*}"
	case strings.Trim(label, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == "":
		return "C^{" + label + "}"
	default:
		return "C^{A}"
	}
}

// ganttTimeAxis reaches a little beyond the end of every schedule. It also reaches T,
// unless the schedules would then fill less than half of it.
func ganttTimeAxis(in problem.Instance, plans []measuredPlan) chart.Axis {
	end := 0.0
	for _, plan := range plans {
		end = max(end, plan.makespan.Float())
		if !plan.valueIsSum { // a machine may finish after its last job, with a maintenance
			end = max(end, plan.value.Float())
		}
	}
	period := in.InUnits(problem.Whole(in.Period))
	if period.Float() <= 2*end {
		end = max(end, period.Float())
	}

	label := chart.Text(fmt.Sprintf("time ($T = %v$, $t = %v$)", period, in.InUnits(in.Maintenance)))
	if in.Model != nil {
		const longestModel = 90 // characters; a list of speeds may be far longer
		label += chart.Plain(fmt.Sprintf("; %.*s", longestModel, in.Model))
	}
	return chart.NewAxis(label, 0, 1.02*end, chart.NeverLog)
}

// worstSchedule shows an algorithm's worst row above its optimum. It is the user's first program, or else
// the first algorithm.
func (s source) worstSchedule() chart.Figure {
	shown := max(slices.IndexFunc(s.Design.Algorithms, results.Algorithm.IsProgram), 0)
	for _, e := range s.exhibits {
		if e.Algorithm != s.Design.Algorithms[shown].Name {
			continue
		}
		plans := []Plan{
			{Algorithm: s.AlgorithmLabel(shown), Schedule: e.Schedule},
			{Algorithm: solversPlanName, Schedule: e.Optimal, Unproved: !e.Proved},
		}
		f, _ := Gantt(e.Problem, plans) // exhibits are verified as they are read
		return f.chart
	}
	return chart.Figure{}
}
