package render

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// The functions here give the ticks of an axis room for their labels.

// The angles by which crowded names are turned, in degrees.
const (
	slanted      = 45
	turnedUpward = 90
)

// A label that is longer than this loses its middle.
const (
	longestYLabel = 0.4 // of a panel's width
	longestXLabel = 24  // ems
)

// fitYTicks returns those that have room.
func (g grid) fitYTicks(axis chart.Axis) []chart.Tick {
	room := longestYLabel * g.Width / float64(g.columns)
	axis.Ticks = shortenNames(axis.Ticks, g.measuredSmallFont(), room)
	return thin(axis, g.axisHeight, func(chart.Tick) float64 { return g.smallFont() })
}

// fitXTicks leaves out numbers that have no room, and turns names. It returns the labels' height.
func (g grid) fitXTicks(p *fittedPanel) float64 {
	if len(p.X.Ticks) == 0 {
		return 0
	}
	size := g.measuredSmallFont()
	oneLine := lineHeight * g.smallFont()
	all := shortenNames(p.X.Ticks, size, longestXLabel*size)
	p.X.Ticks = all

	// A label may reach as far as the room beside its panel.
	isOutside := func(tick chart.Tick, toLeft, toRight float64) bool {
		at := p.X.Share(tick.Value) * g.axisWidth
		return at-toLeft < margin*g.FontSize-g.left || at+toRight > g.axisWidth+rightRoom*g.FontSize
	}
	level := p.X
	level.Ticks = slices.DeleteFunc(slices.Clone(all), func(tick chart.Tick) bool {
		half := textWidth(tick.Label, size) / 2
		return isOutside(tick, half, half)
	})
	paddedWidth := func(tick chart.Tick) float64 { return textWidth(tick.Label, size) + size/2 }
	level.Ticks = thin(level, g.axisWidth, paddedWidth)
	if len(level.Ticks) == len(all) || !p.X.Named {
		p.X.Ticks = level.Ticks
		return oneLine
	}

	// A slanted label ends at its tick, and lies as far below that as to its left.
	reach := func(tick chart.Tick) float64 { return (textWidth(tick.Label, size) + oneLine) / math.Sqrt2 }
	reachesOutside := func(tick chart.Tick) bool { return isOutside(tick, reach(tick), 0) }
	slantedTicks := thin(p.X, g.axisWidth, func(chart.Tick) float64 { return math.Sqrt2 * size })
	if len(slantedTicks) == len(all) && !slices.ContainsFunc(all, reachesOutside) {
		p.tickAngle = slanted
		return (widestLabel(all, size) + oneLine) / math.Sqrt2
	}

	p.tickAngle = turnedUpward
	p.X.Ticks = thin(p.X, g.axisWidth, func(chart.Tick) float64 { return size })
	p.lacksNames = len(p.X.Ticks) < len(all)
	return widestLabel(p.X.Ticks, size)
}

// thin keeps every tick, or else every second, or third, and so on, until the labels have room on
// an axis of that length. extent gives the room that one takes along the axis.
func thin(axis chart.Axis, length float64, extent func(chart.Tick) float64) []chart.Tick {
	haveRoom := func(stride int) bool {
		for i := stride; i < len(axis.Ticks); i += stride {
			a := axis.Ticks[i-stride]
			b := axis.Ticks[i]
			distance := math.Abs(axis.Share(b.Value)-axis.Share(a.Value)) * length
			if distance < (extent(a)+extent(b))/2 {
				return false
			}
		}
		return true
	}
	stride := 1
	for !haveRoom(stride) {
		stride++
	}

	var kept []chart.Tick
	for i := 0; i < len(axis.Ticks); i += stride {
		kept = append(kept, axis.Ticks[i])
	}
	return kept
}

// shortenNames leaves numbers whole, since half a number would be a wrong number.
func shortenNames(ticks []chart.Tick, size, room float64) []chart.Tick {
	ticks = slices.Clone(ticks)
	for i, tick := range ticks {
		if !isNumber(tick.Label) {
			ticks[i].Label = shorten(tick.Label, size, room)
		}
	}
	return ticks
}

func widestLabel(ticks []chart.Tick, size float64) (width float64) {
	for _, tick := range ticks {
		width = max(width, textWidth(tick.Label, size))
	}
	return width
}
