package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results/summary"
)

// Names returns the names of all tables that ForPapers can return.
func Names() []string { return []string{"summary", "by-family", "by-beta", "pairwise", "survey"} }

// ForPapers returns the tables of a run.
func ForPapers(s *summary.Summary) []Table {
	return append([]Table{Overview(s)}, afterTheSummary(s, people)...)
}

// ForSpreadsheets returns the same tables with names in place of labels, and a summary with every column.
func ForSpreadsheets(s *summary.Summary) []Table {
	unlabelled := *s
	unlabelled.Labels = nil
	return append([]Table{fullSummary(&unlabelled)}, afterTheSummary(&unlabelled, programs)...)
}

func afterTheSummary(s *summary.Summary, reader audience) []Table {
	all := []Table{byFamily(s, reader), byBeta(s, reader)}
	if len(s.Design.Algorithms) > 1 {
		all = append(all, pairwise(s, reader))
	}
	if hasSeveralModels(s) {
		all = append(all, Survey(s))
	}
	return all
}

func hasSeveralModels(s *summary.Summary) bool { return len(s.Design.Models()) > 1 }

// builtinValues is for the names in this package, which are all known.
func builtinValues(names ...string) []summary.Value {
	values, _ := summary.FindValues(names...)
	return values
}

// builtinQuery is for factors that every run has. It can fail only for lack of rows, and then has no groups.
func builtinQuery(s *summary.Summary, by []string, values ...summary.Value) query {
	q, _ := newQuery(s, by, values...)
	return q
}

// byKind are the factors that keep unlike families apart: each model's typical ones, and its worst-case ones.
var byKind = []string{"model", "kind"}

// kindColumn shows the factors of byKind in one column, and the model only if the run has several.
func (q query) kindColumn() column {
	severalModels := hasSeveralModels(q.Summary)
	return textColumn("families", func(g summary.Group) string {
		text := q.LevelLabel("kind", g.Level("kind"))
		if severalModels {
			text += ", " + q.LevelLabel("model", summary.Level{Text: g.Model().Title()})
		}
		return text
	})
}

// kindName is the text of kindColumn without the user's labels.
func kindName(g summary.Group, severalModels bool) string {
	name := g.Level("kind").Text
	if severalModels {
		name += ", " + g.Model().Title()
	}
	return name
}

// Overview has a row for each kind of family and algorithm. It fits 80 columns.
func Overview(s *summary.Summary) Table {
	ratios := builtinValues("mean", "max")
	optimal := builtinValues("optimal")[0]
	optimal.Title = "opt. %"
	q := builtinQuery(s, byKind, append(ratios, optimal)...)

	t := q.long(slices.Concat(
		[]column{q.kindColumn(), q.algorithmColumn(people)},
		q.valueColumns(ratios...),
		[]column{
			q.columnAt(highestMaximum, "at β", betaText),
			q.columnAt(highestMaximum, "bound", boundText),
		},
		q.valueColumns(optimal),
	))
	t.Name = "summary"
	t.Caption = "Ratios to the optimum over all β." +
		" The bound is at the β of the maximum: the experiment's, or else the proved one, for H the re-derived f." +
		" Means are over job sets. " + markMeaning + " " + rangeMeaning
	return t
}

// Caveats says of each line of the Overview how many of its rows are unproved or failed, if any.
// If that would take many sentences, it sums them up.
func Caveats(s *summary.Summary) (lines []string) {
	const mostLines = 4
	severalModels := hasSeveralModels(s)
	for _, g := range builtinQuery(s, byKind).groups {
		if g.Proved < g.Rows {
			line := fmt.Sprintf("%s, %s: of %d rows, %d are proved and %d failed",
				s.AlgorithmLabel(g.Algorithm), kindName(g, severalModels), g.Rows, g.Proved, g.Failed)
			lines = append(lines, Printable(line))
		}
	}
	if len(lines) > mostLines {
		return []string{Printable(caveatOfAll(s))}
	}
	return lines
}

func caveatOfAll(s *summary.Summary) string {
	var all summary.Stats
	var failures []string
	for _, g := range builtinQuery(s, nil).groups {
		all.Merge(g.Stats)
		if g.Failed > 0 {
			failures = append(failures, fmt.Sprintf("%d of %s", g.Failed, s.AlgorithmLabel(g.Algorithm)))
		}
	}

	line := fmt.Sprintf("In all: of %d rows, %d are proved and %d failed", all.Rows, all.Proved, all.Failed)
	if len(failures) > 0 {
		line += " (" + strings.Join(failures, ", ") + ")"
	}
	return line
}

// fullSummary is the Overview for programs. It has the bound where the maximum comes closest to it.
func fullSummary(s *summary.Summary) Table {
	counts := builtinValues("count", "proved")
	ratios := builtinValues("mean", "margin", "p95", "max", "optimal")
	q := builtinQuery(s, byKind, slices.Concat(counts, ratios)...)
	if slices.ContainsFunc(q.groups, func(g summary.Group) bool { return g.Failed > 0 }) {
		counts = append(counts, builtinValues("failed")...)
	}

	t := q.long(slices.Concat(
		[]column{q.kindColumn(), q.algorithmColumn(programs)},
		q.valueColumns(counts...),
		q.valueColumns(ratios...),
		[]column{
			q.columnAt(leastSlack, "bound", boundText),
			q.columnAt(leastSlack, "slack", slackText),
			q.columnAt(leastSlack, "at β", betaText),
			q.columnAt(leastSlack, "max at that β", maximumText),
		},
	))
	t.Name = "summary"
	return t
}

const method = "Means are over job sets, with 95% confidence intervals. " + markMeaning + " " + rangeMeaning

func byFamily(s *summary.Summary, reader audience) Table {
	values := builtinValues("job-sets", "mean", "margin", "p95", "max", "optimal")
	q := builtinQuery(s, []string{"family"}, values...)
	if reader == programs {
		sortByKindAndName(q)
	}

	t := q.long(slices.Concat(q.factorColumns(), []column{q.algorithmColumn(reader)}, q.valueColumns(values...)))
	t.Name = "by-family"
	t.Caption = "Ratios to the optimum over all β, by family. " + method
	return t
}

// sortByKindAndName puts a query by family alone into the order that programs were
// promised in CSV: the typical families first, and then by name.
func sortByKindAndName(q query) {
	rank := map[string]int{}
	for f, family := range q.Design.Families { // these are sorted by name
		rank[family.Name] = f
		if family.WorstCase {
			rank[family.Name] += len(q.Design.Families)
		}
	}
	slices.SortStableFunc(q.groups, func(a, b summary.Group) int {
		return cmp.Compare(rank[a.Levels[0].Text], rank[b.Levels[0].Text])
	})
}

func byBeta(s *summary.Summary, reader audience) Table {
	values := builtinValues("mean", "margin", "p95", "max", "optimal")
	q := builtinQuery(s, slices.Concat(byKind, []string{"beta"}), values...)
	beta := numberColumn(s.FactorLabel("beta"), func(g summary.Group) string { return g.Level("beta").Text })

	t := q.long(slices.Concat([]column{q.kindColumn(), beta, q.algorithmColumn(reader)}, q.valueColumns(values...)))
	t.Name = "by-beta"
	t.Caption = "Ratios to the optimum at each β. " + method
	return t
}

// Pairwise compares each two algorithms on the same job sets.
func Pairwise(s *summary.Summary) Table { return pairwise(s, people) }

func pairwise(s *summary.Summary, reader audience) Table {
	q := builtinQuery(s, byKind, summary.WithDuels)
	t := q.roundedPairs(studentsPairs, q.pairs(studentsPairs), []column{q.kindColumn()}, reader)
	t.Name = "pairwise"
	return t
}
