package figures

import (
	"cmp"
	"slices"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// ratioVsBeta says three things: how the algorithms do as a rule, how badly they can do, and whether f holds.
// If that would take several pictures it has only the means, since the rest is a figure of its own too.
func (s source) ratioVsBeta() chart.Figure {
	means := s.means()
	whole := join(means, s.worstFound())
	if len(whole.Panels) > maxPanels && len(means.Panels) > 0 {
		return means
	}
	return whole
}

func (s source) worstFound() chart.Figure { return join(s.maxima(), s.closeUp()) }

// join puts the panels of several figures above one legend.
func join(figures ...chart.Figure) chart.Figure {
	var joint chart.Figure
	for _, f := range figures {
		joint.Panels = append(joint.Panels, f.Panels...)
		for _, key := range f.Legend {
			joint.Explain(key)
		}
	}
	sortLegend(&joint)
	return joint
}

// modelPanels returns the factors for a panel of each model. A run of one model has no need to name it.
func (s source) modelPanels() []string {
	if s.hasSeveralModels() {
		return []string{"model"}
	}
	return nil
}

// usualKind returns a test for the groups of typical families, or for all if the run has no such family.
// A mean of worst cases says more about their numbers than about an algorithm.
func (s source) usualKind() func(summary.Group) bool {
	hasTypical := slices.ContainsFunc(s.Design.Families, func(f results.Family) bool { return !f.WorstCase })
	return func(g summary.Group) bool { return !hasTypical || g.Level("kind").Text == "typical" }
}

// builtinPlotter is for the requests of this package, which are all valid.
func (s source) builtinPlotter(r results.FigureRequest) *plotter {
	p, _ := s.newPlotter(r)
	return p
}

// means are drawn against what the families vary. Without that, the algorithms stand side by side.
func (s source) means() chart.Figure {
	x := s.variedTime()
	p := s.builtinPlotter(results.FigureRequest{
		X:         cmp.Or(x, "algorithm"),
		Panels:    append(s.modelPanels(), "kind"),
		Intervals: x == "",
	})
	p.heading = "Mean"
	p.takes = s.usualKind()

	f, _ := p.plot() // this fails only for lack of data
	return f
}

// variedTime returns the factor in which each job set is measured several times: "maintenance"
// if all families give t, and otherwise "beta". It is empty if there is no such factor.
func (s source) variedTime() string {
	factor := "maintenance"
	isVaried := false
	for f, family := range s.Design.Families {
		if family.KeepsMaintenance {
			return ""
		}
		if family.Maintenance == nil {
			factor = "beta"
		}
		if s.Design.BetaCount(f) > 1 && len(s.Design.FamilyBetas(f)) > 1 { // a selection narrows only the second
			isVaried = true
		}
	}
	if !isVaried {
		return ""
	}
	return factor
}

// maxima may pool the kinds of families, since a maximum is one row's. Unlike a plot, it adds no panels.
// At a single β the algorithms stand side by side, unless the user has a bound to draw.
func (s source) maxima() chart.Figure {
	x := "beta"
	hasOwnBound := slices.ContainsFunc(s.Design.Algorithms, func(a results.Algorithm) bool { return a.Bound != "" })
	if len(s.Design.Betas) == 1 && !hasOwnBound && len(s.Proved) == 0 {
		x = "algorithm"
	}

	p := s.builtinPlotter(results.FigureRequest{X: x, Y: "max", Panels: s.modelPanels()})
	p.heading = "Worst of all families"
	p.ask() // this fails only for lack of data, and then nothing is drawn
	return p.draw()
}

const (
	// closeUpBeta is where a close-up ends: f is still under 1.52, and its two terms have met.
	closeUpBeta = 0.5
	// With fewer values of β up to there, it shows all β.
	leastCloseUpBetas = 3
)

// closeUp shows the first algorithm that f bounds, and only small β if there are enough
// of them, since the other algorithms and large β reach several times its range there.
func (s source) closeUp() chart.Figure {
	h := s.algorithmH()
	if h < 0 || len(s.Design.Betas) == 1 {
		return chart.Figure{}
	}

	betas := s.Design.Betas
	hasEnough := len(betas) >= leastCloseUpBetas && betas[leastCloseUpBetas-1].Float() <= closeUpBeta
	p := s.builtinPlotter(results.FigureRequest{Y: "max"})
	p.heading = s.AlgorithmLabel(h) + " against its bound"
	p.showsBounds = false
	p.takes = func(g summary.Group) bool {
		isClose := g.Level("beta").Number.Float() <= closeUpBeta
		return g.Algorithm == h && (isClose || !hasEnough)
	}
	p.ask() // as in maxima
	f := p.draw()

	// The y axis grows until all of f fits, and the curves go beneath the measurements.
	epsilon := s.Design.EpsilonOf(s.Design.Algorithms[h].Name)
	bound := guaranteeCurve(epsilon)
	for i := range f.Panels {
		panel := &f.Panels[i]
		measurements := panel.Lines
		panel.Lines = nil

		const boundAtZero = 4.0 / 3
		boundAtEnd := bound.at(panel.X.Max)[0].Y
		panel.Y = ratioAxis(panel.Y.Label, max(panel.Y.Max, boundAtEnd, boundAtZero))

		knownWorstCurve(epsilon).draw(&f, panel)
		bound.draw(&f, panel)
		panel.Lines = append(panel.Lines, measurements...)
	}
	return f
}

// algorithmH returns the index of the first algorithm that f bounds, or −1.
func (s source) algorithmH() int {
	return slices.IndexFunc(s.Design.Algorithms, func(a results.Algorithm) bool { return a.HasGuarantee("f") })
}
