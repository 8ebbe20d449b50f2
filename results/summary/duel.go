package summary

import (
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

// compare sets the algorithms against each other on the sample being added.
func (s *Summary) compare(f *family) {
	algorithms := len(s.Design.Algorithms)
	for ratios := range slices.Chunk(s.ratios, algorithms) {
		best := math.Inf(1)
		for _, ratio := range ratios {
			if ratio < best {
				best = ratio
			}
		}
		for a, ratio := range ratios {
			if !math.IsNaN(ratio) {
				f.toBest[a].add(Range{ratio / best, ratio / best})
			}
		}
	}
	for second := range algorithms {
		for first := range second {
			var sum, count float64
			for ratios := range slices.Chunk(s.ratios, algorithms) {
				if difference := ratios[first] - ratios[second]; !math.IsNaN(difference) {
					sum, count = sum+difference, count+1
				}
			}
			if count > 0 {
				f.duels[first*algorithms+second].add(sum / count)
			}
		}
	}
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
	for _, f := range scope.Families {
		d := s.families[f].duels[first*len(s.Design.Algorithms)+second]
		total.Wins, total.Ties, total.Losses = total.Wins+d.Wins, total.Ties+d.Ties, total.Losses+d.Losses
		total.difference.merge(d.difference)
	}
	return total
}

// ToBest returns the ratios of an algorithm's makespan to the best algorithm's in the same row.
func (s *Summary) ToBest(algorithm int) Distribution { return s.ToBestIn(s.All(), algorithm) }

// ToBestIn is ToBest for some families.
func (s *Summary) ToBestIn(scope Scope, algorithm int) (total Distribution) {
	for _, f := range scope.Families {
		total.merge(s.families[f].toBest[algorithm])
	}
	return total
}
