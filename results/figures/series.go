package figures

import (
	"strings"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A series is a statistic along the x axis.
type series struct {
	look
	remark string // follows the name and the label, unless it is empty
	points []rangedPoint
	// standsApart says that no other series has a point at any of its x.
	standsApart bool
}

type rangedPoint struct {
	x float64
	y summary.Range
	// interval is the confidence interval. It is empty, with both ends equal, if none is drawn.
	interval summary.Range
}

func (s *series) add(x float64, y summary.Range) {
	s.points = append(s.points, rangedPoint{x: x, y: y})
}

func (s *series) addExact(x, y float64) { s.add(x, exactly(y)) }

func exactly(value float64) summary.Range { return summary.Range{Low: value, High: value} }

var unprovedKey = chart.Key{Label: "range, where optima are unproved", Style: chart.Style{Color: grey, Width: 1.8}}

var intervalKey = chart.Key{Label: "95% confidence interval", Style: chart.Style{Color: grey, Width: 0.6}, Capped: true}

// draw traces the lower ends, which are proved, with a bar up to each upper end. It adds its keys to the figure.
func (s *series) draw(f *chart.Figure, p *chart.Panel) {
	line := chart.Line{Name: strings.TrimSpace(s.name + " " + s.remark), Style: s.Style, Stagger: s.slot}
	hasRanges := false
	hasIntervals := false
	for _, point := range s.points {
		line.Points = append(line.Points, chart.Point{X: point.x, Y: point.y.Low})
		if point.y.High > point.y.Low {
			p.Trace(s.bar(line.Name+" range", point, p.X))
			hasRanges = true
		}
		if point.interval.High > point.interval.Low {
			p.Trace(s.whisker(line.Name+" interval", point, p.X))
			hasIntervals = true
		}
	}

	label := s.label
	if s.remark != "" {
		label += chart.Text(" " + s.remark)
	}
	isVisible := p.Trace(line)
	if isVisible && label != "" {
		f.Explain(chart.Key{Label: label, Style: s.Style})
	}
	if hasRanges {
		f.Explain(unprovedKey)
	}
	if hasIntervals {
		f.Explain(intervalKey)
	}
}

// whisker returns a point's confidence interval as a thin line with a cap at each end.
// A range is a thick and pale bar without any.
func (s *series) whisker(name string, point rangedPoint, axis chart.Axis) chart.Line {
	const halfCap = 0.012 // of the axis
	left := axis.At(axis.Share(point.x) - halfCap)
	right := axis.At(axis.Share(point.x) + halfCap)
	low := point.interval.Low
	high := point.interval.High

	return chart.Line{
		Name:  name,
		Style: chart.Style{Color: s.Color, Width: intervalKey.Style.Width},
		Points: []chart.Point{
			{X: left, Y: low}, {X: right, Y: low}, {X: point.x, Y: low},
			{X: point.x, Y: high}, {X: left, Y: high}, {X: right, Y: high},
		},
	}
}

// bar returns the line from one end of a point's range to the other. Slots take turns to have
// it on the point, to its right and to its left, so that one algorithm's does not hide another's.
func (s *series) bar(name string, point rangedPoint, axis chart.Axis) chart.Line {
	const aside = 0.012 // of the axis
	shifts := [...]float64{0, aside, -aside}
	share := axis.Share(point.x)
	if !s.standsApart {
		share += shifts[s.slot%len(shifts)]
	}
	x := axis.At(min(max(share, 0), 1))

	return chart.Line{
		Name:   name,
		Style:  chart.Style{Color: chart.Tint(s.Color, 0.55), Width: unprovedKey.Style.Width},
		Points: []chart.Point{{X: x, Y: point.y.Low}, {X: x, Y: point.y.High}},
	}
}
