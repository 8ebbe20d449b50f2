package check_test

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/experiments/check"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A mutant is H with the faults that are set. With none it is H.
type mutant struct{ nextFit, unsorted, noShortCase, laterMachine bool }

func (mutant) Name() string { return "h" }

func (m mutant) Schedule(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
	if in.TotalWork() <= 2*in.Period && !m.noShortCase {
		return heuristics.H(heuristics.DefaultEpsilon()).Schedule(ctx, in)
	}
	type batch struct {
		jobs problem.Interval
		load int64
	}
	var batches []batch
	order := make([]int, len(in.Jobs))
	for job := range order {
		order[job] = job
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(in.Jobs[b], in.Jobs[a]) })
	for _, job := range order {
		at := 0
		for at < len(batches) && (batches[at].load+in.Jobs[job] > in.Period || m.nextFit && at < len(batches)-1) {
			at++
		}
		if at == len(batches) {
			batches = append(batches, batch{})
		}
		batches[at] = batch{append(batches[at].jobs, job), batches[at].load + in.Jobs[job]}
	}
	if !m.unsorted {
		slices.SortStableFunc(batches, func(a, b batch) int { return cmp.Compare(b.load, a.load) })
	}
	schedule, work := make(problem.Schedule, 2), [2]int64{}
	for _, b := range batches {
		machine := max(in.Finish(work[0], len(schedule[0])+1).Cmp(in.Finish(work[1], len(schedule[1])+1)), 0)
		if m.laterMachine {
			machine = 1 - machine
		}
		schedule[machine], work[machine] = append(schedule[machine], b.jobs), work[machine]+b.load
	}
	return schedule, nil
}

func sweep(t *testing.T, h heuristics.Algorithm) *results.Run {
	t.Helper()
	path := filepath.Join(t.TempDir(), "e.toml")
	os.WriteFile(path, []byte(`algorithms = ["h"]
beta = [0, 0.3, 2]
family = [
  {generator = "uniform", n = [4, 7, 12], instances = 150},
  {generator = "planted", n = [12, 18], instances = 100},
  {generator = "partition-odd", n = 6, instances = 10},
  {generator = "witnesses"},
]`), 0o666)
	e, err := experiments.Load(path, experiments.LoadOptions{Algorithms: []heuristics.Algorithm{h}})
	if err != nil {
		t.Fatal(err)
	}
	run, err := e.Sweep(t.Context(), t.TempDir(), experiments.SweepOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func checked(t *testing.T, run *results.Run, options check.Options) *check.Report {
	t.Helper()
	report, err := check.Run(t.Context(), run, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestEachFaultInHIsCaught(t *testing.T) {
	baseline := sweep(t, heuristics.H(heuristics.DefaultEpsilon()))
	for m, catchers := range map[mutant][]string{
		{}:                   nil,
		{nextFit: true}:      {"Greedy: ", "no ratio is worse"},
		{unsorted: true}:     {"Greedy: ", "no ratio is worse"},
		{noShortCase: true}:  {"h ≤ f", "case P ≤ 2T", "no ratio is worse"},
		{laterMachine: true}: {"h ≤ f", "Greedy: ", "case b = 3", "no ratio is worse"},
	} {
		report := checked(t, sweep(t, m), check.Options{Baseline: baseline, Lemmas: true})
		if (report.Outcome == check.Pass) != (catchers == nil) {
			t.Errorf("%+v: %q", m, report.Sentences())
		}
		for _, catcher := range catchers {
			if !slices.ContainsFunc(report.Results, func(r check.Result) bool {
				return strings.HasPrefix(r.Name, catcher) && r.Outcome == check.Violated && r.Findings[0].Command != ""
			}) {
				t.Errorf("%+v got past %q", m, catcher)
			}
		}
	}
}

func TestTheAuditReachesEveryFactAndCase(t *testing.T) {
	for _, result := range checked(t, sweep(t, mutant{}), check.Options{Lemmas: true}).Results {
		if result.Outcome != check.Pass || result.Instances == 0 {
			t.Errorf("%+v", result)
		}
	}
}

func TestToleranceAndImprovement(t *testing.T) {
	good, bad := sweep(t, mutant{}), sweep(t, mutant{laterMachine: true})
	report := checked(t, good, check.Options{Baseline: bad, List: 3})
	if ratios := report.Results[1]; report.Outcome != check.Pass || ratios.Improved == 0 || len(ratios.Findings) != 3 {
		t.Errorf("%+v", report)
	}
	for tolerance, want := range map[int64]check.Outcome{1: check.Violated, 9: check.Pass} {
		if got := checked(t, bad, check.Options{Baseline: good, Tolerance: problem.Whole(tolerance)}).Results[1].Outcome; got != want {
			t.Errorf("tolerance %d: %s", tolerance, got)
		}
	}
}

func rewrite(t *testing.T, run *results.Run, pattern, replacement string) {
	path := filepath.Join(run.Dir, "results.csv")
	text, _ := os.ReadFile(path)
	if !regexp.MustCompile(pattern).Match(text) {
		t.Fatalf("no row matches %s", pattern)
	}
	os.WriteFile(path, regexp.MustCompile(pattern).ReplaceAll(text, []byte(replacement)), 0o666)
}

func TestAChangedOptimumFailsWhateverTheTolerance(t *testing.T) {
	run := sweep(t, mutant{})
	rewrite(t, run, `(witnesses,5,1,0,h,840000),630000,630000`, "$1,630001,630001")
	for _, options := range []check.Options{{Baseline: sweep(t, mutant{}), Tolerance: problem.Whole(9)}, {Lemmas: true}} {
		if report := checked(t, run, options); report.Outcome != check.Violated {
			t.Errorf("%q", report.Sentences())
		}
	}
}

// At β = 0 a witness has the ratio 4/3, which floats cannot tell from this bound.
func TestBoundsAreComparedExactly(t *testing.T) {
	run := sweep(t, mutant{})
	for formula, want := range map[string]check.Outcome{"f": check.Pass, "f - 10^-40": check.Violated} {
		if got := checked(t, run, check.Options{Bounds: []check.Bound{{Algorithm: "h", Formula: formula}}}).Outcome; got != want {
			t.Errorf("%s: %s", formula, got)
		}
	}
}

func TestDamagedResultsNeverPass(t *testing.T) {
	for pattern, replacement := range map[string]string{
		`(?s)\n.*`: "\n", `witnesses,12,6,2,h.*\n`: "", `uniform,4,7,0,h.*\n`: "", `(witnesses,12,6,2,h.*\n)`: "$1$1", `(uniform,4,7,0,h),\d+`: "$1,1",
	} {
		run := sweep(t, mutant{})
		rewrite(t, run, pattern, replacement)
		if _, err := check.Run(t.Context(), run, check.Options{}); err == nil || !strings.Contains(err.Error(), "results.csv") {
			t.Errorf("replacing %s gave the error %v", pattern, err)
		}
	}
}
