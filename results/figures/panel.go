package figures

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A plannedPanel has its series, but no y axis yet.
type plannedPanel struct {
	groups []summary.Group
	x      levelAxis
	series []*series
}

// draw makes the figure of the plotter's groups. All its panels have the same y axis, and the same
// x axis if that has numbers. A panel in which no group has the value is left out.
func (p *plotter) draw() chart.Figure {
	planned := p.planPanels()
	if len(planned) == 0 {
		return chart.Figure{}
	}

	y := p.sharedYAxis(planned)
	var f chart.Figure
	for _, plan := range planned {
		panel := chart.Panel{Title: p.titleOf(plan.groups[0]), X: plan.x.Axis, Y: y}
		if p.showsBounds {
			p.drawBounds(&f, &panel, plan.groups)
		}
		for _, line := range plan.series {
			line.draw(&f, &panel)
		}
		f.Panels = append(f.Panels, panel)
	}
	sortLegend(&f)
	return f
}

func (p *plotter) sharedYAxis(planned []plannedPanel) chart.Axis {
	low := math.Inf(1)
	var tops []float64
	for _, panel := range planned {
		bottom, top := panel.extent()
		low = min(low, bottom)
		tops = append(tops, top)
	}

	high := slices.Max(tops)
	if p.showsBounds {
		high = p.withRoomForBounds(high, planned)
	}
	if axis, isNeeded := p.steppedAxis(tops, high); isNeeded {
		return axis
	}
	return p.yAxis(low, high)
}

func (p *plotter) planPanels() []plannedPanel {
	if len(p.groups) == 0 {
		return nil
	}
	shared := p.xAxis(p.groups)

	var planned []plannedPanel
	for _, groups := range summary.Runs(p.groups, len(p.Panels)) {
		x := shared
		if shared.Named {
			x = p.xAxis(groups)
		}
		lines := p.seriesIn(groups, x)
		if slices.ContainsFunc(lines, func(line *series) bool { return len(line.points) >= p.fewestPoints }) {
			planned = append(planned, plannedPanel{groups: groups, x: x, series: lines})
		}
	}
	return planned
}

func sortLegend(f *chart.Figure) {
	slices.SortStableFunc(f.Legend, func(a, b chart.Key) int { return cmp.Compare(keyRank(a), keyRank(b)) })
}

// keyRank puts the keys of measurements, which have markers, before those of curves, and remarks last.
func keyRank(key chart.Key) int {
	switch {
	case key.Style.Marker != chart.NoMarker:
		return 0
	case key.Style.Width > 0:
		return 1
	}
	return 2
}

// titleOf returns the title of the panel that a group is in.
func (p *plotter) titleOf(g summary.Group) chart.Text {
	var parts []string
	if p.heading != "" {
		parts = append(parts, string(chart.Plain(p.heading)))
	}
	for i, factor := range p.Panels {
		if text := p.describe(factor, g.Levels[i]); text != "" {
			parts = append(parts, string(text))
		}
	}
	return chart.Text(strings.Join(parts, ", "))
}

// describe names a number's factor too, as in "n = 20".
func (p *plotter) describe(factor string, level summary.Level) chart.Text {
	text := chart.Plain(p.LevelLabel(factor, level))
	if level.Numeric {
		return p.factorText(factor) + " = " + text
	}
	if factor == "kind" && p.heading != "" {
		return text + " families"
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
			at.line.points = append(at.line.points, rangedPoint{x: at.x, y: value, interval: p.intervalOf(g)})
		}
	}

	if x.Named && p.X != p.Series && p.Intervals {
		dodge(lines)
	}
	return lines
}

// intervalOf is empty unless intervals are asked for, and the group has the two job sets that one needs.
func (p *plotter) intervalOf(g summary.Group) summary.Range {
	if !p.Intervals || g.Samples() < 2 {
		return summary.Range{}
	}
	return p.value.Interval(g)
}

// dodge sets series side by side within each cell of a named axis, so that no interval hides another.
func dodge(lines []*series) {
	const width = 0.6 // of a cell
	for i, line := range lines {
		line.standsApart = true
		shift := width * ((float64(i)+0.5)/float64(len(lines)) - 0.5)
		for j := range line.points {
			line.points[j].x += shift
		}
	}
}

func (p *plotter) newSeries(g summary.Group, x levelAxis) *series {
	line := &series{look: p.lookOf(g)}
	line.name += " " + p.Y
	// A line would suggest values between the measured ones. Between texts there are
	// none, and between two maxima it could pass above a bound.
	if x.Named || p.value.IsMaximum {
		line.Width = 0
	}
	if p.X == p.Series { // the axis names it, so it needs no key
		line.label = ""
		line.standsApart = true
	}
	return line
}

// extent returns the lowest and the highest value that the panel draws.
func (p plannedPanel) extent() (low, high float64) {
	low = math.Inf(1)
	for _, line := range p.series {
		for _, point := range line.points {
			drawn := point.y
			if point.interval.High > point.interval.Low {
				drawn = point.interval
			}
			low = min(low, drawn.Low)
			high = max(high, drawn.High)
		}
	}
	return low, high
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
