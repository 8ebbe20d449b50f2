package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// A pdf is as much of a vg.Canvas as a drawing uses. gonum's hides its document, and
// embeds fonts in a code page without Greek.
type pdf struct {
	vg.Canvas // nil: a drawing neither transforms nor places images
	document  *fpdf.Fpdf
	height    float64
}

func newPDF(width, height vg.Length) *pdf {
	document := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: float64(width), Ht: float64(height)}})
	// With these, the same figure has the same bytes.
	epoch := time.Unix(0, 0).UTC()
	document.SetCreationDate(epoch)
	document.SetModificationDate(epoch)
	document.SetCatalogSort(true)
	document.SetAutoPageBreak(false, 0)
	document.AddPage()
	return &pdf{document: document, height: float64(height)}
}

func (p *pdf) SetLineWidth(width vg.Length) { p.document.SetLineWidth(float64(width)) }

func (p *pdf) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var dashes []float64
	for _, dash := range pattern {
		dashes = append(dashes, float64(dash))
	}
	p.document.SetDashPattern(dashes, float64(offset))
}

func (p *pdf) SetColor(c color.Color) {
	red, green, blue, _ := cmp.Or[color.Color](c, color.Black).RGBA()
	p.document.SetDrawColor(int(red>>8), int(green>>8), int(blue>>8))
	p.document.SetFillColor(int(red>>8), int(green>>8), int(blue>>8))
	p.document.SetTextColor(int(red>>8), int(green>>8), int(blue>>8))
}

func (p *pdf) Stroke(path vg.Path) { p.paint(path, "D") }
func (p *pdf) Fill(path vg.Path)   { p.paint(path, "F") }

func (p *pdf) place(at vg.Point) (x, y float64) { return float64(at.X), p.height - float64(at.Y) }

func (p *pdf) paint(path vg.Path, style string) {
	for _, step := range path {
		switch x, y := p.place(step.Pos); step.Type {
		case vg.MoveComp:
			p.document.MoveTo(x, y)
		case vg.LineComp:
			p.document.LineTo(x, y)
		case vg.CurveComp:
			x0, y0 := p.place(step.Control[0])
			x1, y1 := p.place(step.Control[1])
			p.document.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
		case vg.CloseComp:
			p.document.ClosePath()
		}
	}
	p.document.DrawPath(style)
}

func (p *pdf) set(r run) {
	style := map[bool]string{true: "I"}[r.slanted]
	if p.document.GetFontDesc("LiberationSerif", style) == (fpdf.FontDescType{}) {
		p.document.AddUTF8FontFromBytes("LiberationSerif", style, slices.Clone(fontFiles[r.slanted]))
	}
	x, y := p.place(r.at)
	p.SetColor(r.color)
	p.document.SetFont("LiberationSerif", style, r.size)
	p.document.TransformBegin()
	p.document.TransformRotate(r.rotation*180/math.Pi, x, y)
	p.document.Text(x, y, r.words)
	p.document.TransformEnd()
}
