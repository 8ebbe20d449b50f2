package summary

import (
	"cmp"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/internal/suggest"
)

// A Test is a way to compare algorithms on the same job sets.
type Test string

const (
	StudentsT Test = "t"        // the paired t-test, which is the default: see Duel.P
	Wilcoxon  Test = "wilcoxon" // see Group.SignedRanks
	Friedman  Test = "friedman" // see Rank
)

// needs returns what a cube must keep for the test.
func (t Test) needs() (grain, error) {
	switch t {
	case "", StudentsT:
		return withDuels, nil
	case Wilcoxon:
		return withDuels | withMembers, nil
	case Friedman:
		return withMembers, nil
	}
	return 0, suggest.Unknown("test", string(t), []string{string(StudentsT), string(Wilcoxon), string(Friedman)})
}

// A Duel compares two algorithms on the same job sets, by each job set's mean
// ratio over its runs and the β at which both gave a schedule.
type Duel struct {
	Wins, Ties, Losses int // of the first algorithm
	difference         moments
}

// Mean ratios closer than this differ by rounding alone.
const tie = 1e-13

// add takes in one job set, by the first algorithm's mean ratio minus the second's.
func (d *Duel) add(difference float64) {
	d.difference.add(exactly(difference))
	switch {
	case difference < -tie:
		d.Wins++
	case difference > tie:
		d.Losses++
	default:
		d.Ties++
	}
}

func (d *Duel) merge(other Duel) {
	d.Wins += other.Wins
	d.Ties += other.Ties
	d.Losses += other.Losses
	d.difference.merge(other.difference)
}

// Difference returns the mean of the first algorithm's ratio minus the second's,
// and the half-width of its 95% confidence interval.
func (d Duel) Difference() (mean, margin float64) {
	return d.difference.mean().High, d.difference.margin().High
}

// P returns the two-sided p-value of Student's paired t-test, or NaN for fewer than two job sets.
func (d Duel) P() float64 {
	if d.difference.count < 2 {
		return math.NaN()
	}

	distance := math.Abs(d.difference.mean().High)
	if distance <= tie {
		return 1
	}
	standardError := d.difference.standardError().High
	if standardError == 0 {
		return 0
	}
	return 2 * d.difference.student().Survival(distance/standardError)
}

// Holm corrects p-values for their number, so that each can be read as if it were the only one. It passes over NaN.
//
// This is Holm's step-down method. Of m values, the smallest is multiplied by m, the next
// by m − 1, and so on, and no result may be below the one before it.
func Holm(values []float64) []float64 {
	var rising []int
	for i, p := range values {
		if !math.IsNaN(p) {
			rising = append(rising, i)
		}
	}
	slices.SortStableFunc(rising, func(a, b int) int { return cmp.Compare(values[a], values[b]) })

	corrected := slices.Clone(values)
	highest := 0.0
	for rank, i := range rising {
		testsLeft := float64(len(rising) - rank)
		highest = max(highest, min(testsLeft*values[i], 1))
		corrected[i] = highest
	}
	return corrected
}

// A duelTable is a square matrix, by first and then by second algorithm. Only first < second is filled.
type duelTable struct {
	algorithms int
	duels      []Duel
}

func newDuelTable(algorithms int) *duelTable {
	return &duelTable{algorithms: algorithms, duels: make([]Duel, algorithms*algorithms)}
}

func (t *duelTable) index(first, second int) int { return first*t.algorithms + second }

// duel takes two algorithms in either order.
func (t *duelTable) duel(first, second int) Duel {
	if first < second {
		return t.duels[t.index(first, second)]
	}
	opposite := t.duels[t.index(second, first)]
	return Duel{
		Wins:       opposite.Losses,
		Ties:       opposite.Ties,
		Losses:     opposite.Wins,
		difference: opposite.difference.negated(),
	}
}

// addJobSet takes the ratios of one job set at some β, laid out as in a jobSet.
func (t *duelTable) addJobSet(ratios []float64) {
	for second := range t.algorithms {
		for first := range second {
			var sum, count float64
			for atOneBeta := range slices.Chunk(ratios, t.algorithms) {
				difference := atOneBeta[first] - atOneBeta[second]
				if !math.IsNaN(difference) {
					sum += difference
					count++
				}
			}
			if count > 0 {
				t.duels[t.index(first, second)].add(sum / count)
			}
		}
	}
}
