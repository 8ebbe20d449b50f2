package figures

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// A curve is a formula in β, with the values of its other variables.
type curve struct {
	formula string
	epsilon problem.Fraction
	model   *problem.Model
	key     chart.Key
}

// guaranteeCurve is f, the bound of H on the paper's model.
func guaranteeCurve(epsilon problem.Fraction) curve {
	key := chart.Key{
		Label: chart.Text(fmt.Sprintf("$f(β)$ for H, re-derived, $ε = %v$", epsilon)),
		Style: chart.Style{Color: black, Width: 0.8},
	}
	return curve{formula: "f", epsilon: epsilon, key: key}
}

// knownWorstCurve is w, which the known worst cases of H reach.
func knownWorstCurve(epsilon problem.Fraction) curve {
	key := chart.Key{
		Label: "$w(β)$, H's worst case as $ε → 0$",
		Style: chart.Style{Color: rgb(0xcccccc), Width: 2.6},
	}
	return curve{formula: "w", epsilon: epsilon, key: key}
}

// at returns the curve's points, whose Y is NaN where the formula has no value.
func (c curve) at(betas ...float64) []chart.Point {
	formula, parseErr := bounds.Parse(c.formula)
	valueAt := func(x float64) float64 {
		// Formulas are evaluated in fractions, and nine digits keep those small.
		beta, err := problem.ParseFraction(strconv.FormatFloat(x, 'g', 9, 64))
		if parseErr != nil || err != nil || x < 0 {
			return math.NaN()
		}
		exact, err := formula.Under(c.model, beta, c.epsilon)
		if err != nil {
			return math.NaN()
		}
		value, _ := exact.Float64()
		return value
	}

	points := make([]chart.Point, len(betas))
	for i, x := range betas {
		points[i] = chart.Point{X: x, Y: valueAt(x)}
	}
	return points
}

// along returns the curve's points from one end of an axis to the other.
func (c curve) along(x chart.Axis) []chart.Point {
	if x.Knots != nil {
		return c.at(x.Knots...) // between them the axis has no scale that a reader could follow
	}

	const steps = 120
	betas := make([]float64, steps+1)
	for i := range betas {
		betas[i] = x.At(float64(i) / steps)
	}
	return c.at(betas...)
}

// draw traces the curve, and explains it if any of it lies within the panel.
func (c curve) draw(f *chart.Figure, p *chart.Panel) {
	if p.Trace(chart.Line{Name: c.formula, Style: c.key.Style, Points: c.along(p.X)}) {
		f.Explain(c.key)
	}
}

// guarantee shows f0, which is the maximum of two terms, with both terms and the point where they meet.
func guarantee() chart.Figure {
	var f chart.Figure
	p := chart.Panel{X: chart.NewAxis(betaLabel, 0, 1, chart.NeverLog), Y: ratioAxis("bound on $C^{H}/C^{*}$", 2)}
	draw := func(formula string, label chart.Text, style chart.Style) {
		curve{formula: formula, key: chart.Key{Label: label, Style: style}}.draw(&f, &p)
	}
	draw("(8+9*beta)/(6+6*beta)", "$(8 + 9β)/(6 + 6β)$", chart.Style{Color: grey, Width: 0.7, Dashes: dashed})
	draw("1+beta", "$1 + β$", chart.Style{Color: grey, Width: 0.7, Dashes: dashDotted})
	draw("f0", "$f_{0}(β)$ for H, re-derived", chart.Style{Color: black, Width: 1.1})

	// The terms are equal where 6β² + 3β − 2 = 0.
	beta := (math.Sqrt(57) - 3) / 12
	meeting := chart.Point{X: beta, Y: 1 + beta}
	p.Lines = append(p.Lines,
		chart.Line{
			Name:   "drop",
			Style:  chart.Style{Color: grey, Width: 0.5, Dashes: dotted},
			Points: []chart.Point{{X: beta, Y: p.Y.Min}, meeting},
		},
		chart.Line{
			Name:   "meeting point",
			Style:  chart.Style{Color: black, Marker: chart.Circle},
			Points: []chart.Point{meeting},
		},
	)
	p.Notes = []chart.Note{{
		At:    chart.Point{X: beta + 0.015, Y: 1.1},
		Text:  chart.Text(fmt.Sprintf("$β = (√57 − 3)/12 ≈ %.4f$", beta)),
		Color: black,
		Left:  true,
	}}

	f.Panels = []chart.Panel{p}
	return f
}
