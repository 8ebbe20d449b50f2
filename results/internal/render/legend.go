package render

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// The legend's measures, in ems. A key is a swatch, which shows a line or a colour, and a label.
const (
	swatchWidth      = 2.6
	swatchGap        = 0.4 // between a swatch and its label
	keySpacing       = 1.2 // between two keys
	patchHeight      = 0.8
	cappedHeight     = 1
	capWidth         = 0.5
	legendLineHeight = 1.4
	legendMargin     = 0.6 // above and below together
)

// patchEdge is the width of a patch's outline, as in a chart.Style.
const patchEdge = 0.3

// legendEms returns the height of a legend of so many lines.
func legendEms(lines float64) float64 { return legendLineHeight*lines + legendMargin }

func (g grid) legendHeight() float64 {
	if len(g.legend) == 0 {
		return 0
	}
	return legendEms(float64(len(g.legend))) * g.FontSize
}

// keyLines is the most lines of one key's label.
const keyLines = 8

// wrapKey returns a key, or if its label is too wide for the page, one for each of its lines.
// Only the first has a swatch.
func (g grid) wrapKey(key chart.Key) []chart.Key {
	room := g.Width - (swatchWidth+swatchGap+2*keySpacing)*g.FontSize
	var parts []chart.Key
	for line := range strings.SplitSeq(string(wrap(key.Label, g.measuredFont(), room, keyLines)), "\n") {
		key.Label = chart.Text(line)
		parts = append(parts, key)
		key = chart.Key{}
	}
	return parts
}

// legendLines fills lines with the keys, in their order. A label that is too wide
// for one line gets several of its own.
func (g grid) legendLines(keys []chart.Key) [][]chart.Key {
	var lines [][]chart.Key
	isOpen := false // the last line may take a further key
	for _, key := range keys {
		parts := g.wrapKey(key)
		if isOpen && len(parts) == 1 {
			longer := append(lines[len(lines)-1], parts[0])
			if g.keysWidth(longer) <= g.Width-g.FontSize {
				lines[len(lines)-1] = longer
				continue
			}
		}
		lines = slices.AppendSeq(lines, slices.Chunk(parts, 1))
		isOpen = len(parts) == 1
	}
	return lines
}

// keysWidth returns the width of one line of the legend.
func (g grid) keysWidth(keys []chart.Key) float64 {
	em := g.FontSize
	width := -keySpacing * em // there is none after the last key
	for _, key := range keys {
		width += (swatchWidth+swatchGap+keySpacing)*em + textWidth(key.Label, g.measuredFont())
	}
	return width
}

// drawLegend centres each line at the bottom of the picture.
func (d *drawing) drawLegend(canvas draw.Canvas) {
	em := vg.Length(d.FontSize)
	labelStyle := d.textStyle(d.FontSize, text.XLeft, text.YCenter)
	for line, keys := range d.legend {
		linesToBottom := vg.Length(len(d.legend) - line)
		// This is the left end of the next key, at the middle of its height.
		at := vg.Point{
			X: vg.Length(d.Width-d.keysWidth(keys)) / 2,
			Y: em * (legendLineHeight*linesToBottom - 0.5),
		}
		for _, key := range keys {
			d.drawSwatch(canvas, key, at)
			at.X += em * (swatchWidth + swatchGap)
			canvas.FillText(labelStyle, at, string(key.Label))
			at.X += vg.Length(textWidth(key.Label, d.FontSize)) + em*keySpacing
		}
	}
}

// drawSwatch draws a line with a marker at its middle, or a patch that ends where the line would,
// or an upright line with caps.
func (d *drawing) drawSwatch(canvas draw.Canvas, key chart.Key, left vg.Point) {
	em := vg.Length(d.FontSize)
	width := em * swatchWidth
	along := func(share vg.Length) vg.Point { return left.Add(vg.Point{X: width * share}) }

	if key.Capped {
		end := pointAt(0, float64(em)*cappedHeight/2)
		wing := pointAt(float64(em)*capWidth/2, 0)
		top := along(0.75).Add(end)
		bottom := along(0.75).Sub(end)
		d.stroke(canvas, key.Style, top.Sub(wing), top.Add(wing), top, bottom, bottom.Sub(wing), bottom.Add(wing))
		return
	}
	if key.Patch.A == 0 {
		d.stroke(canvas, key.Style, left, along(1))
		d.marker(canvas, key.Style, along(0.5), 1)
		return
	}
	// The patch covers the last three quarters of the width.
	corner := vg.Point{X: width / 4, Y: em * (patchHeight / 2)}
	d.box(canvas, along(0.5).Sub(corner), along(0.75).Add(corner), key.Patch, patchEdge)
}
