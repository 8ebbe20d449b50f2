package tables

import (
	"slices"

	"github.com/ratiolab/ratiolab/results/summary"
)

const pairsMethod = "Job sets on which the first algorithm has the lower, the same or the higher mean ratio over β, and the mean difference" +
	" with its 95% confidence interval. p is of Student's paired t-test, with Holm's correction for the number of lines. Ratios here are to the solver's best schedule."

// pairs has a line for each two algorithms that share job sets.
func (g grid) pairs(forPeople bool) Table {
	t := g.keys(forPeople)
	t.Caption, t.Columns = pairsMethod, slices.Concat(t.Columns, Texts("first", "second"), Numbers("wins", "ties", "losses", "difference", "±", "p"))
	if !forPeople {
		t.Columns[len(t.Columns)-2].Title, t.Columns = "margin", append(t.Columns, Numbers("p_uncorrected")...)
	}
	var plain []float64
	for _, line := range summary.Runs(g.groups, len(g.by)) {
		for i, first := range line {
			for _, second := range line[i+1:] {
				duel := first.Duel(second.Algorithm)
				mean, margin := duel.Difference()
				outcomes, difference := counts(duel.Wins, duel.Ties, duel.Losses), []Cell{precise(mean), precise(margin)}
				if outcomes[0].Best, outcomes[2].Best = duel.Wins > duel.Losses, duel.Losses > duel.Wins; forPeople {
					difference = cells(fixed(mean), fixed(margin))
				}
				t.Rows = append(t.Rows, slices.Concat(g.levels(first, forPeople), cells(g.name(first.Algorithm, forPeople), g.name(second.Algorithm, forPeople)), outcomes, difference))
				plain = append(plain, duel.P())
			}
		}
	}
	for i, p := range summary.Holm(plain) {
		switch {
		case !forPeople:
			t.Rows[i] = append(t.Rows[i], precise(p), precise(plain[i]))
		case p < 1e-4:
			t.Rows[i] = append(t.Rows[i], cells("<0.0001")...)
		default:
			t.Rows[i] = append(t.Rows[i], cells(fixed(p))...)
		}
	}
	return t
}
