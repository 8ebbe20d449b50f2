package tables

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
)

// The numbers in these tests follow by hand from the ratios that runtest.Small lists. Its two
// typical job sets give Student's quantile one degree of freedom, for which it is 12.7062.

// wantTable takes the header and the lines, with "|" between cells and "*" before a marked one.
func wantTable(t *testing.T, table Table, want ...string) {
	t.Helper()
	header, rows := table.spelled(terminalCell)
	lines := []string{strings.Join(header, "|")}
	for _, row := range rows {
		lines = append(lines, strings.Join(row, "|"))
	}
	if got := strings.Join(lines, "\n"); got != strings.Join(want, "\n") {
		t.Errorf("the table %s is\n%s\nwant\n%s", table.Name, got, strings.Join(want, "\n"))
	}
}

func TestTheOverviewHasTheBoundAtTheMaximum(t *testing.T) {
	s := runtest.Small().Summary(t)
	s.Labels = map[string]string{"a": "Ours", "worst-case": "hard ones", "max": "worst"}
	wantTable(t, Overview(s),
		"families|algorithm|mean|worst|at β|bound|opt. %",
		"typical|Ours|1.1500|1.3000|1|2.0000|25.0",
		"typical|b|*1.0500|*1.1000|0||*50.0",
		"hard ones|Ours|1.5000–1.7000|1.6000–2.0000|1|2.0000|0.0",
		"hard ones|b|*1.0000–1.1250|*1.0000–1.2500|1||*50.0–100.0",
	)

	want := "b, typical: of 4 rows, 3 are proved and 1 failed\n" +
		"Ours, worst-case: of 2 rows, 1 are proved and 0 failed\n" +
		"b, worst-case: of 2 rows, 1 are proved and 0 failed"
	if got := strings.Join(Caveats(s), "\n"); got != want {
		t.Errorf("the caveats are\n%s", got)
	}
}

func TestManyCaveatsAreSummedUp(t *testing.T) {
	run := runtest.Study(t, 5)
	var rows, proved, failed int
	for _, sample := range run.Samples {
		for _, row := range sample.Rows {
			rows++
			if row.Failed() {
				failed++
			} else if row.Proved() {
				proved++
			}
		}
	}

	want := fmt.Sprintf("In all: of %d rows, %d are proved and %d failed (%[3]d of mine)", rows, proved, failed)
	if got := strings.Join(Caveats(run.Summary(t)), "\n"); got != want {
		t.Errorf("the caveats are\n%s", got)
	}
}

func TestTheFullSummaryHasTheBoundWhereTheSlackIsLeast(t *testing.T) {
	s := runtest.Small().Summary(t)
	s.Labels = map[string]string{"a": "not for programs"}
	wantTable(t, ForSpreadsheets(s)[0],
		"families|algorithm|count|proved|failed|mean|±|p95|max|optimal %|bound|slack|at β|max at that β",
		"typical|a|4|4|0|1.1500|0.6353|1.300|1.3000|25.0|1.5000|0.4000|0|1.1000",
		"typical|b|4|3|1|*1.0500|0.6353|*1.100|*1.1000|*50.0||||",
		"worst-case|a|2|1|0|1.5000–1.7000||1.600–2.000|1.6000–2.0000|0.0|2.0000|0.0000|1|1.6000–2.0000",
		"worst-case|b|2|1|0|*1.0000–1.1250||*1.000–1.250|*1.0000–1.2500|*50.0–100.0||||",
	)
}

func TestByBeta(t *testing.T) {
	table := byBeta(runtest.Small().Summary(t), people)
	table.Rows = table.Rows[:4]
	wantTable(t, table,
		"families|β|algorithm|mean|±|p95|max|optimal %",
		"typical|0|a|*1.0500|0.6353|*1.100|*1.1000|*50.0",
		"typical|0|b|*1.0500|0.6353|*1.100|*1.1000|*50.0",
		"typical|1|a|1.2500|0.6353|1.300|1.3000|0.0",
		"typical|1|b|*1.0000||*1.000|*1.0000|*50.0",
	)
}

// firstColumn returns the texts of a table's first column, without repeats on neighbouring lines.
func firstColumn(table Table) string {
	var texts []string
	for i, row := range table.Rows {
		if i == 0 || row[0] != table.Rows[i-1][0] {
			texts = append(texts, row[0].Text)
		}
	}
	return strings.Join(texts, "|")
}

func TestFamiliesAreAsListedForPeopleAndByKindAndNameForPrograms(t *testing.T) {
	s := runtest.Varied(t, 1).Summary(t)
	if got := firstColumn(byFamily(s, people)); got != "hard|uniform high=1|three|uniform high=0.5" {
		t.Errorf("for people: %s", got)
	}
	if got := firstColumn(byFamily(s, programs)); got != "three|uniform high=0.5|uniform high=1|hard" {
		t.Errorf("for programs: %s", got)
	}
}

func TestModelsAreKeptApart(t *testing.T) {
	s := runtest.Varied(t, 1).Summary(t)
	const want = "typical, the paper's model|worst-case, the paper's model|typical, machines=3"
	for _, table := range []Table{Overview(s), fullSummary(s), byBeta(s, people), Pairwise(s)} {
		if got := firstColumn(table); got != want {
			t.Errorf("%s has the families %s", table.Name, got)
		}
	}

	for _, all := range [][]Table{ForPapers(s), ForSpreadsheets(s)} {
		var names []string
		for _, table := range all {
			names = append(names, table.Name)
		}
		if strings.Join(names, " ") != strings.Join(Names(), " ") {
			t.Errorf("the tables are %q", names)
		}
	}
}

// The typical differences are 0.2 and −0.1, so t = 1/3 and p = 1 − 2 arctan(1/3)/π.
func TestPairwise(t *testing.T) {
	wantTable(t, Pairwise(runtest.Small().Summary(t)),
		"families|first|second|wins|ties|losses|difference|±|p|test favours",
		"typical|a|b|1|0|1|0.0500|1.9059|0.7952|neither",
		"worst-case|a|b|0|0|*1|0.5000|||",
	)
}

func TestDetail(t *testing.T) {
	table := Detail(runtest.Small().Summary(t))
	const scopes = 5 // all, two kinds and two families
	if len(table.Rows) != 2*scopes*3 {
		t.Fatalf("there are %d lines", len(table.Rows))
	}

	table.Rows = table.Rows[3:9]
	wantTable(t, table,
		"scope|family|algorithm|beta|count|proved|failed|job_sets|mean_lower|mean_upper|mean_margin|"+
			"p95_lower|p95_upper|max_lower|max_upper|optimal_lower|optimal_upper|bound|slack|beta_float|model",
		"kind|typical|a|all|4|4|0|2|1.15|1.15|0.6353102368|1.3|1.3|1.3|1.3|0.25|0.25|1.5|0.4||",
		"kind|typical|a|0|2|2|0|2|1.05|1.05|0.6353102368|1.1|1.1|1.1|1.1|0.5|0.5|1.5|0.4|0|",
		"kind|typical|a|1|2|2|0|2|1.25|1.25|0.6353102368|1.3|1.3|1.3|1.3|0|0|2|0.7|1|",
		"kind|worst-case|a|all|2|1|0|1|1.5|1.7||1.6|2|1.6|2|0|0|2|0||",
		"kind|worst-case|a|0|1|1|0|1|1.4|1.4||1.4|1.4|1.4|1.4|0|0|1.5|0.1|0|",
		"kind|worst-case|a|1|1|0|0|1|1.6|2||1.6|2|1.6|2|0|0|2|0|1|",
	)
}

func answerTo(t *testing.T, run runtest.Run, request results.TableRequest) Answer {
	t.Helper()
	answer, err := Ask(run.SummaryFor(t, QuestionFor(request)), request)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestAnAnswerSaysWhatItSplitAndWhatIsDoubtful(t *testing.T) {
	answer := answerTo(t, runtest.Small(), results.TableRequest{Values: []string{"count", "max"}})
	wantTable(t, answer.ForPeople,
		"kind|count|max|failed|max|failed",
		"typical|4|1.3000|0|*1.1000|1",
		"worst-case|2|1.6000–2.0000|0|*1.0000–1.2500|0",
	)
	if groups := strings.Join(answer.ForPeople.Groups, "|"); groups != "||a|a|b|b" {
		t.Errorf("the groups of columns are %s", groups)
	}
	wantTable(t, answer.ForPrograms,
		"kind|algorithm|count|max|failed|max_upper",
		"typical|a|4|1.3|0|1.3",
		"typical|b|4|1.1|1|1.1",
		"worst-case|a|2|1.6|0|2",
		"worst-case|b|2|1|0|1.25",
	)

	for _, note := range []string{"split by kind too", "In 2 rows the optimum is unproved", "1 rows failed"} {
		if !strings.Contains(answer.ForPeople.Caption, note) {
			t.Errorf("the caption does not say %q: %s", note, answer.ForPeople.Caption)
		}
	}
}

func TestAnAlgorithmThatDoesNotRunLeavesItsCellsEmpty(t *testing.T) {
	request := results.TableRequest{Rows: []string{"family"}, Where: []string{"algorithm=h,lpt", "high!=1"}}
	request.Values = []string{"count", "failed"}
	wantTable(t, answerTo(t, runtest.Varied(t, 1), request).ForPeople,
		"family|count|failed|failed",
		"hard|6|0|0",
		"three|6||0",
		"uniform high=0.5|6|0|0",
	)
}
