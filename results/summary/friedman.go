package summary

import (
	"math"

	"gonum.org/v1/gonum/floats"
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
	var algorithms []int
	for _, g := range rivals {
		algorithms = append(algorithms, g.Algorithm)
	}

	ranking := Ranking{MeanRanks: make([]float64, len(rivals)), Statistic: math.NaN(), P: math.NaN()}
	tieTerm := 0.0
	for _, members := range rivals[0].jobSets() {
		means := commonMeans(members, algorithms)
		if means == nil {
			continue
		}
		ranks, ties := midranks(means)
		floats.Add(ranking.MeanRanks, ranks)
		tieTerm += ties
		ranking.JobSets++
	}

	n := float64(ranking.JobSets)
	for i := range ranking.MeanRanks {
		ranking.MeanRanks[i] /= n
	}
	if ranking.JobSets < 2 || len(rivals) < 2 {
		return ranking
	}

	ranking.Statistic = friedmanStatistic(ranking.MeanRanks, n, tieTerm)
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
