package render

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// The styles of what every panel has, in all formats.
var (
	axisColor = color.NRGBA{R: 60, G: 60, B: 60, A: 255}
	axisStyle = chart.Style{Color: axisColor, Width: 0.5}
	gridStyle = chart.Style{Color: color.NRGBA{R: 228, G: 228, B: 228, A: 255}, Width: 0.35}
)

// tickLength is measured like the lengths of a chart.Style.
const tickLength = 2.5

// A drawing is a figure laid out for a canvas of gonum/plot, whose y runs upwards.
type drawing struct {
	grid
	size    vg.Point // of the whole picture
	letters lettering
}

func newDrawing(f chart.Figure, page Page) *drawing {
	const asMeasured = 1
	d := &drawing{grid: page.arrange(f, asMeasured)}
	d.size = vg.Point{X: vg.Length(page.Width), Y: vg.Length(math.Ceil(d.height()))}
	return d
}

func pointAt(x, y float64) vg.Point { return vg.Point{X: vg.Length(x), Y: vg.Length(y)} }

// draw paints the whole figure on a canvas of the drawing's size.
func (d *drawing) draw(target vg.Canvas) {
	canvas := draw.NewCanvas(target, d.size.X, d.size.Y)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Rectangle.Path())

	top := float64(d.size.Y) - d.titleHeight() // of the next row
	canvas.FillText(d.textStyle(d.FontSize, text.XCenter, text.YBottom), pointAt(d.Width/2, top), string(d.title))

	for row := range d.rows {
		bottom := top - d.above[row] - d.axisHeight
		for column, panel := range d.panels[row*d.columns : min((row+1)*d.columns, len(d.panels))] {
			left := float64(column)*d.Width/float64(d.columns) + d.left
			axes := canvas
			axes.Min = pointAt(left, bottom)
			axes.Max = pointAt(left+d.axisWidth, bottom+d.axisHeight)
			d.drawPanel(axes, panel)
		}
		top -= d.rowHeight(row)
	}
	d.drawLegend(canvas)
}

// drawPanel takes the rectangle of the panel's axes.
func (d *drawing) drawPanel(axes draw.Canvas, panel fittedPanel) {
	above := vg.Point{X: axes.Center().X, Y: axes.Max.Y + vg.Length(textGap*d.FontSize)}
	axes.FillText(d.textStyle(d.FontSize, text.XCenter, text.YBottom), above, string(panel.Title))
	d.drawXAxis(axes, panel)
	d.drawYAxis(axes, panel)
	contents{drawing: d, panel: panel}.draw(axes)
}

// tickShare keeps a tick that rounding has put beyond an end on its axis.
func tickShare(axis chart.Axis, tick chart.Tick) float64 {
	return min(max(axis.Share(tick.Value), 0), 1)
}

func (d *drawing) drawXAxis(axes draw.Canvas, panel fittedPanel) {
	below := func(x vg.Length, distance float64) vg.Point {
		return vg.Point{X: x, Y: axes.Min.Y - vg.Length(distance)}
	}
	d.stroke(axes, axisStyle, axes.Min, below(axes.Max.X, 0))

	style := d.textStyle(d.smallFont(), text.XCenter, text.YTop)
	distance := d.tickRoom()
	if panel.tickAngle != 0 {
		style = d.textStyle(d.smallFont(), text.XRight, text.YCenter)
		style.Rotation = panel.tickAngle * math.Pi / 180
		distance += math.Cos(style.Rotation) * lineHeight * d.smallFont() / 2 // for the label's upper corner
	}
	for _, tick := range panel.X.Ticks {
		x := axes.X(tickShare(panel.X, tick))
		d.stroke(axes, axisStyle, below(x, 0), below(x, tickLength*d.scale()))
		axes.FillText(style, below(x, distance), string(tick.Label))
	}

	labelStyle := d.textStyle(d.FontSize, text.XCenter, text.YTop)
	axes.FillText(labelStyle, below(axes.Center().X, panel.xLabelOffset), string(panel.X.Label))
}

func (d *drawing) drawYAxis(axes draw.Canvas, panel fittedPanel) {
	beside := func(y vg.Length, distance float64) vg.Point {
		return vg.Point{X: axes.Min.X - vg.Length(distance), Y: y}
	}
	d.stroke(axes, axisStyle, axes.Min, beside(axes.Max.Y, 0))

	style := d.textStyle(d.smallFont(), text.XRight, text.YCenter)
	for _, tick := range panel.Y.Ticks {
		y := axes.Y(tickShare(panel.Y, tick))
		d.stroke(axes, axisStyle, beside(y, 0), beside(y, tickLength*d.scale()))
		axes.FillText(style, beside(y, d.tickRoom()), string(tick.Label))
	}

	labelStyle := d.textStyle(d.FontSize, text.XCenter, text.YBottom)
	labelStyle.Rotation = math.Pi / 2
	axes.FillText(labelStyle, beside(axes.Center().Y, panel.yLabelOffset), string(panel.Y.Label))
}

func (d *drawing) textStyle(size float64, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color:   color.Black,
		Font:    font.Font{Size: vg.Length(size)},
		XAlign:  x,
		YAlign:  y,
		Handler: d.letters,
	}
}
