package figures

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A heatGrid is one algorithm's mean ratios on one kind of families.
type heatGrid struct {
	title chart.Text
	cells []heatCell // by load and then by β; only those with a ratio
}

type heatCell struct {
	loadClass int // index into summary.LoadEdges
	beta      int // index into the design
	mean      summary.Range
}

// heatMap shows the mean ratio over β and P/T; the upper end where it is a range.
// All its panels have the same axes and shades. Each β and each class of P/T has a cell of
// the same size, so that no cell covers values at which nothing was measured.
func (s source) heatMap() chart.Figure {
	var grids []heatGrid
	var loadClasses []int // of all rows, with a ratio or not
	for _, kind := range s.kinds() {
		for _, g := range kind.groups {
			grid := heatGrid{title: s.look(g.Algorithm).label + ", " + kind.title}
			for _, atLoad := range g.Split("load-class") {
				class := slices.Index(summary.LoadEdges[:], atLoad.Level("load-class").Number.Float())
				loadClasses = append(loadClasses, class)
				grid.cells = append(grid.cells, s.heatCells(atLoad, class)...)
			}
			grids = append(grids, grid)
		}
	}
	if len(loadClasses) == 0 {
		return chart.Figure{}
	}

	scale := newHeatScale(grids)
	x := betaCellAxis(s.Design.Betas)
	y := loadAxis(slices.Min(loadClasses), slices.Max(loadClasses))

	var f chart.Figure
	for _, grid := range grids {
		p := chart.Panel{Title: grid.title, X: x, Y: y}
		for _, cell := range grid.cells {
			p.Boxes = paint(p.Boxes, chart.Box{
				From: chart.Point{X: float64(cell.beta) - 0.5, Y: float64(cell.loadClass) - 0.5},
				To:   chart.Point{X: float64(cell.beta) + 0.5, Y: float64(cell.loadClass) + 0.5},
				Fill: scale.colorOf(cell.mean.High),
			})
		}
		f.Panels = append(f.Panels, p)
	}
	scale.explain(&f)
	return f
}

// heatCells takes an algorithm's rows in one class of P/T.
func (s source) heatCells(atLoad summary.Group, class int) []heatCell {
	var cells []heatCell
	for _, g := range atLoad.Split("beta") {
		if !g.Empty() {
			beta := s.Design.BetaIndex(g.Level("beta").Number)
			cells = append(cells, heatCell{loadClass: class, beta: beta, mean: g.Mean()})
		}
	}
	return cells
}

// paint adds a cell. It widens the one to its left where it can, which leaves no hairlines.
func paint(boxes []chart.Box, cell chart.Box) []chart.Box {
	if len(boxes) > 0 {
		last := &boxes[len(boxes)-1]
		touches := last.To == chart.Point{X: cell.From.X, Y: cell.To.Y}
		if touches && last.Fill == cell.Fill {
			last.To = cell.To
			return boxes
		}
	}
	return append(boxes, cell)
}

// A heatScale gives each mean a shade.
type heatScale struct {
	limits    []float64 // for each shade, the highest excess over 1 that it stands for
	isOpen    bool      // the last shade stands for higher ones too
	hasRanges bool
}

func newHeatScale(grids []heatGrid) heatScale {
	var scale heatScale
	means := []float64{1}
	for _, grid := range grids {
		for _, cell := range grid.cells {
			means = append(means, cell.mean.High)
			if cell.mean.Low < cell.mean.High {
				scale.hasRanges = true
			}
		}
	}

	// A few outliers would leave all the usual means in one shade.
	const nearlyAll = 0.98
	slices.Sort(means)
	scale.limits = shadeLimits(means[int(nearlyAll*float64(len(means)))])
	scale.isOpen = means[len(means)-1]-1 > scale.limits[len(shades)-1]
	return scale
}

// shadeLimits goes up the round numbers until they cover the highest ratio, and returns the last ones.
func shadeLimits(highest float64) []float64 {
	// Very high ratios would leave all the usual ones in one shade, so every other step is left out.
	const veryHigh = 6
	stride := 1
	if highest > veryHigh {
		stride = 2
	}

	var limits []float64
	for step := 0; len(limits) < len(shades) || limits[len(limits)-1] < highest-1; step += stride {
		limits = append(limits, roundNumber(step))
	}
	return limits[len(limits)-len(shades):]
}

func (h heatScale) colorOf(mean float64) color.NRGBA {
	shade, _ := slices.BinarySearch(h.limits, mean-1)
	return rgb(shades[min(shade, len(shades)-1)])
}

// explain adds a key for each shade. The first also says what is shown.
func (h heatScale) explain(f *chart.Figure) {
	subject := "mean " + ratioLabel + " "
	if h.hasRanges {
		subject += "(upper end of its range) "
	}

	for shade, limit := range h.limits {
		label := chart.Text(fmt.Sprintf("≤ %.6g", 1+limit))
		if h.isOpen && shade == len(h.limits)-1 {
			label = chart.Text(fmt.Sprintf("above %.6g", 1+h.limits[shade-1]))
		}
		if shade == 0 {
			label = subject + label
		}
		f.Explain(chart.Key{Label: label, Patch: rgb(shades[shade])})
	}
}

// betaCellAxis has a cell for each β at its index.
func betaCellAxis(betas []problem.Fraction) chart.Axis {
	var ticks []chart.Tick
	for b, beta := range betas {
		ticks = append(ticks, chart.Tick{Value: float64(b), Label: numberTick(beta).Label})
	}
	axis := cellAxis(betaLabel+", a column for each value", ticks)

	// Of many values, the round ones are the best to label.
	const (
		mostAllLabelled = 12
		fewestRound     = 3
	)
	round := chart.NewAxis("", betas[0].Float(), betas[len(betas)-1].Float(), chart.LogFromForBeta).Ticks
	roundTicks := slices.DeleteFunc(slices.Clone(ticks), func(tick chart.Tick) bool {
		beta := betas[int(tick.Value)].Float()
		return !slices.ContainsFunc(round, func(r chart.Tick) bool { return math.Abs(r.Value-beta) <= 1e-9*beta })
	})
	if len(betas) > mostAllLabelled && len(roundTicks) >= fewestRound {
		axis.Ticks = roundTicks
	}
	return axis
}

// loadAxis has a cell for each class from first to last at its index, and labels it with both its ends.
func loadAxis(first, last int) chart.Axis {
	var ticks []chart.Tick
	for class := first; class <= last; class++ {
		label := fmt.Sprintf("over %v", summary.LoadEdges[class])
		if class+1 < len(summary.LoadEdges) {
			label = fmt.Sprintf("%v–%v", summary.LoadEdges[class], summary.LoadEdges[class+1])
		}
		ticks = append(ticks, chart.Tick{Value: float64(class), Label: chart.Text(label)})
	}

	axis := cellAxis("total work $P/T$, in classes", ticks)
	axis.NoGrid = true
	return axis
}
