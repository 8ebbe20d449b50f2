package figures

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// highestOnScale keeps one ratio at a huge β from squashing all the others.
const highestOnScale = 6

const standingsPerPage = 40

// survey has a line for each standing, in a run of several models.
func (s source) survey() (f chart.Figure) {
	standings := s.Standings()
	if len(s.Models()) < 2 || len(standings) == 0 {
		return f
	}
	top := 1.0
	for _, st := range standings {
		for _, value := range []float64{st.Worst.High, st.Limit} {
			if value > top && value <= highestOnScale {
				top = value
			}
		}
	}
	for page := range slices.Chunk(standings, standingsPerPage) {
		f.Panels = append(f.Panels, s.surveyPanel(&f, page, top))
	}
	f.OnePerPage = true
	return f
}

// surveyPanel also makes the figure high enough for it.
func (s source) surveyPanel(f *chart.Figure, standings []summary.Standing, top float64) chart.Panel {
	p := chart.Panel{X: ratioAxis(ratioLabel, top)}
	y := 0.0
	var offScale []string
	mark := func(label chart.Text, style chart.Style, value summary.Range) {
		if value.High > p.X.Max {
			offScale = append(offScale, fmt.Sprintf("%s %.4g", strings.Fields(string(label))[0], value.High))
			return
		}
		if !math.IsNaN(value.Low) {
			p.Lines = append(p.Lines, chart.Line{Name: string(label), Style: style, Points: []chart.Point{{X: value.Low, Y: y}}})
			f.Explain(chart.Key{Label: label, Style: style})
		}
		if value.High > value.Low {
			p.Lines = append(p.Lines, chart.Line{Name: "range", Style: unprovedKey.Style, Points: []chart.Point{{X: value.Low, Y: y}, {X: value.High, Y: y}}})
			f.Explain(unprovedKey)
		}
	}
	for i, st := range standings {
		if y--; i == 0 || !st.Model.Equal(standings[i-1].Model) {
			p.Notes = append(p.Notes, chart.Note{At: chart.Point{X: p.X.At(0.01), Y: y - 0.1}, Text: chart.Plain(st.Model.Title()), Color: black, Left: true})
			y--
		}
		p.Y.Ticks = append(p.Y.Ticks, chart.Tick{Value: y, Label: s.look(st.Algorithm).label + chart.Text(", $β = "+s.Design.Betas[st.Beta].String()+"$")})
		if limit := (summary.Range{Low: st.Limit, High: st.Limit}); st.Own {
			mark("published bound", chart.Style{Color: black, Marker: chart.Square, Hollow: true}, limit)
		} else {
			mark("bound of another algorithm", chart.Style{Color: grey, Marker: chart.Diamond, Hollow: true}, limit)
		}
		mark("worst ratio found", chart.Style{Color: rgb(colors[6]), Marker: chart.Wedge}, st.Worst)
		mark("mean of typical job sets", chart.Style{Color: grey, Marker: chart.Circle}, st.Mean)
		if len(offScale) > 0 {
			p.Notes = append(p.Notes, chart.Note{At: chart.Point{X: p.X.At(0.55), Y: y}, Text: chart.Text("off the scale: " + strings.Join(offScale, ", ")), Color: black, Left: true})
		}
		offScale = nil
	}
	p.Y.Min, p.Y.Max = y-0.7, -0.3
	f.Strip = max(f.Strip, 4-1.15*y)
	return p
}
