package tables

import (
	"fmt"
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

// marked returns each rival's cell for a value. Those that no other beats are marked,
// unless the rivals were measured on different job sets.
func marked(rivals []summary.Group, value summary.Value) []Cell {
	cells := make([]Cell, len(rivals))
	merits := make([]summary.Range, len(rivals))
	isRanked := len(rivals) > 1 && value.Better != 0 && summary.OnSameJobSets(rivals)
	for i, g := range rivals {
		r := value.Of(g)
		cells[i].Text = value.Text(r)
		if isRanked {
			merits[i] = summary.Range{Low: merit(value, r.Low), High: merit(value, r.High)}
		}
	}
	if !isRanked {
		return cells
	}

	for i, own := range merits {
		beaten := slices.ContainsFunc(merits, func(other summary.Range) bool { return beats(other, own) })
		cells[i].Best = cells[i].Text != "" && !beaten
	}
	return cells
}

// merit returns a number as a reader sees it, which is rounded, and with the sign that makes more better.
func merit(value summary.Value, number float64) float64 {
	seen, _ := strconv.ParseFloat(fmt.Sprintf(value.Format, number), 64) // NaN stays NaN
	if value.Better < 0 {
		return -seen
	}
	return seen
}

// beats reports whether a is better at one end and no worse at the other. Ranges of
// which each has the better end cannot be ranked. NaN beats nothing.
func beats(a, b summary.Range) bool {
	return a.Low >= b.Low && a.High >= b.High && a != b
}
