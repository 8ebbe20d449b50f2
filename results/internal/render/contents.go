package render

import (
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// contents is all that lies within a panel's axes. The canvas that its methods get is the rectangle of those axes.
type contents struct {
	*drawing
	panel fittedPanel
}

// draw goes from back to front.
func (c contents) draw(canvas draw.Canvas) {
	if !c.panel.Y.NoGrid {
		c.drawGrid(canvas)
	}
	for _, box := range c.panel.Boxes {
		c.box(canvas, c.place(canvas, box.From), c.place(canvas, box.To), box.Fill, box.Edge)
	}
	for _, line := range c.panel.Lines {
		c.drawLine(canvas, line)
	}
	for _, line := range c.panel.Lines {
		for _, point := range line.Marked(c.panel.X) {
			c.marker(canvas, line.Style, c.place(canvas, point), line.MarkerScale())
		}
	}
	for _, note := range c.panel.notes {
		c.drawNote(canvas, note)
	}
}

// place converts from the units of the axes to the canvas's.
func (c contents) place(canvas draw.Canvas, point chart.Point) vg.Point {
	return vg.Point{
		X: canvas.X(c.panel.X.Share(point.X)),
		Y: canvas.Y(c.panel.Y.Share(point.Y)),
	}
}

func (c contents) drawGrid(canvas draw.Canvas) {
	for _, tick := range c.panel.Y.Ticks {
		if tick.Value > c.panel.Y.Min { // or the line would hide the x axis
			left := c.place(canvas, chart.Point{X: c.panel.X.Min, Y: tick.Value})
			right := c.place(canvas, chart.Point{X: c.panel.X.Max, Y: tick.Value})
			c.stroke(canvas, gridStyle, left, right)
		}
	}
}

func (c contents) drawLine(canvas draw.Canvas, line chart.Line) {
	points := make([]vg.Point, len(line.Points))
	for i, point := range line.Points {
		points[i] = c.place(canvas, point)
	}
	c.stroke(canvas, line.Style, points...)
}

func (c contents) drawNote(canvas draw.Canvas, note fittedNote) {
	style := c.textStyle(note.size, text.XCenter, text.YCenter)
	style.Color = note.Color
	if note.Left {
		style.XAlign = text.XLeft
	}
	canvas.FillText(style, c.place(canvas, note.At).Sub(pointAt(note.shift, 0)), string(note.Text))
}
