package tables

import (
	"slices"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A query is the groups that a Summary gave for some factors. Every table of a run,
// built in or requested, is a query and a list of columns.
type query struct {
	*summary.Summary
	by     []string
	groups []summary.Group
	// totals follow the groups, and have all their rows again. Their levels are for by too.
	totals []summary.Group
}

func newQuery(s *summary.Summary, by []string, values ...summary.Value) (query, error) {
	groups, err := s.Ask(by, values...)
	return query{Summary: s, by: by, groups: groups}, err
}

// rivals returns, for each combination of levels, the groups of its algorithms.
func (q query) rivals() [][]summary.Group {
	return slices.Concat(summary.Runs(q.groups, len(q.by)), summary.Runs(q.totals, len(q.by)))
}

// A column is a Column that can fill itself.
type column struct {
	Column
	cells func(rivals []summary.Group) []Cell // one for each of them
}

func textColumn(title string, text func(summary.Group) string) column {
	cells := func(rivals []summary.Group) []Cell {
		cells := make([]Cell, len(rivals))
		for i, g := range rivals {
			cells[i].Text = text(g)
		}
		return cells
	}
	return column{Column: Column{Title: title}, cells: cells}
}

func numberColumn(title string, text func(summary.Group) string) column {
	c := textColumn(title, text)
	c.Numeric = true
	return c
}

// valueColumns round the values for people, and mark the best.
func (q query) valueColumns(values ...summary.Value) []column {
	var columns []column
	for _, value := range values {
		columns = append(columns, column{
			Column: Column{Title: q.Label(value.Name, value.Title), Numeric: true},
			cells:  func(rivals []summary.Group) []Cell { return marked(rivals, value) },
		})
	}
	return columns
}

// factorColumns have the labels of the query's factors and their levels.
func (q query) factorColumns() []column {
	var columns []column
	for i, name := range q.by {
		c := textColumn(q.FactorLabel(name), func(g summary.Group) string { return q.LevelLabel(name, g.Levels[i]) })
		c.Numeric = q.hasOnlyNumbers(i)
		columns = append(columns, c)
	}
	return columns
}

// rawFactorColumns are for programs: they have names in place of labels, and decimals in
// place of fractions. A factor that has the name of one of the values gets a suffix.
func (q query) rawFactorColumns(values []summary.Value) []column {
	var columns []column
	for i, name := range q.by {
		if slices.ContainsFunc(values, func(value summary.Value) bool { return value.Name == name }) {
			name += "_factor"
		}
		c := textColumn(name, func(g summary.Group) string { return rawLevel(g.Levels[i]) })
		c.Numeric = q.hasOnlyNumbers(i)
		columns = append(columns, c)
	}
	return columns
}

func rawLevel(level summary.Level) string {
	if level.Numeric {
		return results.FloatText(level.Number)
	}
	return level.Text
}

// hasOnlyNumbers reports whether every level of one of the query's factors is a number or empty.
func (q query) hasOnlyNumbers(factor int) bool {
	isText := func(g summary.Group) bool { return !g.Levels[factor].Numeric && g.Levels[factor].Text != "" }
	return !slices.ContainsFunc(q.groups, isText)
}

// An audience is who reads a table. People see an algorithm's label, and programs its name.
type audience int

const (
	people audience = iota
	programs
)

func (q query) algorithmText(g summary.Group, reader audience) string {
	if reader == people {
		return q.AlgorithmLabel(g.Algorithm)
	}
	return q.Design.Algorithms[g.Algorithm].Name
}

func (q query) algorithmColumn(reader audience) column {
	return textColumn("algorithm", func(g summary.Group) string { return q.algorithmText(g, reader) })
}

// long lays a query out with a line for each group.
func (q query) long(columns []column) Table {
	t := Table{Columns: headingsOf(columns)}
	for _, rivals := range q.rivals() {
		lines := make([][]Cell, len(rivals))
		for _, c := range columns {
			for i, cell := range c.cells(rivals) {
				lines[i] = append(lines[i], cell)
			}
		}
		t.Rows = append(t.Rows, lines...)
	}
	return t
}

func headingsOf(columns []column) []Column {
	var headings []Column
	for _, c := range columns {
		headings = append(headings, c.Column)
	}
	return headings
}

// cellsOf returns one group's cell in each column. Without rivals, none is marked.
func cellsOf(g summary.Group, columns []column) []Cell {
	var cells []Cell
	for _, c := range columns {
		cells = append(cells, c.cells([]summary.Group{g})...)
	}
	return cells
}
