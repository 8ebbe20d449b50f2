// Package chart describes a figure apart from any file format, so that every
// format, pgfplots among them, shows the same numbers in the same styles.
package chart

import (
	"image/color"
	"math"
	"slices"
)

// A Figure is panels in a grid, above one legend.
type Figure struct {
	Name   string
	Panels []Panel
	Legend []Key
	// Strip, if above 0, stacks the panels, each so many lines of text high.
	Strip float64
	// OnePerPage says that each panel is a picture of its own.
	OnePerPage bool
}

// A Panel is one pair of axes. Everything in it lies within them.
type Panel struct {
	Title Text
	X, Y  Axis
	Boxes []Box
	Lines []Line
	Notes []Note
}

// A Point is in the units of the axes.
type Point struct{ X, Y float64 }

// A Marker is a regular polygon or a circle.
type Marker int

const (
	NoMarker Marker = iota
	Circle
	Square
	Triangle
	Diamond
	Wedge
	Pentagon
)

// A Style's lengths are in points, for text of 8 points.
type Style struct {
	Color  color.NRGBA
	Width  float64
	Dashes []float64
	Marker Marker
	Hollow bool
}

// A Line joins its points. Name says what it shows, for the source of a figure.
type Line struct {
	Name string
	Style
	Points []Point
	// Stagger shifts the markers, so that lines that coincide stay visible.
	Stagger int
}

// MarkerScale shrinks the markers of many points that have no line.
func (l Line) MarkerScale() float64 {
	if l.Width > 0 {
		return 1
	}
	return min(max(20/float64(len(l.Points)), 0.45), 1)
}

// Marked returns the points that get a marker: all if there is no line, and else about six, evenly along the x axis.
func (l Line) Marked(x Axis) (marked []Point) {
	if l.Marker == NoMarker {
		return nil
	}
	if len(l.Points) <= 8 || l.Width == 0 {
		return l.Points
	}
	const markers = 6
	next := (0.1 + 0.3*float64(l.Stagger%3) + 0.15*float64(l.Stagger/3%2)) / markers
	for _, p := range l.Points {
		if share := x.Share(p.X); share >= next {
			for marked = append(marked, p); next <= share; {
				next += 1.0 / markers
			}
		}
	}
	return marked
}

// A Box is a rectangle. A transparent Fill or an Edge of 0 is left out.
type Box struct {
	From, To Point
	Fill     color.NRGBA
	Edge     float64
}

// A Note is small text, centred on its point unless Left.
type Note struct {
	At    Point
	Text  Text
	Color color.NRGBA
	Left  bool
	Room  float64 // if above 0, the width in x within which it must fit or be left out
}

// A Key is an entry of the legend: a line, or a patch of colour.
type Key struct {
	Label Text
	Style Style
	Patch color.NRGBA
}

// Explain adds a key, unless the legend has its label already.
func (f *Figure) Explain(key Key) {
	if !slices.ContainsFunc(f.Legend, func(old Key) bool { return old.Label == key.Label }) {
		f.Legend = append(f.Legend, key)
	}
}

// Trace adds the parts of a line that lie within the y axis. A NaN breaks it.
func (p *Panel) Trace(line Line) (visible bool) {
	points, before := line.Points, len(p.Lines)
	line.Points = nil
	flush := func() {
		if len(line.Points) > 0 {
			p.Lines = append(p.Lines, line)
		}
		line.Points = nil
	}
	inside := func(q Point) bool { return p.Y.Min <= q.Y && q.Y <= p.Y.Max }
	crossing := func(in, out Point) Point {
		y := min(max(out.Y, p.Y.Min), p.Y.Max)
		return Point{in.X + (out.X-in.X)*(y-in.Y)/(out.Y-in.Y), y}
	}
	for i, q := range points {
		if joined := i > 0 && line.Width > 0 && !math.IsNaN(q.Y+points[i-1].Y); joined && inside(q) && !inside(points[i-1]) {
			line.Points = append(line.Points, crossing(q, points[i-1]))
		} else if joined && !inside(q) && inside(points[i-1]) {
			line.Points = append(line.Points, crossing(points[i-1], q))
		}
		if inside(q) {
			line.Points = append(line.Points, q)
		} else {
			flush()
		}
	}
	flush()
	return len(p.Lines) > before
}

// Tint returns the opaque colour that a colour of that opacity gives on white.
func Tint(c color.NRGBA, opacity float64) color.NRGBA {
	mix := func(channel uint8) uint8 { return 255 - uint8(float64(255-channel)*opacity) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}
