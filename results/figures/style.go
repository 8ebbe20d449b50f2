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

// rgb returns the opaque colour 0xRRGGBB.
func rgb(code uint32) color.NRGBA {
	return color.NRGBA{R: uint8(code >> 16), G: uint8(code >> 8), B: uint8(code), A: 255}
}

const wine = 0x882255

var (
	black = rgb(0)
	grey  = rgb(0x777777)

	// A pattern has the lengths of dashes and gaps in turn.
	dashed     = []float64{4, 1.6}
	dotted     = []float64{1.2, 1.2}
	dashDotted = []float64{5, 1.2, 1.2, 1.2}
)

// shades are from viridis, light to dark, and so keep their order in greyscale.
var shades = []uint32{0xfde725, 0x90d743, 0x35b779, 0x21918c, 0x31688e, 0x443983, 0x440154}

// A series has a slot, a number that chooses from each of these lists. They differ in
// length, so that their combinations take long to repeat. The colours are Okabe and
// Ito's, then Tol's muted ones: both sets are made for colour-blind readers.
var (
	colors  = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, wine, 0x999933, 0x332288}
	dashes  = [][]float64{nil, dashed, dotted, dashDotted, {2.4, 2.4}, {6, 1.2, 1.2, 1.2, 1.2, 1.2}, {8, 2}}
	markers = []chart.Marker{
		chart.Circle, chart.Square, chart.Triangle, chart.Diamond,
		chart.Wedge, chart.Pentagon, chart.Diamond, chart.Wedge,
	}
)

func styleInSlot(slot int) chart.Style {
	return chart.Style{
		Color:  rgb(colors[slot%len(colors)]),
		Width:  1.1,
		Dashes: dashes[slot%len(dashes)],
		Marker: markers[slot%len(markers)],
	}
}

// A look is how a series appears. An algorithm has the same in every figure.
type look struct {
	chart.Style
	name  string // for the source of a figure
	label chart.Text
	slot  int
}

// lighter is the look of an upper end.
func (l look) lighter() look {
	l.Width = 0.7
	l.Hollow = true
	return l
}

// look goes by the algorithms of the whole run, so that a selection changes nothing.
func (s source) look(algorithm int) look {
	a := s.Design.Algorithms[algorithm]
	inRun := s.run.Experiment.Algorithms

	// The first variant of a built-in algorithm looks like it.
	owner := a.Name
	if a.VariantOf != "" && !a.IsProgram() {
		first := slices.IndexFunc(inRun, func(other results.Algorithm) bool { return other.VariantOf == a.VariantOf })
		if inRun[first].Name == a.Name {
			owner = a.VariantOf
		}
	}

	slot := slices.Index(slotOwners(inRun), owner)
	return look{Style: styleInSlot(slot), name: a.Name, label: chart.Plain(s.AlgorithmLabel(algorithm)), slot: slot}
}

// usualAlgorithms keep their slots even in a run without them, so that no other is mistaken for them.
var usualAlgorithms = []string{"h", "ls", "lpt"}

// slotOwners returns the name of the algorithm in each slot.
//
// The built-in algorithms start with a slot each, and so look the same in every run. But
// there are fewer colours than those. So each algorithm of the run that has no colour of
// its own takes the first slot that the run does not need, or else a new one at the end.
func slotOwners(inRun []results.Algorithm) []string {
	var owners []string
	for _, builtin := range heuristics.Builtin(problem.Fraction{}) {
		owners = append(owners, builtin.Name())
	}
	isFree := func(owner string) bool {
		isOwner := func(a results.Algorithm) bool { return a.Name == owner || a.VariantOf == owner }
		return !slices.Contains(usualAlgorithms, owner) && !slices.ContainsFunc(inRun, isOwner)
	}

	for _, algorithm := range inRun {
		slot := slices.Index(owners, algorithm.Name)
		if slot >= 0 && slot < len(colors) {
			continue
		}
		if free := slices.IndexFunc(owners, isFree); free >= 0 {
			owners[free] = algorithm.Name
		} else {
			owners = append(owners, algorithm.Name)
		}
	}
	return owners
}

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
		all = append(all, Appearance{
			Name:   l.name,
			Label:  s.AlgorithmLabel(a),
			Color:  fmt.Sprintf("#%02x%02x%02x", l.Color.R, l.Color.G, l.Color.B),
			Dashes: l.Dashes,
		})
	}
	return all
}
