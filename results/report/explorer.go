package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/summary"
)

// The explorer is the part of the page that has filters: for the model, and for one or all
// of the families, sizes and algorithms. Its numbers are all computed here, for every choice
// that the filters allow. page.js only picks among them and draws.

// These keep the page small. Past them, neighbouring sizes and values of β are shown together.
const (
	maxSizeClasses = 30
	maxBetaClasses = 500
	maxLines       = 2500   // of the table
	maxPoints      = 25_000 // of those lines' curves
)

// The explorer shows ordinary values. Since it may merge classes, they must follow from summary.Stats alone.
var (
	explorerColumns = summary.SideBySide(knownValues("mean", "max", "margin", "count", "proved", "failed", "optimal"))
	meanValue       = knownValues("mean")[0]
	maxValue        = knownValues("max")[0]
)

func knownValues(names ...string) []summary.Value {
	values, _ := summary.FindValues(names...)
	return values
}

// A choice is some of one algorithm's rows, within one model and one kind of families.
type choice struct {
	Model     string `json:"model"` // the paper's is empty
	Kind      string `json:"kind"`
	Family    string `json:"family"` // or anyLevel
	Size      string `json:"n"`      // the label of a class, or anyLevel
	Algorithm string `json:"algorithm"`
}

// anyLevel is what a filter that is set to "all" has as its value.
const anyLevel = ""

// A curve is the mean and the maximum of a choice in each class of β.
type curve struct {
	choice
	Means  []ends `json:"means"`
	Maxima []ends `json:"maxima"`
}

// ends are one number, or two if some optimum is unproved, or nil if there is no ratio.
type ends []float64

// A line of the explorer's table is one algorithm on one family and class of sizes.
type line struct {
	curve
	Cells []string `json:"cells"` // one for each of the explorerColumns
}

// An explorer computes the lines and curves of a Summary.
type explorer struct {
	*summary.Summary
	sizes classes
	betas classes
}

func newExplorer(s *summary.Summary) explorer {
	var sizes []problem.Fraction
	bySize, _ := s.Ask([]string{"n"}) // here and below, this fails only for lack of rows
	for _, ofOneSize := range summary.Runs(bySize, 1) {
		sizes = append(sizes, ofOneSize[0].Level("n").Number)
	}

	e := explorer{Summary: s}
	linesForEachSize := len(s.Design.Families) * len(s.Design.Algorithms)
	e.sizes = newClasses(sizes, min(maxLines/linesForEachSize, maxSizeClasses))
	lines := linesForEachSize * max(len(e.sizes.members), 1)
	e.betas = newClasses(s.Design.Betas, min(maxPoints/lines, maxBetaClasses))
	return e
}

// linesAndPools returns the table's lines, and a curve for each choice that covers several of them.
// A choice that covers only one needs no curve beside that line's.
func (e explorer) linesAndPools() (lines []line, pools []curve) {
	families, _ := e.Ask([]string{"family"})
	for _, algorithms := range summary.Runs(families, 1) {
		lines = append(lines, e.linesOfFamily(algorithms)...)
	}
	sortByModelAndKind(lines)

	covered := map[choice]int{}
	for _, l := range lines {
		covered[l.withFamily(anyLevel)]++
		covered[l.withSize(anyLevel)]++
		covered[l.withFamily(anyLevel).withSize(anyLevel)]++
	}
	pool := func(c choice, groups ...summary.Group) {
		if covered[c] > 1 {
			pools = append(pools, e.curveOf(c, groups))
		}
	}

	for _, g := range families {
		pool(e.choiceOf(g).withFamily(g.Level("family").Text), g)
	}
	kinds, _ := e.Ask([]string{"model", "kind"})
	for _, g := range kinds {
		whole := e.choiceOf(g)
		pool(whole, g)
		for class, groups := range e.sizes.split(g, "n") {
			pool(whole.withSize(e.sizes.label(class)), groups...)
		}
	}
	return lines, pools
}

// choiceOf returns the choice of every family and size within a group's model and kind.
func (e explorer) choiceOf(g summary.Group) choice {
	return choice{
		Model:     g.Model().String(),
		Kind:      g.Level("kind").Text,
		Family:    anyLevel,
		Size:      anyLevel,
		Algorithm: e.Design.Algorithms[g.Algorithm].Name,
	}
}

func (c choice) withFamily(family string) choice {
	c.Family = family
	return c
}

func (c choice) withSize(size string) choice {
	c.Size = size
	return c
}

// linesOfFamily takes a group for each algorithm, and returns their lines by size and then by algorithm.
func (e explorer) linesOfFamily(algorithms []summary.Group) []line {
	bySize := make([][]line, len(e.sizes.members))
	for _, g := range algorithms {
		family := e.choiceOf(g).withFamily(g.Level("family").Text)
		for class, groups := range e.sizes.split(g, "n") {
			if len(groups) > 0 {
				bySize[class] = append(bySize[class], e.lineOf(family.withSize(e.sizes.label(class)), groups))
			}
		}
	}
	return slices.Concat(bySize...)
}

// sortByModelAndKind keeps the models in the order of their first lines, and puts typical before worst-case.
func sortByModelAndKind(lines []line) {
	firstLine := map[string]int{}
	for i, l := range slices.Backward(lines) {
		firstLine[l.Model] = i
	}
	slices.SortStableFunc(lines, func(a, b line) int {
		return cmp.Or(cmp.Compare(firstLine[a.Model], firstLine[b.Model]), cmp.Compare(a.Kind, b.Kind))
	})
}

func (e explorer) lineOf(c choice, groups []summary.Group) line {
	var whole summary.Group
	for _, g := range groups {
		whole.Merge(g.Stats)
	}

	l := line{curve: e.curveOf(c, groups)}
	for _, value := range explorerColumns {
		l.Cells = append(l.Cells, value.Text(value.Of(whole)))
	}
	return l
}

// curveOf merges groups of different job sets. In a class of several β, a job set counts once
// for each. That leaves the mean and the maximum right, but would spoil a margin.
func (e explorer) curveOf(c choice, groups []summary.Group) curve {
	byClass := make([]summary.Group, len(e.betas.members))
	for _, g := range groups {
		for _, atBeta := range g.Split("beta") {
			class := e.betas.classOf[atBeta.Level("beta").Number]
			byClass[class].Merge(atBeta.Stats)
		}
	}

	result := curve{choice: c, Means: make([]ends, len(byClass)), Maxima: make([]ends, len(byClass))}
	for class, g := range byClass {
		result.Means[class] = endsOf(meanValue, g)
		result.Maxima[class] = endsOf(maxValue, g)
	}
	return result
}

// endsOf rounds a value as a table does. With more digits, the page would round it
// a second time, and could show another last digit.
func endsOf(value summary.Value, g summary.Group) ends {
	printed := func(number float64) float64 {
		rounded, _ := strconv.ParseFloat(fmt.Sprintf(value.Format, number), 64)
		return rounded
	}

	r := value.Of(g)
	switch {
	case math.IsNaN(r.Low):
		return nil
	case r.Low == r.High:
		return ends{printed(r.Low)}
	}
	return ends{printed(r.Low), printed(r.High)}
}
