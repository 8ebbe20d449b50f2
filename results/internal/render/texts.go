package render

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// A TextBox is the rectangle, perhaps turned, that one line of text covers in a picture.
type TextBox struct {
	Text    chart.Text
	Corners [4]vg.Point // in order around it
}

// TextBoxes draws a figure, and returns where its texts lie and the size of the picture.
// It lets a test check a layout.
func TextBoxes(f chart.Figure, page Page) (boxes []TextBox, size vg.Point) {
	d := newDrawing(f, page)
	d.letters = lettering{
		writeRun: func(textRun) {},
		observe:  func(box TextBox) { boxes = append(boxes, box) },
	}
	d.draw(&recorder.Canvas{})
	return boxes, d.size
}

// boxOf returns the box of a line, from its tallest letters to its lowest.
func (f lineFrame) boxOf(line chart.Text, size float64) TextBox {
	const (
		tallest = 0.72 // ems above the baseline
		lowest  = -0.22
	)
	width := textWidth(line, size)
	return TextBox{Text: line, Corners: [4]vg.Point{
		f.at(0, lowest*size),
		f.at(width, lowest*size),
		f.at(width, tallest*size),
		f.at(0, tallest*size),
	}}
}
