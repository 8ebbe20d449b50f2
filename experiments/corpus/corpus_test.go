package corpus

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

func TestReplay(t *testing.T) {
	lines, err := parse("witnesses.jsonl", shipped)
	if err != nil || len(lines) < 50 {
		t.Fatalf("%d witnesses, error %v", len(lines), err)
	}
	proved := map[string]string{"h": "f", "h-plus": "f", "ls": "3*(1+beta)/2", "lpt": "7*(1+beta)/6"}
	for _, w := range lines {
		all := heuristics.Builtin(w.Epsilon)
		algorithm := all[slices.IndexFunc(all, func(a heuristics.Algorithm) bool { return a.Name() == w.Algorithm })]
		_, makespan, err := heuristics.Run(t.Context(), algorithm, w.Instance)
		if beta, _ := w.Instance.Beta(); err != nil || makespan != w.Makespan || beta != w.Beta || problemtest.Optimum(w.Instance) != w.Optimum {
			t.Errorf("%s: makespan %v, error %v", w.text, makespan, err)
		}
		if limit, _ := bounds.OnGrid(proved[w.Algorithm], []problem.Fraction{w.Beta}, w.Epsilon); limit != nil && w.Ratio().Cmp(limit[0]) > 0 {
			t.Errorf("%s refutes %s", w.text, proved[w.Algorithm])
		}
	}
}

func TestReplayUnderModels(t *testing.T) {
	lines, err := parse("models.jsonl", shippedForModels)
	if err != nil || len(lines) < 50 {
		t.Fatalf("%d witnesses, error %v", len(lines), err)
	}
	for _, w := range lines {
		all := heuristics.Builtin(w.Epsilon)
		outcome, err := heuristics.Measure(t.Context(), all[slices.IndexFunc(all, func(a heuristics.Algorithm) bool { return a.Name() == w.Algorithm })], w.Instance)
		if optimum, _ := exact.Solve(t.Context(), w.Instance, exact.Options{}); err != nil || outcome.Cost != (problem.Cost{Value: cmp.Or(w.Value, w.Makespan), Makespan: w.Makespan}) || optimum.Value != w.Optimum {
			t.Errorf("%s: %v against %v, error %v", w.text, outcome.Cost, optimum.Value, err)
		}
	}
}

func TestAddKeepsTheBestAndLosesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "corpus.jsonl")
	const mine = `{"period":9,"maintenance":0,"jobs":[1],"algorithm":"a","beta":0,"makespan":3,"optimum":2,"my note":"keep"}`
	os.WriteFile(path, []byte(mine+"\n"), 0o666)
	witness := func(algorithm string, makespan int64) Witness {
		return Witness{Instance: problem.Instance{Period: 1, Jobs: []int64{1}}, Algorithm: algorithm, Makespan: problem.Whole(makespan), Optimum: problem.Whole(10)}
	}
	kept, err := Add(path, witness("a", 15), witness("b", 11), witness("b", 13), witness("b", 12))
	text, _ := os.ReadFile(path)
	if lines := strings.Split(string(text), "\n"); err != nil || kept != 2 || len(lines) != 3 || lines[0] != mine || !strings.Contains(lines[1], `"ratio":1.3`) {
		t.Errorf("kept %d, error %v:\n%s", kept, err, text)
	}
	os.WriteFile(path, append(text, "{oops\n"...), 0o666)
	if _, err := Add(path, witness("c", 11)); err == nil || !strings.Contains(err.Error(), "corpus.jsonl:3") {
		t.Errorf("error %v", err)
	}
}
