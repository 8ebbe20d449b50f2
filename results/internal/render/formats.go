package render

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/color"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgeps"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

const dotsPerInch = 300

// vgpdf hides its document, so these defaults are the only way to get the same bytes each time.
func init() {
	epoch := time.Unix(0, 0).UTC()
	fpdf.SetDefaultCreationDate(epoch)
	fpdf.SetDefaultModificationDate(epoch)
	fpdf.SetDefaultCatalogSort(true)
}

// Write draws a figure as "png", "svg", "pdf", "eps" or "tex".
func Write(w io.Writer, f chart.Figure, page Page, format string) error {
	d := newDrawing(f, page)
	width, height := vg.Length(page.Width), vg.Length(math.Ceil(d.totalHeight()))
	var err error
	switch format {
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
		d.draw(canvas, width, height)
		return writePNG(w, canvas)
	case "svg":
		canvas := vgsvg.New(width, height)
		d.draw(canvas, width, height)
		_, err = canvas.WriteTo(w)
	case "pdf":
		canvas := vgpdf.New(width, height)
		d.draw(straightAlpha{canvas}, width, height)
		_, err = canvas.WriteTo(w)
	case "eps":
		canvas := vgeps.New(width, height)
		d.opaque = true
		d.draw(canvas, width, height)
		return writeEPS(w, canvas)
	case "tex":
		_, err = io.WriteString(w, pgfplots(f, page))
	default:
		err = fmt.Errorf("unknown format %q", format)
	}
	return err
}

// straightAlpha undoes the premultiplication that would turn a translucent colour grey in PDF.
type straightAlpha struct{ vg.Canvas }

func (s straightAlpha) SetColor(c color.Color) {
	if straight, ok := c.(color.NRGBA); ok {
		c = color.RGBA(straight)
	}
	s.Canvas.SetColor(c)
}

// writePNG adds the chunk that states the resolution, which image/png cannot
// write. Without it, a document would place the picture at four times its size.
func writePNG(w io.Writer, canvas *vgimg.Canvas) error {
	var file bytes.Buffer
	if err := png.Encode(&file, canvas.Image()); err != nil {
		return err
	}
	const afterHeader, inMetres = 33, 1
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(dotsPerInch/0.0254)))
	chunk := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{inMetres})
	length, checksum := binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-4)), binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(chunk))
	_, err := w.Write(slices.Concat(file.Bytes()[:afterHeader], length, chunk, checksum, file.Bytes()[afterHeader:]))
	return err
}

var epsDate = regexp.MustCompile(`(?m)^%%CreationDate:.*\n`)

// writeEPS drops the date, and the extra % that keeps readers from seeing an EPS file.
func writeEPS(w io.Writer, canvas *vgeps.Canvas) error {
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	_, writeErr := w.Write(epsDate.ReplaceAll(bytes.Replace(file.Bytes(), []byte("%%!PS"), []byte("%!PS"), 1), nil))
	return cmp.Or(err, writeErr)
}
