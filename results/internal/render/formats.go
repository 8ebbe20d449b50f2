package render

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgeps"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// Write draws a figure as "png", "svg", "pdf", "eps" or "tex".
func Write(w io.Writer, f chart.Figure, page Page, format string) error {
	d := newDrawing(f, page)
	width, height := vg.Length(page.Width), vg.Length(math.Ceil(d.totalHeight()))
	switch format {
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(page.DPI))
		d.draw(canvas, width, height)
		return writePNG(w, canvas)
	case "svg":
		return writeSVG(w, d, width, height)
	case "pdf":
		canvas := newPDF(width, height)
		d.letters.set = canvas.set
		d.draw(canvas, width, height)
		return canvas.document.Output(w)
	case "eps":
		canvas := vgeps.New(width, height)
		d.draw(canvas, width, height)
		return writeEPS(w, canvas)
	case "tex":
		_, err := io.WriteString(w, pgfplots(f, page))
		return err
	}
	return fmt.Errorf("unknown format %q", format)
}

// writePNG adds the chunk that states the resolution, which image/png cannot
// write. Without it, a document would place the picture at four times its size.
func writePNG(w io.Writer, canvas *vgimg.Canvas) error {
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, canvas.Image()); err != nil {
		return err
	}
	const afterHeader, inMetres = 33, 1
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(canvas.DPI()/0.0254)))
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
