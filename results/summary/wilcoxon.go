package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// SignedRanks is the result of Wilcoxon's signed-rank test (1945).
//
// The job sets on which two algorithms differ are ranked by the size of that difference. If neither
// algorithm is better, each rank is as likely to belong to a win as to a loss.
type SignedRanks struct {
	OfWins, OfLosses float64 // the sums of the ranks, as the first algorithm sees them
	P                float64 // two-sided; NaN for fewer than two job sets
}

// SignedRanks tests the group's algorithm against another. The Summary's Question must have that Test.
func (g Group) SignedRanks(second int) SignedRanks { return signedRanks(g.differences(second)) }

// The p-value is exact for up to so many job sets. These limits, and the rest of the method, are
// the defaults of scipy.stats.wilcoxon, so that a referee can repeat the test.
const (
	mostExact         = 50
	mostExactWithTies = 13 // or with zeros
)

func signedRanks(differences []float64) SignedRanks {
	isZero := func(difference float64) bool { return math.Abs(difference) <= tie }
	nonzero := slices.DeleteFunc(slices.Clone(differences), isZero)
	sizes := make([]float64, len(nonzero))
	for i, difference := range nonzero {
		sizes[i] = math.Abs(difference)
	}

	var test SignedRanks
	ranks, tieTerm := midranks(sizes)
	for i, rank := range ranks {
		if nonzero[i] < 0 {
			test.OfWins += rank
		} else {
			test.OfLosses += rank
		}
	}

	smaller := min(test.OfWins, test.OfLosses)
	isPlain := tieTerm == 0 && len(nonzero) == len(differences)
	switch {
	case len(differences) < 2:
		test.P = math.NaN()
	case len(nonzero) == 0:
		test.P = 1
	case len(differences) <= mostExactWithTies || isPlain && len(differences) <= mostExact:
		test.P = min(2*exactTail(ranks, smaller), 1)
	default:
		test.P = 2 * normalTail(float64(len(ranks)), tieTerm, smaller)
	}
	return test
}

// exactTail returns the chance that a random subset of the ranks has at most that sum.
// It counts in halves, since midranks are multiples of 1/2.
func exactTail(ranks []float64, sum float64) float64 {
	// chance[s] is that of the sum s/2 among the ranks so far.
	chance := make([]float64, int(2*sum)+1)
	chance[0] = 1
	for _, rank := range ranks {
		halves := int(2 * rank)
		for s := len(chance) - 1; s >= 0; s-- {
			if s >= halves {
				chance[s] += chance[s-halves]
			}
			chance[s] /= 2
		}
	}

	total := 0.0
	for _, p := range chance {
		total += p
	}
	return total
}

// normalTail approximates exactTail for n ranks, without a correction for continuity.
func normalTail(n, tieTerm, sum float64) float64 {
	mean := n * (n + 1) / 4
	variance := n*(n+1)*(2*n+1)/24 - tieTerm/48
	return distuv.UnitNormal.CDF((sum - mean) / math.Sqrt(variance))
}
