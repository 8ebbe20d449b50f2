package experiments_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/experiments/check"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// A spy is an algorithm that counts its calls.
type spy struct {
	heuristics.Algorithm
	version string
	broken  bool
	calls   atomic.Int64
}

func (s *spy) Name() string    { return "spy" }
func (s *spy) Version() string { return s.version }

func (s *spy) Schedule(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
	if s.calls.Add(1); s.broken {
		panic("broken")
	}
	return s.Algorithm.Schedule(ctx, in)
}

func load(t *testing.T, text string, algorithms ...heuristics.Algorithm) *experiments.Experiment {
	t.Helper()
	path := filepath.Join(t.TempDir(), "e.toml")
	os.WriteFile(path, []byte(text), 0o666)
	e, err := experiments.Load(path, experiments.LoadOptions{Algorithms: algorithms})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// sweep returns a file of the run.
func sweep(t *testing.T, e *experiments.Experiment, dir string, options experiments.SweepOptions, file string) []byte {
	t.Helper()
	if _, err := e.Sweep(t.Context(), dir, options); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(filepath.Join(dir, file))
	return text
}

const small = `algorithms = ["spy", "h"]
beta = [0, 1]
family = [{generator = "uniform", n = [6, 8], instances = 30}, {generator = "small", n = 9, instances = 20}]`

func TestOnlyNewWorkIsDone(t *testing.T) {
	dir, s := t.TempDir(), &spy{Algorithm: heuristics.LPT()}
	var none experiments.SweepOptions
	first := sweep(t, load(t, small, s), dir, none, "timings.csv")
	const reordered = `algorithms = ["h", "spy", "ls"]
beta = "1,0"
family = [{generator = "small", n = 9, instances = 20}, {generator = "uniform", n = [8, 6], instances = 30, high = 1.0}]`
	s.calls.Store(0)
	// The solver's times would change if it ran again.
	if again := sweep(t, load(t, reordered, s), dir, none, "timings.csv"); s.calls.Load() != 0 || !bytes.Equal(again, first) {
		t.Errorf("reordering and a new algorithm cost %d calls, or the solver ran again", s.calls.Load())
	}
	extended := load(t, strings.NewReplacer(`"1,0"`, `"0:1:0.5"`, "instances = 20", "instances = 130").Replace(reordered), s)
	rows := sweep(t, extended, dir, none, "results.csv")
	if want := int64(80 + 110*3); s.calls.Load() != want {
		t.Errorf("a new β and 110 new instances cost %d calls, not %d", s.calls.Load(), want)
	}
	if !bytes.Equal(rows, sweep(t, extended, t.TempDir(), experiments.SweepOptions{Workers: 3}, "results.csv")) {
		t.Error("the extended run differs from a fresh one")
	}
	if _, err := load(t, small, s).Sweep(t.Context(), dir, none); err == nil || !strings.Contains(err.Error(), "it also has β = 0.5") {
		t.Errorf("a smaller experiment gave the error %v", err)
	}
}

func TestAnotherBuildIsRunAgain(t *testing.T) {
	dir := t.TempDir()
	var notes []string
	options := experiments.SweepOptions{Note: func(note string) { notes = append(notes, note) }}
	before := sweep(t, load(t, small, &spy{Algorithm: heuristics.LPT()}), dir, options, "results.csv")
	regressed := load(t, small, &spy{Algorithm: heuristics.LS(), version: "2"})
	after := sweep(t, regressed, dir, options, "results.csv")
	if bytes.Equal(before, after) || !bytes.Equal(after, sweep(t, regressed, t.TempDir(), options, "results.csv")) {
		t.Error("rows of the old build were reused")
	}
	if len(notes) != 1 || !strings.Contains(notes[0], "another build of spy;") {
		t.Errorf("notes %q", notes)
	}
}

func TestFailedRowsStayUntilRetried(t *testing.T) {
	dir, s := t.TempDir(), &spy{Algorithm: heuristics.LPT(), broken: true}
	sweep(t, load(t, small, s), dir, experiments.SweepOptions{}, "")
	s.broken = false
	if failures := sweep(t, load(t, small, s), dir, experiments.SweepOptions{}, "failures.jsonl"); bytes.Count(failures, []byte("panicked: broken")) != 160 {
		t.Errorf("%s", failures)
	}
	if failures := sweep(t, load(t, small, s), dir, experiments.SweepOptions{Retry: true}, "failures.jsonl"); len(failures) > 0 {
		t.Errorf("%s", failures)
	}
}

func TestCancellingSavesAPartOfAPiece(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := load(t, small, &spy{Algorithm: heuristics.LPT()}).Sweep(ctx, dir, experiments.SweepOptions{Workers: 1, Progress: func(done, _ int) {
		if done == 7 {
			cancel()
		}
	}})
	if status, _ := experiments.ReadStatus(t.Context(), dir); !errors.Is(err, context.Canceled) || status.Total.Done != 7*4 || status.Finished {
		t.Errorf("error %v, status %+v", err, status)
	}
}

func TestMergeRefusesConflictingShards(t *testing.T) {
	dirs := []string{t.TempDir(), t.TempDir()}
	for i, algorithm := range []heuristics.Algorithm{heuristics.LPT(), heuristics.LS()} {
		sweep(t, load(t, small, &spy{Algorithm: algorithm}), dirs[i], experiments.SweepOptions{Shard: 1, Shards: 1}, "")
	}
	out := filepath.Join(t.TempDir(), "out")
	_, err := experiments.Merge(t.Context(), dirs, out, 0)
	if _, missing := os.Stat(out); err == nil || !strings.Contains(err.Error(), "conflicts with another shard: the makespans of spy") || missing == nil {
		t.Errorf("error %v", err)
	}
}

func TestRivalExperimentsCannotShareAFolder(t *testing.T) {
	for range 10 {
		dir, errs := t.TempDir(), make(chan error)
		for _, seed := range []string{"seed = 1\n", "seed = 2\n"} {
			e := load(t, seed+small, &spy{Algorithm: heuristics.LPT()})
			go func() {
				_, err := e.Sweep(t.Context(), dir, experiments.SweepOptions{})
				errs <- err
			}()
		}
		if first, second := <-errs, <-errs; (first == nil) == (second == nil) || !strings.Contains(errors.Join(first, second).Error(), "its seed is") {
			t.Fatalf("errors %v and %v", first, second)
		}
	}
}

func TestFamiliesOfOneGeneratorAreNamedByWhatDiffers(t *testing.T) {
	e := load(t, `beta = 1
family = [{generator = "load", load = 3, n = 6, instances = 1}, {generator = "load", n = 6, instances = 1}, {generator = "load", n = 7, instances = 2}]`)
	run, err := e.Sweep(t.Context(), t.TempDir(), experiments.SweepOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, family := range run.Experiment.Families {
		names = append(names, family.Name)
	}
	if !slices.Equal(names, []string{"load load=2.5", "load load=3"}) || run.Experiment.Instances() != 4 {
		t.Errorf("%+v", run.Experiment.Families)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(small)
	f.Add("[[family]]\ngenerator = 'normal'\nn = 3\n[family.x]\n[bounds]\nh = 1.5\n[slurm]\ncores = 0x10")
	f.Add("beta = [[1], {a = 2}, 1979-05-27, nan]\nfamily.generator = true")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "files") || strings.Contains(text, `\`) {
			t.Skip("it could name a file outside the test's folder")
		}
		path := filepath.Join(t.TempDir(), "e.toml")
		os.WriteFile(path, []byte(text), 0o666)
		if _, err := experiments.Load(path, experiments.LoadOptions{}); err != nil && !strings.HasPrefix(err.Error(), path) {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func TestAnAlgorithmKnowsItsOwnEpsilon(t *testing.T) {
	e, dir := load(t, `beta = 1
family = [{generator = "partition", n = 12}]`), t.TempDir()
	e.Epsilon = problem.Fraction{}
	// The second ε must not inherit the rows of the first either.
	for _, epsilon := range []problem.Fraction{problem.NewFraction(1, 8), problem.NewFraction(1, 100)} {
		e.Algorithms = []heuristics.Algorithm{heuristics.H(epsilon)}
		run, err := e.Sweep(t.Context(), dir, experiments.SweepOptions{})
		if err != nil {
			t.Fatal(err)
		}
		own, _ := check.Run(t.Context(), run, check.Options{Lemmas: true})
		limit, _ := check.Run(t.Context(), run, check.Options{Bounds: []check.Bound{{Algorithm: "h", Formula: "f0"}}})
		if own.Outcome != check.Pass || limit.Outcome != check.Violated {
			t.Errorf("ε = %v: %v against f, %v against f0", epsilon, own.Outcome, limit.Outcome)
		}
	}
}

func TestAChangeOfEpsilonIsRefusedInTheFilesOwnValues(t *testing.T) {
	const rest = "\nbeta = 1\nfamily = [{generator = 'uniform', n = 4, instances = 1}]"
	for _, c := range [][3]string{
		{"0.05", "[0.05, 0.1]", "its epsilon is 0.05, not the list [0.05, 0.1]."},
		{"0.01", "[0.01, 0.1]", "its epsilon is 0.01, not the list [0.01, 0.1]."},
		{"[0.05, 0.1]", "0.05", "its epsilon is the list [0.05, 0.1], not 0.05."},
	} {
		dir := t.TempDir()
		sweep(t, load(t, "epsilon = "+c[0]+rest), dir, experiments.SweepOptions{}, "")
		_, err := load(t, "epsilon = "+c[1]+rest).Sweep(t.Context(), dir, experiments.SweepOptions{})
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s to %s: error %v", c[0], c[1], err)
		}
	}
}
