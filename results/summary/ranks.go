package summary

import (
	"cmp"
	"slices"
)

// midranks ranks numbers from 1 for the lowest. Those that differ by rounding alone are tied, and
// share the mean of their ranks. It also returns Σ (t³ − t) over the sizes t of the ties, by which
// ties lower the variance of a sum of ranks.
func midranks(numbers []float64) (ranks []float64, tieTerm float64) {
	rising := indexesOf(numbers)
	slices.SortFunc(rising, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })

	ranks = make([]float64, len(numbers))
	for first := 0; first < len(rising); {
		end := first + 1
		for end < len(rising) && numbers[rising[end]]-numbers[rising[first]] <= tie {
			end++
		}
		for _, i := range rising[first:end] {
			ranks[i] = float64(first+1+end) / 2
		}

		size := float64(end - first)
		tieTerm += size*size*size - size
		first = end
	}
	return ranks, tieTerm
}
