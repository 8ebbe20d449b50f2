package render

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// longestStroke is in points of a line. The time to rasterise one stroke grows with the square of that.
const longestStroke = 1000

func (d *drawing) stroke(canvas draw.Canvas, style chart.Style, points ...vg.Point) {
	for style.Width > 0 && len(points) > 1 {
		count := min(len(points), longestStroke)
		canvas.StrokeLines(d.lineStyle(style), points[:count])
		points = points[count-1:]
	}
}

func (d *drawing) box(canvas draw.Canvas, from, to vg.Point, fill color.NRGBA, edge float64) {
	d.polygon(canvas, []vg.Point{from, {X: to.X, Y: from.Y}, to, {X: from.X, Y: to.Y}}, fill, chart.Style{Color: axisColor, Width: edge})
}

func (d *drawing) polygon(canvas draw.Canvas, corners []vg.Point, fill color.NRGBA, edge chart.Style) {
	if fill.A > 0 {
		canvas.FillPolygon(fill, corners)
	}
	d.stroke(canvas, edge, append(corners, corners[0], corners[1])...)
}

// shapes gives each marker's corners, the angle of the first, and a radius that evens out their areas.
var shapes = map[chart.Marker]struct{ corners, degrees, radius float64 }{
	chart.Circle: {20, 0, 1.8}, chart.Square: {4, 45, 2.2}, chart.Triangle: {3, 90, 2.5},
	chart.Diamond: {4, 0, 2.3}, chart.Wedge: {3, 270, 2.5}, chart.Pentagon: {5, 90, 2.1},
}

func (d *drawing) marker(canvas draw.Canvas, style chart.Style, centre vg.Point, size float64) {
	shape, drawn := shapes[style.Marker]
	if !drawn {
		return
	}
	var corners []vg.Point
	for i := 0.0; i < shape.corners; i++ {
		sin, cos := math.Sincos((shape.degrees + 360*i/shape.corners) * math.Pi / 180)
		corners = append(corners, centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(vg.Length(size*shape.radius*d.scale()))))
	}
	fill := style.Color
	if style.Hollow {
		fill = chart.Tint(fill, 0)
	}
	d.polygon(canvas, corners, fill, chart.Style{Color: style.Color, Width: 0.55})
}

// marks is the plot.Plotter that draws a panel's contents.
type marks struct {
	*drawing
	panel chart.Panel
	title chart.Text
}

func (m marks) Plot(canvas draw.Canvas, _ *plot.Plot) {
	top := vg.Point{X: canvas.Center().X, Y: canvas.Max.Y + vg.Length(m.FontSize*0.4)}
	canvas.FillText(m.textStyle(m.FontSize, text.XCenter, text.YBottom), top, string(m.title))
	place := func(points ...chart.Point) (placed []vg.Point) {
		for _, point := range points {
			placed = append(placed, vg.Point{X: canvas.X(m.panel.X.Share(point.X)), Y: canvas.Y(m.panel.Y.Share(point.Y))})
		}
		return placed
	}
	for _, tick := range m.panel.Y.Ticks {
		if !m.panel.Y.NoGrid && tick.Value > m.panel.Y.Min {
			m.stroke(canvas, chart.Style{Color: gridColor, Width: 0.35}, place(chart.Point{X: m.panel.X.Min, Y: tick.Value}, chart.Point{X: m.panel.X.Max, Y: tick.Value})...)
		}
	}
	for _, box := range m.panel.Boxes {
		corners := place(box.From, box.To)
		m.box(canvas, corners[0], corners[1], box.Fill, box.Edge)
	}
	for _, line := range m.panel.Lines {
		m.stroke(canvas, line.Style, place(line.Points...)...)
	}
	for _, line := range m.panel.Lines {
		for _, centre := range place(line.Marked(m.panel.X)...) {
			m.marker(canvas, line.Style, centre, line.MarkerScale())
		}
	}
	for _, note := range m.panel.Notes {
		style := m.textStyle(m.smallFont(), text.XCenter, text.YCenter)
		if style.Color = note.Color; note.Left {
			style.XAlign = text.XLeft
		}
		canvas.FillText(style, place(note.At)[0], string(fitted(note, m.panel.X, m.smallFont(), float64(canvas.Size().X))))
	}
}
