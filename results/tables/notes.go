package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results/summary"
)

// This file has what a reader must know about a requested table.

// poolingNotes tell of the factors that the user did not ask for, and of lines that are not comparable.
func (q query) poolingNotes(asked []string) []string {
	var notes []string
	if added := q.by[len(asked):]; len(added) > 0 {
		const split = "Rows are split by %s too, since unlike rows are never pooled."
		notes = append(notes, fmt.Sprintf(split, strings.Join(added, " and ")))
	}
	if pooled := q.PooledIn(q.groups); len(pooled) > 0 {
		notes = append(notes, fmt.Sprintf("Rows are pooled over %s, as asked.", strings.Join(pooled, " and ")))
	}

	// Lines by kind or by model have different families as a matter of course.
	if slices.Contains(q.by, "kind") || slices.Contains(q.by, "model") {
		return notes
	}
	if unlike := summary.Unlike(q.groups, q.by); unlike != "" {
		const mixed = "The lines pool different mixtures; add %s to the rows before you compare them."
		notes = append(notes, fmt.Sprintf(mixed, unlike))
	}
	return notes
}

// doubtfulRows counts the rows without a ratio, and those whose ratio is a range.
func (q query) doubtfulRows() (failed, unproved int) {
	for _, g := range q.groups {
		failed += g.Failed
		unproved += g.Rows - g.Failed - g.Proved
	}
	return failed, unproved
}

// doubtNotes tell of the doubtfulRows. hasRanges says that the table shows unproved optima as ranges.
func (q query) doubtNotes(hasRanges bool) []string {
	failed, unproved := q.doubtfulRows()

	var notes []string
	if unproved > 0 && hasRanges {
		notes = append(notes, fmt.Sprintf("In %d rows the optimum is unproved, so values are ranges;"+
			" in CSV the upper ends are in columns of their own.", unproved))
	} else if unproved > 0 {
		notes = append(notes, fmt.Sprintf("In %d rows the optimum is unproved.", unproved))
	}
	if failed > 0 {
		notes = append(notes, fmt.Sprintf("%d rows failed: they have no ratio, and count as not optimal.", failed))
	}
	return notes
}

// valueNotes tell where values are not what a reader would take them for.
func (q query) valueNotes(values []summary.Value) []string {
	var notes []string
	if slices.ContainsFunc(q.rivals(), func(rivals []summary.Group) bool { return !summary.OnSameJobSets(rivals) }) {
		notes = append(notes, "On some lines the algorithms have different job sets,"+
			" since not all run on every family; those lines have no marks.")
	}

	for _, value := range values {
		isUnknown := func(g summary.Group) bool { return !g.Empty() && math.IsNaN(value.Of(g).Low) }
		if value.Timed && slices.ContainsFunc(q.groups, isUnknown) {
			notes = append(notes, fmt.Sprintf("%s is empty where the release or the system that ran the sweep"+
				" did not record it.", value.Name))
		}
		if value.Name == "cpu-seconds" && !q.Design.HasPrograms() {
			notes = append(notes, "In a sweep without programs, cpu-seconds is the time on the clock.")
		}
	}
	return notes
}
