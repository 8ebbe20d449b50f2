package results_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results"
)

// plainDesign is of format 1. It has 4 samples of 4 rows each.
func plainDesign() results.Design {
	return results.Design{
		Seed:       7,
		Algorithms: []results.Algorithm{{Name: "h"}, {Name: "lpt"}},
		Betas:      []problem.Fraction{problem.Whole(0), problem.NewFraction(1, 2)},
		Epsilon:    problem.NewFraction(1, 100),
		Families: []results.Family{{
			Name:   "uniform",
			Recipe: "uniform period=100",
			Groups: []results.Group{{N: 3, Instances: 2}, {N: 5, Instances: 2}},
		}},
	}
}

// awkwardDesign has all that format 2 adds, and names that need quotes or a guard.
func awkwardDesign(t *testing.T, instances int) results.Design {
	return results.Design{
		Seed: 7,
		Algorithms: []results.Algorithm{
			{Name: "h@0.05", VariantOf: "h", Epsilon: new(problem.NewFraction(1, 20))},
			{Name: "lpt"},
			{Name: `-my "β", 2`, Command: []string{"python3", "mine.py"}, Bound: "2"},
		},
		Betas:   []problem.Fraction{problem.Whole(0), problem.NewFraction(1, 3), problem.NewFraction(5, 2)},
		Epsilon: problem.NewFraction(1, 100),
		Families: []results.Family{
			{
				Name:     "=SUM(A1), 'files'",
				Groups:   []results.Group{{N: 0, Instances: instances}},
				Settings: []results.Setting{{Name: "period", Value: problem.NewFraction(100, 3)}},
			},
			{
				Name:       "sums",
				Groups:     []results.Group{{N: 2, Instances: instances}, {N: 4, Instances: 1}},
				Model:      problemtest.Model(t, "machines=3 calendar=fixed objective=total-completion"),
				Algorithms: []string{"lpt", `-my "β", 2`},
			},
			{
				Name:   "closed",
				Groups: []results.Group{{N: 3, Instances: 2}},
				Model:  problemtest.Model(t, "objective=last-maintenance"),
			},
		},
		Factors: []string{"calendar", "epsilon", "period"},
	}
}

// studyDesign has all that format 3 adds: runs, parameters, and families with their own β or t.
func studyDesign(t *testing.T, instances int) results.Design {
	d := awkwardDesign(t, instances)
	d.Algorithms[2].Runs = 3
	d.Algorithms[2].Parameters = []external.Parameter{{Name: "rule", Value: []byte(`"=best\nfit"`), Varied: true}}
	d.Factors = append(d.Factors, "rule")
	d.Families[0].KeepsMaintenance = true
	d.Families[1].Betas = d.Betas[1:]
	d.Families[2].Betas = d.Betas[:2]
	d.Families[2].Maintenance = []problem.Fraction{problem.Whole(0), problem.NewFraction(100, 9)}
	return d
}

// randomRecords returns all records of a design. Their numbers keep the invariants of a Row,
// but come from no schedule. Some rows have failed, and some optima are unproved.
func randomRecords(t *testing.T, d results.Design) []results.Record {
	random := rand.New(rand.NewPCG(1, 2))
	var records []results.Record
	for f, family := range d.Families {
		for _, group := range family.Groups {
			for index := 1; index <= group.Instances; index++ {
				record := results.Record{SolverSeconds: float64(random.IntN(100)) / 10}
				record.Family = f
				record.Index = index
				record.Instance = randomJobSet(t, random, family.Model, group.N)
				if family.KeepsMaintenance {
					record.Instance, _ = record.Instance.WithBeta(d.Betas[random.IntN(len(d.Betas))])
				}
				betas, err := d.BetasOf(f, record.Instance)
				if err != nil {
					t.Fatal(err)
				}
				for _, beta := range betas {
					addRandomRows(random, d, &record, d.BetaIndex(beta))
				}
				records = append(records, record)
			}
		}
	}
	return records
}

// randomTime is from 1 to 30. It is whole, a decimal, or a fraction without a decimal form.
func randomTime(random *rand.Rand) problem.Fraction {
	denominator := 1 + random.Int64N(4)
	return problem.NewFraction(denominator+random.Int64N(29*denominator), denominator)
}

func randomJobSet(t *testing.T, random *rand.Rand, model *problem.Model, n int) problem.Instance {
	if n == 0 {
		n = 1 + random.IntN(6)
	}
	jobs := make([]problem.Fraction, n)
	for j := range jobs {
		jobs[j] = randomTime(random)
	}
	in, err := model.NewInstance("a name", problem.NewFraction(100, 3), problem.Fraction{}, jobs)
	if err != nil {
		t.Fatal(err)
	}
	if random.IntN(3) == 0 {
		in.JobNames = slices.Repeat([]string{"two\nlines"}, n)
	}
	return in
}

func addRandomRows(random *rand.Rand, d results.Design, record *results.Record, beta int) {
	above := func(f problem.Fraction) problem.Fraction {
		return problem.NewFraction(f.Num()+random.Int64N(3), f.Den())
	}
	lower := randomTime(random)
	upper := above(lower)
	record.SolverTimes = append(record.SolverTimes, time.Duration(random.Int64N(1e12)))

	for _, trial := range d.Trials() {
		a := trial.Algorithm
		if !d.Families[record.Family].Runs(d.Algorithms[a].Name) {
			continue
		}
		row := results.Row{Beta: beta, Algorithm: a, Run: trial.Run, Lower: lower, Upper: upper}
		switch {
		case random.IntN(8) == 0:
			failure := results.Failure{Beta: d.Betas[beta], Algorithm: d.Algorithms[a].Name, Reason: "it crashed"}
			record.Failures = append(record.Failures, failure)
		case record.Instance.Model.ValueIsMakespan():
			row.Makespan = above(upper)
		default:
			row.Makespan = randomTime(random)
			row.Value = above(upper)
		}
		record.Rows = append(record.Rows, row)
		record.Times = append(record.Times, time.Duration(random.Int64N(3)*random.Int64N(1e6)))

		cpuTime := record.Times[len(record.Times)-1] // as it is read where a run records none
		if d.HasPrograms() {
			cpuTime = time.Duration(1 + random.Int64N(1e6))
		}
		record.CPUTimes = append(record.CPUTimes, cpuTime)
	}
}

type task = func() (results.Batch, error)

// tasksOf makes a task of every few records.
func tasksOf(records []results.Record) []task {
	var tasks []task
	for some := range slices.Chunk(records, 3) {
		tasks = append(tasks, func() (results.Batch, error) { return results.Batch{Records: some}, nil })
	}
	return tasks
}

func proceed() error { return nil }

// writeRun writes a finished run into a new folder, and opens it.
func writeRun(t *testing.T, d results.Design, tasks []task) *results.Run {
	t.Helper()
	dir := t.TempDir()
	if err := results.Write(t.Context(), dir, d, 2, slices.Values(tasks), proceed); err != nil {
		t.Fatal(err)
	}
	manifest := results.Manifest{Format: d.Format(), Finished: true, Experiment: d}
	if err := results.WriteManifest(dir, manifest); err != nil {
		t.Fatal(err)
	}
	run, err := results.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// readSamples returns the samples with their times, as far as they come before an error.
func readSamples(t *testing.T, run *results.Run) ([]results.Sample, error) {
	var samples []results.Sample
	for sample, err := range run.TimedSamples(t.Context(), 2) {
		if err != nil {
			return samples, err
		}
		samples = append(samples, *sample)
	}
	return samples, nil
}

func readFile(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func writeFile(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
