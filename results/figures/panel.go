package figures

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

func (p *plotter) drawPanels() {
	for _, groups := range summary.Runs(p.groups, len(p.Panels)) {
		p.drawPanel(groups)
	}
}

// drawPanel adds none if no group has the value.
func (p *plotter) drawPanel(groups []summary.Group) {
	x := p.xAxis(groups)
	lines := p.seriesIn(groups, x)
	low, high, hasPoints := extentOf(lines)
	if !hasPoints {
		return
	}

	panel := chart.Panel{Title: p.titleOf(groups[0]), X: x.Axis, Y: p.yAxis(low, high)}
	if p.showsBounds() {
		p.drawBounds(&p.legend, &panel, groups)
	}
	for _, line := range lines {
		line.draw(&p.legend, &panel)
	}
	p.panels = append(p.panels, drawnPanel{Panel: panel, groups: groups})

	slices.SortStableFunc(p.legend.Legend, func(a, b chart.Key) int { return cmp.Compare(keyRank(a), keyRank(b)) })
}

// keyRank puts the keys of measurements, which have markers, before those of curves.
func keyRank(key chart.Key) int {
	if key.Style.Marker != chart.NoMarker {
		return 0
	}
	return 1
}

// showsBounds reports whether the figure is of what a bound limits: each algorithm's worst ratio at each β.
func (p *plotter) showsBounds() bool {
	byAlgorithm := p.Series == "algorithm" || slices.Contains(p.Panels, "algorithm")
	return byAlgorithm && p.X == "beta" && p.value.IsRatio && p.value.IsMaximum
}

// titleOf returns the title of the panel that a group is in.
func (p *plotter) titleOf(g summary.Group) chart.Text {
	var parts []string
	if p.Title != "" {
		parts = append(parts, string(chart.Plain(p.Title)))
	}
	for i, factor := range p.Panels {
		parts = append(parts, string(p.describe(factor, g.Levels[i])))
	}
	return chart.Text(strings.Join(parts, ", "))
}

// describe names a number's factor too, as in "n = 20".
func (p *plotter) describe(factor string, level summary.Level) chart.Text {
	text := chart.Plain(p.LevelLabel(factor, level))
	if level.Numeric {
		return p.factorText(factor) + " = " + text
	}
	return text
}

// seriesIn returns the series of one panel. Where merged series have several groups at
// one x, the first that has a value gives the point.
func (p *plotter) seriesIn(groups []summary.Group, x levelAxis) []*series {
	type point struct {
		line *series
		x    float64
	}
	var lines []*series
	lineOf := map[string]*series{} // by level, since labels may be alike
	drawn := map[point]bool{}

	for _, g := range groups {
		level := p.seriesOf(g).Text
		if lineOf[level] == nil {
			lineOf[level] = p.newSeries(g, x)
			lines = append(lines, lineOf[level])
		}

		at := point{line: lineOf[level], x: x.places[p.xOf(g).Text]}
		value := p.value.Of(g)
		if !math.IsNaN(value.Low) && !drawn[at] {
			drawn[at] = true
			at.line.add(at.x, value)
		}
	}
	return lines
}

func (p *plotter) newSeries(g summary.Group, x levelAxis) *series {
	line := &series{look: p.lookOf(g)}
	line.name += " " + p.Y
	// A line would suggest values between the measured ones. Between texts there are
	// none, and between two maxima it could pass above a bound.
	if !x.isNumeric || p.value.IsMaximum {
		line.Width = 0
	}
	return line
}

// extentOf returns the lowest value of some series, and the highest or else 0.
func extentOf(lines []*series) (low, high float64, hasPoints bool) {
	low = math.Inf(1)
	for _, line := range lines {
		for _, point := range line.points {
			low = min(low, point.y.Low)
			high = max(high, point.y.High)
		}
	}
	return low, high, low <= high
}

// lookOf gives algorithms their own looks. Other series get shades and hollow markers, which no algorithm has.
func (p *plotter) lookOf(g summary.Group) look {
	level := *p.seriesOf(g)
	if p.Series == "algorithm" && level.Text != "" {
		l := p.look(g.Algorithm)
		l.label = chart.Plain(p.LevelLabel("algorithm", level)) // it may stand for several variants
		return l
	}

	slot := slices.Index(p.seriesLevels, level)
	style := styleInSlot(slot)
	style.Color = rgb(shadeOfSeries(slot, len(p.seriesLevels)))
	style.Width = 0.9
	style.Hollow = true
	return look{Style: style, name: level.Text, label: p.describe(p.Series, level), slot: slot}
}

// shadeOfSeries spreads so many series from the darkest shade to the second lightest.
// The lightest would be hard to see as a thin line.
func shadeOfSeries(slot, count int) uint32 {
	darkest := len(shades) - 1
	steps := slot * (darkest - 1) / max(count-1, 1)
	return shades[darkest-steps]
}
