package figures

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// shades are from viridis, light to dark, and so keep their order in greyscale.
var shades = []uint32{0xfde725, 0x90d743, 0x35b779, 0x21918c, 0x31688e, 0x443983, 0x440154}

// shadeLimits returns the upper end of each shade's excess over 1, in steps of 1, 2 and 5.
func shadeLimits(top float64) (limits []float64) {
	// Very high ratios would leave all the usual ones in one shade, so every other step is left out.
	stride := 1
	if top > 6 {
		stride = 2
	}
	for i := 0; len(limits) < len(shades) || limits[len(limits)-1] < top-1; i += stride {
		limits = append(limits, [...]float64{1, 2, 5}[i%3]*math.Pow(10, float64(i/3-4)))
	}
	return limits[len(limits)-len(shades):]
}

// heatMap shows the mean ratio over β and P/T; the upper end where it is a range.
func (s source) heatMap() (f chart.Figure) {
	var betas []float64
	for _, beta := range s.Design.Betas {
		betas = append(betas, beta.Float())
	}
	var classes []int
	top, ranged := 1.0, false
	kinds := s.Kinds()
	for class := range summary.LoadEdges {
		if slices.ContainsFunc(s.Algorithms(s.All()), func(a int) bool { return s.AtLoad(class, a, 0).Rows > 0 }) {
			classes = append(classes, class)
		}
		for a := range s.Design.Algorithms {
			for b := range betas {
				for _, scope := range kinds {
					if stats := s.AtLoadIn(scope, class, a, b); !stats.Empty() {
						top, ranged = max(top, stats.Mean().High), ranged || stats.Mean().Low < stats.Mean().High
					}
				}
			}
		}
	}
	limits := shadeLimits(top)
	x, edges := cellEdges(betas)
	for _, scope := range kinds {
		for _, a := range s.Algorithms(scope) {
			p := chart.Panel{Title: within(s.look(a).label, scope), X: x, Y: loadAxis(classes[0], classes[len(classes)-1])}
			for _, class := range classes {
				for b := range betas {
					stats := s.AtLoadIn(scope, class, a, b)
					if stats.Empty() {
						continue
					}
					shade, _ := slices.BinarySearch(limits, stats.Mean().High-1)
					p.Boxes = paint(p.Boxes, chart.Point{X: edges[b], Y: float64(class)}, edges[b+1], rgb(shades[min(shade, len(shades)-1)]))
				}
			}
			f.Panels = append(f.Panels, p)
		}
	}
	for shade, limit := range limits {
		label := chart.Text(fmt.Sprintf("≤ %.6g", 1+limit))
		if shade == 0 && ranged {
			label = "mean " + ratioLabel + " (upper end of its range) " + label
		} else if shade == 0 {
			label = "mean " + ratioLabel + " " + label
		}
		f.Explain(chart.Key{Label: label, Patch: rgb(shades[shade])})
	}
	return f
}

// paint adds a cell, widening the one before it where it can, which leaves no hairlines.
func paint(boxes []chart.Box, from chart.Point, right float64, fill color.NRGBA) []chart.Box {
	to := chart.Point{X: right, Y: from.Y + 1}
	if last := len(boxes) - 1; last >= 0 && boxes[last].Fill == fill && boxes[last].To == (chart.Point{X: from.X, Y: to.Y}) {
		boxes[last].To = to
		return boxes
	}
	return append(boxes, chart.Box{From: from, To: to, Fill: fill})
}

// cellEdges lie halfway between the values of β.
func cellEdges(betas []float64) (axis chart.Axis, edges []float64) {
	axis = chart.NewAxis(betaLabel, betas[0], betas[len(betas)-1], 100)
	edges = []float64{axis.Min}
	for b := 1; b < len(betas); b++ {
		edges = append(edges, axis.At((axis.Share(betas[b-1])+axis.Share(betas[b]))/2))
	}
	if len(betas) == 1 {
		axis.Ticks = []chart.Tick{{Value: betas[0], Label: chart.Text(fmt.Sprintf("%.4g", betas[0]))}}
	}
	return axis, append(edges, axis.Max)
}

func loadAxis(first, last int) chart.Axis {
	axis := chart.Axis{Label: "load $P/T$", Min: float64(first), Max: float64(last + 1), NoGrid: true}
	for class := first; class <= last+1; class++ {
		label := chart.Text("∞")
		if class < len(summary.LoadEdges) {
			label = chart.Text(fmt.Sprint(summary.LoadEdges[class]))
		}
		axis.Ticks = append(axis.Ticks, chart.Tick{Value: float64(class), Label: label})
	}
	return axis
}
