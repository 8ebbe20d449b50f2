// Package chart describes a figure apart from any file format, so that every
// format, pgfplots among them, shows the same numbers in the same styles.
//
// Package figures builds a Figure: it makes each Panel's axes with NewAxis, adds
// lines to it with Trace, and gives each style a key in the legend with Explain.
// Package render then lays the figure out and writes it.
package chart

import (
	"image/color"
	"slices"
)

// A Figure is panels in a grid, above one legend.
type Figure struct {
	Name   string
	Title  Text // above all panels
	Panels []Panel
	Legend []Key
	// Strip, if above 0, stacks the panels in one column, each so many ems high.
	Strip float64
	// OnePerPage says that each panel is a picture of its own.
	OnePerPage bool
}

// A Key is an entry of the legend: a patch of colour, or if Patch is transparent, a line.
type Key struct {
	Label  Text
	Style  Style
	Patch  color.NRGBA
	Capped bool // the line is upright, and has a cap at each end
}

// Explain adds a key, unless the legend has its label already.
func (f *Figure) Explain(key Key) {
	if !slices.ContainsFunc(f.Legend, func(old Key) bool { return old.Label == key.Label }) {
		f.Legend = append(f.Legend, key)
	}
}

// A Panel is one pair of axes. Everything in it must lie within them, since nothing
// is clipped when it is drawn. Boxes are drawn first, then lines, then notes.
type Panel struct {
	Title Text
	X, Y  Axis
	Boxes []Box
	Lines []Line
	Notes []Note
}

// A Point is in the units of the axes.
type Point struct{ X, Y float64 }

// A Box is a rectangle. A transparent Fill or an Edge of 0 is left out.
type Box struct {
	From, To Point // opposite corners
	Fill     color.NRGBA
	Edge     float64 // the width of its outline, as in a Style
}

// A Note is small text, centred on its point unless Left.
type Note struct {
	At    Point
	Text  Text
	Color color.NRGBA
	Left  bool // it starts at its point, or as much further left as it must to end within the panel
	// Heading lets a note that is Left start even among the labels of the y axis. Its line must have none.
	Heading bool
	Room    float64 // if above 0, the width in x within which it must fit or be left out
}

// Tint returns the opaque colour that a colour of that opacity gives on white.
// Figures use no translucent colours, since EPS has none.
func Tint(c color.NRGBA, opacity float64) color.NRGBA {
	mix := func(channel uint8) uint8 { return 255 - uint8(float64(255-channel)*opacity) }
	return color.NRGBA{R: mix(c.R), G: mix(c.G), B: mix(c.B), A: 255}
}
