package render

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"math"
	"slices"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// writeSVG puts the text on top, with the letters that it needs of its fonts.
func writeSVG(w io.Writer, d *drawing, width, height vg.Length) error {
	var texts, file bytes.Buffer
	used := map[bool][]rune{}
	styles := map[bool]string{false: "normal", true: "italic"}
	d.letters.set = func(r run) {
		red, green, blue, _ := r.color.RGBA()
		fmt.Fprintf(&texts, `<text xml:space="preserve" transform="translate(%.2f,%.2f) rotate(%.0f)" font-size="%.2f" font-style="%s" fill="#%02x%02x%02x">%s</text>`+"\n",
			r.at.X, height-r.at.Y, 0-r.rotation*180/math.Pi, r.size, styles[r.slanted], red>>8, green>>8, blue>>8, html.EscapeString(r.words))
		used[r.slanted] = append(used[r.slanted], []rune(r.words)...)
	}
	canvas := vgsvg.New(width, height)
	d.draw(canvas, width, height)
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	file.Truncate(bytes.LastIndex(file.Bytes(), []byte("</svg>")))
	file.WriteString("<style>\n")
	for _, slanted := range []bool{false, true} {
		if slices.Sort(used[slanted]); len(used[slanted]) > 0 {
			subset := fpdf.UTF8CutFont(slices.Clone(fontFiles[slanted]), string(slices.Compact(used[slanted])))
			fmt.Fprintf(&file, "@font-face { font-family: ratiolab; font-style: %s; src: url(data:font/ttf;base64,%s) }\n", styles[slanted], base64.StdEncoding.EncodeToString(subset))
		}
	}
	fmt.Fprintf(&file, "</style>\n"+`<g font-family="ratiolab, 'Liberation Serif', 'Times New Roman', serif" style="font-kerning: none">`+"\n%s</g>\n</svg>\n", &texts)
	_, err := file.WriteTo(w)
	return err
}
