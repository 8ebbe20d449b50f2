package figures

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

func rgb(code uint32) color.NRGBA {
	return color.NRGBA{uint8(code >> 16), uint8(code >> 8), uint8(code), 255}
}

// The colours are Okabe and Ito's, then Tol's muted ones: both sets are made for
// colour-blind readers. The three lists differ in length, so that their
// combinations take long to repeat.
var (
	colors  = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x882255, 0x999933, 0x332288}
	dashes  = [][]float64{nil, {4, 1.6}, {1.2, 1.2}, {5, 1.2, 1.2, 1.2}, {2.4, 2.4}, {6, 1.2, 1.2, 1.2, 1.2, 1.2}, {8, 2}}
	markers = []chart.Marker{chart.Circle, chart.Square, chart.Triangle, chart.Diamond, chart.Wedge, chart.Pentagon, chart.Diamond, chart.Wedge}

	black, grey = rgb(0), rgb(0x777777)
)

// A look is how an algorithm appears in every figure.
type look struct {
	chart.Style
	name  string
	label chart.Text
	slot  int
}

// look gives a built-in algorithm a fixed slot, and others theirs by their order
// in the whole run, so that a selection changes nothing.
func (s source) look(algorithm int) look {
	var names []string
	for _, builtin := range heuristics.Builtin(problem.Fraction{}) {
		names = append(names, builtin.Name())
	}
	for _, name := range s.run.Experiment.AlgorithmNames() {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	name := s.Design.Algorithms[algorithm].Name
	slot := slices.Index(names, name)
	style := chart.Style{Color: rgb(colors[slot%len(colors)]), Width: 1.1, Dashes: dashes[slot%len(dashes)], Marker: markers[slot%len(markers)]}
	return look{style, name, chart.Plain(s.Design.Algorithms[algorithm].Described().Label), slot}
}

// labelOf is for a name that comes without its algorithm.
func labelOf(name string) string {
	for _, builtin := range heuristics.Builtin(problem.Fraction{}) {
		if builtin.Name() == name {
			return heuristics.Describe(builtin).Label
		}
	}
	return name
}

// forMean is the lighter style in which means are drawn.
func (l look) forMean() look {
	l.Width, l.Hollow = 0.7, true
	return l
}

const (
	betaLabel  chart.Text = "$β = t/T$"
	ratioLabel chart.Text = "$C^{A}/C^{*}$"
)

// An Appearance is an algorithm's colour and dashes, in the terms of SVG.
type Appearance struct {
	Name   string    `json:"name"`
	Color  string    `json:"color"`
	Dashes []float64 `json:"dashes"`
}

// Appearances returns how the figures draw each algorithm of the Summary.
func Appearances(run *results.Run, s *summary.Summary) (all []Appearance) {
	for a := range s.Design.Algorithms {
		l := source{Summary: s, run: run}.look(a)
		all = append(all, Appearance{l.name, fmt.Sprintf("#%02x%02x%02x", l.Color.R, l.Color.G, l.Color.B), l.Dashes})
	}
	return all
}
