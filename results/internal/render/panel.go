package render

import "github.com/ratiolab/ratiolab/results/internal/chart"

// A fittedPanel has its texts wrapped, and no more ticks than have room.
type fittedPanel struct {
	chart.Panel
	notes []fittedNote // in place of Notes

	tickAngle  float64 // by which the labels of the x ticks are turned, in degrees
	lacksNames bool    // some ticks of a named x axis had no room

	// These are the distances from an axis to where its label starts.
	xLabelOffset, yLabelOffset float64
}

// fitPanels fits every text to axes of the grid's height. The y axes come first, since
// their texts leave the x axes their width.
func (g *grid) fitPanels(panels []chart.Panel) {
	em := g.FontSize
	g.panels = make([]fittedPanel, len(panels))
	g.left = 0
	for i, panel := range panels {
		g.panels[i].Panel = panel
		g.left = max(g.left, g.fitYAxis(&g.panels[i]))
	}
	g.axisWidth = g.Width/float64(g.columns) - g.left - rightRoom*em

	g.above = make([]float64, g.rows)
	g.below = make([]float64, g.rows)
	for i := range g.panels {
		p := &g.panels[i]
		row := i / g.columns
		g.above[row] = max(g.above[row], g.fitTitle(p))
		g.below[row] = max(g.below[row], g.fitXAxis(p))
		for _, note := range p.Notes {
			p.notes = append(p.notes, g.fitNote(note, p.X))
		}
	}
}

// tickRoom is the distance from an axis to its ticks' labels.
func (g grid) tickRoom() float64 { return tickLength*g.scale() + g.FontSize/4 }

// fitYAxis returns the room that the axis needs on its left.
func (g grid) fitYAxis(p *fittedPanel) float64 {
	em := g.FontSize
	p.Y.Ticks = g.fitYTicks(p.Y)
	p.Y.Label = wrap(p.Y.Label, g.measuredFont(), g.axisHeight+2*overhang*em, axisLabelLines)

	p.yLabelOffset = g.tickRoom() + widestLabel(p.Y.Ticks, g.measuredSmallFont()) + textGap*em
	_, labelHeight := blockSize(p.Y.Label, em)
	return p.yLabelOffset + labelHeight + margin*em
}

// fitTitle returns the room that the panel needs above its axes.
func (g grid) fitTitle(p *fittedPanel) float64 {
	em := g.FontSize
	p.Title = wrap(p.Title, g.measuredFont(), g.axisWidth+2*overhang*em, panelTitleLines)
	_, height := blockSize(p.Title, em)
	return max(height+textGap*em, overhang*em) + margin*em
}

// fitXAxis returns the room that the axis needs below it.
func (g grid) fitXAxis(p *fittedPanel) float64 {
	em := g.FontSize
	ticksHeight := g.fitXTicks(p)
	p.X.Label = wrap(p.X.Label, g.measuredFont(), g.axisWidth+2*overhang*em, axisLabelLines)

	p.xLabelOffset = g.tickRoom() + ticksHeight + textGap*em/2
	_, labelHeight := blockSize(p.X.Label, em)
	return p.xLabelOffset + labelHeight + margin*em
}

// A fittedNote is as large, and where, it has room.
type fittedNote struct {
	chart.Note
	size  float64 // of its font
	shift float64 // to the left, from its point
}

// fitNote moves a note that is Left to the left, and then makes it smaller, before it cuts any of it.
func (g grid) fitNote(note chart.Note, x chart.Axis) fittedNote {
	const smallest = 0.65 // of its usual size
	fitted := fittedNote{Note: note, size: g.smallFont()}
	if !note.Left {
		fitted.Text = fitCentredNote(note, x, g.measuredSmallFont(), g.axisWidth)
		return fitted
	}

	end := g.axisWidth + overhang*g.FontSize
	room := end - textGap*g.FontSize
	if note.Heading {
		room += g.left
	}
	shrink := min(max(room/textWidth(note.Text, g.measuredSmallFont()), smallest), 1)
	fitted.size *= shrink

	const roundingError = 1e-6
	fitted.Text = shorten(note.Text, shrink*g.measuredSmallFont(), room+roundingError)
	width := textWidth(fitted.Text, shrink*g.measuredSmallFont())
	fitted.shift = max(x.Share(note.At.X)*g.axisWidth+width-end, 0)
	return fitted
}
