package tables_test

import (
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
	"github.com/ratiolab/ratiolab/results/tables"
)

func answerTo(t *testing.T, run runtest.Run, r results.TableRequest) tables.Answer {
	t.Helper()
	answer, err := tables.Ask(run.SummaryFor(t, tables.QuestionFor(r)), r)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

// wantStarts compares the first so many cells of every line.
func wantStarts(t *testing.T, table tables.Table, cells int, want string) {
	t.Helper()
	var lines []string
	for _, row := range table.Rows {
		var texts []string
		for _, cell := range row[:cells] {
			texts = append(texts, cell.Text)
		}
		lines = append(lines, strings.Join(texts, " "))
	}
	if got := strings.Join(lines, ", "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestATotalHasAllRowsButNeverTwoObjectives(t *testing.T) {
	run := runtest.Study(t, 5)
	r := results.TableRequest{
		Rows:   []string{"n", "machines"},
		Where:  []string{"algorithm=lpt"},
		Values: []string{"job-sets"},
		Total:  true,
	}
	answer := answerTo(t, run, r)
	wantStarts(t, answer.ForPeople, 3, "4 2 10, 4 3 5, 12 2 10, 12 3 5, all all 30")
	wantStarts(t, answer.ForPrograms, 2, "4 2, 4 3, 12 2, 12 3, all all")

	var tex strings.Builder
	answer.ForPeople.WriteLaTeX(&tex)
	if !strings.Contains(tex.String(), "\\midrule\nall & all & 30") {
		t.Error(tex.String())
	}

	run.Design.Families[1].Model = problemtest.Model(t, "machines=3 objective=total-completion")
	r.Rows = []string{"machines"}
	const want = "2 20, 3 10, all objective=makespan 20, all objective=total-completion 10"
	wantStarts(t, answerTo(t, run, r).ForPeople, 2, want)
}

func TestAPooledTableSaysSo(t *testing.T) {
	r := results.TableRequest{
		Rows:   []string{"family"},
		Where:  []string{"algorithm=lpt"},
		Values: []string{"job-sets"},
		Pool:   []string{"machines"},
	}
	table := answerTo(t, runtest.Study(t, 5), r).ForPeople
	wantStarts(t, table, 2, "timed 20, wide 10")
	if !strings.Contains(table.Caption, "pooled over machines") {
		t.Error(table.Caption)
	}
}

func TestVariantsShareTheirColumnsBesideTheirParameter(t *testing.T) {
	r := results.TableRequest{
		Rows:   []string{"removed", "n"},
		Where:  []string{"algorithm=ig", "family=wide"},
		Values: []string{"mean-gap"},
		Total:  true,
	}
	table := answerTo(t, runtest.Study(t, 5), r).ForPeople
	wantStarts(t, table, 2, "2 4, 2 12, 10 4, 10 12, 2 all, 10 all")
	if got := strings.Join(table.Groups, ","); got != ",,ig" {
		t.Errorf("the headings are %s", got)
	}
}

func TestOneAlgorithmIsComparedWithEachOther(t *testing.T) {
	for _, test := range []string{"t", "wilcoxon"} {
		r := results.TableRequest{Where: []string{"kind=typical"}, Test: test, Against: "b"}
		wantStarts(t, answerTo(t, runtest.Small(), r).ForPeople, 6, "b a 1 0 1 -0.0500")
	}

	r := results.TableRequest{Where: []string{"family=wide"}, Against: "ig@removed=10"}
	const want = "ig@removed=10 lpt, ig@removed=10 ig@removed=2, ig@removed=10 mine"
	wantStarts(t, answerTo(t, runtest.Study(t, 5), r).ForPrograms, 2, want)
}

func TestFriedmansTableHasAMeanRankForEachAlgorithm(t *testing.T) {
	// b is better on one typical job set, and a on the other, where only β = 0 counts.
	r := results.TableRequest{Where: []string{"kind=typical"}, Test: "friedman"}
	wantStarts(t, answerTo(t, runtest.Small(), r).ForPrograms, 5, "a 1.5 2 0 1, b 1.5 2 0 1")
}

func TestALineWithDifferentJobSetsHasNoMarks(t *testing.T) {
	r := results.TableRequest{Where: []string{"kind=typical"}, Pool: []string{"machines"}}
	answer := answerTo(t, runtest.Varied(t, 5), r)
	if answer.Legend != "" || !strings.Contains(answer.ForPeople.Caption, "different job sets") {
		t.Error(answer.ForPeople.Caption)
	}
}

func TestAComparisonThatCannotBeMadeIsRefused(t *testing.T) {
	s := runtest.Study(t, 1).Summary(t)
	for want, r := range map[string]results.TableRequest{
		`not "ig"; they are lpt, ig@removed=2`: {Against: "ig"},
		"does not go with Friedman's":          {Against: "lpt", Test: "friedman"},
		"not both":                             {Test: "t", Values: []string{"mean"}},
	} {
		if err := tables.CheckRequest(s, r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
