package figures

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A view is one panel of ratios against β.
type view struct {
	title       chart.Text
	scope, bulk summary.Scope // of the maximum, and of the mean and the band
	algorithms  []int
	betas       []float64 // the first so many of the design
	dotted      bool      // the maximum is points, not a line
	curves      []curve
}

func (s source) view(title chart.Text, scope summary.Scope) view {
	v := view{title: title, scope: scope, bulk: scope, algorithms: s.Algorithms(scope)}
	if s.Model(scope) == nil {
		v.curves = []curve{hardnessCurve, guaranteeCurve}
	}
	for _, beta := range s.Design.Betas {
		v.betas = append(v.betas, beta.Float())
	}
	return v
}

// closeUpBeta is where a close-up ends: f is still under 1.52, and its pieces have met.
const closeUpBeta = 0.5

// heldToF returns the first algorithm that f bounds, or -1.
func (s source) heldToF() int {
	return slices.IndexFunc(s.Design.Algorithms, func(a results.Algorithm) bool { return a.HasGuarantee(guaranteeCurve.formula) })
}

// closeUp shows that algorithm alone, and only small β if there are enough of them,
// since the other algorithms and large β reach several times its range there.
func (s source) closeUp() (v view, found bool) {
	h, papers := s.heldToF(), slices.IndexFunc(s.Models(), func(scope summary.Scope) bool { return s.Model(scope) == nil })
	if h < 0 || papers < 0 {
		return v, false
	}
	v = s.view(s.look(h).label+" against its bound", s.Models()[papers])
	v.algorithms, v.curves = []int{h}, append(v.curves, knownWorstCurve)
	if small := sort.SearchFloat64s(v.betas, math.Nextafter(closeUpBeta, 1)); small >= 3 {
		v.betas = v.betas[:small]
		// A chord across the corner of f would look like a violation.
		v.dotted = small < 6 || v.betas[small-1]-v.betas[small-2] > 0.11 && small <= 8
	}
	return v, true
}

func betaAxis(betas []float64) chart.Axis {
	return chart.NewAxis(betaLabel, betas[0], betas[len(betas)-1], 100)
}

func (s source) addView(f *chart.Figure, v view) {
	var lines, bands []series
	for _, a := range v.algorithms {
		l := s.look(a)
		maximum, mean, band := series{look: l, statistic: "maximum"}, series{look: l.forMean(), statistic: "mean"}, series{look: l, statistic: "5th to 95th percentile"}
		if v.dotted {
			maximum.Width = 0
		}
		for b, beta := range v.betas {
			stats := s.Stats(v.scope, a, b)
			if stats.Empty() {
				continue
			}
			maximum.add(beta, stats.Max)
			if bulk := s.Stats(v.bulk, a, b); !bulk.Empty() {
				ratios := s.Distribution(v.bulk, a, b)
				mean.add(beta, bulk.Mean())
				band.add(beta, summary.Range{Low: ratios.Quantile(0.05).Low, High: ratios.Quantile(0.95).High})
			}
		}
		lines, bands = append(lines, maximum, mean), append(bands, band)
		for _, bound := range s.Design.Algorithms[a].BoundsOn(s.Model(v.scope)) {
			if bound.AtZero || bound.Source != "" && s.Model(v.scope) == nil {
				continue
			}
			style := chart.Style{Color: chart.Tint(l.Color, 0.6), Width: 1.6, Dashes: []float64{7, 2.5}}
			v.curves = append(v.curves, curve{bound.Formula, l.label + " ≤ " + chart.Plain(bounds.Describe(bound.Formula)), style})
		}
	}
	// Each bound on an algorithm in view shows at least where it starts. In a close-up, f shows whole.
	top := highest(lines...)
	for _, c := range v.curves {
		if isOfH := c.label == guaranteeCurve.label || c.label == knownWorstCurve.label; isOfH && s.heldToF() < 0 {
			continue
		}
		if start := c.at(v.betas[:1], s.run.Experiment.EpsilonOfF(), s.Model(v.scope))[0].Y; start < 4*top {
			top = max(top, start+0.08*(start-1))
		}
	}
	if len(v.betas) < len(s.Design.Betas) {
		top = max(top, guaranteeCurve.at(v.betas[len(v.betas)-1:], s.run.Experiment.EpsilonOfF(), s.Model(v.scope))[0].Y)
	}
	p := chart.Panel{Title: v.title, X: betaAxis(v.betas), Y: ratioAxis(ratioLabel, top)}
	// Curves lie under the data, but follow it in the legend.
	var under chart.Figure
	for _, c := range v.curves {
		c.draw(&under, &p, s.run.Experiment.EpsilonOfF(), s.Model(v.scope))
	}
	for _, line := range lines {
		line.draw(f, &p)
	}
	for _, band := range bands {
		band.drawBand(f, &p)
	}
	for _, key := range under.Legend {
		f.Explain(key)
	}
	f.Panels = append(f.Panels, p)
}

// within names the model of one of Models, if there are several.
func (s source) within(title chart.Text, scope summary.Scope) chart.Text {
	if len(s.Models()) == 1 {
		return title
	}
	return chart.Text(strings.TrimPrefix(string(title+", "+chart.Plain(scope.Name)), ", "))
}

func kindTitle(kind summary.Scope) chart.Text {
	name, model, _ := strings.Cut(kind.Name, ",")
	if model != "" {
		model = "," + model
	}
	return chart.Plain(strings.ToUpper(name[:1]) + name[1:] + " families" + model)
}

func (s source) ratioVsBeta() (f chart.Figure) {
	for _, kind := range s.Kinds() {
		s.addView(&f, s.view(kindTitle(kind), kind))
	}
	if v, hasH := s.closeUp(); hasH {
		// A mean over both kinds would say more about their numbers than about H.
		if kinds := slices.DeleteFunc(s.Kinds(), func(kind summary.Scope) bool { return s.Model(kind) != nil }); len(kinds) > 1 {
			v.title, v.bulk = s.look(v.algorithms[0]).label+": overall maximum, typical mean", kinds[0]
		}
		s.addView(&f, v)
	}
	return f
}

func (s source) ratioByFamily() (f chart.Figure) {
	for _, family := range s.EachFamily() {
		title := chart.Plain(family.Name)
		if s.Design.Families[family.Families[0]].WorstCase {
			title += " (worst-case)"
		}
		s.addView(&f, s.view(title, family))
	}
	return f
}

func (s source) worstFound() (f chart.Figure) {
	for _, scope := range s.Models() {
		v := s.view(s.within("Worst ratio found", scope), scope)
		if v.bulk = (summary.Scope{}); s.Model(scope) == nil {
			v.curves = append(v.curves, knownWorstCurve)
		}
		s.addView(&f, v)
	}
	if v, hasH := s.closeUp(); hasH {
		v.bulk = summary.Scope{}
		s.addView(&f, v)
	}
	return f
}

// guarantee is f0 with its two pieces and the point where they meet.
func guarantee() (f chart.Figure) {
	p := chart.Panel{X: chart.NewAxis(betaLabel, 0, 1, chart.NeverLog), Y: ratioAxis("bound on $C^{H}/C^{*}$", 2)}
	for _, c := range []curve{
		{"f0", "$f_{0}(β)$, re-derived", chart.Style{Color: rgb(0xb8b8b8), Width: 3.4}},
		{"(8+9*beta)/(6+6*beta)", "$(8 + 9β)/(6 + 6β)$", chart.Style{Color: rgb(colors[0]), Width: 1, Dashes: dashes[1]}},
		{"1+beta", "$1 + β$", chart.Style{Color: rgb(colors[1]), Width: 1, Dashes: dashes[3]}},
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
