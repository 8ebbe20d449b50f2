package render

import (
	"image/color"
	"math"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// The height of a line above and below its baseline, in ems.
const ascent, descent = 0.9, 0.25

// lettering is a text.Handler for a chart.Text. gonum's own garble Greek letters in PDF
// and EPS, leave SVG to the viewer's fonts, and cannot set subscripts.
type lettering struct {
	// set takes the text in a format that can embed fonts. If nil, all is drawn as filled shapes.
	set func(run)
}

// A run is letters in one font, from a point on their baseline.
type run struct {
	words          string
	slanted        bool
	size, rotation float64
	at             vg.Point
	color          color.Color
}

// fontFiles are the upright font and the slanted one.
var fontFiles = map[bool][]byte{false: liberationserifregular.TTF, true: liberationserifitalic.TTF}

func (lettering) Cache() *font.Cache { return font.DefaultCache }

func (lettering) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: ascent * f.Size, Descent: descent * f.Size, Height: (ascent + descent) * f.Size}
}

func (lettering) Lines(words string) []string { return strings.Split(words, "\n") }

func (lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return vg.Length(textWidth(chart.Text(line), float64(f.Size))), ascent * f.Size, descent * f.Size
}

func (o lettering) Draw(canvas vg.Canvas, words string, style text.Style, anchor vg.Point) {
	size, lines := float64(style.Font.Size), o.Lines(words)
	sin, cos := math.Sincos(style.Rotation)
	var path vg.Path
	for i, line := range lines {
		left := float64(style.XAlign) * textWidth(chart.Text(line), size)
		baseline := size * ((ascent+descent)*(float64(len(lines))*(1+float64(style.YAlign))-float64(i)) - ascent)
		var runs []run
		end := math.NaN()
		typeset(chart.Text(line), size, func(g *glyph, x, y, scale float64) {
			turned := func(px, py float64) vg.Point {
				px, py = left+x+px, baseline+y+py
				return anchor.Add(vg.Point{X: vg.Length(px*cos - py*sin), Y: vg.Length(px*sin + py*cos)})
			}
			if o.set == nil || !g.builtin {
				appendOutline(&path, g.outline, func(p fixed.Point26_6) vg.Point { return turned(float64(p.X)*scale, -float64(p.Y)*scale) })
				return
			}
			next := run{"", g.slanted, scale * unitsPerEm * 64, style.Rotation, turned(0, 0), style.Color}
			if last := len(runs) - 1; last < 0 || !(math.Abs(x-end) < 1e-6) || runs[last].slanted != next.slanted || runs[last].size != next.size {
				runs = append(runs, next)
			}
			runs[len(runs)-1].words, end = runs[len(runs)-1].words+string(g.character), x+float64(g.advance)*scale
		})
		for _, r := range runs {
			if strings.TrimSpace(r.words) != "" {
				o.set(r)
			}
		}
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
