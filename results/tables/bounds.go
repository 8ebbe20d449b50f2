package tables

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A boundedGroup is an algorithm's rows at one β, with its bound there.
type boundedGroup struct {
	summary.Group
	beta  problem.Fraction
	bound float64 // NaN if none applies
}

// slack is how far the maximum stays below the bound, even if every unproved optimum is as low as it can be.
func (g boundedGroup) slack() float64 { return g.bound - g.Max.High }

// splitByBeta takes a group within one model, and what Summary.BoundsOn gives for it.
func splitByBeta(s *summary.Summary, g summary.Group, bounds []float64) []boundedGroup {
	var parts []boundedGroup
	for _, part := range g.Split("beta") {
		bounded := boundedGroup{Group: part, beta: part.Level("beta").Number, bound: math.NaN()}
		if bounds != nil {
			index, _ := slices.BinarySearchFunc(s.Design.Betas, bounded.beta, problem.Fraction.Cmp)
			bounded.bound = bounds[index]
		}
		parts = append(parts, bounded)
	}
	return parts
}

// A choice picks one β of a group, the lowest if several are as good. It returns nil if none will do.
type choice func(byBeta []boundedGroup) *boundedGroup

// highestMaximum is the choice of the β with the worst ratio.
func highestMaximum(byBeta []boundedGroup) *boundedGroup {
	var chosen *boundedGroup
	for i, g := range byBeta {
		if !g.Empty() && (chosen == nil || g.Max.High > chosen.Max.High) {
			chosen = &byBeta[i]
		}
	}
	return chosen
}

// leastSlack is the choice of the β at which the maximum comes closest to the bound.
func leastSlack(byBeta []boundedGroup) *boundedGroup {
	var chosen *boundedGroup
	for i, g := range byBeta {
		if g.Empty() || math.IsNaN(g.bound) {
			continue
		}
		if chosen == nil || g.slack() < chosen.slack() {
			chosen = &byBeta[i]
		}
	}
	return chosen
}

// columnAt describes each group at one chosen β. The groups must each be within one model.
func (q query) columnAt(choose choice, title string, text func(boundedGroup) string) column {
	return numberColumn(title, func(g summary.Group) string {
		chosen := choose(splitByBeta(q.Summary, g, q.BoundsOn(g.Model(), g.Algorithm)))
		if chosen == nil {
			return ""
		}
		return text(*chosen)
	})
}

func betaText(g boundedGroup) string    { return g.beta.String() }
func boundText(g boundedGroup) string   { return rounded(g.bound) }
func slackText(g boundedGroup) string   { return rounded(g.slack()) }
func maximumText(g boundedGroup) string { return roundedRange(g.Max) }
