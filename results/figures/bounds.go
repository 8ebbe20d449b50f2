package figures

import (
	"maps"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// This file draws the algorithms' bounds in panels of their maxima against β.

const boundWidth = 0.9

// provedBoundKey serves all published bounds but f, since a key for each would crowd the legend.
var provedBoundKey = chart.Key{
	Label: "proved bound, in its algorithm's colour",
	Style: chart.Style{Color: chart.Tint(grey, 0.6), Width: boundWidth},
}

var boundsLeftOutKey = chart.Key{Label: "(bounds far above the maxima are left out)"}

// A boundCurve is one bound of one algorithm.
type boundCurve struct {
	curve
	style      chart.Style // the key's may stand for many colours
	isUsersOwn bool
}

// boundsOf returns those of each algorithm among the groups of one panel.
func (p *plotter) boundsOf(groups []summary.Group) []boundCurve {
	var curves []boundCurve
	for _, g := range firstOfEachAlgorithm(groups) {
		for _, bound := range p.Design.Algorithms[g.Algorithm].BoundsOn(g.Model()) {
			// A bound that holds at β = 0 alone is no curve.
			if !bound.AtZero {
				curves = append(curves, p.boundCurveOf(g, bound))
			}
		}
	}
	return curves
}

// firstOfEachAlgorithm leaves out a group that pools models, since it has no one bound.
func firstOfEachAlgorithm(groups []summary.Group) []summary.Group {
	var first []summary.Group
	for i, g := range groups {
		isNew := i == 0 || g.Algorithm != groups[i-1].Algorithm
		if isNew && g.Level("model").Text != "" {
			first = append(first, g)
		}
	}
	return first
}

func (p *plotter) boundCurveOf(g summary.Group, bound heuristics.Guarantee) boundCurve {
	epsilon := p.Design.EpsilonOf(p.Design.Algorithms[g.Algorithm].Name)
	if bound.Formula == "f" {
		c := guaranteeCurve(epsilon)
		c.model = g.Model()
		return boundCurve{curve: c, style: c.key.Style}
	}

	l := p.look(g.Algorithm)
	b := boundCurve{
		curve:      curve{formula: bound.Formula, epsilon: epsilon, model: g.Model(), key: provedBoundKey},
		style:      chart.Style{Color: chart.Tint(l.Color, 0.45), Width: boundWidth},
		isUsersOwn: bound.Source == "",
	}
	if b.isUsersOwn {
		b.key = chart.Key{Label: l.label + " ≤ " + chart.Plain(bounds.Describe(bound.Formula)), Style: b.style}
	}
	return b
}

// An axis of ratios grows to show a bound whole, but only to so many times its length.
// More would flatten the maxima. The user has asked for their own bounds, which get more room.
const (
	roomForProvedBounds = 3
	roomForOwnBounds    = 25
)

// withRoomForBounds returns the highest ratio that the y axis should show, given the highest measured.
func (p *plotter) withRoomForBounds(measured float64, panels []plannedPanel) float64 {
	highest := measured
	for _, panel := range panels {
		betas := slices.Collect(maps.Values(panel.x.places))
		for _, bound := range p.boundsOf(panel.groups) {
			room := float64(roomForProvedBounds)
			if bound.isUsersOwn {
				room = roomForOwnBounds
			}
			if top := highestOf(bound.at(betas...)); top-1 <= room*max(measured-1, 0.05) {
				highest = max(highest, top)
			}
		}
		for _, c := range p.provedOf(panel.groups) {
			highest = max(highest, topWithoutPoles(valuesOf(c.along(panel.x.Axis))))
		}
	}
	return highest
}

// highestOf passes over the points that have no value.
func highestOf(points []chart.Point) (highest float64) {
	for _, point := range points {
		if point.Y > highest {
			highest = point.Y
		}
	}
	return highest
}

// drawBounds leaves out a proved bound that would be a stub, with most of it above the panel.
func (p *plotter) drawBounds(f *chart.Figure, panel *chart.Panel, groups []summary.Group) {
	for _, bound := range p.boundsOf(groups) {
		points := bound.along(panel.X)
		above := 0
		for _, point := range points {
			if point.Y > panel.Y.Max {
				above++
			}
		}

		isStub := !bound.isUsersOwn && above > len(points)/4
		if !isStub && panel.Trace(chart.Line{Name: bound.formula, Style: bound.style, Points: points}) {
			f.Explain(bound.key)
		} else if above > 0 {
			f.Explain(boundsLeftOutKey)
		}
	}
	for _, c := range p.provedOf(groups) {
		c.draw(f, panel)
	}
}
