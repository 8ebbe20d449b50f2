package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/results/summary"
)

const method = " Means are over job sets, with 95% confidence intervals. " + markMeaning + " " + rangeMeaning

// Names returns the names of all tables that ForPapers can return.
func Names() []string { return []string{"summary", "by-family", "by-beta", "pairwise", "survey"} }

// ForPapers returns the tables of a run.
func ForPapers(s *summary.Summary) []Table { return builtin(s, Overview(s), true) }

// ForSpreadsheets returns the same tables with names in place of labels, and a summary with every column.
func ForSpreadsheets(s *summary.Summary) []Table {
	plain := *s
	plain.Labels = nil
	return builtin(&plain, fullSummary(&plain), false)
}

func builtin(s *summary.Summary, overview Table, labelled bool) []Table {
	families := asked(s, []string{"family"}, "job-sets", "mean", "margin", "p95", "max", "optimal")
	if !labelled {
		families.sortByKindAndName()
	}
	byFamily := families.long(labelled)
	byBeta := byKind(s, labelled, []string{"beta"}, "mean", "margin", "p95", "max", "optimal")
	byFamily.Name, byFamily.Caption = "by-family", "Ratios to the optimum over all β, by family."+method
	byBeta.Name, byBeta.Caption = "by-beta", "Ratios to the optimum at each β."+method
	all := []Table{overview, byFamily, byBeta}
	if len(s.Design.Algorithms) > 1 {
		all = append(all, pairwise(s, labelled))
	}
	if len(s.Models()) > 1 {
		all = append(all, Survey(s))
	}
	return all
}

// sortByKindAndName puts a grid by family into the order that programs were
// promised in CSV: the typical families first, and then by name.
func (g grid) sortByKindAndName() {
	rank := map[string]int{}
	for f, family := range g.Design.Families { // these are sorted by name
		rank[family.Name] = f
		if family.WorstCase {
			rank[family.Name] += len(g.Design.Families)
		}
	}
	slices.SortStableFunc(g.groups, func(a, b summary.Group) int {
		return rank[a.Levels[0].Text] - rank[b.Levels[0].Text]
	})
}

// asked is for the questions of this package, which cannot fail.
func asked(s *summary.Summary, by []string, names ...string) grid {
	g := grid{Summary: s, by: by}
	if g.values, _ = summary.FindValues(names...); len(names) == 0 {
		g.values = []summary.Value{summary.WithDuels}
	}
	g.groups, _ = s.Ask(by, g.values...)
	return g
}

// kinds returns the factors that tell kinds of families apart.
func kinds(s *summary.Summary) []string {
	if len(s.Models()) > 1 {
		return []string{"model", "kind"}
	}
	return []string{"kind"}
}

// asFamilies joins the columns of kinds into one.
func asFamilies(s *summary.Summary, t Table) Table {
	if len(kinds(s)) > 1 {
		t.Columns = t.Columns[1:]
		for i, row := range t.Rows {
			row[1].Text, t.Rows[i] = row[1].Text+", "+row[0].Text, row[1:]
		}
	}
	t.Columns[0].Title = "families"
	return t
}

func byKind(s *summary.Summary, labelled bool, further []string, values ...string) Table {
	return asFamilies(s, asked(s, append(kinds(s), further...), values...).long(labelled))
}

// eachKind yields the rows of a table by kinds, with the scope and the algorithm of each.
func eachKind(s *summary.Summary, visit func(row int, kind summary.Scope, algorithm int)) {
	row := 0
	for _, kind := range s.Kinds() {
		for _, a := range s.Algorithms(kind) {
			visit(row, kind, a)
			row++
		}
	}
}

// Overview has a row for each kind of family and algorithm. It fits 80 columns.
func Overview(s *summary.Summary) Table {
	t := byKind(s, true, nil, "mean", "max", "optimal")
	t.Name, t.Caption = "summary", "Ratios to the optimum over all β. The bound is at the β of the maximum: the experiment's, or else the proved one, for H the re-derived f."+
		" Means are over job sets. "+markMeaning+" "+rangeMeaning
	last := len(t.Columns) - 1
	t.Columns = slices.Insert(t.Columns, last, Numbers("at β", "bound")...)
	eachKind(s, func(row int, kind summary.Scope, a int) {
		at, highest := cells("", ""), 0.0
		bounds := s.BoundsOn(s.Model(kind), a)
		for b, beta := range s.Design.Betas {
			if stats := s.Stats(kind, a, b); stats.Max.High > highest {
				if highest, at[0].Text = stats.Max.High, beta.String(); bounds != nil {
					at[1].Text = fixed(bounds[b])
				}
			}
		}
		t.Rows[row] = slices.Insert(t.Rows[row], last, at...)
	})
	t.Columns[len(t.Columns)-1].Title = s.Label("optimal", "opt. %")
	return t
}

// Caveats says of each line of the Overview how many of its rows are unproved or failed, if any.
func Caveats(s *summary.Summary) (lines []string) {
	eachKind(s, func(_ int, kind summary.Scope, a int) {
		if stats := s.Stats(kind, a, summary.EveryBeta); stats.Proved < stats.Rows {
			lines = append(lines, Printable(fmt.Sprintf("%s, %s: of %d rows, %d are proved and %d failed", s.AlgorithmLabel(a), kind.Name, stats.Rows, stats.Proved, stats.Failed)))
		}
	})
	return lines
}

// fullSummary has the bound where the maximum comes closest to it.
func fullSummary(s *summary.Summary) Table {
	values := []string{"count", "proved", "mean", "margin", "p95", "max", "optimal"}
	eachKind(s, func(_ int, kind summary.Scope, a int) {
		if s.Stats(kind, a, summary.EveryBeta).Failed > 0 && values[2] != "failed" {
			values = slices.Insert(values, 2, "failed")
		}
	})
	t := byKind(s, false, nil, values...)
	t.Name, t.Columns = "summary", append(t.Columns, Numbers("bound", "slack", "at β", "max at that β")...)
	eachKind(s, func(row int, kind summary.Scope, a int) {
		bounds, tightest := s.BoundsOn(s.Model(kind), a), cells("", "", "", "")
		if beta, slack := s.Tightest(kind, a, bounds); beta >= 0 {
			tightest = cells(fixed(bounds[beta]), fixed(slack), s.Design.Betas[beta].String(), ranged(s.Stats(kind, a, beta).Max, ratioFormat))
		}
		t.Rows[row] = append(t.Rows[row], tightest...)
	})
	return t
}

// Pairwise compares each two algorithms on the same job sets.
func Pairwise(s *summary.Summary) Table { return pairwise(s, true) }

func pairwise(s *summary.Summary, labelled bool) Table {
	t := asFamilies(s, asked(s, kinds(s)).roundedPairs(labelled))
	t.Name = "pairwise"
	return t
}

func cells(texts ...string) []Cell {
	var t Table
	t.Add(texts...)
	return t.Rows[0]
}

func counts(numbers ...int) (row []Cell) {
	for _, number := range numbers {
		row = append(row, Cell{Text: strconv.Itoa(number)})
	}
	return row
}

const ratioFormat = "%.4f"

func fixed(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	return fmt.Sprintf(ratioFormat, value)
}

// ranged shows both ends whenever they differ, even by less than is printed.
func ranged(r summary.Range, format string) string {
	if r.Low == r.High {
		return fmt.Sprintf(format, r.Low)
	}
	return fmt.Sprintf(format+rangeDash+format, r.Low, r.High)
}
