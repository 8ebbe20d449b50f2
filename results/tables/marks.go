package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/results/summary"
)

const (
	markMeaning  = "A mark means that no other algorithm does better on those job sets."
	rangeMeaning = "A range means that some optimum is unproved;" +
		" to beat another, it must be better at one end and no worse at the other."
)

// marksLegend explains the marks of a table that has any.
func marksLegend(t Table, hasRanges bool) string {
	isMarked := func(cell Cell) bool { return cell.Best }
	hasMarks := slices.ContainsFunc(t.Rows, func(row []Cell) bool { return slices.ContainsFunc(row, isMarked) })
	switch {
	case !hasMarks:
		return ""
	case hasRanges:
		return markMeaning + " " + rangeMeaning
	}
	return markMeaning
}

// marked returns each group's cell for a value, with the best marked.
func marked(groups []summary.Group, value summary.Value) []Cell {
	row := make([]Cell, len(groups))
	merits := make([]summary.Range, len(groups))
	for i, group := range groups {
		row[i].Text, merits[i] = printed(value, value.Of(group))
	}
	if len(groups) < 2 || value.Better == 0 {
		return row
	}
	for i, own := range merits {
		beaten := slices.ContainsFunc(merits, func(other summary.Range) bool { return beats(other, own) })
		row[i].Best = row[i].Text != "" && !beaten
	}
	return row
}

// printed returns a range's text, and its ends as a reader sees them: rounded, and
// with the sign that makes more better.
func printed(value summary.Value, r summary.Range) (text string, merit summary.Range) {
	if math.IsNaN(r.Low) {
		return "", r
	}
	asSeen := func(end float64) float64 {
		rounded, _ := strconv.ParseFloat(fmt.Sprintf(value.Format, end), 64)
		return float64(value.Better) * rounded
	}
	return ranged(r, value.Format), summary.Range{Low: asSeen(r.Low), High: asSeen(r.High)}
}

// beats reports whether a is better at one end and no worse at the other. Ranges of
// which each has the better end cannot be ranked. NaN beats nothing.
func beats(a, b summary.Range) bool {
	return a.Low >= b.Low && a.High >= b.High && a != b
}
