package figures

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// builtin is for this package's requests, which fail only for lack of data.
func (s source) builtin(r results.FigureRequest) chart.Figure {
	p, err := s.plot(r)
	if err != nil {
		return chart.Figure{}
	}
	return p.figure
}

// join puts the panels of several figures above one legend.
func join(figures ...chart.Figure) (joint chart.Figure) {
	for _, f := range figures {
		joint.Panels = append(joint.Panels, f.Panels...)
		for _, key := range f.Legend {
			joint.Explain(key)
		}
	}
	return joint
}

// byModel returns the factors for a panel of each model.
func (s source) byModel(more ...string) []string {
	if len(s.Models()) > 1 {
		return append([]string{"model"}, more...)
	}
	return more
}

// ratioVsBeta says three things: how the algorithms do as a rule, how badly they can do, and whether f holds.
func (s source) ratioVsBeta() chart.Figure {
	means := s.builtin(results.FigureRequest{Title: "Mean", Panels: s.byModel("kind")})
	// The mean of worst-case families says more about their numbers than about an algorithm.
	if typical := slices.DeleteFunc(slices.Clone(means.Panels), func(p chart.Panel) bool {
		return strings.HasSuffix(string(p.Title), s.Label("worst-case", "worst-case"))
	}); len(typical) > 0 {
		means.Panels = typical
	}
	for i := range means.Panels {
		means.Panels[i].Title += " families"
	}
	return join(means, s.worstFound())
}

// worstFound may pool the kinds of families, since a maximum is one row's.
func (s source) worstFound() chart.Figure {
	return join(s.maxima("Worst of all families", s.byModel(), func(summary.Group) bool { return true }), s.closeUp())
}

func (s source) maxima(title string, panels []string, shown func(summary.Group) bool) chart.Figure {
	values, _ := summary.FindValues("max")
	p := &plotter{source: s, FigureRequest: filled(results.FigureRequest{Title: title, Y: "max", Panels: panels}), value: values[0], by: append(panels, "algorithm", "beta")}
	groups, _ := s.Ask(p.by)
	for _, panel := range summary.Runs(slices.DeleteFunc(groups, func(g summary.Group) bool { return !shown(g) }), len(panels)) {
		p.addPanel(panel)
	}
	return p.figure
}

// closeUpBeta is where a close-up ends: f is still under 1.52, and its pieces have met.
const closeUpBeta = 0.5

// closeUp shows the first algorithm that f bounds, and only small β if there are enough
// of them, since the other algorithms and large β reach several times its range there.
func (s source) closeUp() chart.Figure {
	h := slices.IndexFunc(s.Design.Algorithms, func(a results.Algorithm) bool { return a.HasGuarantee("f") })
	if h < 0 {
		return chart.Figure{}
	}
	whole := len(s.Design.Betas) < 3 || s.Design.Betas[2].Float() > closeUpBeta
	f := s.maxima(s.AlgorithmLabel(h)+" against its bound", nil, func(g summary.Group) bool {
		return g.Algorithm == h && (whole || g.Levels[1].Number.Float() <= closeUpBeta)
	})
	for i := range f.Panels {
		p, epsilon := &f.Panels[i], s.Design.EpsilonOf(s.Design.Algorithms[h].Name)
		dots, bound := slices.DeleteFunc(p.Lines, func(l chart.Line) bool { return l.Marker == chart.NoMarker && !strings.HasSuffix(l.Name, " range") }), guaranteeCurve(epsilon)
		p.Y, p.Lines = ratioAxis(p.Y.Label, max(p.Y.Max, bound.at([]float64{p.X.Max}, epsilon, nil)[0].Y, 4.0/3)), nil
		knownWorstCurve.draw(&f, p, epsilon, nil)
		bound.draw(&f, p, epsilon, nil)
		p.Lines = append(p.Lines, dots...)
	}
	return f
}

// addBounds draws the bound of each algorithm in a panel of maxima against β.
func (s source) addBounds(f *chart.Figure, p *chart.Panel, groups []summary.Group) {
	for _, g := range slices.CompactFunc(slices.Clone(groups), func(a, b summary.Group) bool { return a.Algorithm == b.Algorithm }) {
		algorithm := s.Design.Algorithms[g.Algorithm]
		for _, bound := range algorithm.BoundsOn(g.Model()) {
			c := curve{bound.Formula, s.look(g.Algorithm).label + " ≤ " + chart.Plain(bounds.Describe(bound.Formula)), chart.Style{Color: chart.Tint(s.look(g.Algorithm).Color, 0.45), Width: 0.9}}
			epsilon, legend := s.Design.EpsilonOf(algorithm.Name), f
			if bound.Formula == "f" {
				c = guaranteeCurve(epsilon)
			} else if bound.Source != "" {
				legend = &chart.Figure{} // one key serves them all
			}
			if !bound.AtZero {
				if c.draw(legend, p, epsilon, g.Model()); legend != f && len(legend.Legend) > 0 {
					f.Explain(chart.Key{Label: "proved bound, in its algorithm's colour", Style: chart.Style{Color: chart.Tint(grey, 0.6), Width: 0.9}})
				}
			}
		}
	}
}

// guarantee is f0 with its two pieces and the point where they meet.
func guarantee() (f chart.Figure) {
	p := chart.Panel{X: chart.NewAxis(betaLabel, 0, 1, chart.NeverLog), Y: ratioAxis("bound on $C^{H}/C^{*}$", 2)}
	for _, c := range []curve{
		{"(8+9*beta)/(6+6*beta)", "$(8 + 9β)/(6 + 6β)$", chart.Style{Color: grey, Width: 0.7, Dashes: dashes[1]}},
		{"1+beta", "$1 + β$", chart.Style{Color: grey, Width: 0.7, Dashes: dashes[3]}},
		{"f0", "$f_{0}(β)$ for H, re-derived", chart.Style{Color: black, Width: 1.1}},
	} {
		c.draw(&f, &p, problem.Fraction{}, nil)
	}
	meeting := (math.Sqrt(57) - 3) / 12
	p.Lines = append(p.Lines,
		chart.Line{Name: "drop", Style: chart.Style{Color: grey, Width: 0.5, Dashes: dashes[2]}, Points: []chart.Point{{X: meeting, Y: p.Y.Min}, {X: meeting, Y: 1 + meeting}}},
		chart.Line{Name: "meeting point", Style: chart.Style{Color: black, Marker: chart.Circle}, Points: []chart.Point{{X: meeting, Y: 1 + meeting}}})
	p.Notes = []chart.Note{{At: chart.Point{X: meeting + 0.015, Y: 1.1}, Color: black, Left: true, Text: chart.Text(fmt.Sprintf("$β = (√57 − 3)/12 ≈ %.4f$", meeting))}}
	f.Panels = []chart.Panel{p}
	return f
}

// within adds a kind of families to a title.
func within(title chart.Text, scope summary.Scope) chart.Text {
	return chart.Text(strings.TrimPrefix(string(title+", "+kindTitle(scope)), ", "))
}

func kindTitle(kind summary.Scope) chart.Text {
	name, model, _ := strings.Cut(kind.Name, ",")
	if model != "" {
		model = "," + model
	}
	return chart.Plain(name + " families" + model)
}
