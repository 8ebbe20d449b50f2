package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/builtin"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// filled gives a request its defaults.
func filled(r results.FigureRequest) results.FigureRequest {
	r.X, r.Y, r.Series = strings.ReplaceAll(cmp.Or(r.X, "beta"), "β", "beta"), cmp.Or(r.Y, "mean"), cmp.Or(r.Series, "algorithm")
	return r
}

// QuestionFor returns what a Summary must keep to draw a request.
func QuestionFor(r results.FigureRequest) summary.Question {
	r = filled(r)
	return summary.Question{By: append([]string{r.X, r.Series}, r.Panels...), Where: r.Where, Values: []string{r.Y}}
}

// Plot draws a request from a Summary made for its question. With many panels it has several parts.
func Plot(run *results.Run, s *summary.Summary, r results.FigureRequest) (parts []Figure, notes []string, err error) {
	p, err := source{Summary: s, run: run}.plot(r)
	if err != nil {
		return nil, nil, err
	}
	return cut(r.Name, p.figure), p.notes, nil
}

// A plotter lays out groups: panels by the first factors, then series, then points.
type plotter struct {
	source
	results.FigureRequest
	value  summary.Value
	by     []string
	groups []summary.Group
	series []summary.Level // all levels of that factor

	figure chart.Figure
	notes  []string
}

func (s source) plot(r results.FigureRequest) (*plotter, error) {
	p := &plotter{source: s, FigureRequest: filled(r)}
	values, err := summary.FindValues(p.Y)
	if err != nil {
		return nil, err
	}
	p.value = values[0]
	if err := CheckRequest(s.Summary, r); err != nil {
		return nil, err
	}
	if err := p.group(); err != nil {
		return nil, err
	}
	seen := map[summary.Level]bool{}
	for _, g := range p.groups {
		if level := p.seriesOf(g); !seen[level] {
			seen[level] = true
			p.series = append(p.series, level)
		}
	}
	if err := checkSeries(p.Series, len(p.series)); err != nil {
		return nil, err
	}
	for _, panel := range summary.Runs(p.groups, len(p.Panels)) {
		p.addPanel(panel)
	}
	if len(p.figure.Panels) == 0 {
		return nil, fmt.Errorf("%w: none has both %s and %s", summary.ErrEmpty, p.X, p.Y)
	}
	return p, nil
}

// group adds panels until no line pools unlike things.
func (p *plotter) group() (err error) {
	asked := len(p.Panels)
	if !p.value.Shared && len(p.Design.Algorithms) > 1 && !slices.Contains(append([]string{p.X, p.Series}, p.Panels...), "algorithm") {
		p.Panels = append(slices.Clip(p.Panels), "algorithm")
	}
	p.Panels = slices.Concat(p.Panels, p.Apart(append([]string{p.X, p.Series}, p.Panels...))[2+len(p.Panels):])
	for unlike := "none yet"; unlike != ""; {
		p.by = append(slices.Clip(p.Panels), p.Series, p.X)
		if p.groups, err = p.Ask(p.by, p.value); err != nil {
			return err
		}
		p.mergeSeries()
		unlike = ""
		for _, line := range summary.Runs(p.groups, len(p.by)-1) {
			if p.X != "family" && p.X != "load-class" {
				unlike = cmp.Or(unlike, summary.Unlike(line, p.by))
			}
		}
		if unlike != "" {
			p.Panels = append(slices.Clip(p.Panels), unlike)
		}
	}
	if added := p.Panels[asked:]; len(added) > 0 {
		p.notes = append(p.notes, fmt.Sprintf("Panels are split by %s too, since unlike rows are never pooled.", strings.Join(added, " and ")))
	}
	return nil
}

// mergeSeries makes one line of what differs only in name: the variants of an
// algorithm along ε, and all algorithms for a value that they share.
func (p *plotter) mergeSeries() {
	p.groups = slices.DeleteFunc(p.groups, func(g summary.Group) bool { return g.Levels[len(p.by)-1].Text == "" })
	if p.Series == "algorithm" && (p.value.Shared || p.X == "epsilon") {
		for _, g := range p.groups {
			if g.Levels[len(p.Panels)] = (summary.Level{}); !p.value.Shared {
				g.Levels[len(p.Panels)].Text = p.Design.Algorithms[g.Algorithm].Base()
			}
		}
	}
}

func (p *plotter) seriesOf(g summary.Group) summary.Level { return g.Levels[len(p.Panels)] }

// lookOf gives algorithms their own looks. Other series get shades and dashes that no algorithm has.
func (p *plotter) lookOf(g summary.Group) look {
	level := p.seriesOf(g)
	if p.Series == "algorithm" && level.Text != "" {
		l := p.look(g.Algorithm)
		if p.X == "epsilon" {
			l.label = chart.Plain(p.Label(level.Text, builtin.Label(level.Text)))
		}
		return l
	}
	slot := slices.Index(p.series, level)
	shade := shades[len(shades)-1-slot*(len(shades)-2)/max(len(p.series)-1, 1)]
	return look{chart.Style{Color: rgb(shade), Width: 0.9, Dashes: dashes[slot%len(dashes)], Marker: markers[slot%len(markers)], Hollow: true}, level.Text, p.describe(p.Series, level), slot}
}

// symbols are the factors that are written as mathematics.
var symbols = []string{"β", "ε", "γ", "T", "n"}

func (p *plotter) factorText(name string) chart.Text {
	if label := p.FactorLabel(name); slices.Contains(symbols, label) {
		return chart.Text("$" + label + "$")
	}
	return chart.Plain(p.FactorLabel(name))
}

func (p *plotter) describe(factor string, level summary.Level) chart.Text {
	text := chart.Plain(p.LevelLabel(factor, level))
	if level.Numeric {
		return p.factorText(factor) + " = " + text
	}
	return text
}

var axisLabels = map[string]chart.Text{
	"beta": betaLabel, "n": "jobs $n$", "period": "period $T$",
	"mean": "mean " + ratioLabel, "max": "maximum " + ratioLabel, "p95": "95th percentile of " + ratioLabel, "mean-error": "mean error (%)", "max-error": "maximum error (%)",
	"margin": "95% margin of the mean " + ratioLabel, "error-margin": "95% margin of the mean error (%)",
	"optimal": "optimal (%)", "seconds": "seconds for one instance", "solver-seconds": "seconds for one optimum",
}

func (p *plotter) axisLabel(name string) chart.Text {
	return cmp.Or(chart.Plain(p.Labels[name]), axisLabels[name], p.factorText(name))
}

// xAxis returns the place of each level too. Texts stand evenly apart.
func (p *plotter) xAxis(groups []summary.Group) (axis chart.Axis, places map[string]float64, numeric bool) {
	places, numeric = map[string]float64{}, true
	var ticks []chart.Tick
	for _, g := range groups {
		level := g.Levels[len(p.by)-1]
		if _, known := places[level.Text]; !known {
			if places[level.Text], numeric = level.Number.Float(), numeric && level.Numeric; !level.Numeric {
				places[level.Text] = float64(len(ticks))
			}
			ticks = append(ticks, chart.Tick{Value: places[level.Text], Label: chart.Plain(p.LevelLabel(p.X, level))})
		}
	}
	slices.SortFunc(ticks, func(a, b chart.Tick) int { return cmp.Compare(a.Value, b.Value) })
	low, high := ticks[0].Value, ticks[len(ticks)-1].Value
	if !numeric {
		return chart.Axis{Label: p.axisLabel(p.X), Min: low - 0.5, Max: high + 0.5, Ticks: ticks}, places, false
	}
	axis = chart.NewAxis(p.axisLabel(p.X), low, high, map[bool]float64{true: 100, false: 8}[p.X == "beta"])
	// A few measured values are better ticks than round ones, if they leave each other room.
	roomy := len(ticks) <= 6
	for i := 1; i < len(ticks); i++ {
		roomy = roomy && axis.Share(ticks[i].Value)-axis.Share(ticks[i-1].Value) > 0.15
	}
	if roomy {
		axis.Ticks = ticks
	}
	axis.Min, axis.Max = axis.At(-0.03), axis.At(1.03)
	return axis, places, true
}

func (p *plotter) yAxis(low, high float64) chart.Axis {
	label := p.axisLabel(p.Y)
	switch p.Y {
	case "mean", "max", "p95":
		return ratioAxis(label, high)
	case "seconds", "solver-seconds":
		return chart.NewAxis(label, low/2, high*2, 1)
	}
	axis := chart.NewAxis(label, 0, max(1.04*high, 1e-3), chart.NeverLog)
	axis.Min = axis.At(-0.025)
	return axis
}

func (p *plotter) addPanel(groups []summary.Group) {
	var titles []string
	if p.Title != "" {
		titles = append(titles, string(chart.Plain(p.Title)))
	}
	for i, name := range p.Panels {
		titles = append(titles, string(p.describe(name, groups[0].Levels[i])))
	}
	x, places, numeric := p.xAxis(groups)
	var lines []series
	lineOf := map[string]int{} // by level, since labels may be alike
	type point struct {
		line  int
		place float64
	}
	drawn := map[point]bool{}
	low, high := math.Inf(1), 0.0
	for _, g := range groups {
		l, value := p.lookOf(g), p.value.Of(g)
		at, known := lineOf[p.seriesOf(g).Text]
		if !known {
			lineOf[p.seriesOf(g).Text] = len(lines)
			// A line would suggest a maximum between two measured ones, and perhaps above a bound.
			if at = len(lines); !numeric || strings.HasPrefix(p.Y, "max") {
				l.Width = 0
			}
			l.name += " " + p.Y
			lines = append(lines, series{look: l})
		}
		if place := places[g.Levels[len(p.by)-1].Text]; !math.IsNaN(value.Low) && !drawn[point{at, place}] {
			drawn[point{at, place}] = true
			lines[at].add(place, value)
			low, high = min(low, value.Low), max(high, value.High)
		}
	}
	if low > high {
		return
	}
	panel := chart.Panel{Title: chart.Text(strings.Join(titles, ", ")), X: x, Y: p.yAxis(low, high)}
	if p.X == "beta" && p.Y == "max" && (p.Series == "algorithm" || slices.Contains(p.Panels, "algorithm")) {
		p.addBounds(&p.figure, &panel, groups)
	}
	for _, line := range lines {
		line.draw(&p.figure, &panel)
	}
	// The keys of curves follow those of the data.
	slices.SortStableFunc(p.figure.Legend, func(a, b chart.Key) int { return min(int(b.Style.Marker), 1) - min(int(a.Style.Marker), 1) })
	p.figure.Panels = append(p.figure.Panels, panel)
}
