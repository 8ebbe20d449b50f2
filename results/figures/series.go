package figures

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A series is a statistic along the x axis.
type series struct {
	look
	statistic string
	xs        []float64
	values    []summary.Range
}

func (s *series) add(x float64, value summary.Range) {
	s.xs, s.values = append(s.xs, x), append(s.values, value)
}

func highest(all ...series) float64 {
	top := 1.0
	for _, s := range all {
		for _, value := range s.values {
			top = max(top, value.High)
		}
	}
	return top
}

// ratioAxis runs from just below 1 to just above top.
func ratioAxis(label chart.Text, top float64) chart.Axis {
	axis := chart.NewAxis(label, 1, max(top+0.04*(top-1), 1.01), 20)
	if axis.Log {
		axis = chart.NewAxis(label, 1, 1.15*top, 20)
	}
	axis.Min = axis.At(-0.025)
	return axis
}

var unprovedKey = chart.Key{Label: "range, where optima are unproved", Style: chart.Style{Color: grey, Width: 1.8}}

// draw traces the lower ends, which are proved, with a bar up to each upper end.
func (s series) draw(f *chart.Figure, p *chart.Panel) {
	line := chart.Line{Name: s.name + " " + s.statistic, Style: s.Style, Stagger: s.slot}
	for i, value := range s.values {
		if line.Points = append(line.Points, chart.Point{X: s.xs[i], Y: value.Low}); value.High > value.Low {
			bar := chart.Style{Color: chart.Tint(s.Color, 0.55), Width: unprovedKey.Style.Width}
			// Side by side, so that one algorithm's bar does not hide another's.
			x := p.X.At(min(max(p.X.Share(s.xs[i])+0.012*float64((s.slot+1)%3-1), 0), 1))
			p.Trace(chart.Line{Name: line.Name + " range", Style: bar, Points: []chart.Point{{X: x, Y: value.Low}, {X: x, Y: value.High}}})
			defer f.Explain(unprovedKey)
		}
	}
	if p.Trace(line) {
		f.Explain(chart.Key{Label: s.label + chart.Text(strings.TrimRight(" "+s.statistic, " ")), Style: s.Style})
	}
}

// drawBand shades from the lower ends to the upper ends.
func (s series) drawBand(f *chart.Figure, p *chart.Panel) {
	if len(s.xs) == 1 {
		at := p.X.Share(s.xs[0])
		s.xs, s.values = []float64{p.X.At(max(at-0.04, 0)), p.X.At(min(at+0.04, 1))}, slices.Repeat(s.values, 2)
	}
	band := chart.Band{Name: s.name + " " + s.statistic, Color: s.Color}
	for i, value := range s.values {
		band.Outline = append(band.Outline, chart.Point{X: s.xs[i], Y: value.High})
	}
	for i, value := range slices.Backward(s.values) {
		band.Outline = append(band.Outline, chart.Point{X: s.xs[i], Y: value.Low})
	}
	if len(band.Outline) > 0 {
		// Where bands cannot be translucent, the lower ones must lie on top.
		at := slices.IndexFunc(p.Bands, func(other chart.Band) bool { return height(other) < height(band) })
		if at < 0 {
			at = len(p.Bands)
		}
		p.Bands = slices.Insert(p.Bands, at, band)
		f.Explain(chart.Key{Label: chart.Text(s.statistic), Patch: chart.Tint(grey, 0.3)})
	}
}

func height(band chart.Band) (sum float64) {
	for _, p := range band.Outline {
		sum += p.Y
	}
	return sum
}

// A curve is a formula in β.
type curve struct {
	formula string
	label   chart.Text
	style   chart.Style
}

// 1 + β is wide and pale, since the other curves run along it for most β.
var (
	hardnessCurve   = curve{"1 + beta", "$1 + β$", chart.Style{Color: rgb(0xc4c4c4), Width: 2.6}}
	guaranteeCurve  = curve{"f", "$f(β)$, re-derived", chart.Style{Color: black, Width: 0.8}}
	knownWorstCurve = curve{"max(g, (19+16*beta)/(16+8*beta))", "H's worst known cases", chart.Style{Color: black, Width: 0.8, Dashes: []float64{2, 2}}}
)

// at returns NaN where the formula has no value.
func (c curve) at(betas []float64, epsilon problem.Fraction, model *problem.Model) (points []chart.Point) {
	formula, parseErr := bounds.Parse(c.formula)
	for _, x := range betas {
		point := chart.Point{X: x, Y: math.NaN()}
		if beta, err := problem.ParseFraction(strconv.FormatFloat(x, 'g', 9, 64)); err == nil && parseErr == nil {
			if value, err := formula.Under(model, beta, epsilon); err == nil {
				point.Y, _ = value.Float64()
			}
		}
		points = append(points, point)
	}
	return points
}

func (c curve) draw(f *chart.Figure, p *chart.Panel, epsilon problem.Fraction, model *problem.Model) {
	const steps = 120
	var betas []float64
	for i := range steps + 1 {
		betas = append(betas, p.X.At(float64(i)/steps))
	}
	if p.Trace(chart.Line{Name: c.formula, Style: c.style, Points: c.at(betas, epsilon, model)}) {
		f.Explain(chart.Key{Label: c.label, Style: c.style})
	}
}
