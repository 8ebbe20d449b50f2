package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/tables"
)

// An answer is one algorithm's result on one instance, in the user's units.
type answer struct {
	algorithm       string
	schedule        problem.Schedule // nil if the algorithm failed
	makespan, value problem.Fraction
	lowerBound      *problem.Fraction // from the solver only
	seconds         float64
	err             error
}

func (a answer) optimal() bool { return a.lowerBound != nil && *a.lowerBound == a.value }

// adoptBest gives the solver's answer the best schedule of all, since that answer
// stands for the optimum. It returns whose schedule that is, if another's.
func adoptBest(answers []answer) (maker string) {
	for i := range answers {
		optimum := &answers[i]
		if optimum.lowerBound == nil || optimum.schedule == nil {
			continue
		}
		for _, a := range answers {
			if a.schedule != nil && a.value.Cmp(optimum.value) < 0 {
				optimum.schedule = a.schedule
				optimum.makespan = a.makespan
				optimum.value = a.value
				maker = a.algorithm
			}
		}
	}
	return maker
}

// An answerWriter prints the output of solve. JSON Lines go out at once; tables at the end.
type answerWriter struct {
	format    string
	timeline  bool
	hasModels bool // the table for people then has the value and the model
	out       *bufio.Writer

	results, spans tables.Table
}

type answerLine struct {
	Instance    string            `json:"instance"`
	Algorithm   string            `json:"algorithm"`
	Period      problem.Fraction  `json:"period"`
	Maintenance problem.Fraction  `json:"maintenance"`
	Makespan    problem.Fraction  `json:"makespan,omitzero"`
	Value       problem.Fraction  `json:"value,omitzero"`
	LowerBound  *problem.Fraction `json:"lower_bound,omitempty"`
	Optimal     *bool             `json:"optimal,omitempty"`
	Seconds     float64           `json:"seconds"`
	Machines    problem.Schedule  `json:"machines,omitempty"`
	JobNames    []string          `json:"job_names,omitempty"`
	Timeline    []spanLine        `json:"timeline,omitempty"`
	Model       *problem.Model    `json:"model,omitempty"`
	Error       string            `json:"error,omitempty"`
}

// A spanLine counts from 0, like "machines".
type spanLine struct {
	Machine     int              `json:"machine"`
	Interval    int              `json:"interval"`
	Kind        string           `json:"kind"`
	Job         *int             `json:"job,omitempty"`
	Name        string           `json:"name,omitempty"`
	Start       problem.Fraction `json:"start"`
	End         problem.Fraction `json:"end"`
	Interrupted bool             `json:"interrupted,omitempty"`
}

func (w *answerWriter) add(in problem.Instance, answers []answer) error {
	for _, a := range answers {
		line := answerLine{
			Instance: in.Name, Algorithm: a.algorithm, Period: in.InUnits(problem.Whole(in.Period)), Maintenance: in.InUnits(in.Maintenance),
			Model: in.Model, Value: a.value, Makespan: a.makespan, LowerBound: a.lowerBound, Seconds: a.seconds, Machines: a.schedule, JobNames: in.JobNames,
		}
		if a.schedule == nil {
			line.Error, line.LowerBound = external.Describe(a.err), nil
		} else if a.lowerBound != nil {
			line.Optimal = new(a.optimal())
		}
		if w.timeline {
			line.Timeline = timeline(in, a.schedule)
		}
		if w.format != "jsonl" {
			w.addRows(in, line, answers)
		} else if err := json.NewEncoder(w.out).Encode(line); err != nil {
			return err
		}
	}
	return w.out.Flush()
}

func timeline(in problem.Instance, schedule problem.Schedule) (lines []spanLine) {
	spans := problem.Timeline(in, schedule)
	for i, span := range spans {
		line := spanLine{Interrupted: problem.Interrupted(spans, i), Machine: span.Machine, Interval: span.Interval, Kind: "maintenance", Start: span.Start, End: span.End}
		if span.Job >= 0 {
			if line.Kind, line.Job = "job", new(span.Job); len(in.JobNames) > 0 {
				line.Name = in.JobNames[span.Job]
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func optional[T any](value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}

func floatText(value *problem.Fraction) string {
	if value == nil {
		return ""
	}
	return results.FloatText(*value)
}

func (w *answerWriter) addRows(in problem.Instance, line answerLine, all []answer) {
	makespan, value, floats, lower, upper := "failed", "failed", []string{"", ""}, "", ""
	if line.Error == "" {
		makespan, value, floats = line.Makespan.String(), line.Value.String(), []string{floatText(&line.Makespan), floatText(&line.Value)}
	}
	at := slices.IndexFunc(all, func(a answer) bool { return a.lowerBound != nil && a.schedule != nil })
	if at >= 0 && line.Error == "" {
		low, high := results.Row{Makespan: line.Value, Lower: *all[at].lowerBound, Upper: all[at].value}.Ratios()
		lower, upper = fmt.Sprint(low), fmt.Sprint(high)
		if w.format == "table" && low == high {
			lower = fmt.Sprintf("%.4f", low)
		} else if w.format == "table" {
			lower = fmt.Sprintf("%.4f–%.4f", low, high)
		}
	}
	row := []string{line.Instance, line.Algorithm, line.Period.String(), line.Maintenance.String(), makespan,
		optional(line.LowerBound), optional(line.Optimal), fmt.Sprintf("%.6f", line.Seconds), lower}
	n, work := strconv.Itoa(len(in.Jobs)), in.InUnits(problem.Whole(in.TotalWork())).String()
	switch {
	case w.format == "csv":
		row = append(row, upper, floatText(&line.Period), floatText(&line.Maintenance), floats[0], floatText(line.LowerBound), n, work, value, floats[1], in.Model.String())
	case w.hasModels:
		row = append(slices.Insert(slices.Insert(row, 5, value), 2, n, work), in.Model.Title())
	default:
		row = slices.Insert(row, 2, n, work)
	}
	w.results.Add(row...)
	for _, span := range line.Timeline {
		row := []string{line.Instance, line.Algorithm, strconv.Itoa(span.Machine + 1), strconv.Itoa(span.Interval + 1),
			span.Kind, span.Name, optional(span.Job), span.Start.String(), span.End.String()}
		if w.format == "csv" {
			row = append(row, floatText(&span.Start), floatText(&span.End))
		}
		w.spans.Add(row...)
	}
}

func (w *answerWriter) finish() (err error) {
	names := tables.Texts("instance", "algorithm")
	w.results.Columns = slices.Concat(names, tables.Numbers("period", "maintenance", "makespan", "lower_bound", "optimal", "seconds"))
	w.spans.Columns = slices.Concat(names, tables.Numbers("machine", "interval"), tables.Texts("kind", "name"), tables.Numbers("position", "start", "end"))
	switch {
	case w.format == "csv" && w.timeline:
		w.spans.Columns = append(w.spans.Columns, tables.Numbers("start_float", "end_float")...)
		err = w.spans.WriteCSV(w.out)
	case w.format == "csv":
		w.results.Columns = append(w.results.Columns, tables.Numbers("ratio_lower", "ratio_upper",
			"period_float", "maintenance_float", "makespan_float", "lower_bound_float", "n", "total_work", "value", "value_float")...)
		w.results.Columns = append(w.results.Columns, tables.Texts("model")...)
		err = w.results.WriteCSV(w.out)
	case w.format == "table":
		w.results.Columns = append(slices.Insert(w.results.Columns, 2, tables.Numbers("n", "total_work")...), tables.Numbers("ratio")...)
		if w.hasModels {
			w.results.Columns = append(slices.Insert(w.results.Columns, 7, tables.Numbers("value")...), tables.Texts("model")...)
		}
		if err = w.results.WriteText(w.out); err == nil && w.timeline {
			err = w.spans.WriteText(w.out)
		}
	}
	return cmp.Or(err, w.out.Flush())
}
