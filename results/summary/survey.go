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

// Standings has one for each model, algorithm and bound. A model's references, which are
// bounds of other algorithms, stand beside each algorithm without a bound of its own, and
// beside the algorithm with the lowest worst ratio.
func (s *Summary) Standings() (all []Standing) {
	groups, _ := s.Ask([]string{"model"}) // an empty Summary has no standings
	for _, onModel := range Runs(groups, 1) {
		best := slices.MinFunc(onModel, func(a, b Group) int { return cmp.Compare(a.Max.High, b.Max.High) })
		for _, g := range onModel {
			all = append(all, s.standingsOf(g, g.Algorithm == best.Algorithm)...)
		}
	}
	return all
}

// standingsOf takes all rows of one algorithm on one model.
func (s *Summary) standingsOf(g Group, isBest bool) []Standing {
	var standings []Standing
	byBeta := g.Split("beta")
	add := func(bound heuristics.Guarantee, own bool) {
		if standing, measured := s.standingAgainst(bound, byBeta); measured {
			standing.Own = own
			standings = append(standings, standing)
		}
	}

	own := s.Design.Algorithms[g.Algorithm].BoundsOn(g.Model())
	for _, bound := range own {
		add(bound, true)
	}
	references := heuristics.References(g.Model())
	if len(own) == 0 || isBest {
		for _, bound := range references {
			add(bound, false)
		}
	}
	if len(own) == 0 && len(references) == 0 {
		add(heuristics.Guarantee{}, false)
	}
	return standings
}

// standingAgainst chooses among the β of one algorithm on one model.
// It returns false if there is no ratio at any β where the bound applies.
func (s *Summary) standingAgainst(bound heuristics.Guarantee, byBeta []Group) (Standing, bool) {
	algorithm := byBeta[0].Algorithm
	model := byBeta[0].Model()
	limits, _ := s.Design.Limits(bound, s.Design.Algorithms[algorithm].Name, model)

	var chosen *Group
	var chosenLimit, chosenShare float64
	for i, g := range byBeta {
		beta := g.rows.strata[0].beta
		if g.Empty() || limits != nil && limits[beta] == nil {
			continue
		}

		// Without a bound, the highest ratio decides.
		limit := math.NaN()
		share := g.Max.High
		if limits != nil {
			limit, _ = limits[beta].Float64()
			share /= limit
		}
		// Without maintenance time most models say little, so any other β goes first.
		if s.Design.Betas[beta].Sign() == 0 {
			share = 0
		}

		if chosen == nil || share > chosenShare {
			chosen = &byBeta[i]
			chosenLimit = limit
			chosenShare = share
		}
	}
	if chosen == nil {
		return Standing{}, false
	}

	return Standing{
		Model:     model,
		Algorithm: algorithm,
		Bound:     bound,
		Beta:      chosen.rows.strata[0].beta,
		Limit:     chosenLimit,
		Worst:     chosen.Max,
		Mean:      typicalMean(*chosen),
	}, true
}

func typicalMean(g Group) Range {
	for _, kind := range g.Split("kind") {
		if kind.Level("kind").Text == typical {
			return kind.Mean()
		}
	}
	return exactly(math.NaN())
}
