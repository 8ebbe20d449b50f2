package render

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

var (
	axisColor = color.NRGBA{60, 60, 60, 255}
	gridColor = color.NRGBA{228, 228, 228, 255}
)

// A drawing is a figure laid out for gonum/plot.
type drawing struct {
	grid
	figure  chart.Figure
	legend  [][]chart.Key // by line
	letters lettering
}

// The legend's measures, in ems.
const keyWidth, keyGap, keySpacing, legendLine = 2.6, 0.4, 1.2, 1.4

func newDrawing(f chart.Figure, page Page) *drawing {
	d := &drawing{grid: page.arrange(f), figure: f}
	em := d.FontSize
	for _, key := range f.Legend {
		key.Label = shorten(key.Label, em, page.Width-(keyWidth+keyGap+2*keySpacing)*em)
		if last := len(d.legend) - 1; last >= 0 && d.keysWidth(append(d.legend[last], key)) <= page.Width-em {
			d.legend[last] = append(d.legend[last], key)
		} else {
			d.legend = append(d.legend, []chart.Key{key})
		}
	}
	return d
}

func (d *drawing) keysWidth(keys []chart.Key) float64 {
	width := -keySpacing * d.FontSize
	for _, key := range keys {
		width += (keyWidth+keyGap+keySpacing)*d.FontSize + textWidth(key.Label, d.FontSize)
	}
	return width
}

func (d *drawing) legendHeight() float64 {
	return (legendLine*float64(len(d.legend)) + 0.6) * d.FontSize
}

func (d *drawing) totalHeight() float64 { return float64(d.rows)*d.height + d.legendHeight() }

func (d *drawing) textStyle(size float64, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: color.Black, Font: font.Font{Size: vg.Length(size)}, XAlign: x, YAlign: y, Handler: d.letters}
}

func (d *drawing) draw(target vg.Canvas, width, height vg.Length) {
	canvas := draw.NewCanvas(target, width, height)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Rectangle.Path())
	plots := make([][]*plot.Plot, d.rows)
	for row := range plots {
		plots[row] = make([]*plot.Plot, d.columns)
	}
	for i, panel := range d.panels {
		plots[i/d.columns][i%d.columns] = d.plot(panel, wrap(panel.Title, d.FontSize, d.width-3.6*d.FontSize))
	}
	em := vg.Length(d.FontSize)
	tiles := draw.Tiles{Rows: d.rows, Cols: d.columns, PadTop: em / 3, PadLeft: em / 3, PadRight: em / 2, PadX: em, PadY: em * 0.8, PadBottom: vg.Length(d.legendHeight())}
	if d.figure.Strip > 0 {
		tiles.PadY *= 2
	}
	for row, canvases := range plot.Align(plots, tiles, canvas) {
		for column, tile := range canvases {
			if p := plots[row][column]; p != nil {
				p.Draw(tile)
			}
		}
	}
	d.drawLegend(canvas)
}

func (d *drawing) plot(panel chart.Panel, title chart.Text) *plot.Plot {
	p := plot.New()
	p.BackgroundColor, p.TextHandler = nil, d.letters
	// A blank title keeps the room; marks centres the real one on the data, not on data and labels.
	if title != "" {
		p.Title.Text, p.Title.Padding = strings.Repeat(" \n", strings.Count(string(title), "\n"))+" ", vg.Length(d.FontSize/3)
	}
	p.Title.TextStyle = d.textStyle(d.FontSize, text.XCenter, text.YTop)
	d.setAxis(&p.X, panel.X)
	d.setAxis(&p.Y, panel.Y)
	// gonum expects a box without the descent, and would set these too high.
	p.X.Tick.Label.YAlign, p.Y.Tick.Label.YAlign = -1.12, -0.72
	p.Add(marks{d, panel, title})
	return p
}

// setAxis hands gonum shares of the axis, since on a log scale it misjudges the room for the label.
func (d *drawing) setAxis(target *plot.Axis, axis chart.Axis) {
	target.Min, target.Max, target.Padding = 0, 1, 0
	var ticks plot.ConstantTicks
	for _, tick := range axis.Ticks {
		ticks = append(ticks, plot.Tick{Value: min(max(axis.Share(tick.Value), 0), 1), Label: string(tick.Label)})
	}
	target.Label.Text, target.Label.Padding = string(axis.Label), vg.Length(d.FontSize/5)
	target.Label.TextStyle.Font, target.Label.TextStyle.Handler = font.Font{Size: vg.Length(d.FontSize)}, d.letters
	target.Tick.Label.Font, target.Tick.Label.Handler = font.Font{Size: vg.Length(d.smallFont())}, d.letters
	target.LineStyle = d.lineStyle(chart.Style{Color: axisColor, Width: 0.5})
	target.Tick.Marker, target.Tick.LineStyle, target.Tick.Length = ticks, target.LineStyle, vg.Length(2.5*d.scale())
}

func (d *drawing) lineStyle(style chart.Style) draw.LineStyle {
	line := draw.LineStyle{Color: style.Color, Width: vg.Length(style.Width * d.scale())}
	for _, dash := range style.Dashes {
		line.Dashes = append(line.Dashes, vg.Length(dash*d.scale()))
	}
	return line
}

func (d *drawing) drawLegend(canvas draw.Canvas) {
	em := vg.Length(d.FontSize)
	for line, keys := range d.legend {
		at := vg.Point{X: vg.Length(d.Width-d.keysWidth(keys)) / 2, Y: em * (legendLine*vg.Length(len(d.legend)-line) - 0.5)}
		for _, key := range keys {
			if key.Patch.A > 0 {
				half := vg.Point{X: em * keyWidth / 4, Y: em * 0.4}
				d.box(canvas, at.Add(vg.Point{X: em * keyWidth / 2}).Sub(half), at.Add(vg.Point{X: em * keyWidth * 0.75}).Add(half), key.Patch, 0.3)
			} else {
				d.stroke(canvas, key.Style, at, at.Add(vg.Point{X: em * keyWidth}))
				d.marker(canvas, key.Style, at.Add(vg.Point{X: em * keyWidth / 2}), 1)
			}
			at.X += em * (keyWidth + keyGap)
			canvas.FillText(d.textStyle(d.FontSize, text.XLeft, text.YCenter), at, string(key.Label))
			at.X += vg.Length(textWidth(key.Label, d.FontSize)) + em*keySpacing
		}
	}
}
