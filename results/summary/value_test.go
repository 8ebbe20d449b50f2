package summary_test

import (
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/runtest"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A timedRow is a row with its times, and the index of its sample.
type timedRow struct {
	results.Row
	jobSet                             int
	seconds, cpuSeconds, solverSeconds float64
}

// An end is the lower or the upper end of a range.
type end int

const (
	lower end = iota
	upper
)

func (r timedRow) ratio(at end) float64 {
	if at == lower {
		return r.Makespan.Float() / r.Upper.Float()
	}
	return r.Makespan.Float() / r.Lower.Float()
}

// definitions compute one end of each value straight from a group's rows, as docs/questions.md defines it.
var definitions = map[string]func(rows []timedRow, at end) float64{
	"count":    func(rows []timedRow, _ end) float64 { return float64(len(rows)) },
	"job-sets": func(rows []timedRow, at end) float64 { return float64(len(jobSetMeans(rows, at))) },
	"proved": func(rows []timedRow, _ end) float64 {
		return countOf(rows, func(r timedRow) bool { return !r.Failed() && r.Lower == r.Upper })
	},
	"failed":          func(rows []timedRow, _ end) float64 { return countOf(rows, timedRow.Failed) },
	"mean":            meanOf,
	"margin":          func(rows []timedRow, _ end) float64 { return marginOf(rows, upper) },
	"max":             func(rows []timedRow, at end) float64 { return quantileOf(1, rows, at) },
	"p95":             func(rows []timedRow, at end) float64 { return quantileOf(0.95, rows, at) },
	"mean-error":      func(rows []timedRow, at end) float64 { return 100*meanOf(rows, at) - 100 },
	"error-margin":    func(rows []timedRow, _ end) float64 { return 100 * marginOf(rows, upper) },
	"max-error":       func(rows []timedRow, at end) float64 { return 100*quantileOf(1, rows, at) - 100 },
	"min":             func(rows []timedRow, at end) float64 { return quantileOf(0, rows, at) },
	"deviation":       func(rows []timedRow, _ end) float64 { return deviationOf(rows, upper) },
	"error-deviation": func(rows []timedRow, _ end) float64 { return 100 * deviationOf(rows, upper) },
	"gap-deviation":   func(rows []timedRow, _ end) float64 { return 100 * deviationOf(rows, lower) },
	"mean-gap":        func(rows []timedRow, _ end) float64 { return 100*meanOf(rows, lower) - 100 },
	"gap-margin":      func(rows []timedRow, _ end) float64 { return 100 * marginOf(rows, lower) },
	"max-gap":         func(rows []timedRow, _ end) float64 { return 100*quantileOf(1, rows, lower) - 100 },
	"best-error": func(rows []timedRow, at end) float64 {
		return 100*stat.Mean(perJobSet(rows, at, slices.Min), nil) - 100
	},
	"optima": func(rows []timedRow, at end) float64 {
		count := 0.0
		for _, runs := range byInstance(rows) {
			count += countOf(runs, func(r timedRow) bool { return r.ratio(upper-at) == 1 }) / float64(len(runs))
		}
		return count
	},
	"cpu-seconds": func(rows []timedRow, _ end) float64 {
		return averageOf(rows, func(r timedRow) float64 { return r.cpuSeconds })
	},
	"optimal": func(rows []timedRow, at end) float64 {
		// The share is lowest if the ratios are highest.
		ratioAt := upper
		if at == upper {
			ratioAt = lower
		}
		return 100 * countOf(rows, func(r timedRow) bool { return r.ratio(ratioAt) == 1 }) / float64(len(rows))
	},
	"seconds": func(rows []timedRow, _ end) float64 {
		return averageOf(rows, func(r timedRow) float64 { return r.seconds })
	},
	"solver-seconds": func(rows []timedRow, _ end) float64 {
		return averageOf(rows, func(r timedRow) float64 { return r.solverSeconds })
	},
}

func countOf(rows []timedRow, holds func(timedRow) bool) float64 {
	count := 0.0
	for _, r := range rows {
		if holds(r) {
			count++
		}
	}
	return count
}

func averageOf(rows []timedRow, number func(timedRow) float64) float64 {
	sum := 0.0
	for _, r := range rows {
		sum += number(r)
	}
	return sum / float64(len(rows))
}

type instanceKey struct{ jobSet, beta int }

// byInstance returns the runs on each job set and β.
func byInstance(rows []timedRow) map[instanceKey][]timedRow {
	runs := map[instanceKey][]timedRow{}
	for _, r := range rows {
		key := instanceKey{r.jobSet, r.Beta}
		runs[key] = append(runs[key], r)
	}
	return runs
}

// perJobSet sums up the ratios of each instance's runs, and returns the mean of that for each job set.
func perJobSet(rows []timedRow, at end, ofRuns func([]float64) float64) []float64 {
	byJobSet := map[int][]float64{}
	for key, runs := range byInstance(slices.DeleteFunc(slices.Clone(rows), timedRow.Failed)) {
		var ratios []float64
		for _, r := range runs {
			ratios = append(ratios, r.ratio(at))
		}
		byJobSet[key.jobSet] = append(byJobSet[key.jobSet], ofRuns(ratios))
	}

	var means []float64
	for _, ofJobSet := range byJobSet {
		means = append(means, stat.Mean(ofJobSet, nil))
	}
	return means
}

func jobSetMeans(rows []timedRow, at end) []float64 {
	return perJobSet(rows, at, func(ratios []float64) float64 { return stat.Mean(ratios, nil) })
}

func deviationOf(rows []timedRow, at end) float64 {
	means := jobSetMeans(rows, at)
	if len(means) < 2 {
		return math.NaN()
	}
	return stat.StdDev(means, nil)
}

func meanOf(rows []timedRow, at end) float64 { return stat.Mean(jobSetMeans(rows, at), nil) }

func marginOf(rows []timedRow, at end) float64 {
	means := jobSetMeans(rows, at)
	n := float64(len(means))
	if n < 2 {
		return math.NaN()
	}
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * stat.StdDev(means, nil) / math.Sqrt(n)
}

func quantileOf(share float64, rows []timedRow, at end) float64 {
	var ratios []float64
	for _, r := range rows {
		if !r.Failed() {
			ratios = append(ratios, r.ratio(at))
		}
	}
	if len(ratios) == 0 {
		return math.NaN()
	}
	slices.Sort(ratios)
	return stat.Quantile(share, stat.Empirical, ratios, nil)
}

// rowsByGroup sorts a run's rows under the names that namesOf gives their groups.
func rowsByGroup(run runtest.Run, by []string) map[string][]timedRow {
	groups := map[string][]timedRow{}
	for jobSet, sample := range run.Samples {
		family := run.Design.Families[sample.Family]
		betas, _ := run.Design.BetasOf(sample.Family, sample.Instance)
		for i, row := range sample.Rows {
			beta := run.Design.Betas[row.Beta]
			maintenance, _ := beta.Mul(problem.Whole(sample.Instance.Period))
			levels := map[string]any{
				"family":      family.Name,
				"machines":    family.Model.Machines(),
				"n":           len(sample.Instance.Jobs),
				"period":      sample.Instance.Period,
				"beta":        beta,
				"maintenance": maintenance,
			}
			name := ""
			for _, factor := range by {
				name += fmt.Sprint(levels[factor], " ")
			}
			name += run.Design.Algorithms[row.Algorithm].Name

			solverTime := sample.SolverTimes[slices.Index(betas, beta)]
			timed := timedRow{row, jobSet, sample.Times[i].Seconds(), sample.CPUTimes[i].Seconds(), solverTime.Seconds()}
			groups[name] = append(groups[name], timed)
		}
	}
	return groups
}

func TestEveryValueFollowsFromTheRows(t *testing.T) {
	checkEveryValue(t, runtest.Varied(t, 12))
	checkEveryValue(t, runtest.Study(t, 12))
}

func checkEveryValue(t *testing.T, run runtest.Run) {
	names := slices.Sorted(maps.Keys(definitions))
	values, err := summary.FindValues(names...)
	if err != nil {
		t.Fatal(err)
	}

	for _, by := range [][]string{
		nil,
		{"family"},
		{"beta", "machines"},
		{"n", "period", "family", "beta"},
		{"maintenance", "n"},
		{"beta", "maintenance"},
	} {
		s := run.SummaryFor(t, summary.Question{By: by, Values: names})
		groups := ask(t, s, by...)
		rowsOf := rowsByGroup(run, by)
		if len(groups) != len(rowsOf) {
			t.Errorf("by %v there are %d groups, want %d", by, len(groups), len(rowsOf))
		}

		for i, g := range groups {
			name := namesOf(s, groups[i:i+1])
			for _, value := range values {
				define := definitions[value.Name]
				want := summary.Range{Low: define(rowsOf[name], lower), High: define(rowsOf[name], upper)}
				got := value.Of(g)
				if !isNear(got.Low, want.Low, 1e-6) || !isNear(got.High, want.High, 1e-6) {
					t.Errorf("%s of %s is %v, want %v", value.Name, name, got, want)
				}
				if got.Low < got.High && !value.Ranged {
					t.Errorf("%s of %s is a range, whose upper end CSV would lose", value.Name, name)
				}
			}
		}
	}
}

func TestAnIntervalReachesOneMarginBeyondEachEnd(t *testing.T) {
	run := runtest.Study(t, 12)
	s := run.Summary(t)
	values, _ := summary.FindValues("mean", "mean-gap")
	for _, g := range ask(t, s) {
		rows := rowsByGroup(run, nil)[s.Design.Algorithms[g.Algorithm].Name]
		least := meanOf(rows, lower) - marginOf(rows, lower)
		wants := []summary.Range{
			{Low: least, High: meanOf(rows, upper) + marginOf(rows, upper)},
			{Low: 100*least - 100, High: 100*(meanOf(rows, lower)+marginOf(rows, lower)) - 100},
		}
		for i, want := range wants {
			if got := values[i].Interval(g); !isNear(got.Low, want.Low, 1e-6) || !isNear(got.High, want.High, 1e-6) {
				t.Errorf("%s: %v, want %v", values[i].Name, got, want)
			}
		}
	}
}

func TestEveryValueIsDefinedHereAndInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/questions.md")
	if err != nil {
		t.Fatal(err)
	}
	help, err := os.ReadFile("../../cmd/ratiolab/table.go")
	if err != nil {
		t.Fatal(err)
	}
	_, listed, _ := strings.Cut(string(help), "Values: ")
	listed, _, _ = strings.Cut(listed, ".")
	namesInHelp := strings.Fields(strings.ReplaceAll(listed, ",", " "))

	for _, name := range summary.ValueNames() {
		if !slices.Contains(namesInHelp, name) {
			t.Errorf("the help of table and plot does not list %s", name)
		}
		if definitions[name] == nil {
			t.Errorf("%s has no definition to be tested against", name)
		}
		if !strings.Contains(string(manual), "`"+name+"`") {
			t.Errorf("docs/questions.md does not define %s", name)
		}
	}
}

func TestAPercentileOfManyRowsIsWithinItsAccuracy(t *testing.T) {
	run := runtest.Varied(t, 200)
	s := run.Summary(t)
	rowsOf := rowsByGroup(run, nil)

	for _, g := range ask(t, s) {
		rows := rowsOf[s.Design.Algorithms[g.Algorithm].Name]
		ratios := g.Distribution()
		if ratios.Count() != g.Rows-g.Failed || ratios.Count() <= 2000 {
			t.Fatalf("there are %d ratios of %d rows", ratios.Count(), g.Rows)
		}
		for _, share := range []float64{0, 0.5, 0.95, 1} {
			got := ratios.Quantile(share)
			for at, estimate := range map[end]float64{lower: got.Low, upper: got.High} {
				want := quantileOf(share, rows, at)
				if !isNear(estimate, want, 0.00201*(want-1)) || estimate > quantileOf(1, rows, at) {
					t.Errorf("the quantile %v is %v, want %v", share, estimate, want)
				}
			}
		}
	}
}
