package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Ranking is the result of Friedman's test (1937).
//
// Each job set ranks the algorithms by their mean ratios, from 1 for the best. If no algorithm is
// better than another, their mean ranks differ by chance alone, and the Statistic is about χ².
type Ranking struct {
	JobSets   int       // those on which every algorithm has a ratio
	MeanRanks []float64 // one for each algorithm; NaN without a job set
	// Statistic is corrected for ties. It and P are NaN for fewer than two job sets or algorithms.
	Statistic, P float64
}

// Rank tests the groups that Ask gave for one combination of levels, one for each algorithm.
// The Summary's Question must have the Test Friedman.
func Rank(rivals []Group) Ranking {
	total := newRankSums(nil, len(rivals[0].summary.Design.Algorithms))
	for _, st := range rivals[0].comparedRows(withRanks).strata {
		// A family that only some of the algorithms run on has ranked fewer of them.
		if sums := st.contents().ranks; len(sums.ranked) == len(rivals) {
			total.merge(sums)
		}
	}

	n := float64(total.jobSets)
	ranking := Ranking{JobSets: total.jobSets, Statistic: math.NaN(), P: math.NaN()}
	for _, g := range rivals {
		ranking.MeanRanks = append(ranking.MeanRanks, total.sums[g.Algorithm]/n)
	}
	if total.jobSets < 2 || len(rivals) < 2 {
		return ranking
	}

	ranking.Statistic = friedmanStatistic(ranking.MeanRanks, n, total.tieTerm)
	ranking.P = distuv.ChiSquared{K: float64(len(rivals) - 1)}.Survival(ranking.Statistic)
	return ranking
}

// friedmanStatistic takes the mean ranks over n job sets.
func friedmanStatistic(meanRanks []float64, n, tieTerm float64) float64 {
	k := float64(len(meanRanks))
	squares := 0.0
	for _, rank := range meanRanks {
		distance := rank - (k+1)/2
		squares += distance * distance
	}
	if squares == 0 {
		return 0 // also if all are always tied, when the correction is 0 too
	}

	correction := 1 - tieTerm/(n*(k*k*k-k))
	return 12 * n * squares / (k * (k + 1)) / correction
}

// rankSums add up the ranks that the job sets of one family give.
type rankSums struct {
	ranked  []int     // the algorithms that run on the family
	sums    []float64 // by algorithm
	jobSets int
	tieTerm float64
}

func newRankSums(ranked []int, algorithms int) *rankSums {
	return &rankSums{ranked: ranked, sums: make([]float64, algorithms)}
}

// addJobSet takes the ratios of one job set at some β, laid out as in a jobSet.
// Only those β count at which every algorithm has one.
func (r *rankSums) addJobSet(ratios []float64) {
	means := make([]float64, len(r.ranked))
	betas := 0.0
	for atOneBeta := range slices.Chunk(ratios, len(r.sums)) {
		if slices.ContainsFunc(r.ranked, func(a int) bool { return math.IsNaN(atOneBeta[a]) }) {
			continue
		}
		betas++
		for i, algorithm := range r.ranked {
			means[i] += atOneBeta[algorithm]
		}
	}
	if betas == 0 {
		return
	}

	for i := range means {
		means[i] /= betas
	}
	ranks, tieTerm := midranks(means)
	for i, algorithm := range r.ranked {
		r.sums[algorithm] += ranks[i]
	}
	r.jobSets++
	r.tieTerm += tieTerm
}

func (r *rankSums) merge(other *rankSums) {
	for algorithm, sum := range other.sums {
		r.sums[algorithm] += sum
	}
	r.jobSets += other.jobSets
	r.tieTerm += other.tieTerm
}
