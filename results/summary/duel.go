package summary

import (
	"cmp"
	"math"
	"slices"
)

// A Duel compares two algorithms on the same job sets, by each job set's mean
// ratio over the β at which both gave a schedule.
type Duel struct {
	Wins, Ties, Losses int // of the first algorithm
	difference         moments
}

// Difference returns the mean of the first algorithm's ratio minus the second's,
// and the half-width of its 95% confidence interval.
func (d Duel) Difference() (mean, margin float64) {
	return d.difference.mean().High, d.difference.margin()
}

// Mean ratios closer than this differ by rounding alone.
const tie = 1e-13

// P returns the two-sided p-value of Student's paired t-test, or NaN for fewer than two job sets.
func (d Duel) P() float64 {
	switch mean := math.Abs(d.difference.mean().High); {
	case d.difference.count < 2:
		return math.NaN()
	case mean <= tie:
		return 1
	case d.difference.standardError() == 0:
		return 0
	default:
		return 2 * d.difference.student().Survival(mean/d.difference.standardError())
	}
}

// Holm corrects p-values for their number, so that each can be read as if it were the only one. It passes over NaN.
func Holm(values []float64) []float64 {
	var order []int
	for i, p := range values {
		if !math.IsNaN(p) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	corrected, highest := slices.Clone(values), 0.0
	for rank, i := range order {
		highest = max(highest, min(float64(len(order)-rank)*values[i], 1))
		corrected[i] = highest
	}
	return corrected
}

// rank adds each algorithm's ratio to the best one's, at each β of one sample.
func rank(toBest []Distribution, all []float64) {
	for ratios := range slices.Chunk(all, len(toBest)) {
		best := math.Inf(1)
		for _, ratio := range ratios {
			if ratio < best {
				best = ratio
			}
		}
		for a, ratio := range ratios {
			if !math.IsNaN(ratio) {
				toBest[a].add(Range{ratio / best, ratio / best})
			}
		}
	}
}

// compare sets the algorithms against each other on some β of one sample.
func compare(duels []Duel, all []float64, algorithms int) {
	for second := range algorithms {
		for first := range second {
			var sum, count float64
			for ratios := range slices.Chunk(all, algorithms) {
				if difference := ratios[first] - ratios[second]; !math.IsNaN(difference) {
					sum, count = sum+difference, count+1
				}
			}
			if count > 0 {
				duels[first*algorithms+second].add(sum / count)
			}
		}
	}
}

func (d *Duel) merge(other Duel) {
	d.Wins, d.Ties, d.Losses = d.Wins+other.Wins, d.Ties+other.Ties, d.Losses+other.Losses
	d.difference.merge(other.difference)
}

func (d *Duel) add(difference float64) {
	switch d.difference.add(Range{difference, difference}); {
	case difference < -tie:
		d.Wins++
	case difference > tie:
		d.Losses++
	default:
		d.Ties++
	}
}

// Duel compares the algorithms first < second over some families.
func (s *Summary) Duel(scope Scope, first, second int) (total Duel) {
	for _, l := range s.slabs(withDuels, scope.Families) {
		total.merge(l.duels[0][first*len(s.Design.Algorithms)+second])
	}
	return total
}

// ToBest returns the ratios of an algorithm's makespan to the best algorithm's in the same row.
func (s *Summary) ToBest(algorithm int) Distribution { return s.ToBestIn(s.All(), algorithm) }

// ToBestIn is ToBest for some families.
func (s *Summary) ToBestIn(scope Scope, algorithm int) (total Distribution) {
	for _, l := range s.slabs(withSketches|withDuels, scope.Families) {
		total.merge(l.toBest[algorithm])
	}
	return total
}
