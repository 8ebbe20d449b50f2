package tables

import (
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/results/summary"
)

const rankingMethod = "Each job set ranks the algorithms by their mean ratio over β and runs, from 1 for the best;" +
	" tied ones share their ranks. A mark means the lowest mean rank." +
	" χ² and p are of Friedman's test that no algorithm differs, with a correction for ties," +
	" and with Holm's correction if the table has several tests. Ratios here are to the best schedule known."

// A ranking is Friedman's test of some rivals.
type ranking struct {
	rivals []summary.Group
	summary.Ranking
	corrected float64 // p, with Holm's correction for all tests of the table
}

func (q query) rankings() []ranking {
	var all []ranking
	var uncorrected []float64
	for _, rivals := range q.rivals() {
		r := ranking{rivals: rivals, Ranking: summary.Rank(rivals)}
		all = append(all, r)
		uncorrected = append(uncorrected, r.P)
	}
	for i, p := range summary.Holm(uncorrected) {
		all[i].corrected = p
	}
	return all
}

// preciseRankings is for programs. Each algorithm's line repeats the test.
func (q query) preciseRankings(rankings []ranking) Table {
	factors := q.rawFactorColumns(nil)
	numbers := Numbers("mean_rank", "job_sets", "statistic", "p", "p_uncorrected")
	t := Table{Columns: slices.Concat(headingsOf(factors), Texts("algorithm"), numbers)}

	for _, r := range rankings {
		test := cells(strconv.Itoa(r.JobSets), precise(r.Statistic), precise(r.corrected), precise(r.P))
		for i, g := range r.rivals {
			own := cells(q.algorithmText(g, programs), precise(r.MeanRanks[i]))
			t.Rows = append(t.Rows, slices.Concat(cellsOf(g, factors), own, test))
		}
	}
	return t
}

// roundedRankings is for people. Only the first algorithm's line has the test.
func (q query) roundedRankings(rankings []ranking) Table {
	factors := q.factorColumns()
	t := Table{
		Caption: rankingMethod,
		Columns: slices.Concat(headingsOf(factors), Texts("algorithm"), Numbers("mean rank", "job sets", "χ²", "p")),
	}

	for _, r := range rankings {
		test := cells(strconv.Itoa(r.JobSets), twoDecimals(r.Statistic), roundedP(r.corrected))
		lowest := twoDecimals(slices.Min(r.MeanRanks))
		for i, g := range r.rivals {
			rank := Cell{Text: twoDecimals(r.MeanRanks[i])}
			rank.Best = len(r.rivals) > 1 && rank.Text != "" && rank.Text == lowest
			own := []Cell{{Text: q.algorithmText(g, people)}, rank}
			t.Rows = append(t.Rows, slices.Concat(cellsOf(g, factors), own, test))
			test = make([]Cell, len(test))
		}
	}
	return t
}

func twoDecimals(number float64) string {
	return summary.Value{Format: "%.2f"}.Text(summary.Range{Low: number, High: number})
}
