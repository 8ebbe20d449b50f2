package render

import (
	"math"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// The height of a line above and below its baseline, in ems.
const ascent, descent = 0.9, 0.25

// outlines is a text.Handler that draws a chart.Text as filled shapes. gonum's
// own handlers garble Greek letters in PDF and EPS, leave SVG to the viewer's
// fonts, and cannot set subscripts.
type outlines struct{}

func (outlines) Cache() *font.Cache { return font.DefaultCache }

func (outlines) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: ascent * f.Size, Descent: descent * f.Size, Height: (ascent + descent) * f.Size}
}

func (outlines) Lines(words string) []string { return strings.Split(words, "\n") }

func (outlines) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return vg.Length(textWidth(chart.Text(line), float64(f.Size))), ascent * f.Size, descent * f.Size
}

func (o outlines) Draw(canvas vg.Canvas, words string, style text.Style, anchor vg.Point) {
	size, lines := float64(style.Font.Size), o.Lines(words)
	sin, cos := math.Sincos(style.Rotation)
	var path vg.Path
	for i, line := range lines {
		left := float64(style.XAlign) * textWidth(chart.Text(line), size)
		baseline := size * ((ascent+descent)*(float64(len(lines))*(1+float64(style.YAlign))-float64(i)) - ascent)
		typeset(chart.Text(line), size, func(g *glyph, x, y, scale float64) {
			appendOutline(&path, g.outline, func(p fixed.Point26_6) vg.Point {
				px, py := left+x+float64(p.X)*scale, baseline+y-float64(p.Y)*scale
				return anchor.Add(vg.Point{X: vg.Length(px*cos - py*sin), Y: vg.Length(px*sin + py*cos)})
			})
		})
	}
	if len(path) > 0 {
		canvas.SetColor(style.Color)
		canvas.Fill(path)
	}
}

func appendOutline(path *vg.Path, outline sfnt.Segments, point func(fixed.Point26_6) vg.Point) {
	var pen vg.Point
	for _, segment := range outline {
		first := point(segment.Args[0])
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(first)
		case sfnt.SegmentOpLineTo:
			path.Line(first)
		case sfnt.SegmentOpQuadTo:
			// The PDF and EPS canvases draw a quadratic curve only roughly.
			end := point(segment.Args[1])
			path.CubeTo(pen.Add(first.Sub(pen).Scale(2.0/3)), end.Add(first.Sub(end).Scale(2.0/3)), end)
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(first, point(segment.Args[1]), point(segment.Args[2]))
		}
		pen = (*path)[len(*path)-1].Pos
	}
}
