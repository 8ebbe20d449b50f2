package figures

import (
	"fmt"
	"math"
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
	line := chart.Line{Name: strings.TrimSpace(s.name + " " + s.statistic), Style: s.Style, Stagger: s.slot}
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
		if label := s.label + chart.Text(strings.TrimRight(" "+s.statistic, " ")); label != "" {
			f.Explain(chart.Key{Label: label, Style: s.Style})
		}
	}
}

// A curve is a formula in β.
type curve struct {
	formula string
	label   chart.Text
	style   chart.Style
}

var knownWorstCurve = curve{"w", "$w(β)$, H's worst case as $ε → 0$", chart.Style{Color: rgb(0xcccccc), Width: 2.6}}

func guaranteeCurve(epsilon problem.Fraction) curve {
	return curve{"f", chart.Text(fmt.Sprintf("$f(β)$ for H, re-derived, $ε = %v$", epsilon)), chart.Style{Color: black, Width: 0.8}}
}

// at returns NaN where the formula has no value.
func (c curve) at(betas []float64, epsilon problem.Fraction, model *problem.Model) (points []chart.Point) {
	formula, parseErr := bounds.Parse(c.formula)
	for _, x := range betas {
		point := chart.Point{X: x, Y: math.NaN()}
		if beta, err := problem.ParseFraction(strconv.FormatFloat(x, 'g', 9, 64)); err == nil && parseErr == nil && x >= 0 {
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
