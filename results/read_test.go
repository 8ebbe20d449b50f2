package results_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

func checkRoundTrip(t *testing.T, run *results.Run, records []results.Record) {
	t.Helper()
	samples, err := readSamples(t, run)
	if err != nil || len(samples) != len(records) {
		t.Fatalf("read %d of %d samples, error %v", len(samples), len(records), err)
	}
	for i, record := range records {
		if !reflect.DeepEqual(samples[i], record.Sample) {
			t.Fatalf("wrote %+v\nread  %+v", record.Sample, samples[i])
		}
	}
}

// manyInstances makes awkwardDesign's files long enough to be read in several chunks.
const manyInstances = 300

func TestSamplesComeBackAsTheyWereWritten(t *testing.T) {
	for _, d := range []results.Design{plainDesign(), awkwardDesign(t, manyInstances), studyDesign(t, manyInstances)} {
		records := randomRecords(t, d)
		checkRoundTrip(t, writeRun(t, d, tasksOf(records)), records)
	}
}

func TestALineMayBeLongerThanTheBuffer(t *testing.T) {
	d := plainDesign()
	records := randomRecords(t, d)
	records[1].Instance.Name = strings.Repeat("long ", 50_000)
	checkRoundTrip(t, writeRun(t, d, tasksOf(records)), records)
}

func TestTimingsComeBackAsTheyWereWritten(t *testing.T) {
	d := awkwardDesign(t, 3)
	records := randomRecords(t, d)
	run := writeRun(t, d, tasksOf(records))

	var got, want []string
	for _, record := range records {
		want = append(want, fmt.Sprint(record.Family, len(record.Instance.Jobs), record.SolverSeconds))
	}
	visit := func(family, n int, seconds float64) { got = append(got, fmt.Sprint(family, n, seconds)) }
	if err := run.Timings(visit); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, error %v\nwant %q", got, err, want)
	}

	editTable(t, run.Dir, "timings.csv", setCell(3, "solver_seconds", "-1"))
	if err := run.Timings(visit); !strings.HasSuffix(fmt.Sprint(err), "timings.csv: line 3 is damaged") {
		t.Errorf("a time is negative, and the error is %v", err)
	}
}

func TestTimingsNeedTheirColumnsInOrder(t *testing.T) {
	d := plainDesign()
	run := writeRun(t, d, tasksOf(randomRecords(t, d)))
	whole := readFile(t, run.Dir, "timings.csv")
	ignore := func(int, int, float64) {}

	editTable(t, run.Dir, "timings.csv", swapColumns("instance", "solver_seconds"))
	if err := run.Timings(ignore); !strings.Contains(fmt.Sprint(err), "timings.csv: the columns are ") {
		t.Errorf("two columns are swapped, and the error is %v", err)
	}

	writeFile(t, run.Dir, "timings.csv", "\ufeff"+strings.ReplaceAll(whole, "\n", "\r\n"))
	if err := run.Timings(ignore); err != nil {
		t.Errorf("a spreadsheet saved the file, and the error is %v", err)
	}
}

// An edit changes the lines of a CSV file, of which the header is the first.
type edit func(table [][]string) [][]string

func editTable(t *testing.T, dir, name string, change edit) {
	t.Helper()
	table, err := csv.NewReader(strings.NewReader(readFile(t, dir, name))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	csv.NewWriter(&text).WriteAll(change(table))
	writeFile(t, dir, name, text.String())
}

// setCell, like the other edits, counts lines from 1.
func setCell(line int, column, text string) edit {
	return func(table [][]string) [][]string {
		table[line-1][slices.Index(table[0], column)] = text
		return table
	}
}

func swapColumns(first, second string) edit {
	return func(table [][]string) [][]string {
		i := slices.Index(table[0], first)
		j := slices.Index(table[0], second)
		for _, cells := range table {
			cells[i], cells[j] = cells[j], cells[i]
		}
		return table
	}
}

func dropLine(line int) edit {
	return func(table [][]string) [][]string { return slices.Delete(table, line-1, line) }
}

func repeatLine(line int) edit {
	return func(table [][]string) [][]string { return slices.Insert(table, line, table[line-1]) }
}

func dropLastCell(line int) edit {
	return func(table [][]string) [][]string {
		table[line-1] = table[line-1][:len(table[0])-1]
		return table
	}
}

func TestAFileSavedByASpreadsheetIsRead(t *testing.T) {
	d := awkwardDesign(t, 3)
	records := randomRecords(t, d)
	run := writeRun(t, d, tasksOf(records))

	editTable(t, run.Dir, "results.csv", func(table [][]string) [][]string {
		for i, cells := range table {
			table[i] = append([]string{"a note"}, cells...)
			slices.Reverse(table[i])
		}
		return table
	})
	for _, name := range []string{"results.csv", "seconds.csv"} {
		lines := strings.TrimSuffix(readFile(t, run.Dir, name), "\n")
		writeFile(t, run.Dir, name, "\ufeff"+strings.ReplaceAll(lines, "\n", "\r\n"))
	}
	checkRoundTrip(t, run, records)
}

func TestOnlyFormatOneMayLackTheValue(t *testing.T) {
	for _, d := range []results.Design{plainDesign(), awkwardDesign(t, 1)} {
		run := writeRun(t, d, tasksOf(randomRecords(t, d)))
		editTable(t, run.Dir, "results.csv", setCell(1, "value", "another"))
		_, err := readSamples(t, run)
		if refused := err != nil; refused != (d.Format() == 2) {
			t.Errorf("format %d gives the error %v", d.Format(), err)
		}
	}
}

func TestDamageIsRefusedWithItsPlace(t *testing.T) {
	d := plainDesign()
	run := writeRun(t, d, tasksOf(randomRecords(t, d)))
	for _, c := range []struct {
		file   string
		damage edit
		want   string // after the file's name
	}{
		{"results.csv", setCell(1, "optimum_upper", "best"), `:1: there is no column "optimum_upper"`},
		{"results.csv", setCell(3, "family", "other"), `:3: family is "other" where manifest.json implies "uniform"`},
		{"results.csv", setCell(4, "n", "4"), `:4: n is "4" where`},
		{"results.csv", setCell(6, "instance", "1"), `:6: instance is "1" where`},
		{"results.csv", setCell(8, "beta", "0.4"), `:8: beta is "0.4" where`},
		{"results.csv", setCell(7, "makespan", "0"), `:7: makespan is "0", not a time above 0`},
		{"results.csv", setCell(7, "makespan", "0.5"), `:7: optimum_lower `},
		{"results.csv", setCell(9, "optimum_lower", ""), `:9: optimum_lower is "", not a time above 0`},
		{"results.csv", setCell(9, "optimum_upper", "1,5"), `:9: optimum_upper is "1,5", not a time above 0`},
		{"results.csv", setCell(9, "optimum_upper", "0.5"), `:9: optimum_lower `},
		{"results.csv", dropLastCell(5), ":5: wrong number of fields"},
		{"results.csv", dropLine(17), " ends after line 16"},
		{"results.csv", dropLine(2), `:2: algorithm is "lpt" where manifest.json implies "h"`},
		{"results.csv", repeatLine(17), ":18: more lines than manifest.json lists"},
		{"seconds.csv", swapColumns("h", "lpt"), `:1: the columns are ["family" "n" "instance" "beta" "exact" "lpt"`},
		{"seconds.csv", swapColumns("exact", "h"), `:1: the columns are ["family" "n" "instance" "beta" "h" "exact"`},
		{"seconds.csv", setCell(1, "lpt", "ls"), `:1: the columns are `},
		{"seconds.csv", setCell(4, "beta", "1"), `:4: the line is not for ["uniform" "3" "2" "0"]`},
		{"seconds.csv", setCell(5, "exact", "NaN"), `:5: "NaN" is no time`},
		{"seconds.csv", setCell(5, "lpt", "-1"), `:5: "-1" is no time`},
		{"seconds.csv", dropLine(9), " ends after line 8"},
	} {
		whole := readFile(t, run.Dir, c.file)
		editTable(t, run.Dir, c.file, c.damage)
		_, err := readSamples(t, run)
		if want := filepath.Join(run.Dir, c.file) + c.want; !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
		writeFile(t, run.Dir, c.file, whole)
	}
}

func TestADamagedJobSetIsRefusedWithItsPlace(t *testing.T) {
	d := plainDesign()
	run := writeRun(t, d, tasksOf(randomRecords(t, d)))
	whole := readFile(t, run.Dir, "instances.jsonl")
	for _, c := range []struct{ old, new, want string }{
		{`"n":3,"instance":2`, `"n":3,"instance":1`, ":2: uniform, n = 3, instance 1 is not the instance"},
		{`"n":5,"instance":1`, `"n":5,"instance":`, ":3: invalid character"},
		{`"jobs":[`, `"jobs":[1,`, ":1: uniform, n = 3, instance 1 is not the instance"},
		{`"jobs":[`, `"jobs":[500,`, ":1: job 1 has time 500"},
		{whole, whole + "{}", ":5: more lines than"},
	} {
		writeFile(t, run.Dir, "instances.jsonl", strings.Replace(whole, c.old, c.new, 1))
		_, err := readSamples(t, run)
		if want := "instances.jsonl" + c.want; !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

func TestDamageInALaterChunkHasItsPlace(t *testing.T) {
	d := awkwardDesign(t, manyInstances)
	run := writeRun(t, d, tasksOf(randomRecords(t, d)))
	lastLine := 1 + d.Rows()
	editTable(t, run.Dir, "results.csv", func(table [][]string) [][]string {
		table = setCell(lastLine, "makespan", "1")(table)
		return setCell(lastLine, "value", "soon")(table)
	})

	samples, err := readSamples(t, run)
	want := fmt.Sprintf(`results.csv:%d: value is "soon", not a time above 0`, lastLine)
	if len(samples) == 0 || !strings.HasSuffix(fmt.Sprint(err), want) {
		t.Errorf("the error after %d samples is %v", len(samples), err)
	}
}

func TestAnAlgorithmThatBeatTheSolverLowersTheUpperEnd(t *testing.T) {
	d := plainDesign()
	records := randomRecords(t, d)
	row := func(beta, algorithm int, makespan, upper int64) results.Row {
		return results.Row{
			Beta:      beta,
			Algorithm: algorithm,
			Makespan:  problem.Whole(makespan),
			Lower:     problem.Whole(10),
			Upper:     problem.Whole(upper),
		}
	}
	const failed = 0
	records[0].Rows = []results.Row{row(0, 0, 15, 14), row(0, 1, 12, 14), row(1, 0, failed, 14), row(1, 1, 16, 14)}
	run := writeRun(t, d, tasksOf(records))

	records[0].Rows = []results.Row{row(0, 0, 15, 12), row(0, 1, 12, 12), row(1, 0, failed, 14), row(1, 1, 16, 14)}
	checkRoundTrip(t, run, records)
}

func TestATrimmedCopyHasRowsButNoTimes(t *testing.T) {
	d := plainDesign()
	run := writeRun(t, d, tasksOf(randomRecords(t, d)))
	for _, name := range []string{"seconds.csv", "timings.csv", "worst.jsonl", "failures.jsonl"} {
		os.Remove(filepath.Join(run.Dir, name))
	}

	rows := 0
	for sample, err := range run.Samples(t.Context(), 1) {
		if err != nil {
			t.Fatal(err)
		}
		rows += len(sample.Rows)
	}
	if rows != d.Rows() {
		t.Errorf("read %d of %d rows", rows, d.Rows())
	}

	if exhibits, err := run.Exhibits(); exhibits != nil || err != nil {
		t.Errorf("exhibits %v, error %v", exhibits, err)
	}
	if _, err := readSamples(t, run); !strings.Contains(fmt.Sprint(err), "has no seconds.csv") {
		t.Errorf("asking for times gives the error %v", err)
	}
}

func TestARowIsFoundUnlessItsAlgorithmDoesNotRun(t *testing.T) {
	d := awkwardDesign(t, 1)
	for _, record := range randomRecords(t, d) {
		for b := range d.Betas {
			for a, algorithm := range d.Algorithms {
				row, found := record.Row(b, a)
				runs := d.Families[record.Family].Runs(algorithm.Name)
				if found != runs || found && (row.Beta != b || row.Algorithm != a) {
					t.Errorf("family %d, β %d, algorithm %d: %+v, found %v", record.Family, b, a, row, found)
				}
			}
		}
	}
}
