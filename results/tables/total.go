package tables

import (
	"slices"

	"github.com/ratiolab/ratiolab/results/summary"
)

// allLevels stands in a total for the level of a factor that it sums up.
const allLevels = "all"

// addTotals adds a line for all rows. It pools the first so many factors, which the user asked for.
// But it keeps apart what is unlike without them, so there may be a line for each objective or kind.
// It never pools algorithms, and so none of their parameters.
func (q *query) addTotals(asked int, values []summary.Value) error {
	var variantFactors []string
	for _, factor := range q.by[:asked] {
		if q.makesVariants(factor) {
			variantFactors = append(variantFactors, factor)
		}
	}
	if len(variantFactors) == asked {
		return nil // every line is a total already
	}
	pooling := q.Pooling(q.by[:asked]...)
	apart := pooling.Apart(variantFactors)
	totals, err := pooling.Ask(apart, values...)
	if err != nil {
		return err
	}

	for i := range totals {
		totals[i].Levels = q.levelsOfTotal(apart, totals[i].Levels)
	}
	q.totals = totals
	return nil
}

// makesVariants reports whether a factor is the ε or a parameter in some algorithm's name.
func (q query) makesVariants(factor string) bool {
	return slices.ContainsFunc(q.algorithms(), func(algorithm int) bool {
		return q.AlgorithmBeside([]string{factor}, algorithm) != q.AlgorithmBeside(nil, algorithm)
	})
}

// levelsOfTotal turns the levels of the factors that a total keeps apart into levels of the query's.
// One that has no column goes into the first, as in "all kind=typical".
func (q query) levelsOfTotal(apart []string, own []summary.Level) []summary.Level {
	levels := slices.Repeat([]summary.Level{{Text: allLevels}}, len(q.by))
	for i, name := range apart {
		if column := slices.Index(q.by, name); column >= 0 {
			levels[column] = own[i]
		}
	}
	for i, name := range apart {
		if !slices.Contains(q.by, name) {
			levels[0] = summary.Level{Text: levels[0].Text + " " + name + "=" + own[i].Text}
		}
	}
	return levels
}
