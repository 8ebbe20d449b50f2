package tables

import (
	"errors"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/summary"
)

// QuestionFor returns what a Summary must keep to answer a request.
func QuestionFor(r results.TableRequest) summary.Question {
	// Every table keeps the algorithms apart anyway.
	by := slices.DeleteFunc(slices.Clone(r.Rows), func(name string) bool { return name == "algorithm" })

	q := summary.Question{
		By:      by,
		Where:   r.Where,
		Values:  r.Values,
		Compare: r.Compare || r.Test != "" || r.Against != "",
		Test:    summary.Test(r.Test),
		Pool:    r.Pool,
		Total:   r.Total,
	}
	if len(q.Values) == 0 && !q.Compare {
		q.Values = []string{"count", "mean", "max", "optimal"}
	}
	return q
}

// CheckRequest refuses what cannot be answered, as far as the design shows it. The Summary may still be empty.
func CheckRequest(s *summary.Summary, r results.TableRequest) error {
	if len(r.Values) > 0 && (r.Test != "" || r.Against != "") {
		return errors.New("a table has values or a comparison, not both")
	}
	_, err := newComparison(s, r)
	return err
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
	if err := CheckRequest(s, r); err != nil {
		return Answer{}, err
	}
	question := QuestionFor(r)
	values, err := summary.FindValues(question.Values...)
	if err != nil {
		return Answer{}, err
	}
	if question.Compare {
		values = nil
	}
	q, err := newQuery(s, s.Apart(question.By), values...)
	if err == nil && r.Total {
		err = q.addTotals(len(question.By), values)
	}
	if err != nil {
		return Answer{}, err
	}

	if question.Compare {
		c, _ := newComparison(s, r) // CheckRequest has tried it
		a = q.compare(c)
	} else {
		a = q.describe(values)
	}
	a.Notes = append(q.poolingNotes(question.By), a.Notes...)
	a.ForPeople.Name = r.Name
	a.ForPrograms.Name = r.Name
	a.ForPeople.Caption = joinSentences(append([]string{r.Title, a.Legend}, a.Notes...))
	return a, nil
}

// describe answers a request for some values.
func (q query) describe(values []summary.Value) Answer {
	failed, unproved := q.doubtfulRows()
	// An algorithm that fails on the hard instances must not look good unnoticed.
	if failed > 0 && !slices.ContainsFunc(values, func(value summary.Value) bool { return value.Name == "failed" }) {
		values = append(values, builtinValues("failed")...)
	}

	hasRanges := unproved > 0 && slices.ContainsFunc(values, func(value summary.Value) bool { return value.Ranged })
	a := Answer{
		ForPeople:   q.wide(values),
		ForPrograms: q.tidy(values, hasRanges),
		Notes:       append(q.doubtNotes(hasRanges), q.valueNotes(values)...),
	}
	a.Legend = marksLegend(a.ForPeople, hasRanges)
	return a
}

// joinSentences passes over the texts that are empty.
func joinSentences(texts []string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), " ")
}

// tidy is for programs. It has a line for each group, with each value's lower end at full
// precision. If there are ranges, the upper ends follow.
func (q query) tidy(values []summary.Value, hasRanges bool) Table {
	columns := append(q.rawFactorColumns(values), q.algorithmColumn(programs))
	for _, value := range values {
		lower := func(g summary.Group) string { return precise(value.Of(g).Low) }
		columns = append(columns, numberColumn(value.Name, lower))
	}
	for _, value := range values {
		if hasRanges && value.Ranged {
			upper := func(g summary.Group) string { return precise(value.Of(g).High) }
			columns = append(columns, numberColumn(value.Name+"_upper", upper))
		}
	}
	return q.long(columns)
}

// wide is for people. It has a line for each combination of levels: first the factors and
// the values on which all algorithms agree, and then the other values for each algorithm.
func (q query) wide(values []summary.Value) Table {
	common := q.factorColumns()
	var own []column
	for _, value := range summary.SideBySide(values) {
		if value.Shared && q.rivalsAgreeOn(value) {
			common = append(common, q.valueColumns(value)...)
		} else {
			own = append(own, q.valueColumns(value)...)
		}
	}

	t := Table{Columns: headingsOf(common), Groups: make([]string, len(common))}
	firstColumnOf := map[summary.Level]int{}
	for _, algorithm := range q.algorithms() {
		level := q.AlgorithmBeside(q.by, algorithm)
		if _, hasColumns := firstColumnOf[level]; hasColumns {
			continue // the lines tell this variant from an earlier one
		}
		firstColumnOf[level] = len(t.Columns)
		t.Columns = append(t.Columns, headingsOf(own)...)
		t.Groups = append(t.Groups, slices.Repeat([]string{q.LevelLabel("algorithm", level)}, len(own))...)
	}

	for _, rivals := range q.rivals() {
		// The cells of an algorithm that does not run here stay empty.
		line := make([]Cell, len(t.Columns))
		copy(line, cellsOf(rivals[0], common))
		for offset, c := range own {
			for i, cell := range c.cells(rivals) {
				line[firstColumnOf[q.AlgorithmBeside(q.by, rivals[i].Algorithm)]+offset] = cell
			}
		}
		t.Rows = append(t.Rows, line)
	}
	t.Totals = len(summary.Runs(q.totals, len(q.by)))
	return t
}

// rivalsAgreeOn reports whether, on every line, all algorithms would show the same for a value.
func (q query) rivalsAgreeOn(value summary.Value) bool {
	for _, rivals := range q.rivals() {
		if distinct := slices.Compact(marked(rivals, value)); len(distinct) > 1 {
			return false
		}
	}
	return true
}

// algorithms returns those that have a group, in the design's order.
func (q query) algorithms() []int {
	var algorithms []int
	for a := range q.Design.Algorithms {
		if slices.ContainsFunc(q.groups, func(g summary.Group) bool { return g.Algorithm == a }) {
			algorithms = append(algorithms, a)
		}
	}
	return algorithms
}
