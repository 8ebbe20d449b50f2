package render

import (
	"image/color"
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
const (
	ascent     = 0.9
	descent    = 0.25
	lineHeight = ascent + descent
)

// lettering is a text.Handler for a chart.Text. gonum's own handlers garble Greek letters
// in PDF and EPS, leave SVG to the viewer's fonts, and cannot set subscripts.
type lettering struct {
	// writeRun takes the text in a format that can embed fonts.
	// If it is nil, all text is drawn as filled outlines.
	writeRun func(textRun)
	// observe, if not nil, is told where each line of text lies.
	observe func(TextBox)
}

// A textRun is letters of one typeface and size that follow each other without a gap.
type textRun struct {
	words    string
	face     *typeface
	size     float64
	start    vg.Point // on the baseline
	rotation float64  // anticlockwise, in radians
	color    color.Color
}

func (r textRun) degrees() float64 { return r.rotation * 180 / math.Pi }

func (lettering) Cache() *font.Cache { return font.DefaultCache }

func (lettering) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: ascent * f.Size, Descent: descent * f.Size, Height: lineHeight * f.Size}
}

func (lettering) Lines(words string) []string { return strings.Split(words, "\n") }

func (lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return vg.Length(textWidth(chart.Text(line), float64(f.Size))), ascent * f.Size, descent * f.Size
}

// Draw sets a text of one or more lines. The style's alignments say how far its lower
// left corner lies from the anchor, as shares of its width and height from 0 to −1.
func (l lettering) Draw(canvas vg.Canvas, words string, style text.Style, anchor vg.Point) {
	size := float64(style.Font.Size)
	lines := l.Lines(words)
	top := float64(len(lines)) * (1 + float64(style.YAlign)) // in lines above the anchor

	frame := lineFrame{anchor: anchor}
	frame.sin, frame.cos = math.Sincos(style.Rotation)
	var outlines vg.Path
	for i, line := range lines {
		frame.left = float64(style.XAlign) * textWidth(chart.Text(line), size)
		frame.baseline = size * (lineHeight*(top-float64(i)) - ascent)
		if l.observe != nil && line != "" {
			l.observe(frame.boxOf(chart.Text(line), size))
		}

		runs := runBuilder{frame: frame, style: style}
		typeset(chart.Text(line), size, func(g placedGlyph) {
			if l.writeRun != nil && g.face != nil {
				runs.add(g)
			} else {
				appendOutline(&outlines, g, frame)
			}
		})
		for _, run := range runs.runs {
			if strings.TrimSpace(run.words) != "" {
				l.writeRun(run)
			}
		}
	}

	if len(outlines) > 0 {
		canvas.SetColor(style.Color)
		canvas.Fill(outlines)
	}
}

// A lineFrame says where one line of a text lies on the canvas.
type lineFrame struct {
	anchor         vg.Point
	left, baseline float64 // the line's start, from the anchor and before rotation
	sin, cos       float64 // of the rotation about the anchor
}

// onCanvas converts a point of a glyph's outline.
func (f lineFrame) onCanvas(g placedGlyph, p fixed.Point26_6) vg.Point {
	return f.at(g.x+float64(p.X)*g.scale, g.y-float64(p.Y)*g.scale)
}

// at converts a point that is measured from the start of the line's baseline.
func (f lineFrame) at(along, above float64) vg.Point {
	x := f.left + along
	y := f.baseline + above
	rotated := vg.Point{
		X: vg.Length(x*f.cos - y*f.sin),
		Y: vg.Length(x*f.sin + y*f.cos),
	}
	return f.anchor.Add(rotated)
}

// A runBuilder joins the glyphs of a line into runs.
type runBuilder struct {
	frame lineFrame
	style text.Style
	runs  []textRun
	end   float64 // where in the line the last run ends
}

func (b *runBuilder) add(g placedGlyph) {
	if !b.isContinuedBy(g) {
		b.runs = append(b.runs, textRun{
			face:     g.face,
			size:     g.fontSize(),
			start:    b.frame.onCanvas(g, fixed.Point26_6{}),
			rotation: b.style.Rotation,
			color:    b.style.Color,
		})
	}
	b.runs[len(b.runs)-1].words += string(g.character)
	b.end = g.x + g.width()
}

func (b *runBuilder) isContinuedBy(g placedGlyph) bool {
	const roundingError = 1e-6
	if len(b.runs) == 0 {
		return false
	}
	last := &b.runs[len(b.runs)-1]
	return g.face == last.face && g.fontSize() == last.size && math.Abs(g.x-b.end) < roundingError
}

// appendOutline adds a glyph's contours to a path.
func appendOutline(path *vg.Path, g placedGlyph, frame lineFrame) {
	var pen vg.Point
	for _, segment := range g.outline {
		point := func(i int) vg.Point { return frame.onCanvas(g, segment.Args[i]) }
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(point(0))
		case sfnt.SegmentOpLineTo:
			path.Line(point(0))
		case sfnt.SegmentOpQuadTo:
			appendQuadratic(path, pen, point(0), point(1))
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(point(0), point(1), point(2))
		}
		pen = (*path)[len(*path)-1].Pos
	}
}

// appendQuadratic adds a quadratic Bézier curve as the cubic one of the same shape, whose
// control points lie two thirds of the way from each end to the quadratic's. The canvas for
// EPS would draw a quadratic curve only roughly, and that for PDF takes none.
func appendQuadratic(path *vg.Path, start, control, end vg.Point) {
	towardsControl := func(from vg.Point) vg.Point { return from.Add(control.Sub(from).Scale(2.0 / 3)) }
	path.CubeTo(towardsControl(start), towardsControl(end), end)
}
