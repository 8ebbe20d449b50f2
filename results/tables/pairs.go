package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/results/summary"
)

// pairsMethod takes the test, and what it favours.
const pairsMethod = "Wins, ties and losses count the job sets on which the first algorithm" +
	" has the lower, the same or the higher mean ratio over β." +
	" A mark means the larger of wins and losses, and is no test." +
	" The difference is the first algorithm's mean ratio minus the second's, with its 95%% confidence interval." +
	" p is of %s, with Holm's correction for the number of lines." +
	" Where p < 0.05 the test favours %s, which may have fewer wins." +
	" Ratios here are to the best schedule known."

func (c comparison) pairsCaption() string {
	if c.test == summary.Wilcoxon {
		return fmt.Sprintf(pairsMethod, "Wilcoxon's signed-rank test without the ties", "the larger sum of ranks")
	}
	return fmt.Sprintf(pairsMethod, "Student's paired t-test of that difference", "the lower mean")
}

const significanceLevel = 0.05

// A pair is two algorithms compared on the same job sets.
type pair struct {
	first, second summary.Group
	duel          summary.Duel

	statistic   float64 // Wilcoxon's: the smaller sum of ranks
	firstLeads  bool    // the test would favour the first, if it favours either
	uncorrected float64
	p           float64 // with Holm's correction for all pairs of the table
}

func newPair(first, second summary.Group, test summary.Test) pair {
	p := pair{first: first, second: second, duel: first.Duel(second.Algorithm)}
	if test == summary.Wilcoxon {
		ranks := first.SignedRanks(second.Algorithm)
		p.statistic = min(ranks.OfWins, ranks.OfLosses)
		p.firstLeads = ranks.OfWins > ranks.OfLosses
		p.uncorrected = ranks.P
		return p
	}

	mean, _ := p.duel.Difference()
	p.firstLeads = mean < 0
	p.uncorrected = p.duel.P()
	return p
}

// takes reports whether the comparison has a line with these two algorithms in this order.
func (c comparison) takes(first, second int) bool {
	if c.against == everyPair {
		return first < second
	}
	return first == c.against && second != c.against
}

// pairs has one for each two rivals that the comparison takes.
func (q query) pairs(c comparison) []pair {
	var all []pair
	for _, rivals := range q.rivals() {
		for _, first := range rivals {
			for _, second := range rivals {
				if c.takes(first.Algorithm, second.Algorithm) {
					all = append(all, newPair(first, second, c.test))
				}
			}
		}
	}

	var uncorrected []float64
	for _, p := range all {
		uncorrected = append(uncorrected, p.uncorrected)
	}
	for i, p := range summary.Holm(uncorrected) {
		all[i].p = p
	}
	return all
}

// newPairsTable has the columns that startOfLine fills, and then the difference, its margin and p.
func newPairsTable(c comparison, factors []column) Table {
	columns := slices.Concat(
		headingsOf(factors),
		Texts("first", "second"),
		Numbers("wins", "ties", "losses"),
		Numbers("difference", "±", "p"),
	)
	return Table{Caption: c.pairsCaption(), Columns: columns}
}

// startOfLine returns a pair's levels, its algorithms, and its wins, ties and losses.
func (q query) startOfLine(p pair, factors []column, reader audience) []Cell {
	return append(cellsOf(p.first, factors),
		Cell{Text: q.algorithmText(p.first, reader)},
		Cell{Text: q.algorithmText(p.second, reader)},
		Cell{Text: strconv.Itoa(p.duel.Wins), Best: p.duel.Wins > p.duel.Losses},
		Cell{Text: strconv.Itoa(p.duel.Ties)},
		Cell{Text: strconv.Itoa(p.duel.Losses), Best: p.duel.Losses > p.duel.Wins},
	)
}

// precisePairs is for programs.
func (q query) precisePairs(c comparison, pairs []pair) Table {
	factors := q.rawFactorColumns(nil)
	t := newPairsTable(c, factors)
	t.Columns = append(t.Columns, Numbers("p_uncorrected")...)
	if c.test == summary.Wilcoxon {
		t.Columns = append(t.Columns, Numbers("statistic")...)
	}

	for _, p := range pairs {
		mean, margin := p.duel.Difference()
		test := cells(precise(mean), precise(margin), precise(p.p), precise(p.uncorrected))
		if c.test == summary.Wilcoxon {
			test = append(test, Cell{Text: precise(p.statistic)})
		}
		t.Rows = append(t.Rows, append(q.startOfLine(p, factors, programs), test...))
	}
	return t
}

// roundedPairs also has the test's verdict, if it is for people.
func (q query) roundedPairs(c comparison, pairs []pair, factors []column, reader audience) Table {
	t := newPairsTable(c, factors)
	if reader == people {
		t.Columns = append(t.Columns, Texts("test favours")...)
	}

	for _, p := range pairs {
		mean, margin := p.duel.Difference()
		test := cells(rounded(mean), rounded(margin), roundedP(p.p))
		if reader == people {
			test = append(test, Cell{Text: q.favoured(p)})
		}
		t.Rows = append(t.Rows, append(q.startOfLine(p, factors, reader), test...))
	}
	return t
}

// favoured returns the label of the algorithm that is significantly better.
func (q query) favoured(p pair) string {
	switch {
	case math.IsNaN(p.p):
		return ""
	case p.p >= significanceLevel:
		return "neither"
	case p.firstLeads:
		return q.AlgorithmLabel(p.first.Algorithm)
	}
	return q.AlgorithmLabel(p.second.Algorithm)
}

func roundedP(p float64) string {
	if p < 0.0001 {
		return "<0.0001"
	}
	return rounded(p)
}
