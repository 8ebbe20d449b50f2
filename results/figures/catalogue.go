package figures

import (
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A source is what the figures of a run are made from.
type source struct {
	*summary.Summary
	run      *results.Run
	exhibits []results.Exhibit
	// isAsked says that the user has named the figure, so it is drawn even if it says little.
	isAsked bool
}

// panelsBy is what the number of a figure's panels grows with.
type panelsBy int

const (
	nothing panelsBy = iota
	eachFamily
	eachModel
)

// catalogue lists the built-in figures. One for which a run has no data is built without panels.
var catalogue = []struct {
	name   string
	build  func(source) chart.Figure
	panels panelsBy
	// suits says for which runs it is drawn unasked. If it is nil, all.
	suits func(source) bool
}{
	{Main, source.ratioVsBeta, eachModel, nil},
	{"ratio-by-family", forEachFamily("beta", "mean"), eachFamily, source.hasCurves},
	{"worst-by-family", forEachFamily("beta", "max"), eachFamily, source.hasCurves},
	{"worst-found", source.worstFound, eachModel, nil},
	{"guarantee", func(source) chart.Figure { return guarantee() }, nothing, source.hasH},
	{"gantt", source.worstSchedule, nothing, nil},
	{"distribution", source.distribution, eachModel, nil},
	{"ratio-vs-n", forEachFamily("n", "mean"), eachFamily, nil},
	{"heat-map", source.heatMap, eachModel, source.hasGridOfBetas},
	{"profiles", source.profiles, eachModel, nil},
	{"solver-time", forEachFamily("n", "solver-seconds"), eachFamily, nil},
	{"survey", source.survey, eachModel, func(s source) bool { return s.Design.IsSurvey() }},
}

func (s source) hasCurves() bool { return s.variedTime() != "" }

func (s source) hasH() bool { return s.algorithmH() >= 0 }

func (s source) hasGridOfBetas() bool {
	return len(s.Design.Betas) > 1 && !slices.ContainsFunc(s.Design.Families, results.Family.HasOwnBetas)
}

// forEachFamily is the request to plot a value against a factor, with a panel for each family.
// Unless it is asked for, it has no panel of a single point.
func forEachFamily(x, y string) func(source) chart.Figure {
	return func(s source) chart.Figure {
		p := s.builtinPlotter(results.FigureRequest{X: x, Y: y, Panels: []string{"family"}})
		if y == "mean" {
			p.takes = s.usualKind() // on one scale, the worst-case families would flatten the others
		}
		if !s.isAsked {
			p.fewestPoints = 2
		}
		f, _ := p.plot() // this fails only for lack of data
		return f
	}
}

// Names returns the figures of a run.
func Names() (names []string) {
	for _, entry := range catalogue {
		names = append(names, entry.name)
	}
	return names
}

// ForRun returns the named figures, or if none is named, all that Unasked does. It leaves out a
// figure for which the run has no data.
func ForRun(run *results.Run, s *summary.Summary, exhibits []results.Exhibit, names ...string) (figures []Figure) {
	if len(names) == 0 {
		return Unasked(run, s, exhibits, Names()...)
	}
	return source{Summary: s, run: run, exhibits: exhibits, isAsked: true}.build(names)
}

// Unasked is ForRun without the figures and the panels that would say nothing of this run,
// such as a profile of one algorithm.
func Unasked(run *results.Run, s *summary.Summary, exhibits []results.Exhibit, names ...string) []Figure {
	return source{Summary: s, run: run, exhibits: exhibits}.build(names)
}

func (s source) build(names []string) (figures []Figure) {
	for _, entry := range catalogue {
		if slices.Contains(names, entry.name) && (s.isAsked || entry.suits == nil || entry.suits(s)) {
			figures = append(figures, cutIntoParts(entry.name, entry.build(s))...)
		}
	}
	return figures
}

// A figure with more panels continues in further ones, numbered from 2.
const maxPanels = 12

// cutIntoParts gives each part the whole legend. A figure without panels has no part.
func cutIntoParts(name string, whole chart.Figure) []Figure {
	panelsInPart := maxPanels
	if whole.OnePerPage {
		panelsInPart = 1
	}

	var parts []Figure
	for panels := range slices.Chunk(whole.Panels, panelsInPart) {
		part := chart.Figure{Name: name, Title: whole.Title, Panels: panels, Legend: whole.Legend, Strip: whole.Strip}
		if len(parts) > 0 {
			part.Name = fmt.Sprintf("%s-%d", name, len(parts)+1)
		}
		parts = append(parts, Figure{chart: part})
	}
	return parts
}

func (s source) hasSeveralModels() bool { return len(s.Design.Models()) > 1 }

// A kindOfFamilies is one model's typical families, or its worst-case ones.
type kindOfFamilies struct {
	kind   string
	title  chart.Text
	groups []summary.Group // one for each algorithm
}

// kinds returns those that the run has, by model and with the typical families first.
func (s source) kinds() []kindOfFamilies {
	by := []string{"model", "kind"}
	groups, _ := s.Ask(by) // this fails only for lack of data
	severalModels := s.hasSeveralModels()

	var kinds []kindOfFamilies
	for _, ofKind := range summary.Runs(groups, len(by)) {
		kind := ofKind[0].Level("kind").Text
		title := kind + " families"
		if severalModels {
			title += ", " + s.LevelLabel("model", ofKind[0].Levels[0])
		}
		kinds = append(kinds, kindOfFamilies{kind: kind, title: chart.Plain(title), groups: ofKind})
	}
	return kinds
}
