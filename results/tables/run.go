package tables

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/results/summary"
)

const method = " Means are over job sets, with 95% confidence intervals. A range means that some optimum is unproved." +
	" The best value of each group is marked."

// Names returns the names of all tables that ForPapers can return.
func Names() []string { return []string{"summary", "by-family", "by-beta", "pairwise", "survey"} }

// ForPapers returns the tables of a run.
func ForPapers(s *summary.Summary) []Table {
	all := []Table{Overview(s), byFamily(s), byBeta(s)}
	if len(s.Design.Algorithms) > 1 {
		all = append(all, Pairwise(s))
	}
	if len(s.Design.Models()) > 1 {
		all = append(all, Survey(s))
	}
	return all
}

// Overview has a row for each kind of family and algorithm.
func Overview(s *summary.Summary) Table {
	t := Table{
		Name: "summary", Caption: "Ratios to the optimum over all β. Bound and slack are at the β of least slack; a bound is the published or proved one, for h the re-derived f, unless the experiment gives another." + method,
		Columns: slices.Concat(Texts("families", "algorithm"), Numbers("count", "proved", "failed"), ratioColumns, Numbers("bound", "slack", "at β")),
	}
	failures := 0
	for _, kind := range s.Kinds() {
		for a, ratios := range ratioCells(s, kind, summary.EveryBeta) {
			stats, bounds := s.Stats(kind, a, summary.EveryBeta), s.BoundsOn(s.Model(kind), a)
			tightest := cells("", "", "")
			if beta, slack := s.Tightest(kind, a, bounds); beta >= 0 {
				tightest = cells(fixed(bounds[beta]), fixed(slack), s.Design.Betas[beta].String())
			}
			failures += stats.Failed
			t.Rows = append(t.Rows, slices.Concat(cells(kind.Name, s.Design.Algorithms[a].Name), counts(stats.Rows, stats.Proved, stats.Failed), ratios, tightest))
		}
	}
	if failed := slices.Index(t.Columns, Column{"failed", true}); failures == 0 {
		t.Columns = slices.Delete(t.Columns, failed, failed+1)
		for i, row := range t.Rows {
			t.Rows[i] = slices.Delete(row, failed, failed+1)
		}
	}
	return t
}

func byFamily(s *summary.Summary) Table {
	t := Table{
		Name: "by-family", Caption: "Ratios to the optimum over all β, by family." + method,
		Columns: slices.Concat(Texts("family", "algorithm"), Numbers("job sets"), ratioColumns),
	}
	for _, family := range s.EachFamily() {
		for a, ratios := range ratioCells(s, family, summary.EveryBeta) {
			t.Rows = append(t.Rows, slices.Concat(cells(family.Name, s.Design.Algorithms[a].Name), counts(s.Stats(family, a, summary.EveryBeta).Samples()), ratios))
		}
	}
	return t
}

func byBeta(s *summary.Summary) Table {
	t := Table{
		Name: "by-beta", Caption: "Ratios to the optimum at each β." + method,
		Columns: slices.Concat(Texts("families"), Numbers("β"), Texts("algorithm"), ratioColumns),
	}
	for _, kind := range s.Kinds() {
		for b, beta := range s.Design.Betas {
			for a, ratios := range ratioCells(s, kind, b) {
				t.Rows = append(t.Rows, append(cells(kind.Name, beta.String(), s.Design.Algorithms[a].Name), ratios...))
			}
		}
	}
	return t
}

// Pairwise compares each two algorithms on the same job sets.
func Pairwise(s *summary.Summary) Table {
	t := Table{
		Name: "pairwise",
		Caption: "Job sets on which the first algorithm has the lower, the same or the higher mean ratio over β, and the mean difference" +
			" with its 95% confidence interval. Ratios here are to the best known schedule.",
		Columns: append(Texts("families", "first", "second"), Numbers("wins", "ties", "losses", "difference", "±")...),
	}
	for _, kind := range s.Kinds() {
		for first, a := range s.Design.Algorithms {
			for second := first + 1; second < len(s.Design.Algorithms); second++ {
				if running := s.Algorithms(kind); !slices.Contains(running, first) || !slices.Contains(running, second) {
					continue
				}
				duel := s.Duel(kind, first, second)
				mean, margin := duel.Difference()
				outcomes := counts(duel.Wins, duel.Ties, duel.Losses)
				outcomes[0].Best, outcomes[2].Best = duel.Wins > duel.Losses, duel.Losses > duel.Wins
				t.Rows = append(t.Rows, slices.Concat(cells(kind.Name, a.Name, s.Design.Algorithms[second].Name), outcomes, cells(fixed(mean), fixed(margin))))
			}
		}
	}
	return t
}

var ratioColumns = Numbers("mean", "±", "p95", "max", "optimal %")

// ratioCells yields each algorithm that runs in the scope with its cells under ratioColumns, the best marked.
func ratioCells(s *summary.Summary, scope summary.Scope, beta int) iter.Seq2[int, []Cell] {
	rows := make([][]Cell, len(s.Design.Algorithms))
	costs := make([][]float64, len(rows))
	for a := range rows {
		stats := s.Stats(scope, a, beta)
		if stats.Empty() {
			rows[a], costs[a] = make([]Cell, len(ratioColumns)), slices.Repeat([]float64{math.Inf(1)}, len(ratioColumns))
			continue
		}
		p95, optimal := s.Distribution(scope, a, beta).Quantile(0.95), stats.Optimal()
		percent := summary.Range{Low: 100 * optimal.Low, High: 100 * optimal.High}
		rows[a] = cells(ranged(stats.Mean(), 4), fixed(stats.Margin()), ranged(p95, 3), ranged(stats.Max, 4), ranged(percent, 1))
		costs[a] = []float64{stats.Mean().High, 0, p95.High, stats.Max.High, -optimal.Low}
	}
	for column := range ratioColumns {
		best := 0
		for a := range rows {
			if costs[a][column] < costs[best][column] {
				best = a
			}
		}
		// Values that print the same are equally good to a reader.
		for _, row := range rows {
			row[column].Best = len(rows) > 1 && ratioColumns[column].Title != "±" && row[column].Text != "" && row[column].Text == rows[best][column].Text
		}
	}
	return func(yield func(int, []Cell) bool) {
		for _, a := range s.Algorithms(scope) {
			if !yield(a, rows[a]) {
				return
			}
		}
	}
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

func fixed(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	return fmt.Sprintf("%.4f", value)
}

// ranged shows both ends whenever they differ, even by less than is printed.
func ranged(r summary.Range, decimals int) string {
	if r.Low == r.High {
		return fmt.Sprintf("%.*f", decimals, r.Low)
	}
	return fmt.Sprintf("%.*f–%.*f", decimals, r.Low, decimals, r.High)
}
