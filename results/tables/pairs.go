package tables

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/results/summary"
)

const pairsMethod = "Wins, ties and losses count the job sets on which the first algorithm" +
	" has the lower, the same or the higher mean ratio over β." +
	" A mark means the larger of wins and losses, and is no test." +
	" The difference is the first algorithm's mean ratio minus the second's, with its 95% confidence interval." +
	" p is of Student's paired t-test of that difference, with Holm's correction for the number of lines." +
	" Where p < 0.05 the test favours the lower mean, which may have fewer wins." +
	" Ratios here are to the best schedule known."

const significanceLevel = 0.05

// A pair is two algorithms compared on the job sets of one line.
type pair struct {
	first, second summary.Group
	duel          summary.Duel
	p             float64 // with Holm's correction
}

// pairs has one for each two algorithms of a line.
func (g grid) pairs() (all []pair) {
	var uncorrected []float64
	for _, line := range summary.Runs(g.groups, len(g.by)) {
		for i, first := range line {
			for _, second := range line[i+1:] {
				duel := first.Duel(second.Algorithm)
				all = append(all, pair{first: first, second: second, duel: duel})
				uncorrected = append(uncorrected, duel.P())
			}
		}
	}
	for i, p := range summary.Holm(uncorrected) {
		all[i].p = p
	}
	return all
}

// pairsStart returns the columns that all tables of pairs have.
func (g grid) pairsStart(forPeople bool) Table {
	t := g.keys(forPeople)
	t.Caption = pairsMethod
	t.Columns = slices.Concat(t.Columns, Texts("first", "second"), Numbers("wins", "ties", "losses", "difference", "±", "p"))
	return t
}

func (p pair) outcomes() []Cell {
	row := counts(p.duel.Wins, p.duel.Ties, p.duel.Losses)
	row[0].Best = p.duel.Wins > p.duel.Losses
	row[2].Best = p.duel.Losses > p.duel.Wins
	return row
}

// precisePairs is for programs.
func (g grid) precisePairs() Table {
	t := g.pairsStart(false)
	t.Columns = append(t.Columns, Numbers("p_uncorrected")...)
	for _, p := range g.pairs() {
		names := cells(g.name(p.first.Algorithm, false), g.name(p.second.Algorithm, false))
		mean, margin := p.duel.Difference()
		test := []Cell{precise(mean), precise(margin), precise(p.p), precise(p.duel.P())}
		t.Rows = append(t.Rows, slices.Concat(g.levels(p.first, false), names, p.outcomes(), test))
	}
	return t
}

// roundedPairs has labels and the test's verdict if it is for people, and otherwise names.
func (g grid) roundedPairs(labelled bool) Table {
	t := g.pairsStart(true)
	if labelled {
		t.Columns = append(t.Columns, Texts("test favours")...)
	}
	for _, p := range g.pairs() {
		first := g.name(p.first.Algorithm, labelled)
		second := g.name(p.second.Algorithm, labelled)
		mean, margin := p.duel.Difference()
		test := cells(fixed(mean), fixed(margin), pText(p.p))
		row := slices.Concat(g.levels(p.first, true), cells(first, second), p.outcomes(), test)
		if labelled {
			row = append(row, Cell{Text: p.favoured(first, second)})
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (p pair) favoured(first, second string) string {
	mean, _ := p.duel.Difference()
	switch {
	case math.IsNaN(p.p):
		return ""
	case p.p >= significanceLevel:
		return "neither"
	case mean < 0:
		return first
	}
	return second
}

func pText(p float64) string {
	if p < 1e-4 {
		return "<0.0001"
	}
	return fixed(p)
}
