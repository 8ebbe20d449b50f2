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

// A surveyMark is how one of a standing's numbers is drawn.
type surveyMark struct {
	word  string // names the number where it is off the scale
	label chart.Text
	style chart.Style
}

var (
	ownBoundMark = surveyMark{
		word:  "published",
		label: "published bound",
		style: chart.Style{Color: black, Marker: chart.Square, Hollow: true},
	}
	otherBoundMark = surveyMark{
		word:  "another algorithm's bound",
		label: "bound of another algorithm",
		style: chart.Style{Color: grey, Marker: chart.Diamond, Hollow: true},
	}
	worstMark = surveyMark{
		word:  "worst",
		label: "worst ratio found",
		style: chart.Style{Color: rgb(wine), Marker: chart.Wedge},
	}
	meanMark = surveyMark{
		word:  "mean",
		label: "mean of typical job sets",
		style: chart.Style{Color: grey, Marker: chart.Circle},
	}
)

// survey has a line for each standing, in a run of several models.
func (s source) survey() chart.Figure {
	if !s.hasSeveralModels() {
		return chart.Figure{}
	}

	standings := s.Standings()
	top := 1.0
	for _, standing := range standings {
		for _, value := range []float64{standing.Worst.High, standing.Limit} {
			if value > top && value <= highestOnScale {
				top = value
			}
		}
	}

	f := chart.Figure{OnePerPage: true}
	for onPage := range slices.Chunk(standings, standingsPerPage) {
		page := surveyPage{source: s, figure: &f, panel: chart.Panel{X: ratioAxis(ratioLabel, top)}}
		page.fill(onPage)
		f.Panels = append(f.Panels, page.panel)
	}
	return f
}

// A surveyPage is one panel of the survey. Its lines are at y = −1, −2, and so on.
type surveyPage struct {
	source
	figure *chart.Figure
	panel  chart.Panel
	y      float64 // of the last line so far
}

// fill draws the standings under a heading for each model, and makes the figure high enough for them.
func (p *surveyPage) fill(standings []summary.Standing) {
	for i, standing := range standings {
		if i == 0 || !standing.Model.Equal(standings[i-1].Model) {
			p.y--
			p.write(0.01, p.y, chart.Plain(standing.Model.Title())).Heading = true
		}
		p.y--
		p.drawStanding(standing)
	}
	p.panel.Y.Min = p.y - 0.7
	p.panel.Y.Max = -0.3

	// These are in lines of text.
	const axisHeight = 4.5
	const lineHeight = 1.15
	p.figure.Strip = max(p.figure.Strip, axisHeight-lineHeight*p.y)
}

// write starts a text at a share of the x axis, and returns its note.
func (p *surveyPage) write(share, y float64, text chart.Text) *chart.Note {
	at := chart.Point{X: p.panel.X.At(share), Y: y}
	p.panel.Notes = append(p.panel.Notes, chart.Note{At: at, Text: text, Color: black, Left: true})
	return &p.panel.Notes[len(p.panel.Notes)-1]
}

func (p *surveyPage) drawStanding(standing summary.Standing) {
	beta := p.Design.Betas[standing.Beta]
	label := p.look(standing.Algorithm).label + chart.Text(", $β = "+beta.String()+"$")
	p.panel.Y.Ticks = append(p.panel.Y.Ticks, chart.Tick{Value: p.y, Label: label})

	var offScale []string
	show := func(mark surveyMark, value summary.Range) {
		if value.High > p.panel.X.Max {
			offScale = append(offScale, mark.word+" "+offScaleText(value))
		} else if !math.IsNaN(value.Low) {
			p.drawMark(mark, value)
		}
	}
	if standing.Own {
		show(ownBoundMark, exactly(standing.Limit))
	} else {
		show(otherBoundMark, exactly(standing.Limit))
	}
	show(worstMark, standing.Worst)
	show(meanMark, standing.Mean)

	if len(offScale) > 0 {
		p.write(0.55, p.y, chart.Text("off the scale: "+strings.Join(offScale, ", ")))
	}
}

// offScaleText has both ends of a range, since its upper end alone would read as a ratio that was found.
func offScaleText(value summary.Range) string {
	if value.Low == value.High {
		return fmt.Sprintf("%.4g", value.High)
	}
	return fmt.Sprintf("%.4g–%.4g", value.Low, value.High)
}

// drawMark puts the marker at the lower end, with a bar to the upper end.
func (p *surveyPage) drawMark(mark surveyMark, value summary.Range) {
	low := chart.Point{X: value.Low, Y: p.y}
	marker := chart.Line{Name: string(mark.label), Style: mark.style, Points: []chart.Point{low}}
	p.panel.Lines = append(p.panel.Lines, marker)
	p.figure.Explain(chart.Key{Label: mark.label, Style: mark.style})

	if value.High > value.Low {
		high := chart.Point{X: value.High, Y: p.y}
		bar := chart.Line{Name: "range", Style: unprovedKey.Style, Points: []chart.Point{low, high}}
		p.panel.Lines = append(p.panel.Lines, bar)
		p.figure.Explain(unprovedKey)
	}
}
