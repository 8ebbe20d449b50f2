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

// usualSlots are those of H, LS and LPT, which no other algorithm takes.
const usualSlots = 3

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
	// There are fewer colours than built-in algorithms, so others take the places of those that the run lacks.
	for _, algorithm := range s.run.Experiment.Algorithms {
		if slices.Contains(names[:min(len(colors), len(names))], algorithm.Name) {
			continue
		}
		free := slices.IndexFunc(names[usualSlots:], func(name string) bool {
			return !slices.ContainsFunc(s.run.Experiment.Algorithms, func(a results.Algorithm) bool { return a.Name == name || a.VariantOf == name })
		})
		if free < 0 {
			names = append(names, algorithm.Name)
		} else {
			names[usualSlots+free] = algorithm.Name
		}
	}
	name := s.Design.Algorithms[algorithm].Name
	slot := slices.Index(names, name)
	// The first variant of an algorithm looks like it.
	if base := s.Design.Algorithms[algorithm].VariantOf; base != "" {
		if all := s.run.Experiment.Algorithms; all[slices.IndexFunc(all, func(a results.Algorithm) bool { return a.VariantOf == base })].Name == name {
			slot = slices.Index(names, base)
		}
	}
	style := chart.Style{Color: rgb(colors[slot%len(colors)]), Width: 1.1, Dashes: dashes[slot%len(dashes)], Marker: markers[slot%len(markers)]}
	return look{style, name, chart.Plain(s.AlgorithmLabel(algorithm)), slot}
}

// lighter is the style of an upper end.
func (l look) lighter() look {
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
	Label  string    `json:"label"`
	Color  string    `json:"color"`
	Dashes []float64 `json:"dashes"`
}

// Appearances returns how the figures draw each algorithm of the Summary.
func Appearances(run *results.Run, s *summary.Summary) (all []Appearance) {
	for a := range s.Design.Algorithms {
		l := source{Summary: s, run: run}.look(a)
		all = append(all, Appearance{l.name, s.AlgorithmLabel(a), fmt.Sprintf("#%02x%02x%02x", l.Color.R, l.Color.G, l.Color.B), l.Dashes})
	}
	return all
}
