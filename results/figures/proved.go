package figures

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/proved"
	"github.com/ratiolab/ratiolab/results/summary"
)

// This file draws proved curves: alone, and in a run's panels of maxima.

// A Bound is a formula to draw beside a proved curve. The zero value stands for none.
type Bound struct {
	Formula string
	Epsilon problem.Fraction
	FailsOn []proved.Range // is shaded, since the lines alone may hide a narrow failure
}

// Proved draws a curve.
func Proved(c proved.Curve, bound Bound) Figure {
	title := chart.Plain(c.Name() + " on " + c.Model.Title())
	panel := chart.Panel{Title: title, X: axisOfCurve(c, bound.FailsOn)}
	worst := provedCurve{Curve: c, key: chart.Key{
		Label: "proved worst case, " + chart.Plain(c.Instances()),
		Style: chart.Style{Color: styleInSlot(0).Color, Width: provedWidth},
	}}
	limit := curve{formula: bound.Formula, epsilon: bound.Epsilon, model: c.Model, key: chart.Key{
		Label: "bound " + chart.Plain(bounds.Describe(bound.Formula)),
		Style: chart.Style{Color: black, Width: boundWidth, Dashes: dashed},
	}}

	panel.Y = axisOfRatios(valuesOf(worst.along(panel.X)), valuesOf(limit.along(panel.X)))

	f := chart.Figure{Name: "proved"}
	for _, piece := range c.Pieces {
		switch {
		case piece.Unbounded:
			shade(&f, &panel, piece.Range, chart.Key{Label: "unbounded", Patch: chart.Tint(worst.key.Style.Color, 0.2)})
		case piece.NoInstance:
			shade(&f, &panel, piece.Range, chart.Key{Label: "no instance", Patch: chart.Tint(grey, 0.2)})
		}
	}
	for _, r := range bound.FailsOn {
		shade(&f, &panel, r, chart.Key{Label: "the bound fails", Patch: chart.Tint(styleInSlot(1).Color, 0.3)})
	}
	worst.draw(&f, &panel)
	if bound.Formula != "" {
		limit.draw(&f, &panel)
	}
	f.Panels = []chart.Panel{panel}
	return Figure{chart: f}
}

const provedWidth = 1.8

// axisOfRatios has room for a curve's values, and for its bound's unless those would flatten it.
func axisOfRatios(ofCurve, ofBound []float64) chart.Axis {
	const label = "worst ratio to the optimum"
	top := topWithoutPoles(ofCurve)
	if topWithoutPoles(ofBound)-1 <= roomForOwnBounds*max(top-1, 0.05) {
		top = max(top, topWithoutPoles(ofBound))
	}

	// The axis starts at 1, unless that would leave empty so many times the room that the lines take.
	const mostEmpty = 3
	low := slices.Min(slices.Concat(ofCurve, ofBound, []float64{top}))
	if low-1 <= mostEmpty*(top-low) || low == top {
		return ratioAxis(label, top)
	}
	room := (top - low) / 10
	return chart.NewAxis(label, low-room, top+room, chart.NeverLog)
}

// axisOfCurve shows a range without an end for a length of at least 2, and
// up to twice the start of its last piece, or of the last range on which the bound fails.
func axisOfCurve(c proved.Curve, failures []proved.Range) chart.Axis {
	from, to := c.Range().Floats()
	if math.IsInf(to, 1) {
		to = from + 2
		for _, r := range append(slices.Clone(failures), c.Pieces[len(c.Pieces)-1].Range) {
			start, _ := r.Floats()
			to = max(to, 2*start)
		}
	}
	return chart.NewAxis(betaLabel, from, to, chart.NeverLog)
}

func valuesOf(points []chart.Point) (values []float64) {
	for _, point := range points {
		if !math.IsNaN(point.Y) {
			values = append(values, point.Y)
		}
	}
	return values
}

// topWithoutPoles returns the highest value, but at most some times the median. Near a pole the rest would be flat.
func topWithoutPoles(values []float64) float64 {
	const mostOverMedian = 4
	if len(values) == 0 {
		return 1
	}
	values = slices.Sorted(slices.Values(values))
	return min(values[len(values)-1], mostOverMedian*values[len(values)/2])
}

// A provedCurve has its key in the legend.
type provedCurve struct {
	proved.Curve
	key chart.Key
}

// provedOf returns the curves of each algorithm among the groups of one panel.
func (p *plotter) provedOf(groups []summary.Group) []provedCurve {
	var curves []provedCurve
	for _, g := range firstOfEachAlgorithm(groups) {
		l := p.look(g.Algorithm)
		dashes := [][]float64{nil, dashed, dotted, dashDotted} // for several curves of one algorithm
		for _, c := range p.Proved {
			if !c.IsAbout(p.Design, g.Algorithm, g.Model()) {
				continue
			}
			curves = append(curves, provedCurve{Curve: c, key: chart.Key{
				Label: l.label + ": proved worst case, " + chart.Plain(c.Instances()),
				Style: chart.Style{Color: chart.Tint(l.Color, 0.6), Width: provedWidth, Dashes: dashes[0]},
			}})
			dashes = append(dashes[1:], dashes[0])
		}
	}
	return curves
}

// along returns the points of all pieces.
func (c provedCurve) along(x chart.Axis) (points []chart.Point) {
	for _, piece := range c.Pieces {
		points = append(points, c.pointsOf(piece, x)...)
	}
	return points
}

// pointsOf returns those of a piece within an axis, from end to end. An end that is not included gives the limit there.
func (c provedCurve) pointsOf(piece proved.Piece, x chart.Axis) []chart.Point {
	from, to := piece.Floats()
	from = max(from, x.Min)
	to = min(to, x.Max)
	if piece.Formula == "" || from > to {
		return nil
	}

	ofPiece := curve{formula: piece.Formula, model: c.Model}
	points := slices.DeleteFunc(ofPiece.along(x), func(p chart.Point) bool {
		return p.X < from || p.X > to || !hasEnd(piece, p.X)
	})
	if x.Knots != nil { // nothing lies between them
		return points
	}
	return slices.Concat(ofPiece.at(from), points, ofPiece.at(to))
}

// hasEnd reports false if a β is an end of a piece that does not belong to it.
func hasEnd(piece proved.Piece, beta float64) bool {
	from, to := piece.Floats()
	return (beta != from || piece.FromIncluded) && (beta != to || piece.ToIncluded)
}

// draw traces each piece on its own, so that no line bridges a jump. There it marks
// both ends: filled if the end belongs to its piece, and otherwise hollow.
func (c provedCurve) draw(f *chart.Figure, p *chart.Panel) {
	var ends []chart.Line
	for _, piece := range c.Pieces {
		points := c.pointsOf(piece, p.X)
		if len(points) == 0 {
			continue
		}
		if p.Trace(chart.Line{Name: piece.Formula, Style: c.key.Style, Points: points}) {
			f.Explain(c.key)
		}
		for _, end := range []chart.Point{points[0], points[len(points)-1]} {
			if c.jumpsAt(end, p.X) || len(points) == 1 || piece.From == piece.To {
				style := chart.Style{Color: c.key.Style.Color, Marker: chart.Circle, Hollow: !hasEnd(piece, end.X)}
				ends = append(ends, chart.Line{Name: "end of a piece", Style: style, Points: []chart.Point{end}})
			}
		}
	}
	for _, end := range ends {
		p.Trace(end)
	}
}

// jumpsAt reports whether another piece touches the β of a point, with another value or none.
func (c provedCurve) jumpsAt(point chart.Point, x chart.Axis) bool {
	const tolerance = 1e-6 // the ends were rounded
	return x.Knots == nil && slices.ContainsFunc(c.Pieces, func(piece proved.Piece) bool {
		from, to := piece.Floats()
		value := curve{formula: piece.Formula, model: c.Model}.at(point.X)[0].Y
		isNear := math.Abs(value-point.Y) < tolerance
		return (from == point.X || to == point.X) && !isNear
	})
}

// shade fills a range of β with a key's patch. A narrow one gets a stripe that can be seen.
func shade(f *chart.Figure, p *chart.Panel, r proved.Range, key chart.Key) {
	from, to := r.Floats()
	least := (p.X.Max - p.X.Min) / 150
	from = min(from, p.X.Max-least)
	to = min(max(to, from+least), p.X.Max)
	p.Boxes = append(p.Boxes, chart.Box{
		From: chart.Point{X: from, Y: p.Y.Min},
		To:   chart.Point{X: to, Y: p.Y.Max},
		Fill: key.Patch,
	})
	f.Explain(key)
}
