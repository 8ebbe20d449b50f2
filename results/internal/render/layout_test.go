package render

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

func TestUpToTwelvePanelsFitEveryPage(t *testing.T) {
	for _, page := range []Page{
		{Width: 245, MaxHeight: 620, FontSize: 8, Columns: 1},
		{Width: 504, MaxHeight: 620, FontSize: 9, Columns: 3},
		{Width: 720, MaxHeight: 403, FontSize: 13, Columns: 3},
	} {
		for count := 1; count <= 12; count++ {
			f := chart.Figure{Panels: make([]chart.Panel, count), Legend: []chart.Key{{Label: "H"}, {Label: "LPT"}}}
			d := newDrawing(f, page)
			emptyPlaces := d.rows*d.columns - count
			if emptyPlaces < 0 || emptyPlaces >= d.columns {
				t.Errorf("%+v has %d panels in %d rows of %d", page, count, d.rows, d.columns)
			}
			// The height is rounded up to whole points.
			if float64(d.size.Y) > page.MaxHeight+1 || d.FontSize < minFontSize {
				t.Errorf("%+v with %d panels is %v high, with text of %v", page, count, d.size.Y, d.FontSize)
			}
		}
	}
}

func randomLabel(random *rand.Rand) chart.Text {
	atoms := []string{"i", "M", "β", " ", "-", "0", "$C^{A}$", "word"}
	var label strings.Builder
	for range 1 + random.IntN(60) {
		label.WriteString(atoms[random.IntN(len(atoms))])
	}
	return chart.Text(label.String())
}

func TestAWrappedTextFitsAndKeepsItsFormulasWhole(t *testing.T) {
	const size = 9
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		label := randomLabel(random)
		room := 20 + 200*random.Float64()
		lines := strings.Split(string(wrap(label, size, room, 2)), "\n")
		if len(lines) > 2 {
			t.Fatalf("%q has the lines %q", label, lines)
		}
		for _, line := range lines {
			if textWidth(chart.Text(line), size) > room || strings.Count(line, "$")%2 != 0 {
				t.Fatalf("%q has the line %q in a room of %v", label, line, room)
			}
		}
	}
}

func TestTheLegendKeepsEveryKeyWithinThePage(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	keys := make([]chart.Key, 60)
	for i := range keys {
		keys[i].Label = randomLabel(random)
		keys[i].Style.Width = 1 // which the further lines of a long label lack
	}
	g := grid{Page: Page{Width: 245, FontSize: 8}, stretch: 1}

	placed := 0
	for _, line := range g.legendLines(keys) {
		for _, key := range line {
			placed += int(key.Style.Width)
		}
		if width := g.keysWidth(line); width > g.Width {
			t.Errorf("%v is %v wide", line, width)
		}
	}
	if placed != len(keys) {
		t.Errorf("%d of %d keys are placed", placed, len(keys))
	}
}

func TestANameIsShortenedButANumberIsNot(t *testing.T) {
	const size = 10 // so a digit or an n is 5 wide, and the ellipsis 10
	axis := chart.Axis{Min: 0, Max: 100}
	for _, c := range []struct {
		text chart.Text
		room float64
		want chart.Text
	}{
		{"1234567890", 0, "1234567890"},
		{"1234567890", 55, "1234567890"},
		{"1234567890", 45, ""},
		{"n234567890", 45, "n23…890"},
		{"n234567890", 30, ""},
	} {
		if got := fitCentredNote(chart.Note{Text: c.text, Room: c.room}, axis, size, 100); got != c.want {
			t.Errorf("%s in a room of %v is %q", c.text, c.room, got)
		}
	}
}
