package render

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// A Page is the room that a figure has, in points.
type Page struct {
	Width     float64
	MaxHeight float64 // a strip, a long legend or very many panels may exceed it
	FontSize  float64
	DPI       int // for PNG
	Columns   int // of panels, unless there are many
}

// styleFontSize is the size of text for which the lengths of a chart.Style are given.
const styleFontSize = 8

// scale keeps lines and markers in proportion to the text.
func (p Page) scale() float64 { return p.FontSize / styleFontSize }

// smallFont is the size of ticks' labels and of notes.
func (p Page) smallFont() float64 { return 0.9 * p.FontSize }

// A grid is a figure's panels on a page. All have axes of one size, with room around them for their texts.
type grid struct {
	Page // whose FontSize may have been reduced
	// stretch is by how much texts may be wider than they are measured here.
	stretch float64

	columns, rows int
	title         chart.Text    // of the figure, wrapped
	panels        []fittedPanel // row by row
	legend        [][]chart.Key // by line

	axisWidth, axisHeight float64
	left                  float64   // the room beside each panel's y axis
	above, below          []float64 // the room over and under each row's axes
}

// The heights of a panel with its usual texts, in ems.
const (
	// Rather than make panels lower than this, a grid makes its text smaller.
	goodPanelHeight = 11
	maxPanelHeight  = 22

	// A title and the labels of the x axis usually take so much, and in a strip less, since only
	// its last panel has labels.
	usualTextsHeight = 5.2
	stripTextsHeight = 3.8
)

// The room around and within a grid, in ems.
const (
	margin    = 0.35 // at the picture's edge, and between one row's texts and the next one's
	rightRoom = 1    // beyond each panel's x axis
	overhang  = 0.8  // by which a title or a label may pass each end of its axis
	textGap   = 0.35 // between an axis or its ticks' labels, and the text beyond

	minAxisWidth  = 6
	minAxisHeight = 4.5
)

const (
	minFontSize    = 7
	maxAspectRatio = 0.95 // of a panel's height to its width
)

// These are the most lines of a text. Each is enough for the longest that a user may give.
const (
	titleLines      = 40
	panelTitleLines = 14
	axisLabelLines  = 4
)

// arrange chooses the grid for a figure that has at least one panel. It takes fewer
// columns than usual where those would be too narrow for the panels' texts.
func (p Page) arrange(f chart.Figure, stretch float64) grid {
	columns := p.columnsFor(len(f.Panels))
	if f.Strip > 0 {
		columns = 1
	}
	for {
		g := p.arrangeIn(columns, f, stretch)
		if columns == 1 || !g.isCramped() {
			return g
		}
		columns--
	}
}

func (g grid) isCramped() bool {
	lacksNames := func(p fittedPanel) bool { return p.lacksNames }
	return g.axisWidth < minAxisWidth*g.FontSize || slices.ContainsFunc(g.panels, lacksNames)
}

func (p Page) arrangeIn(columns int, f chart.Figure, stretch float64) grid {
	g := grid{Page: p, stretch: stretch, columns: columns, rows: (len(f.Panels) + columns - 1) / columns}
	if f.Strip == 0 {
		fitting := p.MaxHeight / (goodPanelHeight*float64(g.rows) + p.estimateLegendEms(len(f.Legend)))
		g.FontSize = min(p.FontSize, max(fitting, minFontSize))
	}
	em := g.FontSize
	g.title = wrap(f.Title, g.measuredFont(), g.Width-2*margin*em, titleLines)
	g.legend = g.legendLines(f.Legend)

	if f.Strip > 0 {
		g.axisHeight = (f.Strip - stripTextsHeight) * em
		g.fitPanels(f.Panels)
		return g
	}

	panelHeight := min(p.Width/float64(columns)*maxAspectRatio, maxPanelHeight*em)
	g.axisHeight = max(panelHeight-usualTextsHeight*em, minAxisHeight*em)
	g.fitPanels(f.Panels)

	// Lower axes wrap their labels anew, which may take more room again. So this takes a few rounds.
	const rounds = 3
	for round := 0; round < rounds && g.height() > p.MaxHeight; round++ {
		excess := (g.height() - p.MaxHeight) / float64(g.rows)
		g.axisHeight = max(g.axisHeight-excess, minAxisHeight*em)
		g.fitPanels(f.Panels)
	}
	return g
}

// measuredFont and measuredSmallFont are the sizes at which texts are measured, to see whether they fit.
func (g grid) measuredFont() float64 { return g.stretch * g.FontSize }

func (g grid) measuredSmallFont() float64 { return g.stretch * g.smallFont() }

// titleHeight includes the margin at the top of the picture.
func (g grid) titleHeight() float64 {
	_, height := blockSize(g.title, g.FontSize)
	if height > 0 {
		height += margin * g.FontSize
	}
	return height
}

func (g grid) rowHeight(row int) float64 { return g.above[row] + g.axisHeight + g.below[row] }

// height is that of the whole picture.
func (g grid) height() float64 {
	height := g.titleHeight() + g.legendHeight()
	for row := range g.rows {
		height += g.rowHeight(row)
	}
	return height
}

// columnsFor returns the usual number of columns for so many panels.
func (p Page) columnsFor(panels int) int {
	columns := min(p.Columns, panels)
	isLandscape := p.MaxHeight < p.Width
	switch {
	case panels == 4 && p.Columns > 1: // a square is better than three and one
		return 2
	case panels > 3 && p.Columns == 1:
		return columns + 1
	case panels > 6 && isLandscape:
		return columns + 1
	}
	return columns
}

// estimateLegendEms returns the height of a legend whose keys are of a usual width.
// They cannot be measured yet, since the font size depends on this estimate.
func (p Page) estimateLegendEms(keys int) float64 {
	const usualKeyWidth = 11 // in ems
	lines := math.Ceil(float64(keys) * usualKeyWidth * p.FontSize / p.Width)
	return legendEms(lines)
}
