package experiments_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// Here the solver stops so early that Multifit, which the spy is, often beats it.
const cutShort = `algorithms = ["lpt", "ls", "spy"]
beta = [0.5, 1]
work_limit = 1e5
model = {machines = 3, calendar = "fixed"}
family = [{generator = "uniform", n = [9, 60], instances = 40}]`

// wantBestCounted holds the stored text to the rows, since reading a run would mend it.
func wantBestCounted(t *testing.T, dir string) (beaten int) {
	t.Helper()
	text, _ := os.ReadFile(filepath.Join(dir, "results.csv"))
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")[1:]
	unproved := 0
	for rivals := range slices.Chunk(lines, 3) {
		for _, line := range rivals {
			cells := strings.Split(line, ",")
			makespan, _ := problem.ParseFraction(cells[5])
			upper, _ := problem.ParseFraction(cells[7])
			if makespan.Cmp(upper) < 0 || (cells[6] == cells[7]) != (cells[10] == "proved") {
				t.Fatalf("the optimum is wrong in %s", line)
			}
			if cells[10] == "unproved" {
				unproved++
				if cells[4] == "spy" && makespan == upper {
					beaten++
				}
			}
		}
	}
	if status, _ := experiments.ReadStatus(t.Context(), dir); status.Total.Unproved != unproved {
		t.Errorf("status counts %d unproved rows, not %d", status.Total.Unproved, unproved)
	}
	return beaten
}

// wantExhibitsOfTheRows holds each exhibit to its algorithm's worst row.
func wantExhibitsOfTheRows(t *testing.T, dir string) {
	t.Helper()
	run, _ := results.Open(dir)
	exhibits, err := run.Exhibits()
	if err != nil || len(exhibits) != 3 {
		t.Fatalf("%d exhibits, error %v", len(exhibits), err)
	}
	highest := map[string]float64{}
	for sample := range run.Samples(t.Context(), 1) {
		for _, row := range sample.Rows {
			name := run.Experiment.Algorithms[row.Algorithm].Name
			ratio, _ := row.Ratios()
			highest[name] = max(highest[name], ratio)
		}
	}
	for _, e := range exhibits {
		own, _ := problem.Verify(e.Problem, e.Schedule)
		best, _ := problem.Verify(e.Problem, e.Optimal)
		if drawn := own.Float() / best.Float(); e.Ratio != highest[e.Algorithm] || drawn != e.Ratio {
			t.Errorf("%s: the exhibit says %v and shows %v, but the worst row has %v", e.Algorithm, e.Ratio, drawn, highest[e.Algorithm])
		}
	}
}

func TestEveryScheduleCountsInAnyOrderOfWork(t *testing.T) {
	for name, text := range map[string]string{
		"with proved rows": cutShort,
		"all unproved":     strings.Replace(cutShort, "[9, 60]", "60", 1),
	} {
		t.Run(name, func(t *testing.T) { testOrdersOfWork(t, text) })
	}
}

func testOrdersOfWork(t *testing.T, text string) {
	var none experiments.SweepOptions
	good := load(t, text, &spy{Algorithm: heuristics.Multifit()})
	poor := load(t, text, &spy{Algorithm: heuristics.LSAppend(), version: "edited"})
	without := load(t, strings.Replace(text, `, "spy"`, "", 1))

	fresh := t.TempDir()
	want := sweep(t, good, fresh, none, "results.csv")
	if wantBestCounted(t, fresh) == 0 {
		t.Fatal("the solver is never beaten")
	}
	wantExhibitsOfTheRows(t, fresh)

	extended := t.TempDir()
	sweep(t, without, extended, none, "")
	if !bytes.Equal(sweep(t, good, extended, none, "results.csv"), want) {
		t.Error("adding the algorithm later gives other rows")
	}
	wantExhibitsOfTheRows(t, extended)

	if !bytes.Equal(sweep(t, poor, extended, none, "results.csv"), sweep(t, poor, t.TempDir(), none, "results.csv")) {
		t.Error("the schedules of an algorithm's old build still count")
	}
	wantExhibitsOfTheRows(t, extended)

	shards, merged := []string{t.TempDir(), t.TempDir()}, t.TempDir()
	for i, shard := range shards {
		sweep(t, good, shard, experiments.SweepOptions{Shard: i + 1, Shards: 2}, "")
	}
	if _, err := experiments.Merge(t.Context(), shards, merged, 0); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(filepath.Join(merged, "results.csv")); !bytes.Equal(got, want) {
		t.Error("merging gives other rows")
	}
	wantExhibitsOfTheRows(t, merged)
}

func TestAnAlgorithmsScheduleCanProveTheOptimum(t *testing.T) {
	dir := t.TempDir()
	e := load(t, `algorithms = ["h-plus", "lpt", "spy"]
beta = 1
work_limit = 1
family = [{generator = "small", n = 12, instances = 40}]`, &spy{Algorithm: heuristics.LS()})
	rows := sweep(t, e, dir, experiments.SweepOptions{}, "results.csv")
	wantBestCounted(t, dir)

	alone := load(t, `algorithms = ["spy"]
beta = 1
work_limit = 1
family = [{generator = "small", n = 12, instances = 40}]`, &spy{Algorithm: heuristics.LS()})
	bySolver := bytes.Count(sweep(t, alone, t.TempDir(), experiments.SweepOptions{}, "results.csv"), []byte(",proved,"))
	if byAll := bytes.Count(rows, []byte(",proved,")) / 3; byAll <= bySolver {
		t.Errorf("%d optima are proved, and %d without h-plus", byAll, bySolver)
	}
}
