package figures

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/render"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A figure could show no more than this.
const (
	maxSeries = 200
	maxTitle  = 1000 // characters
)

// Past this many, figures with a panel for each would fill hundreds of files.
const (
	usualFamilies = 500
	usualModels   = 100
)

// CheckRequest refuses what cannot be drawn, as far as the design shows it. The Summary may still be empty.
func CheckRequest(s *summary.Summary, r results.FigureRequest) error {
	r = withDefaults(r)
	repeatsSeries := r.X == r.Series && r.X != "algorithm"
	if repeatsSeries || slices.Contains(r.Panels, r.X) {
		return fmt.Errorf("%s cannot be both the x axis and the series or the panels", r.X)
	}
	if length := utf8.RuneCountInString(r.Title); length > maxTitle {
		return fmt.Errorf("the title has %d characters; a figure takes at most %d", length, maxTitle)
	}
	if values, err := summary.FindValues(r.Y); err == nil && r.Intervals && values[0].Interval == nil {
		return fmt.Errorf("%s has no confidence interval, since it is no mean; "+
			"mean, mean-error, best-error and mean-gap have one", r.Y)
	}

	// Algorithms are few, and may share a line.
	if r.Series == "algorithm" {
		return nil
	}
	return checkSeries(r.Series, s.FewestLevels(r.Series, QuestionFor(r).By))
}

func checkSeries(factor string, count int) error {
	if count > maxSeries {
		return fmt.Errorf("%s would make %d series, and a figure takes at most %d; "+
			"make it the x axis or the panels, or keep fewer with a condition", factor, count, maxSeries)
	}
	return nil
}

// Crowded returns those of Names that have too many panels in this run to be drawn unasked.
func Crowded(s *summary.Summary) (names []string) {
	isCrowded := map[panelsBy]bool{
		eachFamily: len(s.Design.Families) > usualFamilies,
		eachModel:  len(s.Design.Models()) > usualModels,
	}
	for _, entry := range catalogue {
		if isCrowded[entry.panels] {
			names = append(names, entry.name)
		}
	}
	return names
}

// Caution returns what a user should know before using the figure in a format, or "".
func (f Figure) Caution(format string) string {
	if format == "tex" && render.StrainsTeX(f.chart) {
		return "may be too large for TeX, which would take minutes or run out of memory;" +
			" include the figure as PDF instead"
	}
	return ""
}
