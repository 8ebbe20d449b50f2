// Package figures draws a run, and schedules, ready for a paper. The same input
// always gives the same bytes.
package figures

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/chart"
	"github.com/ratiolab/ratiolab/results/internal/render"
	"github.com/ratiolab/ratiolab/results/summary"
)

// Main is the name of the main figure.
const Main = "ratio-vs-beta"

// A Preset is the room that a figure is made for.
type Preset string

const (
	OneColumn  Preset = "one-column"  // 3.4 inches wide
	TwoColumns Preset = "two-columns" // 7 inches wide; the default
	Slides     Preset = "slides"      // 10 by at most 5.6 inches
)

var pages = map[Preset]render.Page{
	OneColumn:  {Width: 245, MaxHeight: 620, FontSize: 8, Columns: 1},
	TwoColumns: {Width: 504, MaxHeight: 620, FontSize: 9, Columns: 3},
	Slides:     {Width: 720, MaxHeight: 403, FontSize: 13, Columns: 3},
}

// Formats returns the file extensions that Write takes. "tex" is pgfplots source.
func Formats() []string { return []string{"png", "svg", "pdf", "eps", "tex"} }

// Check refuses an unknown preset or format.
func Check(preset Preset, formats ...string) error {
	if _, known := pages[preset]; !known && preset != "" {
		return fmt.Errorf("unknown preset %q; use %s, %s or %s", preset, OneColumn, TwoColumns, Slides)
	}
	return among("figure format", formats, Formats())
}

func among(kind string, given, known []string) error {
	for _, name := range given {
		if !slices.Contains(known, name) {
			return fmt.Errorf("unknown %s %q; use %s", kind, name, strings.Join(known, ", "))
		}
	}
	return nil
}

// A Figure is ready to be written in any format, from several goroutines at once.
type Figure struct {
	chart chart.Figure
	dpi   int
}

// AtResolution returns the figure with so many dots to an inch as PNG, or 300 for 0.
func (f Figure) AtResolution(dpi int) Figure { return Figure{f.chart, dpi} }

// Name returns a name that is safe for a file.
func (f Figure) Name() string { return f.chart.Name }

// Write draws the figure.
func (f Figure) Write(w io.Writer, format string, preset Preset) error {
	if err := Check(preset, format); err != nil {
		return err
	}
	page := pages[cmp.Or(preset, TwoColumns)]
	page.DPI = cmp.Or(f.dpi, 300)
	return render.Write(w, f.chart, page, format)
}

// A source is what the figures of a run are made from.
type source struct {
	*summary.Summary
	run      *results.Run
	exhibits []results.Exhibit
}

// panelsBy is what the number of a figure's panels grows with.
type panelsBy int

const (
	nothing panelsBy = iota
	eachFamily
	eachModel
)

var catalogue = []struct {
	name  string
	build func(source) chart.Figure
	by    panelsBy
}{
	{Main, source.ratioVsBeta, eachModel},
	{"ratio-by-family", request(results.FigureRequest{Panels: []string{"family"}}), eachFamily},
	{"worst-by-family", request(results.FigureRequest{Y: "max", Panels: []string{"family"}}), eachFamily},
	{"worst-found", source.worstFound, eachModel},
	{"guarantee", func(source) chart.Figure { return guarantee() }, nothing},
	{"gantt", source.worstSchedule, nothing},
	{"distribution", source.distribution, eachModel},
	{"ratio-vs-n", request(results.FigureRequest{X: "n", Panels: []string{"family"}}), eachFamily},
	{"heat-map", source.heatMap, eachModel},
	{"profiles", source.profiles, eachModel},
	{"solver-time", request(results.FigureRequest{X: "n", Y: "solver-seconds", Panels: []string{"family"}}), eachFamily},
	{"survey", source.survey, eachModel},
}

func request(r results.FigureRequest) func(source) chart.Figure {
	return func(s source) chart.Figure { return s.builtin(r) }
}

// Names returns the figures of a run.
func Names() (names []string) {
	for _, entry := range catalogue {
		names = append(names, entry.name)
	}
	return names
}

// CheckNames refuses a name that is not among Names.
func CheckNames(names []string) error { return among("figure", names, Names()) }

// A figure with more panels continues in further ones, numbered from 2.
const maxPanels = 12

// ForRun returns the named figures, or all if none is named. It leaves out a
// figure for which the run has no data.
func ForRun(run *results.Run, s *summary.Summary, exhibits []results.Exhibit, names ...string) (figures []Figure) {
	for _, entry := range catalogue {
		if len(names) > 0 && !slices.Contains(names, entry.name) {
			continue
		}
		figures = append(figures, cut(entry.name, entry.build(source{s, run, exhibits}))...)
	}
	return figures
}

func cut(name string, whole chart.Figure) (parts []Figure) {
	perPart := maxPanels
	if whole.OnePerPage {
		perPart = 1
	}
	for panels := range slices.Chunk(whole.Panels, perPart) {
		part := chart.Figure{Name: name, Panels: panels, Legend: whole.Legend, Strip: whole.Strip}
		if len(parts) > 0 {
			part.Name = fmt.Sprintf("%s-%d", name, len(parts)+1)
		}
		parts = append(parts, Figure{chart: part})
	}
	return parts
}
