package summary

import (
	"cmp"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// A Standing sets what was measured of an algorithm on a model beside what is published.
type Standing struct {
	Model     *problem.Model
	Algorithm int
	// Bound is the algorithm's own if Own, and otherwise a reference for the model, or empty.
	Bound heuristics.Guarantee
	Own   bool
	// The rest is at the β, above 0 if possible, where the worst ratio is the largest share of the bound.
	Beta        int
	Limit       float64 // NaN without a bound
	Worst, Mean Range   // the mean is of the typical families, or NaN
}

// Standings has one for each model, algorithm and bound. An algorithm without a bound of
// its own is set beside the model's references.
func (s *Summary) Standings() (all []Standing) {
	for _, scope := range s.Models() {
		model, best := s.Model(scope), s.best(scope)
		for _, a := range s.Algorithms(scope) {
			own := s.Design.Algorithms[a].BoundsOn(model)
			published := slices.Concat(own, heuristics.References(model))
			if len(published) == 0 {
				published = []heuristics.Guarantee{{}}
			}
			for i, bound := range published {
				if standing, measured := s.standing(scope, a, bound); measured && (i < len(own) || len(own) == 0 || a == best) {
					standing.Own = i < len(own)
					all = append(all, standing)
				}
			}
		}
	}
	return all
}

// best returns the algorithm with the lowest worst ratio.
func (s *Summary) best(scope Scope) int {
	return slices.MinFunc(s.Algorithms(scope), func(a, b int) int {
		return cmp.Compare(s.Stats(scope, a, EveryBeta).Max.High, s.Stats(scope, b, EveryBeta).Max.High)
	})
}

func (s *Summary) standing(scope Scope, algorithm int, bound heuristics.Guarantee) (st Standing, measured bool) {
	st = Standing{Model: s.Model(scope), Algorithm: algorithm, Bound: bound}
	limits, _ := s.Design.Limits(bound, s.Design.Algorithms[algorithm].Name, st.Model)
	highest := 0.0
	for b := range s.Design.Betas {
		stats, limit := s.Stats(scope, algorithm, b), math.NaN()
		share := stats.Max.High
		if limits != nil && limits[b] == nil || stats.Empty() {
			continue
		} else if limits != nil {
			limit, _ = limits[b].Float64()
			share /= limit
		}
		// Without maintenance time most models say little, so any other β goes first.
		if s.Design.Betas[b].Sign() == 0 {
			share = 0
		}
		if !measured || share > highest {
			measured, highest, st.Beta, st.Limit, st.Worst = true, share, b, limit, stats.Max
		}
	}
	typical := Scope{Families: slices.DeleteFunc(slices.Clone(scope.Families), func(f int) bool { return s.Design.Families[f].WorstCase })}
	st.Mean = s.Stats(typical, algorithm, st.Beta).Mean()
	return st, measured
}
