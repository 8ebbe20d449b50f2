package figures

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

func withDefaults(r results.FigureRequest) results.FigureRequest {
	r.X = strings.ReplaceAll(cmp.Or(r.X, "beta"), "β", "beta")
	r.Y = cmp.Or(r.Y, "mean")
	r.Series = cmp.Or(r.Series, "algorithm")
	return r
}

// factorsOf returns all that a request with its defaults names.
func factorsOf(r results.FigureRequest) []string {
	return append([]string{r.X, r.Series}, r.Panels...)
}

// QuestionFor returns what a Summary must keep to draw a request.
func QuestionFor(r results.FigureRequest) summary.Question {
	r = withDefaults(r)
	return summary.Question{By: factorsOf(r), Where: r.Where, Values: []string{r.Y}, Pool: r.Pool}
}

// Plot draws a request from a Summary made for its question. With many panels it has several parts.
func Plot(run *results.Run, s *summary.Summary, r results.FigureRequest) (parts []Figure, notes []string, err error) {
	p, err := source{Summary: s, run: run}.newPlotter(r)
	if err != nil {
		return nil, nil, err
	}
	f, err := p.plot()
	if err != nil {
		return nil, nil, err
	}

	if added := p.Panels[len(r.Panels):]; len(added) > 0 {
		const split = "Panels are split by %s too, since unlike rows are never pooled."
		notes = append(notes, fmt.Sprintf(split, strings.Join(added, " and ")))
	}
	if len(p.leftOut) > 0 {
		const lacking = "Some rows of %s have no %s, and are left out."
		notes = append(notes, fmt.Sprintf(lacking, strings.Join(p.leftOut, ", "), p.X))
	}

	pooled := s.PooledIn(p.groups)
	if len(pooled) > 0 {
		notes = append(notes, fmt.Sprintf("Rows are pooled over %s, as asked.", strings.Join(pooled, " and ")))
	}
	f.Title = p.figureTitle(pooled)
	return cutIntoParts(r.Name, f), notes, nil
}

// figureTitle adds to the user's title which factors are pooled, so that the picture itself says it.
func (p *plotter) figureTitle(pooled []string) chart.Text {
	if len(pooled) == 0 {
		return chart.Plain(p.Title)
	}

	var labels []string
	for _, factor := range pooled {
		labels = append(labels, p.FactorLabel(factor))
	}
	over := strings.Join(labels, " and ")
	if p.Title == "" {
		return chart.Plain("Pooled over " + over)
	}
	return chart.Plain(fmt.Sprintf("%s (pooled over %s)", p.Title, over))
}

// A plotter turns a request into a chart. It asks for groups by the panels' factors, then
// the series' and then the x axis's. Each group is a point, and in the order in which the
// groups come, those of one panel are neighbours.
type plotter struct {
	source
	results.FigureRequest // with its defaults; Panels may grow
	value                 summary.Value

	// The built-in figures change these.
	heading      string                   // starts each panel's title
	takes        func(summary.Group) bool // says which groups are shown
	fewestPoints int                      // that some series of a panel must have
	showsBounds  bool

	groups       []summary.Group
	leftOut      []string        // the algorithms of groups that lack the factor of the x axis
	seriesLevels []summary.Level // of all panels, so that a series looks the same in each
}

func (s source) newPlotter(r results.FigureRequest) (*plotter, error) {
	r = withDefaults(r)
	r.Panels = slices.Clone(r.Panels)
	values, err := summary.FindValues(r.Y)
	if err != nil {
		return nil, err
	}
	if err := CheckRequest(s.Summary, r); err != nil {
		return nil, err
	}

	// A bound limits each algorithm's worst ratio at each β, on one model.
	value := values[0]
	byAlgorithm := r.Series == "algorithm" || slices.Contains(r.Panels, "algorithm")
	return &plotter{
		source:        s,
		FigureRequest: r,
		value:         value,
		takes:         func(summary.Group) bool { return true },
		fewestPoints:  1,
		showsBounds:   byAlgorithm && r.X == "beta" && value.IsRatio && value.IsMaximum,
	}, nil
}

// plot draws the request, with as many more panels as it takes to keep unlike rows apart.
func (p *plotter) plot() (chart.Figure, error) {
	if err := p.askKeepingApart(); err != nil {
		return chart.Figure{}, err
	}
	p.collectSeriesLevels()
	if err := checkSeries(p.Series, len(p.seriesLevels)); err != nil {
		return chart.Figure{}, err
	}

	f := p.draw()
	if len(f.Panels) == 0 {
		return chart.Figure{}, fmt.Errorf("%w: none has both %s and %s", summary.ErrEmpty, p.X, p.Y)
	}
	return f, nil
}

// by returns the factors of the groups. seriesOf and xOf rely on their order.
func (p *plotter) by() []string { return slices.Concat(p.Panels, []string{p.Series, p.X}) }

func (p *plotter) seriesOf(g summary.Group) *summary.Level { return &g.Levels[len(p.Panels)] }

func (p *plotter) xOf(g summary.Group) summary.Level { return g.Levels[len(p.Panels)+1] }

// ask gets the groups for the present panels.
func (p *plotter) ask() error {
	groups, err := p.Ask(p.by(), p.value)
	if err != nil {
		return err
	}

	p.groups = nil
	for _, g := range groups {
		name := p.Design.Algorithms[g.Algorithm].Base()
		switch {
		case p.xOf(g).Text != "" && p.takes(g):
			p.groups = append(p.groups, g)
		case p.xOf(g).Text == "" && !slices.Contains(p.leftOut, name):
			p.leftOut = append(p.leftOut, name) // it or its family has no place on the x axis
		}
	}
	if p.Series == "algorithm" && p.value.Shared {
		for _, g := range p.groups {
			*p.seriesOf(g) = summary.Level{} // all algorithms have that value, so they make one series
		}
	}
	return nil
}

// askKeepingApart adds factors to the panels until no point pools unlike rows, and no line joins unlike points.
func (p *plotter) askKeepingApart() error {
	algorithmsDiffer := !p.value.Shared && len(p.Design.Algorithms) > 1
	if algorithmsDiffer && !slices.Contains(p.by(), "algorithm") {
		p.Panels = append(p.Panels, "algorithm")
	}
	named := factorsOf(p.FigureRequest)
	p.Panels = append(p.Panels, p.Apart(named)[len(named):]...)

	// This ends, since a factor that the groups are made by is never unlike.
	for {
		if err := p.ask(); err != nil {
			return err
		}
		unlike := p.unlikeAlongALine()
		if unlike == "" {
			return nil
		}
		p.Panels = append(p.Panels, unlike)
	}
}

// unlikeAlongALine returns a factor of which the points of some line pool different levels, or "".
func (p *plotter) unlikeAlongALine() string {
	// Along these axes, the points differ in their families as a matter of course.
	if p.X == "family" || p.X == "load-class" {
		return ""
	}

	by := p.by()
	allButX := len(by) - 1
	for _, line := range summary.Runs(p.groups, allButX) {
		if unlike := summary.Unlike(line, by); unlike != "" {
			return unlike
		}
	}
	return ""
}

func (p *plotter) collectSeriesLevels() {
	seen := map[summary.Level]bool{}
	for _, g := range p.groups {
		if level := *p.seriesOf(g); !seen[level] {
			seen[level] = true
			p.seriesLevels = append(p.seriesLevels, level)
		}
	}
}
