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
	algorithm  string
	schedule   problem.Schedule // nil if the algorithm failed
	makespan   problem.Fraction
	lowerBound *problem.Fraction // from the solver only
	seconds    float64
	err        error
}

func (a answer) optimal() bool { return a.lowerBound != nil && *a.lowerBound == a.makespan }

// An answerWriter prints the output of solve. JSON Lines go out at once; tables at the end.
type answerWriter struct {
	format   string
	timeline bool
	out      *bufio.Writer

	results, spans tables.Table
}

type answerLine struct {
	Instance    string            `json:"instance"`
	Algorithm   string            `json:"algorithm"`
	Period      problem.Fraction  `json:"period"`
	Maintenance problem.Fraction  `json:"maintenance"`
	Makespan    problem.Fraction  `json:"makespan,omitzero"`
	LowerBound  *problem.Fraction `json:"lower_bound,omitempty"`
	Optimal     *bool             `json:"optimal,omitempty"`
	Seconds     float64           `json:"seconds"`
	Machines    problem.Schedule  `json:"machines,omitempty"`
	JobNames    []string          `json:"job_names,omitempty"`
	Timeline    []spanLine        `json:"timeline,omitempty"`
	Error       string            `json:"error,omitempty"`
}

// A spanLine counts from 0, like "machines".
type spanLine struct {
	Machine  int              `json:"machine"`
	Interval int              `json:"interval"`
	Kind     string           `json:"kind"`
	Job      *int             `json:"job,omitempty"`
	Name     string           `json:"name,omitempty"`
	Start    problem.Fraction `json:"start"`
	End      problem.Fraction `json:"end"`
}

func (w *answerWriter) add(in problem.Instance, answers []answer) error {
	for _, a := range answers {
		line := answerLine{
			Instance: in.Name, Algorithm: a.algorithm, Period: in.InUnits(problem.Whole(in.Period)), Maintenance: in.InUnits(in.Maintenance),
			Makespan: a.makespan, LowerBound: a.lowerBound, Seconds: a.seconds, Machines: a.schedule, JobNames: in.JobNames,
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
	for _, span := range problem.Timeline(in, schedule) {
		line := spanLine{Machine: span.Machine, Interval: span.Interval, Kind: "maintenance", Start: span.Start, End: span.End}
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
	makespan, lower, upper := "failed", "", ""
	if line.Error == "" {
		makespan = line.Makespan.String()
	}
	at := slices.IndexFunc(all, func(a answer) bool { return a.lowerBound != nil && a.schedule != nil })
	if at >= 0 && line.Error == "" {
		low, high := results.Row{Makespan: line.Makespan, Lower: *all[at].lowerBound, Upper: all[at].makespan}.Ratios()
		lower, upper = fmt.Sprint(low), fmt.Sprint(high)
		if w.format == "table" && low == high {
			lower = fmt.Sprintf("%.4f", low)
		} else if w.format == "table" {
			lower = fmt.Sprintf("%.4f–%.4f", low, high)
		}
	}
	row := []string{line.Instance, line.Algorithm, line.Period.String(), line.Maintenance.String(), makespan,
		optional(line.LowerBound), optional(line.Optimal), fmt.Sprintf("%.6f", line.Seconds), lower}
	size := []string{strconv.Itoa(len(in.Jobs)), in.InUnits(problem.Whole(in.TotalWork())).String()}
	if w.format == "csv" {
		row = append(row, upper, floatText(&line.Period), floatText(&line.Maintenance), "", floatText(line.LowerBound))
		if line.Error == "" {
			row[len(row)-2] = floatText(&line.Makespan)
		}
		row = append(row, size...)
	} else {
		row = slices.Insert(row, 2, size...)
	}
	w.results.Add(row...)
	for _, span := range line.Timeline {
		w.spans.Add(line.Instance, line.Algorithm, strconv.Itoa(span.Machine+1), strconv.Itoa(span.Interval+1),
			span.Kind, span.Name, optional(span.Job), span.Start.String(), span.End.String())
		if last := &w.spans.Rows[len(w.spans.Rows)-1]; w.format == "csv" {
			*last = append(*last, tables.Cell{Text: floatText(&span.Start)}, tables.Cell{Text: floatText(&span.End)})
		}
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
			"period_float", "maintenance_float", "makespan_float", "lower_bound_float", "n", "total_work")...)
		err = w.results.WriteCSV(w.out)
	case w.format == "table":
		w.results.Columns = append(slices.Insert(w.results.Columns, 2, tables.Numbers("n", "total_work")...), tables.Numbers("ratio")...)
		if err = w.results.WriteText(w.out); err == nil && w.timeline {
			err = w.spans.WriteText(w.out)
		}
	}
	return cmp.Or(err, w.out.Flush())
}
