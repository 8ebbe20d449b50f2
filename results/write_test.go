package results_test

import (
	"encoding/csv"
	"errors"
	"maps"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

func TestTheHeadersKeepTheirReleasedOrder(t *testing.T) {
	d := awkwardDesign(t, 1)
	run := writeRun(t, d, tasksOf(randomRecords(t, d)))
	for name, want := range map[string]string{
		"results.csv": "family,n,instance,beta,algorithm,makespan,optimum_lower,optimum_upper," +
			"ratio_lower,ratio_upper,status,period,total_work,beta_float,makespan_float," +
			"optimum_lower_float,optimum_upper_float,period_float,total_work_float," +
			"value,value_float,model,calendar,epsilon,period_factor",
		"timings.csv": "family,n,instance,solver_seconds",
		"seconds.csv": `family,n,instance,beta,exact,h@0.05,lpt,"'-my ""β"", 2"`,
	} {
		header, _, _ := strings.Cut(readFile(t, run.Dir, name), "\n")
		if header != want {
			t.Errorf("%s starts with %s", name, header)
		}
	}
}

// linesByName reads results.csv as a user's script would: with encoding/csv, by the names of its columns.
func linesByName(t *testing.T, dir string) []map[string]string {
	table, err := csv.NewReader(strings.NewReader(readFile(t, dir, "results.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var lines []map[string]string
	for _, cells := range table[1:] {
		line := map[string]string{}
		for i, name := range table[0] {
			line[name] = cells[i]
		}
		lines = append(lines, line)
	}
	return lines
}

// wantedNumbers returns what the numeric columns should say. Nil stands for an empty cell.
func wantedNumbers(d results.Design, in problem.Instance, row results.Row) map[string]*big.Rat {
	scale := max(in.Scale, 1)
	want := map[string]*big.Rat{
		"beta":          d.Betas[row.Beta].Rat(),
		"optimum_lower": row.Lower.Rat(),
		"optimum_upper": row.Upper.Rat(),
		"period":        big.NewRat(in.Period, scale),
		"total_work":    big.NewRat(in.TotalWork(), scale),
		"makespan":      nil,
		"value":         nil,
	}
	if row.Makespan.Sign() > 0 {
		want["makespan"] = row.Makespan.Rat()
		want["value"] = row.Makespan.Rat()
	}
	if row.Value.Sign() > 0 {
		want["value"] = row.Value.Rat()
	}
	return want
}

func isExactly(cell string, want *big.Rat) bool {
	if want == nil {
		return cell == ""
	}
	got, valid := new(big.Rat).SetString(cell)
	return valid && got.Cmp(want) == 0
}

func isFloatNear(cell string, want *big.Rat) bool {
	if want == nil {
		return cell == ""
	}
	got, err := strconv.ParseFloat(cell, 64)
	near, _ := want.Float64()
	return err == nil && math.Abs(got-near) <= 1e-15*near
}

func checkNumbers(t *testing.T, line map[string]string, want map[string]*big.Rat) {
	t.Helper()
	for name, number := range want {
		if !isExactly(line[name], number) || !isFloatNear(line[name+"_float"], number) {
			t.Fatalf("%s should be %v in %q", name, number, line)
		}
	}

	var ratioLower, ratioUpper *big.Rat
	status := "failed"
	if want["value"] != nil {
		ratioLower = new(big.Rat).Quo(want["value"], want["optimum_upper"])
		ratioUpper = new(big.Rat).Quo(want["value"], want["optimum_lower"])
		status = "unproved"
		if ratioLower.Cmp(ratioUpper) == 0 {
			status = "proved"
		}
	}
	ratiosFit := isFloatNear(line["ratio_lower"], ratioLower) && isFloatNear(line["ratio_upper"], ratioUpper)
	if !ratiosFit || line["status"] != status {
		t.Fatalf("the ratio should be from %v to %v and %s in %q", ratioLower, ratioUpper, status, line)
	}
}

func TestEveryCellStandsUnderItsName(t *testing.T) {
	d := awkwardDesign(t, 20)
	records := randomRecords(t, d)
	lines := linesByName(t, writeRun(t, d, tasksOf(records)).Dir)
	if len(lines) != d.Rows() {
		t.Fatalf("%d lines for %d rows", len(lines), d.Rows())
	}

	byFamily := []map[string]string{
		{"family": "'=SUM(A1), 'files'", "model": "", "calendar": "flexible", "period_factor": "33.333333333333336"},
		{"family": "sums", "model": "machines=3 calendar=fixed objective=total-completion", "calendar": "fixed"},
		{"family": "closed", "model": "objective=last-maintenance", "period_factor": ""},
	}
	byAlgorithm := []map[string]string{
		{"algorithm": "h@0.05", "epsilon": "0.05"},
		{"algorithm": "lpt", "epsilon": ""},
		{"algorithm": `'-my "β", 2`},
	}
	for _, record := range records {
		for _, row := range record.Rows {
			line := lines[0]
			lines = lines[1:]
			checkNumbers(t, line, wantedNumbers(d, record.Instance, row))

			want := map[string]string{
				"n":        strconv.Itoa(len(record.Instance.Jobs)),
				"instance": strconv.Itoa(record.Index),
			}
			maps.Copy(want, byFamily[record.Family])
			maps.Copy(want, byAlgorithm[row.Algorithm])
			for name, text := range want {
				if line[name] != text {
					t.Fatalf("%s should be %q in %q", name, text, line)
				}
			}
		}
	}
}

func TestSizeCountsAllButTheHeaders(t *testing.T) {
	d := awkwardDesign(t, 5)
	records := randomRecords(t, d)
	run := writeRun(t, d, tasksOf(records))

	want := len(readFile(t, run.Dir, "instances.jsonl")) + len(readFile(t, run.Dir, "failures.jsonl"))
	for _, name := range []string{"results.csv", "timings.csv", "seconds.csv", "cpu-seconds.csv"} {
		_, body, _ := strings.Cut(readFile(t, run.Dir, name), "\n")
		want += len(body)
	}
	if got := results.Size(d, records); got != want {
		t.Errorf("Size is %d, but the files have %d bytes", got, want)
	}
}

func TestAFailedWriteReplacesNothing(t *testing.T) {
	d := plainDesign()
	tasks := tasksOf(randomRecords(t, d))
	run := writeRun(t, d, tasks)
	before := readFile(t, run.Dir, "results.csv")

	fault := errors.New("a fault")
	failing := func() (results.Batch, error) { return results.Batch{}, fault }
	err := results.Write(t.Context(), run.Dir, d, 2, slices.Values([]task{tasks[0], failing}), proceed)
	if !errors.Is(err, fault) {
		t.Errorf("a task failed, and the error is %v", err)
	}
	err = results.Write(t.Context(), run.Dir, d, 2, slices.Values(tasks[:1]), func() error { return fault })
	if !errors.Is(err, fault) {
		t.Errorf("proceed refused, and the error is %v", err)
	}

	if readFile(t, run.Dir, "results.csv") != before {
		t.Error("results.csv has changed")
	}
}

func TestAnEditedFileIsInTheWay(t *testing.T) {
	d := plainDesign()
	run := writeRun(t, d, tasksOf(randomRecords(t, d)))
	if err := results.CheckFolder(run.Dir); err != nil {
		t.Fatal(err)
	}

	names := []string{"results.csv", "instances.jsonl", "timings.csv", "failures.jsonl", "seconds.csv", "worst.jsonl"}
	for _, name := range names {
		writeFile(t, run.Dir, name, "my notes")
		if err := results.CheckFolder(run.Dir); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s was edited, and the error is %v", name, err)
		}
	}
}

func TestTheWorstExhibitOfEachAlgorithmIsKeptAndVerified(t *testing.T) {
	exhibit := func(algorithm string, instance int, ratio float64) results.Exhibit {
		return results.Exhibit{
			Label:     results.Label{Family: "uniform", N: 2, Instance: instance},
			Algorithm: algorithm,
			Ratio:     ratio,
			Problem:   problem.Instance{Name: "two", Period: 10, Jobs: []int64{6, 4}},
			Schedule:  problem.Schedule{{{1}}, {{0}}},
			Optimal:   problem.Schedule{{{0}}, {{1}}},
		}
	}
	candidates := []results.Exhibit{
		exhibit("h", 1, 1.1),
		exhibit("lpt", 1, 1.2),
		exhibit("h", 2, 1.5),
		exhibit("h", 3, 1.5),
		exhibit("lpt", 3, 1),
	}
	only := func() (results.Batch, error) { return results.Batch{Exhibits: candidates}, nil }
	run := writeRun(t, plainDesign(), []task{only})

	got, err := run.Exhibits()
	want := []results.Exhibit{exhibit("h", 2, 1.5), exhibit("lpt", 1, 1.2)}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, error %v", got, err)
	}

	first, second, _ := strings.Cut(readFile(t, run.Dir, "worst.jsonl"), "\n")
	writeFile(t, run.Dir, "worst.jsonl", first+"\n"+strings.Replace(second, `"optimal":[[[0]]`, `"optimal":[[[1]]`, 1))
	if _, err := run.Exhibits(); err == nil || !strings.Contains(err.Error(), "worst.jsonl: line 2: ") {
		t.Errorf("a job is scheduled twice, and the error is %v", err)
	}
}
