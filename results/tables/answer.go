package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/summary"
)

// QuestionFor returns what a Summary must keep to answer a request.
func QuestionFor(r results.TableRequest) summary.Question {
	q := summary.Question{By: slices.DeleteFunc(slices.Clone(r.Rows), func(name string) bool { return name == "algorithm" }), Where: r.Where, Values: r.Values, Compare: r.Compare}
	if len(q.Values) == 0 && !r.Compare {
		q.Values = []string{"count", "mean", "max", "optimal"}
	}
	return q
}

// An Answer is a requested table in two forms.
type Answer struct {
	ForPeople   Table // with labels, rounded, and the best marked
	ForPrograms Table // tidy: a line for each row and algorithm, at full precision
	Notes       []string
	Legend      string // how to read ForPeople; its caption has that too
}

// Ask answers a request from a Summary made for its question.
func Ask(s *summary.Summary, r results.TableRequest) (a Answer, err error) {
	q := QuestionFor(r)
	values, err := summary.FindValues(q.Values...)
	if err != nil {
		return a, err
	}
	if r.Compare {
		values = []summary.Value{summary.WithDuels}
	}
	g := grid{Summary: s, by: s.Apart(q.By), values: values}
	if g.groups, err = s.Ask(g.by, values...); err != nil {
		return a, err
	}
	if added := g.by[len(q.By):]; len(added) > 0 {
		a.Notes = append(a.Notes, fmt.Sprintf("Rows are split by %s too, since unlike rows are never pooled.", strings.Join(added, " and ")))
	}
	if unlike := summary.Unlike(g.groups, g.by); unlike != "" && !slices.ContainsFunc(g.by, func(name string) bool { return name == "kind" || name == "model" }) {
		a.Notes = append(a.Notes, fmt.Sprintf("The lines pool different mixtures; add %s to the rows before you compare them.", unlike))
	}
	failed, unproved := 0, 0
	for _, group := range g.groups {
		failed, unproved = failed+group.Failed, unproved+group.Rows-group.Failed-group.Proved
	}
	if unproved > 0 {
		a.Notes = append(a.Notes, fmt.Sprintf("In %d rows the optimum is unproved, so values are ranges; in CSV the upper ends are in columns of their own.", unproved))
	}
	if failed > 0 {
		a.Notes = append(a.Notes, fmt.Sprintf("%d rows failed: they have no ratio, and count as not optimal.", failed))
		if !r.Compare && !slices.Contains(q.Values, "failed") {
			g.values, _ = summary.FindValues(append(slices.Clip(q.Values), "failed")...)
		}
	}
	if r.Compare {
		a.ForPeople, a.ForPrograms = g.roundedPairs(true), g.precisePairs()
		a.Legend = pairsMethod
	} else {
		a.ForPeople, a.ForPrograms = g.wide(), g.tidy(unproved > 0)
		a.Legend = marksLegend(a.ForPeople, unproved > 0)
	}
	a.ForPeople.Name, a.ForPrograms.Name = r.Name, r.Name
	a.ForPeople.Caption = sentences(append([]string{r.Title, a.Legend}, a.Notes...)...)
	return a, nil
}

// sentences joins the texts that are not empty.
func sentences(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), " ")
}

// A grid is groups, and how to lay them out.
type grid struct {
	*summary.Summary
	by     []string
	values []summary.Value
	groups []summary.Group
}

// keys starts a table with a column for each factor.
func (g grid) keys(forPeople bool) (t Table) {
	for i, name := range g.by {
		if forPeople {
			name = g.FactorLabel(name)
		} else if slices.ContainsFunc(g.values, func(v summary.Value) bool { return v.Name == name }) {
			name += "_factor"
		}
		t.Columns = append(t.Columns, Column{name, !slices.ContainsFunc(g.groups, func(group summary.Group) bool { return !group.Levels[i].Numeric && group.Levels[i].Text != "" })})
	}
	return t
}

func (g grid) levels(group summary.Group, forPeople bool) (row []Cell) {
	for i, level := range group.Levels {
		if forPeople {
			level.Text = g.LevelLabel(g.by[i], level)
		} else if level.Numeric {
			level.Text = results.FloatText(level.Number)
		}
		row = append(row, Cell{Text: level.Text})
	}
	return row
}

func precise(value float64) Cell {
	if math.IsNaN(value) {
		return Cell{}
	}
	if value == math.Round(value) {
		return Cell{Text: strconv.FormatFloat(value, 'f', -1, 64)}
	}
	return Cell{Text: strconv.FormatFloat(value, 'g', -1, 64)}
}

func (g grid) tidy(ranged bool) Table {
	t := g.keys(false)
	t.Columns = append(t.Columns, Texts("algorithm")...)
	var uppers []summary.Value
	for _, value := range g.values {
		if t.Columns = append(t.Columns, Numbers(value.Name)...); ranged && value.Better != 0 && value.Name != "seconds" {
			uppers = append(uppers, value)
		}
	}
	for _, value := range uppers {
		t.Columns = append(t.Columns, Numbers(value.Name+"_upper")...)
	}
	for _, group := range g.groups {
		row := append(g.levels(group, false), Cell{Text: g.Design.Algorithms[group.Algorithm].Name})
		for _, value := range g.values {
			row = append(row, precise(value.Of(group).Low))
		}
		for _, value := range uppers {
			row = append(row, precise(value.Of(group).High))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// wide has a group of columns for each algorithm, after the values that all share.
func (g grid) wide() Table {
	t, lines := g.keys(true), summary.Runs(g.groups, len(g.by))
	var shared, own []summary.Value
	for _, value := range summary.SideBySide(g.values) {
		if value.Shared && !slices.ContainsFunc(lines, func(line []summary.Group) bool { return len(slices.Compact(marked(line, value))) > 1 }) {
			shared, t.Columns = append(shared, value), append(t.Columns, Numbers(g.Label(value.Name, value.Title))...)
		} else {
			own = append(own, value)
		}
	}
	t.Groups = make([]string, len(t.Columns))
	column := map[int]int{}
	for a := range g.Design.Algorithms {
		if column[a] = len(t.Columns); slices.ContainsFunc(g.groups, func(group summary.Group) bool { return group.Algorithm == a }) {
			for _, value := range own {
				t.Columns, t.Groups = append(t.Columns, Numbers(g.Label(value.Name, value.Title))...), append(t.Groups, g.AlgorithmLabel(a))
			}
		}
	}
	for _, line := range lines {
		row := g.levels(line[0], true)
		for _, value := range shared {
			row = append(row, marked(line[:1], value)...)
		}
		row = append(row, make([]Cell, len(t.Columns)-len(row))...)
		for v, value := range own {
			for i, cell := range marked(line, value) {
				row[column[line[i].Algorithm]+v] = cell
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// long has a line for each algorithm, rounded as for people.
func (g grid) long(labelled bool) Table {
	t := g.keys(true)
	t.Columns = append(t.Columns, Texts("algorithm")...)
	for _, value := range g.values {
		t.Columns = append(t.Columns, Numbers(g.Label(value.Name, value.Title))...)
	}
	for _, line := range summary.Runs(g.groups, len(g.by)) {
		first := len(t.Rows)
		for _, group := range line {
			t.Rows = append(t.Rows, append(g.levels(group, true), Cell{Text: g.name(group.Algorithm, labelled)}))
		}
		for _, value := range g.values {
			for i, cell := range marked(line, value) {
				t.Rows[first+i] = append(t.Rows[first+i], cell)
			}
		}
	}
	return t
}

func (g grid) name(algorithm int, labelled bool) string {
	if labelled {
		return g.AlgorithmLabel(algorithm)
	}
	return g.Design.Algorithms[algorithm].Name
}
