package unfold

import (
	"math/rand/v2"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
)

const mostPointsOfCell = 3

// pointsOf returns values of the period's unit and the jobs at three points of a cell, which
// differ in the ways in which two forms of an algorithm tend to:
//
//   - a corner with small numbers, at which many of the comparisons are ties;
//   - that corner moved far along a random edge of the cell, where the numbers are large and lopsided;
//   - a point without a tie, unless the cell has only ties, moved far along another edge.
//
// The first is always there. The others are left out if their numbers overflow.
func pointsOf(d cases.Domain, cell cases.Cell) [][]int64 {
	system := cone.New(d.Unknowns(), nil)
	system.Enter(append(slices.Clip(cell.Inequalities), sumAtMostOptimum(d)))
	corner := system.Solution().WithoutOptimum()
	points := [][]int64{corner}

	_ = cases.Guard(func() error {
		inside := solutionWith(system, madeStrict(cell.Inequalities)...)
		if inside == nil {
			inside = corner
		}

		random := randomOf(cell)
		for _, start := range [][]int64{corner, inside} {
			if far := farAlong(randomEdge(d, system, random), start, random); far != nil {
				points = append(points, far)
			}
		}
		return nil
	})
	return points
}

// sumAtMostOptimum bounds every unknown by the last, which has no other use here.
func sumAtMostOptimum(d cases.Domain) cases.Inequality {
	terms := slices.Repeat([]int64{-1}, d.Unknowns())
	terms[len(terms)-1] = 1
	return cases.Inequality{Terms: terms}
}

// madeStrict returns the strict forms of those inequalities that allow a tie.
func madeStrict(inequalities []cases.Inequality) []cases.Inequality {
	var strict []cases.Inequality
	for _, inequality := range inequalities {
		if !inequality.Strict {
			inequality.Strict = true
			strict = append(strict, inequality)
		}
	}
	return strict
}

// randomOf is seeded by the cell's answers, so that a proof always tries the same points.
func randomOf(cell cases.Cell) *rand.Rand {
	var seed uint64
	for _, answer := range cell.Answers {
		seed *= 3
		if answer {
			seed++
		}
	}
	return rand.New(rand.NewPCG(seed, uint64(len(cell.Answers))))
}

// randomEdge returns the direction in which a sum with random weights is largest, for its size.
func randomEdge(d cases.Domain, system *cone.System, random *rand.Rand) []int64 {
	const maxWeight = 64
	weights := make([]int64, d.Unknowns())
	for i := range len(weights) - 1 {
		weights[i] = 1 + random.Int64N(maxWeight)
	}
	_, edge := system.Supremum(cases.Inequality{Terms: weights, RatioFactor: 1})
	return edge.WithoutOptimum()
}

// farAlong adds to a point of a cell a large multiple of one of its edges, which keeps it in the cell.
// It returns nil if the numbers are too large for that.
func farAlong(edge, start []int64, random *rand.Rand) []int64 {
	const (
		leastDistance = 100 // as a multiple of the point's own size
		maxSize       = 1 << 32
	)
	if max(slices.Max(edge), slices.Max(start)) > maxSize {
		return nil
	}
	steps := (leastDistance + random.Int64N(leastDistance)) * (1 + slices.Max(start)/slices.Max(edge))

	far := slices.Clone(start)
	for i := range far {
		far[i] += steps * edge[i]
	}
	return far
}
